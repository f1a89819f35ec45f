"""Regional losses."""

from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.trabajos import trabajos_de
from nucleo.web.listas import Col, Lista, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from ramos.agricola.forms import RegionalForm
from ramos.agricola.models import PerdidaRegional
from ramos.agricola.permisos import VER
from ramos.agricola.selectors.regional import muestra_de
from ramos.agricola.services import regional as servicios
from siniestros.permisos import ASIGNAR


@requiere(VER)
def lista(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        PerdidaRegional.objects.select_related("evento"),
        [
            Col("Evento", "evento.nombre", enlace=True),
            Col("Ocurrió", "ocurrencia", Unidad.FECHA),
            Col("Área", "area"),
            Col("Daño medio", "dano_pct", Unidad.PORCENTAJE),
        ],
        titulo="Pérdidas regionales",
        descripcion="Se mide una muestra de fincas y su daño se aplica a las demás.",
        vacio="No se ha declarado ninguna.",
        acciones=[Enlace("Declarar una pérdida regional", reverse("agricola:declarar_regional"))]
        if puede(request.user, ASIGNAR)
        else [],
    )


@requiere(ASIGNAR)
def declarar(request: Peticion) -> HttpResponseBase:
    form = RegionalForm(request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo="Declarar una pérdida regional",
        descripcion="Se abre un siniestro a cada finca asegurada del área y se sortea la muestra que irá a medirse.",
        boton="Declarar y sortear",
        volver="agricola:regionales",
        guardar=lambda: servicios.declarar(
            request.user,
            area=form.datos,
            **{clave: form.cleaned_data[clave] for clave in ("nombre", "ocurrencia", "ajustador")},
        ),
        exito="Se declaró la pérdida regional.",
    )


@requiere(VER)
def regional(request: Peticion, token: UUID) -> HttpResponseBase:
    perdida = get_object_or_404(PerdidaRegional, token=token)
    if request.method == "POST":
        return accion(
            request,
            lambda: servicios.extrapolar(request.user, perdida),
            volver=perdida,
            exito="Se está proponiendo el ajuste de cada finca.",
        )
    muestra = muestra_de(perdida)
    medidas = {finca.pk: round(dano, 4) for finca, dano in muestra.medidas}
    lista = Lista(
        request,
        perdida.fincas.select_related("inciso__poliza", "siniestro__asegurado").order_by("-en_la_muestra", "pk"),
        [
            Col("Certificado", "inciso.folio"),
            Col("Asegurado", "siniestro.asegurado.nombre"),
            Col("Superficie (ha)", "hectareas", Unidad.NUMERO),
            Col("En la muestra", "en_la_muestra"),
            Col(
                "Daño",
                lambda finca: medidas.get(finca.pk) if finca.en_la_muestra or finca.nota else perdida.dano_pct,
                Unidad.PORCENTAJE,
            ),
            Col("Siniestro", "siniestro.folio", enlace="siniestro.get_absolute_url"),
            Col("Estado", lambda finca: finca.nota or (finca.siniestro and finca.siniestro.get_estado_display())),
        ],
        titulo=str(perdida),
    )
    contexto = {
        "perdida": perdida,
        "muestra": muestra,
        "fincas": perdida.fincas.count(),
        "lista": lista,
        "trabajos": [uno for uno in trabajos_de(perdida) if uno.activo or uno.error],
        "dirige": puede(request.user, ASIGNAR),
    }
    return lista.exportacion() or render(request, "agricola/regional.html", contexto)
