"""Every route states who may use it. A route that does not is refused."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.core.handlers.exception import response_for_exception
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern, URLResolver
from django.utils.deprecation import MiddlewareMixin

from nucleo.errores import SinPermiso
from nucleo.models import Usuario
from nucleo.permisos import Permiso, exigir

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
        return None
