"""The refundable extra-prima: what a closed cycle leaves, and how a grower spends it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, redondear, repartir


@dataclass(frozen=True)
class Cuenta:
    """One certificate in the cycle."""

    prima: Decimal
    indemnizacion: Decimal
    gastos_pct: Decimal
    prevision_pct: Decimal

    @property
    def gastos(self) -> Decimal:
        return redondear(self.prima * self.gastos_pct / CIEN)

    @property
    def resultado(self) -> Decimal:
        return self.prima - self.indemnizacion - self.gastos


@dataclass(frozen=True)
class Reparto:
    prevision: Decimal
    bonificacion: Decimal

    @property
    def sobrante(self) -> Decimal:
        return self.prevision + self.bonificacion


def repartir_sobrante(cuentas: Sequence[Cuenta]) -> list[Reparto]:
    """Each certificate's surplus, scaled down so that the pool never shares more than it has."""
    sobrantes = [max(cuenta.resultado, CERO) for cuenta in cuentas]
    bolsa = max(sum((cuenta.resultado for cuenta in cuentas), CERO), CERO)
    if sum(sobrantes) > bolsa:
        sobrantes = repartir(bolsa, sobrantes)
    return [
        Reparto(*repartir(sobrante, [cuenta.prevision_pct, CIEN - cuenta.prevision_pct]))
        for cuenta, sobrante in zip(cuentas, sobrantes, strict=True)
    ]


def consumir(saldos: Sequence[Decimal], importe: Decimal) -> list[Decimal]:
    """What each credit, in the order given, puts towards an amount."""
    usos = []
    for saldo in saldos:
        usos.append(min(saldo, importe))
        importe -= usos[-1]
    return usos
