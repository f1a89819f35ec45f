"""Premium that moves during or after the term without a change in the tariff."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, redondear


def por_transcurrir(desde: date, inicio: date, fin: date) -> Decimal:
    """Days left over days in the term."""
    return Decimal(max((fin - max(desde, inicio)).days, 0)) / (fin - inicio).days


def devolucion_por_sobreseguro(prima: Decimal, declarado: Decimal, hallado: Decimal, restante: Decimal) -> Decimal:
    """The unearned premium on the value that was not there."""
    return redondear(prima * max(declarado - hallado, CERO) / declarado * restante)


def ocupacion_pct(declaraciones: Sequence[tuple[Decimal | None, Decimal]], minima_pct: Decimal) -> Decimal:
    """Mean stock over the insured maximum, from each period's (declared, maximum).

    A period with no declaration counts at the maximum. Nothing above it was covered, so nothing above it is charged.
    """
    habido = sum((maximo if valor is None else min(valor, maximo) for valor, maximo in declaraciones), CERO)
    return max(CIEN * habido / sum(maximo for _, maximo in declaraciones), minima_pct)


def prima_definitiva(deposito: Decimal, deposito_pct: Decimal, ocupacion: Decimal) -> Decimal:
    return redondear(deposito * ocupacion / deposito_pct)


def exige_declaracion(declarado: Decimal, actual: Decimal, tolerancia_pct: Decimal) -> bool:
    """A rise of exactly the tolerance must be declared, though a loss at that point is paid in full."""
    return actual > declarado and actual >= declarado * (1 + tolerancia_pct / CIEN)
