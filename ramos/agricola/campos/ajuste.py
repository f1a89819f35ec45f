"""The ajuste's fields, and their starting values from the signed actas."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo
from nucleo.dinero import CIEN, redondear
from nucleo.texto import plegar
from ramos.agricola.calculo import muestreo, programa
from ramos.agricola.calculo.actas import dano_muestreado
from ramos.agricola.campos import actas
from ramos.agricola.campos.producto import BANANO
from tarifas.contrato.liquidacion import Caso

_POR_LOTES = Cuando("forma", ("lotes",))
_DANADO = Cuando("estado", ("danado",))
_FORMA = (
    Campo(
        "forma",
        "Forma de ajuste",
        Tipo.OPCION,
        defecto="lotes",
        opciones={"lotes": "Lote por lote", "regional": "Por extrapolación regional"},
    ),
    Campo(
        "dano_regional_pct",
        "Daño medio de la región",
        Tipo.PORCENTAJE,
        maximo=100,
        cuando=Cuando("forma", ("regional",)),
    ),
)
_DE_CULTIVO = (
    Campo(
        "estado",
        "Estado",
        Tipo.OPCION,
        defecto="danado",
        opciones={"danado": "Con daño", "resiembra": "Se resiembra", "sin_dano": "Sin daño"},
    ),
    Campo("inversiones", "Inversiones comprobadas", Tipo.DINERO, cuando=_DANADO),
    Campo("por_invertir", "Falta invertir para cosechar", Tipo.DINERO, cuando=_DANADO),
    actas.toneladas("cosecha_esperada_t", "Cosecha esperada", cuando=_DANADO),
    Campo(
        "destruido_pct", "Superficie o plantas destruidas", Tipo.PORCENTAJE, requerido=False, maximo=100, cuando=_DANADO
    ),
    actas.toneladas("cosecha_t", "Cosecha medida", requerido=False, cuando=_DANADO),
    Campo("precio_t", "Precio por tonelada", Tipo.DINERO, requerido=False, cuando=_DANADO),
    Campo("posteriores", "Inversiones posteriores autorizadas", Tipo.DINERO, requerido=False, cuando=_DANADO),
    Campo("costo_de_resiembra", "Costo de resiembra autorizado", Tipo.DINERO, cuando=Cuando("estado", ("resiembra",))),
)
_DE_BANANO = (
    Campo("densidad", "Densidad medida en la finca", Tipo.DECIMAL, requerido=False, positivo=True, unidad="plantas/ha"),
    Campo("plantas_danadas", "Plantas dañadas", Tipo.DECIMAL),
)


def _es_banano(caso: Caso) -> bool:
    return bool(caso.contrato.tarifa.parametros["esquema"] == BANANO)


def campos(caso: Caso) -> Esquema:
    inciso = replace(actas.INCISO, defecto=caso.incisos[0].numero if len(caso.incisos) == 1 else None)
    columnas = (inciso, actas.LOTE, actas.SUPERFICIE, *(_DE_BANANO if _es_banano(caso) else _DE_CULTIVO))
    sin_aviso = Campo(
        "cosecho_sin_aviso",
        "Se cosechó sin aviso de recolección: se pierde la indemnización por pérdida parcial",
        Tipo.BOOLEANO,
        cuando=_POR_LOTES,
    )
    return (
        *_FORMA,
        Campo("lotes", "Lotes", Tipo.FILAS, columnas=columnas, cuando=_POR_LOTES),
        *(() if _es_banano(caso) else (sin_aviso,)),
    )


def _lotes(caso: Caso, tipo: str) -> dict[tuple[int, str], Datos]:
    """Each lot as the latest acta of this kind left it."""
    return {
        (lote["inciso"], plegar(lote.get("lote", ""))): lote
        for acta in caso.actas
        if acta.tipo == tipo
        for lote in acta.datos["lotes"]
    }


def _base(lote: Datos) -> dict[str, Any]:
    return {clave: lote[clave] for clave in ("inciso", "lote", "hectareas")}


def _proponer_cultivo(caso: Caso) -> Datos:
    precio = programa.condiciones(caso.contrato.tarifa, caso.contrato.datos)["precio_t"]
    cosechas, lotes = _lotes(caso, "recoleccion"), {}
    for llave, lote in _lotes(caso, "siniestro").items():
        destruido = max(lote["hectareas_total"] / lote["hectareas"] * CIEN, dano_muestreado(lote) or 0)
        cosecha = cosechas.get(llave, {})
        lotes[llave] = _base(lote) | {
            "estado": "danado" if destruido or lote["hectareas_parcial"] else "sin_dano",
            "destruido_pct": redondear(Decimal(destruido)),
            "precio_t": precio if cosecha.get("precio_t") is None else cosecha["precio_t"],
            **{clave: lote[clave] for clave in ("inversiones", "por_invertir", "cosecha_esperada_t")},
            **{clave: cosecha.get(clave) for clave in ("cosecha_t", "posteriores")},
        }
    for llave, lote in _lotes(caso, "resiembra").items():
        lotes[llave] = _base(lote) | {"estado": "resiembra", "costo_de_resiembra": lote["costo_de_resiembra"]}
    sin_aviso = any(acta.datos["cosecho_sin_aviso"] for acta in caso.actas if acta.tipo == "recoleccion")
    return {"forma": "lotes", "lotes": list(lotes.values()), "cosecho_sin_aviso": sin_aviso}


def densidad_de(caso: Caso, inciso: Datos, medida: Decimal | None) -> Decimal:
    declarada = Decimal(inciso["densidad"])
    return muestreo.densidad_de_ajuste(
        declarada, medida or declarada, caso.contrato.tarifa.parametros["tolerancia_de_densidad_pct"]
    )


def _proponer_banano(caso: Caso) -> Datos:
    incisos = {inciso.numero: inciso.datos for inciso in caso.incisos}
    medidas = {
        numero: redondear(muestreo.densidad_medida([pogo["plantas"] for pogo in finca["pogos"]]))
        for (numero, _), finca in _lotes(caso, "densidad").items()
    }
    lotes = []
    for (numero, _), lote in _lotes(caso, "conteo").items():
        danadas = lote["plantas_danadas"]
        if lote["metodo"] != "conteo":
            densidad = densidad_de(caso, incisos[numero], medidas.get(numero))
            conteos = [pogo["plantas"] for pogo in lote["pogos"]]
            danadas = redondear(
                muestreo.plantas_danadas(conteos, lote["hectareas"], densidad, lote["metodo"] == "sanas")
            )
        lotes.append(_base(lote) | {"densidad": medidas.get(numero), "plantas_danadas": danadas})
    return {"forma": "lotes", "lotes": lotes}


def proponer(caso: Caso) -> Datos:
    return _proponer_banano(caso) if _es_banano(caso) else _proponer_cultivo(caso)
