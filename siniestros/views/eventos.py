"""Events, and what is done to their claims in bulk."""

from uuid import UUID

from django import forms
from django.db.models import Count
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.timezone import localtime

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.trabajos import trabajos_de
from nucleo.web.formularios import Formulario, entrada
from nucleo.web.listas import Col, Lista, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from siniestros.forms.eventos import AvisoMasivoForm
from siniestros.forms.tramite import EventoForm, ajustadores
from siniestros.models import Estado, Evento
from siniestros.permisos import ASIGNAR, VER_EXPEDIENTE
from siniestros.selectors.eventos import costo_de, sueltos
from siniestros.services import eventos
from siniestros.views.comun import pedir_datos, siniestro_de
from siniestros.views.expediente import FILTRO_DE_ESTADO, buscar_siniestros, columnas_de_siniestros

SUELTOS_A_LA_VEZ = 200


@requiere(VER_EXPEDIENTE)
def lista(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        Evento.objects.annotate(cuantos=Count("siniestros")).order_by("-desde"),
        [
            Col("Evento", "nombre", enlace=True),
            Col("Folio", "folio"),
            Col("Empezó", "desde", Unidad.FECHA),
            Col("Terminó", "hasta", Unidad.FECHA),
            Col("Siniestros", "cuantos", Unidad.ENTERO),
        ],
        titulo="Eventos",
        descripcion="Los siniestros de una tormenta, una helada o un sismo se avisan, asignan y reaseguran juntos.",
        buscar=("nombre", "folio"),
        acciones=[Enlace("Registrar un evento", reverse("siniestros:nuevo_evento"))]
        if puede(request.user, ASIGNAR)
        else (),
        vacio="Aún no hay eventos. Registre uno cuando una misma causa dañe a muchos asegurados.",
    )


@requiere(VER_EXPEDIENTE)
def evento(request: Peticion, token: UUID) -> HttpResponseBase:
    evento = get_object_or_404(Evento, token=token)
    siniestros = Lista(
        request,
        *columnas_de_siniestros(request, evento.siniestros.all()),
        titulo=f"Siniestros de {evento}",
        buscar=buscar_siniestros,
        filtros=[FILTRO_DE_ESTADO],
        vacio="Aún no tiene siniestros. Dé un aviso masivo o ligue los que ya se avisaron.",
    )
    contexto = {
        "evento": evento,
        "periodo": " a ".join(formato.fecha(localtime(instante)) for instante in (evento.desde, evento.hasta)),
        "lista": siniestros,
        "costo": costo_de(evento),
        "administra": puede(request.user, ASIGNAR),
        "por_asignar": evento.siniestros.filter(estado=Estado.AVISADO).count(),
        "sueltos": sueltos(evento).count(),
        "trabajos": [uno for uno in trabajos_de(evento) if uno.estado != uno.Estado.TERMINADO],
    }
    return siniestros.exportacion() or render(request, "siniestros/evento.html", contexto)


@requiere(ASIGNAR)
def editar(request: Peticion, token: UUID | None = None) -> HttpResponseBase:
    evento = get_object_or_404(Evento, token=token) if token else None
    formulario = EventoForm(request.POST or None, initial=vars(evento) if evento else None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Editar el evento" if evento else "Registrar un evento",
        volver=evento or "siniestros:eventos",
        guardar=lambda: (
            eventos.editar_evento(request.user, evento, **formulario.cleaned_data)
            if evento
            else eventos.crear_evento(request.user, **formulario.cleaned_data)
        ),
        exito="Se guardó el evento.",
    )


@requiere(ASIGNAR)
def avisar(request: Peticion, token: UUID) -> HttpResponseBase:
    evento = get_object_or_404(Evento, token=token)
    formulario = AvisoMasivoForm(evento, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Aviso masivo · {evento}",
        descripcion="Abre un siniestro a cada asegurado que tenga cubierta la causa y no haya dado aviso.",
        boton="Abrir los siniestros",
        volver=evento,
        guardar=lambda: eventos.avisar_en_masa(request.user, evento, **formulario.cleaned_data),
    )


@requiere(ASIGNAR)
def asignar(request: Peticion, token: UUID) -> HttpResponseBase:
    evento = get_object_or_404(Evento, token=token)
    formulario = Formulario(request.POST or None)
    formulario.fields["ajustadores"] = forms.ModelMultipleChoiceField(
        ajustadores(), to_field_name="email", widget=forms.CheckboxSelectMultiple
    )
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Repartir los siniestros · {evento}",
        descripcion="Los que están sin ajustador se reparten por igual entre quienes elija.",
        boton="Repartir",
        volver=evento,
        guardar=lambda: eventos.asignar_en_masa(request.user, evento, list(formulario.cleaned_data["ajustadores"])),
    )


@requiere(ASIGNAR)
def reunir(request: Peticion, token: UUID) -> HttpResponseBase:
    evento = get_object_or_404(Evento, token=token)
    siniestros = {uno.folio: uno for uno in sueltos(evento).select_related("asegurado")[:SUELTOS_A_LA_VEZ]}
    nombres = {folio: f"{folio} · {uno.nombre_de_causa} · {uno.asegurado}" for folio, uno in siniestros.items()}
    formulario = Formulario(request.POST or None)
    formulario.fields["siniestros"] = entrada("siniestros", "Siniestros", Tipo.OPCIONES, opciones=nombres)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Ligar siniestros · {evento}",
        descripcion="Ocurrieron durante el evento y no pertenecen a ninguno.",
        boton="Ligar",
        volver=evento,
        destino=evento,
        guardar=lambda: [
            eventos.vincular(request.user, siniestros[folio], evento) for folio in formulario.cleaned_data["siniestros"]
        ],
        exito="Se ligaron los siniestros.",
    )


@requiere(ASIGNAR)
def vincular(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    posibles = {
        uno.folio: uno
        for uno in Evento.objects.filter(desde__lte=siniestro.ocurrencia, hasta__gte=siniestro.ocurrencia)
    }
    nombres = {"ninguno": "Ninguno"} | {folio: uno.nombre for folio, uno in posibles.items()}
    actual = siniestro.evento.folio if siniestro.evento else "ninguno"
    ayuda = "Solo se ofrecen los eventos que abarcan la fecha del siniestro."
    return pedir_datos(
        request,
        siniestro,
        [Campo("evento", "Evento", Tipo.OPCION, opciones=nombres, defecto=actual, ayuda=ayuda)],
        lambda evento: eventos.vincular(request.user, siniestro, posibles.get(evento)),
        titulo="Ligar a un evento",
        boton="Guardar",
    )
