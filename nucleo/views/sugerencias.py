"""What the fields searched by typing ask for."""

from typing import Any

from django.db.models import Case, QuerySet, When
from django.http import JsonResponse

from nucleo.acceso import Peticion, requiere
from nucleo.models.catalogos import Municipio
from nucleo.permisos import BUSCAR_PERSONAS, ENTRAR
from nucleo.selectors.personas import con_texto, personas_visibles
from nucleo.texto import plegar
from nucleo.web.paginas import sugerencias
from nucleo.web.personas import nombre_completo


def _escrito(request: Peticion) -> str:
    return plegar(request.GET.get("q", "").replace("\x00", "").replace(",", " ")[:100])


def _por_afinidad(hallados: QuerySet[Any], texto: str) -> QuerySet[Any]:
    """Ana comes before Adriana for someone who types "ana"."""
    lugar = Case(When(busqueda__startswith=texto, then=0), When(busqueda__contains=f" {texto}", then=1), default=2)
    return hallados.order_by(lugar, "busqueda") if texto else hallados.order_by("busqueda")


@requiere(BUSCAR_PERSONAS)
def personas(request: Peticion) -> JsonResponse:
    halladas = con_texto(personas_visibles(request.user), _escrito(request))
    if "agentes" in request.GET:
        halladas = halladas.filter(es_agente=True)
    return sugerencias(_por_afinidad(halladas, _escrito(request)), "token", nombre_completo)


@requiere(ENTRAR)
def municipios(request: Peticion) -> JsonResponse:
    """With no catalogue loaded nothing is suggested, and the name is simply typed."""
    hallados = Municipio.objects.all()
    for palabra in _escrito(request).split():
        hallados = hallados.filter(busqueda__contains=palabra)
    return sugerencias(_por_afinidad(hallados, _escrito(request)), "nombre")
