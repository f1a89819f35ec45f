"""Undoing a payment that was recorded by mistake, or that the bank sent back."""

from collections import defaultdict
from decimal import Decimal

from nucleo import formato
from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from polizas.models.cobranza import Forma
from polizas.services.cobranza.pagos import deshacer_pago, recibir_pago
from siniestros.calculo.finiquito import Calidad
from siniestros.models import IMPROCEDENTES, Asiento, Clase, Estado, Finiquito, OrdenDePago, Siniestro
from siniestros.permisos import PAGAR
from siniestros.selectors.mora import tercero_de, ultimo_abono
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.selectors.siniestros import ajuste_aprobado
from siniestros.selectors.tasacion import renglones_de
from siniestros.services.expediente import dato, exigir_estado, notificar, pasar_a, tomar
from siniestros.services.libro import Apunte, asentar, comprometer
from siniestros.services.ordenes import ANTICIPABLES, emitir_orden
from siniestros.services.pagos import referencia_de
from siniestros.services.plazos import olvidar

_FINIQUITADOS = (Estado.ACEPTADO, Estado.POR_PAGAR, Estado.PAGADO, Estado.CERRADO)


def _su_finiquito_sigue_en_pie(siniestro: Siniestro, orden: OrdenDePago) -> bool:
    finiquito = orden.finiquito
    return (
        finiquito is not None
        and siniestro.estado in _FINIQUITADOS
        and finiquito == siniestro.finiquitos.last()
        and finiquito.estado == Finiquito.Estado.ACEPTADO
        and finiquito.ajuste == ajuste_aprobado(siniestro)
    )


def _exigir_que_nada_dependa(siniestro: Siniestro, orden: OrdenDePago, en_pie: bool) -> None:
    if not en_pie and siniestro.estado not in (Estado.AVISADO, *ANTICIPABLES, *IMPROCEDENTES):
        paso = "reabra el siniestro" if siniestro.estado in (Estado.PAGADO, Estado.CERRADO) else "proponga otro ajuste"
        raise ErrorDeNegocio(f"La liquidación ya descuenta este pago. Para revertirlo, antes {paso}.")
    abono = ultimo_abono(siniestro, tercero_de(orden.calidad, orden.beneficiario))
    if orden.al_corriente and abono and abono != orden:
        raise ErrorDeNegocio(f"La mora de la orden {abono.folio} se calculó a partir de este pago: reviértala antes.")


def _apuntes(siniestro: Siniestro, orden: OrdenDePago, motivo: str) -> list[Apunte]:
    """What is owed again goes back to the reserve. Interest does not: it is worked out afresh when it is paid."""
    saldos, apuntes = saldos_por_cobertura(siniestro), []
    for asiento in orden.asientos.select_related("afectacion").order_by("pk"):
        saldo, importe = saldos[asiento.afectacion_id, asiento.clase], asiento.pagado_total
        if importe > saldo.pagado:
            raise ErrorDeNegocio("Parte de este pago ya se registró como reintegro: no se puede revertir además.")
        reserva = saldo.reserva + importe if siniestro.abierto and asiento.clase != Clase.MORA else saldo.reserva
        concepto = f"{orden.folio}: {motivo}"
        apuntes.append(
            Apunte(asiento.afectacion, asiento.clase, Asiento.Tipo.REVERSO, reserva, -importe, concepto, orden)
        )
    return apuntes


def _deshacer_en_la_poliza(usuario: Usuario, orden: OrdenDePago, motivo: str) -> None:
    """Premium that was set off is owed again, and premium that was refunded is again a credit."""
    poliza, referencia = orden.siniestro.poliza, referencia_de(orden)
    for pago in poliza.cobros.filter(forma=Forma.COMPENSACION, referencia=referencia, reverso=None):
        deshacer_pago(usuario, pago, motivo)
    for devolucion in poliza.devoluciones.filter(referencia=referencia):
        datos = {"importe": devolucion.importe, "referencia": f"Reverso de la devolución {devolucion.folio}"}
        recibir_pago(usuario, poliza, datos)


def _aprobado(siniestro: Siniestro, finiquito: Finiquito) -> dict[int, Decimal]:
    llaves = {(una.inciso.numero, una.cobertura): una.pk for una in siniestro.afectaciones.select_related("inciso")}
    aprobado: dict[int, Decimal] = defaultdict(Decimal)
    for renglon in renglones_de(finiquito.ajuste):
        aprobado[llaves[renglon.llave]] += renglon.importe
    return aprobado


def _ordenar_de_nuevo(usuario: Usuario, orden: OrdenDePago) -> None:
    iguales = {campo: getattr(orden, campo) for campo in ("siniestro", "tipo", "calidad", "beneficiario", "concepto")}
    emitir_orden(usuario, OrdenDePago(**iguales), dict(orden.aplicaciones.values_list("afectacion", "importe")))


@servicio
def revertir_pago(usuario: Usuario, orden: OrdenDePago, motivo: str) -> None:
    """The payment counts as never made. A finiquito goes back to waiting for its order, and its interest runs on."""
    exigir(usuario, PAGAR)
    siniestro, motivo = tomar(orden.siniestro), dato("motivo", "Motivo", motivo)
    orden.refresh_from_db()
    orden.siniestro = siniestro
    if orden.estado != OrdenDePago.Estado.PAGADA:
        raise Conflicto(f"Solo se revierte una orden pagada, y {orden.folio} está «{orden.get_estado_display()}».")
    exigir_estado(siniestro, "revertir el pago", siniestro.estado != Estado.APELADO)
    en_pie = _su_finiquito_sigue_en_pie(siniestro, orden)
    if orden.tipo in OrdenDePago.DE_INDEMNIZACION:
        _exigir_que_nada_dependa(siniestro, orden, en_pie)
    orden.estado = OrdenDePago.Estado.REVERTIDA
    orden.save(update_fields=["estado"])
    if en_pie and siniestro.estado != Estado.ACEPTADO:
        pasar_a(siniestro, Estado.ACEPTADO, "revertir el pago")
        olvidar(siniestro, "pago")
    asentar(usuario, siniestro, _apuntes(siniestro, orden, motivo))
    comprometer(siniestro, _aprobado(siniestro, orden.finiquito) if en_pie and orden.finiquito else None)
    _deshacer_en_la_poliza(usuario, orden, motivo)
    importe = formato.dinero(orden.importe_final, siniestro.moneda)
    anotar(usuario, siniestro, f"Revirtió el pago de la orden {orden.folio}", f"{importe}\n{motivo}")
    if orden.tipo == OrdenDePago.Tipo.REMANENTE:
        _ordenar_de_nuevo(usuario, orden)
    if orden.calidad in (Calidad.ASEGURADO, Calidad.ACREEDOR):
        texto = f"El pago de {importe} a {orden.beneficiario} que le avisamos no se completó."
        notificar(usuario, siniestro, "pago sin efecto", texto)
