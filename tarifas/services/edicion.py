"""Changing a draft."""

import uuid
from collections.abc import Sequence
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, a_json, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from nucleo.tablas.filas import validar_filas
from tarifas.calculo.contenido import tablas_editables
from tarifas.contrato.composicion import esquema_de_parametros
from tarifas.models import Contenido, Producto, Version
from tarifas.permisos import EDITAR_PRODUCTOS
from tarifas.selectors.versiones import tablas_de_version, tarifa_de
from tarifas.services.versiones import bloquear_borrador

Sello = uuid.UUID | str | None

FICHA = (
    Campo("nombre", "Nombre del producto", ayuda="Puede cambiar hasta que se apruebe su primera versión."),
    Campo("vigente_desde", "En venta desde", Tipo.FECHA),
    Campo("vigente_hasta", "Deja de venderse el", Tipo.FECHA, requerido=False),
    Campo(
        "procedencia",
        "Origen de las cifras",
        Tipo.OPCION,
        opciones=Version.PROCEDENCIAS,
        ayuda="Las históricas y las inventadas se advierten en pantallas y documentos.",
    ),
    Campo("fuente", "Fuente", Tipo.TEXTO_LARGO, requerido=False),
    Campo("motivo", "Qué cambia y por qué", Tipo.TEXTO_LARGO, requerido=False),
)


def _sellar(usuario: Usuario, version: Version, accion: str, detalle: str = "") -> None:
    version.sello = uuid.uuid4()
    version.autores = sorted({*version.autores, usuario.pk})
    version.save()
    anotar(usuario, version, accion, detalle)


def ficha_de_version(version: Version) -> dict[str, Any]:
    return {
        campo.clave: getattr(version.producto if campo.clave == "nombre" else version, campo.clave) for campo in FICHA
    }


def _renombrar(producto: Producto, nombre: str) -> None:
    if nombre != producto.nombre:
        if producto.versiones.exclude(estado=Version.Estado.BORRADOR).exists():
            raise DatosInvalidos({"nombre": "El producto ya tiene una versión aprobada y conserva su nombre."})
        producto.nombre = nombre
        producto.save(update_fields=["nombre"])


@servicio
def editar_ficha(usuario: Usuario, version: Version, datos: Datos, sello: Sello = None) -> None:
    exigir(usuario, EDITAR_PRODUCTOS)
    producto = bloquear(version.producto)
    bloquear_borrador(version, sello)
    datos = validar(FICHA, {**ficha_de_version(version), **datos})
    if datos["vigente_hasta"] and datos["vigente_hasta"] <= datos["vigente_desde"]:
        raise DatosInvalidos({"vigente_hasta": "Debe ser posterior al día en que empieza a venderse."})
    _renombrar(producto, datos.pop("nombre"))
    for clave, valor in datos.items():
        setattr(version, clave, valor)
    _sellar(usuario, version, "Editó las fechas y el origen")


@servicio
def editar_parametros(usuario: Usuario, version: Version, cambios: Datos, sello: Sello = None) -> None:
    """Parameters and legends that are left out keep their value."""
    exigir(usuario, EDITAR_PRODUCTOS)
    bloquear_borrador(version, sello)
    esquema = esquema_de_parametros(version.ramo, version.producto.pais)
    antes = tarifa_de(version).parametros
    despues = validar(esquema, {**antes, **cambios})
    if cambiados := [campo.etiqueta for campo in esquema if antes[campo.clave] != despues[campo.clave]]:
        Contenido.objects.filter(version=version).update(parametros=a_json(despues))
        _sellar(usuario, version, "Editó parámetros o leyendas", "; ".join(cambiados))


@servicio
def reemplazar_tabla(
    usuario: Usuario, version: Version, clave: str, filas: Sequence[Datos], sello: Sello = None
) -> None:
    """Raises FilasInvalidas, counting rows from 1."""
    exigir(usuario, EDITAR_PRODUCTOS)
    bloquear_borrador(version, sello)
    tabla = tablas_editables(version.ramo).get(clave)
    if tabla is None:
        raise ErrorDeNegocio(f"El producto no tiene una tabla «{clave}».")
    nuevas = validar_filas(tabla.columnas, filas, tabla.llave)
    if nuevas != list(tablas_de_version(version)[clave]):
        contenido = Contenido.objects.get(version=version)
        contenido.tablas[clave] = a_json(nuevas)
        contenido.save()
        _sellar(usuario, version, f"Editó «{tabla.nombre}»", f"Renglones: {len(nuevas):,}.")
