"""Proportional reinsurance: each contract's share of a risk, of its premium, and the commission on it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from nucleo.dinero import CERO, redondear, repartir
from reaseguro.calculo.pactos import UNO, Comision, Forma, Pacto

Cuotas = tuple[tuple[int, Decimal], ...]
"""Contract and its fraction of the gross. The insurer keeps the rest."""

_PRECISION = Decimal("1e-18")


class Reparto(NamedTuple):
    cuotas: Cuotas
    sin_capacidad: Decimal  # of the sum insured or PML; the insurer keeps it unless it is placed


def repartir_riesgo(pactos: Iterable[Pacto], suma: Decimal, pml: Decimal) -> Reparto:
    """Each contract, in order, works on what the earlier ones leave."""
    resto, sin_capacidad, cuotas = UNO, CERO, []
    for pacto in pactos:
        entra = (pml if pacto.sobre_pml else suma) * resto
        if pacto.forma is Forma.CUOTA_PARTE:
            parte = pacto.cesion
            if pacto.limite is not None:
                sin_capacidad = max(CERO, entra - pacto.limite)
                parte *= pacto.limite / entra if sin_capacidad else UNO
        elif not entra:
            continue
        elif pacto.forma is Forma.EXCEDENTE:
            capacidad = pacto.retencion * pacto.plenos
            sin_capacidad = max(CERO, entra - pacto.retencion - capacidad)
            parte = min(max(CERO, entra - pacto.retencion), capacidad) / entra
        else:
            parte = min(UNO, pacto.suma_cedida / entra)
        if cuota := min(resto, (resto * parte * pacto.colocado).quantize(_PRECISION)):
            cuotas.append((pacto.id, cuota))
            resto -= cuota
    return Reparto(tuple(cuotas), redondear(sin_capacidad))


def ceder(importe: Decimal, cuotas: Cuotas) -> Iterator[tuple[int | None, Decimal]]:
    """Each contract's part and, under None, the insurer's. They add up to the amount."""
    retenido = UNO - sum(cuota for _, cuota in cuotas)
    partes = repartir(importe, [retenido, *(cuota for _, cuota in cuotas)])
    return zip([None, *(contrato for contrato, _ in cuotas)], partes, strict=True)


def rebanar(
    importe: Decimal, desde: date, hasta: date, cambios: Sequence[tuple[date, Cuotas]]
) -> Iterator[tuple[date, date, Decimal, Cuotas]]:
    """Cut a premium line by days wherever the shares change. The first shares also hold before their date."""
    limites = [desde, *(dia for dia, _ in cambios[1:] if desde < dia < hasta), hasta]
    tramos = list(pairwise(limites))
    partes = repartir(importe, [(fin - inicio).days for inicio, fin in tramos]) if len(tramos) > 1 else [importe]
    for (inicio, fin), parte in zip(tramos, partes, strict=True):
        yield inicio, fin, parte, next((cuotas for dia, cuotas in reversed(cambios) if dia <= inicio), cambios[0][1])


def tasa_de_comision(comision: Comision, siniestralidad: Decimal) -> Decimal:
    """A straight line between the points of the scale, flat beyond its ends."""
    if not comision.escala:
        return comision.provisional
    if siniestralidad <= comision.escala[0][0]:
        return comision.escala[0][1]
    for (baja, tasa_baja), (alta, tasa_alta) in pairwise(comision.escala):
        if siniestralidad <= alta:
            return tasa_baja + (tasa_alta - tasa_baja) * (siniestralidad - baja) / (alta - baja)
    return comision.escala[-1][1]


def comision_definitiva(comision: Comision, prima: Decimal, siniestros: Decimal) -> tuple[Decimal, Decimal]:
    """The year's commission and profit share, from ceded premium and ceded incurred claims."""
    if prima <= 0:
        return CERO, CERO
    definitiva = redondear(prima * tasa_de_comision(comision, siniestros / prima))
    utilidad = prima - definitiva - siniestros - prima * comision.gastos
    return definitiva, redondear(max(CERO, utilidad) * comision.utilidad)
