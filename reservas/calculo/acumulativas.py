"""Reserves that roll forward from month to month, and the statutory estimate of unreported claims."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.memoria import Linea, Memoria


@dataclass(frozen=True)
class Rodamiento:
    inicial: Decimal
    rendimiento: Decimal
    aportacion: Decimal
    ajustes: Decimal
    liberado: Decimal

    @property
    def saldo(self) -> Decimal:
        return self.inicial + self.rendimiento + self.aportacion + self.ajustes - self.liberado

    def memoria(self, nombre: str) -> Memoria:
        return (
            Linea(nombre),
            Linea("Saldo anterior", self.inicial),
            Linea("Rendimiento", self.rendimiento),
            Linea("Aportación del mes", self.aportacion),
            Linea("Ajustes y aplicaciones", self.ajustes),
            Linea("Liberado por exceder el límite", -self.liberado),
            Linea("Saldo", self.saldo, total=True),
        )


def rodar(
    inicial: Decimal,
    base: Decimal,
    aportacion_pct: Decimal,
    tasa_mensual_pct: Decimal = CERO,
    ajustes: Decimal = CERO,
    limite: Decimal | None = None,
) -> Rodamiento:
    """One month: interest on the balance, a share of the base, dated entries, and the limit if one applies."""
    rendimiento = redondear(inicial * tasa_mensual_pct / CIEN)
    aportacion = redondear(max(base, CERO) * aportacion_pct / CIEN)
    exceso = CERO if limite is None else max(CERO, inicial + rendimiento + aportacion + ajustes - limite)
    return Rodamiento(inicial, rendimiento, aportacion, ajustes, exceso)


def limite_catastrofico(pml_por_anio: Sequence[Decimal]) -> Decimal:
    """The larger of this year's probable maximum loss, which comes last, and the mean of the last five."""
    ultimos = pml_por_anio[-5:]
    return max(ultimos[-1], redondear(sum(ultimos, CERO) / len(ultimos)))


def sonr_estatutaria(
    devengada_por_anio: Sequence[Decimal], indice_pct: Decimal, factores_pct: Sequence[Decimal], margen: Decimal
) -> Decimal:
    """Years and their run-off factors both start with the latest; five count at most."""
    pendiente = sum((prima * factor for prima, factor in zip(devengada_por_anio[:5], factores_pct, strict=False)), CERO)
    return redondear(pendiente / CIEN * indice_pct / CIEN) + margen
