from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.campos import validar
from nucleo.errores import ErrorDeNegocio
from ramos.autos.calculo import conglomerados, estadistica, flotilla, regresion
from ramos.autos.calculo.claves import BASICAS
from ramos.autos.calculo.comerciales import cuotas_comerciales
from ramos.autos.calculo.conglomerados import Grupo
from ramos.autos.ramo import AUTOS
from tests.ramos.autos.casos import con_tablas, contrato, cotizar, primas, tarifa
from tests.tarifas.constructores import estudiar

METODOS = {metodo.clave: metodo for metodo in AUTOS.estudios()}


def correr(clave, filas=None, **opciones):
    return estudiar(METODOS[clave], filas, **opciones)


def cerca(valor, esperado, tolerancia="0.01"):
    return abs(valor - D(esperado)) <= D(tolerancia)


def renglon(n, prima, siniestros, monto, **otros):
    medidas = {
        "unidades_expuestas": n,
        "prima_devengada": prima,
        "num_siniestros": siniestros,
        "monto_siniestros": monto,
    }
    return {"cobertura": "DM", **medidas, **otros}


@pytest.mark.parametrize(
    ("cobertura", "grupo", "esperados"),
    [
        ("DM", 10, ("26.680", "3075.19", "73.648", "820.47")),
        ("RT", 17, ("1.798", "11392.40", "53.029", "204.89")),
        ("RT", 6, ("3.783", "40794.43", "264.464", "1543.32")),
        ("RC", None, ("8.841", "2236.874", "57.244", "197.770")),
        ("GMO", None, ("0.860", "3483.339", "43.690", "29.95")),
    ],
)
def test_la_experiencia_de_1993(cobertura, grupo, esperados):
    (fila,) = [
        f for f in correr("autos-experiencia").datos["filas"] if (f["cobertura"], f["grupo"]) == (cobertura, grupo)
    ]
    medidas = [fila[clave] for clave in ("frecuencia_pct", "severidad", "siniestralidad_pct", "prima_de_riesgo")]
    assert all(map(cerca, medidas, esperados))


def test_el_monto_bruto_se_carga_con_gastos_de_ajuste():
    total = correr("autos-experiencia", [renglon(1, 1, 1, 40_235_999)]).datos["totales"]["DM"]
    assert cerca(total["monto_siniestros"], "43716412.91")


def test_los_grupos_se_suman_y_la_clave_sin_clasificar_queda_fuera():
    filas = [renglon(10, 1, 5, 1, grupo=1), renglon(90, 1, 5, 1, grupo=1), renglon(100, 1, 90, 1, grupo=1, clave="99")]
    datos = correr("autos-experiencia", filas).datos
    assert [(fila["grupo"], fila["frecuencia_pct"]) for fila in datos["filas"]] == [(1, 10), (None, 90)]
    assert datos["totales"]["DM"]["frecuencia_pct"] == 50


def test_sin_denominador_no_hay_cifra_y_sin_siniestros_la_prima_es_cero():
    vacio, limpio = correr("autos-experiencia", [renglon(0, 0, 0, 0, grupo=1), renglon(5, 9, 0, 0, grupo=2)]).datos[
        "filas"
    ]
    assert (vacio["frecuencia_pct"], vacio["prima_de_riesgo"]) == (None, None)
    assert (limpio["severidad"], limpio["prima_de_riesgo"]) == (None, 0)


def test_la_experiencia_se_filtra_y_se_corta_por_estado():
    filas = [
        renglon(10, 1, n, 1, estado=e, anio=a)
        for n, e, a in ((1, "Puebla", 2025), (2, "Colima", 2025), (9, "Colima", 2024))
    ]
    datos = correr("autos-experiencia", filas, por="estado", desde=2025).datos
    assert [(fila["estado"], fila["num_siniestros"]) for fila in datos["filas"]] == [("Colima", 2), ("Puebla", 1)]
    with pytest.raises(ErrorDeNegocio, match="Ningún renglón"):
        correr("autos-experiencia", filas, clase="camiones")


def test_la_experiencia_mueve_la_cuota_segun_su_credibilidad():
    filas = [renglon(1_000, 100_000, 200, 102_000, grupo=8, incluye_ajuste=True)]
    nuevas = correr("autos-experiencia", filas, reinstalacion_pct=0).proponer(tarifa()).tablas["cuotas_autos"]
    assert (nuevas[7]["dm_t1_pct"], nuevas[7]["rt_t1_pct"]) == (D("1.8649"), D("0.1796"))


