"""From a risk premium to rates: the two-rate method, loadings and the liability limit curve."""

from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CIEN


class DosCuotas(NamedTuple):
    t1_pct: Decimal  # on the price new: partial losses follow the cost of parts
    t2_pct: Decimal  # on the market value: total losses follow it


def dos_cuotas(prima_de_riesgo: Decimal, perdida_total_pct: Decimal, v1: Decimal, v2: Decimal) -> DosCuotas:
    return DosCuotas((CIEN - perdida_total_pct) * prima_de_riesgo / v1, perdida_total_pct * prima_de_riesgo / v2)


def cambio_pct(anterior: Decimal | None, nuevo: Decimal | None) -> Decimal | None:
    """Also the trend between two values of a price index."""
    return (nuevo / anterior - 1) * CIEN if anterior and nuevo is not None else None


def curva_de_limites(prima_pivote: Decimal, limite_pivote: Decimal, limite: Decimal) -> Decimal:
    """The liability risk premium grows with the logarithm of the limit."""
    return prima_pivote * limite.ln() / limite_pivote.ln()


def prima_sin_recargo(prima_base: Decimal, incremento: Decimal, tramos: int) -> Decimal:
    return tramos * incremento + prima_base
