"""Crop contracts and claims with no database."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from nucleo.campos import validar
from ramos.agricola.ramo import AGRICOLA
from tarifas.contrato.composicion import tarifa_de_muestra
from tarifas.contrato.liquidacion import ActaFirmada, Caso, CoberturaVigente, IncisoAsegurado
from tarifas.contrato.tarificacion import Contrato

INTEGRAL, COSTOS, BANANO = AGRICOLA.muestras()
MAIZ = {
    "zona": "San Luis Potosí",
    "modalidad": "temporal",
    "ciclo": "primavera_verano",
    "fecha_de_siembra": "2027-05-10",
}
PAPA = MAIZ | {"zona": "Sabana de Bogotá", "cultivo": "papa"}
PLATANERA = {"zona": "Urabá", "modalidad": "temporal", "fecha_de_siembra": "2027-05-10"}


def tarifa(muestra=INTEGRAL, programa=None, tablas=None, **parametros):
    tablas = {**muestra.tablas, **(tablas or {})}
    tablas["programa"] = [{**fila, **(programa or {})} for fila in tablas["programa"]]
    return tarifa_de_muestra(AGRICOLA, replace(muestra, tablas=tablas), **parametros)


def contrato(de=None, datos=MAIZ, **cambios):
    de = de or tarifa()
    datos = validar(AGRICOLA.campos_poliza(de), datos | cambios)
    inicio = datos["fecha_de_siembra"]
    return Contrato(de, inicio, AGRICOLA.fin_de_vigencia(de, inicio, datos) or date(2028, 1, 1), datos, serie=None)


def parcela(de, **datos):
    return validar(AGRICOLA.campos_inciso(de.tarifa, de.datos), {"hectareas": 10} | datos)


def acta(de, inciso, tipo, **datos):
    campos = next(uno.campos for uno in AGRICOLA.actas(de.tarifa) if uno.clave == tipo)
    datos = validar(campos, datos | {"lotes": [{"inciso": 1, **lote} for lote in datos["lotes"]]})
    AGRICOLA.revisar_acta(de, [inciso], tipo, datos)
    return ActaFirmada(tipo, de.inicio, datos)


def liquidar(de, inciso, *actas, fecha=date(2027, 7, 20), pagado=0, **ajuste):
    precio = AGRICOLA.tarificar(de, inciso)
    vigente = CoberturaVigente(precio.suma_asegurada, precio.suma_asegurada - Decimal(pagado), precio.prima)
    caso = Caso(de, fecha, "granizo", [IncisoAsegurado(1, "", inciso, {"inversiones": vigente})], actas)
    return AGRICOLA.liquidar(caso, validar(AGRICOLA.campos_ajuste(caso), {**AGRICOLA.proponer_ajuste(caso), **ajuste}))
