"""Imports, their targets and their files."""

from typing import Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db.models import QuerySet
from django.http import Http404

from nucleo.campos import de_json
from nucleo.errores import ErrorDeNegocio
from nucleo.importaciones import TIPOS, Carga, TipoDeImportacion, segun
from nucleo.models import Archivo, Importacion, Usuario
from nucleo.permisos import AUDITAR, exigir, puede
from nucleo.services.archivos import leer_archivo
from nucleo.tablas.archivo import abrir
from nucleo.tablas.columnas import Disposicion
from nucleo.tablas.lector import ubicar
from nucleo.tablas.tipos import Indicaciones, Tabla


class DestinoInexistente(ErrorDeNegocio, Http404):
    """The target is gone, or is not this user's to see."""


def importaciones_visibles(usuario: Usuario) -> QuerySet[Importacion]:
    todas = Importacion.objects.filter(tipo__in=TIPOS).select_related("archivo", "creado_por").order_by("-id")
    return todas if puede(usuario, AUDITAR) else todas.filter(creado_por=usuario)


def destino_de(usuario: Usuario, tipo: TipoDeImportacion, clave: str) -> Any:
    """Checks the type's permission too."""
    exigir(usuario, tipo.permiso)
    try:
        if len(clave) > 250 or not clave.isprintable():
            raise ValueError(clave)
        return tipo.destino(usuario, clave) if tipo.destino else None
    except (ObjectDoesNotExist, ValidationError, Http404, KeyError, ValueError):
        raise DestinoInexistente(
            "El registro al que se dirigía el archivo cambió o ya no existe. Súbalo de nuevo desde su página."
        ) from None


def archivo_de(importacion: Importacion) -> Archivo:
    assert importacion.archivo, "It is stored in the transaction that creates the import."
    return importacion.archivo


def disposicion_de(importacion: Importacion, destino: Any) -> Disposicion:
    esquema = segun(TIPOS[importacion.tipo].esquema, destino)
    return ubicar(abrir(leer_archivo(archivo_de(importacion))), esquema, Indicaciones(**importacion.indicaciones))


def carga_de(importacion: Importacion, destino: Any, tabla: Tabla) -> Carga:
    archivo = archivo_de(importacion)
    opciones = de_json(segun(TIPOS[importacion.tipo].opciones, destino), importacion.opciones)
    return Carga(importacion.creado_por, destino, tabla.filas, tabla.numeros, opciones, archivo.nombre, archivo.sha256)


def importada_antes(importacion: Importacion) -> Importacion | None:
    return Importacion.objects.filter(
        tipo=importacion.tipo,
        destino=importacion.destino,
        estado=Importacion.Estado.TERMINADA,
        archivo__sha256=archivo_de(importacion).sha256,
    ).last()
