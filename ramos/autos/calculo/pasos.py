"""A premium as a chain of factors, each of which leaves its line in the memoria."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from nucleo import formato
from nucleo.dinero import redondear
from nucleo.formato import Unidad
from nucleo.memoria import Linea
from ramos.autos.calculo.estadistica import mas, menos
from tarifas.contrato.tarifa import Tarifa

F = TypeVar("F", bound=Callable[..., Any])
MILLONESIMA = Decimal("0.000001")
UNO = Decimal(1)


def por_tarifa(funcion: F) -> F:
    """Remember a function of a tariff and hashable arguments for as long as that tariff lives."""

    @wraps(funcion)
    def recordada(tarifa: Tarifa, *argumentos: Any) -> Any:
        llave = (funcion, argumentos)
        try:
            return tarifa.derivados[llave]
        except KeyError:
            pass
        valor = tarifa.derivados[llave] = funcion(tarifa, *argumentos)
        return valor

    return cast(F, recordada)


class Paso(NamedTuple):
    """The divisor is kept apart, so that a premium that falls on half a centavo rounds as it does on paper."""

    etiqueta: str
    entradas: str
    fuente: str
    multiplicador: Decimal
    divisor: Decimal
    factor: Decimal  # as shown


Pasos = tuple[Paso, ...]


def paso(etiqueta: str, entradas: str, fuente: str, multiplicador: Decimal, divisor: Decimal = UNO) -> Pasos:
    """No step at all for a factor of one."""
    if multiplicador == divisor:
        return ()
    factor = (multiplicador / divisor).quantize(MILLONESIMA).normalize()
    return (Paso(etiqueta, entradas, fuente, multiplicador, divisor, factor),)


def ajuste(etiqueta: str, pct: Decimal, fuente: str = "") -> Pasos:
    """A surcharge, or a discount if negative."""
    return paso(etiqueta, f"{'+' if pct > 0 else '−'}{formato.porcentaje(abs(pct))}", fuente, mas(pct))


def carga(etiqueta: str, pct: Decimal, fuente: str = "") -> Pasos:
    """A loading that is a share of the result."""
    return paso(etiqueta, f"÷ (1 − {formato.porcentaje(pct)})", fuente, UNO, menos(pct))


def aplicar(importe: Decimal, pasos: Iterable[Paso], memoria: list[Linea]) -> Decimal:
    """The amount stays unrounded; only its lines show centavos."""
    for etiqueta, entradas, fuente, multiplicador, divisor, factor in pasos:
        importe = importe * multiplicador / divisor
        memoria.append(Linea(etiqueta, redondear(importe), Unidad.DINERO, entradas, factor, fuente))
    return importe
