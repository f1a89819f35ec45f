"""The tables that ship with the project."""

from pathlib import Path

from nucleo.campos import Datos, Esquema
from nucleo.tablas.lector import leer_tabla
from nucleo.tablas.tipos import Indicaciones

_leidas: dict[tuple[Path, str], tuple[Datos, ...]] = {}


def cargar_csv(ruta: Path, esquema: Esquema) -> tuple[Datos, ...]:
    """Typed rows, read once per process and shared: do not change them."""
    llave = ruta, repr(tuple(esquema))
    if llave not in _leidas:
        _leidas[llave] = tuple(leer_tabla(ruta, esquema, indicaciones=Indicaciones(decimal="punto")).filas)
    return _leidas[llave]
