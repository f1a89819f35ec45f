"""Whether a premium was enough for its claims, and what capping large claims would hide."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean, pstdev

from nucleo.dinero import CIEN, MIL, razon, redondear
from ramos.incendio.calculo.experiencia import Experiencia
from tarifas.calculo.gastos import cuota_de_tarifa


def prima_de_riesgo(prima: Decimal, gastos_pct: Decimal) -> Decimal:
    return prima * (1 - gastos_pct / CIEN)


def siniestralidad_pct(experiencia: Experiencia, gastos_pct: Decimal) -> Decimal | None:
    """Over the prima de riesgo, not over the written premium."""
    return razon(experiencia.importe, prima_de_riesgo(experiencia.prima, gastos_pct), CIEN)


@dataclass(frozen=True)
class Suficiencia:
    """Rates are per mille."""

    pura: Decimal
    descontada: Decimal
    de_tarifa: Decimal
    requerida: Decimal
    cobrada: Decimal

    @property
    def excedente(self) -> Decimal:
        return self.cobrada - self.requerida

    @property
    def margen_pct(self) -> Decimal:
        return CIEN * self.excedente / self.cobrada

    @property
    def factor(self) -> Decimal:
        return self.requerida / self.cobrada


def a_medio_anio(importe: Decimal, interes_pct: Decimal) -> Decimal:
    """Claims fall at mid-year on average."""
    return importe / (1 + interes_pct / CIEN).sqrt()


def suficiencia(experiencia: Experiencia, gastos_pct: Decimal, interes_pct: Decimal, historico: bool) -> Suficiencia:
    """The historic mode rounds both pure rates to two places, as published."""
    pura = MIL * experiencia.importe / experiencia.suma_asegurada
    pura = redondear(pura) if historico else pura
    descontada = a_medio_anio(pura, interes_pct)
    descontada = redondear(descontada) if historico else descontada
    de_tarifa = cuota_de_tarifa(descontada, gastos_pct)
    return Suficiencia(pura, descontada, de_tarifa, de_tarifa * experiencia.suma_asegurada / MIL, experiencia.prima)


def umbral_de_mayores(siniestros: Sequence[Decimal]) -> Decimal:
    """Mean plus population deviation. A claim is mayor when strictly above it."""
    return mean(siniestros) + pstdev(siniestros)


def recortados(siniestros: Sequence[Decimal], tope: Decimal) -> Decimal:
    return sum((min(siniestro, tope) for siniestro in siniestros), Decimal(0))
