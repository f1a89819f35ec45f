"""The round trip that most pages make: form, service, redirect."""

import logging
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render, resolve_url

from nucleo.errores import ErrorDeNegocio
from nucleo.informe import Informe
from nucleo.services.archivos import AlmacenNoDisponible
from nucleo.services.transacciones import RequiereAprobacion
from nucleo.web.envios import una_sola_vez
from nucleo.web.formularios import anotar_error, dejar_sin_validar, errores_de

Exito = str | Callable[[Any], str]
SUGERENCIAS = 20
ALMACEN_CAIDO = "El almacén de archivos no responde y no se guardó nada. Inténtelo de nuevo en unos minutos."

registro = logging.getLogger(__name__)


def _ejecutar(request: HttpRequest, guardar: Callable[[], Any], exito: Exito, destino: Any) -> HttpResponseBase:
    def hacer() -> HttpResponseBase:
        resultado = guardar()
        if mensaje := exito(resultado) if callable(exito) else exito:
            messages.success(request, mensaje)
        if isinstance(resultado, HttpResponseBase):
            return resultado
        return redirect(destino(resultado) if callable(destino) else destino or resultado or request.get_full_path())

    return una_sola_vez(request, hacer)


def _vista_previa(
    request: HttpRequest, formularios: Sequence[forms.BaseForm], calcular: Callable[[], Any], omitir: Sequence[str]
) -> HttpResponse:
    archivos = [nombre for uno in formularios for nombre, f in uno.fields.items() if isinstance(f, forms.FileField)]
    contexto: dict[str, Any] = {"faltas": [mensaje for _, mensaje in errores_de(formularios, [*omitir, *archivos])]}
    if not contexto["faltas"]:
        try:
            resultado = calcular()
        except ErrorDeNegocio as error:
            contexto["rechazo"] = str(error)
        else:
            if isinstance(resultado, HttpResponse):
                return resultado
            contexto["informe" if isinstance(resultado, Informe) else "html"] = resultado
    return render(request, "componentes/vista_previa.html", contexto)


def pagina_de_formulario(
    request: HttpRequest,
    formulario: forms.BaseForm | Sequence[forms.BaseForm],
    *,
    titulo: str,
    guardar: Callable[[], Any],
    exito: Exito = "",
    destino: Any = None,
    boton: str = "Guardar",
    descripcion: str = "",
    volver: Any = None,
    peligro: bool = False,
    vista_previa: Callable[[], Any] | None = None,
    previa_sin: Sequence[str] = (),
    plantilla: str = "formulario.html",
    contexto: Mapping[str, Any] | None = None,
) -> HttpResponseBase:
    """Show the forms and, once they are valid, call ``guardar`` once, in a transaction.

    The browser then goes to ``destino`` or to what ``guardar`` returned: a record, an address or a response. A refusal
    appears beside its fields. ``vista_previa`` returns an Informe or rendered HTML and runs while the person types, as
    soon as every field not named in ``previa_sin`` is valid.
    """
    formularios = [formulario] if isinstance(formulario, forms.BaseForm) else list(formulario)
    if request.method == "POST":
        if "_vista_previa" in request.POST:
            return _vista_previa(request, formularios, vista_previa or str, previa_sin)
        if "_recargar" in request.POST:
            for uno in formularios:
                dejar_sin_validar(uno)
        elif all([uno.is_valid() for uno in formularios]):  # noqa: C419 (every form gets its errors)
            try:
                return _ejecutar(request, guardar, exito, destino)
            except RequiereAprobacion as espera:
                messages.warning(request, f"{espera} Cuando la aprueben, envíe de nuevo estos mismos datos.")
            except ErrorDeNegocio as error:
                anotar_error(formularios, error)
            except AlmacenNoDisponible:
                registro.exception("The storage failed while saving a form")
                formularios[0].add_error(None, ALMACEN_CAIDO)
    propio = {
        "formularios": formularios,
        "formulario": formularios[0],
        "titulo": titulo,
        "descripcion": descripcion,
        "boton": boton,
        "peligro": peligro,
        "volver": resolve_url(volver) if volver else "",
        "con_vista_previa": vista_previa is not None,
        "con_archivos": any(uno.is_multipart() for uno in formularios),
    }
    return render(request, plantilla, propio | dict(contexto or {}))


def pagina_de_confirmacion(request: HttpRequest, **opciones: Any) -> HttpResponseBase:
    """A question with no fields; it takes the options of ``pagina_de_formulario``."""
    formulario = forms.Form(request.POST if request.method == "POST" else None)
    opciones.setdefault("boton", "Confirmar")
    return pagina_de_formulario(request, formulario, **opciones)


def accion(
    request: HttpRequest, guardar: Callable[[], Any], *, volver: Any, exito: Exito = "", destino: Any = None
) -> HttpResponseBase:
    """The view behind an ``{% accion %}`` button. A refusal becomes a message on the page ``volver``."""
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        return _ejecutar(request, guardar, exito, destino or resolve_url(volver))
    except ErrorDeNegocio as error:
        (messages.warning if isinstance(error, RequiereAprobacion) else messages.error)(request, str(error))
        return redirect(volver)


def sugerencias(registros: Any, clave: str = "pk", texto: Callable[[Any], str] = str) -> JsonResponse:
    """What a field searched by typing expects from its ``fuente``."""
    opciones = [{"valor": str(getattr(uno, clave, uno)), "texto": texto(uno)} for uno in registros[:SUGERENCIAS]]
    return JsonResponse({"opciones": opciones})
