"""How insurers of the same loss share it."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo.dinero import CERO, repartir


def en_proporcion_a_las_sumas(perdida: Decimal, sumas: Sequence[Decimal]) -> list[Decimal]:
    """Property insurance: each bears its part of the sums insured, and never more than its own sum."""
    return repartir(min(perdida, sum(sumas, CERO)), sumas)


def por_partes_iguales(perdida: Decimal, limites: Sequence[Decimal]) -> list[Decimal]:
    """Liability insurance in Mexico: equal parts, and what one's limit cannot take falls on the others."""
    partes = [CERO] * len(limites)
    resto = perdida
    de_menor_a_mayor = sorted(range(len(limites)), key=lambda i: limites[i])
    for lugar, i in enumerate(de_menor_a_mayor):
        partes[i] = min(limites[i], repartir(resto, [1] * (len(limites) - lugar))[0])
        resto -= partes[i]
    return partes


def a_cargo_de_otros(
    indemnizacion: Decimal, perdida: Decimal, suma: Decimal, otras_sumas: Sequence[Decimal], iguales: bool
) -> Decimal:
    """The part of our indemnity that the other insurers bear.

    ``perdida`` is the loss before any underinsurance, so that the proportional rule and the sharing are not both
    applied: the lower of the two results stands.
    """
    if not otras_sumas or indemnizacion <= 0:
        return CERO
    reparto = por_partes_iguales if iguales else en_proporcion_a_las_sumas
    return max(CERO, indemnizacion - reparto(perdida, [suma, *otras_sumas])[0])
