"""Premium settled outside an endoso: declared stock at expiry, and the credit for a tariff cut."""

from nucleo import reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.plazos import cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Movimiento, Partida, Poliza
from polizas.permisos import SUSCRIBIR
from polizas.services.cargos import ajustar_prima
from ramos.incendio.selectors.baja_de_tarifa import bonificacion_de
from ramos.incendio.selectors.existencias import ajuste_de

PLAZO_DE_AJUSTE = "ajuste_de_existencias"


@servicio
def ajustar_existencias(usuario: Usuario, poliza: Poliza) -> Movimiento | None:
    """None when the deposit was exactly right, or the difference has been posted."""
    exigir(usuario, SUSCRIBIR)
    if bloquear(poliza).fin_efectivo > reloj.ahora():
        raise ErrorDeNegocio("La prima de las existencias se ajusta cuando termina la póliza.")
    importes, memoria = ajuste_de(poliza)
    cumplir_plazos(poliza, PLAZO_DE_AJUSTE)
    if not any(importes.values()):
        return None
    motivo = "Prima definitiva de las existencias en declaración"
    return ajustar_prima(usuario, poliza, importes, Partida.Concepto.AJUSTE, motivo, memoria=memoria)


@servicio
def bonificar_baja_de_tarifa(usuario: Usuario, poliza: Poliza) -> Movimiento:
    exigir(usuario, SUSCRIBIR)
    importes, memoria = bonificacion_de(bloquear(poliza))
    if sum(importes.values()) >= 0:
        raise ErrorDeNegocio("No hay una baja de tarifa pendiente de abonar a esta póliza.")
    desde = reloj.hoy() if poliza.dia(poliza.inicio) <= reloj.hoy() < poliza.dia(poliza.fin_efectivo) else None
    concepto = Partida.Concepto.BONIFICACION
    return ajustar_prima(usuario, poliza, importes, concepto, "Baja de la tarifa", desde=desde, memoria=memoria)
