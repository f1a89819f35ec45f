"""Premium that moves during or after the term without a change in the tariff."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from statistics import mean

from nucleo.dinero import CERO, CIEN, redondear


def por_transcurrir(desde: date, inicio: date, fin: date) -> Decimal:
    """Days left over days in the term."""
    return Decimal(max((fin - max(desde, inicio)).days, 0)) / (fin - inicio).days


def devolucion_por_sobreseguro(prima: Decimal, declarado: Decimal, hallado: Decimal, restante: Decimal) -> Decimal:
    """The unearned premium on the value that was not there."""
    return redondear(prima * max(declarado - hallado, CERO) / declarado * restante)


def prima_definitiva(
    prima_al_maximo: Decimal, maximo: Decimal, declaraciones: Sequence[Decimal], minima_pct: Decimal
) -> Decimal:
    """The rate on the mean of the stock declared. Nothing above the insured maximum was covered, so none is charged."""
    media = mean(min(declarado, maximo) for declarado in declaraciones)
    return redondear(prima_al_maximo * max(media / maximo, minima_pct / CIEN))


def exige_declaracion(declarado: Decimal, actual: Decimal, tolerancia_pct: Decimal) -> bool:
    """A rise of exactly the tolerance must be declared, though a loss at that point is paid in full."""
    return actual > declarado and actual >= declarado * (1 + tolerancia_pct / CIEN)
