"""Assigning a claim, asking for its papers, and the decisions that end or restart it."""

from functools import partial
from uuid import UUID

from django.http.response import HttpResponseBase
from django.utils import timezone

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Cuando, Tipo
from nucleo.web.paginas import pagina_de_formulario
from siniestros.forms.tramite import AsignacionForm, dia, texto
from siniestros.models import Clase
from siniestros.permisos import AJUSTAR, APROBAR, ASIGNAR, RESPONDER
from siniestros.selectors.caso import verificar
from siniestros.selectors.saldos import saldos_de
from siniestros.services import resoluciones, tramite
from siniestros.views.comun import pedir_datos, siniestro_de

_EN_LA_CARTA = "Se imprime en la carta que recibe el asegurado."


@requiere(ASIGNAR)
def asignar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    formulario = AsignacionForm(
        request.POST or None, initial={"ajustador": siniestro.ajustador, "visita": siniestro.visita}
    )
    with timezone.override(siniestro.poliza.zona):
        return pagina_de_formulario(
            request,
            formulario,
            titulo=f"Asignar ajustador · {siniestro.folio}",
            descripcion=f"{siniestro.nombre_de_causa} · {siniestro.asegurado}",
            boton="Asignar",
            volver=siniestro,
            guardar=lambda: tramite.asignar(request.user, siniestro, **formulario.cleaned_data),
            exito="Se asignó el ajustador.",
        )


@requiere(AJUSTAR)
def requerir(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [texto("documentos_pedidos", "Documentos que faltan", "Uno por renglón.")],
        partial(tramite.requerir, request.user, siniestro),
        titulo="Requerir documentos",
        exito="Se envió el requerimiento.",
    )


@requiere(AJUSTAR)
def documentacion(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [dia("dia", "Día en que quedó completa", "Desde ese día corre el plazo legal para pagar.")],
        partial(tramite.recibir_documentacion, request.user, siniestro),
        titulo="Documentación completa",
        boton="Registrar",
        exito="Corre el plazo para pagar.",
    )


@requiere(APROBAR)
def prescripcion(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    esquema = [
        Campo(
            "motivo", "Motivo", ayuda="La interrumpen el nombramiento de peritos y una reclamación ante la autoridad."
        ),
        dia("desde", "Fecha"),
        Campo("suspende", "Solo la suspendió, como una queja ante la unidad de atención", Tipo.BOOLEANO),
        Campo("hasta", "Fin de la suspensión", Tipo.FECHA, cuando=Cuando("suspende")),
    ]
    return pedir_datos(
        request,
        siniestro,
        esquema,
        lambda suspende, **datos: tramite.mover_prescripcion(request.user, siniestro, **datos),
        titulo="Interrumpir la prescripción",
        descripcion=f"Hoy prescribe el {formato.fecha(siniestro.prescribe)}.",
        boton="Registrar",
        exito="Cambió la fecha de prescripción.",
    )


@requiere(APROBAR)
def rechazar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    reparos = "\n".join(verificar(siniestro).reparos) or None
    esquema = [
        Campo("motivos", "Motivos", Tipo.OPCIONES, opciones=resoluciones.motivos_de_rechazo(siniestro)),
        Campo("detalle", "Explicación", Tipo.TEXTO_LARGO, defecto=reparos, ayuda=_EN_LA_CARTA),
    ]
    hacer = partial(resoluciones.rechazar, request.user, siniestro)
    return pedir_datos(
        request, siniestro, esquema, hacer, titulo="Rechazar", peligro=True, exito="Se rechazó el siniestro."
    )


@requiere(APROBAR)
def cerrar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    pagado = saldos_de(siniestro, Clase.INDEMNIZACION).pagado
    return pedir_datos(
        request,
        siniestro,
        [
            texto("motivo", "Comentario", requerido=False)
            if pagado
            else texto("motivo", "Por qué no hay pago", _EN_LA_CARTA)
        ],
        partial(resoluciones.cerrar, request.user, siniestro),
        titulo="Cerrar" if pagado else "Cerrar sin pago",
        descripcion="Se liberan las reservas que queden.",
        exito="Se cerró el siniestro.",
    )


@requiere(RESPONDER)
def desistir(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [texto("motivo", "Motivo")],
        partial(resoluciones.desistir, request.user, siniestro),
        titulo="Desistir",
        descripcion="El asegurado retira su reclamación y el siniestro termina sin pago.",
        peligro=True,
        exito="Quedó registrado el desistimiento.",
    )


@requiere(RESPONDER)
def apelar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [texto("argumentos", "Por qué no está de acuerdo", "Después podrá agregar fotografías y documentos.")],
        partial(resoluciones.apelar, request.user, siniestro),
        titulo="Apelar",
        exito="Quedó registrada la apelación.",
    )


@requiere(APROBAR)
def apelacion(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    fallos = {"procede": "Procede: vuelve a ajuste", "confirma": "Se confirma la resolución"}
    return pedir_datos(
        request,
        siniestro,
        [Campo("fallo", "Resolución", Tipo.OPCION, opciones=fallos), texto("detalle", "Explicación", _EN_LA_CARTA)],
        lambda fallo, detalle: resoluciones.resolver_apelacion(request.user, siniestro, fallo == "procede", detalle),
        titulo="Resolver la apelación",
        exito="Se resolvió la apelación.",
    )


@requiere(APROBAR)
def reabrir(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [texto("motivo", "Motivo")],
        partial(resoluciones.reabrir, request.user, siniestro),
        titulo="Reabrir",
        descripcion="El nuevo ajuste debe indicar la pérdida entera; el finiquito descontará lo ya pagado.",
        exito="Se reabrió el siniestro.",
    )
