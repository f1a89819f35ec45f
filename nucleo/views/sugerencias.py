"""What the fields searched by typing ask for."""

from django.http import JsonResponse

from nucleo.acceso import Peticion, requiere
from nucleo.models.catalogos import Municipio
from nucleo.permisos import BUSCAR_PERSONAS, ENTRAR
from nucleo.selectors.personas import con_texto, personas_visibles
from nucleo.texto import plegar
from nucleo.web.paginas import sugerencias
from nucleo.web.personas import nombre_completo


@requiere(BUSCAR_PERSONAS)
def personas(request: Peticion) -> JsonResponse:
    halladas = con_texto(personas_visibles(request.user), request.GET.get("q", ""))
    return sugerencias(
        halladas.filter(es_agente=True) if "agentes" in request.GET else halladas, "token", nombre_completo
    )


@requiere(ENTRAR)
def municipios(request: Peticion) -> JsonResponse:
    """With no catalogue loaded nothing is suggested, and the name is simply typed."""
    hallados = Municipio.objects.order_by("busqueda")
    for palabra in plegar(request.GET.get("q", "").replace("\x00", "").replace(",", " ")[:100]).split():
        hallados = hallados.filter(busqueda__contains=palabra)
    return sugerencias(hallados, "nombre")
