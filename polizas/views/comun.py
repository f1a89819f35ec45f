"""What the pages of solicitudes, policies and incisos share."""

from collections.abc import Callable, Iterable
from typing import Any

from django.template.loader import render_to_string

from nucleo.acceso import Peticion
from nucleo.formato import Unidad
from nucleo.models import Moneda, Persona
from nucleo.permisos import VER_PERSONAS, puede
from nucleo.puntos import Enlace, Punto
from nucleo.web.listas import Col, Filtro
from polizas.puntos import Panel
from tarifas.models import Producto


def extensiones(
    request: Peticion,
    objeto: Any,
    paneles: Punto[Callable[[Peticion, Any], Panel | None]],
    acciones: Punto[Callable[[Any, Any], Iterable[Enlace]]],
) -> dict[str, Any]:
    """The panels and buttons that other apps add to a record's page."""
    todos = sorted(filter(None, (panel(request, objeto) for panel in paneles.registrados)), key=lambda uno: uno.orden)
    return {
        "paneles": [(uno.titulo, render_to_string(uno.plantilla, dict(uno.contexto), request)) for uno in todos],
        "acciones": [enlace for accion in acciones.registrados for enlace in accion(request.user, objeto)],
    }


def personas(request: Peticion, papeles: dict[str, Persona | None]) -> list[tuple[str, Persona, str]]:
    """Each role that someone plays, with a link for those who may follow it."""
    con_enlace = puede(request.user, VER_PERSONAS)
    return [(papel, una, una.get_absolute_url() if con_enlace else "") for papel, una in papeles.items() if una]


def revision_vista(request: Peticion) -> int | None:
    """The revision of the record that the page showed when its button was pressed."""
    texto = request.POST.get("revision", "")
    return int(texto) if texto.isdecimal() and len(texto) < 10 else None


def filtro_de_producto() -> Filtro:
    return Filtro("producto", "Producto", Producto.objects.values_list("clave", "nombre"), "version__producto__clave")


def columnas_de_incisos(moneda: str, enlace: Any, suma: str, con_asegurados: bool) -> list[Col]:
    """The page states the currency, so amounts name it only where it changes how they are written."""

    def importe(titulo: str, campo: str) -> Col:
        return Col(titulo, campo, Unidad.DINERO, moneda=(lambda _: moneda) if moneda == Moneda.COP else "")

    return [
        Col("N.º", lambda uno: str(uno.numero), orden="numero"),
        Col("Descripción", "descripcion", enlace=enlace),
        *([Col("Asegurado", "asegurado.nombre")] if con_asegurados else []),
        importe("Suma asegurada", suma),
        importe("Prima neta", "prima"),
    ]
