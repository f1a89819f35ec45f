"""Motor policies by kind."""

from datetime import date

from django.db.models import QuerySet

from nucleo.models import Usuario
from polizas.models import Poliza
from polizas.selectors.polizas import polizas_visibles
from ramos.autos.ramo import AUTOS


def polizas_de_autos(usuario: Usuario, *modalidades: str) -> QuerySet[Poliza]:
    polizas = polizas_visibles(usuario).filter(version__producto__ramo=AUTOS.clave)
    return polizas.filter(modalidad__in=modalidades) if modalidades else polizas


def modalidad_de(poliza: Poliza) -> str | None:
    """None for a policy of another ramo."""
    return poliza.datos["modalidad"] if poliza.version.producto.ramo == AUTOS.clave else None


def fin_real(poliza: Poliza) -> date:
    """The day that cover ends, by expiry or cancellation."""
    return poliza.dia(min(poliza.fin, poliza.fin_efectivo))
