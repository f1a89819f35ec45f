"""Downloads. A file that the user may not see does not exist."""

from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from nucleo.acceso import Peticion, requiere
from nucleo.models import Archivo, Documento
from nucleo.permisos import ENTRAR
from nucleo.services.archivos import abrir_archivo, puede_descargar
from nucleo.services.documentos import imprimir, puede_ver_documento
from nucleo.web.plantillas.marco import DOCUMENTOS_VIGILADOS, url_de_espera

IMAGENES = ("image/jpeg", "image/png")


def entregar(archivo: Archivo) -> FileResponse:
    """Only pictures, which were written afresh on upload, are shown in place."""
    return FileResponse(
        abrir_archivo(archivo),
        filename=archivo.nombre,
        content_type=archivo.tipo,
        as_attachment=archivo.tipo not in IMAGENES,
        headers={"Cache-Control": "private, no-store"},
    )


@requiere(ENTRAR)
def archivo(request: Peticion, token: str) -> FileResponse:
    pedido = get_object_or_404(Archivo, token=token)
    if not puede_descargar(request.user, pedido):
        raise Http404
    return entregar(pedido)


@requiere(ENTRAR)
def documento(request: Peticion, token: str) -> FileResponse:
    """Someone who asks for a document still in the queue does not wait for its turn."""
    pedido = get_object_or_404(Documento, token=token)
    if not puede_ver_documento(request.user, pedido):
        raise Http404
    impreso = imprimir(pedido).archivo
    assert impreso is not None
    return entregar(impreso)


@requiere(ENTRAR)
def estado_de_documentos(request: Peticion) -> HttpResponse:
    try:
        pedidos = Documento.objects.filter(token__in=request.GET.getlist("d")[:DOCUMENTOS_VIGILADOS])
    except ValidationError:
        raise Http404 from None
    visibles = [
        uno for uno in pedidos.select_related("trabajo").defer("html") if puede_ver_documento(request.user, uno)
    ]
    return render(
        request, "componentes/documentos_al_dia.html", {"documentos": visibles, "espera": url_de_espera(visibles)}
    )
