"""Background jobs: progress, the reason of a failure, and trying again. Their arguments are never shown."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Trabajo
from nucleo.permisos import ENTRAR, REINTENTAR_TRABAJOS, VER_TRABAJOS
from nucleo.selectors.trabajos import trabajos_visibles
from nucleo.services import trabajos as servicios
from nucleo.services.avances import con_su_avance
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion

Estado = Trabajo.Estado
TONOS = {Estado.TERMINADO: "exito", Estado.FALLIDO: "error", Estado.EN_CURSO: "info", Estado.ESPERANDO: "info"}
ESTADOS = {estado.value: estado.label for estado in Estado if estado != Estado.ESPERANDO}


def _en_estado(todos: QuerySet[Trabajo], estado: str) -> QuerySet[Trabajo]:
    return todos.filter(estado__in=[estado, Estado.ESPERANDO] if estado == Estado.EN_CURSO else [estado])


@requiere(VER_TRABAJOS)
def trabajos(request: Peticion) -> HttpResponseBase:
    visibles = trabajos_visibles(request.user).defer("argumentos", "resultado")
    columnas = [
        Col("Trabajo", "descripcion", enlace=True),
        Col("Estado", "estado", tonos=TONOS),
        Col("Avance", lambda trabajo: f"{trabajo.porcentaje} %" if trabajo.activo and trabajo.total else ""),
        Col("Motivo de la falla", lambda trabajo: trabajo.error[:160]),
        Col("Lo pidió", "usuario.nombre"),
        Col("Fecha", "creado", Unidad.FECHA),
    ]
    return pagina_de_lista(
        request,
        visibles,
        columnas,
        titulo="Trabajos",
        descripcion="Lo que el sistema hace en segundo plano: documentos, correos, cargas y cierres.",
        buscar=("descripcion",),
        filtros=[Filtro("estado", "Estado", ESTADOS, _en_estado)],
        vacio="Todavía no hay trabajos. Aparecerán al emitir documentos o enviar correos.",
    )


@requiere(ENTRAR)
def trabajo(request: Peticion, token: str) -> HttpResponse:
    pedido = get_object_or_404(trabajos_visibles(request.user), token=token)
    if request.htmx and not pedido.activo:
        return HttpResponseClientRefresh()
    plantilla = "componentes/trabajo.html" if request.htmx else "nucleo/trabajo.html"
    return render(request, plantilla, {"trabajo": con_su_avance(pedido), "tono": TONOS.get(Estado(pedido.estado), "")})


@requiere(REINTENTAR_TRABAJOS)
def reintentar(request: Peticion, token: str) -> HttpResponseBase:
    pedido = get_object_or_404(trabajos_visibles(request.user), token=token)
    return accion(
        request, lambda: servicios.reintentar(request.user, pedido), volver=pedido, exito="El trabajo volvió a la cola."
    )