def test_t1_y_t2_del_topaz():
    resultado = correr("autos-cuotas")
    grupo = resultado.datos["grupos"][0]
    assert cerca(grupo["t1_pct"], "1.5567", "0.0001") and cerca(grupo["t2_pct"], "0.5687", "0.0001")
    assert cerca(grupo["control"], grupo["prima_de_riesgo"], "1e-15")
    assert resultado.proponer(tarifa()).tablas["cuotas_autos"][9]["dm_t1_pct"] == D("1.5567")


@pytest.mark.parametrize(
    ("columna", "grupo", "alza", "esperadas"),
    [
        ("dm", 1, "0", ("0.8804", "1.25771", "1.75086")),
        ("dm", 1, "32.2", ("1.16389", "1.66270", "1.75086")),
        ("dm", 8, "32.2", ("2.05452", "2.93503", "0.99014")),
        ("rt", 38, "32.2", ("0.40387", "0.57696", "2.91786")),
    ],
)
def test_las_cuotas_comerciales_publicadas(columna, grupo, alza, esperadas):
    de_1995 = tarifa(gasto_adquisicion_auto_pct=10, incremento_refacciones_pct=alza)
    fila = next(una for una in cuotas_comerciales(de_1995) if una.grupo == grupo and una.cobertura == BASICAS[columna])
    obtenidas = (fila.t1_con_alza, fila.t1_de_tarifa, fila.t2_de_tarifa)
    assert all(cerca(una, otra, "0.00001") for una, otra in zip(obtenidas, esperadas, strict=True))


def test_la_cuota_de_riesgo_de_gastos_medicos():
    en = contrato(modalidad="flotilla", unidades=1)
    assert [linea.resultado for linea in cotizar(en).memoria if "inflación" in linea.etiqueta][-1] == D("36.21")


def test_los_descuentos_por_deducible_de_rc_siguen_su_logaritmo():
    def tabla(clase):
        return [f for f in tarifa().filas("deducibles", tipo_vehiculo=clase, cobertura="rc") if f["deducible"]]

    assert all(cerca(-f["ajuste_pct"], 2 * n * f["deducible"].ln(), "0.05") for n, f in enumerate(tabla("auto"), 1))
    pesados = tabla("camion_pesado")
    assert all(cerca(-f["ajuste_pct"], sum(g["deducible"].ln() for g in pesados[:n])) for n, f in enumerate(pesados, 1))


def test_la_curva_de_limites_da_la_prima_base_publicada():
    resultado = correr("autos-limite-rc")
    assert cerca(resultado.datos["prima_base"], "164.808", "0.001") and cerca(
        resultado.datos["incremento"], "16.481", "0.001"
    )
    parametros = resultado.proponer(tarifa()).parametros
    assert (parametros["rc_prima_base"], parametros["rc_incremento"]) == (D("164.81"), D("16.48"))


def test_la_curva_puede_sustituir_a_los_tramos():
    tablas = correr("autos-limite-rc", con_curva=True).proponer(tarifa()).tablas
    assert primas(contrato(con_tablas(tarifa(), **tablas), 1, modalidad="flotilla"), rc_limite=100_000)["rc"] == D(
        "292.56"
    )


def test_la_revision_compara_topa_y_pondera():
    assert cerca(correr("autos-revision").datos["filas"][0]["t1_cambio_pct"], "22.111", "0.001")
    base = {"cobertura": "DM", "t1_anterior_pct": 1, "t2_anterior_pct": 1, "t1_indicada_pct": 2, "t2_indicada_pct": 2}
    conservada = base | {"clave": "14", "prima": 300, "conservar": True}
    resultado = correr(
        "autos-revision", [base | {"grupo": 1, "prima": 100}, conservada | {"motivo": "Pocos datos"}], tope_pct=20
    )
    assert resultado.datos["efecto_pct"] == 5
    tablas = resultado.proponer(tarifa()).tablas
    assert (tablas["cuotas_autos"][0]["dm_t1_pct"], tablas["cuotas_por_clave"][0]["dm_t1_pct"]) == (D("1.2"), 1)
    with pytest.raises(ErrorDeNegocio, match="Motivo"):
        correr("autos-revision", [conservada])


def test_la_tendencia_se_mide_o_se_toma_de_un_indice():
    filas = [renglon(1, 1, 1, monto, anio=anio) for anio, monto in ((2023, 90), (2024, 100), (2025, 110))]
    resultado = correr("autos-tendencia", filas, indice_inicial=120, indice_final=132)
    assert resultado.proponer(tarifa()).parametros == {"incremento_refacciones_pct": 20, "inflacion_pct": 10}
    with pytest.raises(ErrorDeNegocio, match="dos años"):
        correr("autos-tendencia", filas[:1])


