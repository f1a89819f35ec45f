"""Who does what in the crop ramo, beyond policies and claims."""

from nucleo.permisos import PERSONAL, Rol, permiso

VER = permiso("agricola.ver", "consultar la cartera agrícola", PERSONAL)
VER_PROGRAMAS = permiso("agricola.ver_programas", "consultar programas de aseguramiento", PERSONAL | {Rol.AGENTE})
IMPRIMIR_PROGRAMAS = permiso(
    "agricola.imprimir_programas", "imprimir programas de aseguramiento", (PERSONAL | {Rol.AGENTE}) - {Rol.AUDITOR}
)
DIRIGIR = permiso(
    "agricola.dirigir", "suspender zonas y fijar límites y escenarios", [Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.REASEGURO]
)
CERRAR_CICLOS = permiso("agricola.cerrar_ciclos", "cerrar ciclos agrícolas", [Rol.ACTUARIO])
VER_BONIFICACIONES = permiso("agricola.ver_bonificaciones", "consultar bonificaciones", PERSONAL | {Rol.ASEGURADO})
IMPRIMIR_BONIFICACIONES = permiso(
    "agricola.imprimir_bonificaciones", "imprimir endosos de devolución", (PERSONAL | {Rol.ASEGURADO}) - {Rol.AUDITOR}
)
MIS_CULTIVOS = permiso("agricola.mis_cultivos", "consultar sus cultivos", [Rol.ASEGURADO])
NOMBRAR_COMITE = permiso("agricola.nombrar_comite", "nombrar al comité técnico", [Rol.ADMINISTRADOR])
VOTAR = permiso(
    "agricola.votar", "votar en el comité técnico", [Rol.SUSCRIPTOR, Rol.ACTUARIO, Rol.JEFE_SINIESTROS, Rol.REASEGURO]
)
ATENDER_AVISOS = permiso("agricola.atender_avisos", "atender avisos de cultivo", [Rol.SUSCRIPTOR, Rol.JEFE_SINIESTROS])
