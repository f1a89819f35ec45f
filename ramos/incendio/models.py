"""What the insured declares during the term."""

import uuid

from django.db import models
from django.urls import reverse

from nucleo.models import Inmutable, Registro


class Declaracion(Registro, Inmutable):
    """``valores`` lists inciso, descripcion, anterior and valor. A request has none, and freezes once answered."""

    class Tipo(models.TextChoices):
        VALORES = "valores", "Declaración de valores"
        EXISTENCIAS = "existencias", "Declaración de existencias"

    class Motivo(models.TextChoices):
        PETICION = "peticion", "A petición de la compañía"
        AUMENTO = "aumento", "Los valores subieron"
        SOBRESEGURO = "sobreseguro", "Los valores bajaron"
        PERIODICA = "periodica", "Declaración periódica"

    congelado_si = "OLD.respondida IS NOT NULL"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="declaraciones_de_incendio")
    tipo = models.CharField(max_length=11, choices=Tipo)
    motivo = models.CharField(max_length=11, choices=Motivo)
    pedida = models.DateField(null=True)
    recibida = models.DateField(null=True, help_text="Cuándo recibió el asegurado la petición.")
    respondida = models.DateField(null=True)
    corte = models.DateField(null=True, help_text="El día al que se refieren los valores.")
    valores = models.JSONField(default=list)
    borrador = models.ForeignKey("polizas.Borrador", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.get_tipo_display()} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("incendio:declaraciones", args=[self.poliza.token])
