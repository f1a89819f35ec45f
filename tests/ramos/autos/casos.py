"""Builders for motor tests that need no database."""

from dataclasses import replace
from datetime import date
from decimal import Decimal as D
from functools import cache

from nucleo.campos import validar
from ramos.autos.ramo import AUTOS
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.liquidacion import Caso, CoberturaVigente, IncisoAsegurado
from tarifas.contrato.tarificacion import Contrato

INICIO, FIN = date(2026, 3, 1), date(2027, 3, 1)
SERIE = "1M8GDM9AXKP042788"
TSURU = {"vehiculo": "12", "modelo": 2022, "estado": "Jalisco", "valor_nuevo": 100_000, "valor_comercial": 80_000}


@cache
def tarifa(muestra="autos-1995", **parametros):
    return tarifa_de_muestra(AUTOS, muestra, **parametros)


def con_tablas(base, **tablas):
    return replace(base, tablas={**base.tablas, **tablas}, derivados={})


def contrato(de=None, unidades=None, **poliza):
    de = de or tarifa()
    datos = validar(AUTOS.campos_poliza(de), poliza) | {"unidades": unidades}
    return Contrato(de, INICIO, FIN, datos, lambda serie, dia: {"uma": D("117.31")}[serie])


def vehiculo(en, **datos):
    base = {} if en.datos["modalidad"] == "declaracion" else TSURU
    return validar(AUTOS.campos_inciso(en.tarifa, en.datos), base | datos)


def cotizar(en=None, **datos):
    en = en or contrato()
    return AUTOS.tarificar(en, vehiculo(en, **datos))


def primas(en=None, **datos):
    return {una.cobertura: una.prima for una in cotizar(en, **datos).coberturas}


def caso(causa="colision", en=None, actas=(), **datos):
    en = en or contrato()
    coberturas = {
        una.cobertura: CoberturaVigente(una.suma_asegurada, una.suma_asegurada, una.prima)
        for una in cotizar(en, **datos).coberturas
    }
    return Caso(en, date(2026, 6, 1), causa, [IncisoAsegurado(1, "Tsuru", vehiculo(en, **datos), coberturas)], actas)


def liquidar(de, **ajuste):
    return AUTOS.liquidar(de, validar(AUTOS.campos_ajuste(de), {**AUTOS.proponer_ajuste(de), **ajuste}))


def reparacion(importe):
    return {"valuacion": [{"concepto": "Golpe", "refacciones": importe}], "iva_pct": 0}
