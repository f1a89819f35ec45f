from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from ramos.agricola.calculo.sobrante import Cuenta, Reparto, consumir, repartir_sobrante
from ramos.agricola.calculo.temporada import dia_del_anio, mes_del_cultivo
from ramos.agricola.ramo import AGRICOLA
from tests.ramos.agricola.casos import COSTOS, PAPA, contrato, parcela, tarifa


def precio(poliza, **datos):
    return AGRICOLA.tarificar(poliza, parcela(poliza, **datos))


@pytest.mark.parametrize("muestra", AGRICOLA.muestras(), ids=lambda muestra: muestra.clave)
def test_las_muestras_se_pueden_aprobar(muestra):
    assert AGRICOLA.revisar_tarifa(tarifa(muestra)) == []


def test_diez_hectareas_de_temporal_con_la_tarifa_de_1982():
    resultado = precio(contrato())
    assert (resultado.suma_asegurada, resultado.prima) == (90_000, D("50112.00"))
    assert [linea.resultado for linea in resultado.memoria[1:5]] == [D("27.66"), D("14.10"), D("41.76"), D("55.68")]


def test_todo_dia_del_anio_se_puede_sembrar_en_algun_ciclo():
    integral = tarifa()
    for dia in (date(2027, 3, 1) + timedelta(days=n) for n in range(366)):
        ciclo = "primavera_verano" if 3 <= dia.month <= 8 else "otono_invierno"
        poliza = contrato(integral, ciclo=ciclo, fecha_de_siembra=dia)
        assert precio(poliza).prima > 0
        assert AGRICOLA.completar(poliza, [])["anio_del_ciclo"] == 2027
        assert poliza.fin - dia > timedelta(days=180)


def test_sembrar_fuera_del_periodo_se_senala_en_la_fecha():
    with pytest.raises(DatosInvalidos, match="del 1 de marzo al 31 de agosto") as error:
        precio(contrato(fecha_de_siembra="2027-09-01"))
    assert list(error.value.errores) == ["fecha_de_siembra"]
    with pytest.raises(DatosInvalidos) as error:
        precio(contrato(), siembra="2028-05-10")
    assert list(error.value.errores) == ["siembra"]


def test_la_vigencia_nueva_no_pasa_de_la_cosecha():
    with pytest.raises(ErrorDeNegocio, match="28/02/2028"):
        AGRICOLA.completar(replace(contrato(), fin=date(2028, 4, 1)), [])


def test_una_zona_sin_tasa_usa_la_de_su_similar_y_lo_dice():
    resultado = precio(contrato(zona="Huasteca potosina"))
    assert resultado.prima == D("50112.00")
    assert "se usa la de San Luis Potosí" in resultado.avisos[0]


def test_lo_no_asegurable_nombra_sus_sustitutos():
    with pytest.raises(DatosInvalidos, match="sorgo forrajero"):
        precio(contrato(zona="Sonora"))
    with pytest.raises(DatosInvalidos) as error:
        precio(contrato(zona="Yucatán", modalidad="riego"))
    assert list(error.value.errores) == ["modalidad"]


def test_los_topes_de_1963_rechazan_una_cobertura_alta():
    fallas = AGRICOLA.revisar_tarifa(
        tarifa(tope_basico_pct=D(50), tope_intermedio_pct=D(60), tope_tecnificado_pct=D(70))
    )
    assert any("temporal sin fertilizante" in falla and "$4,500.00" in falla for falla in fallas)
    assert any("temporal con fertilizante" in falla and "$7,800.00" in falla for falla in fallas)
    assert not any("riego con fertilizante" in falla for falla in fallas)


def test_costos_directos_suma_riesgos_y_aplica_recargos_y_descuentos():
    poliza = contrato(tarifa(COSTOS), PAPA, riesgos_opcionales=["plagas"])
    resultado = precio(poliza, hectareas=1, recargos=["acceso_dificil", "semilla_certificada"])
    assert resultado.prima == 20_000_000 * round(D("9.9") / D("0.65") * D("1.05") * D("0.96"), 4) / 100


def test_un_riesgo_opcional_solo_se_cubre_si_se_contrata():
    assert not AGRICOLA.coberturas_de(contrato(), None, "no_nacencia")
    assert AGRICOLA.coberturas_de(contrato(riesgos_opcionales=["no_nacencia"]), None, "no_nacencia")


def test_las_parcelas_a_mas_de_un_kilometro_se_senalan():
    poliza = contrato()
    cadena = [parcela(poliza, latitud=latitud, longitud=-100) for latitud in ("22", "22.016", "22.008", "22.1")]
    assert AGRICOLA.anexos(poliza, cadena)[0].nota.endswith("del predio: 1.")


@pytest.mark.parametrize("texto", ["15 de abril", "15/04", "15-Abr", "2026-04-15", "15/04/2026"])
def test_dia_del_anio(texto):
    assert dia_del_anio(texto) == (4, 15)


def test_el_mes_uno_empieza_en_la_siembra():
    dias = (date(2026, 12, 1), date(2027, 1, 30), date(2027, 1, 31), date(2027, 2, 28))
    assert [mes_del_cultivo(date(2026, 12, 31), dia) for dia in dias] == [1, 1, 2, 3]


def cuenta(prima, indemnizacion):
    return Cuenta(D(prima), D(indemnizacion), gastos_pct=D(25), prevision_pct=D(30))


def test_sobrante_de_siniestralidad_media():
    assert repartir_sobrante([cuenta(10_000, 2500)]) == [Reparto(prevision=1500, bonificacion=3500)]


def test_la_bolsa_solo_reparte_lo_que_tiene():
    repartos = repartir_sobrante([cuenta(10_000, 0), cuenta(10_000, 5000), cuenta(10_000, 13_500)])
    assert [reparto.sobrante for reparto in repartos] == [3000, 1000, 0]
    assert [reparto.sobrante for reparto in repartir_sobrante([cuenta(10_000, 0), cuenta(10_000, 40_000)])] == [0, 0]


def test_el_credito_mas_antiguo_se_gasta_primero():
    assert consumir([D(300), D(500), D(100)], D(450)) == [300, 150, 0]
