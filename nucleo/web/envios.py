"""A form sent twice, by a double click or a retry, takes effect once."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.utils.crypto import salted_hmac

from nucleo.models import Usuario
from nucleo.services.transacciones import olvidar_clave, transaccion, una_vez

PREFIJO = "formulario:"


def _clave(request: HttpRequest) -> str:
    """Covers what was typed: going back, changing a value and sending again is a new request."""
    valores = sorted((nombre, lista) for nombre, lista in request.POST.lists() if nombre != "csrfmiddlewaretoken")
    archivos = [(nombre, uno.name, uno.size) for nombre, lista in request.FILES.lists() for uno in lista]
    return PREFIJO + salted_hmac("envio", ascii((request.get_full_path(), valores, archivos))).hexdigest()


def una_sola_vez(request: HttpRequest, hacer: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    """Run ``hacer`` in a transaction. A repeat goes where the first one went; a page or a download is made afresh."""
    respuestas: list[HttpResponseBase] = []

    def destino() -> str | None:
        respuestas.append(hacer())
        return respuestas[0].get("Location")

    with transaccion():
        if not request.POST.get("_envio") or not request.user.is_authenticated:
            return hacer()
        usuario, clave = Usuario(pk=request.user.pk), _clave(request)  # ``hacer`` may end the session
        url = una_vez(usuario, clave, destino)
        if url is None:
            olvidar_clave(usuario, clave)
        return respuestas[0] if respuestas else HttpResponseRedirect(url)
