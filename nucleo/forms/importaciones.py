"""Choosing a file, and telling the reader which column is which."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from nucleo.campos import Datos
from nucleo.errores import ErrorDeNegocio
from nucleo.tablas.archivo import revisar_contenido
from nucleo.tablas.tipos import BYTES_MAXIMOS, LIMITES
from nucleo.web.formularios import Formulario, FormularioDeEsquema


class ArchivoDeTabla(forms.FileField):
    """Cleans to the file's name and bytes."""

    def __init__(self, **opciones: Any) -> None:
        control = forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.json"})
        propias: dict[str, Any] = {"label": "Archivo", "help_text": LIMITES, "widget": control}
        super().__init__(**propias | opciones)

    def clean(self, data: Any, initial: Any = None) -> tuple[str, bytes] | None:
        archivo: UploadedFile | None = super().clean(data, initial)
        if archivo is None:
            return None
        contenido = archivo.read(BYTES_MAXIMOS + 1)
        try:
            revisar_contenido(contenido)
        except ErrorDeNegocio as error:
            raise forms.ValidationError(str(error)) from None
        return archivo.name or "archivo", contenido


class SubidaForm(FormularioDeEsquema):
    archivo = ArchivoDeTabla()


def _letra(posicion: int) -> str:
    """A column's name in a spreadsheet."""
    anteriores, resto = divmod(posicion, 26)
    return (_letra(anteriores - 1) if anteriores else "") + chr(ord("A") + resto)


class ColumnasForm(Formulario):
    def __init__(self, columnas: Datos, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        ejemplo: list[str] = next(iter(columnas["ejemplos"]), [])
        elegibles = [
            (lugar, f"{_letra(lugar)} · {nombre or 'Sin encabezado'}" + (f" (p. ej. {valor})" if valor else ""))
            for lugar, (nombre, valor) in enumerate(zip(columnas["encabezados"], [*ejemplo, *[""] * 500], strict=False))
        ]
        for clave, etiqueta, necesaria in columnas["campos"]:
            self.fields[clave] = forms.TypedChoiceField(
                label=etiqueta,
                choices=[("", "Elija…" if necesaria else "No viene en el archivo"), *elegibles],
                coerce=int,
                empty_value=None,
                required=necesaria,
                initial=columnas["posiciones"].get(clave),
            )

    @property
    def posiciones(self) -> dict[str, int]:
        return {clave: lugar for clave, lugar in self.cleaned_data.items() if lugar is not None}
