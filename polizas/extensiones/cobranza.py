"""Billing's place in movements, the menu, the home page, the search box and the policy page."""

from polizas.puntos import reacciones
from polizas.services.cobranza import cfdi as _cfdi  # noqa: F401 (registers who may download a CFDI)
from polizas.services.cobranza.recibos import Facturacion

reacciones.registrar(Facturacion())
