from dataclasses import replace
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.campos import validar
from nucleo.errores import ErrorDeNegocio
from ramos.beneficios.calculo.modelo_aleman import Clase, desviacion_esperada, repartir_entre_clases
from ramos.beneficios.campos.producto import TABLAS
from ramos.beneficios.estudios import estadistica, modelo_aleman, siniestros_mayores, suficiencia
from tests.ramos.beneficios.casos import precio, tarifa
from tests.tarifas.constructores import estudiar

UTILIDAD = {"concepto": "I", "importe_anual": 10_000_000, "meses": 9}


def tipos(**opciones):
    return estudiar(suficiencia.METODO, **opciones).datos["tipos_de_riesgo"]


def cifras(datos, **esperadas):
    """Each figure, rounded to the places that the expected one shows."""
    assert {clave: str(D(datos[clave]).quantize(D(valor))) for clave, valor in esperadas.items()} == esperadas


def con(propuesta):
    tablas = {
        clave: [validar(TABLAS[clave].columnas, fila) for fila in filas] for clave, filas in propuesta.tablas.items()
    }
    return replace(tarifa("utilidades"), tablas={**tarifa("utilidades").tablas, **tablas}, derivados={})


def test_la_experiencia_de_1973_a_1979():
    sencillo, industrial = tipos()["sencillo"], tipos()["industrial"]
    cifras(
        sencillo,
        prima_de_riesgo="56240500",
        siniestralidad_pct="62.4799",
        frecuencia_pct="1.98578",
        siniestro_medio="433814.8",
        prima_pura_por_riesgo="8614.61",
    )
    cifras(sencillo["anios"][5], siniestro_medio="1278389", frecuencia_pct="2.344", siniestralidad_pct="160.434")
    cifras(industrial["anios"][2], siniestro_medio="292195", frecuencia_pct="14.599", siniestralidad_pct="123.458")
    assert [anio["anio"] for anio in sencillo["anios"] if anio["pico"]] == [1978]
    assert (sencillo["diagnostico"], industrial["diagnostico"]) == ("excedida", "deficiente")


def test_solo_el_modo_historico_da_las_cifras_publicadas():
    cifras(
        tipos(historico=True)["sencillo"],
        cuota_pura_millar="0.8500",
        cuota_descontada_millar="0.7800",
        cuota_tarifa_millar="1.5600",
        prima_requerida="64826436.48",
        excedente="47654563.52",
        margen_pct="42.3668",
    )
    cifras(
        tipos()["sencillo"],
        cuota_pura_millar="0.845594",
        cuota_descontada_millar="0.771918",
        cuota_tarifa_millar="1.543836",
        margen_pct="42.9639",
        factor="0.570361",
    )


def test_el_anio_atipico_se_senala_y_se_puede_quitar():
    assert (
        "Sencillo, 1974: la suma asegurada no guarda relación con la prima."
        in estudiar(suficiencia.METODO).informe.avisos
    )
    cifras(
        tipos(excluir="1974")["sencillo"],
        cuota_pura_millar="1.127016",
        cuota_tarifa_millar="2.057640",
        margen_pct="41.5322",
    )


def test_se_reexpresa_al_anio_base():
    anio = {
        "tipo_riesgo": "sencillo",
        "num_riesgos": 1,
        "num_siniestros": 1,
        "prima_emitida": 100,
        "siniestros": 10,
        "suma_asegurada": 1000,
    }
    filas = [{**anio, "anio": 2025, "indice": 100}, {**anio, "anio": 2026, "indice": 150}]
    assert tipos(filas=filas, anio_base=2026)["sencillo"]["prima_emitida"] == 250


@pytest.mark.parametrize("opciones", [{"adquisicion_pct": 80}, {"excluir": "1990"}, {"anio_base": 1979}, {"filas": []}])
def test_opciones_imposibles(opciones):
    with pytest.raises(ErrorDeNegocio):
        tipos(**opciones)


