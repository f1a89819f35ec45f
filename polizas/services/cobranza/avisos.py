"""The papers and e-mails of billing."""

from datetime import timedelta

from nucleo import formato, reloj
from nucleo.models import Documento, Usuario
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from polizas.documentos.cobranza import DEVOLUCION, PAGO, RECIBO
from polizas.models.cobranza import Devolucion, EstadoDeRecibo, Pago, Parte, Recibo, ReversoDePago
from polizas.selectors.impago import cesada_el

ANTES_DE_VENCER = timedelta(days=10)
ANTES_DEL_LIMITE = timedelta(days=5)
DESPUES_DE_CESAR = timedelta(days=7)
DESPUES_DE_IMPORTAR = timedelta(days=7)  # time to load an imported policy's payments before anyone is dunned


def pedir_recibo(usuario: Usuario, recibo: Recibo) -> Documento:
    return pedir_documento(usuario, RECIBO, recibo, expediente=recibo.poliza, titulo=recibo.nombre)


def pedir_comprobante(usuario: Usuario, pago: Pago) -> Documento:
    return pedir_documento(usuario, PAGO, pago, expediente=pago.poliza)


def _por_pagar(estado: EstadoDeRecibo) -> str:
    recibo = estado.recibo
    return (
        f"Quedan por pagar {formato.dinero(estado.saldo_del_contratante, recibo.moneda)} del recibo {recibo.folio}."
        f" Tiene hasta el {recibo.poliza.momento(estado.limite, final=True)}. Use el folio como referencia."
    )


def avisar_recibo(usuario: Usuario, recibo: Recibo) -> None:
    poliza, documento = recibo.poliza, pedir_recibo(usuario, recibo)
    estado = EstadoDeRecibo.objects.select_related("recibo").get(recibo=recibo)
    estado.recibo = recibo
    cuerpo = f"Le enviamos un documento de su póliza {poliza.numero}: {recibo}."
    if estado.saldo_del_contratante > 0:
        cuerpo += f"\n\n{_por_pagar(estado)}"
    asunto = f"{recibo} de la póliza {poliza.numero}"
    enviar_correo(usuario, poliza.contratante.correo, asunto, cuerpo, [documento], clave=recibo.folio, objeto=poliza)


def avisar_limite(usuario: Usuario, recibo: Recibo, motivo: str) -> None:
    cuerpo = f"{motivo}\n\n{_por_pagar(EstadoDeRecibo.objects.get(recibo=recibo))}"
    asunto = f"Cambió el plazo para pagar el recibo {recibo.folio}"
    enviar_correo(usuario, recibo.poliza.contratante.correo, asunto, cuerpo, objeto=recibo.poliza)


def avisar_pago(usuario: Usuario, pago: Pago) -> None:
    poliza, documento = pago.poliza, pedir_comprobante(usuario, pago)
    cuerpo = f"Recibimos su pago de {formato.dinero(pago.importe, pago.moneda)} para la póliza {poliza.numero}."
    if cesada_el(poliza):
        cuerpo += " La póliza cesó por falta de pago: este pago no le devuelve la cobertura hasta que se rehabilite."
    if pago.parte == Parte.CONTRATANTE:
        enviar_correo(usuario, poliza.contratante.correo, "Recibimos su pago", cuerpo, [documento], objeto=poliza)


def avisar_reverso(usuario: Usuario, reverso: ReversoDePago) -> None:
    pago, poliza = reverso.pago, reverso.pago.poliza
    cuerpo = (
        f"Su pago {pago.folio}, de {formato.dinero(pago.importe, pago.moneda)}, quedó sin efecto: {reverso.motivo}."
        f" Comuníquese con nosotros para revisar la cobertura de su póliza {poliza.numero}."
    )
    if pago.parte == Parte.CONTRATANTE:
        enviar_correo(usuario, poliza.contratante.correo, "Su pago quedó sin efecto", cuerpo, objeto=poliza)


def avisar_devolucion(usuario: Usuario, devolucion: Devolucion) -> None:
    poliza = devolucion.poliza
    documento = pedir_documento(usuario, DEVOLUCION, devolucion, expediente=poliza)
    cuerpo = f"Le devolvimos {formato.dinero(devolucion.importe, devolucion.moneda)} de su póliza {poliza.numero}."
    if devolucion.parte == Parte.CONTRATANTE:
        enviar_correo(usuario, poliza.contratante.correo, "Devolución de prima", cuerpo, [documento], objeto=poliza)


def _avisar_cesacion(usuario: Usuario, estado: EstadoDeRecibo) -> None:
    poliza = estado.recibo.poliza
    cuerpo = (
        f"La póliza {poliza.numero} cesó en sus efectos el {poliza.momento(estado.limite, final=True)} porque el recibo"
        f" {estado.recibo.folio} no se pagó a tiempo. Las coberturas obligatorias, si las tiene, siguen en vigor."
    )
    for persona in filter(None, {poliza.contratante, poliza.beneficiario, poliza.agente}):
        clave = f"cesacion:{estado.pk}:{estado.ultimo_dia}:{persona.pk}"
        enviar_correo(usuario, persona.correo, f"Cesó la póliza {poliza.numero}", cuerpo, clave=clave, objeto=poliza)


def enviar_avisos(usuario: Usuario) -> None:
    """Instalments about to fall due, limits about to pass, and lapses. Each notice is sent once."""
    ahora, hoy = reloj.ahora(), reloj.hoy()
    estados = EstadoDeRecibo.objects.select_related("recibo__poliza__contratante", "recibo__poliza__version__producto")
    estados = estados.exclude(poliza__importada=True, recibo__creado__gt=ahora - DESPUES_DE_IMPORTAR)
    pendientes = estados.filter(saldo__gt=0, limite__gt=ahora)
    for estado in pendientes.filter(recibo__vence__range=(hoy, hoy + ANTES_DE_VENCER)):
        avisar_recibo(usuario, estado.recibo)
    for estado in estados.filter(cesa__range=(ahora, ahora + ANTES_DEL_LIMITE)):
        poliza, clave = estado.recibo.poliza, f"recordatorio:{estado.pk}:{estado.ultimo_dia}"
        asunto = f"Está por terminar el plazo para pagar la póliza {poliza.numero}"
        enviar_correo(usuario, poliza.contratante.correo, asunto, _por_pagar(estado), clave=clave, objeto=poliza)
    for estado in estados.filter(cesa__range=(ahora - DESPUES_DE_CESAR, ahora)):
        if cesada_el(estado.recibo.poliza) == estado.cesa:
            _avisar_cesacion(usuario, estado)
