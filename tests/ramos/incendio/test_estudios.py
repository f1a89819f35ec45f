from dataclasses import replace
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.errores import ErrorDeNegocio
from ramos.incendio.calculo import primer_riesgo
from ramos.incendio.calculo.experiencia import Experiencia, banda_de_frecuencia, banda_de_severidad
from ramos.incendio.estudios.estadistica import POR_RAMO, POR_SUBRAMO
from ramos.incendio.estudios.tabla_de_primer_riesgo import METODO
from ramos.incendio.ramo import INCENDIO
from tarifas.calculo.gastos import cuota_de_tarifa
from tests.ramos.incendio.casos import absoluto, primas, relativo, tarifa
from tests.tarifas.constructores import estudiar


@pytest.mark.parametrize(
    ("pct", "siniestros", "descuento", "recargo", "cuota"),
    [
        (90, 1_825_000, "91.62", "101.80", "5.1408"),
        (80, 1_643_000, "82.48", "103.10", "4.6282"),
        (60, 1_279_000, "64.21", "107.01", "3.6028"),
    ],
)
def test_la_cartera_de_la_tesis(pct, siniestros, descuento, recargo, cuota):
    datos = estudiar(METODO, valor_cartera=355_000_000).datos
    assert (datos["siniestros"], round(datos["cuota_pura_millar"], 4)) == (1_992_000, D("5.6113"))
    fila = datos["tabla"][100 - pct]
    assert fila["siniestros"] == siniestros
    assert (round(fila["factor_descuento_pct"], 2), round(fila["factor_recargo_pct"], 2)) == (D(descuento), D(recargo))
    assert round(fila["cuota_sobre_valor_millar"], 4) == D(cuota)


def test_la_tabla_construida_tarifica_un_producto():
    propuesta = estudiar(METODO, destino="ambas").proponer(tarifa())
    nueva = replace(tarifa(), tablas={**tarifa().tablas, **propuesta.tablas}, derivados={})
    assert INCENDIO.revisar_tarifa(nueva) == []
    assert (
        primas(absoluto(800_000), usando=nueva) == primas(relativo(80), usando=nueva) == {"incendio_rayo": D("2886.80")}
    )


@pytest.mark.parametrize("filas", [[], [{"siniestro": 0, "valor_bienes": 10}], [{"siniestro": 11, "valor_bienes": 10}]])
def test_siniestros_que_no_dan_tabla(filas):
    with pytest.raises(ErrorDeNegocio):
        estudiar(METODO, filas)


@settings(max_examples=40, deadline=None)
@given(st.lists(st.lists(st.integers(1, 10**7).map(D), min_size=2, max_size=2).map(sorted), min_size=1, max_size=12))
def test_toda_curva_construida_es_valida_concava_y_repite_los_siniestros(siniestros):
    puntos = primer_riesgo.curva(siniestros)
    assert primer_riesgo.fallas({p.primer_riesgo_pct: 100 * p.descuento for p in puntos}, completa=True) == []
    pagos = [punto.siniestros for punto in puntos]
    assert pagos == [sum(min(perdida, valor * pct / 100) for perdida, valor in siniestros) for pct in range(101)]
    assert all(2 * pagos[i] >= pagos[i - 1] + pagos[i + 1] for i in range(1, 100))


def test_la_severidad_sube_al_medirla_contra_el_limite():
    assert [Experiencia(1, D(suma), 0, 1, D(40_000)).severidad_pct for suma in (100_000, 80_000)] == [40, 50]


def test_los_gastos_dividen_y_las_bandas_incluyen_sus_bordes():
    assert cuota_de_tarifa(D(3), D(40)) == 5
    with pytest.raises(ErrorDeNegocio):
        cuota_de_tarifa(D(3), D(100))
    assert [banda_de_frecuencia(pct, 20, 50) for pct in (19, 20, 50, 51)] == ["baja", "media", "media", "alta"]
    assert [banda_de_severidad(pct, 5, 20) for pct in (5, 6, 20, 21)] == ["baja", "media", "media", "alta"]


def test_participacion_de_incendio_en_1993():
    datos = estudiar(POR_RAMO).datos
    assert (datos["prima_emitida"], round(datos["participacion_pct"]["Incendio"], 2)) == (10_454_910_000, D("19.63"))


def test_la_estadistica_por_subramo_propone_cuotas():
    anio = {"subramo": "ordinario", "suma_asegurada": 1_000_000, "prima": 4000, "num_siniestros": 1, "siniestros": 3000}
    resultado = estudiar(
        POR_SUBRAMO,
        [{**anio, "anio": 2025, "num_riesgos": 10}, {**anio, "anio": 2026, "num_riesgos": 40}],
        gastos_pct=50,
    )
    ordinario = resultado.datos["subramos"]["ordinario"]
    assert (ordinario["frecuencia_pct"], ordinario["frecuencia_media_pct"], ordinario["factor"]) == (
        4,
        D("6.25"),
        D("1.5"),
    )
    assert resultado.proponer(tarifa()).tablas["tarifa_ordinarios"][0]["cuota_millar"] == D("2.625")
    assert len(estudiar(POR_SUBRAMO).datos["subramos"]) == 3