def test_el_factor_de_suficiencia_llega_a_la_prima():
    nueva = con(estudiar(suficiencia.METODO).proponer(tarifa("utilidades")))
    assert precio(nueva, UTILIDAD, tipo_riesgo="sencillo").prima == D("22814.44")


def test_siniestros_mayores():
    datos = estudiar(
        siniestros_mayores.METODO, [{"siniestro": importe} for importe in (10, 20, 30, 40, 400)], num_riesgos=200
    ).datos
    cifras(
        datos,
        tope="250.333",
        num_mayores="1",
        siniestros_recortados="350.333",
        prima_pura_recortada="1.7517",
        prima_pura="2.5",
        exceso="149.667",
    )


def test_la_estadistica_separa_formas_y_solo_corrige_la_propia():
    resultado = estudiar(estadistica.METODO, base_siniestros="pagados", base_prima="prima_pagada")
    assert len(resultado.datos["grupos"]) == 9
    factores = {
        fila["clave"]: fila["factor"] for fila in resultado.proponer(tarifa("comercial")).tablas["tipos_riesgo"]
    }
    assert (factores["sencillo"], factores["industrial"]) == (round(D(231_000) / 580_000, 6), 1)
    assert len(estudiar(estadistica.METODO, fraccion="22-02").datos["grupos"]) == 3


LIBRO = [
    {"anio": 1980 + n, "suma_asegurada": 100_000 + 10_000 * n, "siniestros": s}
    for n, s in enumerate((40, 66, 60, 390, 98))
]


def test_cuota_bruta_de_un_libro():
    resultado = estudiar(modelo_aleman.METODO, LIBRO, t="2.132", tendencia="1.05", gastos_pct=30)
    cifras(resultado.datos, recargo_por_topes="1.218052")
    cifras(
        resultado.datos["libros"]["Único"],
        media_millar="1.09",
        desviacion_millar="1.009406",
        media_base_millar="0.894871",
        desviacion_base_millar="0.641221",
        cuota_bruta_millar="2.752036",
    )
    assert precio(con(resultado.proponer(tarifa("utilidades"))), UTILIDAD, fraccion="Único").prima == 27_520
    cifras(estudiar(modelo_aleman.METODO, tendencia=1, gastos_pct=0).datos["libros"]["Textil"], t="2.132")


def test_reparto_entre_clases():
    clases = [Clase(*map(D, fila)) for fila in ((500, 20, "0.7", "1.6"), (300, 30, "2.1", 2), (200, 50, "5.1", 3))]
    reparto = repartir_entre_clases(D(2), clases)
    assert (reparto.indices, round(reparto.alfa, 6)) == ([D("0.4"), 1, D("2.5")], D("0.309524"))
    assert [round(cuota, 6) for cuota in reparto.cuotas] == [D("1.171429"), 2, D("4.071429")]


@settings(max_examples=50, deadline=None)
@given(
    st.lists(st.builds(Clase, *(st.integers(minimo, 10_000).map(D) for minimo in (1, 0, 0, 0))), min_size=1, max_size=6)
)
def test_el_reparto_conserva_la_prima_del_libro(clases):
    reparto = repartir_entre_clases(D(2), clases)
    assert 0 <= reparto.alfa <= 1
    assert abs(sum((cuota - 2) * clase.suma for cuota, clase in zip(reparto.cuotas, clases, strict=True))) < D("1e-12")


def test_la_recta_alemana():
    assert round(desviacion_esperada(D(1), D("0.1263"), D("0.9559")), 6) == D("1.337519")


@pytest.mark.parametrize(("costo", "prima"), [(None, 40_000), (0, 16_000), (100, 24_000)])
def test_el_tope_solo_baja_la_tarifa_si_alguien_toma_el_exceso(costo, prima):
    filas = [{"siniestro": importe} for importe in (10, 20, 30, 40, 400)]
    resultado = estudiar(siniestros_mayores.METODO, filas, tope=100, prima=1000, interes_pct=0, costo_del_exceso=costo)
    assert precio(con(resultado.proponer(tarifa("utilidades"))), UTILIDAD).prima == prima
