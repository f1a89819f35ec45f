"""Who may see and work a policy's account."""

from nucleo.permisos import PERSONAL, Rol, permiso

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
