"""First-loss factors. The factor de descuento (FD) goes on the full value; the factor de recargo (FR) on the limit."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from nucleo.campos import Datos
from nucleo.dinero import CIEN, MIL
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import porcentaje

Escala = Mapping[Decimal, Decimal]
"""FD by first-loss share, both as percentages."""


def escala(filas: Sequence[Datos]) -> Escala:
    return dict(sorted((fila["primer_riesgo_pct"], fila["factor_descuento_pct"]) for fila in filas))


def factor_de_descuento(tabla: Escala, primer_riesgo_pct: Decimal) -> Decimal:
    """As a fraction, linear between the two neighbouring rows."""
    proporciones = list(tabla)
    if not proporciones or not proporciones[0] <= primer_riesgo_pct <= proporciones[-1]:
        raise ErrorDeNegocio(f"La tabla de primer riesgo no tiene un factor para {porcentaje(primer_riesgo_pct)}.")
    indice = bisect_left(proporciones, primer_riesgo_pct)
    superior = proporciones[indice]
    if superior == primer_riesgo_pct:
        return tabla[superior] / CIEN
    inferior = proporciones[indice - 1]
    avance = (primer_riesgo_pct - inferior) / (superior - inferior)
    return (tabla[inferior] + (tabla[superior] - tabla[inferior]) * avance) / CIEN


def factor_de_recargo(descuento: Decimal, primer_riesgo_pct: Decimal) -> Decimal:
    return descuento * CIEN / primer_riesgo_pct


def prima(base: Decimal, cuota_millar: Decimal, factor: Decimal = Decimal(1)) -> Decimal:
    """Unrounded. The value with FD and the limit with FR give the same premium."""
    return base * cuota_millar * factor / MIL


def fallas(tabla: Escala, completa: bool) -> list[str]:
    """What no first-loss table may do. Concavity is not required: the Lloyd's scale lacks it."""
    errores = []
    if completa and (tabla.get(Decimal(0)) != 0 or tabla.get(CIEN) != CIEN):
        errores.append("debe dar un factor de 0 % al 0 % y de 100 % al 100 %")
    anterior = Decimal(0)
    for proporcion, factor in tabla.items():
        if not proporcion <= factor <= CIEN:
            errores.append(f"el factor para {porcentaje(proporcion)} debe estar entre esa proporción y 100 %")
        elif factor < anterior:
            errores.append(f"el factor para {porcentaje(proporcion)} es menor que el del renglón anterior")
        anterior = factor
    return errores


@dataclass(frozen=True)
class Punto:
    """What a portfolio would have paid had every policy been limited to one share of its value."""

    primer_riesgo_pct: Decimal
    siniestros: Decimal
    descuento: Decimal

    @property
    def recargo(self) -> Decimal | None:
        return factor_de_recargo(self.descuento, self.primer_riesgo_pct) if self.primer_riesgo_pct else None

    @property
    def descuento_por_riesgo_asumido(self) -> Decimal | None:
        asumido = 1 - self.primer_riesgo_pct / CIEN
        return (1 - self.descuento) / asumido if asumido else None


def curva(siniestros: Sequence[tuple[Decimal, Decimal]]) -> list[Punto]:
    """Replay ground-up (loss, full value) pairs at each whole percentage: Σ min(loss, share × value) ÷ Σ loss."""
    if any(valor <= 0 or not 0 <= perdida <= valor for perdida, valor in siniestros):
        raise ErrorDeNegocio("Cada siniestro debe estar entre cero y el valor de los bienes, que debe ser positivo.")
    ordenados = sorted(siniestros, key=lambda par: par[0] / par[1])
    danos_pct = [CIEN * perdida / valor for perdida, valor in ordenados]
    perdidas = list(accumulate((perdida for perdida, _ in ordenados), initial=Decimal(0)))
    valores = list(accumulate((valor for _, valor in ordenados), initial=Decimal(0)))
    if not perdidas[-1]:
        raise ErrorDeNegocio("No hay siniestros con importe: sin ellos no se puede construir una tabla.")
    puntos = []
    for proporcion in map(Decimal, range(101)):
        enteros = bisect_left(danos_pct, proporcion)  # these stay under the limit; the rest pay the limit
        pagado = perdidas[enteros] + (valores[-1] - valores[enteros]) * proporcion / CIEN
        puntos.append(Punto(proporcion, pagado, pagado / perdidas[-1]))
    return puntos
