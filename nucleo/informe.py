"""A report as data. One renderer draws it on a page, in a PDF, in a workbook and in a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from nucleo.formato import Unidad
from nucleo.memoria import Memoria


@dataclass(frozen=True)
class Cifra:
    etiqueta: str
    valor: Any
    unidad: Unidad = Unidad.DINERO
    nota: str = ""


@dataclass(frozen=True)
class Columna:
    titulo: str
    unidad: Unidad = Unidad.TEXTO


@dataclass(frozen=True)
class Cuadro:
    titulo: str
    columnas: Sequence[Columna]
    filas: Sequence[Sequence[Any]]
    totales: Sequence[Any] = ()
    nota: str = ""


@dataclass(frozen=True)
class Serie:
    """Points are (x, y); x is a number, a date or a category name. A y of None leaves a gap."""

    nombre: str
    puntos: Sequence[tuple[Any, Any]]
    trazo: Literal["linea", "discontinua", "barras", "apiladas", "puntos"] = "linea"


@dataclass(frozen=True)
class Banda:
    """A shaded, labelled stretch of the x axis."""

    etiqueta: str
    desde: Any
    hasta: Any


@dataclass(frozen=True)
class Grafica:
    titulo: str
    series: Sequence[Serie]
    eje_x: str = ""
    eje_y: str = ""
    unidad_y: Unidad = Unidad.NUMERO
    bandas: Sequence[Banda] = ()


@dataclass(frozen=True)
class Dendrograma:
    """``enlaces`` is a linkage matrix: the two clusters joined, their distance and their size."""

    titulo: str
    hojas: Sequence[str]
    enlaces: Sequence[tuple[int, int, float, int]]
    corte: float | None = None


Bloque = Cuadro | Grafica | Dendrograma


@dataclass(frozen=True)
class Informe:
    titulo: str
    cifras: Sequence[Cifra] = ()
    bloques: Sequence[Bloque] = ()
    memoria: Memoria = ()
    avisos: Sequence[str] = ()
    moneda: str = ""
