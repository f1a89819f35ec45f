"""Versions, and their content as rating sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from uuid import UUID

from django.db.models import Q, QuerySet

from nucleo import formato, reloj
from nucleo.campos import Datos, de_json
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Empresa
from tarifas.calculo.contenido import CLAUSULAS, COBERTURAS, cobertura_de_fila, tablas_editables
from tarifas.calculo.revision import faltas
from tarifas.contrato.composicion import esquema_de_parametros, tablas_de
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Clausula, Procedencia, Tarifa
from tarifas.models import Contenido, Producto, Version


@dataclass(frozen=True)
class _Cargada:
    tarifa: Tarifa
    tablas: Mapping[str, Sequence[Datos]]


@lru_cache(maxsize=64)
def _cargar(id_: int, sello: UUID) -> _Cargada:
    contenido = Contenido.objects.select_related("version__producto").get(version=id_)
    version, ramo = contenido.version, contenido.version.ramo
    producto = version.producto
    tablas = {
        clave: tuple(de_json(tabla.columnas, fila) for fila in contenido.tablas.get(clave, ()))
        for clave, tabla in tablas_editables(ramo).items()
    }
    tarifa = Tarifa(
        pais=producto.pais,
        moneda=producto.moneda,
        parametros=de_json(esquema_de_parametros(ramo, producto.pais), contenido.parametros),
        tablas={clave: tablas[clave] for clave in tablas_de(ramo)},
        coberturas={fila["clave"]: cobertura_de_fila(fila) for fila in tablas[COBERTURAS.clave]},
        nombre=producto.nombre,
        procedencia=Procedencia(version.procedencia),
    )
    return _Cargada(tarifa, tablas)


def _cargada(version: Version | int) -> _Cargada:
    if isinstance(version, Version):
        return _cargar(version.pk, version.sello)
    return _cargar(version, Version.objects.values_list("sello", flat=True).get(pk=version))


def tarifa_de(version: Version | int) -> Tarifa:
    """Cached and shared: do not change it. An instance costs no query, and an id costs one."""
    return _cargada(version).tarifa


def tablas_de_version(version: Version) -> Mapping[str, Sequence[Datos]]:
    """The rows of every editable table, covers and clauses included."""
    return _cargada(version).tablas


def clausulas_de(version: Version | int) -> list[Clausula]:
    return [Clausula(**fila) for fila in _cargada(version).tablas[CLAUSULAS.clave]]


def ramo_de(version: Version) -> Ramo:
    return version.ramo


def faltas_de(version: Version) -> list[str]:
    return faltas(version.ramo, tarifa_de(version), Empresa.actual().es_fondo)


def versiones_en_venta(dia: date | None = None) -> QuerySet[Version]:
    """At most one for each product: approving a version ends the earlier ones."""
    dia = dia or reloj.hoy()
    abierta = Q(vigente_hasta=None) | Q(vigente_hasta__gt=dia)
    aprobadas = Version.objects.filter(abierta, estado=Version.Estado.APROBADA, vigente_desde__lte=dia)
    return aprobadas.select_related("producto").order_by("producto__nombre")


def version_vigente(producto: Producto, dia: date | None = None) -> Version:
    dia = dia or reloj.hoy()
    if version := versiones_en_venta(dia).filter(producto=producto).first():
        return version
    raise ErrorDeNegocio(f"«{producto}» no tiene una versión aprobada en venta el {formato.fecha(dia)}.")
