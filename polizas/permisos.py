"""Who may see, prepare and issue policies."""

from nucleo.permisos import PERSONAL, Rol, permiso

VER_POLIZAS = permiso("polizas.ver", "consultar pólizas", PERSONAL | {Rol.AGENTE})
CAPTURAR = permiso(
    "polizas.capturar", "cotizar y capturar solicitudes y endosos", [Rol.SUSCRIPTOR, Rol.CAPTURISTA, Rol.AGENTE]
)
SUSCRIBIR = permiso("polizas.suscribir", "aceptar solicitudes y emitir pólizas y endosos", [Rol.SUSCRIPTOR])
IMPORTAR_CARTERA = permiso("polizas.importar", "importar pólizas de otro sistema", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])
PACTAR_PRIMA = permiso("polizas.pactar_prima", "pactar una prima", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])
