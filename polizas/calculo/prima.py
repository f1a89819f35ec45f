"""What one cover of one inciso is worth over the term, as lines that each earn evenly over their own dates.

Each change of level is one line that runs to the end of the term. The lines depend only on the final timeline, so
changes entered in any order give the same premium, and a change that leaves the level alone moves no centavo.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from nucleo.dinero import CERO, CIEN, redondear
from polizas.calculo.historia import Cese, Devolucion
from polizas.calculo.prorrateo import fraccion
from tarifas.contrato.tarifa import Prorrateo


@dataclass(frozen=True)
class Plazo:
    """``corto_plazo`` gives, for up to so many days in force, the percentage of the annual premium that is kept."""

    inicio: date
    fin: date
    prorrateo: Prorrateo
    corto_plazo: Sequence[tuple[int, Decimal]] = ()

    @cached_property
    def recargo_de_corto_plazo(self) -> Decimal:
        """A term under a year pays the short rate, if there is one: this many times its pro rata share."""
        vigencia = fraccion(self.prorrateo, self.inicio, self.inicio, self.fin)
        if not self.corto_plazo or not 0 < vigencia < 1:
            return Decimal(1)
        return self.retenido((self.fin - self.inicio).days) / vigencia

    def resto(self, desde: date) -> Decimal:
        """The share of the annual premium that the term is worth from a day on."""
        return fraccion(self.prorrateo, self.inicio, desde, self.fin) * self.recargo_de_corto_plazo

    def retenido(self, dias: int) -> Decimal:
        return next((pct for hasta, pct in self.corto_plazo if dias <= hasta), CIEN) / CIEN


class Nivel(NamedTuple):
    """A cover's annual premium from a day on. With a ``cese`` the cover is out of force and ``prima`` is ignored."""

    desde: date
    prima: Decimal
    cese: Cese | None = None


class Renglon(NamedTuple):
    """``importe`` is ``base`` × ``factor``. ``retencion`` marks premium kept on an early end, earned at once."""

    desde: date
    hasta: date
    base: Decimal
    factor: Decimal = Decimal(1)
    retencion: bool = False

    @property
    def importe(self) -> Decimal:
        return redondear(self.base * self.factor)


def _prorrateados(plazo: Plazo, niveles: Sequence[Nivel]) -> list[Renglon]:
    renglones, anterior = [], CERO
    for nivel in niveles:
        prima = CERO if nivel.cese else nivel.prima
        renglones.append(Renglon(nivel.desde, plazo.fin, prima - anterior, plazo.resto(nivel.desde)))
        anterior = prima
    return renglones


def _sin_prorrateo(plazo: Plazo, niveles: Sequence[Nivel], prima: Decimal) -> list[Renglon]:
    """The last level prices the whole term. Only time out of force is counted, by days."""
    alta = niveles[0].desde
    dias = max((plazo.fin - alta).days, 1)
    renglones, en_vigor = [Renglon(alta, plazo.fin, prima)], True
    for nivel in niveles[1:]:
        cambio = (nivel.cese is None) - en_vigor
        resto = Decimal((plazo.fin - nivel.desde).days) / dias
        renglones.append(Renglon(nivel.desde, plazo.fin, cambio * prima, resto))
        en_vigor = nivel.cese is None
    return renglones


def _devolucion(plazo: Plazo, cese: Cese, alta: date, baja: date, prima: Decimal, prorrata: Decimal) -> Decimal:
    if cese.devolucion is Devolucion.NINGUNA:
        return CERO
    if cese.devolucion is Devolucion.CORTO_PLAZO and plazo.corto_plazo:
        return min(max(prima * (plazo.resto(alta) - plazo.retenido((baja - alta).days)), CERO), prorrata)
    return prorrata


def renglones(plazo: Plazo, cobertura: str, niveles: Sequence[Nivel]) -> list[Renglon]:
    """The lines that should stand posted for this timeline."""
    en_vigor = [indice for indice, nivel in enumerate(niveles) if nivel.cese is None]
    if not en_vigor:
        return []
    niveles = niveles[en_vigor[0] : en_vigor[-1] + 2]
    final, prima = niveles[-1], next(nivel.prima for nivel in reversed(niveles) if nivel.cese is None)
    if plazo.prorrateo is Prorrateo.NINGUNO:
        lineas = _sin_prorrateo(plazo, niveles, prima)
    else:
        lineas = _prorrateados(plazo, niveles)
    if final.cese:
        consumido = final.cese.consumido.get(cobertura, CERO)
        if final.cese.devolucion is Devolucion.TOTAL:
            ganado = redondear(sum(linea.importe for linea in lineas[:-1]) * consumido)
            lineas = [Renglon(final.desde, final.desde, ganado, retencion=True)]
        else:
            prorrata = -lineas[-1].importe
            devuelto = _devolucion(plazo, final.cese, niveles[0].desde, final.desde, prima, prorrata) * (1 - consumido)
            lineas.append(Renglon(final.desde, final.desde, prorrata - redondear(devuelto), retencion=True))
    return [linea for linea in lineas if linea.importe]
