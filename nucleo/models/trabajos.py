"""The job table: the one record of background work, with or without a broker."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class Trabajo(models.Model):
    class Estado(models.TextChoices):
        PENDIENTE = "pendiente", "En cola"
        EN_CURSO = "en_curso", "En curso"
        ESPERANDO = "esperando", "En curso"  # its own part is done; its children are not
        TERMINADO = "terminado", "Terminado"
        FALLIDO = "fallido", "Falló"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    tarea = models.CharField(max_length=100)
    argumentos = models.JSONField(default=dict)
    clave = models.CharField(max_length=250, null=True, unique=True)
    descripcion = models.CharField(max_length=250)
    objeto = models.CharField(max_length=100, blank=True, db_index=True)
    url = models.CharField(max_length=250, blank=True)
    usuario = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    padre = models.ForeignKey("self", models.CASCADE, null=True, related_name="hijos")
    etapa = models.PositiveSmallIntegerField(default=0)
    prioridad = models.SmallIntegerField(default=0)
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.PENDIENTE)
    intentos = models.PositiveSmallIntegerField(default=0)
    # When it may next be taken: a retry's wait while pending, the lease's end while running.
    libre_desde = models.DateTimeField(default=timezone.now)
    arriendo = models.UUIDField(null=True)
    hecho = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    resultado = models.JSONField(null=True)
    creado = models.DateTimeField(default=timezone.now)
    terminado = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["estado", "-prioridad", "id"], name="cola_de_trabajos")]

    def __str__(self) -> str:
        return self.descripcion

    def get_absolute_url(self) -> str:
        return reverse("nucleo:trabajo", args=[self.token])

    @property
    def activo(self) -> bool:
        return self.estado not in (self.Estado.TERMINADO, self.Estado.FALLIDO)

    @property
    def porcentaje(self) -> int:
        if self.estado == self.Estado.TERMINADO:
            return 100
        return min(99, 100 * self.hecho // self.total) if self.total else 0