def test_minimos_cuadrados_con_una_y_dos_variables():
    xs, zs = [D(n) for n in (1, 2, 3, 4)], [D(n) for n in (2, 1, 5, 3)]
    assert regresion.recta(xs, [3 + 2 * x for x in xs]) == (3, (2,), 1)
    assert regresion.plano(xs, zs, [1 + 2 * x - 3 * z for x, z in zip(xs, zs, strict=True)]) == (1, (2, -3), 1)
    assert regresion.plano(xs, [2 * x for x in xs], zs) is None


def test_los_conglomerados_ponderan_por_miembros():
    celdas = [Grupo((D(2),), 10), Grupo((D(3),), 30), Grupo((D(8),), 20)]
    primera, segunda = uniones = conglomerados.unir(celdas, [D(1)])
    assert (primera.uno, primera.otro, primera.distancia, primera.grupo.medias) == (0, 1, 1, (D("2.75"),))
    assert segunda.distancia == D("27.5625")
    assert [grupo.celdas for grupo in conglomerados.cortar(celdas, uniones, 1, D(27))] == [(0, 1), (2,)]


def test_las_clases_de_conductor_reparten_a_todos_y_descartan_lo_que_no_explica():
    datos = correr("autos-clases").datos
    assert len(datos["clases"]) == 4 and sum(clase["unidades_expuestas"] for clase in datos["clases"]) == 1_500
    pesos = {una["variable"]: una["peso"] for una in datos["regresiones"]}
    assert (pesos["pericia"], pesos["vehiculo"]) == (1, 0)


@pytest.mark.parametrize("clave", sorted(METODOS.keys() - {"autos-flotilla"}))
def test_cada_estudio_propone_una_tarifa_valida(clave):
    propuesta, definiciones = correr(clave).proponer(tarifa()), {tabla.clave: tabla for tabla in AUTOS.tablas}
    tablas = {t: [validar(definiciones[t].columnas, fila) for fila in filas] for t, filas in propuesta.tablas.items()}
    assert AUTOS.revisar_tarifa(con_tablas(tarifa(**propuesta.parametros), **tablas)) == []


def test_prima_por_experiencia():
    credibilidad = flotilla.credibilidad_pct(tarifa().tablas["credibilidad"], 200)
    calculo = flotilla.por_experiencia(D(100_000), D(68), D(50), credibilidad)
    assert (credibilidad, calculo.importe) == (40, D("89411.76")) and cerca(calculo.ajuste_pct, "-10.59")


def test_la_credibilidad_sigue_la_raiz_cuadrada():
    assert all(
        f["siniestros_desde"] == round(1084 * (f["credibilidad_pct"] / 100) ** 2)
        for f in tarifa().tablas["credibilidad"]
    )


def test_burning_cost():
    calculo = flotilla.burning_cost(D(210_000), D(9), D(450_000), D(30), D(15))
    assert all(
        map(
            cerca,
            [linea.resultado for linea in calculo.memoria],
            (280_000, 120_000, 460_000, 450_000, "2.22", "-11.11"),
        )
    )


def test_prima_retrospectiva_y_sus_topes():
    assert flotilla.retrospectiva(D(20_000), D(50_000), D("1.12"), D(15)).importe == 87_400
    assert flotilla.retrospectiva(D(20_000), D(50_000), D("1.12"), maxima=D(70_000)).importe == 70_000
    assert flotilla.retrospectiva(D(20_000), D(0), D("1.12"), minima=D(30_000)).importe == 30_000


def test_el_dividendo_nunca_es_negativo():
    assert [flotilla.dividendo(D(100_000), D(s), D(68), D(50)).importe for s in (48_000, 70_000)] == [10_000, 0]


def test_los_anios_anteriores_de_una_flotilla_se_llevan_a_precios_del_ultimo():
    filas = [
        {"anio": 2024, "prima_devengada": 100, "num_siniestros": 100, "monto_siniestros": 100, "indice": 50},
        {"anio": 2025, "prima_devengada": 200, "num_siniestros": 100, "monto_siniestros": 0, "indice": 100},
    ]
    assert correr("autos-flotilla", filas, prima=100_000).datos["prima_por_experiencia"] == D("89411.76")


def test_exposicion_y_prima_devengada_de_un_anio():
    fechas = date(2002, 10, 1), date(2003, 10, 1), date(2002, 1, 1), date(2003, 1, 1)
    assert estadistica.dias_en_riesgo(*fechas) == 92
    assert cerca(estadistica.unidades_expuestas(92), "0.2521", "0.0001")
    assert estadistica.prima_devengada(D(3_650), *fechas) == 920


def test_el_salvamento_por_vender_baja_el_monto():
    assert estadistica.monto_de_siniestros(D(100), D(10), D(20), D(30), D(5), D(7)) == 122
