from nucleo.permisos import Rol, permiso

VER_RESERVAS = permiso(
    "reservas.ver", "consultar reservas y cierres", [Rol.ACTUARIO, Rol.ADMINISTRADOR, Rol.REASEGURO, Rol.AUDITOR]
)
VALUAR = permiso("reservas.valuar", "valuar reservas y correr el cierre", [Rol.ACTUARIO])
APROBAR_CIERRE = permiso("reservas.aprobar", "aprobar el cierre", [Rol.ACTUARIO, Rol.ADMINISTRADOR])
LLEVAR_CUENTAS = permiso(
    "reservas.llevar_cuentas", "capturar apuntes y cuentas contables", [Rol.ACTUARIO, Rol.ADMINISTRADOR]
)
VER_CONCILIACION = permiso("reservas.ver_conciliacion", "consultar la conciliación", VER_RESERVAS.roles | {Rol.COBRANZA})
CONCILIAR = permiso("reservas.conciliar", "conciliar", VER_CONCILIACION.roles - {Rol.AUDITOR})
