"""Builders for fire cases that need no database."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

from nucleo.campos import validar
from ramos.incendio.ramo import INCENDIO
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.liquidacion import Caso, CoberturaVigente, IncisoAsegurado
from tarifas.contrato.tarificacion import Contrato

INICIO, FIN, SINIESTRO = date(2027, 1, 1), date(2028, 1, 1), date(2027, 7, 1)
SERIES = {"uma": Decimal(100), "usd": Decimal(20), "inpc": Decimal(100)}
BODEGA = {"domicilio": "Calle Ejemplo 1", "clase_municipal": "A", "giro": "30.2", "valor": 1_000_000}


@cache
def tarifa(**parametros):
    return tarifa_de_muestra(INCENDIO, **parametros)


def a_cuota(cuota, **datos):
    """An inciso at a given rate, as the source's examples state them."""
    return {"apartado": "gran_riesgo", "cuota_negociada_millar": cuota, **datos}


@cache
def tarifa_abierta():
    return tarifa(subramos_relativo=("ordinario", "rci", "gran_riesgo"))


def contrato(*incisos, usando=None, **poliza):
    usando = usando or tarifa_abierta()
    datos = validar(INCENDIO.campos_poliza(usando), poliza)
    tipados = [validar(INCENDIO.campos_inciso(usando, datos), {**BODEGA, **inciso}) for inciso in incisos]
    resultado = Contrato(usando, INICIO, FIN, datos, lambda clave, dia: SERIES[clave], tipados)
    return replace(resultado, datos=INCENDIO.completar(resultado, tipados))


def precios(*incisos, **poliza):
    uno = contrato(*incisos, **poliza)
    return [INCENDIO.tarificar(uno, inciso) for inciso in uno.incisos]


def primas(inciso, **poliza):
    return {linea.cobertura: linea.prima for linea in precios(inciso, **poliza)[0].coberturas}


def caso(uno, causa="incendio_rayo", pagado=None, ramo=INCENDIO):
    """``pagado`` holds what earlier claims took, by (inciso, cover)."""
    incisos = []
    for numero, datos in enumerate(uno.incisos, 1):
        precio = ramo.tarificar(uno, datos)
        coberturas = {
            k.cobertura: CoberturaVigente(
                k.suma_asegurada, k.suma_asegurada - (pagado or {}).get((numero, k.cobertura), 0), k.prima
            )
            for k in precio.coberturas
        }
        incisos.append(IncisoAsegurado(numero, precio.descripcion, datos, coberturas))
    return Caso(uno, SINIESTRO, causa, incisos)


def liquidar(uno, *danos, causa="incendio_rayo", pagado=None, **resto):
    """Each damage is (value found, loss), optionally with more columns, for the incisos in order."""
    reclamo = caso(uno, causa, pagado)
    filas = [
        {"inciso": str(numero), "valor_al_siniestro": dano[0], "perdida": dano[1], **(dano[2] if dano[2:] else {})}
        for numero, dano in enumerate(danos, 1)
    ]
    return INCENDIO.liquidar(reclamo, validar(INCENDIO.campos_ajuste(reclamo), {"danos": filas, **resto}))


def pagos(*args, **kwargs):
    return [indemnizacion.importe for indemnizacion in liquidar(*args, **kwargs).indemnizaciones]


def relativo(pct, **datos):
    return {"modalidad": "relativo", "primer_riesgo_pct": str(pct), **datos}


def absoluto(limite, alcance="inciso", **datos):
    return {"modalidad": "absoluto", "limite": limite, "alcance_limite": alcance, **datos}
