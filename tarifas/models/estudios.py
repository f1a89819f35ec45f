"""A study keeps its inputs; its result follows from them."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import Inmutable, Registro


class Estudio(Registro, Inmutable):
    """It has its data from the start, and freezes when it is calculated with its options."""

    congelado_si = "OLD.calculado"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    metodo = models.CharField(max_length=60)
    titulo = models.CharField(max_length=250)
    origen = models.TextField()
    de_muestra = models.BooleanField(default=False)
    filas = models.JSONField()
    opciones = models.JSONField(default=dict)
    calculado = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.titulo

    def get_absolute_url(self) -> str:
        return reverse("tarifas:estudio", args=[self.token])

    @property
    def folio(self) -> str:
        return f"EST-{self.token.hex[:8].upper()}"
