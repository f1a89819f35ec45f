"""Receiving, answering and carrying out complaints and requests about personal data."""

import re
from datetime import date, time

from nucleo import calendario, formato, reloj
from nucleo.campos import Campo, Datos, Tipo, validar
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Persona, Usuario
from nucleo.permisos import Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.plazos import abrir_plazo, cumplir_plazos
from nucleo.services.transacciones import bloquear, servicio
from portal.atencion import ATENCION
from portal.documentos import DATOS_PERSONALES, RESPUESTA
from portal.models import Escrito
from portal.permisos import RECIBIR_ESCRITOS, RESPONDER_ESCRITOS, USAR_PORTAL
from portal.selectors.conservacion import plazos_de_conservacion, ultimo_dia
from portal.selectors.seguros import polizas_donde_figura, siniestros_de
from portal.services.privacidad import retirar_consentimiento
from siniestros.models import Siniestro
from siniestros.services.expediente import tomar
from siniestros.services.tramite import reanudar_prescripcion, suspender_prescripcion

FOLIOS_POR_QUEJA = 500

ESCRITO_EN_LINEA = (
    Campo("tipo", "Asunto", Tipo.OPCION, opciones=dict(Escrito.Tipo.choices)),
    Campo(
        "referencia",
        "Póliza o siniestro",
        requerido=False,
        ayuda="Si se queja de un siniestro, escriba su folio, como SIN-000123.",
    ),
    Campo("texto", "Qué pasó y qué pide", Tipo.TEXTO_LARGO),
)
_OTROS_CANALES = {canal.value: str(canal.label) for canal in Escrito.Canal if canal != Escrito.Canal.PORTAL}
ESCRITO_RECIBIDO = (
    *ESCRITO_EN_LINEA,
    Campo("canal", "Cómo llegó", Tipo.OPCION, opciones=_OTROS_CANALES),
    Campo("recibido", "Fecha en que llegó", Tipo.FECHA),
)
DATOS_DE_RESPUESTA = (
    Campo("sentido", "Resultado", Tipo.OPCION, opciones={"favorable": "Procede", "desfavorable": "No procede"}),
    Campo("respuesta", "Respuesta", Tipo.TEXTO_LARGO, ayuda="El cliente la recibe tal cual, y ya no podrá cambiarse."),
)
DATOS_DE_CUMPLIMIENTO = (Campo("cumplimiento", "Qué se hizo", Tipo.TEXTO_LARGO),)


def _abrir_plazo(escrito: Escrito, titulo: str) -> None:
    vence = reloj.a_las(escrito.vence, time(23, 59, 59))
    url, detalle = escrito.get_absolute_url(), escrito.persona.nombre
    abrir_plazo(escrito, escrito.estado, f"{titulo}: {escrito}", vence, Rol.ADMINISTRADOR, url, detalle=detalle)


def _habiles(desde: date, dias: int, persona: Persona) -> date:
    return calendario.sumar(desde, dias, "dias_habiles", persona.pais)


def _folios_en(escrito: Escrito) -> set[str]:
    return set(re.findall(r"[A-Z]+(?:-\d+)+", f"{escrito.referencia} {escrito.texto}".upper()))


def _siniestros_reclamados(escrito: Escrito) -> list[Siniestro]:
    """The writer's own claims that a complaint names, locked."""
    if escrito.tipo != Escrito.Tipo.QUEJA:
        return []
    nombrados = siniestros_de(escrito.persona).filter(folio__in=sorted(_folios_en(escrito))[:FOLIOS_POR_QUEJA])
    return [tomar(siniestro) for siniestro in nombrados.order_by("poliza", "pk")]


def _quejas_por(siniestro: Siniestro) -> list[Escrito]:
    quienes = {siniestro.asegurado_id, siniestro.poliza.contratante_id, siniestro.poliza.asegurado_id}
    quejas = Escrito.objects.filter(tipo=Escrito.Tipo.QUEJA, persona__in=quienes)
    return [queja for queja in quejas if siniestro.folio in _folios_en(queja)]


@servicio
def recibir_escrito(usuario: Usuario, persona: Persona, datos: Datos) -> Escrito:
    propio = not usuario.es_personal and usuario.persona_id == persona.pk
    exigir(usuario, USAR_PORTAL if propio else RECIBIR_ESCRITOS)
    limpios = validar(ESCRITO_EN_LINEA if propio else ESCRITO_RECIBIDO, datos)
    en_linea = {"canal": Escrito.Canal.PORTAL, "recibido": reloj.hoy()}
    escrito = Escrito(creado_por=usuario, persona=persona, **(en_linea | limpios))
    if escrito.recibido > reloj.hoy():
        raise DatosInvalidos({"recibido": "La fecha no puede ser futura."})
    atencion = ATENCION[persona.pais]
    de_datos = atencion.acceso if escrito.tipo == Escrito.Tipo.ACCESO else atencion.otros_derechos
    dias = de_datos if escrito.es_arco else atencion.queja
    escrito.vence = _habiles(escrito.recibido, dias, persona)
    reclamados = _siniestros_reclamados(escrito)
    escrito.folio = tomar_folio(atencion.serie_de_datos if escrito.es_arco else atencion.serie_de_quejas)
    escrito.save()
    for siniestro in reclamados:
        # The days of an earlier complaint have been counted already.
        respondidas = [queja.respondido for queja in _quejas_por(siniestro) if queja.respondido]
        suspender_prescripcion(usuario, siniestro, max([escrito.recibido, *respondidas]), str(escrito))
    _abrir_plazo(escrito, "Responder")
    anotar(usuario, escrito, "Registró el escrito")
    acuse = f"Recibimos su escrito {escrito.folio}. Le responderemos a más tardar el {formato.fecha(escrito.vence)}."
    enviar_correo(usuario, persona.correo, f"Recibimos su escrito {escrito.folio}", acuse, objeto=escrito)
    return escrito


