"""Rows that are of use for a few hours only."""

from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore

from nucleo import reloj
from nucleo.models import Trabajo
from nucleo.services.trabajos import tarea
from nucleo.services.transacciones import olvidar_claves_antiguas
from nucleo.web.envios import PREFIJO

VIDA_DE_UN_ENVIO = timedelta(days=7)  # far longer than the session in which a form could be sent again


@tarea("nucleo.limpiar", cada="dia", descripcion="Limpieza de sesiones y envíos caducos")
def limpiar(trabajo: Trabajo) -> None:
    """The API's idempotency keys stay: a client may repeat one at any time."""
    olvidar_claves_antiguas(PREFIJO, reloj.ahora() - VIDA_DE_UN_ENVIO)
    SessionStore.clear_expired()
