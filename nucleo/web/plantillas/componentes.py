"""The pieces of a page. Tones are "", "exito", "atencion", "error" and "info"."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from nucleo import formato
from nucleo.formato import Unidad
from nucleo.models import Anotacion
from nucleo.web.listas import Lista
from nucleo.web.plantillas.cifras import hora_local

register = template.Library()

PROCEDENCIAS = {"historic": "Tarifa histórica", "inventad": "Tarifa inventada", "muestra": "Texto de muestra"}
LARGO_DE_MEDIO_RENGLON = 80


@register.simple_block_tag
def encabezado(
    content: str, titulo: Any, subtitulo: Any = "", estado: Any = "", tono: str = "", volver: str = "", de: Any = ""
) -> SafeString:
    """The content holds the page's buttons. ``volver`` is the address of the page above, named ``de``."""
    partes = {"titulo": titulo, "subtitulo": subtitulo, "estado": estado, "tono": tono, "volver": volver, "de": de}
    return render_to_string("componentes/encabezado.html", partes | {"acciones": content})


@register.simple_block_tag
def siguiente(content: str, texto: Any) -> SafeString:
    return format_html(
        '<div class="siguiente"><p><strong>Siguiente paso</strong>{}</p><div class="acciones">{}</div></div>',
        texto,
        content,
    )


@register.simple_block_tag
def tarjeta(content: str, titulo: Any = "", url: str = "", enlace: str = "Ver todo") -> SafeString:
    vinculo = format_html('<a href="{}">{}</a>', url, enlace) if url else ""
    cabeza = format_html("<header><h2>{}</h2>{}</header>", titulo, vinculo) if titulo else ""
    return format_html('<section class="tarjeta">{}{}</section>', cabeza, content)


@register.simple_block_tag
def aviso(content: str, tono: str = "info") -> SafeString:
    return format_html('<div class="aviso {}">{}</div>', tono, content)


@register.simple_block_tag
def tabla(content: str, titulo: Any) -> SafeString:
    """A hand-written table that scrolls sideways on a phone. ``titulo`` names it for a screen reader."""
    return format_html(
        '<div class="desplazable" tabindex="0" role="group" aria-label="{}"><table class="tabla">{}</table></div>',
        titulo,
        content,
    )


@register.simple_tag
def insignia(texto: Any, tono: str = "") -> SafeString:
    return format_html('<span class="insignia {}">{}</span>', tono, texto)


@register.simple_tag
def procedencia(origen: Any) -> str:
    """The label of a historic or invented tariff, or of sample wording, and nothing for an insurer's own."""
    texto = next((texto for raiz, texto in PROCEDENCIAS.items() if str(origen).startswith(raiz)), "")
    return insignia(texto, "atencion") if texto else ""


@register.simple_tag
def vacio(texto: Any, url: str = "", boton: str = "") -> SafeString:
    enlace = format_html('<a class="boton" href="{}">{}</a>', url, boton) if url else ""
    return format_html('<div class="vacio"><p>{}</p>{}</div>', texto, enlace)


def _legible(valor: Any) -> Any:
    return valor if isinstance(valor, str) else formato.cifra(hora_local(valor), Unidad.TEXTO)


@register.simple_tag
def dato(etiqueta: Any, valor: Any, url: str = "") -> str:
    """One row of a ``<dl class="datos">``, left out when there is no value."""
    if not (texto := _legible(valor)):
        return ""
    texto = format_html('<a href="{}">{}</a>', url, texto) if url else texto
    return format_html("<div><dt>{}</dt><dd>{}</dd></div>", etiqueta, texto)


def _con_valor(pares: Any) -> list[tuple[Any, Any]]:
    todos = pares.items() if isinstance(pares, Mapping) else pares
    return [(etiqueta, texto) for etiqueta, valor in todos if (texto := _legible(valor))]


@register.inclusion_tag("componentes/datos.html")
def datos(pares: Any) -> dict[str, Any]:
    return {"pares": _con_valor(pares)}


@register.inclusion_tag("pdf/pares.html")
def pares(pares: Any) -> dict[str, Any]:
    """The same as ``datos``, two to a row, for paper. A long value has a row to itself."""
    todos = _con_valor(pares)
    largos = [par for par in todos if max(map(len, par[1].split("\n"))) > LARGO_DE_MEDIO_RENGLON]
    cortos = [par for par in todos if par not in largos]
    return {"filas": [*(cortos[n : n + 2] for n in range(0, len(cortos), 2)), *([par] for par in largos)]}


@register.inclusion_tag("pdf/firmas.html")
def firmas(*firmantes: Any) -> dict[str, Any]:
    """Each signer is a caption, or a caption, a name and optionally the data URI of the signature."""
    completos = [(uno, "", "") if isinstance(uno, str) else (*uno, "", "")[:3] for uno in firmantes if uno]
    return {"firmantes": completos}


@register.inclusion_tag("componentes/pestanas.html", takes_context=True)
def pestanas(context: template.Context, enlaces: Iterable[tuple[str, str]], actual: str = "") -> dict[str, Any]:
    request = context["request"]
    enlaces = list(enlaces)
    urls = [url for _, url in enlaces]
    candidatas = (actual, request.get_full_path(), request.path)
    return {"enlaces": enlaces, "actual": next((url for url in candidatas if url in urls), "")}


def _hito(una: Anotacion) -> dict[str, Any]:
    return {"cuando": una.creado, "titulo": una.accion, "detalle": una.detalle, "autor": una.creado_por}


@register.inclusion_tag("componentes/cronologia.html")
def cronologia(hitos: Iterable[Any]) -> dict[str, Any]:
    """Each is an Anotacion, or has ``cuando`` and ``titulo`` and may have ``detalle``, ``autor`` and ``url``."""
    return {"hitos": [_hito(uno) if isinstance(uno, Anotacion) else uno for uno in hitos]}


@register.inclusion_tag("componentes/lista.html")
def lista(lista: Lista) -> dict[str, Any]:
    return {"lista": lista, **lista.pagina()}
