"""The field app's shell, which holds no data, and the three calls that it makes."""

import hashlib
import json
from collections.abc import Callable
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any
from uuid import UUID

from django.contrib.staticfiles import finders
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_POST

from nucleo.acceso import Peticion, publica, requiere
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.services.archivos import TAMANO_MAXIMO, AlmacenNoDisponible
from siniestros.models import Inspeccion
from siniestros.permisos import INSPECCIONAR
from siniestros.selectors.campo import asignaciones_de
from siniestros.services.inspecciones.actas import firmar, recibir_imagen

COLOR = "#0b5d66"
LADOS_DEL_ICONO = (192, 512)
RECURSOS = tuple(
    f"siniestros/campo/{nombre}"
    for nombre in (
        "campo.css",
        "almacen.js",
        "app.js",
        "acta.js",
        "campos.js",
        "dom.js",
        "envio.js",
        "evidencia.js",
        "valores.js",
    )
)


def _cascaron() -> str:
    return render_to_string("siniestros/campo/app.html", {"color": COLOR})


@cache
def _version() -> str:
    """Changes with any file of the app, which makes phones fetch them all again."""
    contenidos = (Path(str(finders.find(recurso))).read_bytes() for recurso in RECURSOS)
    return hashlib.sha256(b"".join(contenidos) + _cascaron().encode()).hexdigest()[:16]


@publica
def aplicacion(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_cascaron())


@publica
@never_cache
def trabajador(request: HttpRequest) -> HttpResponse:
    """The service worker. Its scope is the whole site, so that it sees a logout made from any page."""
    ajustes = {
        "version": _version(),
        "inicio": reverse("siniestros:campo"),
        "salida": reverse("account_logout"),
        "almacen": static("siniestros/campo/almacen.js"),
        "recursos": [*map(static, RECURSOS), reverse("siniestros:campo_icono", args=[LADOS_DEL_ICONO[0]])],
    }
    codigo = Path(str(finders.find("siniestros/campo/trabajador.js"))).read_text(encoding="utf-8")
    return HttpResponse(
        f"const AJUSTES = {json.dumps(ajustes)};\n{codigo}",
        "text/javascript; charset=utf-8",
        headers={"Service-Worker-Allowed": "/"},
    )


@publica
def manifiesto(request: HttpRequest) -> HttpResponse:
    iconos = [
        {"src": reverse("siniestros:campo_icono", args=[lado]), "sizes": f"{lado}x{lado}", "type": "image/png"}
        for lado in LADOS_DEL_ICONO
    ]
    contenido = {
        "name": "Amparo en campo",
        "short_name": "En campo",
        "lang": "es",
        "start_url": reverse("siniestros:campo"),
        "scope": "/",
        "display": "standalone",
        "background_color": "#ffffff",
        "theme_color": COLOR,
        "icons": iconos,
    }
    return JsonResponse(contenido, content_type="application/manifest+json")


@publica
@cache_control(max_age=86_400)
def icono(request: HttpRequest, lado: int) -> HttpResponse:
    from PIL import Image, ImageDraw

    if lado not in LADOS_DEL_ICONO:
        raise Http404
    imagen, salida = Image.new("RGB", (1024, 1024), COLOR), BytesIO()
    lapiz = ImageDraw.Draw(imagen)
    lapiz.polygon([(512, 210), (750, 300), (730, 590), (512, 820), (294, 590), (274, 300)], "white")
    lapiz.line([(400, 490), (485, 580), (630, 400)], COLOR, 56, "curve")
    imagen.resize((lado, lado)).save(salida, "PNG")
    return HttpResponse(salida.getvalue(), "image/png")


@requiere(INSPECCIONAR)
@never_cache
def asignaciones(request: Peticion) -> HttpResponse:
    return JsonResponse(
        {
            "usuario": {"id": request.user.pk, "nombre": request.user.nombre},
            "sesion": salted_hmac("siniestros.campo", request.session.session_key or "").hexdigest(),
            "csrf": get_token(request),
            "asignaciones": None if "solo_sesion" in request.GET else asignaciones_de(request.user),
        }
    )


def _responder(request: Peticion, token: UUID, hacer: Callable[[Inspeccion], dict[str, Any]]) -> HttpResponse:
    """422 asks the inspector to fix something, 409 to send a correction, and 503 to try again later."""
    inspeccion = get_object_or_404(Inspeccion, token=token, asignados=request.user)
    try:
        return JsonResponse(hacer(inspeccion))
    except DatosInvalidos as error:
        return JsonResponse({"errores": error.errores}, status=422)
    except ErrorDeNegocio as error:
        return JsonResponse({"errores": {"": str(error)}}, status=409 if isinstance(error, Conflicto) else 422)
    except AlmacenNoDisponible:
        return JsonResponse({"errores": {"": "El almacén de archivos no está disponible."}}, status=503)


@requiere(INSPECCIONAR)
@require_POST
def imagen(request: Peticion, token: UUID, clave: UUID) -> HttpResponse:
    def guardar(inspeccion: Inspeccion) -> dict[str, Any]:
        subida = request.FILES.get("imagen")
        contenido = subida.read(TAMANO_MAXIMO + 1) if subida else b""  # nothing is needed of one already stored
        recibir_imagen(request.user, inspeccion, clave, contenido, "firma" in request.POST)
        return {"imagen": str(clave)}

    return _responder(request, token, guardar)


@requiere(INSPECCIONAR)
@require_POST
def acta(request: Peticion, token: UUID, clave: UUID) -> HttpResponse:
    def guardar(inspeccion: Inspeccion) -> dict[str, Any]:
        try:
            envio = json.loads(request.body)
        except (ValueError, RecursionError):
            envio = None
        if not isinstance(envio, dict) or not isinstance(datos := envio.pop("datos", None), dict):
            raise ErrorDeNegocio("El acta llegó incompleta; envíela de nuevo.")
        firmada = firmar(request.user, inspeccion, clave, envio, datos)
        return {"folio": firmada.folio, "url": firmada.get_absolute_url(), "incidencia": firmada.incidencia}

    return _responder(request, token, guardar)
