"""What a crop's inspection reports must satisfy, and the figures that follow from them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Columna, Cuadro
from nucleo.texto import plegar
from ramos.agricola.calculo import muestreo, programa
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato


def fallas_de_lotes(lotes: Sequence[Datos], incisos: dict[int, Datos], medidos: bool = False) -> dict[str, str]:
    """Lots belong to the incisos at hand, once each, and fit in them. An inspection may find more than was declared."""
    errores: dict[str, str] = {}
    ocupado: dict[int, Decimal] = defaultdict(Decimal)
    vistos = set()
    for i, lote in enumerate(lotes):
        numero = lote["inciso"]
        if numero not in incisos:
            errores[f"lotes.{i}.inciso"] = f"El certificado {numero} no es parte de este expediente."
            continue
        if (nombre := (numero, plegar(lote.get("lote", "")))) in vistos:
            errores[f"lotes.{i}.{'lote' if 'lote' in lote else 'inciso'}"] = (
                "Este lote ya está en otro renglón; use otro nombre."
            )
        vistos.add(nombre)
        ocupado[numero] += lote["hectareas"]
        if not medidos and ocupado[numero] > incisos[numero]["hectareas"]:
            errores[f"lotes.{i}.hectareas"] = (
                f"Los lotes suman {formato.numero(ocupado[numero])} ha y el certificado {numero} asegura "
                f"{formato.numero(incisos[numero]['hectareas'])} ha."
            )
    return errores


def _fallas_del_lote(tarifa: Tarifa, tipo: str, lote: Datos, inciso: Datos) -> Iterator[tuple[str, str]]:
    if tipo == "siniestro":
        if lote["hectareas_total"] + lote["hectareas_parcial"] > lote["hectareas"]:
            yield "hectareas_parcial", "La superficie dañada no puede exceder la del lote."
        if len(lote["plantas"]) % muestreo.PLANTAS_POR_SECTOR:
            yield "plantas", f"Cada sector lleva 10 plantas; hay {len(lote['plantas'])} calificadas."
    elif tipo == "verificacion" and lote["hectareas_inundadas"] > lote["hectareas"]:
        yield "hectareas_inundadas", "La superficie inundada no puede exceder la del lote."
    elif tipo in ("conteo", "densidad"):
        pogos = muestreo.muestras(
            lote["hectareas"], programa.tramos_de_pogos(tarifa, "dano" if tipo == "conteo" else tipo)
        )
        if lote.get("metodo") == "conteo":
            leve = (
                lote["plantas_danadas"] * CIEN
                < tarifa.parametros["conteo_dano_pct"] * inciso["densidad"] * lote["hectareas"]
            )
            if pogos and not (leve and lote["hectareas"] <= tarifa.parametros["conteo_hectareas"]):
                yield "metodo", f"Por su tamaño y su daño, este lote se muestrea con {pogos} pogos."
        elif not pogos:
            yield "metodo", "En un lote de este tamaño se cuentan todas las plantas dañadas."
        elif len(lote["pogos"]) < pogos:
            yield "pogos", f"Se necesitan {pogos} pogos y hay {len(lote['pogos'])}."


def hectareas_asegurables(tarifa: Tarifa, lote: Datos) -> Decimal:
    return lote["hectareas"] if lote["poblacion_pct"] >= tarifa.parametros["poblacion_minima_pct"] else Decimal(0)


def _resumen(contrato: Contrato, tipo: str, lotes: Sequence[Datos]) -> list[Bloque]:
    fila = programa.condiciones(contrato.tarifa, contrato.datos)
    hectareas, dinero = Unidad.NUMERO, Unidad.DINERO
    asegurado = (Columna("Valor asegurado", dinero), lambda lote: redondear(lote["hectareas"] * fila["cobertura_ha"]))

    def valor(clave: str) -> Any:
        return lambda lote: redondear(
            lote[clave] * (fila["precio_t"] if lote.get("precio_t") is None else lote["precio_t"])
        )

    def media(lote: Datos) -> Decimal | None:
        return muestreo.densidad_medida([pogo["plantas"] for pogo in lote["pogos"]]) if lote["pogos"] else None

    calculos: list[tuple[Columna, Any]] = {
        "previa": [(Columna("Asegurable (ha)", hectareas), lambda lote: hectareas_asegurables(contrato.tarifa, lote))],
        "siniestro": [
            (Columna("En pie (ha)", hectareas), lambda lote: lote["hectareas"] - lote["hectareas_total"]),
            (Columna("Daño muestreado", Unidad.PORCENTAJE), dano_muestreado),
            asegurado,
            (Columna("Valor de la cosecha esperada", dinero), valor("cosecha_esperada_t")),
        ],
        "recoleccion": [asegurado, (Columna("Valor de la cosecha", dinero), valor("cosecha_t"))],
        "conteo": [asegurado, (Columna("Plantas contadas por ha", Unidad.ENTERO), media)],
        "densidad": [(Columna("Plantas por ha", Unidad.ENTERO), media)],
    }.get(tipo, [])
    if not calculos:
        return []
    columnas = [
        Columna("Certificado"),
        Columna("Lote"),
        Columna("Superficie (ha)", hectareas),
        *(columna for columna, _ in calculos),
    ]
    filas = [
        [lote["inciso"], lote.get("lote", ""), lote["hectareas"], *(calculo(lote) for _, calculo in calculos)]
        for lote in lotes
    ]
    totales = [
        sum(fila[i] for fila in filas) if columna.unidad in (hectareas, dinero) else ""
        for i, columna in enumerate(columnas)
    ]
    return [Cuadro("Resumen por lote", columnas, filas, ["Total", *totales[1:]])]


def dano_muestreado(lote: Datos) -> Decimal | None:
    return muestreo.dano_del_lote([planta["dano_pct"] for planta in lote["plantas"]]) if lote["plantas"] else None


def revisar(contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> list[Bloque]:
    numerados = {inciso.get("numero", i): inciso for i, inciso in enumerate(incisos, 1)}
    errores = fallas_de_lotes(datos["lotes"], numerados, medidos=tipo in ("previa", "labores", "agravacion"))
    for i, lote in enumerate(datos["lotes"]):
        if lote["inciso"] in numerados:
            fallas = _fallas_del_lote(contrato.tarifa, tipo, lote, numerados[lote["inciso"]])
            errores |= {f"lotes.{i}.{campo}": mensaje for campo, mensaje in fallas}
    if errores:
        raise DatosInvalidos(errores)
    return _resumen(contrato, tipo, datos["lotes"])
