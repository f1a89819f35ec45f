from decimal import Decimal as D

import pytest

from nucleo.errores import DatosInvalidos
from ramos.agricola.calculo import muestreo, programa
from ramos.agricola.calculo.liquidacion import valor_maximo
from ramos.agricola.ramo import AGRICOLA
from tests.ramos.agricola.casos import BANANO, COSTOS, PAPA, PLATANERA, acta, contrato, liquidar, parcela, tarifa

MAIZ = contrato()
DIEZ = parcela(MAIZ)
PAPAL = contrato(tarifa(COSTOS, programa={"cobertura_ha": D(20_000), "precio_t": D(2000)}), PAPA)
BANANAL = contrato(tarifa(BANANO), PLATANERA)
FINCA = parcela(BANANAL, hectareas=30, densidad=1800)
PERDIDO = {
    "hectareas": 10,
    "hectareas_total": 10,
    "cosecha_esperada_t": 0,
    "inversiones": 130_000,
    "por_invertir": 20_000,
}
MERMADO = {
    "hectareas": 10,
    "hectareas_parcial": 10,
    "cosecha_esperada_t": 20,
    "inversiones": 60_000,
    "por_invertir": 15_000,
}
COSECHA = {"hectareas": 10, "cosecha_t": 20, "precio_t": 2400, "posteriores": 15_000}


def pogos(cuantos, plantas):
    return [{"plantas": plantas}] * cuantos


def test_perdida_total_de_papa_en_el_tercer_mes():
    inciso = parcela(PAPAL)
    resultado = liquidar(PAPAL, inciso, acta(PAPAL, inciso, "siniestro", lotes=[PERDIDO]))
    (pago,) = resultado.indemnizaciones
    assert (resultado.tipo, pago.perdida, pago.deducible, pago.importe) == ("Pérdida total", 124_000, 12_400, 111_600)


def test_perdida_parcial_integral():
    actas = acta(MAIZ, DIEZ, "siniestro", lotes=[MERMADO]), acta(MAIZ, DIEZ, "recoleccion", lotes=[COSECHA])
    resultado = liquidar(MAIZ, DIEZ, *actas)
    assert (resultado.tipo, resultado.importe) == ("Pérdida parcial", 27_000)
    assert liquidar(MAIZ, DIEZ, *actas, cosecho_sin_aviso=True).importe == 0
    assert liquidar(MAIZ, DIEZ, *actas, pagado=80_000).importe == 10_000


def test_una_buena_cosecha_no_da_indemnizacion_negativa():
    actas = (
        acta(MAIZ, DIEZ, "siniestro", lotes=[MERMADO]),
        acta(MAIZ, DIEZ, "recoleccion", lotes=[COSECHA | {"cosecha_t": 60}]),
    )
    assert liquidar(MAIZ, DIEZ, *actas).importe == 0


def test_la_perdida_parcial_espera_a_la_cosecha():
    with pytest.raises(DatosInvalidos, match="acta de recolección"):
        liquidar(MAIZ, DIEZ, acta(MAIZ, DIEZ, "siniestro", lotes=[MERMADO]))


@pytest.mark.parametrize(("destruidas", "importe"), [("8", (124_000 - 48_000) * D("0.9")), ("8.1", 111_600)])
def test_en_costos_directos_mas_del_ochenta_por_ciento_es_total(destruidas, importe):
    inciso = parcela(PAPAL)
    lote = MERMADO | {"hectareas_total": destruidas, "hectareas_parcial": 0, "inversiones": 130_000}
    actas = acta(PAPAL, inciso, "siniestro", lotes=[lote]), acta(PAPAL, inciso, "recoleccion", lotes=[COSECHA])
    assert liquidar(PAPAL, inciso, *actas).importe == importe


def test_un_siniestro_con_lotes_de_cada_clase():
    lotes = [
        PERDIDO | {"lote": "Norte", "hectareas": 4, "hectareas_total": 4},
        MERMADO | {"lote": "Sur", "hectareas": 3, "hectareas_parcial": 3, "inversiones": 20_000},
        MERMADO | {"lote": "Loma", "hectareas": 2, "hectareas_parcial": 0},
    ]
    resultado = liquidar(
        MAIZ,
        DIEZ,
        acta(MAIZ, DIEZ, "siniestro", lotes=lotes),
        acta(MAIZ, DIEZ, "recoleccion", lotes=[{"lote": "sur", "hectareas": 3, "cosecha_t": 3}]),
        acta(
            MAIZ,
            DIEZ,
            "resiembra",
            lotes=[{"lote": "Bajío", "hectareas": 1, "costo_de_resiembra": 2500}],
            fecha_limite="2027-08-01",
        ),
    )
    assert [fila[3:] for fila in resultado.bloques[0].filas] == [
        ("Pérdida total", 27_000),
        ("Pérdida parcial", 5000),
        ("Sin daño", 0),
        ("Resiembra", 2500),
    ]
    assert resultado.importe == 34_500


