"""Exact money: one way to round, one way to split."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

CERO = Decimal("0.00")
CENTAVO = Decimal("0.01")
CIEN = Decimal(100)
MIL = Decimal(1000)
IMPORTE_MAXIMO = Decimal("999999999999999.99")


def redondear(importe: Decimal) -> Decimal:
    """To the centavo, halves away from zero, so that a reversal mirrors what it undoes."""
    return importe.quantize(CENTAVO, ROUND_HALF_UP) + 0


def a_centavos(importe: Decimal | int) -> int:
    """Refuses a float or a fraction of a centavo: rounding is the caller's decision."""
    if isinstance(importe, float):
        raise TypeError("Money is never a float.")
    centavos = importe * 100
    if centavos != int(centavos):
        raise ValueError(f"{importe} has a fraction of a centavo; round it first.")
    return int(centavos)


def de_centavos(centavos: int) -> Decimal:
    return Decimal(centavos).scaleb(-2)


def repartir(importe: Decimal, pesos: Sequence[Decimal | int]) -> list[Decimal]:
    """Split in proportion to non-negative weights; the parts add up exactly.

    Spare centavos go to the largest remainders, the earliest first. A negative amount splits as the mirror of its
    positive.
    """
    total = sum(pesos)
    if total <= 0 or min(pesos) < 0:
        raise ValueError("Weights must be non-negative and not all zero.")
    centavos = abs(a_centavos(importe))
    divisiones = [divmod(centavos * peso, total) for peso in pesos]
    partes = [int(cociente) for cociente, _ in divisiones]
    por_resto = sorted(range(len(partes)), key=lambda i: -divisiones[i][1])
    for i in por_resto[: centavos - sum(partes)]:
        partes[i] += 1
    return [de_centavos(-parte if importe < 0 else parte) for parte in partes]


def razon(numerador: Decimal | int | None, denominador: Decimal | int | None, por: Decimal | int = 1) -> Decimal | None:
    """None, shown as a blank, where the ratio does not exist."""
    return Decimal(numerador) * por / denominador if numerador is not None and denominador else None
