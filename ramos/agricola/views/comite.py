"""The comité técnico's pages."""

from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.campos import de_json, describir
from nucleo.permisos import puede
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Lista
from nucleo.web.paginas import pagina_de_formulario
from polizas.models import Solicitud
from polizas.puntos import Panel
from polizas.selectors.polizas import solicitudes_visibles
from ramos.agricola.forms import ComiteForm, SorteoForm
from ramos.agricola.models import VisitaDeControl
from ramos.agricola.permisos import NOMBRAR_COMITE, VER, VOTAR
from ramos.agricola.selectors import comite as selectores
from ramos.agricola.services import comite as servicios
from siniestros.permisos import PROGRAMAR

SOLICITUDES_MOSTRADAS = 50


def panel(request: Peticion, solicitud: Solicitud) -> Panel | None:
    if not (puede(request.user, VER) and solicitud.recibida and solicitud.tarifa.parametros.get("comite_tecnico")):
        return None
    en_tramite, miembros, votos = (
        solicitud.estado == Solicitud.Estado.RECIBIDA,
        selectores.miembros(),
        selectores.votos_de(solicitud),
    )
    espera = selectores.espera_la_inspeccion(solicitud)
    contexto = {
        "solicitud": solicitud,
        "votos": [(voto, describir(servicios.FICHA, de_json(servicios.FICHA, voto.ficha))) for voto in votos.values()],
        "faltan": [uno for uno in miembros if uno.pk not in votos] if en_tramite else [],
        "espera": en_tramite and espera,
        "vota": en_tramite and not espera and request.user in miembros,
        "ya_voto": request.user.pk in votos,
    }
    return Panel("Comité técnico", "agricola/panel_del_comite.html", contexto, orden=25)


@requiere(VER)
def comite(request: Peticion) -> HttpResponseBase:
    miembros = selectores.miembros()
    es_miembro = request.user in miembros

    def situacion(visita: VisitaDeControl) -> str:
        return visita.get_decision_display() or {"realizada": "Por resolver", "cancelada": "Cancelada"}.get(
            visita.inspeccion.estado, "Por visitar"
        )

    def resolver(visita: VisitaDeControl) -> str:
        return (
            reverse("agricola:resolver_visita", args=[visita.token])
            if es_miembro and situacion(visita) == "Por resolver"
            else ""
        )

    lista = Lista(
        request,
        VisitaDeControl.objects.select_related("poliza", "perito", "inspeccion__inspector"),
        [
            Col("Póliza", "poliza.numero", enlace="poliza.get_absolute_url"),
            Col("Perito", "perito.nombre"),
            Col("La visita", "inspeccion.inspector.nombre"),
            Col("Situación", situacion, enlace=resolver),
        ],
        titulo="Visitas de control",
        vacio="Aún no se han sorteado visitas.",
    )
    contexto = {
        "miembros": miembros,
        "solicitudes": selectores.ante_el_comite()[:SOLICITUDES_MOSTRADAS],
        "lista": lista,
        "nombra": puede(request.user, NOMBRAR_COMITE),
        "sortea": puede(request.user, PROGRAMAR),
    }
    return lista.exportacion() or render(request, "agricola/comite.html", contexto)


@requiere(NOMBRAR_COMITE)
def nombrar(request: Peticion) -> HttpResponseBase:
    form = ComiteForm(request.POST or None, initial={"miembros": selectores.miembros()})
    return pagina_de_formulario(
        request,
        form,
        titulo="Miembros del comité técnico",
        descripcion="En los productos que lo piden, una solicitud solo se acepta con el voto favorable de todos.",
        volver="agricola:comite",
        destino="agricola:comite",
        guardar=lambda: servicios.nombrar(request.user, list(form.cleaned_data["miembros"])),
        exito="Se guardó el comité.",
    )


@requiere(VOTAR)
def votar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = get_object_or_404(solicitudes_visibles(request.user), token=token)
    form = FormularioDeEsquema(servicios.FICHA, request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo="Ficha de riesgo",
        descripcion=f"{solicitud} de {solicitud.cliente}",
        boton="Votar",
        volver=solicitud,
        destino=solicitud,
        guardar=lambda: servicios.votar(request.user, solicitud, form.datos),
        exito="Se registró su voto.",
    )


@requiere(PROGRAMAR)
def sortear(request: Peticion) -> HttpResponseBase:
    form = SorteoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo="Sortear visitas de control",
        descripcion="Se eligen al azar pólizas en vigor de cada perito, entre las que aún no se han visitado.",
        boton="Sortear",
        volver="agricola:comite",
        destino="agricola:comite",
        guardar=lambda: servicios.sortear_visitas(request.user, **form.cleaned_data),
        exito=lambda visitas: f"Visitas sorteadas: {len(visitas)}.",
    )


@requiere(VOTAR)
def resolver_visita(request: Peticion, token: UUID) -> HttpResponseBase:
    visita = get_object_or_404(VisitaDeControl, token=token)
    form = FormularioDeEsquema(servicios.RESOLUCION, request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo=str(visita),
        descripcion=(
            "Una extraprima que no se pague en el plazo del producto termina el seguro. La revocación surte efecto "
            "tras el preaviso."
        ),
        boton="Registrar la decisión",
        volver=visita.poliza,
        destino=visita.poliza,
        guardar=lambda: servicios.resolver_visita(request.user, visita, form.datos),
        exito="Se registró la decisión del comité.",
    )