@servicio
def responder_escrito(usuario: Usuario, escrito: Escrito, datos: Datos) -> Escrito:
    """A granted request about personal data is still to be carried out, in Mexico within a second term."""
    exigir(usuario, RESPONDER_ESCRITOS)
    if bloquear(escrito).estado != Escrito.Estado.RECIBIDO:
        raise Conflicto("Este escrito ya se respondió.")
    limpios = validar(DATOS_DE_RESPUESTA, datos)
    escrito.favorable, escrito.respuesta = limpios["sentido"] == "favorable", limpios["respuesta"]
    escrito.respondido, escrito.respondido_por = reloj.hoy(), usuario
    if escrito.favorable and escrito.tipo == Escrito.Tipo.CANCELACION:
        _exigir_que_no_haya_contrato(escrito.persona)
    cumplir_plazos(escrito)
    escrito.estado = Escrito.Estado.CONCLUIDO
    if escrito.es_arco and escrito.favorable:
        escrito.estado = Escrito.Estado.POR_CUMPLIR
        if dias := ATENCION[escrito.persona.pais].cumplir:
            escrito.vence = _habiles(reloj.hoy(), dias, escrito.persona)
        _abrir_plazo(escrito, "Cumplir")
    escrito.save()
    for siniestro in _siniestros_reclamados(escrito):
        if all(queja.respondido for queja in _quejas_por(siniestro)):
            reanudar_prescripcion(usuario, siniestro, f"Se respondió el escrito {escrito.folio}")
    anotar(usuario, escrito, "Respondió el escrito")
    carta = pedir_documento(usuario, RESPUESTA, escrito)
    asunto = f"Respuesta a su escrito {escrito.folio}"
    enviar_correo(usuario, escrito.persona.correo, asunto, "Adjuntamos nuestra respuesta.", [carta], objeto=escrito)
    return escrito


def _exigir_que_no_haya_contrato(persona: Persona) -> None:
    ahora = reloj.ahora()
    if poliza := polizas_donde_figura(persona).filter(fin__gt=ahora).exclude(cancelada__lte=ahora).first():
        raise ErrorDeNegocio(f"Sus datos no se pueden cancelar mientras siga en curso la póliza {poliza.numero}.")


def _bloquear_datos(usuario: Usuario, escrito: Escrito) -> None:
    _exigir_que_no_haya_contrato(bloquear(escrito.persona))
    escrito.conservar_hasta = ultimo_dia(plazos_de_conservacion(escrito.persona, reloj.hoy()))
    anotar(usuario, escrito.persona, "Bloqueó los datos", str(escrito))
    for cuenta in escrito.persona.usuarios.filter(is_active=True):
        if cuenta.roles == [Rol.ASEGURADO]:
            cuenta.is_active = False
            cuenta.save(update_fields=["is_active"])
            anotar(usuario, cuenta, "Desactivó la cuenta", str(escrito))


@servicio
def cumplir_escrito(usuario: Usuario, escrito: Escrito, datos: Datos) -> Escrito:
    """Access issues a copy of the data; opposition withdraws consent; cancellation also blocks the data."""
    exigir(usuario, RESPONDER_ESCRITOS)
    if bloquear(escrito).estado != Escrito.Estado.POR_CUMPLIR:
        raise Conflicto("Este escrito no tiene nada por cumplir.")
    escrito.cumplimiento = validar(DATOS_DE_CUMPLIMIENTO, datos)["cumplimiento"]
    if escrito.tipo == Escrito.Tipo.ACCESO:
        pedir_documento(usuario, DATOS_PERSONALES, escrito)
    if escrito.tipo in (Escrito.Tipo.OPOSICION, Escrito.Tipo.CANCELACION):
        retirar_consentimiento(usuario, escrito.persona)
    if escrito.tipo == Escrito.Tipo.CANCELACION:
        _bloquear_datos(usuario, escrito)
    escrito.estado, escrito.cumplido = Escrito.Estado.CONCLUIDO, reloj.hoy()
    escrito.save()
    cumplir_plazos(escrito)
    anotar(usuario, escrito, "Cumplió lo solicitado")
    return escrito
