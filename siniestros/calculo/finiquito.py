"""From what a claim owes to what each payee receives."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear, repartir


class Calidad(StrEnum):
    ACREEDOR = "acreedor"
    ASEGURADO = "asegurado"
    TERCERO = "tercero"
    PROVEEDOR = "proveedor"


@dataclass(frozen=True)
class Acreencia:
    """What is still owed under one cover to a third party or, with none, to the insured and the inciso's lender.

    It is negative where an advance was charged to a cover that turned out to owe less.
    """

    afectacion: int
    importe: Decimal
    tercero: str = ""
    acreedor: str = ""


@dataclass(frozen=True)
class Parte:
    """One payee's money. ``aplicaciones`` is the indemnity by cover, the premium set off against it included."""

    calidad: Calidad
    nombre: str
    aplicaciones: Mapping[int, Decimal]
    ajeno: Decimal = CERO
    compensado: Decimal = CERO
    devolucion: Decimal = CERO
    mora: Decimal = CERO

    @property
    def indemnizacion(self) -> Decimal:
        return sum(self.aplicaciones.values(), CERO)

    @property
    def exigible(self) -> Decimal:
        """The debt on which interest runs."""
        return self.indemnizacion - self.ajeno - self.compensado

    @property
    def neto(self) -> Decimal:
        return self.exigible + self.devolucion + self.mora

    @classmethod
    def de_json(cls, guardada: Datos) -> "Parte":
        aplicaciones = {int(llave): Decimal(importe) for llave, importe in guardada["aplicaciones"].items()}
        importes = (Decimal(guardada[clave]) for clave in ("ajeno", "compensado", "devolucion", "mora"))
        return cls(Calidad(guardada["calidad"]), guardada["nombre"], aplicaciones, *importes)


def _total(acreencias: Iterable[Acreencia]) -> Decimal:
    return sum((una.importe for una in acreencias), CERO)


def compensable(acreencias: Sequence[Acreencia], prima_pendiente: Decimal) -> Decimal:
    """Unpaid premium comes out of the insured's side only: a third party owes none."""
    return max(CERO, min(prima_pendiente, _total(una for una in acreencias if not una.tercero)))


def parte_ajena(importe: Decimal, a_nuestro_cargo_pct: Decimal) -> Decimal:
    return importe - redondear(importe * a_nuestro_cargo_pct / CIEN)


def repartir_pago(
    acreencias: Sequence[Acreencia],
    asegurado: str,
    adeudos: Mapping[str, Decimal],
    compensado: Decimal = CERO,
    devolucion: Decimal = CERO,
    a_nuestro_cargo_pct: Decimal = CIEN,
) -> list[Parte]:
    """After the set-off, each lender is paid up to its debt from its own incisos; the insured takes the rest."""
    libre = _total(una for una in acreencias if not una.tercero) - compensado
    por_cubrir = dict(adeudos)
    cuentas: dict[tuple[Calidad, str], dict[int, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for una in acreencias:
        if una.tercero:
            cuentas[Calidad.TERCERO, una.tercero][una.afectacion] += una.importe
            continue
        al_acreedor = max(CERO, min(una.importe, por_cubrir.get(una.acreedor, CERO), libre))
        if al_acreedor:
            por_cubrir[una.acreedor] -= al_acreedor
            libre -= al_acreedor
            cuentas[Calidad.ACREEDOR, una.acreedor][una.afectacion] += al_acreedor
        cuentas[Calidad.ASEGURADO, asegurado][una.afectacion] += una.importe - al_acreedor
    partes = []
    for (calidad, nombre), cuenta in sorted(cuentas.items(), key=lambda par: list(Calidad).index(par[0][0])):
        parte = Parte(calidad, nombre, {afectacion: importe for afectacion, importe in cuenta.items() if importe})
        if calidad is Calidad.ASEGURADO:
            parte = replace(parte, compensado=compensado, devolucion=devolucion)
        if parte.indemnizacion >= 0 and (parte.aplicaciones or parte.devolucion):
            partes.append(replace(parte, ajeno=parte_ajena(parte.indemnizacion, a_nuestro_cargo_pct)))
    return partes


def con_mora(partes: Sequence[Parte], mora: Decimal) -> list[Parte]:
    """Interest follows the money that was late."""
    if not mora:
        return list(partes)
    moras = repartir(mora, [parte.exigible for parte in partes])
    return [replace(parte, mora=suya) for parte, suya in zip(partes, moras, strict=True)]
