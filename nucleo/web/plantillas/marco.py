"""The shell around every page, and the panels that follow background work."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html_join

from nucleo.cuentas import empresa_de
from nucleo.demostracion import CONTRASENA, DOMINIO
from nucleo.models import Documento, Trabajo, Usuario
from nucleo.paneles import PANELES_DE_CAPTURA
from nucleo.permisos import PERMISOS, REINTENTAR_TRABAJOS, Rol, puede
from nucleo.web.menu import menu_de

register = template.Library()

DOCUMENTOS_VIGILADOS = 20


@register.simple_tag(takes_context=True)
def marco(context: template.Context) -> dict[str, Any]:
    request = context["request"]
    empresa = empresa_de(request)
    usuario: Any = getattr(request, "user", None)
    dentro = usuario is not None and usuario.is_authenticated
    menu, actual = menu_de(usuario, request.path) if dentro else ([], "")
    return {
        "nombre": empresa.nombre,
        "demostracion": empresa.demostracion,
        "menu": menu,
        "actual": actual,
        "con_busqueda": dentro and (usuario.es_personal or usuario.tiene(Rol.AGENTE)),
    }


@register.simple_tag
def hay_correo() -> bool:
    """With no mail server named, messages are only written to the data folder."""
    return "filebased" not in settings.EMAIL_BACKEND


@register.filter(name="puede")
def tiene_permiso(usuario: Any, clave: str) -> bool:
    """``{% if user|puede:"polizas.emitir" %}``"""
    return puede(usuario, PERMISOS[clave])


def url_de_espera(documentos: Iterable[Documento]) -> str:
    """The address to ask for news of the documents still being printed, if there are any."""
    en_curso = [uno.token for uno in documentos if not uno.listo and uno.trabajo and uno.trabajo.activo]
    consulta = urlencode({"d": en_curso[:DOCUMENTOS_VIGILADOS]}, doseq=True)
    return f"{reverse('nucleo:estado_de_documentos')}?{consulta}" if en_curso else ""


@register.inclusion_tag("componentes/documentos.html")
def documentos(lista: Iterable[Documento]) -> dict[str, Any]:
    todos = list(lista)
    return {"documentos": todos, "espera": url_de_espera(todos)}


@register.inclusion_tag("componentes/trabajo.html", takes_context=True)
def trabajo(context: template.Context, trabajo: Trabajo) -> dict[str, Any]:
    """Progress that follows the job, and reloads the page when it ends."""
    return {"trabajo": trabajo, "reintentable": puede(context["request"].user, REINTENTAR_TRABAJOS)}


@register.simple_tag(takes_context=True)
def aviso_de_privacidad(context: template.Context) -> str:
    return format_html_join("", "{}", ((panel(context["request"]) or "",) for panel in PANELES_DE_CAPTURA.registrados))


@register.inclusion_tag("componentes/cuentas_de_demostracion.html", takes_context=True)
def cuentas_de_demostracion(context: template.Context) -> dict[str, Any]:
    if not empresa_de(context["request"]).demostracion:
        return {}
    cuentas = Usuario.objects.filter(is_active=True, email__endswith=f"@{DOMINIO}").order_by("pk")[:20]
    return {"cuentas": cuentas, "contrasena": CONTRASENA}
