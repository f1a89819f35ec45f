from nucleo.permisos import PERSONAL, Rol, permiso

VER_PRODUCTOS = permiso("tarifas.ver_productos", "consultar productos y tarifas", PERSONAL)
EDITAR_PRODUCTOS = permiso("tarifas.editar_productos", "editar productos y tarifas", [Rol.ACTUARIO])
APROBAR_VERSIONES = permiso(
    "tarifas.aprobar_versiones", "aprobar o retirar versiones de un producto", [Rol.ACTUARIO, Rol.ADMINISTRADOR]
)
VER_ESTUDIOS = permiso(
    "tarifas.ver_estudios",
    "consultar estudios",
    [Rol.ACTUARIO, Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.REASEGURO, Rol.AUDITOR],
)
HACER_ESTUDIOS = permiso("tarifas.hacer_estudios", "hacer estudios", [Rol.ACTUARIO, Rol.REASEGURO])
