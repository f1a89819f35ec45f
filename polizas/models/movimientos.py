"""The history of a policy: what was asked, what it made of each inciso, and the premium it posted."""

import uuid
from datetime import datetime
from functools import cached_property
from typing import ClassVar, Self

from django.db import models
from django.urls import reverse

from nucleo.dinero import CERO
from nucleo.models import DineroField, Inmutable, Moneda, Usuario
from polizas.calculo.historia import Accion
from polizas.models.polizas import Inciso, Poliza
from polizas.models.terminos import Riesgo


class Movimiento(Inmutable):
    class Tipo(models.TextChoices):
        EMISION = "emision", "Emisión"
        ENDOSO = "endoso", "Endoso"
        CANCELACION = "cancelacion", "Cancelación"
        REHABILITACION = "rehabilitacion", "Rehabilitación"
        REVERSION = "reversion", "Reversión"
        CARGO = "cargo", "Ajuste de prima"

    class Clase(models.TextChoices):
        A = "A", "A, cobra prima"
        B = "B", "B, no mueve prima"
        D = "D", "D, devuelve prima"

    mutables = ("entregado",)

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="movimientos", db_index=False)
    numero = models.PositiveIntegerField()
    folio = models.CharField(max_length=40, db_index=True)
    tipo = models.CharField(max_length=14, choices=Tipo)
    clase = models.CharField(max_length=1, choices=Clase)
    efecto = models.DateTimeField()
    registrado = models.DateTimeField()
    mes = models.DateField(db_index=True)
    autor = models.ForeignKey(Usuario, models.PROTECT, related_name="+", db_index=False)
    motivo = models.TextField(blank=True)
    prima = DineroField(default=CERO)
    memoria = models.JSONField(default=list)
    revierte = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversion")
    entregado = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["poliza", "numero"], name="movimiento_unico")]

    def __str__(self) -> str:
        return f"{self.get_tipo_display()} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:movimiento", args=[self.token])


class Cambio(Inmutable):
    """A stored ``Peticion``. With no inciso it concerns the whole policy."""

    movimiento = models.ForeignKey(Movimiento, models.PROTECT, related_name="cambios")
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="cambios", db_index=False)
    inciso = models.PositiveIntegerField(null=True)
    accion = models.CharField(max_length=14, choices=[(accion.value, accion.value) for accion in Accion])
    efecto = models.DateTimeField()
    datos = models.JSONField(default=dict)
    partes = models.JSONField(default=dict)
    terminos = models.JSONField(default=dict)

    class Meta:
        indexes = [models.Index(fields=["poliza", "inciso"], name="cambios_de_inciso")]


class Tramos(models.QuerySet["Tramo"]):
    def actuales(self) -> Self:
        return self.filter(sustituido=None)

    def conocidos(self, movimiento: int | None) -> Self:
        """As they stood once that movement had been issued; with None, as they stand."""
        if movimiento is None:
            return self.actuales()
        vivos = models.Q(sustituido=None) | models.Q(sustituido__gt=movimiento)
        return self.filter(vivos, movimiento__numero__lte=movimiento)

    def en(self, instante: datetime) -> Self:
        return self.filter(desde__lte=instante, hasta__gt=instante)


class Tramo(Riesgo, Inmutable):
    """An inciso over an interval in force. A movement that touches the inciso replaces all its tramos."""

    mutables = ("sustituido",)

    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="tramos", db_index=False)
    inciso = models.ForeignKey(Inciso, models.PROTECT, related_name="tramos")
    movimiento = models.ForeignKey(Movimiento, models.PROTECT, related_name="tramos")
    sustituido = models.PositiveIntegerField(null=True)  # the number of the movement that replaced it
    desde = models.DateTimeField()
    hasta = models.DateTimeField()
    solo_obligatorias = models.BooleanField(default=False)  # the rest were cancelled

    objects: ClassVar = Tramos.as_manager()

    class Meta:
        indexes = [models.Index(fields=["poliza", "sustituido", "hasta"], name="tramos_de_poliza")]

    @cached_property
    def amparos(self) -> list["CoberturaDeTramo"]:
        """Its covers. Set beforehand on an unsaved tramo, and by selectors that load many."""
        return list(self.coberturas.order_by("pk"))


class CoberturaDeTramo(Inmutable):
    """Premiums are annual. ``prima`` differs from ``prima_de_tarifa`` where a premium was agreed."""

    tramo = models.ForeignKey(Tramo, models.PROTECT, related_name="coberturas")
    cobertura = models.CharField(max_length=100)
    suma_asegurada = DineroField()
    pml = DineroField(null=True)
    tamano = DineroField(null=True)  # where it can lose more than its tramo's sum insured
    prima = DineroField()
    prima_de_tarifa = DineroField()
    fija = models.BooleanField(default=False)
    condiciones = models.TextField(blank=True)


class Partida(Inmutable):
    """A posted line of premium. It earns evenly over [desde, hasta), or at once if they are the same day.

    ``importe`` is what is billed and ``propio`` our share of it in a coaseguro. ``dia_desde`` and ``dia_hasta`` repeat
    the dates as ordinals, so that earning is integer arithmetic in any database.
    """

    class Concepto(models.TextChoices):
        PRIMA = "prima", "Prima"
        RETENCION = "retencion", "Prima retenida al terminar"
        REINSTALACION = "reinstalacion", "Reinstalación de suma asegurada"
        DIVIDENDO = "dividendo", "Dividendo"
        AJUSTE = "ajuste", "Ajuste de prima"
        BONIFICACION = "bonificacion", "Bonificación"
        OTRO = "otro", "Otro concepto"

    DE_TARIFA = (Concepto.PRIMA, Concepto.RETENCION)

    movimiento = models.ForeignKey(Movimiento, models.PROTECT, related_name="partidas")
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="partidas")
    inciso = models.ForeignKey(Inciso, models.PROTECT, related_name="partidas")
    cobertura = models.CharField(max_length=100)
    ramo_contable = models.CharField(max_length=100)
    moneda = models.CharField(max_length=3, choices=Moneda)
    concepto = models.CharField(max_length=14, choices=Concepto, default=Concepto.PRIMA)
    desde = models.DateField()
    hasta = models.DateField()
    dia_desde = models.IntegerField()
    dia_hasta = models.IntegerField()
    importe = DineroField()
    propio = DineroField()
    mes = models.DateField()

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(dia_hasta__gte=models.F("dia_desde")), name="partida_en_orden")
        ]

    @property
    def rubro(self) -> str:
        """The line of a premium table that it adds to: its cover's key or, outside the tariff, its concept's name."""
        return self.cobertura if self.concepto in self.DE_TARIFA else str(self.Concepto(self.concepto).label)
