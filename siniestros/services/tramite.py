"""Moving a claim along before it is settled: its adjuster, its documents and its prescription."""

from datetime import date, datetime, time

from nucleo import formato, reloj
from nucleo.campos import Tipo
from nucleo.errores import DatosInvalidos
from nucleo.models import Usuario
from nucleo.permisos import exigir, puede
from nucleo.services.bitacora import anotar
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.transacciones import servicio
from siniestros import puntos
from siniestros.calculo.terminos import LEYES
from siniestros.documentos.expediente import ACUSE
from siniestros.models import Carta, Estado, Siniestro
from siniestros.permisos import AJUSTAR, APROBAR, ASIGNAR
from siniestros.selectors.caso import verificar
from siniestros.selectors.terminos import limite_hasta, momento_de, prescripcion, suspendida_desde, vencimiento_del_pago
from siniestros.services.expediente import (
    dato,
    dia_entre,
    enlace_a,
    escribir,
    exigir_estado,
    notificar,
    pasar_a,
    tomar,
    tomar_para_ajustar,
)
from siniestros.services.libro import afectar
from siniestros.services.plazos import marcar, olvidar
from siniestros.services.reservas import abrir_reserva

EN_INSTRUCCION = (Estado.AVISADO, Estado.EN_AJUSTE, Estado.POR_APROBAR)


def revisar_ajustador(ajustador: Usuario, pais: str, clave: str = "ajustador") -> None:
    if not puede(ajustador, AJUSTAR):
        raise DatosInvalidos({clave: f"{ajustador} no es un ajustador activo."})
    if LEYES[pais].ajustador_registrado and not ajustador.registro:
        raise DatosInvalidos({clave: f"Falta capturar en su usuario el registro de {ajustador} como ajustador."})


@servicio
def asignar(usuario: Usuario, siniestro: Siniestro, ajustador: Usuario, visita: datetime | None = None) -> Siniestro:
    """The insured is told who will come, and when."""
    exigir(usuario, ASIGNAR)
    exigir_estado(tomar(siniestro), "asignar un ajustador", siniestro.abierto)
    revisar_ajustador(ajustador, siniestro.poliza.pais)
    if visita and visita < siniestro.ocurrencia:
        raise DatosInvalidos({"visita": "La visita no puede ser anterior al siniestro."})
    siniestro.ajustador, siniestro.visita = ajustador, visita
    siniestro.save()
    if siniestro.estado == Estado.AVISADO:
        pasar_a(siniestro, Estado.EN_AJUSTE, "asignar un ajustador")
    verificacion = verificar(siniestro)
    afectar(siniestro, verificacion)
    abrir_reserva(usuario, siniestro, verificacion)
    marcar(siniestro, "acuse", momento_de(siniestro, "acuse"))
    for reaccion in puntos.al_asignar.registrados:
        reaccion(usuario, siniestro)
    cita, papeles = "", []
    if visita:
        cita = f"La visita será el {siniestro.poliza.momento(visita)}."
        clave, titulo = f"{ajustador.pk}:{visita.isoformat()}", "Acuse de aviso y cita de inspección"
        papeles.append(pedir_documento(usuario, ACUSE, siniestro, clave=clave, titulo=titulo))
    anotar(usuario, siniestro, f"Asignó a {ajustador}", cita)
    notificar(usuario, siniestro, "ya tiene ajustador", f"Atenderá su siniestro {ajustador}. {cita}", *papeles)
    cuerpo = f"{siniestro.nombre_de_causa}, {siniestro.asegurado}\n{cita}\n{enlace_a(siniestro)}"
    enviar_correo(usuario, ajustador.email, f"Se le asignó el siniestro {siniestro.folio}", cuerpo, objeto=siniestro)
    return siniestro


@servicio
def requerir(usuario: Usuario, siniestro: Siniestro, documentos_pedidos: str) -> Carta:
    """The term for payment waits for these papers, unless it has already run out."""
    tomar_para_ajustar(usuario, siniestro)
    exigir_estado(siniestro, "requerir documentos", siniestro.estado in EN_INSTRUCCION)
    texto = dato("documentos_pedidos", "Documentos que faltan", documentos_pedidos, Tipo.TEXTO_LARGO)
    vence = vencimiento_del_pago(siniestro)
    if vence and reloj.hoy() <= vence:
        olvidar(siniestro, "documentacion")
    marcar(siniestro, "requerimiento")
    anotar(usuario, siniestro, "Requirió documentos", texto)
    pedidos = [linea.strip() for linea in texto.splitlines() if linea.strip()]
    return escribir(usuario, siniestro, Carta.Tipo.REQUERIMIENTO, "", pedidos, limite_hasta(siniestro, "documentacion"))


