"""The privacy notice and what each person consented to. Both only ever gain rows."""

from django.db import models

from nucleo.models import Inmutable, Persona, Registro


class AvisoDePrivacidad(Registro, Inmutable):
    version = models.PositiveIntegerField(unique=True)
    simplificado = models.TextField()
    integral = models.TextField()
    muestra = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Aviso de privacidad, versión {self.version}"


class Consentimiento(Registro, Inmutable):
    """A person's latest row holds; withdrawing consent is another row."""

    persona = models.ForeignKey(Persona, models.PROTECT, related_name="+")
    aviso = models.ForeignKey(AvisoDePrivacidad, models.PROTECT, related_name="+")
    financieros = models.BooleanField()
    promocion = models.BooleanField()
    sensibles = models.BooleanField()
    en_papel = models.BooleanField()
