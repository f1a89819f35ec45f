"""What the reader is told, what it gives back and how it refuses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from nucleo.errores import ErrorDeNegocio

MEGA = 1024 * 1024
BYTES_MAXIMOS = 30 * MEGA
BYTES_DESCOMPRIMIDOS = 250 * MEGA
FILAS_MAXIMAS = 250_000
COLUMNAS_MAXIMAS = 500
CELDAS_MAXIMAS = 8_000_000
HOJA_DE_INSTRUCCIONES = "Instrucciones"  # a template's second sheet, which is never the table
LIMITES = f"CSV, TSV, XLSX, XLS o JSON de hasta {BYTES_MAXIMOS // MEGA} MB y {FILAS_MAXIMAS:,} filas."


class Porciento(NamedTuple):
    """A workbook cell formatted as a percentage; ``cifra`` is what the person sees."""

    cifra: Decimal

    def __str__(self) -> str:
        return f"{self.cifra:f}%"


class CeldaRota(NamedTuple):
    """A workbook cell that holds an error or a formula never calculated."""

    motivo: str

    def __str__(self) -> str:
        return self.motivo


@dataclass
class Hoja:
    """Raw cells. An empty one is ``""``; ``primera`` is the number of ``filas[0]``."""

    nombre: str
    filas: list[list[Any]]
    separador: str = ""  # of a text file
    primera: int = 1
    avisos: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Indicaciones:
    """A person's answers. ``columnas`` maps field keys to zero-based positions, and replaces matching by name."""

    hoja: str = ""
    decimal: str = ""  # "punto" or "coma"
    fechas: str = ""  # "dma" or "mda"
    encabezado: int | None = None  # row number
    columnas: Mapping[str, int] | None = None


@dataclass(frozen=True)
class Tabla:
    """Typed rows, and beside them the number that each has in the sheet."""

    filas: Sequence[dict[str, Any]]
    numeros: Sequence[int]
    avisos: Sequence[str] = ()


class ArchivoIlegible(ErrorDeNegocio):
    """Not a table, damaged or too large."""


class ColumnasSinAsignar(ErrorDeNegocio):
    """A needed column is missing or repeated. A person can map the columns by hand."""


class Ambiguedad(ErrorDeNegocio):
    """The file reads two ways. The answer, a key of ``opciones``, goes in the field ``clave`` of Indicaciones."""

    def __init__(self, pregunta: str, clave: str, opciones: Mapping[str, str]) -> None:
        super().__init__(pregunta)
        self.clave = clave
        self.opciones = opciones


def revisar_tamano(filas: int, columnas: int) -> None:
    if filas > FILAS_MAXIMAS:
        raise ArchivoIlegible(f"El archivo tiene más de {FILAS_MAXIMAS:,} filas. Divídalo en varios.")
    if columnas > COLUMNAS_MAXIMAS:
        raise ArchivoIlegible(f"El archivo tiene más de {COLUMNAS_MAXIMAS} columnas. Deje solo las que se piden.")
    if filas * columnas > CELDAS_MAXIMAS:
        raise ArchivoIlegible(f"El archivo tiene más de {CELDAS_MAXIMAS:,} celdas. Divídalo en varios.")
