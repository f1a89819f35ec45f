"""Who may bring in an existing book. Policies and claims have their own permission to import."""

from nucleo.permisos import Rol, permiso

_CARGAN = [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.COBRANZA, Rol.JEFE_SINIESTROS]

VER_MUDANZA = permiso("polizas.ver_mudanza", "consultar la mudanza", [*_CARGAN, Rol.AUDITOR])
IMPORTAR_PERSONAS = permiso("polizas.importar_personas", "importar personas", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])
IMPORTAR_COBRANZA = permiso(
    "polizas.importar_cobranza", "importar recibos y pagos de otro sistema", [Rol.ADMINISTRADOR, Rol.COBRANZA]
)
