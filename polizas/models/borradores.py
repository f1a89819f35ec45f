"""A movement that has not been issued."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import Registro
from polizas.models.movimientos import Movimiento
from polizas.models.polizas import Poliza


class Borrador(Registro):
    """``contenido`` holds only what is to change. It cannot be issued once the policy has moved past ``base``."""

    class Estado(models.TextChoices):
        ABIERTO = "abierto", "Borrador"
        EMITIDO = "emitido", "Emitido"
        DESCARTADO = "descartado", "Descartado"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="borradores")
    base = models.PositiveIntegerField()
    revision = models.PositiveIntegerField(default=0)
    tipo = models.CharField(max_length=14, choices=Movimiento.Tipo)
    efecto = models.DateTimeField()
    motivo = models.TextField()
    contenido = models.JSONField(default=dict)
    resoluciones = models.JSONField(default=dict)  # conflict → whether the new value prevails
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.ABIERTO, db_index=True)
    movimiento = models.OneToOneField(Movimiento, models.PROTECT, null=True, related_name="borrador")

    def __str__(self) -> str:
        return f"Borrador de {self.get_tipo_display().lower()} de la póliza {self.poliza.numero}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:borrador", args=[self.token])

    @property
    def abierto(self) -> bool:
        return self.estado == self.Estado.ABIERTO

    @property
    def desactualizado(self) -> bool:
        return self.abierto and self.base != self.poliza.ultimo
