"""A reinsurance contract's terms, as the arithmetic sees them. Shares here are fractions of one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import combinations

from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio
from nucleo.texto import plegar

UNO = Decimal(1)


class Forma(StrEnum):
    FACULTATIVO = "facultativo"
    CUOTA_PARTE = "cuota_parte"
    EXCEDENTE = "excedente"
    XL_RIESGO = "xl_riesgo"
    XL_EVENTO = "xl_evento"
    STOP_LOSS = "stop_loss"


NOMBRES = {
    Forma.FACULTATIVO: "Facultativo",
    Forma.CUOTA_PARTE: "Cuota parte",
    Forma.EXCEDENTE: "Excedente",
    Forma.XL_RIESGO: "Exceso de pérdida por riesgo",
    Forma.XL_EVENTO: "Exceso de pérdida por evento",
    Forma.STOP_LOSS: "Stop loss",
}
PROPORCIONALES = frozenset({Forma.FACULTATIVO, Forma.CUOTA_PARTE, Forma.EXCEDENTE})


@dataclass(frozen=True)
class Precio:
    """A non-proportional premium: a deposit now, and at year end a rate on the subject premium, with a minimum."""

    deposito: Decimal = CERO
    minima: Decimal = CERO
    tasa: Decimal = CERO

    def ajustada(self, prima_sujeta: Decimal) -> Decimal:
        return max(self.minima, self.tasa * prima_sujeta if self.tasa else self.deposito)


@dataclass(frozen=True)
class Capa:
    prioridad: Decimal
    limite: Decimal
    precio: Precio = Precio()
    reinstalaciones: int | None = None  # None: free and unlimited
    costo_de_reinstalacion: Decimal = UNO
    deducible_agregado: Decimal = CERO
    limite_agregado: Decimal | None = None

    @property
    def capacidad_anual(self) -> Decimal | None:
        por_reinstalaciones = None if self.reinstalaciones is None else self.limite * (1 + self.reinstalaciones)
        return min((tope for tope in (por_reinstalaciones, self.limite_agregado) if tope is not None), default=None)


@dataclass(frozen=True)
class StopLoss:
    prioridad: Decimal  # a share of premium
    limite: Decimal  # points of premium
    limite_en_dinero: Decimal | None = None
    precio: Precio = Precio()


@dataclass(frozen=True)
class Comision:
    provisional: Decimal = CERO
    escala: Sequence[tuple[Decimal, Decimal]] = ()  # loss ratio → commission, by rising loss ratio
    utilidad: Decimal = CERO  # the insurer's share of the reinsurers' profit
    gastos: Decimal = CERO  # what the reinsurers deduct before that profit


@dataclass(frozen=True)
class Alcance:
    """An empty set takes everything. Keys and zones are held folded."""

    ramos: frozenset[str] = frozenset()
    coberturas: frozenset[str] = frozenset()
    zonas: frozenset[str] = frozenset()

    def incluye(self, ramo: str, cobertura: str, zona: str) -> bool:
        return (
            (not self.ramos or plegar(ramo) in self.ramos)
            and (not self.coberturas or plegar(cobertura) in self.coberturas)
            and (not self.zonas or plegar(zona) in self.zonas)
        )

    def se_cruza(self, otro: "Alcance") -> bool:
        pares = ((self.ramos, otro.ramos), (self.coberturas, otro.coberturas), (self.zonas, otro.zonas))
        return all(not uno or not dos or uno & dos for uno, dos in pares)


@dataclass(frozen=True)
class Pacto:
    id: int
    nombre: str
    forma: Forma
    orden: int
    desde: date = date.min
    hasta: date = date.max  # exclusive
    por_ocurrencia: bool = False  # otherwise it takes the policies that start in its term
    alcance: Alcance = Alcance()
    colocado: Decimal = UNO  # the rest stays with the insurer
    cesion: Decimal = CERO  # cuota parte
    limite: Decimal | None = None  # cuota parte: the largest risk that it takes whole
    retencion: Decimal = CERO  # excedente: one line
    plenos: Decimal = CERO
    sobre_pml: bool = False
    suma_cedida: Decimal = CERO  # facultativo
    riesgo: str = ""  # facultativo: the one risk that it is for
    comision: Comision = Comision()
    capas: Sequence[Capa] = ()
    horas: int = 72
    stop_loss: StopLoss | None = None

    @property
    def proporcional(self) -> bool:
        return self.forma in PROPORCIONALES

    @property
    def precios(self) -> list[Precio]:
        """One for each layer; a stop loss is a single layer."""
        return [self.stop_loss.precio] if self.stop_loss else [capa.precio for capa in self.capas]

    def rige(self, inicio_de_poliza: date, dia: date) -> bool:
        if self.riesgo and self.por_ocurrencia:  # placed in mid-term, it follows the policy through any extension
            return self.desde <= dia
        return self.desde <= (dia if self.por_ocurrencia else inicio_de_poliza) < self.hasta


def revisar_programa(pactos: Sequence[Pacto]) -> None:
    """Contracts that can meet on one risk need distinct orders, the proportional ones first.

    A risk that grows may gain another facultative contract, from another day.
    """
    for uno, otro in combinations(sorted(pactos, key=lambda pacto: pacto.orden), 2):
        coinciden = uno.desde < otro.hasta and otro.desde < uno.hasta and uno.alcance.se_cruza(otro.alcance)
        if not coinciden or (uno.riesgo and otro.riesgo and (uno.riesgo, uno.desde) != (otro.riesgo, otro.desde)):
            continue
        if uno.orden == otro.orden and uno.riesgo and otro.riesgo:
            raise ErrorDeNegocio(f"«{otro.nombre}» ya cubre ese riesgo desde el mismo día; deje uno solo por el total.")
        if uno.orden == otro.orden:
            raise ErrorDeNegocio(
                f"«{uno.nombre}» y «{otro.nombre}» tienen el mismo orden y se traslapan en vigencia y alcance."
            )
        if otro.proporcional and not uno.proporcional:
            raise ErrorDeNegocio(f"«{otro.nombre}» es proporcional: su orden debe ser menor que el de «{uno.nombre}».")
