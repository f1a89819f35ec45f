from nucleo.permisos import PERSONAL, Rol, permiso

_JEFE = [Rol.JEFE_SINIESTROS]
_RECIBEN = [Rol.JEFE_SINIESTROS, Rol.AJUSTADOR, Rol.CAPTURISTA]

VER = permiso("siniestros.ver", "consultar siniestros", Rol)
VER_EXPEDIENTE = permiso("siniestros.ver_expediente", "consultar reservas, ajustes y pagos de siniestros", PERSONAL)
AVISAR = permiso(
    "siniestros.avisar", "dar aviso de un siniestro", [*_RECIBEN, Rol.SUSCRIPTOR, Rol.AGENTE, Rol.ASEGURADO]
)
RESPONDER = permiso("siniestros.responder", "aceptar un finiquito, apelar o desistir", [*_RECIBEN, Rol.ASEGURADO])
AJUSTAR = permiso("siniestros.ajustar", "ajustar siniestros", [Rol.AJUSTADOR, *_JEFE])
ASIGNAR = permiso("siniestros.asignar", "asignar ajustadores y administrar eventos", _JEFE)
APROBAR = permiso("siniestros.aprobar", "aprobar ajustes, resolver siniestros y ordenar pagos", _JEFE)
PAGAR = permiso("siniestros.pagar", "registrar pagos y cobros de siniestros", [Rol.COBRANZA, *_JEFE])
REINSTALAR = permiso("siniestros.reinstalar", "reinstalar sumas aseguradas", [Rol.SUSCRIPTOR, *_JEFE])
IMPORTAR = permiso("siniestros.importar", "importar siniestros", [Rol.ADMINISTRADOR, *_JEFE])


VER_INSPECCIONES = permiso("siniestros.ver_inspecciones", "consultar inspecciones", PERSONAL)
PROGRAMAR = permiso("siniestros.programar", "programar inspecciones", [Rol.SUSCRIPTOR, Rol.JEFE_SINIESTROS])
INSPECCIONAR = permiso(
    "siniestros.inspeccionar", "levantar actas", [Rol.AJUSTADOR, Rol.JEFE_SINIESTROS, Rol.SUSCRIPTOR]
)
