"""The page behind each PDF's QR code. Anyone may open it, so it shows no personal data."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from nucleo.acceso import publica
from nucleo.models import Documento, resolver
from nucleo.services.documentos import TIPOS


@publica
def verificar(request: HttpRequest, token: str) -> HttpResponse:
    documento = Documento.objects.filter(token=token, tipo__in=TIPOS).select_related("archivo").defer("html").first()
    contexto: dict[str, object] = {}
    if documento:
        tipo = TIPOS[documento.tipo]
        # The type's name stands in for the document's title, which may name a person.
        vigente = bool(tipo.vigente(resolver(documento.objeto))) if tipo.vigente else None
        contexto = {"documento": documento, "tipo": tipo.nombre, "vigente": vigente}
    respuesta = render(request, "portal/verificar.html", contexto, status=200 if documento else 404)
    respuesta["X-Robots-Tag"] = "noindex"
    return respuesta
