from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from polizas.calculo.cobranza.cargo import totalizar
from ramos.autos.ramo import AUTOS
from tests.ramos.autos.casos import SERIE, con_tablas, contrato, cotizar, primas, tarifa, vehiculo

SIN_DESCUENTOS = contrato(modalidad="flotilla", unidades=1)
CAMION = {"vehiculo": "C05", "uso": "carga", "valor_nuevo": 600_000, "valor_comercial": 400_000}


def con_iva_de_1995(netas):
    return totalizar(netas, {clave: replace(una, iva_pct=D(15)) for clave, una in tarifa().coberturas.items()})


@pytest.mark.parametrize(("limite", "prima"), [(100_000, "321.82"), (500_000, "438.83"), (1_000_000, "585.11")])
def test_rc_de_un_auto_por_limite(limite, prima):
    assert primas(SIN_DESCUENTOS, rc_limite=limite)["rc"] == D(prima)


def test_gastos_medicos_de_un_auto():
    assert primas(SIN_DESCUENTOS)["gmo"] == D("66.57")


def test_auto_particular_en_coyoacan():
    netas = primas(
        valor_comercial=70_000,
        estado="Ciudad de México",
        alcaldia="Coyoacán",
        nacimiento=date(1990, 6, 1),
        garaje_casa=True,
        rc_limite=500_000,
    )
    assert netas == {"dm": D("3159.80"), "rt": D("1005.80"), "rc": D("371.27"), "gmo": D("56.32")}
    cargo = con_iva_de_1995(netas)
    assert (cargo.neta, cargo.iva, cargo.total) == (D("4593.19"), D("688.98"), D("5282.17"))


def test_taxi_de_una_flotilla_de_sesenta():
    netas = primas(
        contrato(modalidad="flotilla", unidades=60, descuento_flotilla_pct=15),
        vehiculo="27",
        valor_nuevo=70_000,
        valor_comercial=45_000,
        uso="taxi",
        estado="Puebla",
        deducible_dm="10",
        deducible_rt="20",
        rc_limite=300_000,
        deducible_rc="50",
    )
    assert netas == {"dm": D("2421.46"), "rt": D("1301.53"), "rc": D("452.66"), "gmo": D("93.93")}
    assert (con_iva_de_1995(netas).neta, con_iva_de_1995(netas).total) == (D("4269.58"), D("4910.02"))


def test_camion_pesado():
    netas = primas(**CAMION, deducible_dm="5", deducible_rt="10")
    assert (netas["dm"], netas["rt"], netas["gmo"]) == (D("6570.95"), D("1271.09"), D("63.40"))


def test_la_carga_muy_peligrosa_solo_recarga_rc():
    normal, peligrosa = primas(**CAMION), primas(**CAMION, tipo_de_carga="C")
    assert abs(peligrosa["rc"] - normal["rc"] * D("1.75")) < D("0.02")
    assert peligrosa["dm"] == normal["dm"]


@pytest.mark.parametrize(("toneladas", "clase", "deducible"), [("3.5", "ligero", 10), ("3.51", "pesado", 2)])
def test_la_capacidad_decide_la_clase_del_camion(toneladas, clase, deducible):
    cotizacion = cotizar(**CAMION, toneladas=toneladas)
    assert (cotizacion.clase, cotizacion.coberturas[0].condiciones) == (f"Camión {clase}", f"Deducible {deducible} %")


def test_equipo_especial_sin_recargo_por_uso_y_adaptaciones_a_cuota_final():
    equipo = [
        {"articulo": "Radio", "valor": 1_000_000, "factura": "A1"},
        {"cobertura": "adaptaciones", "articulo": "Rampa", "valor": 10_000, "factura": "A2"},
    ]
    netas = primas(SIN_DESCUENTOS, uso="taxi", equipo=equipo)
    assert (netas["ee"], netas["adaptaciones"]) == (D("56897.06"), D("482.00"))


def test_un_auto_de_quince_anios_toma_la_tarifa_de_antiguos():
    netas = primas(SIN_DESCUENTOS, modelo=2011, valor_nuevo=None)
    assert (netas["dm"], netas["rt"], netas["rc"]) == (D("3549.60"), D("1015.20"), D("585.11"))


def test_una_competencia_se_cobra_por_evento_y_sin_prorrateo():
    (danos,) = cotizar(SIN_DESCUENTOS, tarifa_especial="competencia", eventos=2, paquete="danos").coberturas
    assert (danos.prima, danos.fija) == (D("10014.40"), True)


