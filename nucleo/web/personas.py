"""The field that picks a person."""

from typing import Any

from django.urls import reverse

from nucleo.models import Persona, Usuario
from nucleo.permisos import REGISTRAR_PERSONAS, puede
from nucleo.selectors.personas import personas_visibles
from nucleo.web.entradas import Registro


def nombre_completo(persona: Persona) -> str:
    """Enough to tell two namesakes apart."""
    return " · ".join(filter(None, [persona.nombre, persona.identificacion or persona.curp or persona.municipio]))


class PersonaField(Registro):
    """Finds by name or tax id among the people whom the user may see, or records a new one in a dialog."""

    def __init__(self, usuario: Usuario, *, agentes: bool = False, **opciones: Any) -> None:
        personas = personas_visibles(usuario)
        super().__init__(
            personas.filter(es_agente=True) if agentes else personas,
            reverse("nucleo:sugerir_personas", query={"agentes": 1} if agentes else None),
            clave="token",
            texto=nombre_completo,
            crear=reverse("nucleo:persona_en_dialogo") if puede(usuario, REGISTRAR_PERSONAS) and not agentes else None,
            **opciones,
        )
