from types import SimpleNamespace

import pytest

from polizas.entradas import IncisoPropuesto
from tests.polizas.fabricas import SUMA, persona
from tests.siniestros.fabricas import poliza_en_curso


@pytest.fixture
def colectiva(equipo):
    """A group's policy with two members, each with a portal account, and a stranger with one too."""
    personas = {
        "grupo": persona("Ejido Ejemplo"),
        "ana": persona("Ana Ejemplo", correo="ana@example.com"),
        "beto": persona("Beto Ficticio"),
        "ajeno": persona("Zoila Muestra"),
    }
    incisos = [
        IncisoPropuesto({"bien": bien, "suma": SUMA}, asegurado=personas[quien])
        for quien, bien in (("ana", "Bodega norte"), ("beto", "Granero sur"))
    ]
    poliza = poliza_en_curso(incisos, dias=10, pagada=False, contratante=personas["grupo"])
    return SimpleNamespace(
        poliza=poliza, **{nombre: equipo.dar_acceso(nombre, una) for nombre, una in personas.items()}
    )
