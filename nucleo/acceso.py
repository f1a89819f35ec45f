"""Every route states who may use it. A route that does not is refused."""

import logging
from collections.abc import Callable, Iterable
from typing import Any, Literal, TypeVar

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.core.handlers.exception import response_for_exception
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, URLResolver
from django.utils.deprecation import MiddlewareMixin

from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Usuario
from nucleo.permisos import Permiso, exigir
from nucleo.services.archivos import AlmacenNoDisponible

registro = logging.getLogger(__name__)

Vista = TypeVar("Vista", bound=Callable[..., Any])
Regla = Permiso | Literal["publica", "propia"]
"""A permission; open to anyone; or a view that authenticates and authorises by itself, as the API does."""


class Peticion(HttpRequest):
    """A request that has passed ``requiere``."""

    user: Usuario
    htmx: Any


def requiere(regla: Regla) -> Callable[[Vista], Vista]:
    def decorar(vista: Vista) -> Vista:
        vista.regla = regla  # type: ignore[attr-defined]
        return vista

    return decorar


def publica(vista: Vista) -> Vista:
    return requiere("publica")(vista)


def con_regla(rutas: Iterable[URLPattern | URLResolver], regla: Regla) -> list[URLPattern | URLResolver]:
    """State one rule for a library's routes."""
    rutas = list(rutas)
    for ruta in rutas:
        if isinstance(ruta, URLResolver):
            con_regla(ruta.url_patterns, regla)
        else:
            requiere(regla)(ruta.callback)
    return rutas


class ControlDeAcceso(MiddlewareMixin):
    def process_view(self, request: HttpRequest, vista: Any, *_: Any) -> HttpResponse | None:
        regla = getattr(vista, "regla", None)
        if regla is None:
            raise PermissionDenied("Esta dirección no tiene una regla de acceso.")
        if not isinstance(regla, Permiso):
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        try:
            exigir(request.user, regla)
        except SinPermiso as error:
            raise PermissionDenied(str(error)) from error
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if isinstance(error, SinPermiso):
            return response_for_exception(request, PermissionDenied(str(error)))
        if isinstance(error, ErrorDeNegocio):
            return render(request, "error.html", {"titulo": "No se puede continuar", "mensaje": str(error)}, status=409)
        if isinstance(error, AlmacenNoDisponible):
            registro.error("The storage failed: %s", error)
            mensaje = "El almacén de archivos no responde. No se perdió nada; inténtelo de nuevo en unos minutos."
            return render(request, "error.html", {"titulo": "Archivos no disponibles", "mensaje": mensaje}, status=503)
        return None

    def process_response(self, request: HttpRequest, respuesta: HttpResponseBase) -> HttpResponseBase:
        """What a user saw stays out of shared caches, and a fragment never swaps in the login page."""
        respuesta.setdefault("Cache-Control", "private, no-cache")
        if request.headers.get("HX-Request") and (respuesta.get("Location") or "").startswith(settings.LOGIN_URL):
            return HttpResponse(status=401)
        return respuesta
