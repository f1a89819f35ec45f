"""Closed cycles and the credits that they leave. Balances and expiry are derived, so no row ever changes."""

import uuid
from decimal import Decimal

from django.db import models
from django.urls import reverse

from nucleo.models import DineroField, Inmutable, Moneda, Persona, Registro
from ramos.agricola.campos.producto import CICLOS


class CierreDeCiclo(Registro, Inmutable):
    """The pool of one crop, state and cycle."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    cultivo = models.CharField(max_length=250)
    estado = models.CharField(max_length=250)
    ciclo = models.CharField(max_length=20, choices=CICLOS)
    anio = models.PositiveSmallIntegerField()
    moneda = models.CharField(max_length=3, choices=Moneda)
    ramo_contable = models.CharField(max_length=100)
    mes = models.DateField()
    prima = DineroField()
    indemnizacion = DineroField()
    gastos = DineroField()
    prevision = DineroField()
    bonificacion = DineroField()

    def __str__(self) -> str:
        return f"{self.cultivo.capitalize()} en {self.estado}, {self.get_ciclo_display().lower()} {self.anio}"

    def get_absolute_url(self) -> str:
        return reverse("agricola:cierre", args=[self.token])


class Sobrante(Inmutable):
    """One certificate's part. Its bonificación can be spent up to, and not including, the day ``caduca``."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    cierre = models.ForeignKey(CierreDeCiclo, models.PROTECT, related_name="sobrantes")
    inciso = models.OneToOneField("polizas.Inciso", models.PROTECT, related_name="sobrante")
    productor = models.ForeignKey(Persona, models.PROTECT, related_name="+")
    prima = DineroField()
    indemnizacion = DineroField()
    gastos = DineroField()
    prevision = DineroField()
    bonificacion = DineroField()
    caduca = models.DateField()

    def __str__(self) -> str:
        return f"Sobrante del certificado {self.inciso.folio}"

    def get_absolute_url(self) -> str:
        return reverse("agricola:sobrante", args=[self.token])

    @property
    def resultado(self) -> Decimal:
        return self.prima - self.indemnizacion - self.gastos


class UsoDeBonificacion(Inmutable):
    """Credit put towards a later certificate's premium; negative when a refund gives it back."""

    sobrante = models.ForeignKey(Sobrante, models.PROTECT, related_name="usos")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="bonificaciones")
    movimiento = models.ForeignKey("polizas.Movimiento", models.PROTECT, related_name="+")
    importe = DineroField()


class EndosoDeSobrante(Inmutable):
    cierre = models.ForeignKey(CierreDeCiclo, models.PROTECT, related_name="endosos")
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="+")
    movimiento = models.OneToOneField("polizas.Movimiento", models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cierre", "poliza"], name="endoso_de_sobrante_unico")]
