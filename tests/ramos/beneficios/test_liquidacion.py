from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from tests.ramos.beneficios.casos import RAMO, contrato, hoja, liquidar, tarifa, tramo, vinculo
from tests.ramos.beneficios.test_prima import tercero
from tests.ramos.incendio.casos import caso

MARZO = ("1986-03-01", "1986-03-31")
MANUAL = {"importe_anual": 1_000_000, "cuota_millar": 2}
ROTURA = {"vinculos": [vinculo(riesgos=["rotura"])]}
EJERCICIO = {"ventas_anuales": 1_000_000, "gastos_fijos": 150_000, "jornales": 250_000}
MEDIO_ANIO = {"fin": "1986-09-01", "tramos": [tramo("1986-03-01", "1986-08-31", 1_000_000, 500_000)]}


def ganancias(**inciso):
    return contrato("ganancias_brutas", {"importe_anual": 10_000_000, "contribucion_pct": "80", **inciso})


def utilidades():
    importes = {"I": 100_000, "II": 150_000, "III": 250_000}
    return contrato(
        "utilidades", *({"concepto": k, "importe_anual": importe, "meses": 12} for k, importe in importes.items())
    )


def importes(liquidacion):
    return [indemnizacion.importe for indemnizacion in liquidacion.indemnizaciones]


def test_formula_de_mann():
    uno = contrato("britanica", {**MANUAL, "importe_anual": 500_000, "meses": 12})
    assert liquidar(uno, ventas_anuales=1_000_000, beneficio_anual=500_000, **MEDIO_ANIO).importe == 250_000


@pytest.mark.parametrize(
    ("cambios", "pagos"),
    [
        ({"utilidad": 100_000}, [50_000, 75_000, 125_000]),
        ({"utilidad": -100_000}, [0, 56_250, 93_750]),
        ({"utilidad": 200_000, "ahorros_2": 5000, "perdida_3": 100_000}, [50_000, 70_000, 100_000]),
        (
            {"utilidad": 100_000, "tendencia_pct": 25, "gasto": 10_000, "perdida_evitada": 50_000},
            [41_600, 62_400, 104_000],
        ),
    ],
)
def test_utilidades_inciso_por_inciso(cambios, pagos):
    assert importes(liquidar(utilidades(), **EJERCICIO, **MEDIO_ANIO, **cambios)) == pagos


def test_ganancias_brutas_paga_los_gastos_sin_proporcion_y_no_se_agota():
    tramos = [tramo(*MARZO, 6_000_000, 1_000_000, costos_esperados=2_000_000, costos_reales=400_000, ahorros=400_000)]
    liquidacion = liquidar(
        ganancias(),
        fin="1986-04-01",
        tramos=tramos,
        importe_verdadero=12_500_000,
        gasto=500_000,
        perdida_evitada=400_000,
    )
    assert liquidacion.importe == 2_800_000
    assert not tarifa("ganancias_brutas").coberturas["interrupcion"].se_agota


def test_el_periodo_sobrevive_al_vencimiento_y_corta_el_ultimo_tramo():
    uno = contrato("comercial", {"importe_anual": 3_000_000, "meses": 2})
    tramos = [
        tramo("1986-11-16", "1986-11-30", 300_000),
        tramo("1986-12-01", "1986-12-31", 450_000),
        tramo("1987-01-01", "1987-01-31", 310_000),
    ]
    liquidacion = liquidar(uno, "1986-11-16", fin="1987-04-16", tramos=tramos, importe_verdadero=4_000_000)
    assert (liquidacion.indemnizaciones[0].perdida, liquidacion.importe) == (900_000, 675_000)
    assert liquidacion.bloques[0].bandas[0].hasta == date(1987, 1, 16)


@pytest.mark.parametrize(
    ("mensual", "verdaderas", "pago"),
    [(50_000, 1_500_000, 120_000), (150_000, 1_200_000, 300_000), (50_000, 900_000, 150_000)],
)
def test_rentas_por_mes(mensual, verdaderas, pago):
    meses = [("03", 31), ("04", 30), ("05", 31), ("06", 30), ("07", 31)]
    tramos = [tramo(f"1986-{mes}-01", f"1986-{mes}-{dia}", mensual) for mes, dia in meses]
    uno = contrato("rentas", {"importe_anual": 1_200_000, "meses": 3})
    assert liquidar(uno, fin="1986-08-01", tramos=tramos, importe_verdadero=verdaderas).importe == pago


