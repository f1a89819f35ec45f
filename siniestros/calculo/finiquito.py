"""From what a claim owes to what each payee receives."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from nucleo.dinero import CERO, repartir


class Calidad(StrEnum):
    ACREEDOR = "acreedor"
    ASEGURADO = "asegurado"
    TERCERO = "tercero"
    PROVEEDOR = "proveedor"


@dataclass(frozen=True)
class Acreencia:
    """What is still owed to one third party, or with no ``tercero`` to the insured's side."""

    importe: Decimal
    tercero: str = ""


@dataclass(frozen=True)
class Parte:
    """One payee's money. ``indemnizacion`` includes the premium set off, which is paid to the insurer in its name."""

    calidad: Calidad
    nombre: str
    indemnizacion: Decimal
    compensado: Decimal = CERO
    mora: Decimal = CERO

    @property
    def neto(self) -> Decimal:
        return self.indemnizacion - self.compensado + self.mora


def compensable(acreencias: Sequence[Acreencia], prima_pendiente: Decimal) -> Decimal:
    """Unpaid premium comes out of the insured's side only: a third party owes none."""
    return min(prima_pendiente, sum((una.importe for una in acreencias if not una.tercero), CERO))


def repartir_pago(
    acreencias: Sequence[Acreencia],
    asegurado: str,
    compensado: Decimal = CERO,
    acreedor: str = "",
    adeudo: Decimal = CERO,
    mora: Decimal = CERO,
) -> list[Parte]:
    """After the set-off, the lender is paid up to its debt and the insured takes the rest. Interest follows the money."""
    propio = sum((una.importe for una in acreencias if not una.tercero), CERO)
    al_acreedor = min(adeudo, propio - compensado) if acreedor else CERO
    terceros: dict[str, Decimal] = {}
    for una in acreencias:
        if una.tercero:
            terceros[una.tercero] = terceros.get(una.tercero, CERO) + una.importe
    partes = [
        Parte(Calidad.ACREEDOR, acreedor, al_acreedor),
        Parte(Calidad.ASEGURADO, asegurado, propio - al_acreedor, compensado),
        *(Parte(Calidad.TERCERO, nombre, importe) for nombre, importe in terceros.items()),
    ]
    partes = [parte for parte in partes if parte.indemnizacion]
    if not mora:
        return partes
    moras = repartir(mora, [parte.neto for parte in partes])
    return [
        Parte(parte.calidad, parte.nombre, parte.indemnizacion, parte.compensado, suya)
        for parte, suya in zip(partes, moras, strict=True)
    ]
