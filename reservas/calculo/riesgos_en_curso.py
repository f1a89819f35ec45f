"""The reserva de riesgos en curso. Each method rests on unearned premium, which alone is not that reserve."""

from decimal import Decimal

from nucleo import formato
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.memoria import Linea, Memoria

GASTOS_MAXIMOS_DE_UN_FONDO_PCT = Decimal(25)


def estatutaria(
    no_devengada: Decimal,
    siniestralidad_pct: Decimal,
    administracion_pct: Decimal,
    capital: Decimal,
    duracion: Decimal,
    costo_de_capital_pct: Decimal,
) -> Memoria:
    """Mexico's fallback method: best estimate plus risk margin, gross of reinsurance."""
    indice = (siniestralidad_pct + administracion_pct) / CIEN
    estimacion = redondear(no_devengada * indice)
    margen = margen_de_riesgo(capital, duracion, costo_de_capital_pct) if no_devengada else CERO
    return (
        Linea("Prima de tarifa no devengada", no_devengada),
        Linea(
            "Mejor estimación",
            estimacion,
            entradas=f"Siniestralidad última {formato.porcentaje(siniestralidad_pct)}"
            f" + administración {formato.porcentaje(administracion_pct)}",
            factor=indice,
        ),
        Linea(
            "Margen de riesgo",
            margen,
            entradas=f"{formato.porcentaje(costo_de_capital_pct)} × {formato.dinero(capital)}"
            f" × {formato.numero(duracion)} años",
        ),
        Linea("Reserva de riesgos en curso", estimacion + margen, total=True),
    )


def margen_de_riesgo(capital: Decimal, duracion: Decimal, costo_de_capital_pct: Decimal) -> Decimal:
    return redondear(capital * duracion * costo_de_capital_pct / CIEN)


def retenida_menos_comision(retenida: Decimal, comision: Decimal) -> Memoria:
    """Both amounts are the unexpired parts."""
    return (
        Linea("Prima retenida no devengada", retenida),
        Linea("Comisión no devengada de esa prima", -comision),
        Linea("Reserva de riesgos en curso", retenida - comision, total=True),
    )


def de_un_fondo(cuotas: Decimal, reaseguro: Decimal, gastos_pct: Decimal, rendimiento_pct: Decimal = CERO) -> Memoria:
    """What is left of the cuotas, net of reinsurance, after the allowance for expenses."""
    gastos = redondear((cuotas - reaseguro) * min(gastos_pct, GASTOS_MAXIMOS_DE_UN_FONDO_PCT) / CIEN)
    resto = cuotas - reaseguro - gastos
    rendimiento = redondear(resto * rendimiento_pct / CIEN)
    return (
        Linea("Cuotas de los riesgos en curso", cuotas),
        Linea("Costo del reaseguro", -reaseguro),
        Linea("Gastos de administración y operación", -gastos, factor=gastos_pct / CIEN),
        Linea("Rendimiento", rendimiento, factor=rendimiento_pct / CIEN),
        Linea("Reserva de riesgos en curso", resto + rendimiento, total=True),
    )


def con_insuficiencia(
    no_devengada: Decimal, expedicion_pct: Decimal, egresos: Decimal, ingresos: Decimal, devengada: Decimal
) -> Memoria:
    """Colombia: unearned premium net of issue costs, plus the premium deficiency shown by the last two years."""
    neta = redondear(no_devengada * (1 - expedicion_pct / CIEN))
    factor = max(CERO, (egresos - ingresos) / devengada) if devengada > 0 else CERO
    insuficiencia = redondear(neta * factor)
    return (
        Linea("Prima no devengada", no_devengada),
        Linea("Gastos de expedición", neta - no_devengada, factor=expedicion_pct / CIEN),
        Linea(
            "Insuficiencia de primas",
            insuficiencia,
            entradas=f"Egresos {formato.dinero(egresos)} − ingresos {formato.dinero(ingresos)},"
            f" entre prima devengada {formato.dinero(devengada)}",
            factor=factor,
        ),
        Linea("Reserva de riesgos en curso", neta + insuficiencia, total=True),
    )


def resultado(memoria: Memoria) -> Decimal:
    return memoria[-1].resultado or CERO
