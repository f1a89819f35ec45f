from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.errores import DatosInvalidos
from ramos.incendio.ramo import INCENDIO
from tests.ramos.incendio.casos import absoluto, caso, contrato, liquidar, pagos, relativo, tarifa

SISMO = {"zona_sismica": "E", "adicionales": ["terremoto"]}


def test_regla_proporcional():
    assert pagos(contrato({"valor": 80_000}), (100_000, 50_000)) == [40_000]


def test_primer_riesgo_con_valores_bien_declarados_paga_todo():
    assert pagos(contrato(absoluto(300_000, valor=400_000)), (400_000, 200_000)) == [200_000]


def test_el_relativo_compara_valores_y_no_el_limite():
    liquidacion = liquidar(contrato(relativo(80, valor=300_000)), (400_000, 200_000))
    assert [cuadro.filas for cuadro in liquidacion.bloques] == [
        [[1, 300_000, 400_000, 75]],
        [[1, 150_000, 50_000, 90_000]],
    ]


def test_el_absoluto_tolera_hasta_25_por_ciento_inclusive():
    uno = contrato(absoluto(120_000, valor=150_000), absoluto(560_000, valor=700_000), absoluto(120_000, valor=150_000))
    assert pagos(uno, (120_000, 50_000), (875_000, 400_000), (150_000, 60_000)) == [50_000, 400_000, 60_000]


def test_rebasada_la_tolerancia_se_pierde_salvo_que_el_producto_la_conserve():
    assert pagos(contrato(absoluto(500_000)), (1_280_000, 256_000)) == [200_000]
    assert pagos(contrato(absoluto(500_000), usando=tarifa(conserva_tolerancia=True)), (1_280_000, 256_000)) == [
        250_000
    ]


def test_terremoto_con_participacion_y_deducible_reducido():
    (pago,) = liquidar(contrato(SISMO), (1_250_000, 400_000), causa="terremoto").indemnizaciones
    assert (pago.proporcion, pago.participacion, pago.deducible, pago.importe) == (80_000, 80_000, 12_000, 228_000)


@pytest.mark.parametrize(("causa", "pago"), [("inundacion", 392_000), ("combustion_espontanea", 300_000)])
def test_riesgos_con_participacion(causa, pago):
    assert pagos(contrato({"adicionales": [causa]}), (1_000_000, 500_000), causa=causa) == [pago]


def test_el_deducible_de_huracan_es_por_estructura_con_tope_y_explosion_no_lo_paga():
    extension = {"adicionales": ["extension_cubierta"]}
    uno = contrato(
        extension, {**extension, "rubro": "existencias"}, {**extension, "estructura": "Anexo", "valor": 9_000_000}
    )
    danos = (1_000_000, 300_000), (1_000_000, 100_000), (9_000_000, 100_000)
    assert pagos(uno, *danos, causa="huracan_granizo") == [285_000, 95_000, 25_000]
    assert pagos(uno, danos[0], causa="huracan_granizo") == [280_000]
    assert pagos(uno, *danos, causa="explosion") == [300_000, 100_000, 100_000]


def test_un_limite_compartido_se_reparte_y_se_agota_en_la_vigencia():
    uno = contrato(absoluto(1_000_000, "poliza"), absoluto(None, "poliza", ubicacion="Sucursal"))
    assert pagos(uno, (1_000_000, 900_000), (1_000_000, 600_000)) == [600_000, 400_000]
    assert pagos(uno, (1_000_000, 900_000), pagado={(2, "incendio_rayo"): 700_000}) == [300_000]


def test_un_sublimite_no_se_completa_con_el_limite():
    uno = contrato(
        absoluto(1_500_000, "poliza", sublimite=200_000),
        absoluto(None, "poliza", sublimites=[{"cobertura": "incendio_rayo", "importe": 50_000}]),
    )
    assert pagos(uno, (1_000_000, 900_000), (1_000_000, 600_000)) == [200_000, 50_000]


def test_un_pago_por_otro_riesgo_merma_la_suma_y_no_la_proporcion():
    uno, pagado = contrato(SISMO), {(1, "terremoto"): 700_000}
    assert pagos(uno, (1_000_000, 200_000), pagado=pagado) == [200_000]
    assert pagos(uno, (1_000_000, 500_000), pagado=pagado) == [300_000]


@pytest.mark.parametrize(
    ("poliza", "perdida", "pago"),
    [
        ({"retencion": "franquicia", "retencion_importe": 10_000}, 10_000, 0),
        ({"retencion": "franquicia", "retencion_importe": 10_000}, 10_001, 10_001),
        (
            {"retencion": "deducible", "retencion_base": "perdida", "retencion_pct": 10, "retencion_minimo": 5000},
            20_000,
            15_000,
        ),
        (
            {"retencion": "deducible", "retencion_base": "suma", "retencion_pct": 10, "retencion_maximo": 7000},
            20_000,
            13_000,
        ),
        ({"deducible_convenido": True, "deducible_pct": 1, "descuento_deducible_pct": 20}, 20_000, 10_000),
    ],
)
def test_deducibles_y_franquicias(poliza, perdida, pago):
    assert pagos(contrato({}, **poliza), (1_000_000, perdida)) == [pago]


def test_el_ajuste_automatico_crece_hasta_lo_contratado():
    uno = contrato({"formas": ["ajuste_automatico"], "ajuste_pct": 20})
    assert pagos(uno, (1_500_000, 1_500_000, {"crecimiento_pct": 50})) == [1_200_000]
    assert pagos(uno, (1_000_000, 100_000, {"crecimiento_pct": -5})) == [100_000]
    assert caso(uno).incisos[0].coberturas["incendio_rayo"].suma_asegurada == 1_200_000


