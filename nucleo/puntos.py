"""What higher apps add to the shell. They register from their ``extensiones`` module."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, NamedTuple, TypeVar

from nucleo.models import Usuario
from nucleo.permisos import Permiso

T = TypeVar("T")


class Punto(Generic[T]):
    """An extension point. Entries keep the order of registration, lowest layer first."""

    def __init__(self) -> None:
        self.registrados: list[T] = []

    def registrar(self, entrada: T) -> T:
        """Also works as a decorator."""
        self.registrados.append(entrada)
        return entrada


GRUPOS_DE_MENU = ("Mis seguros", "Pólizas", "Cobranza", "Siniestros", "Tarifas", "Reaseguro", "Reservas")
"""In this order; then each ramo's own group; then Administración."""


@dataclass(frozen=True)
class EntradaDeMenu:
    grupo: str
    titulo: str
    ruta: str  # a URL name that takes no arguments
    permiso: Permiso
    orden: int = 50


@dataclass(frozen=True)
class Pendiente:
    """Work waiting for a user. A provider gives its most urgent few, in a fixed number of queries."""

    titulo: str
    url: str
    detalle: str = ""
    vence: datetime | None = None


@dataclass(frozen=True)
class Hallazgo:
    clase: str  # "Póliza", "Siniestro"
    titulo: str
    url: str
    detalle: str = ""


MENU: Punto[EntradaDeMenu] = Punto()
PENDIENTES: Punto[Callable[[Usuario], Iterable[Pendiente]]] = Punto()
BUSCADORES: Punto[Callable[[Usuario, str], Iterable[Hallazgo]]] = Punto()
"""Given the user and the folded search text; each returns a few hits that the user may see."""


class Enlace(NamedTuple):
    texto: str
    url: str
