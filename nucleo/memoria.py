"""The memoria de cálculo: the ordered steps that explain an amount."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from nucleo.formato import Unidad


class Linea(NamedTuple):
    """One step. A line with no ``resultado`` is a heading; ``total`` marks a figure that the steps above lead to.

    ``entradas`` says in words what went in ("10 ha × $20,000.00"), ``fuente`` names the table row or clause.
    """

    etiqueta: str
    resultado: Decimal | None = None
    unidad: Unidad = Unidad.DINERO
    entradas: str = ""
    factor: Decimal | None = None
    fuente: str = ""
    total: bool = False


Memoria = tuple[Linea, ...]


def memoria_a_json(memoria: Iterable[Linea]) -> list[dict[str, Any]]:
    """Empty parts are left out: a collective policy stores thousands of these."""
    return [
        {
            parte: f"{valor:f}" if isinstance(valor, Decimal) else valor
            for parte, valor in linea._asdict().items()
            if valor is not None and valor != "" and valor is not False
        }
        for linea in memoria
    ]


def memoria_de_json(lineas: Iterable[Mapping[str, Any]]) -> Memoria:
    return tuple(
        Linea(
            etiqueta=linea["etiqueta"],
            resultado=Decimal(linea["resultado"]) if "resultado" in linea else None,
            unidad=Unidad(linea["unidad"]),
            entradas=linea.get("entradas", ""),
            factor=Decimal(linea["factor"]) if "factor" in linea else None,
            fuente=linea.get("fuente", ""),
            total=linea.get("total", False),
        )
        for linea in lineas
    )
