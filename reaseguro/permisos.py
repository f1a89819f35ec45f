from nucleo.permisos import Rol, permiso

VER = permiso(
    "reaseguro.ver",
    "consultar el reaseguro",
    [Rol.REASEGURO, Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.JEFE_SINIESTROS, Rol.AUDITOR],
)
OPERAR = permiso("reaseguro.operar", "operar el reaseguro", [Rol.REASEGURO])
SIMULAR = permiso("reaseguro.simular", "simular un programa de reaseguro", [Rol.REASEGURO, Rol.ACTUARIO, Rol.AUDITOR])
