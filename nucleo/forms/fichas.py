"""The form of a record that one person edits at a time."""

from typing import Any

from django import forms
from django.db.models import Model

from nucleo.campos import Esquema
from nucleo.services.fichas import ficha_de, version_de
from nucleo.web.formularios import FormularioDeEsquema


class FormularioDeFicha(FormularioDeEsquema):
    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, esquema: Esquema, registro: Model, *args: Any, **opciones: Any) -> None:
        inicial = ficha_de(esquema, registro) | {"version": version_de(esquema, registro)}
        super().__init__(esquema, *args, initial=inicial | opciones.pop("initial", {}), **opciones)
