"""How the proceeds of salvage or subrogation are shared between insurer and insured."""

from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO, repartir


class Reparto(NamedTuple):
    aseguradora: Decimal
    asegurado: Decimal


def repartir_recuperacion(
    importe: Decimal, perdida: Decimal, pagado: Decimal, ya_recuperado: Decimal, a_prorrata: bool
) -> Reparto:
    """The insurer never keeps more than it paid, earlier recoveries included.

    Pro rata applies when a limit or underinsurance left part of the loss with the insured. When only a deductible
    did, the insurer is made whole first.
    """
    propio = repartir(importe, [pagado, perdida - pagado])[0] if a_prorrata and 0 < pagado < perdida else importe
    propio = min(propio, max(CERO, pagado - ya_recuperado))
    return Reparto(propio, importe - propio)
