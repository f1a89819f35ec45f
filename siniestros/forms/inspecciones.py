"""Scheduling, reassigning and correcting inspections."""

import re
from typing import Any

from django import forms

from nucleo.campos import Tipo
from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from nucleo.web.entradas import Instante
from nucleo.web.formularios import Formulario, entrada
from siniestros.models.inspecciones import Expediente, tipos_de_acta
from siniestros.permisos import PROGRAMAR
from siniestros.selectors.inspecciones import inspectores


class ConInspector(Formulario):
    """Someone who may not schedule others can only choose himself or herself."""

    def __init__(self, usuario: Usuario, *args: Any, **opciones: Any) -> None:
        super().__init__(*args, **opciones)
        posibles = inspectores() if puede(usuario, PROGRAMAR) else inspectores().filter(pk=usuario.pk)
        propuesto = next((uno for uno in posibles if uno.tiene(Rol.AJUSTADOR)), usuario)
        self.fields["inspector"] = forms.ModelChoiceField(
            posibles, label="Inspector", initial=propuesto, empty_label=None
        )
        self.order_fields(["inspector"])


class ReasignarForm(ConInspector):
    visita = Instante(label="Fecha y hora de la visita", required=False)


class ProgramarForm(ReasignarForm):
    incisos = entrada(
        "incisos", "Incisos por visitar", requerido=False, ayuda="Sus números, separados por comas. Vacío: todos."
    )
    instrucciones = entrada("instrucciones", "Instrucciones", Tipo.TEXTO_LARGO, requerido=False)

    def __init__(self, usuario: Usuario, expediente: Expediente, *args: Any, **opciones: Any) -> None:
        super().__init__(usuario, *args, **opciones)
        tipos = {clave: tipo.nombre for clave, tipo in tipos_de_acta(expediente).items()}
        self.fields["tipo"] = entrada("tipo", "Acta", Tipo.OPCION, opciones=tipos, defecto=next(iter(tipos), None))
        self.order_fields(["tipo"])
        if expediente.incisos.count() == 1:
            del self.fields["incisos"]

    def clean_incisos(self) -> list[int]:
        numeros = [parte for parte in re.split(r"[\s,;]+", self.cleaned_data["incisos"]) if parte]
        if not all(re.fullmatch(r"[0-9]{1,9}", numero) for numero in numeros):
            raise forms.ValidationError("Escriba solo números de inciso, como 1, 4, 7.")
        return [int(numero) for numero in numeros]


class CorreccionForm(ConInspector):
    motivo = entrada("motivo", "Qué debe corregirse", Tipo.TEXTO_LARGO)