def test_solo_perdida_total_paga_solo_t2():
    assert primas(SIN_DESCUENTOS, paquete="perdida_total")["dm_pt"] == D("815.41")


def test_la_cuota_de_una_clave_sustituye_a_la_del_grupo():
    propia = {"clave": "12", "dm_t1_pct": D(0), "dm_t2_pct": D("0.68"), "rt_t1_pct": None, "rt_t2_pct": None}
    netas = primas(contrato(con_tablas(tarifa(), cuotas_por_clave=[propia]), 1, modalidad="flotilla"))
    assert (netas["dm"], netas["rt"]) == (D("800.00"), primas(SIN_DESCUENTOS)["rt"])


def test_la_guia_da_los_valores_y_queda_citada():
    cotizacion = cotizar(valor_nuevo=None, valor_comercial=None, modelo=2027)
    assert cotizacion.suma_asegurada == 234_000
    assert cotizacion.memoria[0].fuente == "Guía inventada, edición de muestra"


def test_la_memoria_termina_cada_cobertura_en_su_prima():
    cotizacion = cotizar(adicionales=["defensa_legal"], convenios=["remolques"])
    assert [linea.resultado for linea in cotizacion.memoria if linea.total] == [c.prima for c in cotizacion.coberturas]
    assert cotizacion.coberturas[0].prima == (primas()["dm"] * D("1.2")).quantize(D("0.01"))


def test_el_seguro_obligatorio_cuesta_lo_mismo_con_otra_clave():
    netas = primas(rc_obligatoria=True)
    assert netas["rc_obligatoria"] == primas()["rc"] and "rc" not in netas
    assert tarifa().coberturas["rc_obligatoria"].obligatoria


@pytest.mark.parametrize(
    ("datos", "campo"),
    [
        ({"rc_limite": 250_000}, "rc_limite"),
        ({"rc_limite": 1_100_000}, "rc_limite"),
        ({"rc_limite": 100_000, "rc_obligatoria": True}, "rc_limite"),
        ({"rc_limite_bienes": 1_000_000}, "rc_limite_bienes"),
        ({"deducible_rt": "0"}, "deducible_rt"),
        ({"modelo": 2000, "deducible_dm": "10"}, "deducible_dm"),
        ({"modelo": 2000, "valor_comercial": None}, "valor_comercial"),
        ({"modelo": 2030}, "modelo"),
        ({"tarifa_especial": "tractor_agricola"}, "paquete"),
        ({"tipo_de_placas": "demostradoras"}, "modelo"),
        ({"vehiculo": "99"}, "tarifa_especial"),
        ({"uso": "carga"}, "uso"),
        ({"tipo_de_valor": "nuevo"}, "tipo_de_valor"),
        ({"tipo_de_valor": "factura", "suma_asegurada": 9, "fecha_de_factura": "2025-09-01"}, "fecha_de_factura"),
        ({"nacimiento": "2020-01-01"}, "nacimiento"),
        ({"uso": "taxi", "adicionales": ["auto_sustituto"]}, "adicionales"),
        ({"equipo": [{"articulo": "Radio", "valor": 9, "factura": "A", "importado": True}]}, "equipo.0.pedimento"),
        (CAMION | {"grupo": 7}, "vehiculo"),
        (CAMION | {"uso": "particular"}, "uso"),
    ],
)
def test_lo_que_la_tarifa_no_ofrece_se_rechaza_junto_al_campo(datos, campo):
    with pytest.raises(DatosInvalidos) as error:
        cotizar(**datos)
    assert list(error.value.errores) == [campo]


def test_la_serie_se_exige_al_emitir_y_su_digito_solo_advierte():
    assert list(cotizar().faltantes) == ["serie"]
    correcta = cotizar(serie=SERIE.lower(), placas="abc-12-34", valor_comercial=None)
    assert (correcta.avisos, correcta.faltantes, correcta.identificadores) == ([], {}, [SERIE, "ABC1234"])
    assert "dígito verificador" in cotizar(serie=SERIE[:-1] + "9").avisos[-1]


def test_se_sugiere_la_limitada_si_danos_pasa_del_diez_por_ciento():
    assert "limitada" in cotizar(valor_comercial=20_000).avisos[0]


def test_un_valor_lejos_de_la_guia_se_advierte_y_uno_convenido_muy_alto_se_aprueba():
    assert "se aparta" in cotizar().avisos[0] and not cotizar().referencias
    assert "valor pactado" in cotizar(tipo_de_valor="convenido", suma_asegurada=200_000).referencias[0]


