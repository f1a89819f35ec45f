"""What the holder of a declaration policy reports."""

from django.db import models

from nucleo.models import Inmutable, Registro


class Declaracion(Registro, Inmutable):
    """The latest one for a period stands; earlier ones stay as its history."""

    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="declaraciones_de_autos")
    periodo = models.DateField()  # its first day
    cantidad = models.DecimalField(max_digits=15, decimal_places=2)
