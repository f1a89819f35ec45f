from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from ramos.autos.ramo import AUTOS
from siniestros.calculo.recuperaciones import repartir_recuperacion
from tarifas.contrato.liquidacion import ActaFirmada
from tests.ramos.autos.casos import caso, contrato, liquidar, reparacion, tarifa

DENUNCIA = {"denuncia": "CI-123", "fecha_de_denuncia": "2026-06-01", "aviso_al_registro": True}


def pagos(liquidacion):
    return [(una.cobertura, una.tercero, una.importe) for una in liquidacion.indemnizaciones]


@pytest.mark.parametrize(
    ("costo", "pide", "tipo", "importe"),
    [
        (40_000, False, "Pérdida parcial", 36_000),
        (60_000, False, "Pérdida parcial", 56_000),
        (60_000, True, "Pérdida total", 76_000),
        (60_001, False, "Pérdida total", 76_000),
        (3_000, False, "Pérdida parcial", 0),
    ],
)
def test_la_regla_del_cincuenta_y_el_setenta_y_cinco(costo, pide, tipo, importe):
    liquidacion = liquidar(caso(), **reparacion(costo), pide_perdida_total=pide)
    assert (liquidacion.tipo, liquidacion.importe) == (tipo, importe)
    assert liquidacion.extingue == ([1] if tipo == "Pérdida total" else [])


def test_con_la_mitad_justa_no_se_puede_pedir_la_perdida_total():
    with pytest.raises(DatosInvalidos, match="debe pasar de 50"):
        liquidar(caso(), **reparacion(40_000), pide_perdida_total=True)


def test_la_poliza_puede_pactar_otro_umbral():
    assert liquidar(caso(en=contrato(perdida_total_pct=60)), **reparacion(48_001)).tipo == "Pérdida total"


def test_la_reparacion_suma_refacciones_mano_de_obra_e_iva():
    valuacion = [
        {"concepto": "Puerta", "refacciones": 30_000, "mano_de_obra": 5_000},
        {"concepto": "Faro", "refacciones": 2_000, "ya_reparado": True},
    ]
    assert liquidar(caso(), valuacion=valuacion).importe == 36_600
    assert liquidar(caso(), valuacion=valuacion, valuacion_tardia=True).importe == 38_920


def test_robo_y_venta_de_la_unidad_recuperada():
    liquidacion = liquidar(caso("robo_total"), **DENUNCIA)
    assert (liquidacion.tipo, pagos(liquidacion)) == ("Robo total", [("rt", "", 72_000)])
    assert repartir_recuperacion(D(75_000), D(80_000), liquidacion.importe, D(0), a_prorrata=False) == (72_000, 3_000)


def test_un_robo_no_se_liquida_sin_su_acta():
    with pytest.raises(DatosInvalidos) as error:
        liquidar(caso("robo_total"))
    assert set(error.value.errores) == {"denuncia", "fecha_de_denuncia"}


def test_el_ajuste_toma_lo_que_dicen_las_actas():
    acta = ActaFirmada("robo", date(2026, 6, 2), {"relato": "Se lo llevaron", **DENUNCIA})
    assert liquidar(caso("robo_total", actas=[acta])).importe == 72_000


def test_infraseguro_primero_la_proporcion_y_luego_el_deducible():
    datos = {"valor_comercial": 4_000, "suma_asegurada": 3_000}
    (una,) = liquidar(caso(tipo_de_valor="fija", **datos), **reparacion(2_000)).indemnizaciones
    assert (una.perdida - una.proporcion, una.deducible, una.importe) == (1_500, 150, 1_350)
    assert liquidar(caso(tipo_de_valor="primer_riesgo", **datos), **reparacion(2_000)).importe == 1_850


