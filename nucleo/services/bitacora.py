"""Who did what, and when."""

from django.db.models import Model

from nucleo.models import Anotacion, Usuario, referencia


def anotar(usuario: Usuario, objeto: Model, accion: str, detalle: str = "") -> None:
    """``accion`` is a short past-tense phrase, "Emitió la póliza"; it shows in the record's timeline too."""
    Anotacion.objects.create(
        creado_por=usuario, objeto=referencia(objeto), nombre=str(objeto)[:250], accion=accion[:250], detalle=detalle
    )
