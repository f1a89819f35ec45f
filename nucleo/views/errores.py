"""The one error page that Django cannot find by its template's name."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def formulario_caducado(request: HttpRequest, reason: str = "") -> HttpResponse:
    mensaje = "No se guardó nada. Regrese, recargue la página y envíelo de nuevo; el navegador debe aceptar cookies."
    return render(request, "error.html", {"titulo": "El formulario caducó", "mensaje": mensaje}, status=403)
