"""The comité técnico: its members, their votes, and the visits that check its peritos."""

import uuid

from django.conf import settings
from django.db import models

from nucleo.models import Inmutable, Registro


class MiembroDelComite(Registro):
    usuario = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")


class Voto(Registro, Inmutable):
    """A member's risk sheet. It holds for one revision of the solicitud and the last acta seen."""

    solicitud = models.ForeignKey("polizas.Solicitud", models.PROTECT, related_name="votos")
    revision = models.PositiveIntegerField()
    acta = models.ForeignKey("siniestros.Acta", models.PROTECT, null=True, related_name="+")
    favorable = models.BooleanField()
    ficha = models.JSONField()


class VisitaDeControl(Registro, Inmutable):
    """A policy drawn at random among those that one perito inspected."""

    class Decision(models.TextChoices):
        CONSERVA = "conserva", "Se conservan las condiciones"
        CAMBIA = "cambia", "Se cobra una extraprima"
        REVOCA = "revoca", "Se revoca el seguro"

    congelado_si = "OLD.decision <> ''"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="visitas_de_control")
    perito = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    inspeccion = models.ForeignKey("siniestros.Inspeccion", models.PROTECT, related_name="+")
    decision = models.CharField(max_length=10, choices=Decision, blank=True)
    motivo = models.TextField(blank=True)
    movimiento = models.ForeignKey("polizas.Movimiento", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Visita de control a la póliza {self.poliza.numero}"
