"""From counts in the field to a share of damage."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from statistics import mean

from nucleo.dinero import CIEN

PLANTAS_POR_SECTOR = 10
POGOS_EN_UNA_HECTAREA = 50

Tramos = Sequence[tuple[Decimal | None, Decimal]]
"""(up to this many hectares, or None for any; samples per hectare). A rate of 0 means counting every plant."""


def dano_del_lote(plantas_pct: Sequence[Decimal]) -> Decimal:
    """The mean of the sectors, each the mean of ten plants scored in a row."""
    inicios = range(0, len(plantas_pct), PLANTAS_POR_SECTOR)
    return mean(mean(plantas_pct[inicio : inicio + PLANTAS_POR_SECTOR]) for inicio in inicios)


def muestras(hectareas: Decimal, tramos: Tramos) -> int:
    return ceil(hectareas * next(cuota for hasta, cuota in tramos if hasta is None or hectareas <= hasta))


def densidad_medida(plantas_por_pogo: Sequence[int]) -> Decimal:
    return Decimal(sum(plantas_por_pogo)) * POGOS_EN_UNA_HECTAREA / len(plantas_por_pogo)


def densidad_de_ajuste(declarada: Decimal, medida: Decimal, tolerancia_pct: Decimal) -> Decimal:
    """The declared density stands unless the count strays from it; then the larger of the two does."""
    return max(declarada, medida) if abs(medida - declarada) * CIEN > declarada * tolerancia_pct else declarada


def plantas_danadas(conteos: Sequence[int], hectareas: Decimal, densidad: Decimal, son_sanas: bool) -> Decimal:
    """In a sampled lot. Where most plants are down, the pogos count the sound ones instead."""
    por_hectarea = densidad_medida(conteos)
    return max(densidad - por_hectarea if son_sanas else por_hectarea, Decimal(0)) * hectareas
