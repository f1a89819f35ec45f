"""Covers and clauses as two more tables, so that one editor, one import and one diff serve a whole version."""

from dataclasses import asdict
from typing import Any

from nucleo.campos import Campo, Cuando, Datos, Tipo
from tarifas.contrato.composicion import tablas_de
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Cobertura, DefinicionDeTabla

COBERTURAS = DefinicionDeTabla(
    "coberturas-del-producto",
    "Coberturas",
    (
        Campo("clave", "Clave", ayuda="Con ella la identifica el cálculo del ramo."),
        Campo("nombre", "Nombre"),
        Campo("ramo_contable", "Ramo contable"),
        Campo("exenta", "Exenta de IVA", Tipo.BOOLEANO, ayuda="Exenta no es lo mismo que tasa de 0 %."),
        Campo("iva_pct", "IVA", Tipo.PORCENTAJE, maximo=100, cuando=Cuando("exenta", (False,))),
        Campo("obligatoria", "Obligatoria por ley", Tipo.BOOLEANO),
        Campo("se_agota", "Los pagos reducen la suma", Tipo.BOOLEANO, defecto=True),
        Campo("servicio_externo", "La presta un tercero", Tipo.BOOLEANO),
        Campo("clave_sat", "Clave SAT", defecto="84131500"),
    ),
    ("clave",),
)
CLAUSULAS = DefinicionDeTabla(
    "clausulas-del-producto",
    "Cláusulas",
    (
        Campo("titulo", "Título"),
        Campo("texto", "Texto", Tipo.TEXTO_LARGO),
        Campo("exclusion", "Es una exclusión", Tipo.BOOLEANO, ayuda="Se imprime más grande y en negritas."),
    ),
    ("titulo",),
    "Son las condiciones generales de la póliza, en este orden.",
    requerida=False,
)


def tablas_editables(ramo: Ramo) -> dict[str, DefinicionDeTabla]:
    return {COBERTURAS.clave: COBERTURAS, **tablas_de(ramo), CLAUSULAS.clave: CLAUSULAS}


def fila_de_cobertura(cobertura: Cobertura) -> dict[str, Any]:
    return asdict(cobertura) | {"exenta": cobertura.iva_pct is None}


def cobertura_de_fila(fila: Datos) -> Cobertura:
    datos = dict(fila)
    if datos.pop("exenta"):
        datos["iva_pct"] = None
    return Cobertura(**datos)
