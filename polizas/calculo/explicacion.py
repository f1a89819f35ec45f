"""The memoria of a movement: each cover's term premium after it, less what stood posted before."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from nucleo import formato
from nucleo.dinero import CERO
from nucleo.memoria import Linea, Memoria
from polizas.calculo.prima import Renglon

DETALLE_MAXIMO = 24


@dataclass(frozen=True)
class Cuenta:
    """One cover of one inciso."""

    inciso: int
    cobertura: str
    antes: Decimal
    renglones: Sequence[Renglon]

    @property
    def despues(self) -> Decimal:
        return sum((renglon.importe for renglon in self.renglones), CERO)


def _linea(renglon: Renglon, primero: bool, moneda: str) -> Linea:
    if renglon.retencion:
        return Linea("Prima que se retiene al terminar antes", renglon.importe, entradas=formato.fecha(renglon.desde))
    etiqueta = "Prima" if primero else "Aumento" if renglon.base > 0 else "Disminución"
    entradas = f"{formato.dinero(renglon.base, moneda, codigo=False)}, {(renglon.hasta - renglon.desde).days} días"
    return Linea(
        f"{etiqueta} desde el {formato.fecha(renglon.desde)}", renglon.importe, entradas=entradas, factor=renglon.factor
    )


def _por_cobertura(cuentas: Sequence[Cuenta], moneda: str) -> list[Linea]:
    lineas = []
    for cobertura in dict.fromkeys(cuenta.cobertura for cuenta in cuentas):
        suyas = [cuenta for cuenta in cuentas if cuenta.cobertura == cobertura]
        antes, despues = sum((una.antes for una in suyas), CERO), sum((una.despues for una in suyas), CERO)
        resta = " − ".join(formato.dinero(importe, moneda, codigo=False) for importe in (despues, antes))
        lineas.append(Linea(f"{cobertura}, {len(suyas):,} incisos", despues - antes, entradas=resta if antes else ""))
    return lineas


def explicar(cuentas: Sequence[Cuenta], moneda: str) -> Memoria:
    """Line by line for a few incisos; by cover for many, whose lines are in the movement's workbook."""
    if len(cuentas) > DETALLE_MAXIMO:
        return tuple(_por_cobertura(cuentas, moneda))
    lineas = []
    for cuenta in cuentas:
        lineas.append(Linea(f"Inciso {cuenta.inciso}: {cuenta.cobertura}"))
        # Where the movement only adds lines to those that stand, the new ones are the whole explanation.
        sumas = list(accumulate((renglon.importe for renglon in cuenta.renglones), initial=CERO))
        ya_emitidos = sumas.index(cuenta.antes) if cuenta.antes in sumas[:-1] else None
        nuevos = list(enumerate(cuenta.renglones))[ya_emitidos:]
        lineas += [_linea(renglon, not indice, moneda) for indice, renglon in nuevos]
        if ya_emitidos is None:
            lineas.append(Linea("Menos la prima ya emitida", -cuenta.antes))
    return tuple(lineas)
