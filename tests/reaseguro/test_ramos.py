"""Cession of what the real ramos write."""

from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.services.transacciones import RequiereAprobacion
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.endosos import endosar
from ramos.incendio.demo.pasos import danos, siniestrar
from reaseguro.models import Cesion, PrimaCedida, SiniestroCedido
from reaseguro.selectors.cuadre import descuadres
from reaseguro.selectors.historia import historia_propia
from reaseguro.selectors.neto import neto_de_escenario
from siniestros.demo.pasos import llevar
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.ramos.incendio.cartera import incendio
from tests.ramos.incendio.casos import absoluto, relativo
from tests.reaseguro.fabricas import contrato, por_contrato

M = D(1_000_000)
JULIO = date(2025, 7, 1)
DE_2025 = {"desde": date(2025, 1, 1), "hasta": date(2025, 12, 31)}


@pytest.fixture(autouse=True)
def _cuadra(equipo):
    yield
    assert list(descuadres()) == []


def cuotas(**filtros):
    cesiones = Cesion.objects.filter(vigente=True, **filtros).order_by("inciso__numero", "desde")
    return [sum(D(cuota) for _, cuota in una.cuotas) for una in cesiones]


def test_edificio_y_contenidos_son_un_riesgo_y_otra_ubicacion_es_otro(equipo):
    contrato("excedente", {"retencion": M, "plenos": 4}, **DE_2025)
    poliza = incendio(equipo, {}, {"rubro": "existencias"}, {"ubicacion": "Sucursal"})
    assert cuotas() == [D("0.5"), D("0.5")]
    with reloj.situado_en(JULIO):
        endosar(sistema(), poliza, JULIO, "Más existencias", incisos={2: {"valor": 3 * M}})
        pagar_todo(sistema(), poliza)
    assert cuotas(inciso__numero=1) == [D("0.5"), D("0.75")]
    siniestrar(equipo, poliza, date(2025, 8, 1), danos((M, 400_000)))
    assert por_contrato(SiniestroCedido.objects, "pagado") == {"retenido": 100_000, "excedente": 300_000}


def test_un_limite_compartido_entre_ubicaciones_se_cede_entero_porque_una_sola_puede_agotarlo(equipo):
    contrato("excedente", {"retencion": M / 2, "plenos": 4}, **DE_2025)
    poliza = incendio(equipo, absoluto(M, "poliza"), absoluto(None, "poliza", ubicacion="Sucursal"))
    siniestrar(equipo, poliza, JULIO, danos((M, M)))
    assert por_contrato(SiniestroCedido.objects, "pagado") == {"retenido": M / 2, "excedente": M / 2}


def test_el_terremoto_a_valor_total_no_se_mide_por_el_primer_riesgo_del_incendio(equipo):
    contrato("excedente", {"retencion": M / 2, "plenos": 4}, **DE_2025)
    poliza = incendio(equipo, relativo(50, zona_sismica="G", adicionales=["terremoto"]))
    assert poliza.tramos.get().coberturas.get(cobertura="terremoto").suma_asegurada == 700_000
    assert cuotas(cobertura="incendio_rayo") == [0]
    assert round(700_000 * (1 - cuotas(cobertura="terremoto")[0]), 2) == M / 2
    assert {fila["cobertura"]: fila["suma_asegurada"] for fila in historia_propia("MXN")} == {
        "incendio_rayo": M / 2,
        "terremoto": 700_000,
    }


def test_un_endoso_que_saca_el_riesgo_de_la_zona_del_contrato_devuelve_lo_recuperado(equipo):
    capa = contrato("xl_riesgo", {"capas": [{"prioridad": 100_000, "limite": M}]}, zonas=["G"], **DE_2025)
    poliza = incendio(equipo, {"zona_sismica": "G"})
    siniestrar(equipo, poliza, JULIO, danos((M, 400_000)))
    assert por_contrato(capa.siniestros, "pagado") == {"xl_riesgo": 300_000}
    endosar(sistema(), poliza, date(2025, 1, 1), "Zona mal capturada", incisos={1: {"zona_sismica": "A"}})
    assert por_contrato(capa.siniestros, "pagado") == {}


def test_sin_prorrateo_un_aumento_se_cede_por_los_dias_en_que_rige_y_la_temporada_queda_en_su_contrato():
    octubre, enero = date(2027, 10, 1), date(2028, 1, 1)
    with reloj.situado_en(octubre):
        propio = contrato("excedente", {"retencion": 100_000, "plenos": 4})
        contrato("cuota_parte", {"cesion_pct": 40}, desde=enero, hasta=date(2028, 12, 31))
        version = fabricas.version_minima(prorrateo="ninguno")
        poliza = fabricas.poliza([{"suma": 100_000}], version=version, fin=enero + (enero - octubre))
        endosar(sistema(), poliza, enero, "Más superficie", incisos={1: {"suma": 200_000}})
    assert por_contrato(PrimaCedida.objects) == {"retenido": 1500, "excedente": 500}
    assert set(propio.primas.values_list("desde", flat=True)) == {enero}


def test_en_colombia_el_siniestro_de_nochevieja_y_el_de_anio_nuevo_van_cada_uno_a_su_contrato(equipo):
    anio_nuevo, comunes = date(2028, 1, 1), {"moneda": "COP", "por_ocurrencia": True}
    with reloj.situado_en(date(2027, 7, 1)):
        viejo = contrato("cuota_parte", {"cesion_pct": 40}, **comunes)
        nuevo = contrato("cuota_parte", {"cesion_pct": 10}, desde=anio_nuevo, hasta=date(2028, 12, 31), **comunes)
        poliza = fabricas.poliza(version=fabricas.version_minima("CO"))
        pagar_todo(sistema(), poliza)
    medianoche = poliza.instante(anio_nuevo - timedelta(1))
    with reloj.situado_en(date(2028, 1, 5)):
        for minutos in (-30, 30):
            llevar(equipo, poliza, medianoche + timedelta(minutes=minutos), "incendio", {"perdida": 1000})
    assert [por_contrato(uno.siniestros, "pagado")["cuota_parte"] for uno in (viejo, nuevo)] == [400, 100]


def test_en_coaseguro_la_capacidad_y_los_escenarios_miden_solo_nuestra_parte():
    otra = [{"aseguradora": "Otra", "participacion_pct": D(75), "lider": False}]
    with reloj.situado_en(date(2027, 1, 1)):
        contrato("excedente", {"retencion": M, "plenos": 1})
        poliza = fabricas.poliza([{"suma": 8 * M}], coaseguro=otra)
        with pytest.raises(RequiereAprobacion, match=r"\$250,000.00"):
            fabricas.poliza([{"suma": 9 * M}], coaseguro=otra)
    assert por_contrato(PrimaCedida.objects) == {"retenido": 10_000, "excedente": 10_000}
    assert neto_de_escenario([(poliza.tramos.get(), 8 * M)], poliza.inicio, "MXN") == M