def test_los_lotes_no_exceden_lo_asegurado():
    with pytest.raises(DatosInvalidos) as error:
        acta(MAIZ, DIEZ, "siniestro", lotes=[PERDIDO | {"lote": "A"}, PERDIDO | {"lote": "B", "hectareas_parcial": 1}])
    assert set(error.value.errores) == {"lotes.1.hectareas", "lotes.1.hectareas_parcial"}


def test_el_valor_del_interes_es_solo_un_tope():
    assert valor_maximo(D(1), D(8), D(5000), D(4000)) == 36_000
    pobre = parcela(MAIZ, rendimiento_t_ha=1)
    assert liquidar(MAIZ, pobre, acta(MAIZ, pobre, "siniestro", lotes=[PERDIDO])).importe == 30_000


def test_el_dano_del_lote_es_la_media_de_sus_sectores():
    assert muestreo.dano_del_lote([D(100)] * 5 + [D(0)] * 5 + [D(20)] * 10) == 35


def test_pogos_segun_el_tamano():
    def necesarios(uso, *superficies):
        return [muestreo.muestras(D(ha), programa.tramos_de_pogos(BANANAL.tarifa, uso)) for ha in superficies]

    assert necesarios("dano", 2, 8, 10, 13, 20, 21, 2000) == [0, 112, 140, 117, 120, 63, 6000]
    assert necesarios("densidad", 20, 21) == [40, 11]


@pytest.mark.parametrize(("medida", "usada"), [(1980, 1800), (2000, 2000), (1500, 1800)])
def test_densidad_de_ajuste(medida, usada):
    assert muestreo.densidad_de_ajuste(D(1800), D(medida), D(10)) == usada


def test_liquidacion_de_banano():
    lotes = [
        {"lote": "1", "hectareas": 8, "metodo": "danadas", "pogos": pogos(112, 9)},
        {"lote": "2", "hectareas": 2, "metodo": "conteo", "plantas_danadas": 450},
    ]
    densidad = acta(BANANAL, FINCA, "densidad", lotes=[{"hectareas": 30, "pogos": pogos(15, 37)}])
    (pago,) = liquidar(BANANAL, FINCA, densidad, acta(BANANAL, FINCA, "conteo", lotes=lotes)).indemnizaciones
    assert (pago.perdida, pago.deducible, pago.importe) == (45_000_000, 12_000_000, 33_000_000)


def test_con_mucho_dano_se_cuentan_las_sanas_del_pogo():
    assert muestreo.plantas_danadas([6, 6], D(8), D(1800), son_sanas=True) == 30 * 50 * 8


def test_una_perdida_bajo_el_deducible_no_paga():
    conteo = acta(BANANAL, FINCA, "conteo", lotes=[{"hectareas": 8, "metodo": "conteo", "plantas_danadas": 100}])
    assert liquidar(BANANAL, FINCA, conteo).importe == 0


@pytest.mark.parametrize(
    ("lote", "mensaje"),
    [
        ({"metodo": "conteo", "plantas_danadas": 1440}, "se muestrea con 112 pogos"),
        ({"metodo": "danadas", "pogos": pogos(111, 9)}, "112 pogos y hay 111"),
    ],
)
def test_el_acta_de_banano_exige_su_muestra(lote, mensaje):
    with pytest.raises(DatosInvalidos, match=mensaje):
        acta(BANANAL, FINCA, "conteo", lotes=[{"hectareas": 8, **lote}])


def test_perdida_regional():
    assert liquidar(PAPAL, parcela(PAPAL), forma="regional", dano_regional_pct=50).importe == 62_000 * D("0.9")


def test_la_visita_por_vientos_es_mas_pronta():
    def visita(causa):
        return next(termino.cantidad for termino in AGRICOLA.terminos(PAPAL.tarifa, causa) if termino.hasta == "visita")

    assert (visita("vientos"), visita("helada")) == (48, 72)
