"""Closed months, a close that waits for approval, and a valuation at today's date. All parameters are invented."""

from datetime import date, timedelta
from decimal import Decimal

from nucleo.demostracion import Escenario
from nucleo.dinero import CERO, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import fin_de_mes, mes_siguiente, sumar_meses
from nucleo.models import ValorDeSerie, suma
from nucleo.reloj import situado_en
from nucleo.selectors.trabajos import trabajos_de
from nucleo.series import SerieSinValor, valor_de_serie
from nucleo.services.ejecucion import ejecutar_ahora
from reservas.calculo.conceptos import SIN_RAMO, Concepto, Segmento
from reservas.calculo.criterios import por_defecto
from reservas.models import Valuacion
from reservas.selectors.partidas import directas
from reservas.services.criterios import apuntar, fijar_criterio
from reservas.services.valuaciones import aprobar_cierre, correr_cierre, valuar

ORDEN = 9  # closing a month stops anything else from posting in it
MESES = 5
GASTOS, PRODUCTOS = Decimal("0.06"), Decimal("0.02")


def _completar_serie(clave: str, dia: date, valor: str) -> None:
    try:
        valor_de_serie(clave, dia)
    except SerieSinValor:
        ValorDeSerie.objects.create(serie=clave, fecha=dia, valor=Decimal(valor), fuente="Inventado")


def _fijar_criterios(escenario: Escenario, mes: date) -> None:
    primas = directas(escenario.hoy).values_list("moneda", "ramo_contable").annotate(total=suma("propio"))
    for moneda, ramo, prima in primas:
        segmento = Segmento(moneda, ramo)
        criterio = {**por_defecto(segmento, es_fondo=False), "ibnr": "porcentaje", "ibnr_pct": 4}
        if moneda == "MXN":
            capital = max(redondear(prima / 50), CERO)
            criterio |= {"en_curso": "estatutario", "siniestralidad_pct": 62, "administracion_pct": 8}
            criterio |= {"capital": capital, "duracion": Decimal("1.2")}
        fijar_criterio(escenario["actuario"], segmento, mes, criterio)


def _apuntar_gastos(escenario: Escenario, mes: date) -> None:
    del_anio = directas(fin_de_mes(mes)).filter(mes__gt=sumar_meses(mes, -12))
    for moneda, prima in del_anio.values_list("moneda").annotate(total=suma("propio")):
        for concepto, parte in ((Concepto.OPERACION, GASTOS), (Concepto.FINANCIEROS, PRODUCTOS)):
            importe = redondear(prima * parte / 12)
            apuntar(escenario["actuario"], Segmento(moneda, SIN_RAMO), mes, concepto, importe, "Cifra inventada")


def _calcular(valuacion: Valuacion) -> Valuacion:
    trabajo = ejecutar_ahora(trabajos_de(valuacion).get())
    if trabajo.error:
        raise ErrorDeNegocio(trabajo.error)
    return Valuacion.objects.get(pk=valuacion.pk)


def cargar(escenario: Escenario) -> None:
    meses = [sumar_meses(escenario.hoy.replace(day=1), -atras) for atras in range(MESES, 0, -1)]
    _fijar_criterios(escenario, meses[0])
    for mes in meses:
        _completar_serie("cetes", mes, "7.5")
        _completar_serie("uvr", date(mes.year - 1, 12, 31), "400")
        _apuntar_gastos(escenario, mes)
    for mes in meses[:-1]:
        with situado_en(mes_siguiente(mes) + timedelta(days=4)):
            aprobar_cierre(escenario["direccion"], _calcular(correr_cierre(escenario["actuario"], mes)))
    _calcular(correr_cierre(escenario["direccion"], meses[-1]))
    _calcular(valuar(escenario["actuario"], escenario.hoy))
