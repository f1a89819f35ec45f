"""Loading a pure rate or premium for administration, acquisition and profit."""

from decimal import Decimal

from nucleo.dinero import CIEN
from nucleo.errores import ErrorDeNegocio


def cuota_de_tarifa(cuota_pura: Decimal, gastos_pct: Decimal) -> Decimal:
    """Loadings are shares of the tariff rate, so they divide: not pure rate × (1 + loadings)."""
    if not 0 <= gastos_pct < CIEN:
        raise ErrorDeNegocio("Los gastos y la utilidad deben sumar menos de 100 % de la prima de tarifa.")
    return cuota_pura / (1 - gastos_pct / CIEN)
