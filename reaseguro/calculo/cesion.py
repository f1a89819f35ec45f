"""How a policy's risks are shared through time, and the ceded premium that follows from it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO
from reaseguro.calculo.pactos import Pacto
from reaseguro.calculo.proporcional import Cuotas, ceder, rebanar, repartir_riesgo


@dataclass(frozen=True)
class Negocio:
    """What contracts need to know of the policy."""

    clave: str  # how a facultative contract names it
    ramo: str
    inicio: date
    zona_horaria: tzinfo


class Pieza(NamedTuple):
    """An inciso over an interval. ``pml`` has an entry for each cover that can be ceded.

    ``de_mas`` has the covers that can lose more than ``suma``, and by how much.
    """

    inciso: int
    riesgo: str
    zona: str
    desde: datetime
    hasta: datetime
    dias: tuple[date, date]  # the same interval, as posted premium counts it
    suma: Decimal
    pml: Mapping[str, Decimal]
    de_mas: Mapping[str, Decimal]


class Corte(NamedTuple):
    """The shares from this instant until the next corte."""

    desde: datetime
    dia: date
    cuotas: Cuotas
    riesgo: str
    sin_capacidad: Decimal


class Prima(NamedTuple):
    inciso: int
    cobertura: str
    ramo_contable: str
    desde: date
    hasta: date


Cortes = dict[tuple[int, str], list[Corte]]  # by inciso and cover


def _momentos(negocio: Negocio, piezas: Sequence[Pieza], pactos: Sequence[Pacto]) -> list[tuple[datetime, date]]:
    """When the risk changes, and when a contract on losses occurring starts or ends."""
    momentos = {
        datetime.combine(dia, time.min, negocio.zona_horaria): dia
        for pacto in pactos
        if pacto.por_ocurrencia
        for dia in (pacto.desde, pacto.hasta)
    }
    for pieza in piezas:
        momentos[pieza.desde], momentos[pieza.hasta] = pieza.dias
    return sorted(momentos.items())


def cortar(negocio: Negocio, piezas: Iterable[Pieza], pactos: Sequence[Pacto]) -> Cortes:
    """``pactos`` are the proportional ones, in order. Incisos that are one risk are measured together."""
    riesgos = defaultdict(list)
    for pieza in piezas:
        riesgos[pieza.riesgo].append(pieza)
    cortes: Cortes = defaultdict(list)
    for riesgo, suyas in riesgos.items():
        posibles = [pacto for pacto in pactos if pacto.riesgo in ("", f"{negocio.clave}:{riesgo}")]
        for instante, dia in _momentos(negocio, suyas, posibles):
            vivas = [pieza for pieza in suyas if pieza.desde <= instante < pieza.hasta]
            local = instante.astimezone(negocio.zona_horaria).date()
            vigentes = [pacto for pacto in posibles if pacto.rige(negocio.inicio, local)]
            suma = sum((pieza.suma for pieza in vivas), CERO)
            pml: dict[str, Decimal] = defaultdict(Decimal)
            tamanos: dict[str, Decimal] = {}
            for pieza in vivas:
                for cobertura, importe in pieza.pml.items():
                    pml[cobertura] += importe
                for cobertura, importe in pieza.de_mas.items():
                    tamanos[cobertura] = tamanos.get(cobertura, suma) + importe
            for pieza in vivas:
                for cobertura in pieza.pml:
                    cadena = (uno for uno in vigentes if uno.alcance.incluye(negocio.ramo, cobertura, pieza.zona))
                    tamano = tamanos.get(cobertura, suma)
                    cuotas, sin_capacidad = repartir_riesgo(cadena, tamano, min(pml[cobertura], tamano))
                    cortes[pieza.inciso, cobertura].append(Corte(instante, dia, cuotas, riesgo, sin_capacidad))
    return {llave: _sin_repetir(sorted(lista)) for llave, lista in cortes.items()}


def _sin_repetir(cortes: list[Corte]) -> list[Corte]:
    return [corte for antes, corte in zip([None, *cortes], cortes, strict=False) if not antes or antes[2:] != corte[2:]]


def ceder_primas(
    primas: Iterable[tuple[Prima, Decimal]], cortes: Mapping[tuple[int, str], Sequence[Corte]]
) -> dict[tuple[Prima, int | None], Decimal]:
    """All that each contract, and under None the insurer, should hold of the policy's posted premium."""
    objetivo: dict[tuple[Prima, int | None], Decimal] = defaultdict(Decimal)
    for prima, importe in primas:
        por_dia = {corte.dia: corte.cuotas for corte in cortes.get((prima.inciso, prima.cobertura), ())}
        cambios = sorted(por_dia.items()) or [(prima.desde, ())]
        for desde, hasta, rebanada, cuotas in rebanar(importe, prima.desde, prima.hasta, cambios):
            for contrato, parte in ceder(rebanada, cuotas):
                objetivo[prima._replace(desde=desde, hasta=hasta), contrato] += parte
    return objetivo
