from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.errores import ErrorDeNegocio
from nucleo.informe import Grafica
from ramos.agricola.calculo import clima
from ramos.agricola.calculo.experiencia import prima_pura
from ramos.agricola.ramo import AGRICOLA
from tests.ramos.agricola.casos import COSTOS, INTEGRAL, PAPA, contrato, parcela, tarifa
from tests.tarifas.constructores import estudiar

METODOS = {metodo.clave: metodo for metodo in AGRICOLA.estudios()}


def correr(clave, filas=None, **opciones):
    return estudiar(METODOS[clave], filas, **opciones)


def borrador(resultado, muestra=INTEGRAL):
    propuesta = resultado.proponer(tarifa(muestra))
    return tarifa(muestra, tablas=propuesta.tablas, **propuesta.parametros)


def anios(*indemnizaciones, zona="Valle Nuevo"):
    fija = {"zona": zona, "cultivo": "Maiz", "modalidad": "Temporal", "superficie_asegurada": 10, "cobertura": 100}
    return [fija | {"anio": 2000 + i, "indemnizacion": pagado} for i, pagado in enumerate(indemnizaciones)]


def test_maiz_de_temporal_en_san_luis_potosi():
    (zona,) = correr("prima-agricola").datos["zonas"]
    claves = ("prima_base_pct", "extra_prima_pct", "prima_pura_total_pct", "prima_de_tarifa_pct")
    assert [round(zona[clave], 4) for clave in claves] == [D("27.6642"), D("14.0977"), D("41.7619"), D("55.6826")]
    assert zona["observaciones"] == 10
    primero = zona["anios"][0]
    assert round(primero["frecuencia_pct"] / 100 * primero["costo_medio"], 8) == round(D(541572) / 3806, 8)


def test_un_anio_sin_siniestros_es_una_observacion():
    (zona,) = correr("prima-agricola", anios(None, 0, 10, 20, 90)).datos["zonas"]
    assert (zona["observaciones"], zona["prima_base_pct"]) == (5, 10)


def test_la_extra_prima_puede_superar_a_la_base():
    prima = prima_pura([D(0), D(1), D(1), D(1), D(90)])
    assert prima.extra_pct > prima.base_pct == 1


def test_con_cuatro_anios_no_hay_tasa_y_se_dice_por_que():
    with pytest.raises(ErrorDeNegocio, match=r"al menos 5 años .* y hay 4"):
        correr("prima-agricola", anios(1, 2, 3, 4))
    resultado = correr("prima-agricola", anios(1, 2, 3, 4) + anios(1, 2, 3, 4, 5, zona="Otra"))
    assert [zona["zona"] for zona in resultado.datos["zonas"]] == ["Otra"]
    assert "Valle Nuevo" in resultado.informe.avisos[0]


def test_una_indemnizacion_mayor_que_la_cobertura_se_senala():
    with pytest.raises(ErrorDeNegocio, match="2002: la indemnización excede"):
        correr("prima-agricola", anios(1, 2, 300, 4, 5))


def test_una_zona_nueva_llega_al_borrador_lista_para_cotizar():
    nueva = borrador(correr("prima-agricola", anios(30, 30, 30, 30, 30)))
    assert not AGRICOLA.revisar_tarifa(nueva)
    poliza = contrato(nueva, zona="Valle Nuevo")
    assert AGRICOLA.tarificar(poliza, parcela(poliza)).prima == D(90_000) * D("0.40")


def test_rendimientos_medios():
    resultado = correr("rendimientos", zona="jalisco", cultivo="maíz", modalidad="temporal")
    datos = resultado.datos
    assert (datos["rendimiento_medio"], datos["deficit_medio"], round(datos["tasa_pct"], 2)) == (
        950,
        D("106.25"),
        D("13.42"),
    )
    assert borrador(resultado).fila("tasas", zona="Jalisco", modalidad="temporal")["prima_pura_total_pct"] == D("13.42")


def test_sin_destino_el_estudio_corre_y_el_borrador_lo_pide():
    with pytest.raises(ErrorDeNegocio, match="zona, cultivo, modalidad"):
        borrador(correr("rendimientos"))


