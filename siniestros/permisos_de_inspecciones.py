"""Who schedules inspections and who makes them."""

from nucleo.permisos import PERSONAL, Rol, permiso

VER_INSPECCIONES = permiso("siniestros.ver_inspecciones", "consultar inspecciones", PERSONAL)
PROGRAMAR = permiso("siniestros.programar", "programar inspecciones", [Rol.SUSCRIPTOR, Rol.JEFE_SINIESTROS])
INSPECCIONAR = permiso(
    "siniestros.inspeccionar", "levantar actas", [Rol.AJUSTADOR, Rol.JEFE_SINIESTROS, Rol.SUSCRIPTOR]
)
