"""The client file. Rows are only added, so every earlier state is kept until the person is erased."""

from django.db import models

from nucleo.models.base import Inmutable, Registro


class Expediente(Registro, Inmutable):
    """A person's latest row of each kind is the current one. ``reservado`` rows are for administrators alone."""

    congelado_si = "(SELECT suprimida FROM nucleo_persona WHERE id = OLD.persona_id) IS NULL"

    persona = models.ForeignKey("nucleo.Persona", models.PROTECT, related_name="+")
    reservado = models.BooleanField(default=False)
    datos = models.JSONField()


class ReglaDeExpediente(Registro, Inmutable):
    """What a complete file holds, and from which premium a solicitud needs one. The latest row applies."""

    datos = models.JSONField()

    def __str__(self) -> str:
        return "Regla del expediente del cliente"
