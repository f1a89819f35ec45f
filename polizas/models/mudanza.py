"""What was brought in from another system."""

from django.db import models

from nucleo.models import Inmutable, Persona, Registro


class Traslado(Registro, Inmutable):
    """A record as its file gave it, under the key it had there, so that a second load can be told from a change."""

    clase = models.CharField(max_length=20)
    llave = models.CharField(max_length=400)
    destino = models.CharField(max_length=300, blank=True)
    renglones = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["clase", "llave"], name="traslado_unico")]


class ClaveAnterior(Registro):
    """The code that the other system gave a person."""

    clave = models.CharField(max_length=250, unique=True)
    persona = models.ForeignKey(Persona, models.PROTECT, related_name="+")
