"""What a grower must tell the insurer, other than a loss."""

import uuid

from django.db import models

from nucleo.models import Inmutable, Registro


class AvisoDeCultivo(Registro, Inmutable):
    """``limite`` is the last instant at which it would have been in time, where the product sets one."""

    class Tipo(models.TextChoices):
        AGRAVACION = "agravacion", "Circunstancias que agravan el riesgo"
        RECOLECCION = "recoleccion", "Recolección: voy a cosechar"
        SUSPENSION = "suspension", "Suspensión de la cosecha"
        RETIRO_DEL_AGUA = "retiro_del_agua", "El agua de la inundación se retiró"

    mutables = ("atendido",)

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="avisos_de_cultivo")
    tipo = models.CharField(max_length=15, choices=Tipo)
    cuando = models.DateTimeField()
    avisado = models.DateTimeField()
    limite = models.DateTimeField(null=True)
    detalle = models.TextField(blank=True)
    atendido = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Aviso {self.folio}"

    @property
    def tardio(self) -> bool:
        return self.limite is not None and self.avisado > self.limite
