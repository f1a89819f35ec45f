"""Where billing, claims, reinsurance and the ramos join in. They register from their ``extensiones`` module."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from nucleo.acceso import Peticion
from nucleo.models import Usuario
from nucleo.puntos import Enlace, Punto
from polizas.efecto import Efecto, Previsto, PrimaExtra
from polizas.models import Borrador, Inciso, IncisoSolicitado, Poliza, Solicitud

__all__ = ["Efecto", "Enlace", "Panel", "Previsto", "PrimaExtra", "Reaccion", "SiniestroDeInciso"]


class Reaccion:
    """Something that follows from every movement. Lower ``orden`` goes first."""

    orden = 50

    def cargos(self, efecto: Efecto) -> Iterable[PrimaExtra]:
        """Lines outside the tariff to post in this same movement."""
        return ()

    def prever(self, efecto: Efecto) -> Previsto | None:
        """Runs for the preview and again just before issue. Nothing is saved yet, and it must save nothing."""
        return None

    def aplicar(self, efecto: Efecto) -> None:
        """Runs inside the transaction, with the same objects, now saved."""


@dataclass(frozen=True)
class Panel:
    titulo: str
    plantilla: str
    contexto: Mapping[str, Any]
    orden: int = 50


@dataclass(frozen=True)
class SiniestroDeInciso:
    """``pagado`` is the indemnity paid under one cover."""

    inciso: int
    siniestro: str
    ocurrencia: datetime
    cobertura: str
    pagado: Decimal


reacciones: Punto[Reaccion] = Punto()
requisitos: Punto[Callable[[Solicitud], Iterable[str]]] = Punto()
"""What a solicitud still lacks. Any text blocks its acceptance and its issue."""
preparadores: Punto[Callable[[Solicitud, list[IncisoSolicitado]], None]] = Punto()
"""May rewrite each inciso's data before it is rated."""
al_agravarse: Punto[Callable[[Usuario, Poliza, datetime, datetime, str], None]] = Punto()
"""An aggravation was reported late. Given when the insured knew of it, when the insurer did, and what it is."""
siniestralidad: Punto[Callable[[Poliza], Iterable[SiniestroDeInciso]]] = Punto()

paneles_de_solicitud: Punto[Callable[[Peticion, Solicitud], Panel | None]] = Punto()
paneles_de_poliza: Punto[Callable[[Peticion, Poliza], Panel | None]] = Punto()
paneles_de_inciso: Punto[Callable[[Peticion, Inciso], Panel | None]] = Punto()
acciones_de_solicitud: Punto[Callable[[Usuario, Solicitud], Iterable[Enlace]]] = Punto()
acciones_de_poliza: Punto[Callable[[Usuario, Poliza], Iterable[Enlace]]] = Punto()
acciones_de_borrador: Punto[Callable[[Usuario, Borrador], Iterable[Enlace]]] = Punto()
acciones_de_inciso: Punto[Callable[[Usuario, Inciso], Iterable[Enlace]]] = Punto()
