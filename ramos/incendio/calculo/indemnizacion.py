"""The formulas of a fire settlement: I = max(0, min(L × (1 − c) × p, disponible) − p × D)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, redondear, repartir
from tarifas.contrato.liquidacion import Indemnizacion


def proporcion(declarado: Decimal, hallado: Decimal, tolerancia_pct: Decimal, conserva: bool = False) -> Decimal:
    """Declared value over value found, never limit over value. Past the tolerance it is lost, unless ``conserva``."""
    tolerado = declarado * (1 + tolerancia_pct / CIEN)
    if hallado <= tolerado:
        return Decimal(1)
    return (tolerado if conserva else declarado) / hallado


@dataclass(frozen=True)
class Retencion:
    """A deducible is always subtracted. A franquicia takes the whole of a loss up to it, and nothing of one above."""

    franquicia: bool
    importe: Decimal | None = None
    porcentaje: Decimal | None = None
    minimo: Decimal | None = None
    maximo: Decimal | None = None

    def sobre(self, perdida: Decimal, base: Decimal) -> Decimal:
        umbral = max(self.importe or base * (self.porcentaje or 0) / CIEN, self.minimo or CERO)
        umbral = min(umbral, self.maximo or umbral)
        if self.franquicia:
            return perdida if perdida <= umbral else CERO
        return umbral


@dataclass
class Partida:
    """One loss of one inciso under one cover, as limits and deductibles are applied to it in turn."""

    inciso: int
    cobertura: str
    perdida: Decimal
    proporcion: Decimal = Decimal(1)
    participacion_pct: Decimal = Decimal(0)
    deducible: Decimal = CERO
    tope: Decimal | None = None
    concepto: str = ""

    @property
    def proporcional(self) -> Decimal:
        return self.perdida * self.proporcion

    @property
    def participada(self) -> Decimal:
        return self.proporcional * (1 - self.participacion_pct / CIEN)

    @property
    def amparada(self) -> Decimal:
        return self.participada if self.tope is None else min(self.participada, self.tope)

    def cerrar(self) -> Indemnizacion:
        """Each subtotal is rounded from the exact figure, so the parts add up and the indemnity is rounded once."""
        pagable = max(CERO, self.amparada - self.proporcion * self.deducible)
        proporcional, participada, amparada, neta = map(
            redondear, (self.proporcional, self.participada, self.amparada, pagable)
        )
        return Indemnizacion(
            self.inciso,
            self.cobertura,
            self.perdida,
            proporcion=self.perdida - proporcional,
            participacion=proporcional - participada,
            exceso=participada - amparada,
            deducible=amparada - neta,
            concepto=self.concepto,
        )


def acotar(partidas: Sequence[Partida], disponible: Decimal) -> None:
    """Scale lines down pro rata to a limit that they share, before deductibles."""
    disponible = redondear(max(disponible, CERO))
    importes = [redondear(partida.amparada) for partida in partidas]
    if sum(importes) > disponible:
        for partida, parte in zip(partidas, repartir(disponible, importes), strict=True):
            partida.tope = parte


def deducir(partidas: Sequence[Partida], deducible: Decimal) -> None:
    """Split a deductible that several lines share in proportion to their losses."""
    perdida = sum(partida.perdida for partida in partidas)
    for partida in partidas if perdida else ():
        partida.deducible = deducible * partida.perdida / perdida
