"""Issuing PDFs: the content is fixed in the business transaction, and a job prints it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import segno
from django.conf import settings
from django.db import transaction
from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse

from nucleo import impresion
from nucleo.models import Documento, Empresa, Trabajo, Usuario, referencia, resolver
from nucleo.puntos import Punto
from nucleo.services.archivos import acceso, guardar_archivo
from nucleo.services.trabajos import encolar, tarea
from nucleo.services.transacciones import bloquear

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class TipoDeDocumento:
    """Each function is given the record that the document is about."""

    clave: str
    nombre: str
    forma: str  # the form number printed in the footer
    plantilla: str
    contexto: Callable[[Any], Mapping[str, Any]]
    folio: Callable[[Any], str]
    puede_ver: Callable[[Usuario, Any], bool]
    vigente: Callable[[Any], bool] | None = None  # for papers that can be in force or not


TIPOS: dict[str, TipoDeDocumento] = {}
CONDICIONES: Punto[Callable[[Usuario, Documento, Model], bool]] = Punto()
"""What one document, given with its record, must meet besides the rule of its type."""


def registrar_documento(tipo: TipoDeDocumento) -> TipoDeDocumento:
    TIPOS[tipo.clave] = tipo
    return tipo


def puede_ver_documento(usuario: Usuario, documento: Documento, objeto: Model | None = None) -> bool:
    """``objeto`` spares a query to a caller that has the document's record."""
    if (tipo := TIPOS.get(documento.tipo)) is None:
        return False
    objeto = objeto or resolver(documento.objeto)
    return tipo.puede_ver(usuario, objeto) and all(una(usuario, documento, objeto) for una in CONDICIONES.registrados)


_ACCESO = acceso("nucleo.documento", puede_ver_documento)


def _componer(tipo: TipoDeDocumento, documento: Documento, empresa: Empresa, contexto: Mapping[str, Any]) -> str:
    enlace = settings.AMPARO_URL + reverse("portal:verificar", args=[documento.token])
    comunes = {
        "empresa": empresa,
        "documento": documento,
        "qr": segno.make(enlace, error="l", mask=0).png_data_uri(scale=4, border=0),
        "logo": impresion.url_de_archivo(empresa.logo) if empresa.logo else "",
    }
    return render_to_string(tipo.plantilla, {**comunes, **contexto})


def _nuevo(usuario: Usuario, tipo: TipoDeDocumento, objeto: Model, clave: str) -> Documento:
    return Documento(
        tipo=tipo.clave,
        objeto=referencia(objeto),
        clave=clave,
        creado_por=usuario,
        expediente=referencia(objeto),
        titulo=tipo.nombre,
        folio=tipo.folio(objeto),
        forma=tipo.forma,
    )


def pedir_documento(
    usuario: Usuario,
    tipo: TipoDeDocumento,
    objeto: Model,
    *,
    expediente: Model | None = None,
    clave: str = "",
    titulo: str = "",
    extra: Mapping[str, Any] | None = None,
) -> Documento:
    """The document of this type for this record, made once; ``clave`` tells apart several of them.

    ``expediente`` is the record whose page lists it.
    """
    llave = {"tipo": tipo.clave, "objeto": referencia(objeto), "clave": clave}
    if existente := Documento.objects.filter(**llave).first():
        return existente
    nuevo, expediente = _nuevo(usuario, tipo, objeto, clave), expediente or objeto
    nuevo.expediente, nuevo.titulo = referencia(expediente), titulo or tipo.nombre
    nuevo.html = _componer(tipo, nuevo, Empresa.actual(), {**tipo.contexto(objeto), **(extra or {})})
    with transaction.atomic():  # only now: on SQLite it stops every other writer
        nuevo.trabajo = encolar(_imprimir_en_segundo_plano, usuario, f"PDF: {nuevo}", llave, objeto=expediente)
        Documento.objects.bulk_create([nuevo], ignore_conflicts=True)
    return Documento.objects.get(**llave)


def pedir_lote(
    trabajo: Trabajo, tipo: TipoDeDocumento, claves: Mapping[M, str], contexto: Callable[[M], Mapping[str, Any]]
) -> dict[M, Documento]:
    """``pedir_documento`` for many records, from a job that has read their data at once and will print them itself."""
    llaves = {objeto: (referencia(objeto), clave) for objeto, clave in claves.items()}
    guardados = Documento.objects.filter(tipo=tipo.clave, objeto__in=[objeto for objeto, _ in llaves.values()])
    existentes, empresa = set(guardados.values_list("objeto", "clave")), Empresa.actual()
    nuevos = []
    for objeto, clave in claves.items():
        if llaves[objeto] not in existentes:
            nuevo = _nuevo(trabajo.usuario, tipo, objeto, clave)
            nuevo.html, nuevo.trabajo = _componer(tipo, nuevo, empresa, contexto(objeto)), trabajo
            nuevos.append(nuevo)
    Documento.objects.bulk_create(nuevos, ignore_conflicts=True)
    por_llave = {(uno.objeto, uno.clave): uno for uno in guardados.prefetch_related("creado_por")}
    return {objeto: por_llave[llave] for objeto, llave in llaves.items()}


def imprimir(documento: Documento) -> Documento:
    """Make and store the PDF unless it exists. Call it outside a transaction: rendering is slow."""
    if documento.listo:
        return documento
    pdf, autor = impresion.firmar(impresion.a_pdf(documento.html)), documento.creado_por
    with transaction.atomic():
        if not bloquear(documento).listo:
            nombre = f"{documento}.pdf".replace("/", "-")
            documento.archivo = guardar_archivo(autor, documento, _ACCESO, nombre, pdf, "application/pdf")
            documento.html = ""
            documento.save(update_fields=["archivo", "html"])
    return documento


@tarea("nucleo.imprimir")
def _imprimir_en_segundo_plano(trabajo: Trabajo, **llave: str) -> None:
    imprimir(Documento.objects.get(**llave))