@pytest.mark.parametrize(
    ("datos", "valor", "importe"),
    [
        ({}, 70_000, 63_000),
        ({}, 90_000, 72_000),
        ({"tipo_de_valor": "convenido", "suma_asegurada": 100_000}, 70_000, 90_000),
        ({"tipo_de_valor": "fija", "suma_asegurada": 100_000}, 70_000, 63_000),
    ],
)
def test_el_robo_paga_el_valor_del_dia_sin_pasar_de_la_suma(datos, valor, importe):
    assert liquidar(caso("robo_total", **datos), **DENUNCIA, valor=valor).importe == importe


@pytest.mark.parametrize(("paquete", "cobertura"), [("amplia", "dm"), ("limitada", "rt"), ("perdida_total", "rt")])
def test_el_granizo_se_paga_una_sola_vez(paquete, cobertura):
    assert [c for c, _, _ in pagos(liquidar(caso("granizo", paquete=paquete), **reparacion(20_000)))] == [cobertura]


def test_solo_perdida_total_no_paga_reparaciones():
    assert liquidar(caso(paquete="perdida_total"), **reparacion(20_000)).importe == 0
    assert pagos(liquidar(caso(paquete="perdida_total"), **reparacion(70_000))) == [("dm_pt", "", 76_000)]


def test_el_paquete_de_rc_no_responde_por_robo():
    de_rc = caso(paquete="rc")
    assert AUTOS.coberturas_de(de_rc.contrato, de_rc.incisos[0], "robo_total") == []
    assert AUTOS.coberturas_de(de_rc.contrato, de_rc.incisos[0], "colision") == ["rc"]


def test_un_choque_con_terceros_y_ocupantes_comparte_deducible_y_limites():
    liquidacion = liquidar(
        caso(rc_limite=100_000, deducible_rc="50", gmo_limite=30_000),
        **reparacion(10_000),
        terceros=[{"nombre": "Ana", "importe": 90_000}, {"nombre": "Beto", "dano": "personas", "importe": 30_000}],
        ocupantes=[{"nombre": "Caro", "importe": 40_000}],
    )
    assert pagos(liquidacion) == [
        ("dm", "", 6_000),
        ("rc", "Ana", 75_000),
        ("rc", "Beto", 25_000),
        ("gmo", "Caro", 30_000),
    ]
    assert sum(una.deducible for una in liquidacion.indemnizaciones if una.cobertura == "rc") == D("5865.50")
    assert sum(linea.resultado for linea in liquidacion.memoria if linea.total) == liquidacion.importe


def test_rc_con_dos_limites():
    terceros = [{"nombre": "Ana", "importe": 90_000}, {"nombre": "Beto", "dano": "personas", "importe": 30_000}]
    liquidacion = liquidar(caso(rc_limite=200_000, rc_limite_bienes=50_000), terceros=terceros)
    assert pagos(liquidacion) == [("rc", "Ana", 50_000), ("rc", "Beto", 30_000)]


def test_en_estados_unidos_rigen_los_danos_y_no_la_rc():
    assert liquidar(caso(), **reparacion(10_000), territorio="eua_canada").importe == 6_000
    with pytest.raises(DatosInvalidos, match="al extranjero"):
        liquidar(caso(), terceros=[{"nombre": "Ana", "importe": 1}], territorio="eua_canada")


def test_no_hay_mas_ocupantes_que_asientos():
    with pytest.raises(DatosInvalidos, match="hasta 2 ocupantes"):
        liquidar(caso(asientos=2), ocupantes=[{"nombre": nombre, "importe": 1} for nombre in "ABC"])


def test_una_exclusion_se_advierte_y_no_rechaza_sola():
    liquidacion = liquidar(caso(), **reparacion(10_000), sin_licencia=True)
    assert liquidacion.importe == 6_000 and "licencia" in liquidacion.avisos[0]


def test_el_traslado_a_otro_destino_se_topa_a_treinta_dias_de_uma():
    assert liquidar(caso(), traslado=5_000).importe == 5_000
    assert liquidar(caso(), traslado=5_000, otro_destino=True).importe == D("3519.30")


