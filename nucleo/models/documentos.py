"""Stored files, and the PDFs that the system issues."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models.base import Inmutable, Registro


class Archivo(Registro, Inmutable):
    """Only the papers in the client file of an erased person can be deleted."""

    congelado_si = (
        "NOT EXISTS (SELECT 1 FROM nucleo_persona p "
        "WHERE p.suprimida IS NOT NULL AND 'nucleo.persona:' || p.id = OLD.objeto)"
    )

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    nombre = models.CharField(max_length=250)
    tipo = models.CharField(max_length=100)
    tamano = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    ruta = models.CharField(max_length=250)
    objeto = models.CharField(max_length=100, db_index=True)
    acceso = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("nucleo:archivo", args=[self.token])


class Documento(Registro, Inmutable):
    """Its content is fixed, as HTML, when it is asked for. A job then makes the PDF, once."""

    congelado_si = "OLD.archivo_id IS NOT NULL"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    tipo = models.CharField(max_length=100)
    objeto = models.CharField(max_length=100)
    clave = models.CharField(max_length=100, blank=True)
    expediente = models.CharField(max_length=100, db_index=True)
    titulo = models.CharField(max_length=250)
    folio = models.CharField(max_length=100)
    forma = models.CharField(max_length=40)
    html = models.TextField(blank=True)
    archivo = models.OneToOneField(Archivo, models.PROTECT, null=True)
    trabajo = models.ForeignKey("nucleo.Trabajo", models.SET_NULL, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["objeto", "tipo", "clave"], name="documento_unico")]

    def __str__(self) -> str:
        return f"{self.titulo} {self.folio}".strip()

    def get_absolute_url(self) -> str:
        return reverse("nucleo:documento", args=[self.token])

    @property
    def listo(self) -> bool:
        return self.archivo_id is not None
