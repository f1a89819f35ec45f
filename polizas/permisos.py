"""Who may see, prepare and issue policies, work their accounts and bring in an existing book."""

from nucleo.permisos import PERSONAL, Rol, permiso

VER_POLIZAS = permiso("polizas.ver", "consultar pólizas", PERSONAL | {Rol.AGENTE})
CAPTURAR = permiso(
    "polizas.capturar", "cotizar y capturar solicitudes y endosos", [Rol.SUSCRIPTOR, Rol.CAPTURISTA, Rol.AGENTE]
)
SUSCRIBIR = permiso("polizas.suscribir", "aceptar solicitudes y emitir pólizas y endosos", [Rol.SUSCRIPTOR])
IMPORTAR_CARTERA = permiso("polizas.importar", "importar pólizas de otro sistema", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])
PACTAR_PRIMA = permiso("polizas.pactar_prima", "pactar una prima", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])


VER_RECIBOS = permiso("polizas.ver_recibos", "consultar recibos", PERSONAL | {Rol.AGENTE, Rol.ASEGURADO})
VER_COBRANZA = permiso(
    "polizas.ver_cobranza",
    "consultar la cobranza",
    [Rol.COBRANZA, Rol.SUSCRIPTOR, Rol.CAPTURISTA, Rol.ADMINISTRADOR, Rol.AUDITOR, Rol.AGENTE],
)
VER_COMISIONES = permiso(
    "polizas.ver_comisiones", "consultar comisiones", [Rol.COBRANZA, Rol.ADMINISTRADOR, Rol.AUDITOR, Rol.AGENTE]
)
VER_TESORERIA = permiso("polizas.ver_tesoreria", "consultar depósitos y CFDI", [Rol.COBRANZA, Rol.AUDITOR])
COBRAR = permiso("polizas.cobrar", "registrar pagos, devoluciones y comisiones", [Rol.COBRANZA])
PRORROGAR = permiso("polizas.prorrogar_pago", "ampliar el plazo de pago", [Rol.COBRANZA, Rol.SUSCRIPTOR])


_CARGAN = [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR, Rol.COBRANZA, Rol.JEFE_SINIESTROS]

VER_MUDANZA = permiso("polizas.ver_mudanza", "consultar la mudanza", [*_CARGAN, Rol.AUDITOR])
IMPORTAR_PERSONAS = permiso("polizas.importar_personas", "importar personas", [Rol.ADMINISTRADOR, Rol.SUSCRIPTOR])
IMPORTAR_COBRANZA = permiso(
    "polizas.importar_cobranza", "importar recibos y pagos de otro sistema", [Rol.ADMINISTRADOR, Rol.COBRANZA]
)
