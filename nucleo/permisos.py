"""Roles and permissions. Each app declares its own in its ``permisos`` module; what is not granted is denied."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import TextChoices

from nucleo.errores import SinPermiso


class Rol(TextChoices):
    ADMINISTRADOR = "administrador", "Administrador"
    ACTUARIO = "actuario", "Actuario"
    SUSCRIPTOR = "suscriptor", "Suscriptor"
    CAPTURISTA = "capturista", "Capturista"
    COBRANZA = "cobranza", "Cobranza"
    AJUSTADOR = "ajustador", "Ajustador"
    JEFE_SINIESTROS = "jefe_siniestros", "Jefe de siniestros"
    REASEGURO = "reaseguro", "Reaseguro"
    AUDITOR = "auditor", "Auditor"
    AGENTE = "agente", "Agente"
    ASEGURADO = "asegurado", "Asegurado"


PERSONAL = frozenset(Rol) - {Rol.AGENTE, Rol.ASEGURADO}
"""The insurer's own people. It includes the auditor, so it suits only permissions that read."""


@dataclass(frozen=True)
class Permiso:
    clave: str
    accion: str  # completes "No tiene permiso para …"
    roles: frozenset[str]


PERMISOS: dict[str, Permiso] = {}


def permiso(clave: str, accion: str, roles: Iterable[Rol]) -> Permiso:
    PERMISOS[clave] = Permiso(clave, accion, frozenset(roles))
    return PERMISOS[clave]


def puede(usuario: Any, permiso: Permiso) -> bool:
    """Takes a Usuario or the anonymous user."""
    if not usuario.is_authenticated:
        return False
    return bool(usuario.es_sistema or (usuario.is_active and not permiso.roles.isdisjoint(usuario.roles)))


def exigir(usuario: Any, permiso: Permiso) -> None:
    if not puede(usuario, permiso):
        raise SinPermiso(f"No tiene permiso para {permiso.accion}.")


ENTRAR = permiso("nucleo.entrar", "entrar", Rol)
ADMINISTRAR = permiso("nucleo.administrar", "administrar la compañía y sus usuarios", [Rol.ADMINISTRADOR])
AUDITAR = permiso("nucleo.auditar", "consultar la bitácora", [Rol.ADMINISTRADOR, Rol.AUDITOR])
VER_TRABAJOS = permiso("nucleo.ver_trabajos", "consultar los trabajos", PERSONAL)
REINTENTAR_TRABAJOS = permiso("nucleo.reintentar_trabajos", "reintentar trabajos", PERSONAL - {Rol.AUDITOR})
VER_PERSONAS = permiso("nucleo.ver_personas", "consultar personas", PERSONAL)
REGISTRAR_PERSONAS = permiso(
    "nucleo.registrar_personas",
    "registrar personas",
    [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.CAPTURISTA, Rol.COBRANZA, Rol.JEFE_SINIESTROS, Rol.AGENTE],
)
VER_APROBACIONES = permiso("nucleo.ver_aprobaciones", "consultar las aprobaciones", PERSONAL)
BUSCAR_PERSONAS = permiso("nucleo.buscar_personas", "consultar personas", PERSONAL | {Rol.AGENTE})
"""An agent finds only his or her own clients."""
INVITAR_ASEGURADOS = permiso(
    "nucleo.invitar_asegurados", "invitar a un asegurado al portal", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.CAPTURISTA]
)
VER_EXPEDIENTES = permiso(
    "nucleo.ver_expedientes",
    "consultar expedientes de clientes",
    [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.CAPTURISTA, Rol.AUDITOR],
)
INTEGRAR_EXPEDIENTES = permiso(
    "nucleo.integrar_expedientes",
    "integrar expedientes de clientes",
    [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.CAPTURISTA],
)
VER_RESERVADO = permiso("nucleo.ver_reservado", "consultar información reservada de clientes", [Rol.ADMINISTRADOR])
