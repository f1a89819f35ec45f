"""The widgets that Django lacks. Their behaviour is in static/nucleo/buscador.js."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString


def _caja(nombre: str, texto: str, attrs: Mapping[str, Any]) -> SafeString:
    return format_html(
        '<input type="text" name="{0}" value="{1}" role="combobox" aria-autocomplete="list" aria-expanded="false" '
        'aria-controls="{2}_lista" autocomplete="off"{3}>'
        '<ul class="sugerencias" id="{2}_lista" role="listbox" aria-label="Sugerencias" tabindex="-1" hidden></ul>',
        nombre,
        texto,
        attrs["id"],
        flatatt({"placeholder": "Escriba para buscar", **attrs}),
    )


class ListaBuscable(forms.Widget):
    """A long list, searched in the browser. It sends the chosen label."""

    def __init__(self, etiquetas: Mapping[str, str]) -> None:
        super().__init__()
        self.etiquetas = etiquetas

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        attrs = self.build_attrs(self.attrs, attrs)
        attrs["data-opciones"] = lista = f"{attrs['id']}_opciones"
        opciones = format_html_join("", '<option data-clave="{}" value="{}"></option>', self.etiquetas.items())
        caja = _caja(name, self.etiquetas.get(value, value or ""), attrs)
        return format_html('{}<datalist id="{}">{}</datalist>', caja, lista, opciones)


class TextoConSugerencias(forms.Widget):
    """Free text, with whatever the address ``fuente`` suggests."""

    def __init__(self, fuente: Any) -> None:
        super().__init__({"data-libre": True, "placeholder": False})
        self.fuente = fuente

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        return _caja(name, value or "", self.build_attrs(self.attrs, attrs) | {"data-fuente": self.fuente})


class Eleccion(NamedTuple):
    """A record's key and the text that stands for it. Text without a key was typed but not chosen."""

    valor: str
    texto: str


class BuscadorDeRegistros(forms.Widget):
    """One record, searched on the server. ``crear`` is the address of a dialog that makes a new one."""

    def __init__(self, fuente: Any, crear: Any = None) -> None:
        super().__init__()
        self.fuente = fuente
        self.crear = crear

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Eleccion:
        return Eleccion(str(data.get(name) or ""), str(data.get(f"{name}-texto") or ""))

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        valor, texto = value or ("", "")
        attrs = self.build_attrs(self.attrs, attrs)
        destino = f"{attrs['id']}_valor"
        caja = _caja(f"{name}-texto", texto, attrs | {"data-fuente": self.fuente, "data-destino": destino})
        crear = format_html('<button type="button" class="boton" data-crear="{}">Registrar</button>', self.crear)
        return format_html(
            '{}<input type="hidden" name="{}" id="{}" value="{}">{}',
            caja,
            name,
            destino,
            valor,
            crear if self.crear else "",
        )


class VariosArchivos(forms.FileInput):
    allow_multiple_selected = True
