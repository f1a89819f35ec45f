"""What keeps a version from being approved."""

from collections.abc import Iterator
from itertools import pairwise

from nucleo.errores import ErrorDeNegocio
from tarifas.contrato.composicion import tablas_de
from tarifas.contrato.comunes import DEL_REGISTRO, leyendas
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Tarifa

MESES_DEL_ANIO = 12


def _decrece(tarifa: Tarifa, tabla: str, eje: str, valor: str) -> bool:
    filas = sorted(tarifa.tablas[tabla], key=lambda fila: fila[eje])
    return any(antes[valor] > despues[valor] for antes, despues in pairwise(filas))


def _faltas_comunes(tarifa: Tarifa, es_fondo: bool) -> Iterator[str]:
    for campo in leyendas(tarifa.pais):
        if not tarifa.parametros[campo.clave] and not (es_fondo and campo.clave in DEL_REGISTRO):
            yield f"Falta «{campo.etiqueta}»."
    if not tarifa.coberturas:
        yield "El producto no tiene coberturas."
    for plan in tarifa.tablas["planes_de_pago"]:
        if plan["meses"] and MESES_DEL_ANIO % plan["meses"]:
            yield f"El plan de pago «{plan['nombre']}» no divide el año en periodos iguales."
    if _decrece(tarifa, "corto_plazo", "hasta_dias", "retencion_pct"):
        yield "En la tarifa de corto plazo, la prima retenida no puede bajar al pasar los días."
    if _decrece(tarifa, "devengamiento", "transcurrido_pct", "devengado_pct"):
        yield "En el patrón de devengamiento, la prima devengada no puede bajar al pasar el tiempo."
    if any(fila["transcurrido_pct"] == 100 != fila["devengado_pct"] for fila in tarifa.tablas["devengamiento"]):
        yield "En el patrón de devengamiento, al terminar la vigencia debe estar devengado el 100 %."


def faltas(ramo: Ramo, tarifa: Tarifa, es_fondo: bool = False) -> list[str]:
    vacias = [
        f"La tabla «{tabla.nombre}» está vacía."
        for tabla in tablas_de(ramo).values()
        if tabla.requerida and not tarifa.tablas[tabla.clave]
    ]
    try:
        del_ramo = vacias or ramo.revisar_tarifa(tarifa)
    except ErrorDeNegocio as error:
        del_ramo = [str(error)]
    return [*_faltas_comunes(tarifa, es_fondo), *del_ramo]
