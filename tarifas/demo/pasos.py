"""What a ramo's demonstration calls to have something to sell."""

from datetime import date

from nucleo import reloj
from nucleo.models import Usuario
from nucleo.permisos import Rol
from tarifas.contrato import registro
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Muestra
from tarifas.models import Version
from tarifas.services.versiones import aprobar_version, crear_producto

ANIOS_DE_HISTORIA = 12


def producto_de_muestra(ramo: Ramo | str, muestra: Muestra | str | None = None, **parametros: object) -> Version:
    """An approved version, on sale for years: one of the company's actuaries writes it and another approves it."""
    autor, revisor = Usuario.objects.con_rol(Rol.ACTUARIO).order_by("id")[:2]
    desde = date(reloj.hoy().year - ANIOS_DE_HISTORIA, 1, 1)
    ramo = registro.ramo(ramo) if isinstance(ramo, str) else ramo
    with reloj.situado_en(desde):
        return aprobar_version(
            revisor, crear_producto(autor, ramo, muestra, vigente_desde=desde, parametros=parametros)
        )
