from nucleo.permisos import PERSONAL, Rol, permiso

VER_CATALOGO = permiso("autos.ver_catalogo", "consultar el catálogo de vehículos", PERSONAL | {Rol.AGENTE})
VER_EXPERIENCIA = permiso("autos.ver_experiencia", "consultar la experiencia de las flotillas", PERSONAL)
