"""An uploaded table on its way into the system."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models.base import Inmutable, Registro


class Importacion(Registro, Inmutable):
    class Estado(models.TextChoices):
        EN_REVISION = "en_revision", "En revisión"
        COLUMNAS = "columnas", "Faltan columnas"
        PREGUNTA = "pregunta", "Espera una respuesta"
        RECHAZADA = "rechazada", "Con errores"
        LISTA = "lista", "Lista para importar"
        CONFIRMADA = "confirmada", "Importándose"
        TERMINADA = "terminada", "Importada"

    congelado_si = "OLD.estado = 'terminada'"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    tipo = models.CharField(max_length=100)
    nombre = models.CharField(max_length=250)
    volver = models.CharField(max_length=500, blank=True)
    destino = models.CharField(max_length=250, blank=True)
    archivo = models.OneToOneField("nucleo.Archivo", models.PROTECT, null=True, related_name="+")
    opciones = models.JSONField(default=dict)
    indicaciones = models.JSONField(default=dict)
    estado = models.CharField(max_length=12, choices=Estado, default=Estado.EN_REVISION)
    revision = models.JSONField(default=dict)  # what the page shows in the present state
    trabajo = models.ForeignKey("nucleo.Trabajo", models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Importación de {self.archivo}"

    def get_absolute_url(self) -> str:
        return reverse("nucleo:importacion", args=[self.token])
