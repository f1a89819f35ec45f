import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from nucleo.dinero import CIEN, de_centavos, redondear
from nucleo.reloj import situado_en
from polizas.models import Partida
from polizas.services.cargos import ajustar_prima
from polizas.services.endosos import endosar
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Segmento, reunir, total
from reservas.calculo.devengo import no_devengada, patron_de
from reservas.selectors.libros import FUENTES, lineas_de, sumar
from reservas.services import calculo
from reservas.services.valuaciones import valuar
from tarifas.calculo.contenido import COBERTURAS
from tarifas.selectors.versiones import tablas_de_version
from tarifas.services.edicion import reemplazar_tabla
from tarifas.services.versiones import aprobar_version
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reservas.apoyo import calculada
from tests.tarifas.constructores import actuario, borrador

CORTE = date(2027, 6, 30)
PATRON = [
    {"transcurrido_pct": D("33.33"), "devengado_pct": D("7.5")},
    {"transcurrido_pct": D(80), "devengado_pct": D("91.07")},
]


def version_con(tabla, cambiar):
    version = borrador("minimo", "minimo-mx", comision_pct=D("12.345678"))
    reemplazar_tabla(actuario("autora"), version, tabla, cambiar(tablas_de_version(version)[tabla]))
    return aprobar_version(actuario("revisor"), version)


@pytest.mark.parametrize("filas", [[], PATRON], ids=["por dias", "con patron"])
def test_el_sql_da_los_centavos_de_la_referencia(equipo, filas):
    with situado_en(date(2027, 1, 1)):
        poliza = fabricas.poliza(version=version_con("devengamiento", lambda _: filas), agente=equipo["agente"].persona)
    modelo, azar, nuevas = poliza.partidas.get(), random.Random(7), []
    comunes = {campo: getattr(modelo, campo) for campo in ("movimiento", "poliza", "inciso", "moneda", "mes")}
    for _ in range(1500):
        desde = CORTE + timedelta(days=azar.choice([0, 1, azar.randint(-3, 3), azar.randint(-4000, 40)]))
        hasta = desde + timedelta(days=azar.choice([0, 1, 2, 4, 365, azar.randint(0, 5000)]))
        importe = de_centavos(azar.choice([-1, 1]) * azar.randint(0, 10 ** azar.choice([1, 6, 13, 17]) - 1))
        plazo = {"desde": desde, "hasta": hasta, "dia_desde": desde.toordinal(), "dia_hasta": hasta.toordinal()}
        nuevas.append(Partida(**comunes, **plazo, ramo_contable="110", importe=importe, propio=importe))
    Partida.objects.bulk_create(nuevas)
    patron = patron_de(filas)
    esperadas = {una.pk: no_devengada(una.propio, una.desde, una.hasta, CORTE, patron) for una in Partida.objects.all()}

    def por_linea(fuente, concepto):
        return dict(lineas_de(FUENTES[fuente], concepto, CORTE, "MXN", None).values_list("pk", "aporte"))

    comisiones = {pk: redondear(prima * poliza.comision_pct / CIEN) for pk, prima in esperadas.items()}
    assert por_linea("no_devengada", C.NO_DEVENGADA) == {pk: prima for pk, prima in esperadas.items() if prima}
    assert por_linea("comision_no_devengada", C.COMISION_NO_DEVENGADA) == {
        pk: una for pk, una in comisiones.items() if una
    }
    assert list(sumar(FUENTES["no_devengada"], CORTE)) == [("MXN", "110", C.NO_DEVENGADA, sum(esperadas.values()))]


def test_valuacion_bruta_y_cedida_en_varias_partes(equipo, negocio, monkeypatch):
    monkeypatch.setattr(calculo, "FILAS_POR_PARTE", 1)
    saldos = calculada(valuar(equipo["actuario"], date(2027, 1, 31))).libro[Segmento("MXN", "110")]
    assert (saldos[C.NO_DEVENGADA], saldos[C.NO_DEVENGADA_CEDIDA]) == (3340, 1336)
    assert (saldos[C.PENDIENTES], saldos[C.PENDIENTES_CEDIDOS]) == (1000, 400)


def test_a_medio_mes_no_cuenta_lo_posterior(equipo, negocio):
    with situado_en(date(2027, 1, 25)):
        endosar(sistema(), negocio, date(2027, 1, 25), "Aumento", incisos={1: {"suma": 730_000}})
    saldos = total(calculada(valuar(equipo["actuario"], date(2027, 1, 10))).libro, "MXN")
    assert (saldos[C.NO_DEVENGADA], saldos[C.PENDIENTES]) == (3550, 0)


def test_dividendos_y_servicios_de_terceros_no_son_prima_directa(equipo):
    version = version_con(
        COBERTURAS.clave, lambda filas: [{**f, "servicio_externo": f["clave"] == "robo"} for f in filas]
    )
    with situado_en(date(2027, 1, 1)):
        poliza = fabricas.poliza([{"robo": True}], version=version)
        ajustar_prima(sistema(), poliza, {(1, "danos"): D(-100)}, Partida.Concepto.DIVIDENDO, "Dividendo")
    libro = reunir(uno for clave in ("primas", "no_devengada") for uno in sumar(FUENTES[clave], date(2027, 1, 31)))
    assert total(libro, "MXN") == {C.EMITIDA: 3650, C.SERVICIOS: 1825, C.DIVIDENDOS: 100, C.NO_DEVENGADA: 3340}
