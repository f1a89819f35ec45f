"""Finding what was damaged, and giving notice."""

from urllib.parse import urlencode
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.texto import plegar
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from polizas.models import Identificador, Inciso, Poliza
from polizas.selectors.polizas import incisos_visibles, solicitudes_visibles
from siniestros.forms.avisos import AdjuntosForm, AvisoDeOficinaForm, AvisoForm, PerdidaForm
from siniestros.permisos import AVISAR
from siniestros.services import avisos
from siniestros.views.comun import siniestro_de

INCISOS_A_LA_VISTA = 24
POCOS = 12


def url_de_aviso(poliza: Poliza, inciso: Inciso | None = None) -> str:
    consulta = {"poliza": poliza.token} | ({"inciso": inciso.numero} if inciso else {})
    return f"{reverse('siniestros:avisar')}?{urlencode(consulta)}"


def _buscar(incisos: QuerySet[Inciso], texto: str) -> QuerySet[Inciso]:
    nombre, identificadores = plegar(texto), Identificador.objects.filter(valor=Identificador.normalizar(texto))
    return incisos.filter(
        Q(poliza__numero__icontains=texto)
        | Q(descripcion__icontains=texto)
        | Q(asegurado__busqueda__contains=nombre)
        | Q(poliza__asegurado__busqueda__contains=nombre)
        | Q(pk__in=identificadores.values("inciso"))
    )


def _elegir_inciso(request: Peticion, incisos: QuerySet[Inciso]) -> HttpResponseBase:
    """Staff search a list. An insured with few things picks one, and with a single one is not asked."""
    if not request.user.es_personal:
        suyos = list(
            incisos.select_related("poliza__version__producto").order_by("-poliza__fin", "numero")[: POCOS + 1]
        )
        opciones = [(inciso, url_de_aviso(inciso.poliza, inciso)) for inciso in suyos]
        if len(opciones) == 1:
            return redirect(opciones[0][1])
        if 1 < len(opciones) <= POCOS:
            return render(request, "siniestros/elegir_inciso.html", {"opciones": opciones})
    return pagina_de_lista(
        request,
        incisos.select_related("asegurado", "poliza__asegurado"),
        [
            Col("Bien asegurado", "descripcion", enlace=lambda inciso: url_de_aviso(inciso.poliza, inciso)),
            Col("Póliza e inciso", lambda inciso: inciso.folio, orden="poliza__numero"),
            Col("Asegurado", lambda inciso: inciso.titular.nombre),
            Col("Desde", "poliza.inicio", Unidad.FECHA),
            Col("Hasta", "poliza.fin", Unidad.FECHA),
        ],
        titulo="Dar aviso de un siniestro",
        descripcion="Elija lo que se dañó. Puede buscarlo por póliza, nombre, placa o número de serie.",
        buscar=_buscar,
        vacio="No hay pólizas en las que pueda dar aviso.",
    )


@requiere(AVISAR)
def avisar(request: Peticion) -> HttpResponseBase:
    incisos = incisos_visibles(request.user)
    if not request.GET.get("poliza"):
        return _elegir_inciso(request, incisos)
    try:
        incisos = incisos.filter(poliza__token=request.GET["poliza"]).order_by("numero")
        elegido = get_object_or_404(incisos, numero=request.GET["inciso"]) if request.GET.get("inciso") else None
    except (ValidationError, ValueError):
        raise Http404 from None
    ofrecidos = list((incisos.filter(asegurado=elegido.asegurado_id) if elegido else incisos)[: INCISOS_A_LA_VISTA + 1])
    if not ofrecidos:
        raise Http404
    if len(ofrecidos) > INCISOS_A_LA_VISTA:
        if elegido is None:
            return _elegir_inciso(request, incisos)
        ofrecidos = [elegido]
    poliza = ofrecidos[0].poliza
    formulario = (AvisoDeOficinaForm if request.user.es_personal else AvisoForm)(
        poliza,
        {inciso.numero: inciso.descripcion for inciso in ofrecidos},
        request.POST or None,
        request.FILES or None,
        initial={"incisos": str(elegido.numero)} if elegido else None,
    )
    with timezone.override(poliza.zona):
        return pagina_de_formulario(
            request,
            formulario,
            titulo="Dar aviso de un siniestro",
            descripcion=f"{poliza}. {poliza.vigencia}.",
            boton="Dar aviso",
            plantilla="nucleo/persona_formulario.html",
            volver="siniestros:lista",
            guardar=lambda: avisos.avisar(request.user, poliza, **formulario.cleaned_data),
            exito=lambda siniestro: f"Quedó registrado el aviso con el folio {siniestro.folio}.",
        )


@requiere(AVISAR)
def provisional(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = get_object_or_404(solicitudes_visibles(request.user), token=token)
    formulario = PerdidaForm(
        solicitud, dict(solicitud.incisos.values_list("numero", "descripcion")), request.POST or None
    )
    with timezone.override(solicitud.zona):
        return pagina_de_formulario(
            request,
            formulario,
            titulo=f"Anotar un siniestro · {solicitud.folio}",
            descripcion="Ocurrió bajo la cobertura provisional. Si la póliza se emite, se abrirá como siniestro.",
            boton="Anotar",
            plantilla="nucleo/persona_formulario.html",
            volver=solicitud,
            destino=solicitud,
            guardar=lambda: avisos.anotar_provisional(request.user, solicitud, **formulario.cleaned_data),
            exito="Quedó anotado en la solicitud.",
        )


@requiere(AVISAR)
def adjuntar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    formulario = AdjuntosForm(request.POST or None, request.FILES or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Agregar archivos · {siniestro.folio}",
        boton="Agregar",
        volver=siniestro,
        destino=siniestro,
        guardar=lambda: avisos.adjuntar(request.user, siniestro, **formulario.cleaned_data),
        exito="Se agregaron los archivos.",
    )
