"""How much the insurer is willing to have in one place."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import DineroField, Moneda, Registro
from ramos.agricola.campos.producto import RIESGOS


class Suspension(Registro):
    """A stop-sale. It lasts until it is lifted, and then stays as history."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    zona = models.CharField(max_length=250)
    cultivo = models.CharField(max_length=250, blank=True)  # empty for every crop
    motivo = models.CharField(max_length=250)
    reabierta = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["zona", "cultivo"], condition=models.Q(reabierta=None), name="una_suspension_abierta"
            )
        ]

    def __str__(self) -> str:
        return f"{self.cultivo} en {self.zona}" if self.cultivo else self.zona


class Ambito(Registro):
    """Some zones and perhaps one peril. With no zones it takes them all."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    nombre = models.CharField(max_length=250)
    moneda = models.CharField(max_length=3, choices=Moneda)
    zonas = models.JSONField(default=list)
    riesgo = models.CharField(max_length=40, choices=RIESGOS, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.nombre


class LimiteDeCumulo(Ambito):
    """A control zone. Going over it needs a second person's approval."""

    cultivo = models.CharField(max_length=250, blank=True)
    importe = DineroField()


class EscenarioDePerdida(Ambito):
    periodo_de_retorno = models.PositiveSmallIntegerField(null=True)  # None for the worst event known
    danos = models.JSONField()  # rows of cultivo and dano_pct

    def get_absolute_url(self) -> str:
        return reverse("agricola:escenario", args=[self.token])