def test_el_flotante_se_mide_contra_todos_los_predios():
    uno = contrato({"formas": ["flotante"], "predios_flotante": "Bodega sur"})
    assert pagos(uno, (500_000, 400_000, {"valor_otros_predios": 1_500_000})) == [200_000]


def test_escombros_y_honorarios_caben_en_la_suma():
    uno = contrato({"adicionales": ["remocion_escombros"]}, condiciones=["honorarios"])
    assert pagos(uno, (1_000_000, 100_000, {"escombros": 8000, "honorarios": 2000})) == [102_000, 8000]
    assert sum(pagos(uno, (1_000_000, 1_000_000, {"escombros": 8000, "honorarios": 2000}))) == 1_000_000


def test_un_edificio_que_no_se_reconstruye_y_el_sobreseguro():
    assert pagos(contrato({}), (1_000_000, 900_000, {"valor_de_venta": 600_000})) == [600_000]
    liquidacion = liquidar(contrato({}), (800_000, 900_000))
    assert liquidacion.importe == 800_000
    assert any("$352.88" in aviso for aviso in liquidacion.avisos)


def test_compras_con_cobertura_automatica():
    uno = contrato({"formas": ["incisos_nuevos"]})
    compra = {"inciso": "1", "lugar": "no_descrito", "fecha": "2027-06-01", "perdida": 80_000}
    assert pagos(uno, (1_000_000, 0), adquisiciones=[compra]) == [0, 50_000]
    assert pagos(uno, (1_000_000, 0), adquisiciones=[{**compra, "fecha": "2027-05-31"}]) == [0]
    with pytest.raises(DatosInvalidos, match="no cubre"):
        pagos(uno, (1_000_000, 0), adquisiciones=[{**compra, "lugar": "similar"}])


@pytest.mark.parametrize(("perdida", "textos"), [(25_000, ["es automática", "renuncia"]), (50_001, ["excede"])])
def test_reinstalacion_automatica_y_renuncia_de_inventarios(perdida, textos):
    uno = contrato(*[absoluto(1_000_000, "poliza")] * 2, condiciones=["reinstalacion", "renuncia_inventarios"])
    avisos = liquidar(uno, *[(1_000_000, perdida)] * 2).avisos
    assert len(avisos) == len(textos)
    assert all(texto in " ".join(avisos) for texto in textos)


def test_las_joyas_piden_convenio_expreso():
    dano = (1_000_000, 5000, {"bien_especial": "joyas"})
    assert pagos(contrato({"rubro": "contenidos", "convenios": ["joyas"]}), dano) == [5000]
    with pytest.raises(DatosInvalidos, match="convenio"):
        pagos(contrato({"rubro": "contenidos"}), dano)


def test_todo_riesgo_cubre_lo_no_nombrado_salvo_catastrofes():
    nombrados, todo = caso(contrato({})), caso(contrato({}, tipo="todo_riesgo", recargo_todo_riesgo_pct=10))
    assert INCENDIO.coberturas_de(nombrados.contrato, nombrados.incisos[0], "derrame_pci") == []
    assert INCENDIO.coberturas_de(todo.contrato, todo.incisos[0], "derrame_pci") == ["todo_riesgo"]
    assert INCENDIO.coberturas_de(todo.contrato, todo.incisos[0], "terremoto") == []
    assert INCENDIO.coberturas_de(todo.contrato, todo.incisos[0], "combustion_espontanea") == []


@pytest.mark.parametrize(("perdida", "esperados"), [(10_000, [0]), (10_001, [10_001, 3000])])
def test_los_escombros_solo_siguen_a_un_dano_indemnizable(perdida, esperados):
    uno = contrato({"adicionales": ["remocion_escombros"]}, retencion="franquicia", retencion_importe=10_000)
    assert pagos(uno, (1_000_000, perdida, {"escombros": 3000})) == esperados


def test_la_proteccion_multiple_cubre_la_compra_que_no_se_aviso():
    uno = contrato({"formas": ["incisos_contratados", "proteccion_multiple"], "ajuste_pct": 10})
    compra = {"inciso": "1", "lugar": "similar", "fecha": "2027-02-01", "perdida": 80_000}
    assert pagos(uno, (1_000_000, 0), adquisiciones=[compra]) == [0, 50_000]


def test_la_reserva_propuesta_es_la_liquidacion_de_la_perdida_estimada():
    assert INCENDIO.estimar(caso(contrato(SISMO), "terremoto"), D(400_000)).importe == 285_000


IMPORTES = st.decimals(0, 3_000_000, places=2)


@settings(max_examples=60, deadline=None)
@given(
    modalidad=st.sampled_from([{}, relativo(60), absoluto(450_000), absoluto(700_000, "poliza", sublimite=333_333)]),
    causa=st.sampled_from(["incendio_rayo", "terremoto", "huracan_granizo", "inundacion"]),
    hallado=IMPORTES.filter(bool),
    perdidas=st.lists(IMPORTES, min_size=2, max_size=2).map(sorted),
)
def test_el_pago_no_rebasa_perdida_ni_limite_y_no_baja_al_crecer_la_perdida(modalidad, causa, hallado, perdidas):
    uno = contrato({"zona_sismica": "G", "adicionales": ["terremoto", "huracan_granizo", "inundacion"], **modalidad})
    menor, mayor = (liquidar(uno, (hallado, perdida), causa=causa).indemnizaciones[0] for perdida in perdidas)
    assert (
        0 <= menor.importe <= mayor.importe <= min(perdidas[1], caso(uno).incisos[0].coberturas[causa].suma_asegurada)
    )
    assert min(mayor.proporcion, mayor.participacion, mayor.deducible, mayor.exceso) >= 0