def test_deducibles_propios_de_cristales_y_de_conductor_joven():
    assert liquidar(caso("cristales"), **reparacion(5_000)).importe == 4_000
    pesado = caso(en=contrato(tarifa(deducible_menor_21_pct=10)), vehiculo="C05", uso="carga")
    assert [liquidar(pesado, **reparacion(20_000), edad_del_conductor=e).importe for e in (20, 21)] == [12_000, 18_400]


@pytest.mark.parametrize(("dias", "sustituto"), [(3, None), (13, 6_000), (60, 16_200)])
def test_un_robo_con_equipo_exencion_y_auto_sustituto(dias, sustituto):
    robo = caso(
        "robo_total",
        adicionales=["auto_sustituto", "exencion_deducible"],
        equipo=[{"articulo": "Radio", "valor": 8_000, "factura": "A1"}],
    )
    importes = {
        c: importe for c, _, importe in pagos(liquidar(robo, **DENUNCIA, dias_sin_vehiculo=dias, renta_diaria=700))
    }
    assert importes.pop("auto_sustituto", None) == sustituto
    assert importes == {"rt": 72_000, "exencion_deducible": 8_000, "ee": 6_000}


def test_un_servicio_se_paga_al_proveedor_hasta_su_limite():
    servicio = {"cobertura": "asistencia_vial", "concepto": "Grúa", "importe": 6_000, "proveedor": "Grúas Ejemplo"}
    liquidacion = liquidar(caso("asistencia", adicionales=["asistencia_vial"]), servicios=[servicio])
    assert pagos(liquidacion) == [("asistencia_vial", "Grúas Ejemplo", 5_000)]


def test_un_ajuste_vacio_se_rechaza():
    with pytest.raises(ErrorDeNegocio, match="nada que liquidar"):
        liquidar(caso())


def test_la_reserva_propuesta_descuenta_el_deducible():
    assert [AUTOS.estimar(caso(), D(perdida)).importe for perdida in (10_000, 70_000)] == [6_000, 76_000]


@settings(max_examples=40, deadline=None)
@given(
    st.integers(1, 200_000),
    st.integers(0, 50_000),
    st.integers(10_000, 150_000),
    st.sampled_from(["fija", "primer_riesgo"]),
)
def test_la_indemnizacion_no_baja_al_crecer_el_dano_ni_pasa_de_la_suma(costo, aumento, suma, tipo):
    de = caso(tipo_de_valor=tipo, suma_asegurada=suma)
    menor, mayor = (liquidar(de, **reparacion(uno)).importe for uno in (costo, costo + aumento))
    assert 0 <= menor <= mayor <= min(suma, 80_000)


def test_con_solo_perdida_total_una_reparacion_no_deja_reserva_en_esa_cobertura():
    estimadas = [AUTOS.estimar(caso(causa, paquete="perdida_total"), D(10_000)) for causa in ("colision", "granizo")]
    assert [pagos(una) for una in estimadas] == [[], [("rt", "", 2_000)]]


def test_el_equipo_responde_por_un_choque_aunque_el_paquete_sea_limitada():
    choque = caso(paquete="limitada", equipo=[{"articulo": "Radio", "valor": 8_000, "factura": "A1"}])
    assert pagos(liquidar(choque, equipo=[{"articulo": "1", "importe": 5_000}])) == [("ee", "", 3_000)]


def test_no_hay_infraseguro_si_otro_seguro_completa_el_valor():
    solo = caso(tipo_de_valor="fija", suma_asegurada=40_000)
    con_otro = replace(solo, sumas_concurrentes={"dm": D(50_000)})
    assert [liquidar(uno, **reparacion(20_000)).importe for uno in (solo, con_otro)] == [8_000, 18_000]


def test_cualquier_delito_requiere_su_acta():
    choque = caso(actas=[ActaFirmada("accidente", date(2026, 6, 2), {"delito": True})])
    with pytest.raises(DatosInvalidos) as error:
        liquidar(choque, **reparacion(10_000))
    assert set(error.value.errores) == {"denuncia", "fecha_de_denuncia"}
    assert liquidar(choque, **reparacion(10_000), **DENUNCIA).importe == 6_000
