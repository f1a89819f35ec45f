"""What claims and reinstatements leave of a sum insured."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO


class Consumo(NamedTuple):
    """What another claim took, and the sum insured when it happened."""

    cuando: datetime
    importe: Decimal
    suma: Decimal


class Reposicion(NamedTuple):
    cuando: datetime
    importe: Decimal


def disponible(
    suma: Decimal, cuando: datetime, consumos: Sequence[Consumo], reposiciones: Sequence[Reposicion]
) -> Decimal:
    """The most that a loss at an instant can take without overdrawing the sum then, or at any later loss.

    Claims are not settled in the order they happen, and a reinstatement serves only the losses that follow it.
    """

    def saldo(instante: datetime, vigente: Decimal) -> Decimal:
        tomado = sum(consumo.importe for consumo in consumos if consumo.cuando <= instante)
        repuesto = sum(reposicion.importe for reposicion in reposiciones if reposicion.cuando < instante)
        return vigente - tomado + repuesto

    posteriores = [saldo(uno.cuando, max(suma, uno.suma)) for uno in consumos if uno.cuando > cuando]
    return max(CERO, min(suma, saldo(cuando, suma), *posteriores))
