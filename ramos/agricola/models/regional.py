"""One event that damages many farms, of which only a sample is measured."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.models import Registro


class PerdidaRegional(Registro):
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    evento = models.OneToOneField("siniestros.Evento", models.PROTECT, related_name="+")
    causa = models.CharField(max_length=60)
    ocurrencia = models.DateTimeField()
    area = models.TextField()  # how it was delimited, in words
    ajustador = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    dano_pct = models.DecimalField(max_digits=7, decimal_places=4, null=True)  # once extrapolated

    def __str__(self) -> str:
        return self.evento.nombre

    def get_absolute_url(self) -> str:
        return reverse("agricola:regional", args=[self.token])


class FincaAfectada(models.Model):
    perdida = models.ForeignKey(PerdidaRegional, models.PROTECT, related_name="fincas")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="+")
    hectareas = models.DecimalField(max_digits=12, decimal_places=4)
    en_la_muestra = models.BooleanField()
    siniestro = models.ForeignKey("siniestros.Siniestro", models.PROTECT, null=True, related_name="+")
    nota = models.CharField(max_length=250, blank=True)  # why it has no claim, or no ajuste

    class Meta:
        constraints = [models.UniqueConstraint(fields=["perdida", "inciso"], name="finca_afectada_unica")]
