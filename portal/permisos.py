"""Who uses the portal, and who answers what clients write."""

from nucleo.permisos import Rol, permiso

USAR_PORTAL = permiso("portal.usar", "entrar al portal del asegurado", [Rol.ASEGURADO])
VER_ESCRITOS = permiso(
    "portal.ver_escritos",
    "consultar quejas y solicitudes sobre datos personales",
    [Rol.ADMINISTRADOR, Rol.JEFE_SINIESTROS, Rol.CAPTURISTA, Rol.AUDITOR],
)
RECIBIR_ESCRITOS = permiso(
    "portal.recibir_escritos",
    "registrar quejas y solicitudes sobre datos personales",
    [Rol.ADMINISTRADOR, Rol.JEFE_SINIESTROS, Rol.CAPTURISTA],
)
RESPONDER_ESCRITOS = permiso(
    "portal.responder_escritos", "responder quejas y solicitudes sobre datos personales", [Rol.ADMINISTRADOR]
)
PUBLICAR_AVISO = permiso("portal.publicar_aviso", "publicar el aviso de privacidad", [Rol.ADMINISTRADOR])
SUPRIMIR_DATOS = permiso("portal.suprimir_datos", "suprimir datos personales", [Rol.ADMINISTRADOR])
AVISAR_VULNERACION = permiso("portal.avisar_vulneracion", "avisar de una vulneración de datos", [Rol.ADMINISTRADOR])
RECABAR_CONSENTIMIENTO = permiso(
    "portal.recabar_consentimiento",
    "registrar el consentimiento de un cliente",
    [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.CAPTURISTA],
)
