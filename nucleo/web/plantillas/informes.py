"""Reports and the memoria de cálculo, drawn the same on a page and in a PDF."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from nucleo import formato
from nucleo.formato import Unidad
from nucleo.graficas.dendrograma import dibujar_dendrograma
from nucleo.graficas.series import dibujar_series
from nucleo.informe import Bloque, Cifra, Cuadro, Dendrograma, Grafica, Informe
from nucleo.memoria import Linea, memoria_de_json
from nucleo.web.listas import clase_de_celda
from nucleo.web.plantillas.cifras import hora_local

register = template.Library()


@register.simple_tag
def cifra(etiqueta: Any, valor: Any, nota: Any = "") -> SafeString:
    """One key figure, already written, inside a ``<div class="cifras">``."""
    return format_html(
        '<div class="cifra"><span>{}</span><strong>{}</strong>{}</div>',
        etiqueta,
        "—" if valor in (None, "") else valor,
        format_html("<small>{}</small>", nota) if nota else "",
    )


def _texto_de(una: Cifra, moneda: str) -> str:
    if una.unidad is Unidad.DINERO and una.valor is not None and not isinstance(una.valor, str):
        return formato.cifra(una.valor, una.unidad, moneda) + (f"\u00a0{moneda}" if moneda else "")
    return formato.cifra(hora_local(una.valor), una.unidad, moneda)


@register.simple_tag
def cifras(lista: Iterable[Cifra], moneda: str = "") -> str:
    todas = format_html_join("", "{}", ((cifra(una.etiqueta, _texto_de(una, moneda), una.nota),) for una in lista))
    return format_html('<div class="cifras">{}</div>', todas) if todas else ""


def _celda(valor: Any, unidad: Unidad, moneda: str) -> str:
    if isinstance(valor, str):
        return valor
    if unidad is Unidad.ENTERO and type(valor) is int and 1900 <= valor < 2200:
        return str(valor)  # years take no thousands separator
    return formato.cifra(hora_local(valor), unidad, moneda)


@register.inclusion_tag("componentes/cuadro.html")
def cuadro(cuadro: Cuadro, moneda: str = "") -> dict[str, Any]:
    unidades = [columna.unidad for columna in cuadro.columnas]

    def celdas(fila: Sequence[Any]) -> SafeString:
        completa = zip([*fila, *[None] * (len(unidades) - len(fila))], unidades, strict=False)
        pares = ((clase_de_celda(unidad), _celda(valor, unidad, moneda)) for valor, unidad in completa)
        return format_html_join("", '<td class="{}">{}</td>', pares)

    return {
        "cuadro": cuadro,
        "moneda": moneda if Unidad.DINERO in unidades else "",
        "columnas": [(columna.titulo, clase_de_celda(columna.unidad)) for columna in cuadro.columnas],
        "filas": [celdas(fila) for fila in cuadro.filas],
        "totales": celdas(cuadro.totales) if cuadro.totales else "",
    }


@register.inclusion_tag("componentes/memoria.html")
def memoria(
    lineas: Iterable[Linea | Mapping[str, Any]], moneda: str = "", titulo: str = "Memoria de cálculo"
) -> dict[str, Any]:
    """Takes the lines themselves or their stored JSON."""
    pasos = [linea if isinstance(linea, Linea) else memoria_de_json([linea])[0] for linea in lineas or ()]
    con_factor = any(paso.factor is not None for paso in pasos)
    return {"pasos": pasos, "moneda": moneda, "titulo": titulo, "con_factor": con_factor}


@register.simple_tag
def grafica(grafica: Grafica | Dendrograma, moneda: str = "") -> SafeString:
    svg = dibujar_dendrograma(grafica) if isinstance(grafica, Dendrograma) else dibujar_series(grafica, moneda)
    return format_html(
        '<figure class="grafica" tabindex="0"><figcaption>{}</figcaption>{}</figure>',
        grafica.titulo,
        mark_safe(svg or '<p class="nota">No hay datos que graficar.</p>'),
    )


@register.inclusion_tag("componentes/bloques.html")
def bloques(lista: Iterable[Bloque], moneda: str = "") -> dict[str, Any]:
    return {"bloques": [(bloque, isinstance(bloque, Cuadro)) for bloque in lista], "moneda": moneda}


@register.inclusion_tag("componentes/informe.html")
def informe(informe: Informe) -> dict[str, Any]:
    """Everything but the title, which belongs to the page."""
    return {"informe": informe}
