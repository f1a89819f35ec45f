"""Taking notice of a loss."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from django.utils import timezone

from nucleo import formato, reloj
from nucleo.campos import Tipo
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Persona, Usuario
from nucleo.permisos import exigir
from nucleo.services.archivos import acceso, guardar_adjunto
from nucleo.services.bitacora import anotar
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Inciso, Poliza, Solicitud, Tramo
from polizas.selectors.polizas import incisos_visibles, solicitudes_visibles
from polizas.selectors.vigor import poliza_en
from siniestros.documentos.expediente import ACUSE
from siniestros.models import AvisoProvisional, Evento, Siniestro
from siniestros.permisos import AVISAR
from siniestros.selectors.caso import verificar
from siniestros.selectors.siniestros import avisos_del_mismo_dia, puede_ver
from siniestros.selectors.terminos import limite_de_aviso, prescripcion
from siniestros.services.expediente import dato, notificar
from siniestros.services.libro import afectar
from siniestros.services.plazos import poner_al_dia
from siniestros.services.reservas import abrir_reserva

Adjuntos = Sequence[tuple[str, bytes]]

ADJUNTO = acceso("siniestros.adjunto", puede_ver)
ADJUNTOS_POR_ENVIO = 20


def _revisar_fechas(poliza: Poliza | Solicitud, ocurrencia: datetime, conocido: datetime, avisado: datetime) -> None:
    for clave, instante in (("ocurrencia", ocurrencia), ("conocido", conocido), ("avisado", avisado)):
        if timezone.is_naive(instante):
            raise DatosInvalidos({clave: "Falta la zona horaria."})
        if instante > reloj.ahora():
            raise DatosInvalidos({clave: "La fecha y la hora no pueden ser futuras."})
    if avisado < ocurrencia:
        raise DatosInvalidos({"avisado": "El aviso no puede ser anterior al siniestro."})
    if not ocurrencia <= conocido <= avisado:
        raise DatosInvalidos({"conocido": "Debe quedar entre el siniestro y su aviso."})
    if isinstance(poliza, Poliza) and not poliza.inicio <= ocurrencia < poliza.fin:
        raise DatosInvalidos({"ocurrencia": f"El siniestro cae fuera de la vigencia, que va d{poliza.vigencia[1:]}."})


def _causa(poliza: Poliza | Solicitud, causa: str) -> tuple[str, str]:
    causas = poliza.ramo.causas(poliza.tarifa)
    clave = dato("causa", "Causa", causa, Tipo.OPCION, opciones=causas)
    return clave, causas[clave]


def _incisos(usuario: Usuario, poliza: Poliza, numeros: Sequence[int]) -> list[Inciso]:
    visibles = incisos_visibles(usuario).filter(poliza=poliza)
    incisos = list(visibles.filter(numero__in=numeros).order_by("numero"))
    if not incisos and not visibles.exists():
        raise SinPermiso("No tiene permiso para dar aviso en esta póliza.")
    if not numeros:
        raise DatosInvalidos({"incisos": "Indique qué se dañó."})
    if faltan := set(numeros) - {inciso.numero for inciso in incisos}:
        raise DatosInvalidos({"incisos": f"No se encontró el inciso {min(faltan)} en la póliza."})
    return incisos


def _titular(poliza: Poliza, incisos: Sequence[Inciso], instante: datetime) -> Persona:
    """A claim has one insured, who alone is paid and signs its finiquito."""
    if poliza.ramo.un_inciso_por_siniestro and len(incisos) > 1:
        raise DatosInvalidos({"incisos": f"Dé un aviso por cada {poliza.ramo.inciso}."})
    general = poliza_en(poliza, instante).asegurado
    entonces = dict(Tramo.objects.actuales().en(instante).filter(inciso__in=incisos).values_list("inciso", "asegurado"))
    titulares = {entonces.get(inciso.pk, inciso.asegurado_id) or general.pk for inciso in incisos}
    if len(titulares) > 1:
        raise DatosInvalidos({"incisos": "Los incisos son de asegurados distintos: dé un aviso por cada uno."})
    return general if general.pk in titulares else Persona.objects.get(pk=titulares.pop())


def abrir_siniestro(usuario: Usuario, siniestro: Siniestro, incisos: Sequence[Inciso]) -> Siniestro:
    """Complete and save a claim that has its policy, instants, cause and channel. The caller checks permission."""
    poliza = bloquear(siniestro.poliza)
    ocurrencia, conocido = siniestro.ocurrencia, siniestro.conocido
    _revisar_fechas(poliza, ocurrencia, conocido, siniestro.avisado)
    if siniestro.evento and not siniestro.evento.desde <= ocurrencia <= siniestro.evento.hasta:
        raise DatosInvalidos({"evento": f"El siniestro no ocurrió durante «{siniestro.evento}»."})
    siniestro.creado_por, siniestro.moneda = usuario, poliza.moneda
    siniestro.causa, siniestro.nombre_de_causa = _causa(poliza, siniestro.causa)
    siniestro.asegurado = _titular(poliza, incisos, ocurrencia)
    siniestro.posible_duplicado = avisos_del_mismo_dia(poliza, [uno.numero for uno in incisos], ocurrencia).first()
    siniestro.limite_de_aviso = limite_de_aviso(poliza, siniestro.causa, ocurrencia, conocido)
    siniestro.prescribe = prescripcion(poliza, siniestro.dia, conocido.astimezone(poliza.zona).date())
    siniestro.momentos = {"ocurrencia": ocurrencia.isoformat(), "aviso": siniestro.avisado.isoformat()}
    siniestro.folio = tomar_folio("SIN")
    siniestro.save()
    siniestro.incisos.add(*incisos)
    return siniestro


def recibir_aviso(usuario: Usuario, siniestro: Siniestro, incisos: Sequence[Inciso]) -> Siniestro:
    """A notice is recorded even if it is late or has no cover: a person decides, and answers in writing."""
    abrir_siniestro(usuario, siniestro, incisos)
    verificacion = verificar(siniestro)
    afectar(siniestro, verificacion)
    anotar(usuario, siniestro, "Dio aviso del siniestro", siniestro.get_canal_display())
    abrir_reserva(usuario, siniestro, verificacion)
    poner_al_dia(siniestro)
    acuse = pedir_documento(usuario, ACUSE, siniestro)
    texto = f"Recibimos su aviso del siniestro ocurrido el {formato.fecha(siniestro.dia)}. Le asignaremos un ajustador."
    notificar(usuario, siniestro, "recibimos su aviso", texto, acuse)
    return siniestro


@servicio
def avisar(
    usuario: Usuario,
    poliza: Poliza,
    incisos: Sequence[int],
    ocurrencia: datetime,
    causa: str,
    descripcion: str = "",
    *,
    conocido: datetime | None = None,
    avisado: datetime | None = None,
    lugar: str = "",
    contacto: str = "",
    perdida_estimada: Decimal | None = None,
    evento: Evento | None = None,
    adjuntos: Adjuntos = (),
    canal: Siniestro.Canal | None = None,
) -> Siniestro:
    """Only staff may date a notice earlier than now, or tie it to an event."""
    exigir(usuario, AVISAR)
    if not usuario.es_personal and (avisado or evento):
        raise SinPermiso("Solo el personal de la aseguradora puede fechar un aviso o ligarlo a un evento.")
    elegidos = _incisos(usuario, poliza, incisos)
    siniestro = Siniestro(
        poliza=poliza,
        ocurrencia=ocurrencia,
        conocido=conocido or ocurrencia,
        avisado=avisado or reloj.ahora(),
        causa=causa,
        descripcion=dato("descripcion", "Qué pasó", descripcion, Tipo.TEXTO_LARGO, requerido=False),
        lugar=dato("lugar", "Lugar", lugar, requerido=False),
        contacto=dato("contacto", "Contacto", contacto, requerido=False),
        perdida_estimada=dato("perdida_estimada", "Pérdida estimada", perdida_estimada, Tipo.DINERO, requerido=False),
        evento=evento,
        canal=canal or (Siniestro.Canal.OFICINA if usuario.es_personal else Siniestro.Canal.PORTAL),
    )
    recibir_aviso(usuario, siniestro, elegidos)
    if adjuntos:
        adjuntar(usuario, siniestro, adjuntos)
    return siniestro


@servicio
def adjuntar(usuario: Usuario, siniestro: Siniestro, adjuntos: Adjuntos) -> None:
    exigir(usuario, AVISAR)
    if not puede_ver(usuario, siniestro):
        raise SinPermiso("No tiene permiso para agregar archivos a este siniestro.")
    if not 0 < len(adjuntos) <= ADJUNTOS_POR_ENVIO:
        raise DatosInvalidos({"adjuntos": f"Envíe de 1 a {ADJUNTOS_POR_ENVIO} archivos a la vez."})
    try:
        archivos = [guardar_adjunto(usuario, siniestro, ADJUNTO, nombre, contenido) for nombre, contenido in adjuntos]
    except ErrorDeNegocio as error:
        raise DatosInvalidos({"adjuntos": str(error)}) from error
    anotar(usuario, siniestro, "Agregó archivos", ", ".join(archivo.nombre for archivo in archivos))


def admite_aviso_provisional(solicitud: Solicitud) -> bool:
    return solicitud.ampara and solicitud.inicio <= reloj.ahora()


@servicio
def anotar_provisional(
    usuario: Usuario,
    solicitud: Solicitud,
    incisos: Sequence[int],
    ocurrencia: datetime,
    causa: str,
    descripcion: str = "",
) -> AvisoProvisional:
    exigir(usuario, AVISAR)
    if not solicitudes_visibles(usuario).filter(pk=solicitud.pk).exists():
        raise SinPermiso("No tiene permiso para dar aviso en esta solicitud.")
    if not admite_aviso_provisional(bloquear(solicitud)) or solicitud.recibida is None:
        raise ErrorDeNegocio("Esta solicitud no tiene cobertura provisional en curso.")
    _revisar_fechas(solicitud, ocurrencia, ocurrencia, reloj.ahora())
    desde = solicitud.inicio if solicitud.estado == Solicitud.Estado.ACEPTADA else solicitud.recibida
    if not desde <= ocurrencia < solicitud.fin:
        raise DatosInvalidos({"ocurrencia": f"La cobertura provisional empezó el {solicitud.momento(desde)}."})
    if not incisos or solicitud.incisos.filter(numero__in=incisos).count() != len(set(incisos)):
        raise DatosInvalidos({"incisos": "Indique incisos de esta solicitud."})
    aviso = solicitud.avisos_provisionales.create(
        creado_por=usuario,
        incisos=sorted(set(incisos)),
        ocurrencia=ocurrencia,
        causa=_causa(solicitud, causa)[0],
        descripcion=dato("descripcion", "Qué pasó", descripcion, Tipo.TEXTO_LARGO, requerido=False),
    )
    anotar(usuario, solicitud, "Anotó un siniestro bajo la cobertura provisional", solicitud.momento(ocurrencia))
    return aviso


def agrupar_por_siniestro(poliza: Poliza, incisos: Sequence[Inciso]) -> list[list[Inciso]]:
    """The incisos that one loss damaged, split into one claim for each insured."""
    grupos: dict[int | None, list[Inciso]] = {}
    for inciso in incisos:
        grupos.setdefault(inciso.pk if poliza.ramo.un_inciso_por_siniestro else inciso.asegurado_id, []).append(inciso)
    return list(grupos.values())


def convertir_provisionales(usuario: Usuario, poliza: Poliza, solicitud: Solicitud) -> None:
    """At issue. Each keeps the instant of its own notice."""
    for aviso in solicitud.avisos_provisionales.filter(ocurrencia__gte=poliza.inicio, ocurrencia__lt=poliza.fin):
        for incisos in agrupar_por_siniestro(poliza, list(poliza.incisos.filter(numero__in=aviso.incisos))):
            siniestro = Siniestro(
                poliza=poliza,
                ocurrencia=aviso.ocurrencia,
                conocido=aviso.ocurrencia,
                avisado=aviso.creado,
                causa=aviso.causa,
                descripcion=aviso.descripcion,
                canal=Siniestro.Canal.SOLICITUD,
            )
            aviso.siniestro = recibir_aviso(usuario, siniestro, incisos)
        aviso.save()
