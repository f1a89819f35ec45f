"""The rate-making model of Flach, Schlunz and Straub. Rates are per mille; years weigh by their sums insured."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import linear_regression

from nucleo.dinero import MIL
from tarifas.calculo.gastos import cuota_de_tarifa


def _ponderadas(cuotas: Sequence[Decimal], sumas: Sequence[Decimal]) -> tuple[Decimal, Decimal]:
    total = sum(sumas, Decimal(0))
    media = sum((q * v for q, v in zip(cuotas, sumas, strict=True)), Decimal(0)) / total
    return media, (sum((v * (q - media) ** 2 for q, v in zip(cuotas, sumas, strict=True)), Decimal(0)) / total).sqrt()


@dataclass(frozen=True)
class Libro:
    """An industry group. Its base rates are the yearly ones cut, in a single pass, at mean + a × deviation."""

    cuotas: Sequence[Decimal]
    bases: Sequence[Decimal]
    suma: Decimal
    media: Decimal
    desviacion: Decimal
    media_base: Decimal
    desviacion_base: Decimal

    @classmethod
    def de(cls, sumas: Sequence[Decimal], siniestros: Sequence[Decimal], coeficiente: Decimal) -> "Libro":
        cuotas = [MIL * s / v for s, v in zip(siniestros, sumas, strict=True)]
        media, desviacion = _ponderadas(cuotas, sumas)
        bases = [min(cuota, media + coeficiente * desviacion) for cuota in cuotas]
        return cls(cuotas, bases, sum(sumas, Decimal(0)), media, desviacion, *_ponderadas(bases, sumas))

    def cuota_bruta(self, t: Decimal, topes: Decimal, tendencia: Decimal, gastos_pct: Decimal) -> Decimal:
        segura = self.media_base + t * self.desviacion_base / Decimal(len(self.cuotas)).sqrt()
        return cuota_de_tarifa(segura * topes * tendencia, gastos_pct)


def recargo_por_topes(libros: Sequence[Libro]) -> Decimal:
    """All claims over base claims: one value for every libro studied."""
    return sum((uno.media * uno.suma for uno in libros), Decimal(0)) / sum(uno.media_base * uno.suma for uno in libros)


@dataclass(frozen=True)
class Clase:
    suma: Decimal
    siniestros_base: Decimal
    cuota_experiencia: Decimal
    cuota_actual: Decimal


@dataclass(frozen=True)
class Reparto:
    """``alfa`` is held between 0 and 1; ``libre`` is the least-squares value before that."""

    indices: Sequence[Decimal]
    libre: Decimal
    alfa: Decimal
    cuotas: Sequence[Decimal]


def repartir_entre_clases(cuota: Decimal, clases: Sequence[Clase]) -> Reparto:
    """Each class pays cuota × (α + (1 − α) × its index), which keeps the libro's premium whatever α is."""
    suma, siniestros = sum(clase.suma for clase in clases), sum(clase.siniestros_base for clase in clases)
    indices = [c.siniestros_base * suma / (siniestros * c.suma) if siniestros else Decimal(1) for c in clases]
    pares = list(zip(clases, indices, strict=True))
    dispersion = 2 * cuota * sum((1 - i) ** 2 * c.suma for c, i in pares)
    distancia = sum((c.cuota_experiencia + c.cuota_actual - 2 * cuota * i) * (1 - i) * c.suma for c, i in pares)
    libre = distancia / dispersion if dispersion else Decimal(1)
    alfa = min(max(libre, Decimal(0)), Decimal(1))
    return Reparto(indices, libre, alfa, [cuota * (alfa + (1 - alfa) * indice) for indice in indices])


def tendencia(anios: Sequence[int], cuotas: Sequence[Decimal]) -> tuple[Decimal, Decimal]:
    """Slope and intercept of the least-squares line."""
    pendiente, ordenada = linear_regression(anios, [float(cuota) for cuota in cuotas])
    return Decimal(str(pendiente)), Decimal(str(ordenada))


def desviacion_esperada(media: Decimal, ordenada: Decimal, pendiente: Decimal) -> Decimal:
    """From log₁₀ σ = ordenada + pendiente × log₁₀ μ."""
    return 10**ordenada * media**pendiente
