"""Valuations and closes, the choices that they rest on, and reconciliations."""

import uuid
from decimal import Decimal
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo import formato
from nucleo.fechas import nombre_de_mes
from nucleo.models import DineroField, Inmutable, Moneda, Registro
from reservas.calculo.conceptos import Concepto, Libro, Segmento, restar, reunir


class Conciliacion(Registro, Inmutable):
    """``fallas`` has, for each check, a sentence per row that fails it. It is None while the checks run."""

    congelado_si = "OLD.fallas IS NOT NULL"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    fallas = models.JSONField(null=True)

    def __str__(self) -> str:
        return "Conciliación"

    def get_absolute_url(self) -> str:
        return reverse("reservas:conciliacion", args=[self.token])

    @property
    def diferencias(self) -> int:
        return sum(map(len, (self.fallas or {}).values()))

    @property
    def resultado(self) -> str:
        return "En curso" if self.fallas is None else "Con diferencias" if self.diferencias else "Cuadra"


class Valuacion(Registro, Inmutable):
    """The books at the end of the day ``corte``. One with a ``mes`` is a run of that month's close."""

    class Estado(models.TextChoices):
        EN_PROCESO = "en_proceso", "En proceso"
        CALCULADA = "calculada", "Calculada"
        APROBADA = "aprobada", "Aprobada"
        SUSTITUIDA = "sustituida", "Sustituida"
        REPETICION = "repeticion", "Repetición"  # of a close already approved

    congelado_si = "OLD.estado = 'aprobada'"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    corte = models.DateField()
    mes = models.DateField(null=True)
    anterior = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.EN_PROCESO)
    conciliacion = models.ForeignKey(Conciliacion, models.PROTECT, null=True, related_name="+")
    huella = models.JSONField(default=list)  # of the books when the run started
    importes = models.JSONField(default=list)
    memorias = models.JSONField(default=dict)  # "currency:ramo" → concept → lines
    avisos = models.JSONField(default=list)
    aprobada = models.DateTimeField(null=True)
    aprobada_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["mes"], condition=models.Q(estado="aprobada"), name="un_cierre_por_mes")
        ]

    def __str__(self) -> str:
        return f"Cierre de {nombre_de_mes(self.mes)}" if self.mes else f"Valuación al {formato.fecha(self.corte)}"

    def get_absolute_url(self) -> str:
        return reverse("reservas:valuacion", args=[self.token])

    @property
    def folio(self) -> str:
        return f"CIE-{self.mes:%Y-%m}" if self.mes else f"VAL-{self.corte:%Y-%m-%d}"

    @property
    def situacion(self) -> str:
        de_un_cierre = {"calculada": "Por aprobar", "aprobada": "Aprobado", "sustituida": "Sustituido"}
        return (de_un_cierre.get(self.estado) if self.mes else "") or self.get_estado_display()

    @property
    def tono(self) -> str:
        return TONOS.get(self.situacion, "")

    @cached_property
    def libro(self) -> Libro:
        return reunir(
            (moneda, ramo, Concepto(clave), Decimal(importe)) for moneda, ramo, clave, importe in self.importes
        )

    @property
    def monedas(self) -> list[str]:
        return [moneda for moneda in Moneda.values if any(segmento.moneda == moneda for segmento in self.libro)]

    def cambios_desde(self, inicial: "Valuacion | None") -> Libro:
        return restar(self.libro, inicial.libro if inicial else {})


TONOS = {"Aprobado": "exito", "Calculada": "exito", "Por aprobar": "atencion", "En proceso": "info"}


class DeUnSegmento(Registro, Inmutable):
    moneda = models.CharField(max_length=3, choices=Moneda)
    ramo = models.CharField(max_length=100, blank=True)
    mes = models.DateField()

    class Meta:
        abstract = True

    @property
    def segmento(self) -> Segmento:
        return Segmento(self.moneda, self.ramo)


class Criterio(DeUnSegmento):
    """Methods and parameters from ``mes`` on. The latest one prevails; those of no ramo are for solvency."""

    datos = models.JSONField()

    def __str__(self) -> str:
        return f"Criterios de {self.segmento}"


class Apunte(DeUnSegmento):
    """An amount that the ledgers cannot know. It adds to its concept, except that an IBNR replaces the one before."""

    concepto = models.CharField(max_length=30)
    importe = DineroField()
    motivo = models.CharField(max_length=250)
    estudio = models.ForeignKey("tarifas.Estudio", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return Concepto(self.concepto).etiqueta


class CuentaContable(models.Model):
    """The insurer's own number and name for an account of the journal."""

    clave = models.CharField(max_length=30, unique=True)
    numero = models.CharField(max_length=250)
    nombre = models.CharField(max_length=250)

    def __str__(self) -> str:
        return f"{self.numero} {self.nombre}"
