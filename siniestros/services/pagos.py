"""Recording that an order was paid."""

from datetime import date, datetime, time

from nucleo import formato, reloj
from nucleo.dinero import CERO
from nucleo.memoria import memoria_a_json
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import servicio
from polizas.services.cobranza.pagos import compensar, entregar_saldo
from siniestros.calculo.finiquito import Calidad
from siniestros.models import Asiento, Clase, Estado, OrdenDePago, Siniestro
from siniestros.permisos import PAGAR
from siniestros.selectors.finiquitos import Desembolso, desembolso_de
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.services.expediente import dato, dia_entre, notificar, pasar_a
from siniestros.services.libro import Apunte, asentar, liberar
from siniestros.services.ordenes import liberar_si_termino, tomar_orden
from siniestros.services.plazos import marcar
from siniestros.services.resoluciones import terminar


def referencia_de(orden: OrdenDePago) -> str:
    """How the policy's account names what an order set off or refunded."""
    return f"{orden.siniestro.folio}, {orden.folio}"


def _apuntes(orden: OrdenDePago, desembolso: Desembolso) -> list[Apunte]:
    """IVA that cannot be credited is part of the claim's cost."""
    gasto = orden.tipo == OrdenDePago.Tipo.GASTO
    clase, tipo = (Clase.GASTO, Asiento.Tipo.PAGO) if gasto else (Clase.INDEMNIZACION, orden.tipo)
    acreditable = orden.iva if orden.siniestro.poliza.tarifa.parametros["iva_acreditable_en_siniestros"] else CERO
    concepto = f"{orden.folio} a {orden.beneficiario}"
    aplicaciones = list(orden.aplicaciones.select_related("afectacion").order_by("-importe"))
    apuntes = [
        Apunte(una.afectacion, clase, tipo, None, una.importe - acreditable, concepto, orden) for una in aplicaciones
    ]
    if mora := desembolso.mora.importe:
        apuntes.append(Apunte(aplicaciones[0].afectacion, Clase.MORA, Asiento.Tipo.PAGO, None, mora, concepto, orden))
    return apuntes


def _concluir(usuario: Usuario, siniestro: Siniestro, dia: date) -> None:
    """After a finiquito's last order. The claim stays open while it has expenses to pay or money to collect."""
    pasar_a(siniestro, Estado.PAGADO, "registrar el pago")
    marcar(siniestro, "pago", min(reloj.ahora(), datetime.combine(dia, time(23, 59), siniestro.poliza.zona)))
    liberar(usuario, siniestro, "Indemnización pagada", Clase.INDEMNIZACION, dia=dia)
    por_pagar = siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA).exists()
    if not por_pagar and not any(saldo.reserva for saldo in saldos_por_cobertura(siniestro).values()):
        terminar(usuario, siniestro, Estado.CERRADO, "cerrar el siniestro")
        anotar(usuario, siniestro, "Cerró el siniestro", "Con el último pago.")


@servicio
def registrar_pago(
    usuario: Usuario, orden: OrdenDePago, fecha: date | None = None, referencia: str = ""
) -> OrdenDePago:
    """The set-off and the refund reach the policy's account together with the money."""
    exigir(usuario, PAGAR)
    siniestro = tomar_orden(orden)
    dia = dia_entre("fecha", fecha, orden.creado, "a la orden")
    desembolso = desembolso_de(orden, dia)
    orden.referencia = dato("referencia", "Referencia", referencia, requerido=False)
    orden.estado, orden.pagada, orden.pagada_por = OrdenDePago.Estado.PAGADA, dia, usuario
    orden.pagado, orden.memoria_del_pago = desembolso.importe, memoria_a_json(desembolso.memoria)
    orden.al_corriente = desembolso.al_corriente
    orden.save()
    if desembolso.compensado:
        compensar(usuario, siniestro.poliza, desembolso.compensado, referencia_de(orden))
    if desembolso.devolucion:
        entregar_saldo(usuario, siniestro.poliza, desembolso.devolucion, referencia_de(orden))
    if orden.tipo != OrdenDePago.Tipo.REMANENTE:
        asentar(usuario, siniestro, _apuntes(orden, desembolso), dia)
    importe = formato.dinero(desembolso.importe, siniestro.moneda)
    anotar(usuario, siniestro, f"Pagó la orden {orden.folio}", f"{importe} a {orden.beneficiario}\n{orden.referencia}")
    if orden.calidad in (Calidad.ASEGURADO, Calidad.ACREEDOR):
        notificar(
            usuario, siniestro, "pago realizado", f"El {formato.fecha(dia)} pagamos a {orden.beneficiario} {importe}."
        )
    por_pagar = siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA, tipo__in=OrdenDePago.DE_INDEMNIZACION)
    if siniestro.estado == Estado.POR_PAGAR and not por_pagar.exists():
        _concluir(usuario, siniestro, dia)
    else:
        liberar_si_termino(usuario, siniestro)
    return orden
