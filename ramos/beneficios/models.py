"""What is tracked around a business-interruption policy during its term."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.models import Registro


class Vinculo(models.Model):
    """An index: ``poliza`` names, or once named, our own ``soporte`` among the policies that it rests on."""

    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="soportes", db_index=False)
    soporte = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="dependientes")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["poliza", "soporte"], name="vinculo_unico")]


class Causal(Registro):
    """A ground to rescind. The system or a person raises it; a person decides."""

    class Estado(models.TextChoices):
        ABIERTA = "abierta", "Por decidir"
        SUBSANADA = "subsanada", "Subsanada"
        DESCARTADA = "descartada", "No se rescinde"
        RESCINDIDA = "rescindida", "Póliza cancelada"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="causales")
    clave = models.CharField(max_length=20)
    nombre = models.CharField(max_length=250)
    detalle = models.TextField()
    desde = models.DateField()
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.ABIERTA, db_index=True)
    resuelta = models.DateTimeField(null=True)
    resuelta_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    resolucion = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("beneficios:causal", args=[self.token])


class Inventario(Registro):
    """A full inventory, as the books warranty requires."""

    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="inventarios")
    fecha = models.DateField()
