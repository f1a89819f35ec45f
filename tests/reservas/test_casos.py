"""Awkward cases, each with its arithmetic, followed from the policy through cession to the close."""

from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.reloj import situado_en
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.endosos import endosar
from reaseguro.selectors.coaseguro import cuenta_de_coaseguro
from reaseguro.services.cuentas import liquidar_coaseguro
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Segmento, total
from reservas.calculo.diario import diario
from reservas.calculo.resultados import Resultados
from reservas.services.criterios import apuntar
from siniestros.demo.pasos import continuar, llevar
from siniestros.services.recuperaciones import registrar_recuperacion
from siniestros.services.resoluciones import reabrir
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato
from tests.reservas.apoyo import cerrar, correr

M = D(1_000_000)
ENERO, FEBRERO, MARZO = (date(2027, mes, 1) for mes in (1, 2, 3))


@pytest.fixture(autouse=True)
def _en_enero(equipo):
    with situado_en(ENERO):
        yield


def pagada(*args, **campos):
    poliza = fabricas.poliza(*args, **campos)
    pagar_todo(sistema(), poliza)
    return poliza


def siniestro(equipo, poliza, dia, perdida, **opciones):
    with situado_en(date(2027, 1, 25)):
        return llevar(equipo, poliza, poliza.instante(date(2027, 1, dia)), "incendio", {"perdida": perdida}, **opciones)


def del_mes(cierre, *conceptos, moneda="MXN"):
    cambios = total(cierre.cambios_desde(cierre.anterior), moneda)
    return [cambios[concepto] for concepto in conceptos]


def test_un_endoso_retroactivo_a_un_mes_cerrado_cede_prima_y_siniestro_en_el_mes_abierto(equipo):
    contrato("excedente", {"retencion": 365_000, "plenos": 4, "comision_pct": 20})
    poliza = pagada()
    for dia in (5, 20):
        siniestro(equipo, poliza, dia, 1000, hasta="aprobado")
    with situado_en(date(2027, 2, 10)):
        enero = cerrar(equipo, ENERO)
        endosar(sistema(), poliza, date(2027, 1, 11), "Ampliación", incisos={1: {"suma": 730_000}})
        assert correr(equipo, ENERO).importes == enero.importes
        febrero = correr(equipo, FEBRERO)
    # 355 days at 10 more a day; from the 11th half of the risk is ceded, and with it half of the second claim.
    assert del_mes(febrero, C.EMITIDA, C.CEDIDA, C.COMISION_CEDIDA, C.PENDIENTES_CEDIDOS) == [3550, 3550, 710, 500]
    saldos = total(febrero.libro, "MXN")
    assert (saldos[C.NO_DEVENGADA], saldos[C.NO_DEVENGADA_CEDIDA]) == (306 * 20, 306 * 10)


def test_un_siniestro_reabierto_y_su_salvamento_mueven_la_capa_y_su_reinstalacion(equipo):
    capa = {"prioridad": M, "limite": 4 * M, "prima_deposito": 200_000, "reinstalaciones": 1}
    contrato("xl_riesgo", {"capas": [capa]}, por_ocurrencia=True)
    caso = siniestro(equipo, pagada([{"suma": 10 * M}]), 20, 3 * M)
    conceptos = (C.PAGADO, C.PAGADO_CEDIDO, C.NO_PROPORCIONAL)
    with situado_en(date(2027, 2, 10)):
        assert del_mes(cerrar(equipo, ENERO), *conceptos) == [3 * M, 2 * M, 200_000 + 100_000]
        reabrir(equipo["jefe_siniestros"], caso, "Daños ocultos")
        continuar(equipo, caso, {"perdida": 6 * M})
    with situado_en(date(2027, 3, 10)):
        assert del_mes(cerrar(equipo, FEBRERO), *conceptos) == [3 * M, 2 * M, 100_000]
        registrar_recuperacion(sistema(), caso.afectaciones.get(), "salvamento", 2 * M, "Comprador")
        # The first million of salvage is ours, for what we paid above the layer; the second is the layer's.
        assert del_mes(correr(equipo, MARZO), *conceptos) == [-2 * M, -M, -50_000]


@pytest.mark.parametrize("lider", [True, False])
def test_una_poliza_colombiana_en_coaseguro_reserva_y_cede_solo_nuestra_parte(equipo, lider):
    contrato("cuota_parte", {"cesion_pct": 40}, moneda="COP")
    otra = {"aseguradora": "Otra", "participacion_pct": 40, "lider": not lider}
    poliza = pagada(version=fabricas.version_minima("CO"), coaseguro=[otra])
    siniestro(equipo, poliza, 10, 300)
    siniestro(equipo, poliza, 20, 72, hasta="aprobado")
    cierre = correr(equipo, ENERO)
    assert cierre.monedas == ["COP"]
    assert del_mes(cierre, C.EMITIDA, C.CEDIDA, C.PAGADO, C.PAGADO_CEDIDO, moneda="COP") == [2190, 876, 180, 72]
    assert del_mes(cierre, C.PENDIENTES, C.PENDIENTES_CEDIDOS, moneda="COP") == [D("43.20"), D("17.28")]
    # 6 a day: 186 earned against 223.20 of claims is a deficiency of 20 % on the 2,004 unearned, all of it ours.
    assert del_mes(cierre, C.EN_CURSO, C.EN_CURSO_CEDIDA, moneda="COP") == [D("2404.80"), D("801.60")]
    assert Resultados(total(cierre.libro, "COP")).tecnica == 1314 - D("1603.20") - D("133.92")


def test_el_saldo_con_las_coaseguradoras_es_el_de_su_cuenta_contable(equipo):
    otras = [{"aseguradora": nombre, "participacion_pct": D("16.67"), "lider": False} for nombre in ("Norte", "Sur")]
    incisos = [{"suma": 100_100 + 700 * n} for n in range(6)]
    poliza = pagada(incisos, coaseguro=otras, agente=equipo["agente"].persona, comision_pct=D("12.5"))
    siniestro(equipo, poliza, 20, D("10000.01"))
    with situado_en(date(2027, 2, 10)):
        liquidar_coaseguro(equipo["reaseguro"], "norte", "MXN", D(-500), date(2027, 2, 9), "SPEI 1")
        cierre = correr(equipo, FEBRERO)
    renglones = [uno for uno in diario(cierre.cambios_desde(None), "MXN") if uno.cuenta == "coaseguradores"]
    enero, febrero = (cuenta_de_coaseguro("MXN", mes, mes).bloques[0] for mes in (ENERO, FEBRERO))
    assert febrero.totales[-1] == sum(uno.cargo - uno.abono for uno in renglones) == enero.totales[-1] - 500
    assert [fila[1] for fila in febrero.filas] == [fila[-1] for fila in enero.filas]
    assert del_mes(cierre, C.REMESAS, C.REMESAS_DE_COASEGURO) == [0, -500]


def test_el_ibnr_no_se_cede_a_un_contrato_que_no_devengo_prima_en_el_ultimo_anio(equipo):
    contrato("cuota_parte", {"cesion_pct": 40})
    pagada()
    with situado_en(date(2028, 1, 1)):
        pagada()

    def cedido(mes):
        with situado_en(mes):
            apuntar(equipo["actuario"], Segmento("MXN", "110"), mes, C.IBNR, D(1000), "Juicio del actuario")
            return total(correr(equipo, mes).libro, "MXN")[C.IBNR_CEDIDO]

    assert [cedido(date(anio, 12, 1)) for anio in (2027, 2028)] == [400, 0]
