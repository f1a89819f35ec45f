"""How much of a year a stretch of a term is worth."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from nucleo.fechas import periodos_entre, sumar_meses
from tarifas.contrato.tarifa import Prorrateo


def _anios(inicio: date, fin: date, dia: date) -> Decimal:
    """Days past the last anniversary are worth what that year's were, so moving the end moves no odd centavos."""
    completos = max(int(periodos_entre(inicio, fin, 12)), 1)
    abre, cierra = sumar_meses(inicio, 12 * (completos - 1)), sumar_meses(inicio, 12 * completos)
    return (
        completos + Decimal((dia - cierra).days) / (cierra - abre).days
        if dia > cierra
        else periodos_entre(inicio, dia, 12)
    )


@lru_cache(maxsize=4096)
def fraccion(prorrateo: Prorrateo, inicio: date, desde: date, fin: date) -> Decimal:
    """The years left on ``desde`` of the term from ``inicio`` to ``fin``. A policy year is 1, leap or not."""
    if prorrateo is Prorrateo.NINGUNO:
        return Decimal(1)
    if prorrateo is Prorrateo.MESES:
        return (periodos_entre(inicio, fin, 1) - periodos_entre(inicio, desde, 1)) / 12
    return _anios(inicio, fin, fin) - _anios(inicio, fin, desde)
