"""Replaying what was asked. Changes apply in order of effect, whatever the order they were entered in."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from itertools import groupby
from typing import Any

from nucleo.campos import Datos


class Accion(StrEnum):
    """Each applies to one inciso or, with no inciso, to the whole policy."""

    ALTA = "alta"
    MODIFICACION = "modificacion"
    BAJA = "baja"
    REHABILITACION = "rehabilitacion"
    VIGENCIA = "vigencia"


class Devolucion(StrEnum):
    PRORRATA = "prorrata"
    CORTO_PLAZO = "corto_plazo"
    TOTAL = "total"
    NINGUNA = "ninguna"


@dataclass(frozen=True)
class Peticion:
    """One change asked for, in the form that JSON stores.

    ``datos`` holds only the risk fields that change and ``partes`` the people (role → id, or None to remove).
    ``terminos`` holds the rest: an alta's ``factores``, a term's ``fin``, a baja's ``devolucion``,
    ``conserva_obligatorias`` and ``consumido`` (inciso → cover → share of the premium that claims have earned).
    """

    accion: Accion
    efecto: datetime
    inciso: int | None = None
    datos: Datos = field(default_factory=dict)
    partes: Mapping[str, int | None] = field(default_factory=dict)
    terminos: Datos = field(default_factory=dict)
    movimiento: int = 0


@dataclass(frozen=True)
class Cese:
    """Why an inciso is out of force, and on what terms."""

    devolucion: Devolucion = Devolucion.PRORRATA
    conserva_obligatorias: bool = False
    consumido: Mapping[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class Estado:
    """An inciso, or the policy itself, over an interval in which nothing changes."""

    desde: datetime
    hasta: datetime
    datos: Datos
    partes: Mapping[str, int | None]
    poliza: Datos
    ceses: tuple[Cese, ...] = ()

    def cese_de(self, obligatoria: bool) -> Cese | None:
        """What keeps a cover out of force, if anything does."""
        return next((cese for cese in self.ceses if not (obligatoria and cese.conserva_obligatorias)), None)


def _cese(peticion: Peticion, inciso: int | None) -> Cese:
    consumido = peticion.terminos.get("consumido", {}).get(str(inciso), {})
    return Cese(
        Devolucion(peticion.terminos.get("devolucion", Devolucion.PRORRATA)),
        peticion.terminos.get("conserva_obligatorias", False),
        {cobertura: Decimal(parte) for cobertura, parte in consumido.items()},
    )


def en_orden(peticiones: Iterable[Peticion]) -> list[Peticion]:
    return sorted(peticiones, key=lambda peticion: (peticion.efecto, peticion.movimiento))


def fin_de_vigencia(generales: Iterable[Peticion]) -> datetime:
    """The end that was agreed last. It is the end of the whole history, not only from some date on."""
    con_fin = [peticion for peticion in generales if "fin" in peticion.terminos]
    return datetime.fromisoformat(max(con_fin, key=lambda peticion: peticion.movimiento).terminos["fin"])


def estados(peticiones: Iterable[Peticion], inciso: int | None, fin: datetime) -> list[Estado]:
    """The timeline of one inciso, from its own changes and the policy's; with ``inciso`` None, the policy's own."""
    datos: dict[str, Any] = {}
    poliza: dict[str, Any] = {}
    partes: dict[str, int | None] = {}
    ceses: dict[int | None, Cese] = {}
    existe = False
    linea: list[Estado] = []
    for efecto, simultaneas in groupby(en_orden(peticiones), key=lambda peticion: peticion.efecto):
        if efecto >= fin:
            break
        for peticion in simultaneas:
            if peticion.inciso is None:
                poliza = poliza | dict(peticion.datos)
            if peticion.inciso == inciso:
                datos, partes = datos | dict(peticion.datos), partes | dict(peticion.partes)
                existe = existe or peticion.accion is Accion.ALTA
            if peticion.accion is Accion.BAJA:
                # A second baja can end the compulsory covers that the first left, but never brings any back.
                if peticion.inciso not in ceses or ceses[peticion.inciso].conserva_obligatorias:
                    ceses[peticion.inciso] = _cese(peticion, inciso)
            elif peticion.accion is Accion.REHABILITACION:
                ceses.pop(peticion.inciso, None)
        estado = Estado(efecto, fin, datos, partes, poliza, tuple(ceses.values()))
        if not existe or (linea and replace(linea[-1], desde=efecto) == estado):
            continue
        if linea:
            linea[-1] = replace(linea[-1], hasta=efecto)
        linea.append(estado)
    return linea


def estado_en(linea: Sequence[Estado], instante: datetime) -> Estado | None:
    return next((estado for estado in linea if estado.desde <= instante < estado.hasta), None)


def partir(linea: Sequence[Estado], cortes: Sequence[datetime]) -> list[Estado]:
    """The same timeline, broken at each of these sorted instants too."""
    partida = []
    for estado in linea:
        limites = [estado.desde, *(corte for corte in cortes if estado.desde < corte < estado.hasta), estado.hasta]
        partida += [replace(estado, desde=limites[i], hasta=limites[i + 1]) for i in range(len(limites) - 1)]
    return partida


@dataclass(frozen=True)
class Choque:
    """A new change and one that takes effect later set the same field to different values."""

    nueva: Peticion
    posterior: Peticion
    grupo: str  # "datos" or "partes"
    campo: str

    @property
    def clave(self) -> str:
        return f"{self.nueva.inciso or 0}.{self.grupo}.{self.campo}.{self.posterior.movimiento}"

    @property
    def valor_nuevo(self) -> Any:
        return getattr(self.nueva, self.grupo)[self.campo]

    @property
    def valor_posterior(self) -> Any:
        return getattr(self.posterior, self.grupo)[self.campo]

    def imponer(self) -> Peticion:
        """Asking again for the new value at the later date makes it prevail from there on."""
        valores: dict[str, Any] = {self.grupo: {self.campo: self.valor_nuevo}}
        return Peticion(
            Accion.MODIFICACION, self.posterior.efecto, self.nueva.inciso, movimiento=self.nueva.movimiento, **valores
        )


def choques(anteriores: Iterable[Peticion], nuevas: Iterable[Peticion]) -> list[Choque]:
    por_inciso: dict[int | None, list[Peticion]] = {}
    for peticion in en_orden(anteriores):
        if peticion.accion is Accion.MODIFICACION:
            por_inciso.setdefault(peticion.inciso, []).append(peticion)
    encontrados = []
    for nueva in nuevas:
        # Of several changes to a field at one instant, only the last entered counts.
        ultimos = {
            (posterior.efecto, grupo, campo): Choque(nueva, posterior, grupo, campo)
            for posterior in por_inciso.get(nueva.inciso, ())
            if posterior.efecto > nueva.efecto
            for grupo in ("datos", "partes")
            for campo in getattr(nueva, grupo)
            if campo in getattr(posterior, grupo)
        }
        encontrados += [choque for choque in ultimos.values() if choque.valor_nuevo != choque.valor_posterior]
    return encontrados
