"""Unearned premium, in plain Decimal. The SQL valuation must agree with it to the centavo."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import ROUND_DOWN, Decimal
from itertools import pairwise

from nucleo.dinero import CERO, CIEN, redondear

TODO_EL_PLAZO = 10_000
DECIMALES_DEL_FACTOR = 9

Patron = Sequence[tuple[int, int]]
"""Points of (time run, premium earned), in ten-thousandths, from (0, 0) to the whole of both. Empty earns by days."""


def patron_de(filas: Iterable[Mapping[str, Decimal]]) -> Patron:
    """From a product's earning table, whose first and last points may be left out."""
    puntos = {round(fila["transcurrido_pct"] * CIEN): round(fila["devengado_pct"] * CIEN) for fila in filas}
    return tuple(sorted(({0: 0} | puntos | {TODO_EL_PLAZO: TODO_EL_PLAZO}).items())) if puntos else ()


def no_devengada(importe: Decimal, desde: date, hasta: date, corte: date, patron: Patron = ()) -> Decimal:
    """What is left of a line that earns over [desde, hasta) when the day ``corte`` ends."""
    plazo, corridos = (hasta - desde).days, (corte - desde).days + 1
    if corridos <= 0:
        return importe
    if corridos >= plazo:
        return CERO
    if not patron:
        return redondear(importe * (plazo - corridos) / plazo)
    tiempo = corridos * TODO_EL_PLAZO
    (x0, y0), (x1, y1) = next(tramo for tramo in pairwise(patron) if tiempo < tramo[1][0] * plazo)
    ganado = y0 + Decimal((y1 - y0) * (tiempo - x0 * plazo)) / ((x1 - x0) * plazo)
    factor = (1 - ganado / TODO_EL_PLAZO).quantize(Decimal(1).scaleb(-DECIMALES_DEL_FACTOR), ROUND_DOWN)
    return redondear(importe * factor)
