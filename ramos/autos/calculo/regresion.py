"""Least squares on one or two predictors. A fit that the data cannot determine is None."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

Valores = Sequence[Decimal]


class Ajuste(NamedTuple):
    ordenada: Decimal
    pendientes: tuple[Decimal, ...]
    r2: Decimal

    def en(self, *valores: Decimal) -> Decimal:
        return self.ordenada + _producto(self.pendientes, valores)


def _producto(unos: Valores, otros: Valores) -> Decimal:
    return sum((uno * otro for uno, otro in zip(unos, otros, strict=True)), Decimal(0))


def _centrar(valores: Valores) -> tuple[Decimal, list[Decimal]]:
    media = sum(valores, Decimal(0)) / len(valores)
    return media, [valor - media for valor in valores]


def _explicado(variacion: Decimal, y: Valores) -> Decimal:
    total = _producto(y, y)
    return variacion / total if total else Decimal(0)


def recta(xs: Valores, ys: Valores) -> Ajuste | None:
    if len(set(xs)) < 2:
        return None
    (media_x, x), (media_y, y) = _centrar(xs), _centrar(ys)
    pendiente = _producto(x, y) / _producto(x, x)
    return Ajuste(media_y - pendiente * media_x, (pendiente,), _explicado(pendiente * _producto(x, y), y))


def logaritmica(xs: Valores, ys: Valores) -> Ajuste | None:
    """``y = a + b ln x``."""
    return recta([x.ln() for x in xs], ys) if all(x > 0 for x in xs) else None


def plano(xs: Valores, zs: Valores, ys: Valores) -> Ajuste | None:
    if len(ys) < 3:
        return None
    (media_x, x), (media_z, z), (media_y, y) = _centrar(xs), _centrar(zs), _centrar(ys)
    xx, zz, xz, yx, yz = _producto(x, x), _producto(z, z), _producto(x, z), _producto(y, x), _producto(y, z)
    determinante = xx * zz - xz * xz
    if determinante <= xx * zz * Decimal("1e-20"):  # one predictor repeats the other
        return None
    beta, gamma = (yx * zz - yz * xz) / determinante, (yz * xx - yx * xz) / determinante
    return Ajuste(media_y - beta * media_x - gamma * media_z, (beta, gamma), _explicado(beta * yx + gamma * yz, y))
