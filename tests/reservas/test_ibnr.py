from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.campos import validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from reservas.calculo.estudio_ibnr import IBNR, como_filas
from reservas.calculo.ibnr import HistoriaInsuficiente, estimar
from reservas.calculo.indicacion import INDICACION
from reservas.calculo.triangulo import Triangulo, de_celdas, de_movimientos


def triangulo(*filas):
    return Triangulo(2020, 12, [[D(valor) for valor in fila] for fila in filas])


def estudiar(filas, **opciones):
    return IBNR.calcular(filas, validar(IBNR.opciones, opciones)).datos


def error_de_mack(filas):
    """The total standard error by the recursion of Mack (1999), for steps that all have two ratios."""
    varianza, proyectadas = 0, [list(fila) for fila in filas]
    for k in range(len(filas[0]) - 1):
        pares = [(fila[k], fila[k + 1]) for fila in filas if len(fila) > k + 1 and fila[k]]
        base = sum(antes for antes, _ in pares)
        factor = sum(despues for _, despues in pares) / base
        sigma2 = sum(antes * (despues / antes - factor) ** 2 for antes, despues in pares) / (len(pares) - 1)
        abiertas = [fila for fila in proyectadas if len(fila) == k + 1]
        monto = sum(fila[k] for fila in abiertas)
        varianza = varianza * factor**2 + sigma2 * (monto + monto**2 / base)
        for fila in abiertas:
            fila.append(fila[k] * factor)
    return varianza**0.5


CHICO = triangulo([100, 150, 160, 165], [100, 140, 150], [90, 130], [120])


def test_taylor_y_ashe():
    datos = estudiar(IBNR.ejemplo())
    assert (round(datos["ibnr"], 2), round(datos["error_estandar"], 2)) == (18680855.61, 2447094.86)
    assert round(datos["origenes"][1]["error_estandar"], 2) == 75535.04
    assert datos["percentiles"]["25"] < datos["ibnr"] < datos["percentiles"]["75"]
    assert round(estudiar(IBNR.ejemplo(), sigma="log-linear")["error_estandar"], 2) == 2441364.13


@pytest.mark.parametrize(
    "filas",
    [
        ([100, 150, 160, 165], [100, 140, 150, 156], [90, 130, 135], [120, 170], [10]),
        ([100, 150, 160, 165], [0, 0, 0, 0], [100, 140, 150, 156], [90, 130, 135], [0, 0], [10]),
        ([100, 150, 150, 165], [100, 140, 140, 156], [90, 130, 130], [120, 170], [10]),
    ],
    ids=["mas origenes que edades", "origenes sin siniestros", "un paso sin movimiento"],
)
def test_el_error_estandar_coincide_con_la_formula(filas):
    estimacion = estimar(triangulo(*filas))
    assert estimacion.ultimos[0] == pytest.approx(165)
    assert estimacion.error_total == pytest.approx(error_de_mack(filas))


def test_un_cero_cuenta_en_el_factor():
    estimacion = estimar(triangulo([100, 150, 160, 165], [0, 50, 60], [120, 170], [10]))
    assert estimacion.factores[0] == pytest.approx(370 / 220)
    assert estimacion.error_total is None


def test_exclusiones_y_cola_piden_motivo():
    with pytest.raises(DatosInvalidos, match="motivo"):
        estudiar(como_filas(CHICO), excluir="2020:12")
    with pytest.raises(DatosInvalidos, match="no tiene el factor"):
        estudiar(como_filas(CHICO), excluir="2023:12", motivo="Atípico")
    datos = estudiar(como_filas(CHICO), excluir="2020:12", cola="1.1", motivo="Atípico")
    assert datos["factores"][0] == pytest.approx(270 / 190)
    assert datos["origenes"][0]["ibnr"] == pytest.approx(16.5)


def test_bornhuetter_ferguson():
    datos = estudiar(como_filas(CHICO, [D(300)] * 4), siniestralidad_pct=60)
    assert datos["origenes"][1]["ibnr_bornhuetter_ferguson"] == pytest.approx(180 * (1 - 160 / 165))
    with pytest.raises(DatosInvalidos, match="Prima devengada"):
        estudiar(como_filas(CHICO), siniestralidad_pct=60)


@pytest.mark.parametrize("filas", [([100, 150], [120]), ([0, 10, 12], [0, 9], [5])])
def test_poca_historia_da_un_mensaje(filas):
    with pytest.raises(HistoriaInsuficiente, match="historia suficiente"):
        estimar(triangulo(*filas))


def test_un_periodo_sin_siniestros_es_cero_y_el_corte_es_el_dado():
    movimientos = [(date(2024, 3, 1), date(2025, 1, 5), D(10)), (date(2024, 3, 1), date(2027, 1, 1), D(99))]
    assert de_movimientos(movimientos, date(2026, 12, 31), 12).filas == [[0, 10, 10], [0, 0], [0]]


def test_a_medio_anio_los_periodos_terminan_en_el_mes_de_corte():
    movimientos = [(date(2025, 6, 30), date(2025, 7, 1), D(10))]
    assert de_movimientos(movimientos, date(2026, 6, 30), 12).filas == [[0, 10], [0]]


@pytest.mark.parametrize("edades", [(3, 6), (1, 2), (0, 1)])
def test_las_edades_pueden_ser_meses_o_periodos(edades):
    celdas = [("2026-T1", edades[0], D(1)), ("2026Q1", edades[1], D(2)), ("T2 2026", edades[0], D(3))]
    assert de_celdas(celdas).filas == [[1, 2], [3]]
    assert de_celdas(celdas, incremental=True).filas == [[1, 3], [3]]
    assert de_celdas(celdas, corte="2026-T1").filas == [[1]]


def test_una_celda_que_falta_se_nombra():
    with pytest.raises(ErrorDeNegocio, match="2024 le falta el desarrollo 24"):
        de_celdas([("2024", 12, D(1)), ("2024", 36, D(2)), ("2025", 12, D(1))])


def test_cambio_de_tarifa_indicado():
    filas = [{"origen": "2025", "prima": D(1000), "ultimo": D(650)}]
    opciones = validar(INDICACION.opciones, {"tendencia_pct": 20, "credibilidad_pct": 50})
    assert INDICACION.calcular(filas, opciones).datos["cambio_pct"] == 10
