"""The form of a person."""

from typing import Any

from django import forms

from nucleo.forms.fichas import FormularioDeFicha
from nucleo.models import Empresa, Persona, Usuario
from nucleo.services.personas import PosibleDuplicado, editar_persona, esquema_de_persona


class FormularioDePersona(FormularioDeFicha):
    """``es_otra`` shows only once a likely duplicate has been pointed out."""

    es_otra = forms.BooleanField(
        label="Es otra persona, aunque tenga la misma identificación", required=False, widget=forms.HiddenInput
    )

    def __init__(self, usuario: Usuario, *args: Any, persona: Persona | None = None, **opciones: Any) -> None:
        self.usuario = usuario
        self.persona = persona or Persona(creado_por=usuario, pais=Empresa.actual().pais)
        super().__init__(esquema_de_persona(usuario), self.persona, *args, **opciones)

    def guardar(self) -> Persona:
        version, es_otra = self.cleaned_data["version"], self.cleaned_data["es_otra"]
        try:
            return editar_persona(self.usuario, self.persona, self.datos, version, es_otra)
        except PosibleDuplicado:
            self.fields["es_otra"].widget = forms.CheckboxInput()
            raise
