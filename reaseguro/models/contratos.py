"""Reinsurers and the contracts of the programme."""

import uuid
from datetime import timedelta
from functools import cached_property

from django.db import models
from django.urls import reverse

from nucleo import reloj
from nucleo.campos import Datos, de_json
from nucleo.dinero import CIEN
from nucleo.models import Inmutable, Moneda, Registro
from reaseguro.calculo.pactos import NOMBRES, Forma, Pacto
from reaseguro.calculo.terminos import TERMINOS, alcance, armar_pacto


class Reasegurador(Registro):
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    nombre = models.CharField(max_length=250, unique=True)
    registro = models.CharField(max_length=250, blank=True)
    pais = models.CharField(max_length=250, blank=True)
    correo = models.EmailField(blank=True)

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("reaseguro:reasegurador", args=[self.token])


class Contrato(Registro, Inmutable):
    """Once in force its terms never change: a wrong contract is voided and entered again."""

    class Estado(models.TextChoices):
        BORRADOR = "borrador", "Borrador"
        VIGENTE = "vigente", "En vigor"
        ANULADO = "anulado", "Anulado"

    congelado_si = "OLD.estado <> 'borrador'"
    mutables = ("estado", "ajustado")

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    nombre = models.CharField(max_length=250)
    forma = models.CharField(max_length=12, choices=[(str(forma), nombre) for forma, nombre in NOMBRES.items()])
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.BORRADOR)
    moneda = models.CharField(max_length=3, choices=Moneda)
    desde = models.DateField()
    hasta = models.DateField()  # its last day
    por_ocurrencia = models.BooleanField(default=False)
    orden = models.PositiveSmallIntegerField()
    ramos = models.JSONField(default=list)
    coberturas = models.JSONField(default=list)
    zonas = models.JSONField(default=list)
    terminos = models.JSONField(default=dict)
    ajustado = models.DateField(null=True)
    # A facultative placement is for one risk, of a solicitud or of a policy that had none.
    solicitud = models.ForeignKey("polizas.Solicitud", models.PROTECT, null=True, related_name="+")
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, null=True, related_name="+")
    riesgo = models.CharField(max_length=250, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(desde__lte=models.F("hasta")), name="contrato_plazo")]

    def __str__(self) -> str:
        return self.nombre

    def get_absolute_url(self) -> str:
        return reverse("reaseguro:contrato", args=[self.token])

    @property
    def situacion(self) -> str:
        """A contract past its term stays in force for the policies and claims that it took."""
        vencido = self.estado == self.Estado.VIGENTE and self.hasta < reloj.hoy()
        return "Vencido" if vencido else self.get_estado_display()

    @property
    def datos(self) -> Datos:
        return de_json(TERMINOS[Forma(self.forma)], self.terminos)

    @cached_property
    def pacto(self) -> Pacto:
        negocio = f"s{self.solicitud_id}" if self.solicitud_id else f"p{self.poliza_id}"
        return armar_pacto(
            Forma(self.forma),
            self.datos,
            id=self.pk,
            nombre=self.nombre,
            orden=self.orden,
            desde=self.desde,
            hasta=self.hasta + timedelta(days=1),
            por_ocurrencia=self.por_ocurrencia,
            alcance=alcance(self.ramos, self.coberturas, self.zonas),
            colocado=sum(parte.porcentaje for parte in self.panel.all()) / CIEN,
            riesgo=f"{negocio}:{self.riesgo}" if self.riesgo else "",
        )


class Participacion(Inmutable):
    congelado_si = "(SELECT estado FROM reaseguro_contrato WHERE id = OLD.contrato_id) <> 'borrador'"

    contrato = models.ForeignKey(Contrato, models.CASCADE, related_name="panel")
    reasegurador = models.ForeignKey(Reasegurador, models.PROTECT, related_name="participaciones")
    porcentaje = models.DecimalField(max_digits=7, decimal_places=4)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["contrato", "reasegurador"], name="participacion_unica")]
