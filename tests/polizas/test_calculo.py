from datetime import date
from decimal import Decimal as D

import pytest

from polizas.calculo.historia import Cese, Devolucion
from polizas.calculo.prima import Nivel, Plazo, renglones
from polizas.calculo.prorrateo import fraccion
from tarifas.contrato.tarifa import Prorrateo

CORTO_PLAZO = [(30, D(20)), (100, D(40)), (200, D(70))]


def anio(numero, prorrateo=Prorrateo.DIAS, corto_plazo=()):
    return Plazo(date(numero, 1, 1), date(numero + 1, 1, 1), prorrateo, corto_plazo)


def prima(plazo, *niveles):
    return sum(renglon.importe for renglon in renglones(plazo, "danos", [Nivel(*nivel) for nivel in niveles]))


def test_una_prima_de_365_duplicada_el_3_de_mayo_vale_608():
    assert prima(anio(2017), (date(2017, 1, 1), D(365)), (date(2017, 5, 3), D(730))) == 608


@pytest.mark.parametrize(("prorrateo", "esperado"), [(Prorrateo.DIAS, "495.89"), (Prorrateo.MESES, "500.00")])
def test_medio_anio_por_dias_y_por_meses(prorrateo, esperado):
    niveles = (date(2021, 1, 1), D(1000)), (date(2021, 7, 1), D(0), Cese())
    assert prima(anio(2021, prorrateo), *niveles) == D(esperado)


def test_un_anio_bisiesto_vale_un_anio_y_dos_anios_valen_dos():
    inicio = date(2028, 1, 31)
    assert fraccion(Prorrateo.DIAS, inicio, inicio, date(2029, 1, 31)) == 1
    assert fraccion(Prorrateo.DIAS, inicio, inicio, date(2030, 1, 31)) == 2


def test_un_corte_que_no_cambia_la_prima_no_mueve_centavos():
    assert prima(anio(2027), *[(date(2027, mes, 1), D("1000.01")) for mes in range(1, 13)]) == D("1000.01")


@pytest.mark.parametrize(
    ("cese", "devuelto"),
    [
        (Cese(Devolucion.PRORRATA), "871232.88"),
        (Cese(Devolucion.CORTO_PLAZO), "720000.00"),
        (Cese(Devolucion.NINGUNA), "0"),
        (Cese(Devolucion.TOTAL), "1200000.00"),
        (Cese(consumido={"danos": D(1)}), "0"),
    ],
)
def test_revocacion_con_265_dias_por_correr(cese, devuelto):
    niveles = (date(2027, 1, 1), D(1_200_000)), (date(2027, 4, 11), D(0), cese)
    assert 1_200_000 - prima(anio(2027, corto_plazo=CORTO_PLAZO), *niveles) == D(devuelto)


def test_sin_tabla_de_corto_plazo_se_devuelve_a_prorrata():
    niveles = (date(2027, 1, 1), D(365)), (date(2027, 4, 11), D(0), Cese(Devolucion.CORTO_PLAZO))
    assert prima(anio(2027), *niveles) == 100


def test_la_parte_de_la_suma_ya_indemnizada_no_devuelve_prima():
    niveles = (date(2028, 1, 1), D(1_200_000)), (date(2028, 7, 2), D(0), Cese(consumido={"danos": D("0.25")}))
    assert 1_200_000 - prima(anio(2028), *niveles) == 450_000


def test_sin_prorrateo_el_ultimo_nivel_vale_para_toda_la_vigencia():
    plazo = anio(2027, Prorrateo.NINGUNO)
    lineas = renglones(plazo, "danos", [Nivel(plazo.inicio, D(1000)), Nivel(date(2027, 12, 1), D(400))])
    assert [(linea.desde, linea.hasta, linea.importe) for linea in lineas] == [(plazo.inicio, plazo.fin, 400)]


@pytest.mark.parametrize("prorrateo", [Prorrateo.DIAS, Prorrateo.NINGUNO])
def test_el_hueco_de_una_rehabilitacion_no_se_cobra_ni_deja_retencion(prorrateo):
    niveles = (
        (date(2027, 1, 1), D(365)),
        (date(2027, 3, 1), D(0), Cese(Devolucion.NINGUNA)),
        (date(2027, 3, 11), D(365)),
    )
    assert prima(anio(2027, prorrateo), *niveles) == 355


def test_una_vigencia_corta_paga_la_tarifa_de_corto_plazo():
    plazo = Plazo(date(2027, 1, 1), date(2027, 4, 1), Prorrateo.DIAS, CORTO_PLAZO)
    assert prima(plazo, (plazo.inicio, D(1000))) == 400
    assert prima(plazo, (plazo.inicio, D(1000)), (date(2027, 1, 31), D(0), Cese(Devolucion.CORTO_PLAZO))) == 200
