"""A policy and its incisos. These rows hold the latest values, for lists and searches; movements hold the history."""

import uuid
from datetime import datetime

from django.db import models
from django.urls import reverse

from nucleo.models import Persona
from nucleo.texto import como_clave
from polizas.models.terminos import Terminos


class Poliza(Terminos):
    """``prima`` is all the net premium posted; ``suma_asegurada`` is what will be in force when the term ends."""

    numero = models.CharField(max_length=40, unique=True)
    solicitud = models.OneToOneField("polizas.Solicitud", models.PROTECT, null=True, related_name="poliza")
    anterior = models.OneToOneField("self", models.PROTECT, null=True, related_name="renovacion")
    contratante = models.ForeignKey(Persona, models.PROTECT, related_name="polizas")
    asegurado = models.ForeignKey(Persona, models.PROTECT, related_name="+")
    emitida = models.DateTimeField()
    importada = models.BooleanField(default=False)
    entregada = models.DateField(null=True)
    cancelada = models.DateTimeField(null=True)
    causa = models.CharField(max_length=20, blank=True)  # of the cancellation; empty if its incisos ran out
    modalidad = models.CharField(max_length=250, blank=True)  # the value of the ramo's ``campo_de_modalidad``
    ultimo = models.PositiveIntegerField(default=0)  # the number of its last movement

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(fin__gt=models.F("inicio")), name="poliza_con_plazo")]
        indexes = [
            models.Index(fields=["modalidad", "fin"], name="poliza_por_modalidad"),
            models.Index(fields=["inicio", "id"], name="poliza_por_inicio"),
            models.Index(fields=["prima", "id"], name="poliza_por_prima"),
            models.Index(fields=["emitida"], condition=models.Q(entregada=None), name="polizas_por_entregar"),
            models.Index(fields=["id"], condition=models.Q(importada=True), name="polizas_importadas"),
        ]

    def __str__(self) -> str:
        return f"Póliza {self.numero}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:poliza", args=[self.token])

    @property
    def fin_efectivo(self) -> datetime:
        return self.cancelada or self.fin


class Inciso(models.Model):
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="incisos", db_index=False)
    numero = models.PositiveIntegerField()
    identidad = models.UUIDField(default=uuid.uuid4, db_index=True)  # the same in every renewal
    descripcion = models.CharField(max_length=250)
    asegurado = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="incisos")
    beneficiario = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["poliza", "numero"], name="inciso_unico")]

    def __str__(self) -> str:
        return f"{self.numero}. {self.descripcion}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:inciso", args=[self.poliza.token, self.numero])

    @property
    def folio(self) -> str:
        """The number of its certificado individual."""
        return f"{self.poliza.numero}/{self.numero}"

    @property
    def titular(self) -> Persona:
        return self.asegurado or self.poliza.asegurado


class Identificador(models.Model):
    """A plate or serial number that an inciso has or once had."""

    inciso = models.ForeignKey(Inciso, models.PROTECT, related_name="identificadores")
    valor = models.CharField(max_length=250)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["valor", "inciso"], name="identificador_unico")]

    @staticmethod
    def normalizar(texto: str) -> str:
        return como_clave(texto).replace("_", "")[:250]
