"""Products and their versions."""

import uuid

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from nucleo.models import Inmutable, Moneda, Pais, Registro
from tarifas.contrato import registro
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Procedencia


class Producto(Registro):
    clave = models.SlugField(max_length=80, unique=True)
    nombre = models.CharField(max_length=250)
    ramo = models.CharField(max_length=40, db_index=True)
    pais = models.CharField("país", max_length=2, choices=Pais)
    moneda = models.CharField(max_length=3, choices=Moneda)

    class Meta:
        ordering = ["nombre"]

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("tarifas:producto", args=[self.clave])

    @property
    def nombre_del_ramo(self) -> str:
        return registro.ramo(self.ramo).nombre


class Version(Registro, Inmutable):
    """On sale from ``vigente_desde`` up to, and not including, ``vigente_hasta``. Approval freezes it."""

    class Estado(models.TextChoices):
        BORRADOR = "borrador", "Borrador"
        APROBADA = "aprobada", "Aprobada"
        RETIRADA = "retirada", "Retirada"

    PROCEDENCIAS = {
        Procedencia.PROPIA.value: "Cifras propias",
        Procedencia.HISTORICA.value: "Tarifa histórica",
        Procedencia.INVENTADA.value: "Cifras inventadas",
    }
    mutables = ("estado", "vigente_hasta")
    congelado_si = "OLD.aprobada IS NOT NULL"

    producto = models.ForeignKey(Producto, models.PROTECT, related_name="versiones")
    numero = models.PositiveIntegerField()
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.BORRADOR)
    vigente_desde = models.DateField()
    vigente_hasta = models.DateField(null=True, blank=True)
    procedencia = models.CharField(max_length=10, choices=PROCEDENCIAS, default=Procedencia.PROPIA.value)
    fuente = models.TextField(blank=True)
    motivo = models.TextField(blank=True)
    base = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    estudio = models.ForeignKey("tarifas.Estudio", models.PROTECT, null=True, related_name="versiones")
    # New at every edit: it keys the cached tariff, and shows an editor or approver that someone else got there first.
    sello = models.UUIDField(default=uuid.uuid4)
    autores = models.JSONField(default=list)  # ids of everyone who wrote any of it
    aprobada = models.DateTimeField(null=True)
    aprobada_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["producto", "numero"], name="version_unica"),
            models.CheckConstraint(
                condition=Q(estado="borrador", aprobada__isnull=True)
                | Q(estado__in=["aprobada", "retirada"], aprobada__isnull=False),
                name="version_no_vuelve_a_borrador",
            ),
            models.CheckConstraint(condition=~Q(aprobada_por=F("creado_por")), name="version_la_aprueba_otro"),
        ]

    def __str__(self) -> str:
        return f"{self.producto}, versión {self.numero}"

    def get_absolute_url(self) -> str:
        return reverse("tarifas:version", args=[self.producto.clave, self.numero])

    @property
    def ramo(self) -> Ramo:
        return registro.ramo(self.producto.ramo)

    @property
    def es_borrador(self) -> bool:
        return self.estado == self.Estado.BORRADOR

    @property
    def advertencia(self) -> str:
        """The label that goes wherever figures that are not the insurer's own are shown."""
        return "" if self.procedencia == Procedencia.PROPIA else self.PROCEDENCIAS[self.procedencia]


class Contenido(Inmutable):
    """A version's figures and wording, apart so that joining a policy to its version does not load them."""

    congelado_si = "EXISTS (SELECT 1 FROM tarifas_version v WHERE v.id = OLD.version_id AND v.aprobada IS NOT NULL)"

    version = models.OneToOneField(Version, models.CASCADE, primary_key=True, related_name="contenido")
    parametros = models.JSONField()
    tablas = models.JSONField()  # covers and clauses included

    def __str__(self) -> str:
        return str(self.version)
