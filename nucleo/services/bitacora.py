"""Who did what, and when."""

from django.db.models import Model

from nucleo.campos import Datos, Esquema, a_json, mostrar
from nucleo.models import Anotacion, Usuario, referencia


def anotar(usuario: Usuario, objeto: Model, accion: str, detalle: str = "") -> None:
    """``accion`` is a short past-tense phrase, "Emitió la póliza"; it shows in the record's timeline too."""
    Anotacion.objects.create(
        creado_por=usuario, objeto=referencia(objeto), nombre=str(objeto)[:250], accion=accion[:250], detalle=detalle
    )


def describir_cambios(esquema: Esquema, antes: Datos, despues: Datos) -> str:
    """A line for each field of ``despues`` that differs, to go in an annotation's detail."""
    return "\n".join(
        f"{campo.etiqueta}: {mostrar(campo, antes.get(campo.clave)) or '—'} → {mostrar(campo, nuevo) or '—'}"
        for campo in esquema
        if campo.clave in despues and a_json(nuevo := despues[campo.clave]) != a_json(antes.get(campo.clave))
    )
