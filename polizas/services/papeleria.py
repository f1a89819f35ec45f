"""The papers and notices that follow a solicitud or a movement, and the record of their delivery."""

from datetime import date, datetime, time, timedelta

from nucleo import calendario, formato, reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Documento, Empresa, Persona, Usuario
from nucleo.permisos import Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from polizas.calculo.causas import PLAZO_DE_DEVOLUCION, devuelve_con_el_aviso
from polizas.documentos.polizas import (
    CERTIFICADO_PROVISIONAL,
    COTIZACION,
    ENDOSO,
    NOTA_DE_COBERTURA,
    POLIZA,
    SOLICITUD,
    de_certificado_provisional,
    titulo_de_poliza,
    ve_la_poliza,
    ve_la_solicitud,
)
from polizas.efecto import Efecto
from polizas.models import Movimiento, Poliza, Solicitud
from polizas.permisos import CAPTURAR
from polizas.selectors.cobranza import reembolsable
from polizas.services import certificados
from polizas.services.cobranza.recibos import contar_desde_la_entrega

DIAS_PARA_RECTIFICAR = 30  # Mexico, from delivery
DIAS_PARA_ACREDITAR_REASEGURO = 60  # a Fondo, to its socio
DIAS_PARA_ENTREGAR = 15  # Colombia, business days from issue


def _escribir(usuario: Usuario, persona: Persona | None, asunto: str, texto: str, *adjuntos: Documento) -> None:
    if persona:
        enviar_correo(usuario, persona.correo, asunto, f"{persona.nombre}:\n\n{texto}", adjuntos)


def documentar_solicitud(usuario: Usuario, solicitud: Solicitud) -> Documento:
    tipo = SOLICITUD if solicitud.recibida else COTIZACION
    return pedir_documento(usuario, tipo, solicitud, clave=str(solicitud.revision))


@servicio
def enviar_cotizacion(usuario: Usuario, solicitud: Solicitud, correo: str) -> None:
    exigir(usuario, CAPTURAR)
    if not ve_la_solicitud(usuario, solicitud):
        raise SinPermiso("Esa cotización no es de un cliente suyo.")
    if solicitud.estado != Solicitud.Estado.COTIZACION or not solicitud.incisos.exists():
        raise ErrorDeNegocio("Solo se envía una cotización abierta que ya tenga incisos.")
    que = f"la oferta para renovar su póliza {solicitud.renueva.numero}" if solicitud.renueva else "su cotización"
    texto = f"Le enviamos {que}. Es válida hasta el {formato.fecha(solicitud.valida_hasta)}."
    enviar_correo(usuario, correo, str(solicitud), texto, [documentar_solicitud(usuario, solicitud)])
    anotar(usuario, solicitud, "Envió la cotización por correo", correo)


@servicio
def constar_cobertura(usuario: Usuario, solicitud: Solicitud, numero: int | None = None) -> Documento:
    """The nota de cobertura of a solicitud that gives cover, or the provisional certificado of one of its incisos."""
    exigir(usuario, CAPTURAR)
    if not ve_la_solicitud(usuario, solicitud):
        raise SinPermiso("Esa solicitud no es de un cliente suyo.")
    if not bloquear(solicitud).ampara:
        raise ErrorDeNegocio("Solo ampara una solicitud por emitir que esté aceptada o tenga cobertura provisional.")
    clave = f"{solicitud.revision}:{solicitud.estado}"
    if numero is None:
        return pedir_documento(usuario, NOTA_DE_COBERTURA, solicitud, clave=clave)
    if (inciso := solicitud.incisos.filter(numero=numero).first()) is None:
        raise ErrorDeNegocio(f"La solicitud no tiene el inciso {numero}.")
    titulo, extra = f"Certificado provisional del inciso {numero}", de_certificado_provisional(inciso)
    return pedir_documento(
        usuario, CERTIFICADO_PROVISIONAL, solicitud, clave=f"{clave}:{numero}", titulo=titulo, extra=extra
    )


def avisar_aceptacion(usuario: Usuario, solicitud: Solicitud) -> None:
    texto = f"Aceptamos su solicitud {solicitud.folio}. Le enviamos su nota de cobertura."
    nota = constar_cobertura(usuario, solicitud)
    _escribir(usuario, solicitud.contratante, f"Respuesta a su solicitud {solicitud.folio}", texto, nota)


def avisar_rechazo(usuario: Usuario, solicitud: Solicitud) -> None:
    motivos = "\n".join(f"- {motivo}" for motivo in solicitud.motivos)
    texto = f"No pudimos aceptar su solicitud {solicitud.folio}, por lo siguiente:\n\n{motivos}"
    _escribir(usuario, solicitud.contratante, f"Respuesta a su solicitud {solicitud.folio}", texto)


def imprimir_poliza(usuario: Usuario, poliza: Poliza) -> Documento:
    """The policy with every movement so far."""
    if not ve_la_poliza(usuario, poliza):
        raise SinPermiso("Esa póliza no es suya.")
    titulo = titulo_de_poliza() + (" al día" if poliza.ultimo else "")
    return pedir_documento(usuario, POLIZA, poliza, clave=str(poliza.ultimo or ""), titulo=titulo)


