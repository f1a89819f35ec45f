"""Visits to a risk, and the signed reports that they leave."""

import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.campos import de_json
from nucleo.models import Archivo, Inmutable, Registro
from polizas.models import Poliza, Solicitud
from siniestros.models.siniestro import TERMINADOS, Siniestro
from tarifas.contrato.liquidacion import TipoDeActa

Expediente = Solicitud | Poliza | Siniestro


def terminos_de(expediente: Expediente) -> Solicitud | Poliza:
    return expediente.poliza if isinstance(expediente, Siniestro) else expediente


def tipos_de_acta(expediente: Expediente) -> dict[str, TipoDeActa]:
    momento = {Solicitud: "solicitud", Poliza: "vigencia", Siniestro: "siniestro"}[type(expediente)]
    terminos = terminos_de(expediente)
    return {tipo.clave: tipo for tipo in terminos.ramo.actas(terminos.tarifa) if tipo.momento == momento}


def filtro_de(expediente: Expediente) -> dict[str, Expediente]:
    return {type(expediente).__name__.lower(): expediente}


class Inspeccion(Registro):
    """An inspector's assignment on a solicitud, a policy or a claim. It may end in several actas."""

    class Estado(models.TextChoices):
        ASIGNADA = "asignada", "Por hacer"
        REALIZADA = "realizada", "Realizada"
        CANCELADA = "cancelada", "Cancelada"

    DE_EXPEDIENTE_ABIERTO = (
        models.Q(poliza__isnull=False)
        | models.Q(solicitud__estado__in=Solicitud.ABIERTAS)
        | models.Q(siniestro__isnull=False) & ~models.Q(siniestro__estado__in=sorted(TERMINADOS))
    )

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    solicitud = models.ForeignKey(Solicitud, models.PROTECT, null=True, related_name="inspecciones")
    poliza = models.ForeignKey(Poliza, models.PROTECT, null=True, related_name="inspecciones")
    siniestro = models.ForeignKey(Siniestro, models.PROTECT, null=True, related_name="inspecciones")
    incisos = models.JSONField(default=list)  # their numbers; empty for all that the record has
    tipo = models.CharField(max_length=60)
    nombre = models.CharField(max_length=250)
    asunto = models.CharField(max_length=250)
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.ASIGNADA, db_index=True)
    inspector = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Everyone who ever held it: work done with no signal is still taken after a reassignment.
    asignados = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    visita = models.DateTimeField(null=True)
    instrucciones = models.TextField(blank=True)
    corrige = models.ForeignKey("siniestros.Acta", models.PROTECT, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["inspector", "estado", "visita", "id"], name="agenda_del_inspector")]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(solicitud__isnull=False, poliza=None, siniestro=None)
                | models.Q(solicitud=None, poliza__isnull=False, siniestro=None)
                | models.Q(solicitud=None, poliza=None, siniestro__isnull=False),
                name="inspeccion_de_un_expediente",
            )
        ]

    def __str__(self) -> str:
        return f"{self.nombre}: {self.asunto}"

    def get_absolute_url(self) -> str:
        return self.expediente.get_absolute_url()

    @property
    def expediente(self) -> Expediente:
        return next(uno for uno in (self.siniestro, self.solicitud, self.poliza) if uno)

    @property
    def url_de_campo(self) -> str:
        return f"{reverse('siniestros:campo')}#{self.token}"


class ImagenDeCampo(Inmutable):
    """A photograph or a signature, sent ahead of its acta under a key that the phone chose."""

    token = models.UUIDField(unique=True)
    inspeccion = models.ForeignKey(Inspeccion, models.PROTECT, related_name="imagenes")
    archivo = models.OneToOneField(Archivo, models.PROTECT, related_name="+")


class Acta(Registro, Inmutable):
    """Its author is the inspector who signed it. The phone chooses ``token``, so sending it twice stores it once."""

    token = models.UUIDField(unique=True)
    huella = models.CharField(max_length=64)
    folio = models.CharField(max_length=40, unique=True)
    inspeccion = models.ForeignKey(Inspeccion, models.PROTECT, related_name="actas")
    tipo = models.CharField(max_length=60)
    nombre = models.CharField(max_length=250)
    visita = models.DateTimeField()
    datos = models.JSONField()
    notas = models.TextField(blank=True)
    latitud = models.DecimalField(max_digits=9, decimal_places=6, null=True)
    longitud = models.DecimalField(max_digits=9, decimal_places=6, null=True)
    precision = models.PositiveIntegerField(null=True)  # metres
    firma_del_inspector = models.ForeignKey(Archivo, models.PROTECT, related_name="+")
    firmante = models.CharField(max_length=250, blank=True)
    firma_del_asegurado = models.ForeignKey(Archivo, models.PROTECT, null=True, related_name="+")
    sin_firma = models.CharField(max_length=250, blank=True)  # why the insured did not sign
    enmiendas = models.TextField(blank=True)  # what the inspector changed after the insured had signed
    incidencia = models.CharField(max_length=250, blank=True)  # what had happened to the assignment when it arrived
    corrige = models.OneToOneField("self", models.PROTECT, null=True, related_name="correccion")
    motivo = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.nombre} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("siniestros:acta", args=[self.token])

    @property
    def definicion(self) -> TipoDeActa:
        return tipos_de_acta(self.inspeccion.expediente)[self.tipo]

    @property
    def tipados(self) -> dict[str, Any]:
        return de_json(self.definicion.campos, self.datos)


class Fotografia(Inmutable):
    acta = models.ForeignKey(Acta, models.PROTECT, related_name="fotografias")
    archivo = models.ForeignKey(Archivo, models.PROTECT, related_name="+")
    pie = models.CharField(max_length=250, blank=True)

    class Meta:
        ordering = ["id"]
