"""A journal can balance and still be wrong: these follow its accounts to the money that really moved."""

from collections import Counter
from datetime import date
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.reloj import situado_en
from polizas.models import Partida
from polizas.services.cancelacion import cancelar
from polizas.services.cargos import ajustar_prima
from polizas.services.cobranza.comisiones import liquidar_comisiones
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.endosos import endosar
from reaseguro.services.contratos import anular_contrato
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import total
from reservas.calculo.diario import diario
from reservas.calculo.resultados import Resultados
from reservas.selectors.experiencia import carteras
from reservas.services.triangulos import Analisis
from siniestros.services.recuperaciones import registrar_recuperacion
from tarifas.calculo.contenido import COBERTURAS
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato
from tests.reservas.apoyo import correr
from tests.reservas.test_valuacion import version_con
from tests.siniestros.fabricas import siniestro

ENERO, FEBRERO = date(2027, 1, 1), date(2027, 2, 1)


@pytest.fixture(autouse=True)
def _en_enero(equipo):
    with situado_en(ENERO):
        yield


def saldos_de(cierre):
    saldos = Counter()
    for renglon in diario(cierre.cambios_desde(None), "MXN"):
        saldos[renglon.cuenta] += renglon.cargo - renglon.abono
    return saldos


def con_asistencia():
    return version_con(COBERTURAS.clave, lambda filas: [{**f, "servicio_externo": f["clave"] == "robo"} for f in filas])


@pytest.mark.parametrize(
    ("lider", "bancos", "coaseguradores"), [(True, "-5189.40", 3600 + 146 - 1460), (False, "-3113.64", 0)]
)
def test_en_coaseguro_el_banco_lleva_todo_lo_que_se_pago_y_la_diferencia_es_de_las_otras(
    equipo, lider, bancos, coaseguradores
):
    agente, otra = equipo["agente"].persona, {"aseguradora": "Otra", "participacion_pct": D(40), "lider": not lider}
    poliza = fabricas.poliza(agente=agente, comision_pct=D(10), coaseguro=[otra])
    pagar_todo(sistema(), poliza)
    with situado_en(date(2027, 1, 20)):
        caso = siniestro(equipo, poliza, 10_000)
        registrar_recuperacion(sistema(), caso.afectaciones.get(), "salvamento", D(1000), "Comprador")
        liquidar_comisiones(sistema(), agente, "MXN", reloj.hoy())
    saldos = saldos_de(correr(equipo, ENERO))
    # The leader collects 4,234 and 1,000 of salvage, and pays 10,000 and 423.40 to the agent.
    assert (saldos["bancos"], saldos["agentes"]) == (D(bancos), 0)
    assert saldos["coaseguradores"] == coaseguradores


def test_la_comision_que_se_carga_es_la_que_se_paga_aunque_haya_servicios_y_dividendos(equipo):
    agente = equipo["agente"].persona
    poliza = fabricas.poliza([{"robo": True}], version=con_asistencia(), agente=agente, comision_pct=D(10))
    ajustar_prima(sistema(), poliza, {(1, "danos"): D(-100)}, Partida.Concepto.DIVIDENDO, "Dividendo")
    pagar_todo(sistema(), poliza)
    pagada = liquidar_comisiones(sistema(), agente, "MXN", ENERO).comision
    saldos = saldos_de(correr(equipo, ENERO))
    assert (saldos["comisiones"], saldos["agentes"]) == (pagada, 0)


def test_los_servicios_de_terceros_no_se_ceden_ni_son_prima_sujeta(equipo):
    contrato("cuota_parte", {"cesion_pct": 40})
    parada = contrato("stop_loss", {"prioridad_pct": 100, "limite_pct": 100})
    poliza = fabricas.poliza([{"robo": True}], version=con_asistencia())
    with situado_en(date(2027, 1, 20)):
        siniestro(equipo, poliza, 5000, "aprobado")
    assert Resultados(total(correr(equipo, ENERO).libro, "MXN")).retenida == 2190
    assert sum(uno.incurrido for uno in parada.siniestros.all()) == 3000 - 2190


def test_ceder_casi_todo_no_deja_negativa_la_reserva_de_riesgos_en_curso(equipo):
    contrato("cuota_parte", {"cesion_pct": 90})
    fabricas.poliza(agente=equipo["agente"].persona, comision_pct=D(15))
    assert total(correr(equipo, ENERO).libro, "MXN")[C.EN_CURSO] == D("283.90")  # 334 retained, less 15 %


def test_un_movimiento_no_se_contabiliza_antes_que_aquel_cuya_prima_devuelve(equipo):
    poliza = fabricas.poliza()
    with situado_en(date(2027, 2, 3)):
        endosar(sistema(), poliza, FEBRERO, "Aumento", incisos={1: {"suma": 3_650_000}})
        assert cancelar(sistema(), poliza, date(2027, 1, 25), "mutuo").mes == FEBRERO
        assert total(correr(equipo, ENERO).libro, "MXN")[C.EMITIDA] == 3650


def test_un_contrato_tardio_no_devuelve_prima_en_un_mes_en_que_aun_no_la_tomaba(equipo):
    poliza = fabricas.poliza()
    with situado_en(date(2027, 2, 3)):
        contrato("cuota_parte", {"cesion_pct": 40})
        cancelar(sistema(), poliza, date(2027, 1, 26), "mutuo")
        assert [total(correr(equipo, mes).libro, "MXN")[C.CEDIDA] for mes in (ENERO, FEBRERO)] == [0, 100]


def test_el_deposito_de_un_contrato_es_gasto_de_su_vigencia_aunque_se_firme_o_se_anule_antes(equipo):
    capa = {"prioridad": 1000, "limite": 4000, "prima_deposito": 200}
    fabricas.poliza()
    firmados = [contrato("xl_riesgo", {"capas": [capa]}, desde=FEBRERO, orden=orden) for orden in (1, 2)]
    anular_contrato(sistema(), firmados[1], "Repetido")
    with situado_en(FEBRERO):
        assert [total(correr(equipo, mes).libro, "MXN")[C.NO_PROPORCIONAL] for mes in (ENERO, FEBRERO)] == [0, 200]


def test_los_anios_sin_siniestros_anteriores_al_primero_cuentan_en_el_cambio_de_tarifa(equipo):
    version = fabricas.version_minima()
    for anio in range(2022, 2027):
        with situado_en(date(anio, 1, 1)):
            poliza = fabricas.poliza(version=version)
        if anio > 2023:
            with situado_en(date(anio, 1, 20)):
                siniestro(equipo, poliza, 1000, "aprobado")
    filas = Analisis(carteras()["MXN:110"], date(2026, 12, 31), 12, "ocurridos", {}).experiencia()
    assert [(fila["prima"], fila["ultimo"]) for fila in filas] == [(3650, 0)] * 2 + [(3650, 1000)] * 3
