"""What each person can do next with a claim."""

from typing import NamedTuple

from django.urls import reverse

from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from siniestros.models import Estado, Inspeccion, OrdenDePago, Siniestro
from siniestros.permisos import APROBAR, ASIGNAR, AVISAR, PAGAR, REINSTALAR
from siniestros.selectors.saldos import aprobado_sin_ordenar
from siniestros.selectors.siniestros import finiquito_en_curso, puede_ajustar, puede_responder
from siniestros.services.finiquitos import FINIQUITABLES
from siniestros.services.ordenes import ANTICIPABLES
from siniestros.services.reinstalaciones import reinstalables
from siniestros.services.resoluciones import REABRIBLES
from siniestros.services.tramite import EN_INSTRUCCION


class Paso(NamedTuple):
    texto: str
    enlaces: list[Enlace]


def acciones(usuario: Usuario, siniestro: Siniestro, cubierto: bool, pagado: bool) -> dict[str, Enlace]:
    """By the name of their page."""
    estado, abierto, pasa = siniestro.estado, siniestro.abierto, siniestro.puede_pasar_a
    ajusta, responde = puede_ajustar(usuario, siniestro), puede_responder(usuario, siniestro)
    aprueba, decide = puede(usuario, APROBAR), puede(usuario, APROBAR) and estado != Estado.APELADO
    asigna = puede(usuario, ASIGNAR)
    reinstala = pagado and puede(usuario, REINSTALAR) and bool(reinstalables(siniestro))
    asignar = "Reasignar" if siniestro.ajustador_id else "Asignar ajustador"
    ajustar = "Ajustar" if estado == Estado.EN_AJUSTE else "Rehacer el ajuste"
    finiquitar = "Emitir el finiquito" if estado == Estado.APROBADO else "Corregir el finiquito"
    posibles = [
        ("asignar", asignar, asigna and abierto),
        ("ajustar", ajustar, ajusta and cubierto and pasa(Estado.POR_APROBAR)),
        ("finiquitar", finiquitar, aprueba and estado in FINIQUITABLES),
        ("estimar", "Estimar la pérdida", ajusta and cubierto and estado in EN_INSTRUCCION),
        ("reservar", "Cambiar una reserva", ajusta and cubierto and abierto),
        ("requerir", "Requerir documentos", ajusta and estado in EN_INSTRUCCION),
        ("documentacion", "Documentación completa", ajusta and abierto and "pago" not in siniestro.momentos),
        ("adjuntar", "Agregar archivos", puede(usuario, AVISAR)),
        ("anticipar", "Pagar a cuenta", aprueba and cubierto and estado in ANTICIPABLES),
        ("gasto", "Pagar gastos de ajuste", aprueba),
        ("recuperar", "Registrar salvamento o recuperación", puede(usuario, PAGAR) and pagado),
        ("reinstalar", "Reinstalar la suma asegurada", reinstala),
        ("vincular", "Ligar a un evento", asigna),
        ("prescripcion", "Interrumpir la prescripción", aprueba),
        ("apelar", "Apelar", responde and pasa(Estado.APELADO)),
        ("apelacion", "Resolver la apelación", aprueba and estado == Estado.APELADO),
        ("rechazar", "Rechazar", decide and pasa(Estado.RECHAZADO)),
        ("cerrar", "Cerrar" if pagado else "Cerrar sin pago", decide and pasa(Estado.CERRADO)),
        ("desistir", "Desistir", responde and not pagado and pasa(Estado.DESISTIDO)),
        ("reabrir", "Reabrir", aprueba and estado in REABRIBLES),
    ]
    return {
        ruta: Enlace(texto, reverse(f"siniestros:{ruta}", args=[siniestro.token])) for ruta, texto, si in posibles if si
    }


def _visita_por_hacer(usuario: Usuario, siniestro: Siniestro) -> Enlace | None:
    visita = siniestro.inspecciones.filter(inspector=usuario, estado=Inspeccion.Estado.ASIGNADA).first()
    return Enlace("Ir a la visita", visita.url_de_campo) if visita else None


def siguiente_paso(usuario: Usuario, siniestro: Siniestro, posibles: dict[str, Enlace], cubierto: bool) -> Paso | None:
    """Takes out of ``posibles`` the links that it shows."""

    def paso(texto: str, *rutas: str) -> Paso:
        return Paso(texto, [posibles.pop(ruta) for ruta in rutas if ruta in posibles])

    finiquito = finiquito_en_curso(siniestro)
    match siniestro.estado:
        case Estado.AVISADO | Estado.EN_AJUSTE if not cubierto:
            return paso("Ninguna cobertura responde. Confírmelo y comuníquelo al asegurado.", "rechazar")
        case Estado.AVISADO:
            return paso("El jefe de siniestros asigna un ajustador.", "asignar")
        case Estado.EN_AJUSTE if visita := _visita_por_hacer(usuario, siniestro):
            return Paso(
                "Haga la visita y levante el acta: sus datos pasan al ajuste.", [visita, *paso("", "ajustar").enlaces]
            )
        case Estado.EN_AJUSTE:
            return paso("El ajustador valúa la pérdida y propone el ajuste.", "ajustar")
        case Estado.POR_APROBAR:
            url = siniestro.ajustes.latest("numero").get_absolute_url()
            return Paso("Falta aprobar el ajuste; no puede hacerlo su autor.", [Enlace("Revisar el ajuste", url)])
        case Estado.APROBADO if not aprobado_sin_ordenar(siniestro):
            posibles.pop("finiquitar", None)
            return paso("El ajuste no deja nada por pagar.", "cerrar")
        case Estado.APROBADO:
            return paso("El ajuste está aprobado: falta el finiquito.", "finiquitar")
        case Estado.POR_ACEPTAR | Estado.ACEPTADO if finiquito:
            texto = "Falta ordenar el pago." if finiquito.aceptado else "El asegurado debe aceptar el finiquito."
            return Paso(texto, [Enlace("Abrir el finiquito", finiquito.get_absolute_url())])
        case Estado.POR_PAGAR:
            ordenes = siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA)
            return Paso(
                "Falta registrar el pago.", [Enlace(f"Abrir {una.folio}", una.get_absolute_url()) for una in ordenes]
            )
        case Estado.PAGADO:
            return paso(
                "La indemnización está pagada. Ciérrelo cuando no queden gastos ni cobros.", "recuperar", "cerrar"
            )
        case Estado.APELADO:
            return paso("El asegurado apeló. Sus argumentos están en la historia.", "apelacion")
    return None
