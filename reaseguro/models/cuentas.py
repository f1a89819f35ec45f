"""The account with each reinsurer and coinsurer."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import DineroField, Inmutable, Moneda, Registro
from reaseguro.models.contratos import Reasegurador


class Remesa(Registro, Inmutable):
    """A settlement with a reinsurer or a coinsurer: positive if the insurer paid, negative if it collected."""

    reasegurador = models.ForeignKey(Reasegurador, models.PROTECT, null=True, related_name="remesas")
    coaseguradora = models.CharField(max_length=250, blank=True)
    moneda = models.CharField(max_length=3, choices=Moneda)
    fecha = models.DateField()
    mes = models.DateField()
    importe = DineroField()
    referencia = models.CharField(max_length=250)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(reasegurador__isnull=False, coaseguradora="")
                | (models.Q(reasegurador__isnull=True) & ~models.Q(coaseguradora="")),
                name="remesa_con_una_contraparte",
            )
        ]

    def __str__(self) -> str:
        return f"Liquidación {self.referencia}, con {self.coaseguradora or self.reasegurador}"


class EstadoDeCuenta(Registro, Inmutable):
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=30, unique=True)
    reasegurador = models.ForeignKey(Reasegurador, models.PROTECT, related_name="estados")
    moneda = models.CharField(max_length=3, choices=Moneda)
    desde = models.DateField()  # accounting months, both included
    hasta = models.DateField()
    saldo = DineroField()

    def __str__(self) -> str:
        return f"Estado de cuenta {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("reaseguro:reasegurador", args=[self.reasegurador.token])
