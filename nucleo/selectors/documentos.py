"""A record's papers and history."""

from collections import defaultdict

from django.apps import apps
from django.db.models import Model, QuerySet

from nucleo.models import Anotacion, Archivo, Documento, Usuario, referencia
from nucleo.services.documentos import TIPOS, puede_ver_documento


def documentos_de(usuario: Usuario, expediente: Model, sin_tipos: tuple[str, ...] = ()) -> list[Documento]:
    """Newest first, and only those that the user may open. Leave out types that come by the thousand."""
    documentos = list(
        Documento.objects.filter(expediente=referencia(expediente), tipo__in=TIPOS.keys() - sin_tipos)
        .select_related("trabajo")
        .defer("html")
        .order_by("-id")
    )
    llaves = defaultdict(list)
    for documento in documentos:
        modelo, _, llave = documento.objeto.partition(":")
        llaves[modelo].append(llave)
    objetos = {
        referencia(objeto): objeto
        for modelo, suyas in llaves.items()
        for objeto in apps.get_model(modelo)._default_manager.filter(pk__in=suyas)
    }
    return [uno for uno in documentos if puede_ver_documento(usuario, uno, objetos[uno.objeto])]


def archivos_de(objeto: Model) -> QuerySet[Archivo]:
    return Archivo.objects.filter(objeto=referencia(objeto)).order_by("id")


def historia_de(*objetos: Model) -> QuerySet[Anotacion]:
    anotaciones = Anotacion.objects.filter(objeto__in=[referencia(objeto) for objeto in objetos])
    return anotaciones.select_related("creado_por").order_by("-creado", "-id")
