"""Authority limits, approvals and deadlines."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.models.base import DineroField, Inmutable, Moneda, Registro
from nucleo.permisos import Rol


class Facultad(models.TextChoices):
    SUMA_ASEGURADA = "suma_asegurada", "Suma asegurada"
    DESCUENTO = "descuento", "Descuento"
    RESERVA = "reserva", "Reserva por siniestro"
    PAGO = "pago", "Pago por siniestro"


class Limite(models.Model):
    """A user with no row has no authority. A discount is a percentage and has no currency."""

    usuario = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="limites")
    facultad = models.CharField(max_length=20, choices=Facultad)
    moneda = models.CharField(max_length=3, choices=Moneda, blank=True)
    importe = DineroField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["usuario", "facultad", "moneda"], name="limite_unico")]


class Aprobacion(Registro, Inmutable):
    """It holds only for the content whose ``huella`` it carries, so an edit voids it."""

    class Estado(models.TextChoices):
        PENDIENTE = "pendiente", "Pendiente"
        APROBADA = "aprobada", "Aprobada"
        RECHAZADA = "rechazada", "Rechazada"
        ANULADA = "anulada", "Anulada por un cambio"

    congelado_si = "OLD.estado <> 'pendiente'"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    objeto = models.CharField(max_length=100, db_index=True)
    permiso = models.CharField(max_length=100)
    huella = models.CharField(max_length=64)
    titulo = models.CharField(max_length=250)
    url = models.CharField(max_length=250)
    motivos = models.JSONField(default=list)
    importes = models.JSONField(default=dict)
    moneda = models.CharField(max_length=3)
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.PENDIENTE, db_index=True)
    resuelta = models.DateTimeField(null=True)
    resuelta_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    comentario = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.titulo

    def get_absolute_url(self) -> str:
        return reverse("nucleo:aprobacion", args=[self.token])


class Plazo(models.Model):
    """A term with an owner: one user if named, otherwise everyone in the role."""

    objeto = models.CharField(max_length=100)
    clave = models.CharField(max_length=120)
    titulo = models.CharField(max_length=250)
    detalle = models.CharField(max_length=250, blank=True)
    url = models.CharField(max_length=250)
    rol = models.CharField(max_length=20, choices=Rol)
    usuario = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    persona = models.ForeignKey("nucleo.Persona", models.PROTECT, null=True, related_name="+")
    vence = models.DateTimeField()
    cumplido = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["objeto", "clave"], name="plazo_unico")]
        indexes = [
            models.Index(fields=["rol", "vence"], condition=models.Q(cumplido=None), name="plazos_abiertos"),
            models.Index(fields=["usuario", "vence"], condition=models.Q(cumplido=None), name="plazos_de_usuario"),
        ]

    def __str__(self) -> str:
        return self.titulo
