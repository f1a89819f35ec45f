"""Drawing forms and buttons that post."""

import secrets
from collections.abc import Sequence
from typing import Any

from django import forms, template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from nucleo.web.disposicion import Pregunta, secciones_de
from nucleo.web.formularios import errores_de

register = template.Library()


@register.simple_tag(takes_context=True)
def envio(context: template.Context) -> SafeString:
    """The CSRF token, and the mark by which the server knows a form sent twice."""
    return format_html(
        '<input type="hidden" name="csrfmiddlewaretoken" value="{}"><input type="hidden" name="_envio" value="{}">',
        context.get("csrf_token", ""),
        secrets.token_urlsafe(16),
    )


@register.inclusion_tag("componentes/campos.html")
def campos(formulario: forms.BaseForm) -> dict[str, Any]:
    return {"ocultos": formulario.hidden_fields(), "secciones": secciones_de(formulario)}


@register.inclusion_tag("componentes/campo.html")
def campo(ligado: forms.BoundField, marcar_opcional: bool = True) -> dict[str, Any]:
    return {"pregunta": Pregunta(ligado), "sin_opcional": not marcar_opcional}


@register.inclusion_tag("componentes/errores.html")
def errores(formularios: forms.BaseForm | Sequence[forms.BaseForm]) -> dict[str, Any]:
    return {"errores": list(errores_de([formularios] if isinstance(formularios, forms.BaseForm) else formularios))}


@register.simple_tag(takes_context=True)
def accion(context: template.Context, url: str, texto: Any, estilo: str = "", **ocultos: Any) -> SafeString:
    """A button that posts. Styles are "primario", "peligro", "chico" and "enlace"."""
    return format_html(
        '<form class="accion" method="post" action="{}">{}{}<button class="boton {}">{}</button></form>',
        url,
        envio(context),
        format_html_join("", '<input type="hidden" name="{}" value="{}">', ocultos.items()),
        estilo,
        texto,
    )
