from dataclasses import replace
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.tablas.lector import leer_tabla
from ramos.incendio.calculo import ajustes, primer_riesgo
from ramos.incendio.calculo.comparacion import comparar
from ramos.incendio.ramo import INCENDIO
from tests.ramos.incendio.casos import a_cuota, absoluto, contrato, precios, primas, relativo, tarifa

BASICA = "incendio_rayo"
LLOYDS = primer_riesgo.escala(tarifa().tablas["primer_riesgo_absoluto"])
CASA = {"apartado": "edificio", "uso": "vivienda", "km_costa": 300}


def test_la_muestra_pasa_su_propia_revision():
    assert INCENDIO.revisar_tarifa(tarifa()) == []
    assert len(INCENDIO.muestras()[0].clausulas) == 25


def test_una_tabla_de_primer_riesgo_decreciente_no_se_aprueba():
    filas = [
        {**f, "factor_descuento_pct": D("76.6")} if f["primer_riesgo_pct"] == 31 else f
        for f in tarifa().tablas["primer_riesgo_absoluto"]
    ]
    mala = replace(tarifa(), tablas={**tarifa().tablas, "primer_riesgo_absoluto": filas}, derivados={})
    assert "32.00" in INCENDIO.revisar_tarifa(mala)[0]


def test_a_valor_total_y_a_primer_riesgo_relativo_80_20():
    assert primas(a_cuota("5.3", valor=700_000)) == {BASICA: 3710}
    assert primas(a_cuota("5.3", valor=700_000, **relativo(80))) == {BASICA: 3339}
    assert primer_riesgo.prima(D(560_000), D("5.3"), primer_riesgo.factor_de_recargo(D("0.9"), D(80))) == 3339


def test_tres_incisos_a_80_20():
    incisos = [a_cuota(c, valor=v, **relativo(80)) for c, v in (("2.2", 150_000), ("1.8", 700_000), ("1.8", 150_000))]
    assert [(p.prima, p.suma_asegurada) for p in precios(*incisos)] == [(297, 120_000), (1134, 560_000), (243, 120_000)]


def test_al_70_el_relativo_descuenta_mas_que_el_absoluto():
    entera, con_absoluto, con_relativo = (
        primas(a_cuota(1, **m))[BASICA] for m in ({}, absoluto(700_000), relativo(70))
    )
    assert (entera - con_absoluto, entera - con_relativo) == (127, 160)
    assert round(100 * ((entera - con_relativo) / (entera - con_absoluto) - 1), 2) == D("25.98")


@given(
    valor=st.decimals(1000, 10**10, places=2), pct=st.decimals(1, 100, places=3), cuota=st.decimals("0.1", 50, places=4)
)
def test_las_dos_formulas_de_la_prima_coinciden(valor, pct, cuota):
    descuento = primer_riesgo.factor_de_descuento(LLOYDS, pct)
    sobre_el_limite = primer_riesgo.prima(valor * pct / 100, cuota, primer_riesgo.factor_de_recargo(descuento, pct))
    assert abs(primer_riesgo.prima(valor, cuota, descuento) - sobre_el_limite) < D("1e-12")
    assert pct / 100 <= descuento <= 1


def test_los_recargos_se_suman_sobre_la_base_y_el_descuento_se_compone():
    inciso = {
        "clase_municipal": "C",
        "inflamables_pct": 3,
        "descuento_protecciones": "extinguidores_vigilancia",
        "valor": 400_000,
    }
    assert primas(inciso) == {BASICA: 1596}


def test_el_absoluto_interpola():
    assert primas(a_cuota(3, valor=2_000_000, **absoluto(1_250_000))) == {BASICA: 5136}


def test_un_limite_compartido_se_mide_contra_todos_sus_valores():
    edificio, resto = precios(
        a_cuota(3, valor=1_500_000, **absoluto(1_250_000, "ubicacion")),
        a_cuota(3, valor=500_000, sublimite=100_000, **absoluto(None, "ubicacion")),
    )
    assert edificio.prima + resto.prima == 5136
    assert edificio.suma_asegurada + resto.suma_asegurada == 1_250_000
    assert resto.coberturas[0].suma_asegurada == 100_000


@pytest.mark.parametrize(
    ("cambios", "prima"),
    [
        ({}, 700),
        ({"km_costa": 100}, 1450),
        ({"techo": "lamina"}, 1500),
        ({"vidrio_m2": 13}, 1500),
        ({"otros_usos_pct": 10}, 2000),
        ({"uso": "desocupado", "clase_municipal": "E"}, 1140),
        ({"niveles": 6, "recargo_pisos": "1.25"}, 2750),
        ({"explosivos_kg": 30}, 700),
        ({"descuento_nucleo": "nucleo_habitacional", "viviendas": 40, "valor_vivienda": 500_000}, 595),
    ],
)
def test_fracciones_de_edificios(cambios, prima):
    assert primas({**CASA, **cambios})[BASICA] == prima


