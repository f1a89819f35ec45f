from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.models import Aprobacion, Empresa
from nucleo.reloj import situado_en
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.transacciones import RequiereAprobacion
from polizas.services.emision import emitir, prever_emision
from polizas.services.endosos import endosar
from reaseguro.services.contratos import colocar_facultativo
from reservas.calculo.conceptos import Segmento
from reservas.services.criterios import fijar_criterio
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato, panel

M, ENERO = D(1_000_000), date(2027, 1, 1)


@pytest.fixture(autouse=True)
def _en_enero(equipo):
    with situado_en(ENERO):
        yield


def colombiana(*sumas):
    return fabricas.solicitud([{"suma": suma} for suma in sumas], version=fabricas.version_minima("CO"))


def test_en_colombia_retener_de_un_riesgo_mas_de_la_decima_parte_del_patrimonio_pide_aprobacion():
    fijar_criterio(sistema(), Segmento("COP", ""), ENERO, {"patrimonio": 100 * M})
    contrato("cuota_parte", {"cesion_pct": 50}, moneda="COP")
    poliza = emitir(sistema(), colombiana(20 * M, 20 * M))
    with pytest.raises(RequiereAprobacion, match=r"«Inciso 2» se retendrían .*10\.500\.000"):
        endosar(sistema(), poliza, date(2027, 3, 1), "Aumento", incisos={2: {"suma": 21 * M}})
    grande = colombiana(30 * M)
    with pytest.raises(RequiereAprobacion, match="patrimonio técnico"):
        emitir(sistema(), grande)
    colocar_facultativo(sistema(), grande, "Inciso 1", {"suma_cedida": 10 * M}, panel())
    assert emitir(sistema(), grande).suma_asegurada == 30 * M


def test_un_exceso_de_perdida_baja_la_retencion_de_un_riesgo_y_un_stop_loss_no():
    fijar_criterio(sistema(), Segmento("COP", ""), ENERO, {"patrimonio": 100 * M})
    contrato("stop_loss", {"prioridad_pct": 1, "limite_pct": 1000}, moneda="COP")
    solicitud = colombiana(11 * M)
    with pytest.raises(RequiereAprobacion):
        emitir(sistema(), solicitud)
    contrato("xl_riesgo", {"capas": [{"prioridad": 5 * M, "limite": M}]}, moneda="COP")
    assert emitir(sistema(), solicitud).suma_asegurada == 11 * M


def parcela():
    return fabricas.solicitud([{"suma": 100_000, "cuota_pct": 10}])


def test_un_fondo_no_retiene_mas_que_sus_riesgos_en_curso_y_su_contingencia_comprometida(equipo):
    Empresa.objects.update(es_fondo=True)
    fijar_criterio(sistema(), Segmento("MXN", ""), ENERO, {"contingencia_comprometida": 20_000})
    contrato("cuota_parte", {"cesion_pct": 80})
    primera, segunda, tercera = parcela(), parcela(), parcela()
    emitir(sistema(), primera)  # keeps 20,000 against 1,500 + 20,000
    (aviso,) = prever_emision(sistema(), segunda)[1].avisos
    assert "retendría $40,000.00" in aviso and "respaldan $23,000.00" in aviso
    for solicitud in (segunda, tercera):
        with pytest.raises(RequiereAprobacion, match="contingencia comprometida"):
            emitir(equipo["suscriptor"], solicitud)
    for aprobacion in Aprobacion.objects.all():
        resolver_aprobacion(equipo["direccion"], aprobacion, True)
    assert all(emitir(equipo["suscriptor"], solicitud).pk for solicitud in (segunda, tercera))


def test_con_un_stop_loss_hasta_la_suma_el_fondo_solo_retiene_su_prioridad():
    Empresa.objects.update(es_fondo=True)
    (aviso,) = prever_emision(sistema(), parcela())[1].avisos
    assert "Anote la contingencia" in aviso
    fijar_criterio(sistema(), Segmento("MXN", ""), ENERO, {"contingencia_comprometida": 0})
    contrato("stop_loss", {"prioridad_pct": 60, "limite_pct": 940, "tasa_pct": 20})
    assert all(
        emitir(sistema(), parcela()).pk for _ in range(2)
    )  # keeps 60 %: what 20 % of cost and 25 % of the rest leave
    with pytest.raises(RequiereAprobacion):
        emitir(sistema(), fabricas.solicitud([{"suma": 100_000, "cuota_pct": 9}]))
