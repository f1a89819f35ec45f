"""Exposure, frequency, severity and risk premium. A ratio with nothing to divide by is None."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, razon

DIAS_DEL_ANIO = 365


def mas(pct: Decimal) -> Decimal:
    """The factor that adds a percentage."""
    return 1 + pct / CIEN


def menos(pct: Decimal) -> Decimal:
    """The factor that takes a percentage off."""
    return 1 - pct / CIEN


def dias_en_riesgo(inicio: date, fin: date, desde: date, hasta: date) -> int:
    """Days that a term shares with a period. Both exclude their end."""
    return max((min(fin, hasta) - max(inicio, desde)).days, 0)


def unidades_expuestas(dias: int) -> Decimal:
    return Decimal(dias) / DIAS_DEL_ANIO


def prima_devengada(prima: Decimal, inicio: date, fin: date, desde: date, hasta: date) -> Decimal:
    return prima * dias_en_riesgo(inicio, fin, desde, hasta) / max((fin - inicio).days, 1)


def monto_de_siniestros(
    pagado: Decimal,
    gastos: Decimal = CERO,
    recuperado: Decimal = CERO,
    aumento_de_reserva: Decimal = CERO,
    aumento_de_salvamento: Decimal = CERO,
    no_reportados: Decimal = CERO,
) -> Decimal:
    """A period's cost. A rise in the salvage still to be sold lowers it."""
    return pagado + gastos - recuperado + aumento_de_reserva - aumento_de_salvamento + no_reportados


@dataclass(frozen=True)
class Experiencia:
    """``monto`` includes adjustment costs. Automatic reinstatement loads severity, and not the loss ratio."""

    expuestas: Decimal = CERO
    prima: Decimal = CERO
    siniestros: int = 0
    monto: Decimal = CERO
    reinstalacion_pct: Decimal = CERO

    @property
    def frecuencia_pct(self) -> Decimal | None:
        return razon(CIEN * self.siniestros, self.expuestas)

    @property
    def severidad(self) -> Decimal | None:
        return razon(self.monto * mas(self.reinstalacion_pct), self.siniestros)

    @property
    def siniestralidad_pct(self) -> Decimal | None:
        return razon(CIEN * self.monto, self.prima)

    @property
    def prima_de_riesgo(self) -> Decimal | None:
        return razon(self.monto * mas(self.reinstalacion_pct), self.expuestas)


def agrupar(partes: Iterable[Experiencia]) -> Experiencia:
    """Pool one cover's experience by adding amounts: ratios are never averaged."""
    total = Experiencia()
    for parte in partes:
        total = Experiencia(
            total.expuestas + parte.expuestas,
            total.prima + parte.prima,
            total.siniestros + parte.siniestros,
            total.monto + parte.monto,
            parte.reinstalacion_pct,
        )
    return total
