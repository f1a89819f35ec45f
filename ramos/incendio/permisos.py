from nucleo.permisos import Rol, permiso

VER_EXPOSICION = permiso(
    "incendio.ver_exposicion",
    "consultar la exposición de incendio",
    [Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.REASEGURO, Rol.JEFE_SINIESTROS, Rol.ADMINISTRADOR, Rol.AUDITOR],
)
