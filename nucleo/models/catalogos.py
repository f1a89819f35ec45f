"""Reference data that staff type or import."""

from django.db import models

from nucleo.models.base import Pais


class Feriado(models.Model):
    """An edit to the shipped calendar: a holiday added or, with ``habil``, one worked."""

    pais = models.CharField(max_length=2, choices=Pais)
    dia = models.DateField()
    nombre = models.CharField(max_length=250)
    habil = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pais", "dia"], name="feriado_unico")]

    def __str__(self) -> str:
        return self.nombre


class ValorDeSerie(models.Model):
    serie = models.CharField(max_length=30)
    fecha = models.DateField()
    valor = models.DecimalField(max_digits=15, decimal_places=6)  # fifteen digits survive SQLite; never summed
    fuente = models.CharField(max_length=250, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["serie", "fecha"], name="valor_de_serie_unico")]

    def __str__(self) -> str:
        return f"{self.serie} {self.fecha}"


class Municipio(models.Model):
    """``estado`` is a department in Colombia."""

    pais = models.CharField(max_length=2, choices=Pais)
    clave = models.CharField(max_length=10)
    nombre = models.CharField(max_length=250)
    estado = models.CharField(max_length=250)
    busqueda = models.CharField(max_length=520)

    class Meta:
        ordering = ["pais", "clave"]
        constraints = [models.UniqueConstraint(fields=["pais", "clave"], name="municipio_unico")]

    def __str__(self) -> str:
        return f"{self.nombre}, {self.estado}"