def test_estratos():
    nueva = borrador(correr("estratos", tasa_base_pct=8))
    assert nueva.fila("tasas", zona="Zacatecas", cultivo="frijol")["prima_pura_total_pct"] == D("19.20")


def test_suficiencia_senala_los_anios_malos_y_escala_las_tasas():
    filas = [{"anio": 2020, "prima": 1000, "indemnizacion": 750}, {"anio": 2021, "prima": 1000, "indemnizacion": 900}]
    resultado = correr("suficiencia-agricola", filas)
    assert (resultado.datos["anios_insuficientes"], resultado.datos["cambio_pct"]) == ([2021], 10)
    assert borrador(resultado).fila("tasas", zona="Chiapas")["prima_pura_total_pct"] == D("13.31")


@pytest.mark.parametrize(("opciones", "tasa"), [({}, "19.6054"), ({"tormentas_fuertes": "0.05"}, "9.2790")])
def test_granizo_en_papa(opciones, tasa):
    datos = correr("granizo", **opciones).datos
    assert (round(datos["tasa_pct"], 4), datos["zona_de_granizo"]) == (D(tasa), 2)


def test_zonas_de_granizo():
    assert [clima.zona_de_granizo(D(dias)) for dias in ("5", "4.9", "3", "1", "0.9")] == [1, 2, 2, 3, 4]


def test_prima_comercial():
    assert correr("prima-comercial").datos["prima_comercial_pct"] == D("17.2")


def test_agregacion_pondera_por_superficie():
    datos = correr("agregacion").datos
    assert [zona["tasa_pct"] for zona in datos["zonas"]] == [D("5.4"), 6]


def test_un_ciclo_que_cruza_el_anio_nuevo_recibe_la_helada_de_enero():
    helada = [{"riesgo": "helada", "mes": 1, "probabilidad_pct": 10}]
    resultado = correr("clima-probabilidades", helada, dano_alto_pct=50, margen_pct=10, zona="Sabana de Bogotá")
    por_mes = resultado.datos["total_por_mes_pct"]
    assert por_mes[10] == D("0.10") * 62 * D("0.5") * D("1.1")
    assert por_mes[4] == 0
    poliza = contrato(borrador(resultado, COSTOS), PAPA, ciclo="otono_invierno", fecha_de_siembra="2027-11-05")
    memoria = {linea.etiqueta: linea.resultado for linea in AGRICOLA.tarificar(poliza, parcela(poliza)).memoria}
    assert memoria["Helada"] == D("3.41")


def test_ocurrencias_de_una_estacion():
    def enero(*anios):
        return [
            (date(2020 + i, 1, dia), D(valor))
            for i, valores in enumerate(anios)
            for dia, valor in enumerate(valores, 1)
        ]

    helada = clima.ocurrencia_de_helada(enero(["-3.1", "-4", "-3"], ["-1", "2"], ["-2"], ["5"]))
    assert helada == {("alto", 1): D("0.25"), ("medio", 1): D("0.25"), ("bajo", 1): D("0.25")}
    assert clima.ocurrencia_de_sequia(enero(["0.1", "0.2"], ["0.2"])) == {("alto", 1): D("0.5")}
    assert clima.ocurrencia_de_vientos(enero([70, 80, 10], [20]), D(60)) == {
        ("alto", 1): D("0.1"),
        ("medio", 1): D("0.2"),
    }
    inundaciones = [*enero([1], [0]), (date(2020, 2, 1), D(1)), (date(2021, 2, 1), D(0))]
    assert clima.ocurrencia_de_inundacion(inundaciones) == {("alto", 1): D("0.25"), ("alto", 2): D("0.25")}


def test_una_serie_sin_todos_los_meses_no_da_tasa():
    with pytest.raises(ErrorDeNegocio, match="no tiene lecturas de febrero"):
        correr("clima", [{"fecha": "2020-01-05", "temperatura_minima": -4}])


@pytest.mark.parametrize("clave", METODOS)
def test_todo_estudio_grafica_su_ejemplo_y_ofrece_un_borrador(clave):
    resultado = correr(clave)
    assert any(isinstance(bloque, Grafica) for bloque in resultado.informe.bloques)
    assert resultado.proponer
