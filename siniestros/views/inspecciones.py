"""Inspections as the office sees them."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.models import Documento, Usuario, referencia
from nucleo.permisos import puede
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.puntos import Panel
from polizas.selectors.polizas import polizas_visibles, solicitudes_visibles
from siniestros.documentos.actas import contexto_de
from siniestros.forms.inspecciones import CorreccionForm, ProgramarForm, ReasignarForm
from siniestros.models import Inspeccion, Siniestro
from siniestros.models.inspecciones import Expediente, filtro_de, tipos_de_acta
from siniestros.permisos import INSPECCIONAR, PROGRAMAR, VER, VER_INSPECCIONES
from siniestros.selectors import inspecciones as selectores
from siniestros.selectors.siniestros import siniestros_visibles
from siniestros.services.inspecciones import asignacion

VISIBLES: dict[str, Callable[[Usuario], QuerySet[Any]]] = {
    "solicitud": solicitudes_visibles,
    "poliza": polizas_visibles,
    "siniestro": siniestros_visibles,
}
EN_EL_PANEL = 30


def url_de_programar(expediente: Expediente) -> str:
    return reverse("siniestros:programar_inspeccion", args=[*filtro_de(expediente), expediente.token])


def panel(request: Peticion, expediente: Expediente) -> Panel | None:
    usuario = request.user
    if not tipos_de_acta(expediente):
        return None
    del_personal, abierto = puede(usuario, VER_INSPECCIONES), selectores.esta_abierto(expediente)
    actas = selectores.actas_de(expediente).select_related("creado_por", "correccion").reverse()
    if not del_personal:
        actas = actas.filter(pk__in=selectores.actas_visibles(usuario).values("pk"))
    pendientes = (
        selectores.inspecciones_por_hacer().filter(**filtro_de(expediente)).select_related("inspector", "corrige")
    )
    contexto = {
        "actas": list(actas[:EN_EL_PANEL]),
        "pendientes": list(pendientes[:EN_EL_PANEL]) if del_personal else [],
        "programar": url_de_programar(expediente)
        if abierto and asignacion.puede_programar(usuario, expediente)
        else "",
        "coordina": puede(usuario, PROGRAMAR),
        "usuario": usuario,
    }
    if not (contexto["actas"] or contexto["pendientes"] or contexto["programar"]):
        return None
    return Panel("Inspecciones y actas", "siniestros/inspecciones/panel.html", contexto, orden=20)


@requiere(VER_INSPECCIONES)
def lista(request: Peticion) -> HttpResponseBase:
    inspecciones = selectores.inspecciones_visibles(request.user).select_related(
        "inspector", "solicitud", "poliza", "siniestro"
    )
    sin_efecto = ~Inspeccion.DE_EXPEDIENTE_ABIERTO
    return pagina_de_lista(
        request,
        inspecciones.exclude(
            pk__in=Inspeccion.objects.filter(sin_efecto, estado=Inspeccion.Estado.ASIGNADA).values("pk")
        ).order_by("-pk"),
        [
            Col("Expediente", "asunto", enlace=True),
            Col("Acta", "nombre"),
            Col("Inspector", "inspector.nombre"),
            Col("Visita", "visita", Unidad.FECHA),
            Col("Estado", "estado", tonos={"asignada": "atencion", "realizada": "exito"}),
        ],
        titulo="Inspecciones",
        vacio="Aún no hay inspecciones. Se programan desde una solicitud, una póliza o un siniestro.",
        buscar=("asunto", "inspector__nombre", "actas__folio"),
        filtros=[Filtro("estado", "Estado", Inspeccion.Estado.choices)],
    )


@requiere(INSPECCIONAR)
def programar(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    if clase not in VISIBLES:
        raise Http404
    usuario = request.user
    expediente: Expediente = get_object_or_404(VISIBLES[clase](usuario), token=token)
    inicial: dict[str, Any] = (
        {"tipo": request.GET["tipo"]} if request.GET.get("tipo") in tipos_de_acta(expediente) else {}
    )
    if isinstance(expediente, Siniestro) and expediente.ajustador:
        inicial["inspector"] = expediente.ajustador.pk
    form = ProgramarForm(usuario, expediente, request.POST or None, initial=inicial)
    return pagina_de_formulario(
        request,
        form,
        titulo="Programar una inspección",
        descripcion=str(expediente),
        boton="Programar",
        volver=expediente,
        guardar=lambda: asignacion.programar(usuario, expediente, **form.cleaned_data),
        exito="Se programó la inspección.",
    )


@requiere(PROGRAMAR)
def reasignar(request: Peticion, token: UUID) -> HttpResponseBase:
    inspeccion = get_object_or_404(selectores.inspecciones_visibles(request.user), token=token)
    form = ReasignarForm(
        request.user, request.POST or None, initial={"inspector": inspeccion.inspector_id, "visita": inspeccion.visita}
    )
    return pagina_de_formulario(
        request,
        form,
        titulo="Reasignar la inspección",
        descripcion=f"{inspeccion}. Si el inspector anterior ya levantó el acta sin señal, se recibirá de todos modos.",
        boton="Reasignar",
        volver=inspeccion,
        destino=inspeccion,
        guardar=lambda: asignacion.reasignar(request.user, inspeccion, **form.cleaned_data),
        exito="Se reasignó la inspección.",
    )


@requiere(INSPECCIONAR)
def cancelar(request: Peticion, token: UUID) -> HttpResponseBase:
    inspeccion = get_object_or_404(selectores.inspecciones_visibles(request.user), token=token)
    return accion(
        request,
        lambda: asignacion.cancelar(request.user, inspeccion),
        volver=inspeccion,
        exito="Se canceló la inspección.",
    )


@requiere(VER)
def acta(request: Peticion, token: UUID) -> HttpResponseBase:
    acta = get_object_or_404(selectores.actas_visibles(request.user), token=token)
    inspeccion = acta.inspeccion
    try:
        resumen = selectores.revisar(inspeccion, selectores.riesgo_de(inspeccion), acta.tipo, acta.tipados)
    except ErrorDeNegocio:  # The risk changed since; the PDF keeps the subtotals as signed.
        resumen = ()
    propio = {
        "expediente": inspeccion.expediente,
        "resumen": resumen,
        "documentos": Documento.objects.filter(objeto=referencia(acta)),
        "corregible": selectores.esta_abierto(inspeccion.expediente) and asignacion.puede_corregir(request.user, acta),
    }
    return render(request, "siniestros/inspecciones/acta.html", contexto_de(acta) | propio)


@requiere(INSPECCIONAR)
def corregir(request: Peticion, token: UUID) -> HttpResponseBase:
    acta = get_object_or_404(selectores.actas_visibles(request.user), token=token)
    form = CorreccionForm(request.user, request.POST or None, initial={"inspector": acta.creado_por_id})
    return pagina_de_formulario(
        request,
        form,
        titulo=f"Corregir el acta {acta.folio}",
        descripcion=(
            "Un acta firmada no cambia. Se levanta otra, con sus datos ya escritos, que la cita y la sustituye."
        ),
        boton="Abrir la corrección",
        volver=acta,
        guardar=lambda: asignacion.pedir_correccion(request.user, acta, **form.cleaned_data),
        exito="La corrección está entre las inspecciones por hacer.",
    )
