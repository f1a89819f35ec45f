"""People: the list, one person's page, and their form."""

from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django_htmx.http import trigger_client_event

from nucleo.acceso import Peticion, requiere
from nucleo.campos import describir
from nucleo.forms.personas import FormularioDePersona
from nucleo.identificadores import RFC_GENERICOS, duda_de_rfc
from nucleo.models import Pais, Persona
from nucleo.paneles import PANELES_DE_PERSONA
from nucleo.permisos import BUSCAR_PERSONAS, REGISTRAR_PERSONAS, VER_PERSONAS, puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import historia_de
from nucleo.selectors.personas import con_texto, personas_con_pagina, personas_visibles, posibles_duplicados
from nucleo.services.fichas import ficha_de
from nucleo.services.personas import DATOS_DE_PERSONA, puede_editar
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from nucleo.web.personas import nombre_completo

GRUPOS = {"agentes": "Agentes", "duplicados": "Posibles duplicados"}


def _del_grupo(personas: QuerySet[Persona], grupo: str) -> QuerySet[Persona]:
    if grupo == "agentes":
        return personas.filter(es_agente=True)
    identificadas = personas.exclude(identificacion__in=["", *RFC_GENERICOS]).order_by().values("identificacion")
    repetidas = identificadas.annotate(veces=Count("pk")).filter(veces__gt=1).values("identificacion")
    return personas.filter(identificacion__in=repetidas).order_by("identificacion", "pk")


@requiere(BUSCAR_PERSONAS)
def personas(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Nombre", "nombre", enlace=True, orden="busqueda"),
        Col("RFC o NIT", "identificacion"),
        Col("Tipo", "tipo"),
        Col("Municipio", "municipio"),
        Col("Teléfono", "telefono"),
        Col("Correo", "correo"),
    ]
    registrar = Enlace("Registrar persona", reverse("nucleo:nueva_persona"))
    return pagina_de_lista(
        request,
        personas_visibles(request.user),
        columnas,
        titulo="Personas",
        buscar=con_texto,
        filtros=[Filtro("tipo", "Tipo", Persona.Tipo.choices), Filtro("grupo", "Mostrar", GRUPOS, _del_grupo)],
        acciones=[registrar] if puede(request.user, REGISTRAR_PERSONAS) else [],
        vacio="Todavía no hay personas. Se registran aquí o al capturar una solicitud.",
    )


@requiere(BUSCAR_PERSONAS)
def persona(request: Peticion, token: str) -> HttpResponse:
    visibles = personas_con_pagina(request.user)
    una = get_object_or_404(visibles, token=token)
    contexto = {
        "persona": una,
        "datos": describir(
            DATOS_DE_PERSONA[1:],
            ficha_de(DATOS_DE_PERSONA, una) | {"es_agente": una.es_agente or None, "es_socio": una.es_socio or None},
        ),
        "duda": duda_de_rfc(una.identificacion) if una.pais == Pais.MX else "",
        "duplicados": visibles.filter(pk__in=posibles_duplicados(una))[:5],
        "editable": puede_editar(request.user, una),
        "paneles": [html for panel in PANELES_DE_PERSONA.registrados if (html := panel(request, una))],
        "historia": historia_de(una)[: 1 if una.suprimida else 20] if puede(request.user, VER_PERSONAS) else (),
    }
    return render(request, "nucleo/persona.html", contexto)


@requiere(REGISTRAR_PERSONAS)
def editar(request: Peticion, token: str | None = None) -> HttpResponseBase:
    una = get_object_or_404(personas_visibles(request.user), token=token) if token else None
    formulario = FormularioDePersona(request.user, request.POST or None, persona=una)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Datos de {una}" if una else "Registrar persona",
        guardar=formulario.guardar,
        exito="Se guardaron los datos.",
        volver=una or "nucleo:personas",
        plantilla="nucleo/persona_formulario.html",
    )


@requiere(REGISTRAR_PERSONAS)
def en_dialogo(request: Peticion) -> HttpResponseBase:
    formulario = FormularioDePersona(request.user, request.POST or None, prefix="nueva")

    def guardar() -> HttpResponseBase:
        nueva = formulario.guardar()
        elegida = {"valor": str(nueva.token), "texto": nombre_completo(nueva)}
        return trigger_client_event(HttpResponse(status=204), "creado", elegida)

    return pagina_de_formulario(
        request, formulario, titulo="Registrar persona", guardar=guardar, plantilla="nucleo/persona_dialogo.html"
    )
