from dataclasses import replace
from decimal import Decimal as D

import pytest

from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from polizas.calculo.cobranza.cargo import totalizar
from ramos.beneficios.calculo import hojas, vinculos
from tarifas.contrato.composicion import tarifa_de_muestra
from tests.ramos.beneficios.casos import RAMO, contrato, hoja, precio, tarifa, vinculo

UTILIDAD = {"concepto": "I", "importe_anual": 10_000_000, "meses": 6}
GANANCIAS = {"importe_anual": 12_500_000, "contribucion_pct": "80"}
HOJA = hoja(
    ventas=20_000_000,
    terminado_inicial=1_000_000,
    terminado_final=1_500_000,
    otros_ingresos=300_000,
    materia_inicial=800_000,
    materia_compras=8_000_000,
    materia_final=1_000_000,
    materiales=400_000,
    servicios=100_000,
)


def tercero(cuota, parte, **datos):
    return {
        "razon_social": f"Proveedor {cuota}",
        "ubicacion": "Toluca",
        "operaciones": "Hilados",
        "cuota_millar": cuota,
        "participacion_pct": parte,
        "independiente": True,
        **datos,
    }


@pytest.mark.parametrize("muestra", RAMO.muestras(), ids=lambda muestra: muestra.clave)
def test_cada_forma_de_muestra_se_puede_aprobar(muestra):
    assert RAMO.revisar_tarifa(tarifa_de_muestra(RAMO, muestra)) == []


def test_la_cuota_basica_es_ponderada():
    assert vinculos.cuota_basica([vinculo(30_000_000, 3), vinculo(10_000_000, 7)]) == 4


def test_el_seguro_de_incendio_debe_llegar_a_80_por_ciento():
    assert precio("utilidades", UTILIDAD, vinculos=[vinculo(valor_reposicion=50_000_000)]).prima == 32_000
    with pytest.raises(DatosInvalidos, match=r"76\.92"):
        precio("utilidades", UTILIDAD, vinculos=[vinculo(valor_reposicion=52_000_000)])


def test_los_meses_van_por_bandas():
    assert [precio("utilidades", {**UTILIDAD, "meses": meses}).prima for meses in (6, 7)] == [32_000, 40_000]
    for meses in (0, 13):
        with pytest.raises(DatosInvalidos):
            precio("utilidades", {**UTILIDAD, "meses": meses})


def test_la_hoja_combinada():
    uno = contrato("ganancias_brutas", {"hoja": HOJA, "contribucion_pct": "80"})
    assert [hojas.resultado(uno.tarifa, uno.incisos[0]["hoja"], letra=letra) for letra in ("A", "D", None)] == [
        20_500_000,
        -8_300_000,
        12_500_000,
    ]
    assert RAMO.anexos(uno, uno.incisos)[1].totales == ["E. Ganancias brutas", 0, 12_500_000]
    assert set(RAMO.tarificar(uno, uno.incisos[0]).faltantes) == {"hoja_elaboro", "hoja_cierre"}


@pytest.mark.parametrize(
    ("nomina", "suma", "prima"),
    [("incluida", 10_000_000, 28_000), ("excluida", 7_600_000, 21_280), ("limitada", 8_320_000, 23_296)],
)
def test_opciones_de_nomina(nomina, suma, prima):
    resultado = precio(
        "ganancias_brutas",
        {**GANANCIAS, "nomina": nomina, "nomina_anual": 3_000_000, "nomina_dias": "90", "nomina_limitada": 900_000},
    )
    assert (resultado.suma_asegurada, resultado.prima) == (suma, prima)


@pytest.mark.parametrize(
    "cambios",
    [
        {"contribucion_pct": "90"},
        {"contribucion_pct": "90", "nomina": "excluida", "nomina_anual": 1},
        {"contribucion_pct": "50", "nomina": "excluida", "nomina_anual": 1},
        {"hoja": hoja(ventas=-1)},
        {"hoja": hoja(ventas=1, materiales=2)},
        {"importe_anual": None},
    ],
)
def test_lo_que_no_tiene_cuota_o_suma_se_rechaza(cambios):
    with pytest.raises(DatosInvalidos):
        precio("ganancias_brutas", {**GANANCIAS, **cambios})


def test_comercial_y_rentas_desde_su_hoja():
    comercio = precio(
        "comercial",
        {"hoja": hoja(ventas=9_000_000, mercancia_compras=5_200_000, otros_ingresos=200_000), "meses": 4},
        vinculos=[vinculo(cuota=5)],
    )
    assert (comercio.suma_asegurada, comercio.prima) == (4_000_000, 10_000)
    assert precio("rentas", {"hoja": hoja(rentas=1_300_000, conserje=100_000), "meses": 12}).prima == 5760


def test_cada_inciso_de_utilidades_toma_su_parte_de_la_hoja():
    filas = hoja(utilidad=100_000, alquileres=150_000, sueldos_jornales_y_gratificaciones=250_000)
    uno = contrato("utilidades", *({"concepto": concepto, "hoja": filas, "meses": 9} for concepto in hojas.CONCEPTOS))
    assert [RAMO.tarificar(uno, inciso).suma_asegurada for inciso in uno.incisos] == [100_000, 150_000, 250_000]
    with pytest.raises(ErrorDeNegocio, match="un solo inciso"):
        RAMO.tarificar(replace(uno, incisos=[uno.incisos[0]] * 2), uno.incisos[0])


@pytest.mark.parametrize(
    ("mayor", "prima"),
    [
        (tercero(10, 60, continua_pct=25), 26_250),
        (tercero(10, 60), 21_000),
        (tercero(10, 60, papel="receptora"), 35_000),
    ],
)
def test_contingente_toma_la_cuota_mayor_y_el_descuento_menor(mayor, prima):
    assert precio("contingente", GANANCIAS, terceros=[tercero(6, 40), mayor]).prima == prima


def test_la_dependencia_total_pide_sumas_iguales():
    assert precio("contingente", GANANCIAS, terceros=[tercero(10, 100)], vinculos=[vinculo(10_000_000)]).prima == 35_000
    with pytest.raises(DatosInvalidos, match="igual"):
        precio("contingente", GANANCIAS, terceros=[tercero(10, 100)])


def test_prima_total_trimestral():
    coberturas = {clave: replace(una, iva_pct=D(15)) for clave, una in tarifa("utilidades").coberturas.items()}
    cargo = totalizar(
        {"interrupcion": D(32_000)},
        coberturas,
        tarifa("utilidades").fila("planes_de_pago", clave="trimestral")["recargo_pct"],
        D(400),
    )
    assert (cargo.recargo, cargo.iva, cargo.total) == (1600, 5100, 39_100)


def test_un_riesgo_adicional_pide_tenerlo_en_incendio_y_terremoto_pide_autorizacion():
    sismo = {"riesgos": ["terremoto"], "zona_sismica": "G", "respaldo": "Reaseguradora Ejemplo, nota 7"}
    with pytest.raises(DatosInvalidos, match="no cubre"):
        precio("utilidades", UTILIDAD, **sismo)
    resultado = precio(
        "utilidades",
        UTILIDAD,
        **sismo,
        vinculos=[vinculo(riesgos=["incendio_rayo", "terremoto"], prima_catastrofica=40_000)],
    )
    assert [linea.prima for linea in resultado.coberturas] == [24_000, 8000]
    assert "nota 7" in resultado.referencias[0]


def test_chomage_viene_deshabilitada():
    with pytest.raises(ErrorDeNegocio, match="deshabilitada"):
        precio("chomage", {"importe_anual": 1000, "porcentaje_pct": 10, "cuota_millar": 2})