@pytest.mark.parametrize(("kilos", "prima"), [(15, 3550), (16, 5325), (25, 5325), (26, 7100)])
def test_bandas_de_explosivos(kilos, prima):
    assert primas({"apartado": "rci", "explosivos_kg": kilos})[BASICA] == prima


def test_hidrantes_dan_clase_a_y_los_descuentos_se_componen_solo_donde_alcanzan():
    comun = {
        "apartado": "rci",
        "clase_municipal": "E",
        "descuento_protecciones": "hidrantes",
        "descuento_construccion": "construccion_superior",
    }
    assert primas({**comun, "adicionales": ["huracan_granizo"]}) == {BASICA: 923, "huracan_granizo": 600}
    assert primas({**comun, "rubro": "existencias"})[BASICA] == D("2307.50")
    assert primas({**comun, "rubro": "existencias", "descuento_protecciones_pct": 10})[BASICA] == 3834
    assert primas(comun, usando=tarifa(descuento_total_max=50))[BASICA] == 1775


def test_los_riesgos_comunicados_toman_la_cuota_mayor():
    tienda, taller, aparte = precios(
        {"giro": "60.1", "comunicacion": "abierta"},
        {"comunicacion": "abierta"},
        {"giro": "60.1", "comunicacion": "protegida"},
    )
    assert (tienda.prima, taller.prima, aparte.prima) == (3500, 3500, 2250)


def test_terremoto_cobra_sobre_su_suma_y_queda_fuera_del_relativo():
    terremoto = precios(relativo(50, zona_sismica="E", adicionales=["terremoto"]))[0].coberturas[1]
    assert (terremoto.suma_asegurada, terremoto.prima) == (750_000, 1425)


def test_extension_con_recargos_y_explosion_incluida_por_ley():
    assert (
        primas({"adicionales": ["extension_cubierta"], "nivel_huelgas": "3", "nivel_huracan": "2"})[
            "extension_cubierta"
        ]
        == 2600
    )
    assert primas({"adicionales": ["explosion"]}) == {BASICA: 3500}
    assert primas({"adicionales": ["explosion"]}, usando=tarifa(explosion_en_basica=False))["explosion"] == 250


def test_deducible_convenido_y_todo_riesgo():
    convenido = {"deducible_convenido": True, "deducible_pct": 1, "descuento_deducible_pct": 20}
    assert primas({"adicionales": ["inundacion"]}, **convenido) == {BASICA: 2800, "inundacion": 720}
    assert (
        primas({"adicionales": ["extension_cubierta"]}, tipo="todo_riesgo", recargo_todo_riesgo_pct=10)["todo_riesgo"]
        == 460
    )
    with pytest.raises(DatosInvalidos, match="debe ser menor"):
        primas(
            {"adicionales": ["extension_cubierta", "inundacion", "combustion_espontanea"]},
            tipo="todo_riesgo",
            recargo_todo_riesgo_pct=20,
        )


def test_la_dispersion_salta_terremoto_y_ubicaciones_pequenas():
    grandes = [
        {"ubicacion": f"Tienda {n}", "valor": 1_100_000, "zona_sismica": "A", "adicionales": ["terremoto"]}
        for n in range(5)
    ]
    *otras, pequena = precios(*grandes, {"ubicacion": "Kiosco", "valor": 100_000}, dispersion_pct=20)
    assert [linea.prima for linea in otras[0].coberturas] == [3080, 297]
    assert pequena.prima == 350
    assert precios(*grandes, dispersion_pct=20)[0].coberturas[0].prima == 3850


HOJA = {
    "escenarios": [{"nombre": "Horno", "inicio": "Horno"}, {"nombre": "Bodega", "inicio": "Andén"}],
    "areas": [
        {"escenario": "Horno", "area": "Nave", "rubro": "edificio", "valor": 600_000, "dano_pct": 80},
        {"escenario": "horno", "area": "Oficinas", "rubro": "edificio", "valor": 400_000, "dano_pct": 10},
        {"escenario": "Bodega", "area": "Bodega", "rubro": "edificio", "valor": 300_000, "dano_pct": 100},
    ],
}


