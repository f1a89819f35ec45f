from nucleo.permisos import PERSONAL, Rol, permiso

VER_CAUSALES = permiso("beneficios.ver_causales", "consultar causas de rescisión", PERSONAL)
SENALAR = permiso(
    "beneficios.senalar", "señalar una causa de rescisión", [Rol.SUSCRIPTOR, Rol.AJUSTADOR, Rol.JEFE_SINIESTROS]
)
