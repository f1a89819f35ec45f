"""A rate-making method: a table and some options in, a report and perhaps a tariff change out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from nucleo.campos import Datos, Esquema
from nucleo.informe import Informe
from tarifas.contrato.tarifa import Tarifa


@dataclass(frozen=True)
class Propuesta:
    """Parameters to set and whole tables to replace in a draft version."""

    parametros: Datos = field(default_factory=dict)
    tablas: Mapping[str, Sequence[Datos]] = field(default_factory=dict)


@dataclass(frozen=True)
class Resultado:
    informe: Informe
    datos: Datos  # what ``--json`` prints: unrounded, percentages as percentages
    proponer: Callable[[Tarifa], Propuesta] | None = None  # given the version that the draft copies


@dataclass(frozen=True)
class Metodo:
    """Each option is a form field and a command-line flag. An option of type FILAS is a second file."""

    clave: str  # as typed after ``amparo estudio``
    nombre: str
    descripcion: str  # the method, as the nota técnica states it
    columnas: Esquema
    calcular: Callable[[Sequence[Datos], Datos], Resultado]
    opciones: Esquema = ()
    llave: tuple[str, ...] = ()  # columns that may not repeat
    ejemplo: Callable[[], Sequence[Datos]] | None = None
    fuente_del_ejemplo: str = ""  # its credit, and whether it is historic or invented
    ancho: tuple[str, str] | None = None  # two columns that a file may spread across: the headers and the cells
    opciones_del_ejemplo: Datos = field(default_factory=dict)  # for options that have no default