def test_la_pme_es_el_peor_escenario_y_el_limite_debe_alcanzarla():
    precio = precios(absoluto(600_000), **HOJA)[0]
    assert precio.coberturas[0].pml == 520_000
    assert any("650,000" in aviso for aviso in precio.avisos)
    with pytest.raises(DatosInvalidos, match="520,000"):
        precios(absoluto(500_000), **HOJA)


@pytest.mark.parametrize(
    ("inciso", "campo"),
    [
        (absoluto(1_000_001), "limite"),
        (absoluto(199_999), "limite"),
        (absoluto(None), "limite"),
        (relativo(85), "primer_riesgo_pct"),
        (relativo(80, riesgo_especial="algodonero"), "modalidad"),
        (relativo(80, **CASA), "modalidad"),
        ({"giro": "50.1"}, "apartado"),
        ({"giro": "otro"}, "giro"),
        ({**CASA, "otros_usos_pct": 11}, "apartado"),
        ({"niveles": 6}, "recargo_pisos"),
        ({"recargo_construccion_pct": 10}, "recargo_construccion_pct"),
        ({"adicionales": ["terremoto"]}, "zona_sismica"),
        ({"adicionales": ["extension_cubierta", "huracan_granizo"]}, "adicionales"),
        ({"descuento_protecciones": "hidrantes", "descuento_protecciones_pct": 36}, "descuento_protecciones_pct"),
        (
            {"descuento_cuota_especifica": "especifica_manufactura", "calificacion": "Buena"},
            "descuento_cuota_especifica",
        ),
        ({"formas": ["declaracion"]}, "formas"),
        ({"area_fuego": "Bodega", "separacion_m": 15}, "separacion_m"),
        ({"area_fuego": "Bodega", "separacion_m": 30, "inflamables_pct": 2}, "separacion_m"),
    ],
)
def test_lo_que_la_tarifa_no_admite_senala_su_campo(inciso, campo):
    with pytest.raises(DatosInvalidos) as error:
        precios(inciso)
    assert campo in error.value.errores


def test_una_ubicacion_no_esta_en_dos_zonas():
    with pytest.raises(ErrorDeNegocio, match="zona sísmica"):
        precios({"zona_sismica": "A"}, {"zona_sismica": "G", "ubicacion": "PRINCIPAL"})


def test_las_modalidades_lado_a_lado():
    prueba = {"primer_riesgo_pct": D(80), "causa": BASICA, "dano_pct": D(50), "aumento_pct": D(25)}
    _, prima, _, pago, _ = comparar(INCENDIO, contrato({}), prueba).bloques[0].filas
    assert prima[1:] == [3500, 3150, 3178]
    assert pago[1:] == [500_000, 500_000, 625_000]


def test_la_prima_definitiva_de_existencias_sigue_el_promedio_entre_minimo_y_maximo():
    assert primas({"rubro": "existencias", "formas": ["declaracion"]})[BASICA] == 2625
    ocupacion = ajustes.ocupacion_pct(
        [(D(200), D(1000)), (D(1400), D(1000)), (None, D(1000)), (D(600), D(1000))], D(50)
    )
    assert ajustes.prima_definitiva(D(2625), D(75), ocupacion) == 2450
    assert ajustes.ocupacion_pct([(D(100), D(1000))], D(50)) == 50


def test_los_anexos_dicen_lo_pactado():
    uno = contrato(
        absoluto(600_000, formas=["prorrata"]),
        {"rubro": "existencias"},
        tolerancia_pct=10,
        condiciones=["reinstalacion"],
        **HOJA,
    )
    valores, pme, endosos = INCENDIO.anexos(uno, uno.incisos)
    assert valores.filas[0][2] == "Primer riesgo absoluto 60/40"
    assert [fila[0] for fila in pme.filas] == ["Horno (es la PME)", "Bodega"]
    assert "más de 10 % sobre" in dict(endosos.filas)["Primer riesgo absoluto"]
    assert not INCENDIO.admite_corto_plazo(uno, uno.incisos)


def test_una_relacion_de_bienes_se_lee_de_un_archivo():
    archivo = (
        "Predio;Domicilio;Protección municipal;Apartado de la tarifa;Giro;Rubro;Valor de los bienes;Modalidad;Límite\n"
        "Planta;Calle Ejemplo 1;B;rci;30.2;Edificio;$4,000,000.00;Primer riesgo absoluto;8,000,000.00\n"
        "Planta;Calle Ejemplo 1;B;rci;30.2;Maquinaria y equipo;$6,000,000.00;absoluto;\n"
    )
    filas = leer_tabla(archivo.encode("cp1252"), INCENDIO.campos_inciso(tarifa(), {})).filas
    assert sum(precio.prima for precio in precios(*filas)) == D("33845.70")
