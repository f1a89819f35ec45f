"""The short forms of a claim's handling."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from nucleo import reloj
from nucleo.campos import Campo, Tipo
from nucleo.models import Usuario
from nucleo.permisos import Rol
from nucleo.web.entradas import Instante
from nucleo.web.formularios import Formulario, entrada


def ajustadores() -> QuerySet[Usuario]:
    return Usuario.objects.con_rol(Rol.AJUSTADOR)


def texto(clave: str, etiqueta: str, ayuda: str = "", requerido: bool = True) -> Campo:
    return Campo(clave, etiqueta, Tipo.TEXTO_LARGO, ayuda=ayuda, requerido=requerido)


def dia(clave: str, etiqueta: str, ayuda: str = "") -> Campo:
    return Campo(clave, etiqueta, Tipo.FECHA, defecto=reloj.hoy(), ayuda=ayuda)


class AsignacionForm(Formulario):
    ajustador = forms.ModelChoiceField(Usuario.objects.none(), to_field_name="email", empty_label="Elija…")
    visita = Instante(label="Fecha y hora de la visita", required=False, help_text="Se le informa al asegurado.")

    def __init__(self, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        self.fields["ajustador"].queryset = ajustadores()  # type: ignore[attr-defined]


class EventoForm(Formulario):
    nombre = entrada("nombre", "Nombre", ayuda="Por ejemplo: Helada del 12 de febrero.")
    desde = Instante(label="Empezó")
    hasta = Instante(label="Terminó")
    descripcion = entrada("descripcion", "Descripción", Tipo.TEXTO_LARGO, requerido=False)
