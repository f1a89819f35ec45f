"""How any Django form is laid out: its fields in sections, each knowing when it applies."""

import json
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.safestring import SafeString

from nucleo.campos import Cuando
from nucleo.web.entradas import Entrada
from nucleo.web.formularios import FilasLigadas, Formulario

OPCIONES_EN_UNA_COLUMNA = 6


@dataclass(frozen=True)
class Pregunta:
    ligado: Any
    condicion: Cuando | None = None
    aplica: bool = True

    @property
    def clase(self) -> str:
        if isinstance(self.ligado, FilasLigadas):
            return "filas"
        if isinstance(self.ligado.field.widget, forms.CheckboxInput):
            return "casilla"
        return "opciones" if isinstance(self.ligado.field.widget, forms.RadioSelect) else "control"

    @property
    def es_grupo(self) -> bool:
        return self.clase in ("filas", "opciones")

    @property
    def muchas(self) -> bool:
        return len(list(self.ligado.field.widget.choices)) > OPCIONES_EN_UNA_COLUMNA

    @property
    def depende_de(self) -> str:
        return str(self.ligado.form.add_prefix(self.condicion.clave)) if self.condicion else ""

    @property
    def valores(self) -> str:
        valores = self.condicion.valores if self.condicion else ()
        return json.dumps([str(uno).lower() if isinstance(uno, bool) else str(uno) for uno in valores])

    @property
    def control(self) -> SafeString:
        control = self.ligado.field.widget
        attrs: dict[str, Any] = {}
        if isinstance(control, forms.DateInput) and control.input_type == "text":
            attrs |= {"data-fecha": True, "placeholder": "dd/mm/aaaa", "autocomplete": "off"}
        if self.ligado.name in getattr(self.ligado.form, "recargar", ()):
            attrs |= {
                "hx-post": "",
                "hx-trigger": "change",
                "hx-vals": '{"_recargar": "1"}',
                "hx-target": "#campos",
                "hx-select": "#campos",
                "hx-swap": "outerHTML",
            }
        return self.ligado.as_widget(attrs=attrs)


@dataclass(frozen=True)
class Seccion:
    titulo: str
    plegada: bool
    preguntas: list[Pregunta]

    @property
    def abierta(self) -> bool:
        """A folded section opens when it holds an error or something that the person changed."""
        ligados = [pregunta.ligado for pregunta in self.preguntas if pregunta.ligado.form.is_bound]
        return any(uno.errors or uno.field.has_changed(uno.initial, uno.data) for uno in ligados)

    @property
    def aplica(self) -> bool:
        return any(pregunta.aplica for pregunta in self.preguntas)


def _valor(ligado: forms.BoundField) -> Any:
    try:
        return ligado.field.clean(ligado.data if ligado.form.is_bound else ligado.initial)
    except ValidationError:
        return None


def _preguntas(formulario: forms.BaseForm) -> list[Pregunta]:
    preguntas: dict[str, Pregunta] = {}
    for ligado in formulario:
        condicion = formulario.condicion(ligado.name) if isinstance(formulario, Formulario) else None
        aplica = True
        if condicion:
            previa = preguntas.get(condicion.clave)
            valor = _valor(previa.ligado) if previa else None
            if previa and not previa.aplica:
                valor = False if previa.clase == "casilla" else None
            aplica = condicion.se_cumple({condicion.clave: valor})
        preguntas[ligado.name] = Pregunta(ligado, condicion, aplica)
    return [pregunta for pregunta in preguntas.values() if not pregunta.ligado.is_hidden]


def _lugar(pregunta: Pregunta) -> tuple[str, bool]:
    formulario, entrada = pregunta.ligado.form, pregunta.ligado.field
    for titulo, nombres in getattr(formulario, "secciones", {}).items():
        if pregunta.ligado.name in nombres:
            return titulo, titulo in getattr(formulario, "plegadas", ())
    if isinstance(entrada, Entrada):
        return entrada.campo.seccion or ("Más opciones" if entrada.campo.plegado else ""), entrada.campo.plegado
    return "", False


def secciones_de(formulario: forms.BaseForm) -> list[Seccion]:
    secciones = []
    for titulo, grupo in groupby(_preguntas(formulario), key=lambda pregunta: _lugar(pregunta)[0]):
        preguntas = list(grupo)
        secciones.append(Seccion(titulo, _lugar(preguntas[0])[1], preguntas))
    return secciones
