"""What paying a claim late costs. Days run from the day after the due date through the day of payment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from nucleo import formato
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.fechas import fin_de_mes
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria

ValorDelDia = Callable[[date], Decimal]

MULTIPLO_MEXICO = Decimal("1.25")
MULTIPLO_COLOMBIA = Decimal("1.5")
DIAS_DEL_ANIO = 365


@dataclass(frozen=True)
class Mora:
    actualizacion: Decimal = CERO
    intereses: Decimal = CERO
    memoria: Memoria = ()

    @property
    def importe(self) -> Decimal:
        return self.actualizacion + self.intereses

    def __add__(self, otra: "Mora") -> "Mora":
        return Mora(
            self.actualizacion + otra.actualizacion, self.intereses + otra.intereses, (*self.memoria, *otra.memoria)
        )


def _tramos_mensuales(vencimiento: date, pago: date) -> Iterator[tuple[date, int]]:
    """The first day and the number of days of delay in each calendar month."""
    dia = vencimiento + timedelta(days=1)
    while dia <= pago:
        ultimo = min(pago, fin_de_mes(dia))
        yield dia, (ultimo - dia).days + 1
        dia = ultimo + timedelta(days=1)


def mora_en_mexico(
    deuda: Decimal,
    vencimiento: date,
    pago: date,
    ccp_pct: ValorDelDia,
    udi: ValorDelDia | None,
    reposicion: bool = False,
) -> Mora:
    """Daily interest at 1.25 times the month's CCP, capitalised monthly, on the debt indexed in UDIS.

    A debt in foreign currency has no ``udi``. A repair or replacement earns the interest but not the indexation.
    """
    if pago <= vencimiento or deuda <= 0:
        return Mora()
    udi_inicial, udi_final = (udi(vencimiento), udi(pago)) if udi else (Decimal(1), Decimal(1))
    capital = saldo = deuda / udi_inicial
    memoria = []
    if udi:
        entradas = f"{formato.dinero(deuda)} ÷ UDI del {formato.fecha(vencimiento)} ({udi_inicial:f})"
        memoria.append(Linea("Deuda en UDIS", capital, Unidad.FACTOR, entradas))
    for dia, dias in _tramos_mensuales(vencimiento, pago):
        tasa = ccp_pct(dia)
        interes = saldo * MULTIPLO_MEXICO * tasa / CIEN * dias / DIAS_DEL_ANIO
        saldo += interes
        entradas = f"{dias} días a 1.25 × {formato.porcentaje(tasa)}"
        etiqueta = f"Intereses de {dia:%m/%Y}{' en UDIS' if udi else ''}"
        memoria.append(Linea(etiqueta, interes, Unidad.FACTOR if udi else Unidad.DINERO, entradas))
    actualizacion = CERO if reposicion else max(CERO, redondear(capital * udi_final) - deuda)
    intereses = redondear((saldo - capital) * udi_final)
    if actualizacion:
        memoria.append(Linea("Actualización", actualizacion, entradas=f"UDI del {formato.fecha(pago)}: {udi_final:f}"))
    memoria.append(Linea("Intereses", intereses))
    memoria.append(Linea("Indemnización por mora", actualizacion + intereses, fuente="LISF, art. 276", total=True))
    return Mora(actualizacion, intereses, tuple(memoria))


def mora_en_colombia(deuda: Decimal, vencimiento: date, pago: date, corriente_pct: ValorDelDia) -> Mora:
    """Interest at 1.5 times the month's interés bancario corriente, read as an effective annual rate."""
    if pago <= vencimiento or deuda <= 0:
        return Mora()
    acumulado = Decimal(1)
    memoria = []
    for dia, dias in _tramos_mensuales(vencimiento, pago):
        tasa = corriente_pct(dia)
        factor = (1 + MULTIPLO_COLOMBIA * tasa / CIEN) ** (Decimal(dias) / DIAS_DEL_ANIO)
        entradas = f"{dias} días a 1,5 × {formato.porcentaje(tasa, moneda='COP')} efectivo anual"
        memoria.append(Linea(f"Intereses de {dia:%m/%Y}", deuda * acumulado * (factor - 1), entradas=entradas))
        acumulado *= factor
    intereses = redondear(deuda * (acumulado - 1))
    memoria.append(Linea("Intereses de mora", intereses, fuente="Código de Comercio, art. 1080", total=True))
    return Mora(CERO, intereses, tuple(memoria))
