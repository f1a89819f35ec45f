"""The form of a person."""

from typing import Any

from django import forms

from nucleo.models import Empresa, Persona, Usuario
from nucleo.services.personas import (
    PosibleDuplicado,
    datos_de,
    editar_persona,
    esquema_de_persona,
    registrar_persona,
    version_de,
)
from nucleo.web.formularios import FormularioDeEsquema


class FormularioDePersona(FormularioDeEsquema):
    """``es_otra`` shows only once a likely duplicate has been pointed out."""

    es_otra = forms.BooleanField(
        label="Es otra persona, aunque tenga la misma identificación", required=False, widget=forms.HiddenInput
    )
    version = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, usuario: Usuario, *args: Any, persona: Persona | None = None, **opciones: Any) -> None:
        inicial = datos_de(persona) | {"version": version_de(persona)} if persona else {"pais": Empresa.actual().pais}
        super().__init__(esquema_de_persona(usuario), *args, initial=inicial, **opciones)
        self.usuario = usuario
        self.persona = persona

    def guardar(self) -> Persona:
        es_otra = self.cleaned_data["es_otra"]
        try:
            if self.persona:
                return editar_persona(self.usuario, self.persona, self.datos, self.cleaned_data["version"], es_otra)
            return registrar_persona(self.usuario, self.datos, es_otra)
        except PosibleDuplicado:
            self.fields["es_otra"].widget = forms.CheckboxInput()
            raise
