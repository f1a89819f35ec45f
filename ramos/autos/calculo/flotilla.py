"""Pricing a fleet on its own claims."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria
from ramos.autos.calculo.estadistica import mas, menos
from tarifas.calculo.gastos import cuota_de_tarifa


def en_banda(filas: Sequence[Datos], valor: int, prefijo: str = "") -> Datos | None:
    """The row whose ``desde`` and ``hasta`` hold a value. Both ends count, and a blank one is open."""
    for fila in filas:
        desde, hasta = fila[f"{prefijo}desde"], fila[f"{prefijo}hasta"]
        if (desde is None or desde <= valor) and (hasta is None or valor <= hasta):
            return fila
    return None


def credibilidad_pct(tabla: Sequence[Datos], siniestros: int) -> Decimal:
    """A step function: looked up, never interpolated."""
    fila = en_banda(tabla, siniestros, "siniestros_")
    if fila is None:
        raise ErrorDeNegocio(f"La tabla de credibilidad no tiene un renglón para {siniestros} siniestros.")
    return fila["credibilidad_pct"]


def descuento_maximo_pct(tabla: Sequence[Datos], unidades: int) -> Decimal:
    fila = en_banda(tabla, unidades, "unidades_")
    return fila["descuento_max_pct"] if fila else CERO


def modificacion_pct(permisible_pct: Decimal, real_pct: Decimal, credibilidad: Decimal) -> Decimal:
    """Positive is a discount."""
    return (permisible_pct - real_pct) * credibilidad / permisible_pct


class Calculo(NamedTuple):
    importe: Decimal
    memoria: Memoria
    ajuste_pct: Decimal = CERO  # what it adds to the premium; negative is a discount


def por_experiencia(prima: Decimal, permisible_pct: Decimal, real_pct: Decimal, credibilidad: Decimal) -> Calculo:
    modificacion = modificacion_pct(permisible_pct, real_pct, credibilidad)
    importe = redondear(prima * menos(modificacion))
    memoria = (
        Linea("Prima de clase", prima),
        Linea("Siniestralidad permisible", permisible_pct, Unidad.PORCENTAJE),
        Linea("Siniestralidad real", real_pct, Unidad.PORCENTAJE),
        Linea("Credibilidad", credibilidad, Unidad.PORCENTAJE, fuente="Tabla de credibilidad"),
        Linea(
            "Modificación por experiencia (positiva es descuento)",
            modificacion,
            Unidad.PORCENTAJE,
            "(permisible − real) × credibilidad ÷ permisible",
        ),
        Linea("Prima por experiencia", importe, factor=menos(modificacion), total=True),
    )
    return Calculo(importe, memoria, -modificacion)


def burning_cost(monto: Decimal, meses: Decimal, prima: Decimal, alfa_pct: Decimal, iva_pct: Decimal) -> Calculo:
    """The adjustment that applies leaves the tax out, since the quoted net premium has none."""
    anuales = monto * 12 / meses
    neta = cuota_de_tarifa(anuales, alfa_pct)
    con_iva = neta * mas(iva_pct)
    ajuste = (neta / prima - 1) * CIEN
    memoria = (
        Linea("Siniestros anualizados", anuales, entradas=f"{formato.dinero(monto)} × 12 ÷ {formato.numero(meses, 2)}"),
        Linea("Gastos", neta - anuales, entradas=f"{formato.porcentaje(alfa_pct)} de la prima"),
        Linea("Burning cost con IVA", redondear(con_iva), factor=mas(iva_pct)),
        Linea("Prima neta cotizada", prima),
        Linea("Diferencia con IVA (solo informativa)", (con_iva / prima - 1) * CIEN, Unidad.PORCENTAJE),
        Linea("Ajuste a la prima, sin IVA", ajuste, Unidad.PORCENTAJE, "Negativo es descuento", total=True),
    )
    return Calculo(redondear(con_iva), memoria, ajuste)


def retrospectiva(
    basica: Decimal,
    siniestros: Decimal,
    conversion: Decimal,
    iva_pct: Decimal = CERO,
    minima: Decimal | None = None,
    maxima: Decimal | None = None,
) -> Calculo:
    """The minimum and the maximum bound the premium before tax."""
    prima = basica + siniestros * conversion
    memoria = [
        Linea("Prima básica", basica),
        Linea(
            "Siniestros convertidos", siniestros * conversion, entradas=formato.dinero(siniestros), factor=conversion
        ),
    ]
    if minima is not None and prima < minima:
        prima = minima
        memoria.append(Linea("Se eleva a la prima mínima", minima))
    if maxima is not None and prima > maxima:
        prima = maxima
        memoria.append(Linea("Se limita a la prima máxima", maxima))
    importe = redondear(prima * mas(iva_pct))
    etiqueta = "Prima retrospectiva con IVA" if iva_pct else "Prima retrospectiva neta"
    return Calculo(importe, (*memoria, Linea(etiqueta, importe, total=True)))


def dividendo(devengada: Decimal, siniestros: Decimal, permisible_pct: Decimal, participacion_pct: Decimal) -> Calculo:
    permitidos = devengada * permisible_pct / CIEN
    importe = redondear(max(CERO, (permitidos - siniestros) * participacion_pct / CIEN))
    memoria = (
        Linea("Prima devengada", devengada),
        Linea("Siniestros permisibles", permitidos, factor=permisible_pct / CIEN),
        Linea("Siniestros ocurridos", siniestros),
        Linea(
            "Dividendo",
            importe,
            entradas=f"{formato.porcentaje(participacion_pct)} de la diferencia, si es favorable",
            total=True,
        ),
    )
    return Calculo(importe, memoria)
