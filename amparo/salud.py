"""The health check."""

from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from nucleo.acceso import publica
from nucleo.selectors.trabajos import estado_de_la_cola


@publica
@never_cache
def salud(request: HttpRequest) -> JsonResponse:
    """200 while the database answers. A slow queue is reported but does not take the site out of service."""
    try:
        return JsonResponse({"estado": "listo", "trabajos": estado_de_la_cola()})
    except DatabaseError:
        return JsonResponse({"estado": "sin base de datos"}, status=503)