def test_un_ajuste_manual_lleva_motivo_y_aprobacion():
    with pytest.raises(DatosInvalidos, match="motivo"):
        cotizar(contrato(ajuste_manual_pct=-10))
    cotizacion = cotizar(contrato(ajuste_manual_pct=-10, motivo_del_ajuste="Cliente antiguo"))
    assert cotizacion.descuento_pct == 10 and "Ajuste de suscripción" in cotizacion.referencias[0]


@pytest.mark.parametrize(("unidades", "tope"), [(14, 0), (15, 10), (499, 20), (500, 30)])
def test_el_descuento_por_volumen_tiene_tope(unidades, tope):
    assert (
        AUTOS.completar(contrato(modalidad="flotilla", descuento_flotilla_pct=tope), [{}] * unidades)["unidades"]
        == unidades
    )
    with pytest.raises(DatosInvalidos, match="no pasa de"):
        AUTOS.completar(contrato(modalidad="flotilla", descuento_flotilla_pct=tope + 1), [{}] * unidades)


def test_una_serie_no_se_repite_en_la_poliza():
    with pytest.raises(ErrorDeNegocio, match=SERIE):
        AUTOS.completar(contrato(), [{"serie": SERIE}, {"serie": SERIE.lower()}])


def test_la_experiencia_de_la_flotilla_modifica_la_prima_desde_seis_unidades():
    en = contrato(
        None,
        6,
        modalidad="flotilla",
        experiencia="credibilidad",
        experiencia_siniestros=200,
        experiencia_siniestralidad_pct=50,
    )
    assert primas(en)["rc"] == D("523.15")
    with pytest.raises(DatosInvalidos, match="más de 5 unidades"):
        AUTOS.completar(en, [{}] * 5)
    assert AUTOS.completar(en, [{"vehiculo": "C06"}] * 4)["unidades"] == 4


def test_los_anios_sin_siniestro_suben_al_renovar_y_un_siniestro_los_borra():
    en = contrato()
    primero = AUTOS.renovar(en, vehiculo(en), 0)
    segundo = AUTOS.renovar(en, primero, 0)
    rc = [AUTOS.tarificar(en, datos).coberturas[2].prima for datos in (primero, segundo, AUTOS.renovar(en, segundo, 1))]
    assert rc == [D("510.80"), D("496.61"), D("567.55")]
    assert primero["valor_comercial"] is None


@pytest.mark.parametrize(("siniestros", "nivel", "rc"), [(0, 10, "544.85"), (1, 13, "681.06"), (7, 19, "1021.60")])
def test_el_bonus_malus_se_mueve_por_numero_de_siniestros(siniestros, nivel, rc):
    en = contrato(tarifa("autos-bonus-malus"))
    renovado = AUTOS.renovar(en, vehiculo(en), siniestros)
    assert (renovado["nivel"], AUTOS.tarificar(en, renovado).coberturas[2].prima) == (nivel, D(rc))


def test_a_declaracion_por_promedio_de_conductores():
    en = contrato(modalidad="declaracion", base="conductores_promedio")
    datos = {"descripcion": "Sitio", "estado": "Jalisco", "valor_maximo": 250_000, "cantidad": "7.5"}
    assert primas(en, **datos, vehiculos=5)["rc"] == D("9375.00")
    with pytest.raises(DatosInvalidos, match="cinco vehículos"):
        primas(en, **datos, vehiculos=4)


def test_las_muestras_son_coherentes_y_las_faltas_se_nombran():
    assert [AUTOS.revisar_tarifa(tarifa(muestra.clave)) for muestra in AUTOS.muestras()] == [[], []]
    rota = con_tablas(
        tarifa(),
        cuotas_autos=tarifa().tablas["cuotas_autos"][1:],
        credibilidad=tarifa().tablas["credibilidad"][::2],
        deducibles=[{**fila, "es_base": False} for fila in tarifa().tablas["deducibles"][:2]],
    )
    faltas = " ".join(AUTOS.revisar_tarifa(rota))
    assert "cuotas: 1, 2." in faltas and "hueco" in faltas and "deducible base" in faltas


def test_sin_alcaldia_se_advierte_que_el_robo_va_sin_recargo():
    casos = ({}, {"alcaldia": "Iztacalco"}, {"paquete": "rc"})
    avisos = [" ".join(cotizar(estado="Ciudad de México", **datos).avisos) for datos in casos]
    assert ["alcaldía" in texto for texto in avisos] == [True, False, False]
