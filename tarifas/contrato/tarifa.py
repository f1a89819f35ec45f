"""A product version as rating and settlement see it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Any

from nucleo.campos import Datos, Esquema
from nucleo.errores import ErrorDeNegocio


class Prorrateo(StrEnum):
    DIAS = "dias"
    MESES = "meses"
    NINGUNO = "ninguno"


class Procedencia(StrEnum):
    """Anything but the insurer's own figures is labelled wherever it shows."""

    PROPIA = "propia"
    HISTORICA = "historica"
    INVENTADA = "inventada"


@dataclass(frozen=True)
class DefinicionDeTabla:
    """A rate table that a ramo needs. ``llave`` names the columns that identify a row."""

    clave: str
    nombre: str
    columnas: Esquema
    llave: tuple[str, ...]
    ayuda: str = ""
    requerida: bool = True


@dataclass(frozen=True)
class Cobertura:
    clave: str
    nombre: str
    ramo_contable: str
    iva_pct: Decimal | None  # None is exempt, which is not a rate of 0 %
    obligatoria: bool = False  # compulsory by law: it neither lapses nor ends early, and takes no instalments
    se_agota: bool = True  # payments lower the sum left for later claims; otherwise the limit is per claim
    clave_sat: str = "84131500"
    servicio_externo: bool = False  # bought from an outside provider, so it is not direct premium


@dataclass(frozen=True)
class Clausula:
    titulo: str
    texto: str
    exclusion: bool = False  # printed large and bold


@dataclass(frozen=True)
class Tarifa:
    """``parametros`` and ``tablas`` hold the ramo's own and those that every product has (``contrato.comunes``)."""

    pais: str
    moneda: str
    parametros: Datos
    tablas: Mapping[str, Sequence[Datos]]
    coberturas: Mapping[str, Cobertura]
    nombre: str = ""
    procedencia: Procedencia = Procedencia.PROPIA
    derivados: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)  # indexes and other memos

    def filas(self, tabla: str, **igual: Any) -> Sequence[Datos]:
        """The rows whose columns hold these values, through an index built on first use."""
        columnas = tuple(igual)
        indice = self.derivados.get((tabla, columnas))
        if indice is None:
            indice = {}
            for fila in self.tablas.get(tabla, ()):
                indice.setdefault(tuple(fila[columna] for columna in columnas), []).append(fila)
            self.derivados[tabla, columnas] = indice
        return indice.get(tuple(igual.values()), ())

    def fila(self, tabla: str, **igual: Any) -> Datos:
        if filas := self.filas(tabla, **igual):
            return filas[0]
        buscado = ", ".join(f"{columna.replace('_', ' ')} «{valor}»" for columna, valor in igual.items())
        raise ErrorDeNegocio(f"La tabla «{tabla.replace('_', ' ')}» de la tarifa no tiene un renglón para {buscado}.")


@dataclass(frozen=True)
class Muestra:
    """A sample product that ships with a ramo. Common parameters and tables left out take their defaults."""

    clave: str
    nombre: str
    pais: str
    moneda: str
    procedencia: Procedencia
    fuente: str  # who published the figures, and which of them are invented
    coberturas: Sequence[Cobertura]
    parametros: Datos
    tablas: Mapping[str, Sequence[Datos]]
    clausulas: Sequence[Clausula] = ()
