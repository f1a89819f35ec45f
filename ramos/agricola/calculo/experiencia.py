"""Rates from a zone's own history: claims where there are any, yields where there are not."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean

from nucleo.dinero import CIEN
from nucleo.errores import ErrorDeNegocio

OBSERVACIONES_MINIMAS = 5


@dataclass(frozen=True)
class Observacion:
    """One zone in one year with exposure."""

    anio: int
    superficie: Decimal
    cobertura: Decimal
    siniestrada: Decimal
    indemnizacion: Decimal

    @property
    def frecuencia_pct(self) -> Decimal:
        return self.siniestrada / self.superficie * CIEN

    @property
    def costo_medio(self) -> Decimal | None:
        return self.indemnizacion / self.siniestrada if self.siniestrada else None

    @property
    def prima_por_hectarea(self) -> Decimal:
        return self.indemnizacion / self.superficie

    @property
    def cobertura_por_hectarea(self) -> Decimal:
        return self.cobertura / self.superficie

    @property
    def costo_pct(self) -> Decimal:
        return self.indemnizacion / self.cobertura * CIEN


@dataclass(frozen=True)
class PrimaPura:
    base_pct: Decimal
    extra_pct: Decimal

    @property
    def total_pct(self) -> Decimal:
        return self.base_pct + self.extra_pct


def prima_pura(costos_pct: Sequence[Decimal]) -> PrimaPura:
    """The mean without the best and the worst year, plus the spread of all years about that mean."""
    if len(costos_pct) < OBSERVACIONES_MINIMAS:
        raise ErrorDeNegocio(
            f"se necesitan al menos {OBSERVACIONES_MINIMAS} años con superficie asegurada y hay {len(costos_pct)}."
        )
    base = mean(sorted(costos_pct)[1:-1])
    return PrimaPura(base, mean((costo - base) ** 2 for costo in costos_pct).sqrt())


@dataclass(frozen=True)
class RendimientosMedios:
    medio: Decimal
    deficit: Decimal
    deficit_recargado: Decimal

    @property
    def tasa_pct(self) -> Decimal:
        return self.deficit_recargado / self.medio * CIEN


def rendimientos_medios(
    rendimientos: Sequence[Decimal], no_cosechada_pct: Decimal, error_pct: Decimal
) -> RendimientosMedios:
    """The shortfall of the bad years spread over all years, loaded for unharvested area and statistical error."""
    if len(rendimientos) < 2 or not any(rendimientos):
        raise ErrorDeNegocio("Se necesitan al menos dos años de rendimientos, y alguno mayor que cero.")
    medio = mean(rendimientos)
    deficit = mean(max(medio - rendimiento, Decimal(0)) for rendimiento in rendimientos)
    return RendimientosMedios(medio, deficit, deficit * (CIEN + no_cosechada_pct + error_pct) / CIEN)


def media_ponderada(pares: Sequence[tuple[Decimal, Decimal]]) -> Decimal:
    """Of (value, weight) pairs: a zone's rate from its municipalities, a region's damage from its farms."""
    return sum((valor * peso for valor, peso in pares), Decimal(0)) / sum(peso for _, peso in pares)


def prima_comercial(
    pura_pct: Decimal,
    gastos_pct: Decimal,
    recargos_pct: Sequence[Decimal] = (),
    descuentos_pct: Sequence[Decimal] = (),
) -> Decimal:
    """With no surcharge or discount this is the prima de tarifa."""
    if sum(descuentos_pct) >= CIEN:
        raise ErrorDeNegocio("Los descuentos deben sumar menos de 100 %.")
    return pura_pct * (CIEN + sum(recargos_pct)) * (CIEN - sum(descuentos_pct)) / (CIEN - gastos_pct) / CIEN
