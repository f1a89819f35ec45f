"""A risk on its way to becoming a policy. A cotización is a solicitud in its first state, so nothing is retyped."""

from decimal import Decimal

from django.db import models
from django.urls import reverse

from nucleo import reloj
from nucleo.dinero import CERO
from nucleo.models import DineroField, Persona, Usuario
from polizas.models.movimientos import CoberturaDeTramo
from polizas.models.terminos import Riesgo, Terminos


class Solicitud(Terminos):
    class Estado(models.TextChoices):
        COTIZACION = "cotizacion", "Cotización"
        RECIBIDA = "recibida", "Recibida"
        ACEPTADA = "aceptada", "Aceptada"
        RECHAZADA = "rechazada", "Rechazada"
        EMITIDA = "emitida", "Emitida"
        RETIRADA = "retirada", "Retirada"

    ABIERTAS = (Estado.COTIZACION, Estado.RECIBIDA, Estado.ACEPTADA)
    TONOS = {"Recibida": "atencion", "Aceptada": "info", "Emitida": "exito", "Rechazada": "error"}

    folio = models.CharField(max_length=40, unique=True)
    folio_de_cotizacion = models.CharField(max_length=40, blank=True, db_index=True)
    estado = models.CharField(max_length=12, choices=Estado, default=Estado.COTIZACION, db_index=True)
    revision = models.PositiveIntegerField(default=0)
    prospecto = models.CharField(max_length=250, blank=True)  # a quote needs no client record
    contratante = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="solicitudes")
    asegurado = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+")
    valida_hasta = models.DateField()
    recibida = models.DateTimeField(null=True)
    provisional = models.BooleanField(default=False)
    renueva = models.ForeignKey("polizas.Poliza", models.PROTECT, null=True, related_name="ofertas")
    primas = models.JSONField(default=dict)  # net, by cover
    avisos = models.JSONField(default=list)
    motivos = models.JSONField(default=list)  # of a refusal, in words
    resuelta = models.DateTimeField(null=True)
    resuelta_por = models.ForeignKey(Usuario, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{'Solicitud' if self.recibida else 'Cotización'} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:solicitud", args=[self.token])

    @property
    def abierta(self) -> bool:
        return self.estado in self.ABIERTAS

    @property
    def ampara(self) -> bool:
        """Whether it gives cover while it waits for its policy."""
        return self.estado == self.Estado.ACEPTADA or (self.provisional and self.estado == self.Estado.RECIBIDA)

    @property
    def vencida(self) -> bool:
        return self.estado == self.Estado.COTIZACION and self.valida_hasta < reloj.hoy()

    @property
    def situacion(self) -> str:
        return "Vencida" if self.vencida else self.get_estado_display()

    @property
    def tono(self) -> str:
        return self.TONOS.get(self.situacion, "")

    @property
    def cliente(self) -> str:
        return self.contratante.nombre if self.contratante else self.prospecto


class IncisoSolicitado(Riesgo):
    solicitud = models.ForeignKey(Solicitud, models.CASCADE, related_name="incisos", db_index=False)
    numero = models.PositiveIntegerField()
    prima_pactada = DineroField(null=True)
    prima = DineroField(default=CERO)  # for the term
    coberturas = models.JSONField(default=list)
    extras = models.JSONField(default=dict)  # what ``prima`` includes from outside the tariff, by concept

    class Meta:
        ordering = ["numero"]
        constraints = [models.UniqueConstraint(fields=["solicitud", "numero"], name="inciso_solicitado_unico")]

    @property
    def amparos(self) -> list[CoberturaDeTramo]:
        """The covers as quoted; here ``prima`` is for the term."""
        return [
            CoberturaDeTramo(cobertura=clave, suma_asegurada=Decimal(suma), prima=Decimal(prima), condiciones=texto)
            for clave, suma, prima, texto in self.coberturas
        ]
