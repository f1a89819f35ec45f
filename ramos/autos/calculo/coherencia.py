"""Faults in a tariff that no single cell shows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from nucleo.campos import Datos
from nucleo.dinero import CIEN
from nucleo.formato import algunos
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.descuentos import alfa_pct
from tarifas.contrato.tarifa import Tarifa

MOSTRADAS = 10


def _catalogo(tarifa: Tarifa) -> Iterator[str]:
    catalogo = tarifa.tablas.get("vehiculos", ())
    sin_cuotas = [
        fila["clave"]
        for fila in catalogo
        if any(
            grupo is not None
            and not tarifa.filas("cuotas_autos" if fila["tipo"] == c.AUTO else "cuotas_camiones", grupo=grupo)
            for grupo in (fila["grupo_dm"], fila["grupo_rt"])
        )
    ]
    if sin_cuotas:
        yield f"El grupo de estas claves no está en las tablas de cuotas: {algunos(sin_cuotas, MOSTRADAS)}."
    claves = {fila["clave"] for fila in catalogo}
    for tabla, nombre in (
        ("guia_de_precios", "La guía de precios"),
        ("cuotas_por_clave", "La tabla de cuotas por clave"),
    ):
        if ajenas := sorted({fila["clave"] for fila in tarifa.tablas.get(tabla, ())} - claves):
            yield f"{nombre} trae claves que no están en el catálogo: {algunos(ajenas, MOSTRADAS)}."


def _coberturas(tarifa: Tarifa) -> Iterator[str]:
    paquetes, adicionales = tarifa.tablas.get("paquetes", ()), tarifa.tablas.get("adicionales", ())
    usadas = {una for fila in paquetes for una in fila["coberturas"]} | {fila["cobertura"] for fila in adicionales}
    if faltan := sorted(usadas - tarifa.coberturas.keys()):
        cuales = algunos(faltan, MOSTRADAS)
        yield f"Los paquetes o las coberturas adicionales usan coberturas que el producto no tiene: {cuales}."
    for fila in paquetes:
        if {c.DM, c.DM_PT} <= set(fila["coberturas"]):
            yield f"El paquete «{fila['nombre']}» lleva las dos formas de daños materiales."
    if sin_precio := [f["cobertura"] for f in adicionales if f["prima"] is None and f["cuota_pct"] is None]:
        yield f"Estas coberturas adicionales no tienen prima ni cuota: {algunos(sin_precio, MOSTRADAS)}."
    bases: Counter[tuple[str, str]] = Counter()
    for fila in tarifa.tablas.get("deducibles", ()):
        bases[fila["tipo_vehiculo"], fila["cobertura"]] += fila["es_base"]
    for (clase, cobertura), cuantos in bases.items():
        if cuantos != 1:
            yield f"{c.CLASES[clase]}, {c.BASICAS[cobertura].lower()}: debe haber un deducible base y hay {cuantos}."


def _bandas(nombre: str, filas: Sequence[Datos], prefijo: str) -> Iterator[str]:
    desde, hasta = f"{prefijo}desde", f"{prefijo}hasta"
    for una, siguiente in pairwise(sorted(filas, key=lambda fila: fila[desde] or 0)):
        if una[hasta] is None or una[hasta] + 1 != siguiente[desde]:
            yield f"{nombre}: hay un hueco o un traslape antes del renglón que empieza en {siguiente[desde]}."


def _escala(tarifa: Tarifa) -> Iterator[str]:
    escala = tarifa.tablas.get("bonus_malus", ())
    niveles = {fila["nivel"] for fila in escala}
    if escala and tarifa.parametros["nivel_inicial"] not in niveles:
        yield "El nivel inicial de bonus-malus no está en la escala."
    if faltan := sorted({fila[f"tras_{n}"] for fila in escala for n in range(4)} - niveles):
        yield f"La escala de bonus-malus lleva a niveles que no existen: {algunos(faltan, MOSTRADAS)}."


def revisar(tarifa: Tarifa) -> list[str]:
    faltas = [*_catalogo(tarifa), *_coberturas(tarifa), *_escala(tarifa)]
    faltas += _bandas("Credibilidad", tarifa.tablas.get("credibilidad", ()), "siniestros_")
    faltas += _bandas("Descuento por volumen", tarifa.tablas.get("descuento_flotilla", ()), "unidades_")
    for concepto in dict.fromkeys(fila["concepto"] for fila in tarifa.tablas.get("descuentos_personales", ())):
        faltas += _bandas("Descuentos personales", tarifa.filas("descuentos_personales", concepto=concepto), "")
    if max(alfa_pct(tarifa, camion) for camion in (False, True)) >= CIEN:
        faltas.append("Los gastos y la utilidad deben sumar menos de 100 %.")
    if tarifa.parametros["perdida_total_opcional_pct"] > tarifa.parametros["perdida_total_pct"]:
        faltas.append("El umbral de pérdida total a petición no puede superar al de pérdida total.")
    return faltas
