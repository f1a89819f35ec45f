"""Centroid clustering of cells that already hold several members.

SciPy's centroid linkage counts every starting row as one member, so it cannot weight these cells by their size.
"""

import heapq
from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

Punto = tuple[Decimal, ...]


class Grupo(NamedTuple):
    medias: Punto
    miembros: int
    celdas: tuple[int, ...] = ()


class Union(NamedTuple):
    """Cells are numbered from 0, and each merger takes the next number."""

    uno: int
    otro: int
    distancia: Decimal
    grupo: Grupo


def escalar(valores: Sequence[Decimal]) -> list[Decimal]:
    """From 0 at the least to 10 at the greatest."""
    minimo, rango = min(valores), max(valores) - min(valores)
    return [(valor - minimo) * 10 / rango if rango else Decimal(0) for valor in valores]


def distancia(uno: Punto, otro: Punto, pesos: Sequence[Decimal]) -> Decimal:
    """Weighted and squared: no root is taken."""
    return sum((peso * (a - b) ** 2 for peso, a, b in zip(pesos, uno, otro, strict=True)), Decimal(0))


def _fundir(uno: Grupo, otro: Grupo) -> Grupo:
    miembros = uno.miembros + otro.miembros
    medias = ((a * uno.miembros + b * otro.miembros) / miembros for a, b in zip(uno.medias, otro.medias, strict=True))
    return Grupo(tuple(medias), miembros, tuple(sorted(uno.celdas + otro.celdas)))


def unir(celdas: Sequence[Grupo], pesos: Sequence[Decimal]) -> list[Union]:
    """Merge the closest pair until one group is left. A tie goes to the lowest numbers."""
    vivos = {numero: celda._replace(celdas=(numero,)) for numero, celda in enumerate(celdas)}
    pares = [(distancia(vivos[i].medias, vivos[j].medias, pesos), i, j) for i, j in combinations(vivos, 2)]
    heapq.heapify(pares)
    uniones: list[Union] = []
    while len(vivos) > 1:
        separacion, i, j = heapq.heappop(pares)
        if i in vivos and j in vivos:
            nuevo, numero = _fundir(vivos.pop(i), vivos.pop(j)), len(celdas) + len(uniones)
            for k, grupo in vivos.items():
                heapq.heappush(pares, (distancia(grupo.medias, nuevo.medias, pesos), k, numero))
            vivos[numero] = nuevo
            uniones.append(Union(i, j, separacion, nuevo))
    return uniones


def cortar(celdas: Sequence[Grupo], uniones: Sequence[Union], grupos: int, maxima: Decimal | None) -> list[Grupo]:
    """The groups left at the target number, or before the first merger beyond the greatest distance allowed."""
    vivos = {numero: celda._replace(celdas=(numero,)) for numero, celda in enumerate(celdas)}
    for numero, union in enumerate(uniones, len(celdas)):
        if len(vivos) <= grupos or (maxima is not None and union.distancia > maxima):
            break
        del vivos[union.uno], vivos[union.otro]
        vivos[numero] = union.grupo
    return sorted(vivos.values(), key=lambda grupo: grupo.celdas)
