"""From data to positions, with round ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from nucleo import formato
from nucleo.fechas import MESES
from nucleo.formato import Unidad

MARCAS = 6


@dataclass(frozen=True)
class Escala:
    desde: float
    hasta: float
    inicio: float
    fin: float

    def __call__(self, valor: float) -> float:
        return self.inicio + (valor - self.desde) / (self.hasta - self.desde) * (self.fin - self.inicio)


def marcas_redondas(menor: float, mayor: float, enteras: bool = False) -> list[float]:
    """Ticks 1, 2 or 5 times a power of ten apart that enclose the range."""
    if math.isclose(mayor, menor):
        mayor = menor + max(1.0, abs(menor) / 10)
    bruto = (mayor - menor) / MARCAS
    potencia = 10.0 ** math.floor(math.log10(bruto))
    paso = next(potencia * multiplo for multiplo in (1, 2, 5, 10) if potencia * multiplo >= bruto * 0.999)
    paso = max(paso, 1) if enteras else paso
    return [n * paso for n in range(math.floor(menor / paso + 1e-9), math.ceil(mayor / paso - 1e-9) + 1)]


def rotulos(marcas: Sequence[float], unidad: Unidad, moneda: str) -> list[str]:
    en_millones = max((abs(marca) for marca in marcas), default=0) >= 2e6
    prefijo = "$" if unidad is Unidad.DINERO else ""
    sufijo = (" M" if en_millones else "") + {Unidad.PORCENTAJE: " %", Unidad.MILLAR: " ‰"}.get(unidad, "")
    cifras = (formato.numero(abs(marca) / (1e6 if en_millones else 1), 6, moneda=moneda) for marca in marcas)
    return [f"{'-' * (marca < 0)}{prefijo}{cifra}{sufijo}" for marca, cifra in zip(marcas, cifras, strict=True)]


class EjeX:
    """Numbers, dates or categories. A chart with bars over anything but dates or whole numbers takes categories."""

    def __init__(self, valores: Sequence[Any], con_barras: bool, moneda: str) -> None:
        self.moneda = moneda
        distintos = list(dict.fromkeys(valores))
        self.fechas = all(isinstance(valor, date) for valor in distintos)
        numeros = all(isinstance(valor, int | float | Decimal) for valor in distintos)
        self.enteros = numeros and all(valor == int(valor) for valor in distintos)
        self.anios = self.enteros and all(1900 <= valor < 2200 for valor in distintos)
        continuo = self.fechas or self.anios or (numeros and not con_barras)
        ordenados = sorted(distintos) if self.fechas or numeros else distintos
        self.categorias = None if continuo else {valor: n for n, valor in enumerate(ordenados)}
        self.valores = ordenados
        lugares = [self.lugar(valor) for valor in ordenados]
        self.paso = min((b - a for a, b in pairwise(lugares) if b > a), default=1.0)
        self.por_valor = con_barras or not continuo or len(lugares) == 1
        self.holgura = self.paso / 2 if self.por_valor else 0
        self.desde, self.hasta = lugares[0] - self.holgura, lugares[-1] + self.holgura

    def lugar(self, valor: Any) -> float:
        if self.categorias is not None:
            return float(self.categorias[valor])
        return float(valor.toordinal() if isinstance(valor, date) else valor)

    def conoce(self, valor: Any) -> bool:
        return self.categorias is None or valor in self.categorias

    def rotulo(self, valor: Any) -> str:
        if isinstance(valor, date):
            mensual = self.paso >= 28 or self.hasta - self.desde > 400
            return (
                f"{MESES[valor.month - 1][:3]} {valor.year}" if mensual else f"{valor.day} {MESES[valor.month - 1][:3]}"
            )
        if self.anios:
            return str(int(valor))
        return formato.cifra(valor, Unidad.NUMERO, self.moneda)

    def marcas(self) -> list[tuple[float, str]]:
        if self.por_valor or self.fechas or self.anios:
            return [(self.lugar(valor), self.rotulo(valor)) for valor in self.valores]
        redondas = marcas_redondas(self.desde, self.hasta, self.enteros)
        dentro = [marca for marca in redondas if self.desde - 1e-9 <= marca <= self.hasta + 1e-9]
        return list(zip(dentro, rotulos(dentro, Unidad.NUMERO, self.moneda), strict=True))
