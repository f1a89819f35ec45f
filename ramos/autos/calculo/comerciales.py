"""A tariff's rates as the trade prints them: risk, trended and loaded."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.descuentos import alfa_pct
from ramos.autos.calculo.estadistica import mas
from tarifas.calculo.gastos import cuota_de_tarifa
from tarifas.contrato.tarifa import Tarifa


class CuotasDeGrupo(NamedTuple):
    familia: str
    grupo: int
    cobertura: str
    t1: Decimal
    t2: Decimal
    t1_con_alza: Decimal
    t1_de_tarifa: Decimal
    t2_de_tarifa: Decimal


def alza_de_refacciones(tarifa: Tarifa, camion: bool) -> Decimal:
    """The factor on T1."""
    aplica = not camion or tarifa.parametros["refacciones_en_camiones"]
    return mas(tarifa.parametros["incremento_refacciones_pct"] if aplica else CERO)


def cuotas_comerciales(tarifa: Tarifa) -> Iterator[CuotasDeGrupo]:
    for familia, camion in (("Autos", False), ("Camiones", True)):
        alza = alza_de_refacciones(tarifa, camion)
        alfa = CERO if camion and tarifa.parametros["camiones_son_finales"] else alfa_pct(tarifa, camion)
        for fila in tarifa.tablas.get(f"cuotas_{familia.lower()}", ()):
            for cobertura in (c.DM, c.RT):
                t1, t2 = fila[f"{cobertura}_t1_pct"], fila[f"{cobertura}_t2_pct"]
                if t1 is not None and t2 is not None:
                    cargadas = cuota_de_tarifa(t1 * alza, alfa), cuota_de_tarifa(t2, alfa)
                    yield CuotasDeGrupo(familia, fila["grupo"], c.BASICAS[cobertura], t1, t2, t1 * alza, *cargadas)
