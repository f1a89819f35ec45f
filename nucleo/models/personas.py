"""People and companies, recorded once whatever roles they play."""

import uuid
from typing import Any

from django.db import models
from django.urls import reverse

from nucleo.models.base import Pais, Registro
from nucleo.texto import plegar


class Persona(Registro):
    class Tipo(models.TextChoices):
        FISICA = "fisica", "Persona física"
        MORAL = "moral", "Persona moral"

    token = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    tipo = models.CharField(max_length=6, choices=Tipo, default=Tipo.FISICA)
    nombre = models.CharField("nombre o razón social", max_length=250)
    pais = models.CharField("país", max_length=2, choices=Pais, default=Pais.MX)
    identificacion = models.CharField("RFC o NIT", max_length=20, blank=True, db_index=True)
    curp = models.CharField("CURP", max_length=18, blank=True)
    domicilio = models.CharField(max_length=250, blank=True)
    municipio = models.CharField(max_length=250, blank=True)
    estado = models.CharField("estado o departamento", max_length=250, blank=True)
    codigo_postal = models.CharField("código postal", max_length=10, blank=True)
    telefono = models.CharField("teléfono", max_length=40, blank=True)
    correo = models.EmailField("correo electrónico", blank=True)
    regimen_fiscal = models.CharField("régimen fiscal", max_length=3, blank=True)
    uso_cfdi = models.CharField("uso del CFDI", max_length=4, blank=True)
    cuenta_bancaria = models.CharField("CLABE o cuenta bancaria", max_length=34, blank=True)
    es_socio = models.BooleanField("es socio del Fondo", default=False)
    es_agente = models.BooleanField("es agente", default=False)
    cedula = models.CharField("cédula de agente", max_length=40, blank=True)
    suprimida = models.DateField(null=True, editable=False)  # the day on which the person's data was erased
    busqueda = models.TextField(editable=False, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["busqueda"], condition=models.Q(es_agente=True), name="persona_agentes")]

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("nucleo:persona", args=[self.token])

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.indexar()
        super().save(*args, **kwargs)

    def indexar(self) -> None:
        """Call before a bulk insert, which skips ``save``."""
        self.busqueda = plegar(f"{self.nombre} {self.identificacion} {self.curp}")

    @property
    def direccion(self) -> str:
        postal = f"C.P. {self.codigo_postal}" if self.codigo_postal else ""
        return ", ".join(parte for parte in (self.domicilio, self.municipio, self.estado, postal) if parte)

    @property
    def nombre_de_identificacion(self) -> str:
        return "RFC" if self.pais == Pais.MX else "NIT"
