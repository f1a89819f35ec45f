from datetime import UTC, date, datetime
from decimal import Decimal as D

from hypothesis import given
from hypothesis import strategies as st

from siniestros.calculo.finiquito import Acreencia, compensable, con_mora, repartir_pago
from siniestros.calculo.limites import Consumo, Reposicion, disponible
from siniestros.calculo.mora import mora_en_colombia, mora_en_mexico
from siniestros.calculo.otros_seguros import a_cargo_de_otros, en_proporcion_a_las_sumas, por_partes_iguales
from siniestros.calculo.recuperaciones import repartir_recuperacion

VENCE, PAGO = date(2025, 3, 31), date(2025, 5, 15)
UDI = {VENCE: D("8.421934"), PAGO: D("8.463251")}.__getitem__
importes = st.decimals(0, 10**7, places=2)


def ccp(dia):
    return {4: D("4.0"), 5: D("4.2")}[dia.month]


def mes(numero):
    return datetime(2027, numero, 1, tzinfo=UTC)


def test_la_mora_en_mexico_se_actualiza_en_udis_y_se_capitaliza_cada_mes():
    mora = mora_en_mexico(D(100_000), VENCE, PAGO, ccp, UDI)
    assert (mora.actualizacion, mora.intereses, mora.importe) == (D("490.59"), D("630.68"), D("1121.27"))
    en_udis = [round(linea.resultado, 6) for linea in mora.memoria[:3]]
    assert en_udis == [D("11873.757263"), D("48.796263"), D("25.723318")]


def test_una_reparacion_tardia_solo_causa_intereses():
    assert mora_en_mexico(D(100_000), VENCE, PAGO, ccp, UDI, reposicion=True).importe == D("630.68")


def test_la_mora_en_dolares_no_usa_udis():
    mora = mora_en_mexico(D(100_000), VENCE, PAGO, ccp, None)
    assert (mora.actualizacion, mora.intereses) == (0, D("627.60"))


def test_pagar_el_dia_del_vencimiento_no_es_mora():
    assert mora_en_mexico(D(100_000), VENCE, VENCE, ccp, UDI).importe == 0
    assert mora_en_colombia(D(100_000), VENCE, VENCE, ccp).importe == 0


def test_la_mora_en_colombia_es_vez_y_media_el_interes_corriente():
    mora = mora_en_colombia(D(10_000_000), date(2027, 1, 15), date(2027, 3, 16), lambda dia: D(17))
    assert round(mora.importe) == 380_432


def test_los_seguros_de_danos_concurren_en_proporcion_a_sus_sumas():
    assert en_proporcion_a_las_sumas(D(300_000), [D(600_000), D(400_000)]) == [180_000, 120_000]


def test_los_seguros_de_responsabilidad_concurren_por_partes_iguales_hasta_cada_limite():
    assert por_partes_iguales(D(300_000), [D(100_000), D(500_000)]) == [100_000, 200_000]
    assert por_partes_iguales(D(100_000), [D(500_000), D(100_000)]) == [50_000, 50_000]


def test_la_concurrencia_no_se_multiplica_por_la_regla_proporcional():
    assert a_cargo_de_otros(D(225_000), D(300_000), D(600_000), [D(400_000)], iguales=False) == 45_000
    assert a_cargo_de_otros(D(90_000), D(300_000), D(600_000), [D(400_000)], iguales=False) == 0


def test_tras_una_indemnizacion_parcial_lo_recuperado_se_reparte_a_prorrata():
    assert repartir_recuperacion(D(50_000), D(100_000), D(80_000), D(0), a_prorrata=True) == (40_000, 10_000)


def test_si_solo_hubo_deducible_la_aseguradora_cobra_primero_hasta_lo_que_pago():
    assert repartir_recuperacion(D(50_000), D(100_000), D(95_000), D(0), a_prorrata=False) == (50_000, 0)
    assert repartir_recuperacion(D(50_000), D(100_000), D(95_000), D(50_000), a_prorrata=False) == (45_000, 5_000)


def test_los_pagos_reducen_la_suma_asegurada():
    assert disponible(D(600_000), mes(5), [Consumo(mes(2), D(120_000), D(600_000))], []) == 480_000


def test_una_reinstalacion_solo_sirve_a_los_siniestros_posteriores():
    enero, repuesto = Consumo(mes(1), D(60), D(100)), [Reposicion(mes(3), D(60))]
    assert disponible(D(100), mes(2), [enero], repuesto) == 40
    assert disponible(D(100), mes(4), [enero], repuesto) == 100


def test_un_siniestro_anterior_que_se_ajusta_al_ultimo_no_rebasa_el_limite():
    assert disponible(D(100), mes(1), [Consumo(mes(6), D(70), D(100))], []) == 30
    assert disponible(D(100), mes(1), [Consumo(mes(6), D(100), D(100))], [Reposicion(mes(3), D(60))]) == 60


def netos(partes):
    return [(parte.nombre, parte.neto) for parte in partes]


def test_la_prima_pendiente_se_descuenta_de_la_indemnizacion():
    acreencias = [Acreencia(1, D(80_000))]
    assert netos(repartir_pago(acreencias, "Ana", {}, compensable(acreencias, D(6_264)))) == [("Ana", 73_736)]


def test_el_acreedor_cobra_primero_y_el_tercero_no_paga_la_prima():
    acreencias = [
        Acreencia(1, D(80_000), acreedor="Banco"),
        Acreencia(2, D(5_000), "Luis"),
        Acreencia(3, D(1_000), "Luis"),
    ]
    partes = repartir_pago(acreencias, "Ana", {"Banco": D(50_000)}, D(6_264))
    assert netos(partes) == [("Banco", 50_000), ("Ana", 23_736), ("Luis", 6_000)]
    assert compensable(acreencias[1:], D(6_264)) == 0


def test_el_acreedor_solo_cobra_del_inciso_que_tiene_en_garantia():
    acreencias = [Acreencia(1, D(30_000), acreedor="Banco"), Acreencia(2, D(70_000))]
    assert netos(repartir_pago(acreencias, "Ana", {"Banco": D(90_000)})) == [("Banco", 30_000), ("Ana", 70_000)]


def test_un_anticipo_cargado_a_otra_cobertura_se_descuenta_igual():
    [parte] = repartir_pago([Acreencia(1, D(-60)), Acreencia(2, D(100))], "Ana", {})
    assert (parte.neto, parte.aplicaciones) == (40, {1: -60, 2: 100})


@given(importes, importes, importes, importes)
def test_el_reparto_entre_beneficiarios_no_pierde_un_centavo(propio, ajeno, prima, adeudo):
    acreencias = [Acreencia(1, propio, acreedor="Banco"), Acreencia(2, ajeno + 1, "Luis")]
    compensado = compensable(acreencias, prima)
    partes = con_mora(repartir_pago(acreencias, "Ana", {"Banco": adeudo}, compensado), D("10.01"))
    assert sum(parte.neto for parte in partes) == propio + ajeno + 1 - compensado + D("10.01")
    assert all(parte.neto >= 0 for parte in partes)
