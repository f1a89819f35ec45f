"""The solvency margin, and the remanente of a Fondo de Aseguramiento."""

from dataclasses import dataclass
from decimal import Decimal

from nucleo import formato
from nucleo.dinero import CERO, CIEN, IMPORTE_MAXIMO, redondear, repartir
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria

REPARTO_DEL_REMANENTE = (25, 70, 5)
META_DE_CONTINGENCIA = Decimal("0.15")


@dataclass(frozen=True)
class Tramos:
    """One percentage up to ``limite`` and another above it."""

    limite: Decimal
    primero_pct: Decimal
    resto_pct: Decimal

    def aplicar(self, base: Decimal) -> Decimal:
        base = max(base, CERO)
        return (min(base, self.limite) * self.primero_pct + max(base - self.limite, CERO) * self.resto_pct) / CIEN

    def __str__(self) -> str:
        if self.limite >= IMPORTE_MAXIMO:
            return formato.porcentaje(self.primero_pct)
        return (
            f"{formato.porcentaje(self.primero_pct)} hasta {formato.dinero(self.limite)}"
            f" y {formato.porcentaje(self.resto_pct)} del resto"
        )


def margen_de_solvencia(
    primas: Decimal,
    tramos_de_primas: Tramos,
    siniestros_brutos: Decimal,
    siniestros_netos: Decimal,
    siniestros_medios: Decimal = CERO,
    tramos_de_siniestros: Tramos | None = None,
    retencion_minima_pct: Decimal = Decimal(50),
) -> Memoria:
    """The larger of the premium and the claims results, each times the share of claims retained."""
    retenido = siniestros_netos / siniestros_brutos if siniestros_brutos > 0 else Decimal(1)
    retencion = min(max(retenido, retencion_minima_pct / CIEN), Decimal(1))
    margen = redondear(tramos_de_primas.aplicar(primas) * retencion)
    lineas = [
        Linea(
            "Factor de retención",
            retencion,
            Unidad.FACTOR,
            f"Siniestros netos entre brutos, al menos {formato.porcentaje(retencion_minima_pct)}",
        ),
        Linea("Primas de doce meses", primas),
        Linea("Margen por primas", margen, entradas=str(tramos_de_primas), factor=retencion),
    ]
    if tramos_de_siniestros:
        por_siniestros = redondear(tramos_de_siniestros.aplicar(siniestros_medios) * retencion)
        margen = max(margen, por_siniestros)
        lineas += [
            Linea("Promedio anual de siniestros de 36 meses", siniestros_medios),
            Linea("Margen por siniestros", por_siniestros, entradas=str(tramos_de_siniestros), factor=retencion),
        ]
    return (*lineas, Linea("Margen de solvencia", margen, total=True))


def cubre_el_margen(margen: Decimal, patrimonio_tecnico: Decimal, capital_primario: Decimal) -> bool:
    return patrimonio_tecnico >= margen and capital_primario * 2 >= margen


@dataclass(frozen=True)
class Reparto:
    contingencia: Decimal
    fondo_social: Decimal
    fondo_de_proteccion: Decimal


def repartir_remanente(
    remanente: Decimal, contingencia: Decimal = CERO, suma_asegurada: Decimal = CERO, desviar: bool = False
) -> Reparto:
    """With ``desviar``, by the assembly's vote, what would take contingencia past its goal goes to the Fondo Social."""
    reserva, social, proteccion = repartir(max(remanente, CERO), REPARTO_DEL_REMANENTE)
    falta = max(redondear(suma_asegurada * META_DE_CONTINGENCIA) - contingencia, CERO)
    sobra = max(reserva - falta, CERO) if desviar else CERO
    return Reparto(reserva - sobra, social + sobra, proteccion)