def _documentar_emision(usuario: Usuario, poliza: Poliza) -> None:
    documento = imprimir_poliza(usuario, poliza)
    texto = f"Le enviamos su {documento.titulo.lower()} {poliza.numero}. Vigencia: {poliza.vigencia.lower()}."
    _escribir(usuario, poliza.contratante, f"Su {documento.titulo.lower()} {poliza.numero}", texto, documento)
    if Empresa.actual().es_fondo:
        titulo, vence = (
            f"Acreditar al socio el reaseguro de {poliza.numero}",
            poliza.emitida + timedelta(days=DIAS_PARA_ACREDITAR_REASEGURO),
        )
        abrir_plazo(poliza, "reaseguro", titulo, vence, Rol.SUSCRIPTOR, poliza.get_absolute_url())
    if poliza.pais == "CO":
        vence = calendario.sumar(poliza.emitida.astimezone(poliza.zona), DIAS_PARA_ENTREGAR, "dias_habiles", "CO")
        titulo = f"Entregar la póliza {poliza.numero}"
        abrir_plazo(poliza, "entrega", titulo, vence, Rol.CAPTURISTA, poliza.get_absolute_url())


def _pedir_la_devolucion(poliza: Poliza) -> None:
    if devuelve_con_el_aviso(poliza.tarifa.parametros, poliza.causa) and (saldo := reembolsable(poliza)):
        vence = datetime.combine(poliza.dia(reloj.ahora()), time(23, 59, 59), poliza.zona)
        titulo = f"Devolver {formato.dinero(saldo, poliza.moneda)} de la póliza {poliza.numero}"
        detalle = "Si no se devuelve el día del aviso, la cancelación se revierte."
        abrir_plazo(
            poliza, PLAZO_DE_DEVOLUCION, titulo, vence, Rol.COBRANZA, poliza.get_absolute_url(), detalle=detalle
        )


def _documentar_endoso(efecto: Efecto) -> None:
    usuario, poliza, movimiento = efecto.usuario, efecto.poliza, efecto.movimiento
    que = movimiento.get_tipo_display().lower()
    titulo = f"Endoso {movimiento.clase}" + ("" if movimiento.tipo == Movimiento.Tipo.ENDOSO else f" de {que}")
    documento = pedir_documento(usuario, ENDOSO, movimiento, expediente=poliza, titulo=titulo)
    texto = f"Le enviamos el endoso {movimiento.folio}, con efecto el {poliza.momento(movimiento.efecto)}."
    avisados = [poliza.contratante]
    if movimiento.tipo == Movimiento.Tipo.CANCELACION:
        avisados += filter(None, [poliza.beneficiario])
    for persona in dict.fromkeys(avisados):
        _escribir(
            usuario, persona, f"{titulo} de la póliza {poliza.numero}", f"{texto}\n{movimiento.motivo}", documento
        )
    if movimiento.tipo == Movimiento.Tipo.CANCELACION:
        cumplir_plazos(poliza)
        _pedir_la_devolucion(poliza)
        # The lender of one inciso is told, but is not sent a paper about all the others.
        acreedores = {inciso.beneficiario_id for inciso in efecto.incisos.values()} - {poliza.beneficiario_id}
        aviso = f"La póliza {poliza.numero}, de la que es beneficiario, termina el {poliza.momento(movimiento.efecto)}."
        for persona in Persona.objects.filter(pk__in=list(filter(None, acreedores))):
            _escribir(usuario, persona, f"Cancelación de la póliza {poliza.numero}", aviso)


def documentar(efecto: Efecto) -> None:
    if efecto.movimiento.numero:
        _documentar_endoso(efecto)
    else:
        _documentar_emision(efecto.usuario, efecto.poliza)
    certificados.tras_el_movimiento(efecto)


def rectificable_hasta(movimiento: Movimiento) -> date | None:
    if movimiento.entregado and movimiento.poliza.pais == "MX":
        return movimiento.entregado + timedelta(days=DIAS_PARA_RECTIFICAR)
    return None


@servicio
def registrar_entrega(usuario: Usuario, movimiento: Movimiento, dia: date) -> None:
    """The day the client received the policy or the endoso. Terms to pay and to ask for correction run from it."""
    exigir(usuario, CAPTURAR)
    poliza = bloquear(movimiento.poliza)
    if not ve_la_poliza(usuario, poliza):
        raise SinPermiso("Esa póliza no es de un cliente suyo.")
    if (entregado := bloquear(movimiento).entregado) or (not movimiento.numero and (entregado := poliza.entregada)):
        raise ErrorDeNegocio(f"La entrega ya se registró con fecha {formato.fecha(entregado)}.")
    emitido = poliza.dia(movimiento.registrado)
    if not emitido <= dia <= poliza.dia(reloj.ahora()):
        raise DatosInvalidos({"dia": f"La entrega debe caer entre la emisión, el {formato.fecha(emitido)}, y hoy."})
    movimiento.entregado = dia
    movimiento.save(update_fields=["entregado"])
    que = f"del endoso {movimiento.folio}" if movimiento.numero else "de la póliza"
    anotar(usuario, poliza, f"Registró la entrega {que}", formato.fecha(dia))
    if not movimiento.numero:
        poliza.entregada = dia
        poliza.save(update_fields=["entregada"])
        cumplir_plazos(poliza, "entrega")
        contar_desde_la_entrega(usuario, poliza)
