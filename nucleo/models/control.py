"""What keeps the books straight: the audit log, folio counters, closed months and repeated requests."""

from django.db import models

from nucleo.models.base import Inmutable, Registro


class Anotacion(Registro, Inmutable):
    """One line of the bitácora."""

    objeto = models.CharField(max_length=100, db_index=True)
    nombre = models.CharField(max_length=250)
    accion = models.CharField(max_length=250)
    detalle = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["creado"], name="anotacion_por_fecha")]


class Contador(models.Model):
    serie = models.CharField(max_length=60, unique=True)
    ultimo = models.PositiveBigIntegerField(default=0)


class MesCerrado(Registro, Inmutable):
    mes = models.DateField(unique=True)


class Idempotencia(Registro):
    """The answer already given to a request, so that repeating it does nothing new."""

    clave = models.CharField(max_length=250)
    huella = models.CharField(max_length=64, blank=True)
    respuesta = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["creado_por", "clave"], name="idempotencia_por_usuario")]
