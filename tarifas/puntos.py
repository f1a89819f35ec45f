"""What higher apps supply to tariffs and studies."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from nucleo.campos import Datos, Esquema
from nucleo.models import Usuario
from nucleo.puntos import Punto
from tarifas.calculo.impacto import Recalculo
from tarifas.contrato.tarifa import Tarifa
from tarifas.models import Producto


@dataclass(frozen=True)
class FuenteDeDatos:
    """The system's own experience, as the rows that a method takes. ``filtros`` is asked first, and is kept."""

    metodo: str
    nombre: str
    obtener: Callable[[Usuario, Datos], Iterable[Datos]]
    filtros: Callable[[], Esquema] = tuple
    opciones: Callable[[Datos], Datos] | None = None  # options of the method that follow from the filters


FUENTES: Punto[FuenteDeDatos] = Punto()
CARTERA: Punto[Callable[[Producto, Tarifa, Callable[[int, int], None]], Iterable[Recalculo]]] = Punto()
"""Rates a product's incisos in force under another tariff, reporting (done, total) now and then."""


def fuentes_de(metodo: str) -> Sequence[FuenteDeDatos]:
    return [fuente for fuente in FUENTES.registrados if fuente.metodo == metodo]
