"""Where inspections, reinsurance and the ramos join a claim. They register from their ``extensiones`` module."""

from collections.abc import Callable, Iterable

from nucleo.acceso import Peticion
from nucleo.models import Usuario
from nucleo.puntos import Enlace, Punto
from polizas.puntos import Panel
from siniestros.models import Asiento, Evento, Siniestro
from tarifas.contrato.liquidacion import ActaFirmada

al_asentar: Punto[Callable[[Usuario, Siniestro, list[Asiento]], None]] = Punto()
"""Runs inside the transaction that saved the ledger lines. Raising ErrorDeNegocio vetoes them."""
al_cambiar_de_evento: Punto[Callable[[Usuario, Siniestro, Evento | None], None]] = Punto()
"""Given the event that the claim has just left."""
al_asignar: Punto[Callable[[Usuario, Siniestro], None]] = Punto()
impedimentos: Punto[Callable[[Siniestro], Iterable[str]]] = Punto()
"""What must be decided first. Any text blocks the approval of an ajuste and payments on account."""
actas: Punto[Callable[[Siniestro], Iterable[ActaFirmada]]] = Punto()

paneles_de_siniestro: Punto[Callable[[Peticion, Siniestro], Panel | None]] = Punto()
acciones_de_siniestro: Punto[Callable[[Usuario, Siniestro], Iterable[Enlace]]] = Punto()
"""The insured and the agent open a claim's page too, so each entry checks the user's permission."""
