"""The approvals inbox."""

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.campos import Tipo
from nucleo.formato import Unidad
from nucleo.models import Aprobacion
from nucleo.permisos import VER_APROBACIONES
from nucleo.puntos import Enlace
from nucleo.selectors.aprobadores import sin_quien_apruebe
from nucleo.selectors.autoridad import aprobaciones_por_resolver, aprobaciones_visibles
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.web.formularios import Formulario, entrada
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario

TONOS = {"pendiente": "atencion", "aprobada": "exito", "rechazada": "error"}


class Resolucion(Formulario):
    comentario = entrada(
        "comentario", "Comentario", Tipo.TEXTO_LARGO, requerido=False, ayuda="Es necesario si no la aprueba."
    )


@requiere(VER_APROBACIONES)
def aprobaciones(request: Peticion, todas: bool = False) -> HttpResponseBase:
    columnas = [
        Col("Asunto", "titulo", enlace=True),
        Col("Motivo", lambda aprobacion: " ".join(aprobacion.motivos)),
        Col("La pidió", "creado_por.nombre"),
        Col("Fecha", "creado", Unidad.FECHA),
        Col("Estado", "estado", tonos=TONOS),
    ]
    return pagina_de_lista(
        request,
        (aprobaciones_visibles if todas else aprobaciones_por_resolver)(request.user),
        columnas,
        titulo="Aprobaciones",
        descripcion="Lo que supera los límites de una persona espera aquí a que otra lo revise.",
        pestanas=[
            Enlace("Por resolver", reverse("nucleo:aprobaciones")),
            Enlace("Todas", reverse("nucleo:todas_las_aprobaciones")),
        ],
        buscar=("titulo",),
        filtros=[Filtro("estado", "Estado", Aprobacion.Estado.choices)] if todas else [],
        vacio="Nadie ha pedido una aprobación todavía." if todas else "No hay nada que espere su aprobación.",
    )


@requiere(VER_APROBACIONES)
def aprobacion(request: Peticion, token: str) -> HttpResponseBase:
    pedida = get_object_or_404(aprobaciones_visibles(request.user), token=token)
    contexto = {"aprobacion": pedida, "tono": TONOS.get(pedida.estado, ""), "atorada": sin_quien_apruebe([pedida])}
    if request.method != "POST" and not aprobaciones_por_resolver(request.user).filter(pk=pedida.pk).exists():
        return render(request, "nucleo/aprobacion.html", contexto)
    formulario = Resolucion(request.POST or None)
    aprobar = request.POST.get("decision") == "aprobar"
    return pagina_de_formulario(
        request,
        formulario,
        titulo=pedida.titulo,
        guardar=lambda: resolver_aprobacion(request.user, pedida, aprobar, formulario.cleaned_data["comentario"]),
        exito=f"{'Aprobó' if aprobar else 'No aprobó'}: {pedida.titulo}.",
        destino="nucleo:aprobaciones",
        plantilla="nucleo/aprobacion.html",
        contexto=contexto,
    )
