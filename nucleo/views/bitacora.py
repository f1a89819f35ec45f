"""The audit log."""

from datetime import timedelta

from django.http.response import HttpResponseBase

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Anotacion
from nucleo.permisos import AUDITAR
from nucleo.web.listas import Col, Filtro, pagina_de_lista


@requiere(AUDITAR)
def bitacora(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Cuándo", "creado", Unidad.FECHA),
        Col(
            "Quién",
            "creado_por.nombre",
            enlace=lambda una: "" if una.creado_por.es_sistema else una.creado_por.get_absolute_url(),
        ),
        Col("Qué hizo", "accion"),
        Col("Sobre", "nombre"),
        Col("Detalle", "detalle"),
    ]
    return pagina_de_lista(
        request,
        Anotacion.objects.select_related("creado_por").order_by("-creado", "-pk"),
        columnas,
        titulo="Bitácora",
        descripcion="Quién hizo cada cambio y cuándo. Nadie puede editarla ni borrarla.",
        buscar=("nombre", "accion", "detalle", "creado_por__nombre"),
        filtros=[
            Filtro("desde", "Desde", aplicar=lambda todas, dia: todas.filter(creado__gte=reloj.a_las(dia))),
            Filtro(
                "hasta", "Hasta", aplicar=lambda todas, dia: todas.filter(creado__lt=reloj.a_las(dia + timedelta(1)))
            ),
        ],
    )
