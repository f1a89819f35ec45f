from nucleo.permisos import Rol, permiso

_DIRECCION = [Rol.ACTUARIO, Rol.ADMINISTRADOR]
_CONCILIAN = [*_DIRECCION, Rol.REASEGURO, Rol.COBRANZA]

VER_RESERVAS = permiso("reservas.ver", "consultar reservas y cierres", [*_DIRECCION, Rol.REASEGURO, Rol.AUDITOR])
VALUAR = permiso("reservas.valuar", "valuar reservas y correr el cierre", [Rol.ACTUARIO])
APROBAR_CIERRE = permiso("reservas.aprobar", "aprobar el cierre", _DIRECCION)
LLEVAR_CUENTAS = permiso("reservas.llevar_cuentas", "capturar apuntes y cuentas contables", _DIRECCION)
VER_CONCILIACION = permiso("reservas.ver_conciliacion", "consultar la conciliación", [*_CONCILIAN, Rol.AUDITOR])
CONCILIAR = permiso("reservas.conciliar", "conciliar", _CONCILIAN)