@servicio
def recibir_documentacion(usuario: Usuario, siniestro: Siniestro, dia: date | None = None) -> None:
    """The term for payment runs from this day. Once recorded it can be brought forward, never put off."""
    tomar_para_ajustar(usuario, siniestro)
    exigir_estado(siniestro, "registrar la documentación", siniestro.abierto)
    dia, zona = dia_entre("dia", dia, siniestro.avisado, "al aviso"), siniestro.poliza.zona
    if (antes := momento_de(siniestro, "documentacion")) and antes.astimezone(zona).date() < dia:
        recibida = formato.fecha(antes.astimezone(zona).date())
        raise DatosInvalidos({"dia": f"Ya consta como completa desde el {recibida}. Si falta algo, requiéralo."})
    marcar(siniestro, "documentacion", datetime.combine(dia, time(), zona))
    anotar(usuario, siniestro, "Recibió la documentación completa", f"El {formato.fecha(dia)}.")


def _marcar_suspension(siniestro: Siniestro, desde: date) -> None:
    marcar(siniestro, "suspension", datetime.combine(desde, time(), siniestro.poliza.zona))


@servicio
def suspender_prescripcion(usuario: Usuario, siniestro: Siniestro, desde: date, motivo: str) -> None:
    """For a complaint about the claim. A term that had run out is not revived. The caller checks permission."""
    desde, suspendida = max(desde, tomar(siniestro).dia), suspendida_desde(siniestro)
    if LEYES[siniestro.poliza.pais].la_queja_suspende and desde <= min(siniestro.prescribe, suspendida or desde):
        _marcar_suspension(siniestro, desde)
        anotar(usuario, siniestro, "Suspendió la prescripción", f"{motivo}. Desde el {formato.fecha(desde)}.")


@servicio
def reanudar_prescripcion(usuario: Usuario, siniestro: Siniestro, motivo: str) -> None:
    """The term gains the days for which it stood still. The caller checks permission."""
    if desde := suspendida_desde(tomar(siniestro)):
        siniestro.prescribe += max(desde, reloj.hoy()) - desde
        siniestro.save(update_fields=["prescribe"])
        olvidar(siniestro, "suspension")
        anotar(
            usuario,
            siniestro,
            "Reanudó la prescripción",
            f"{motivo}. Prescribe el {formato.fecha(siniestro.prescribe)}.",
        )


@servicio
def mover_prescripcion(
    usuario: Usuario, siniestro: Siniestro, motivo: str, desde: date, hasta: date | None = None
) -> None:
    """An interruption starts the term again; a suspension, which has an end, only adds its days."""
    exigir(usuario, APROBAR)
    motivo = dato("motivo", "Motivo", motivo)
    desde = dia_entre("desde", desde, tomar(siniestro).ocurrencia, "al siniestro")
    suspendida = suspendida_desde(siniestro)
    if hasta and suspendida and hasta > suspendida:
        raise DatosInvalidos({"hasta": f"Una queja ya la tiene suspendida desde el {formato.fecha(suspendida)}."})
    if min(desde, suspendida or desde) > siniestro.prescribe:
        raise DatosInvalidos({"desde": f"La acción ya había prescrito el {formato.fecha(siniestro.prescribe)}."})
    if hasta and not desde <= hasta <= reloj.hoy():
        raise DatosInvalidos({"hasta": "La suspensión debe terminar entre su inicio y hoy."})
    if hasta:
        siniestro.prescribe += hasta - desde
    else:
        siniestro.prescribe = max(siniestro.prescribe, prescripcion(siniestro.poliza, desde, desde))
        if suspendida and suspendida < desde:
            _marcar_suspension(siniestro, desde)
    siniestro.save()
    accion = "Suspendió la prescripción" if hasta else "Interrumpió la prescripción"
    anotar(usuario, siniestro, accion, f"{motivo}. Prescribe el {formato.fecha(siniestro.prescribe)}.")
