"""Where a ramo adds the reserves that only it can work out."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from nucleo.puntos import Punto


class SaldoDeReserva(NamedTuple):
    clave: Literal["prevision", "bonificaciones"]
    nombre: str
    ramo_contable: str
    moneda: str
    saldo: Decimal


reservas_de_ramo: Punto[Callable[[date], Iterable[SaldoDeReserva]]] = Punto()
"""Given the last day of a month. Once that month is closed, the answer must never change."""