def test_proporcion_y_otros_seguros_no_se_multiplican():
    uno = contrato("comercial", {"importe_anual": 3_000_000, "meses": 12})
    ajuste = {"fin": "1986-04-01", "tramos": [tramo(*MARZO, 1_000_000)], "importe_verdadero": 4_000_000}
    assert liquidar(uno, **ajuste, otros_seguros=2_000_000).importe == 600_000
    assert liquidar(uno, **ajuste, excluido=[{"motivo": "huelguistas", "importe": 200_000}]).importe == 600_000
    assert liquidar(uno, **ajuste, pagado={(1, "interrupcion"): 2_500_000}).importe == 500_000


def test_el_deducible_de_tiempo_no_es_franquicia():
    uno = contrato("rotura_maquinaria", {**MANUAL, "meses": 6, "maquinas": "Prensa"}, **ROTURA)
    tramos = [tramo("1986-03-01", "1986-03-20", 400_000)]
    assert (
        liquidar(uno, fin="1986-03-21", tramos=tramos, ventas_anuales=2_000_000, beneficio_anual=1_000_000).importe
        == 130_000
    )


GRADOS = [
    {"desde": "1986-03-01", "hasta": "1986-03-10", "grado_pct": 100},
    {"desde": "1986-03-11", "hasta": "1986-03-18", "grado_pct": 25},
]


@pytest.mark.parametrize(("solo_total", "pago"), [(False, 60_000), (True, 50_000)])
def test_forma_valuada(solo_total, pago):
    uno = contrato(
        tarifa("valuada", solo_paro_total=solo_total),
        {**MANUAL, "importe_diario": 5000, "maquinas": "Caldera"},
        **ROTURA,
    )
    assert liquidar(uno, fin="1986-03-19", tramos=GRADOS).importe == pago


ABRIL = {"fin": "1986-04-01"}


@pytest.mark.parametrize(
    ("forma", "inciso", "ajuste", "pago"),
    [
        (
            "perdida_tiempo",
            {"fraccion_diaria_pct": 1},
            {**ABRIL, "tramos": GRADOS[:1], "beneficio_anual": 500_000},
            30_000,
        ),
        (
            "perdida_real",
            {"limite_periodo": 7000, "unidad_limite": "semana"},
            {**ABRIL, "tramos": [tramo(*MARZO, 90_000)]},
            31_000,
        ),
        ("gastos_extraordinarios", {"meses": 3}, {**ABRIL, "tramos": [tramo(*MARZO, 90_000, 150_000)]}, 60_000),
        (
            "computadoras",
            {"meses": 12, "deducible_pct": 1},
            {**ABRIL, "tramos": [tramo(*MARZO, 90_000, 150_000)]},
            50_000,
        ),
        (
            "colegiaturas",
            {"contribucion_pct": "80"},
            {**ABRIL, "tramos": [tramo(*MARZO, 90_000)], "importe_verdadero": 2_000_000},
            45_000,
        ),
        (
            "precio_neto",
            {},
            {"precio_neto": 300_000, "indemnizacion_danos": 220_000, "importe_verdadero": 1_000_000},
            80_000,
        ),
        ("chomage", {"porcentaje_pct": 15}, {"indemnizacion_danos": 200_000}, 30_000),
        (
            "americana",
            {"contribucion_pct": "50", "endosos": ["periodo_extendido", "sin_proporcion"]},
            {
                "fin": "1986-03-11",
                "recuperacion": "1986-03-21",
                "tramos": [tramo(*MARZO, 31_000)],
                "importe_verdadero": 9_000_000,
            },
            20_000,
        ),
    ],
)
def test_otras_formas(forma, inciso, ajuste, pago):
    assert liquidar(contrato(tarifa(forma, habilitada=True), {**MANUAL, **inciso}), **ajuste).importe == pago


DIARIO = {"tramos": [tramo("1986-03-01", "1986-08-31", 184_000)], "importe_verdadero": 1_000_000}


@pytest.mark.parametrize(
    ("ajuste", "dias"),
    [
        ({}, 61),
        ({"reposicion_dias": 2}, 66),  # 1 May is a holiday: Friday and Monday are paid
        ({"origen": "acceso"}, 14),
        ({"origen": "materia_prima", "dias_de_materia": 20}, 20),
    ],
)
def test_lo_que_alarga_o_acorta_el_periodo(ajuste, dias):
    assert liquidar(ganancias(), fin="1986-05-01", **DIARIO, **ajuste).importe == dias * 1000


@pytest.mark.parametrize(("nomina", "pago"), [("excluida", 92_000), ("limitada", 137_000)])
def test_la_nomina_se_paga_solo_los_dias_contratados(nomina, pago):
    uno = ganancias(nomina=nomina, nomina_anual=1_000_000, nomina_dias="90", nomina_limitada=300_000)
    tramos = [{**DIARIO["tramos"][0], "nomina": 92_000}]
    assert liquidar(uno, fin="1986-09-01", tramos=tramos, importe_verdadero=1_000_000).importe == pago


