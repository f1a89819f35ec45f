"""Ending a policy or some of its incisos early, and bringing a policy back."""

from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import Rol, exigir
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio, transaccion
from polizas.calculo.causas import DEVOLUCIONES, IMPAGO, PLAZO_DE_DEVOLUCION, causas_de, devuelve_con_el_aviso
from polizas.calculo.historia import Accion, Devolucion, Peticion
from polizas.efecto import Efecto
from polizas.models import Borrador, Movimiento, Poliza
from polizas.permisos import SUSCRIBIR
from polizas.selectors.cobranza import cesada_el, reembolsable
from polizas.selectors.siniestralidad import prima_consumida
from polizas.services import asiento, borradores, motor, papeleria
from polizas.services.endosos import instante_de_efecto
from polizas.services.traduccion import exigir_dentro_de_la_vigencia, inicio_del_hueco


def preparar_cancelacion(
    usuario: Usuario,
    poliza: Poliza,
    efecto: date | datetime | None,
    causa: str,
    motivo: str = "",
    devolucion: str | None = None,
) -> Borrador:
    """``causa`` is a key of ``CAUSAS``. A cancellation from inception or for non-payment sets its own date."""
    borradores.exigir_acceso(usuario, poliza)
    poliza.refresh_from_db()
    causas = causas_de(poliza.tarifa.parametros)
    if causa not in causas:
        raise DatosInvalidos({"causa": f"Elija una causa: {', '.join(causas)}."})
    regla = causas[causa]
    if regla.desde_el_inicio:
        efecto, devolucion = poliza.inicio, Devolucion.TOTAL
    elif causa == IMPAGO and (efecto := cesada_el(poliza)) is None:
        raise DatosInvalidos({"causa": "La póliza no ha cesado: está pagada o sigue en su plazo de pago."})
    if efecto is None:
        raise DatosInvalidos({"efecto": "Indique desde cuándo se cancela."})
    devolucion = devolucion or poliza.tarifa.parametros.get(regla.devolucion, regla.devolucion)
    if devolucion not in DEVOLUCIONES:
        raise DatosInvalidos({"devolucion": f"Elija: {', '.join(DEVOLUCIONES)}."})
    return borradores.preparar(
        usuario,
        poliza,
        Movimiento.Tipo.CANCELACION,
        instante_de_efecto(poliza, efecto),
        f"{regla.nombre}. {motivo}".strip(),
        {"causa": causa, "devolucion": str(devolucion)},
    )


def cancelar(
    usuario: Usuario,
    poliza: Poliza,
    efecto: date | datetime | None,
    causa: str,
    motivo: str = "",
    devolucion: str | None = None,
) -> Movimiento:
    exigir(usuario, SUSCRIBIR)
    borrador = preparar_cancelacion(usuario, poliza, efecto, causa, motivo, devolucion)
    return borradores.emitir_o_descartar(usuario, borrador)


@servicio
def revertir_si_no_se_devolvio(usuario: Usuario, poliza: Poliza) -> None:
    """The insurer's notice has no effect without its refund. What cannot be reversed goes to an underwriter."""
    exigir(usuario, SUSCRIBIR)
    cumplir_plazos(bloquear(poliza), PLAZO_DE_DEVOLUCION)
    if not devuelve_con_el_aviso(poliza.tarifa.parametros, poliza.causa) or not reembolsable(poliza):
        return
    cancelacion = poliza.movimientos.filter(tipo=Movimiento.Tipo.CANCELACION, reversion=None).latest("numero")
    motivo = "La cancelación no surte efecto, porque la prima no se devolvió el día del aviso."
    try:
        with transaccion():
            borradores.revertir(usuario, cancelacion, motivo)
    except ErrorDeNegocio as error:
        titulo, url = f"Revertir la cancelación de {poliza.numero}", cancelacion.get_absolute_url()
        abrir_plazo(poliza, "reversion", titulo, reloj.ahora(), Rol.SUSCRIPTOR, url, detalle=f"{motivo} {error}")


def preparar_rehabilitacion(
    usuario: Usuario, poliza: Poliza, efecto: date | datetime | None = None, prorrogar: bool = False, motivo: str = ""
) -> Borrador:
    """Cover resumes now unless a date is given. The gap is refunded or, with ``prorrogar``, added to the term."""
    borradores.exigir_acceso(usuario, poliza)
    poliza.refresh_from_db()
    cese = inicio_del_hueco(poliza)
    if efecto is None:
        instante = max(reloj.ahora().replace(second=0, microsecond=0), cese or poliza.inicio)
    elif cese and not isinstance(efecto, datetime) and efecto == poliza.dia(cese):
        instante = cese
    else:
        instante = instante_de_efecto(poliza, efecto)
    motivo = motivo or "Se rehabilita la póliza."
    return borradores.preparar(
        usuario, poliza, Movimiento.Tipo.REHABILITACION, instante, motivo, {"prorrogar": prorrogar}
    )


def rehabilitar(
    usuario: Usuario, poliza: Poliza, efecto: date | datetime | None = None, prorrogar: bool = False
) -> Movimiento:
    exigir(usuario, SUSCRIBIR)
    return borradores.emitir_o_descartar(usuario, preparar_rehabilitacion(usuario, poliza, efecto, prorrogar))


def prever_extincion(
    usuario: Usuario,
    poliza: Poliza,
    incisos: Collection[int],
    instante: datetime,
    afectadas: Sequence[tuple[int, str]],
    motivo: str,
) -> Efecto:
    """After a total loss the covers that paid keep their whole premium, and the rest return what is unearned.

    The incisos stay in force at the instant of the loss itself.
    """
    exigir_dentro_de_la_vigencia(poliza, instante)
    if poliza.incisos.filter(numero__in=incisos).count() != len(set(incisos)) or not incisos:
        raise ErrorDeNegocio("Alguno de esos incisos no existe en la póliza.")
    consumido = prima_consumida(poliza, incisos)
    for numero, cobertura in afectadas:
        consumido.setdefault(str(numero), {})[cobertura] = "1"
    fin = instante + timedelta(minutes=1)
    bajas = [
        Peticion(Accion.BAJA, fin, numero, terminos={"consumido": {str(numero): consumido.get(str(numero), {})}})
        for numero in sorted(set(incisos))
    ]
    efecto = motor.abrir(usuario, poliza, Movimiento.Tipo.ENDOSO, instante, motivo)
    return asiento.totalizar(motor.calcular(efecto, bajas))


@servicio
def extinguir(
    usuario: Usuario,
    poliza: Poliza,
    incisos: Collection[int],
    instante: datetime,
    afectadas: Sequence[tuple[int, str]],
    motivo: str,
) -> Movimiento:
    """The caller checks permission. The loss has happened, so nothing may veto this."""
    efecto = prever_extincion(usuario, bloquear(poliza), incisos, instante, afectadas, motivo)
    movimiento = asiento.asentar(efecto)
    papeleria.documentar(efecto)
    poliza.refresh_from_db()
    return movimiento