def test_contingente_corre_desde_que_se_interrumpe_el_asegurado():
    uno = contrato("contingente", {"importe_anual": 1_000_000, "contribucion_pct": "100"}, terceros=[tercero(6, 50)])
    ajuste = {**DIARIO, **ABRIL, "tercero": "Proveedor 6", "inicio_interrupcion": "1986-03-22"}
    assert liquidar(uno, entregas_detenidas=True, **ajuste).importe == 10_000
    with pytest.raises(DatosInvalidos, match="entregas"):
        liquidar(uno, **ajuste)


def test_terremoto_con_participacion_y_dias_de_espera():
    uno = contrato(
        "estancia",
        {**MANUAL, "meses": 6},
        riesgos=["terremoto"],
        zona_sismica="G",
        vinculos=[vinculo(riesgos=["incendio_rayo", "terremoto"])],
    )
    (pago,) = liquidar(uno, causa="terremoto", **ABRIL, tramos=[tramo(*MARZO, 0, 31_000)]).indemnizaciones
    assert (pago.cobertura, pago.participacion, pago.deducible, pago.importe) == (
        "interrupcion_catastrofica",
        9300,
        14_000,
        7700,
    )


def test_ganancias_brutas_sigue_los_riesgos_del_seguro_de_incendio():
    with pytest.raises(ErrorDeNegocio, match="no cubría"):
        liquidar(ganancias(), causa="derrame_pci", **DIARIO, **ABRIL)
    ampliado = contrato(
        "ganancias_brutas",
        {"importe_anual": 1_000_000, "contribucion_pct": "100"},
        vinculos=[vinculo(riesgos=["incendio_rayo", "extension_cubierta"])],
    )
    assert liquidar(ampliado, causa="huracan_granizo", **DIARIO, **ABRIL).importe == 31_000
    assert RAMO.coberturas_de(ampliado, caso(ampliado, ramo=RAMO).incisos[0], "terremoto") == []


@pytest.mark.parametrize(
    ("tramos", "campo"),
    [
        ([tramo(*MARZO, 1), tramo("1986-03-31", "1986-04-30", 1)], "tramos.1.desde"),
        ([tramo(*reversed(MARZO), 1)], "tramos.0.hasta"),
        ([tramo(*MARZO, 1, None)], "tramos"),
    ],
)
def test_tramos_imposibles(tramos, campo):
    with pytest.raises(DatosInvalidos) as error:
        liquidar(ganancias(), **ABRIL, tramos=tramos, importe_verdadero=1)
    assert campo in error.value.errores


def test_se_proponen_los_meses_con_lo_que_preve_la_hoja():
    uno = contrato("comercial", {"hoja": hoja(ventas=3_650_000, mercancia_compras=730_000), "meses": 2})
    tramos = RAMO.proponer_ajuste(replace(caso(uno, ramo=RAMO), fecha=date(1986, 11, 16)))["tramos"]
    assert [(t["esperado"], t["costos_esperados"]) for t in tramos] == [
        (150_000, 30_000),
        (310_000, 62_000),
        (310_000, 62_000),
    ]


IMPORTES = st.decimals(0, 30_000_000, places=2)


@settings(max_examples=60, deadline=None)
@given(
    perdidas=st.lists(IMPORTES, min_size=2, max_size=2).map(sorted),
    verdadero=IMPORTES.filter(bool),
    otros=IMPORTES,
    forma=st.sampled_from(["comercial", "rentas"]),
)
def test_el_pago_no_rebasa_perdida_ni_suma_y_no_baja_al_crecer_la_perdida(perdidas, verdadero, otros, forma):
    uno = contrato(forma, {"importe_anual": 3_000_000, "meses": 2})
    menor, mayor = (
        liquidar(
            uno, fin="1986-03-20", tramos=[tramo(*MARZO, p)], importe_verdadero=verdadero, otros_seguros=otros
        ).importe
        for p in perdidas
    )
    assert 0 <= menor <= mayor <= min(perdidas[1], 3_000_000)


@pytest.mark.parametrize(("materiales", "avisa"), [(None, True), (0, False)])
def test_unos_ingresos_reales_sin_materiales_se_advierten(materiales, avisa):
    tramos = [tramo(*MARZO, 100_000, 50_000, costos_esperados=40_000, costos_reales=materiales)]
    avisos = liquidar(ganancias(), fin="1986-04-01", tramos=tramos, importe_verdadero=1000).avisos
    assert any("sin sus materiales" in aviso for aviso in avisos) == avisa
