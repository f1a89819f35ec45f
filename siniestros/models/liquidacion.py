"""The papers that settle a claim: ajuste, finiquito and orden de pago."""

import uuid
from decimal import Decimal

from django.conf import settings
from django.db import models
from django.urls import reverse

from nucleo.models import DineroField, Inmutable, Registro
from siniestros.models.libro import Afectacion
from siniestros.models.siniestro import Siniestro


class Ajuste(Registro, Inmutable):
    """All that a claim owes, earlier payments included. A later one replaces it."""

    class Estado(models.TextChoices):
        PROPUESTO = "propuesto", "Por aprobar"
        APROBADO = "aprobado", "Aprobado"
        DEVUELTO = "devuelto", "Devuelto al ajustador"
        SUSTITUIDO = "sustituido", "Sin efecto"

    congelado_si = "OLD.estado <> 'propuesto'"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="ajustes")
    numero = models.PositiveSmallIntegerField()
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.PROPUESTO)
    datos = models.JSONField(help_text="Lo que pide el ramo.")
    comunes = models.JSONField(help_text="Lo que se pide en todos los ramos.")
    tipo = models.CharField(max_length=100)
    renglones = models.JSONField()
    memoria = models.JSONField()
    importe = DineroField()
    resuelto = models.DateTimeField(null=True)
    resuelto_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    comentario = models.TextField(blank=True)
    # A total loss ends its incisos. The premium returned first lowers what is owed; the rest is left as a credit.
    extincion = models.ForeignKey("polizas.Movimiento", models.PROTECT, null=True, related_name="+")
    devolucion_aplicada = DineroField(default=0)
    devolucion_a_favor = DineroField(default=0)

    class Meta:
        ordering = ["numero"]
        constraints = [models.UniqueConstraint(fields=["siniestro", "numero"], name="ajuste_unico")]

    def __str__(self) -> str:
        return f"Ajuste {self.numero} del siniestro {self.siniestro.folio}"

    def get_absolute_url(self) -> str:
        return reverse("siniestros:ajuste", args=[self.token])


class Finiquito(Registro, Inmutable):
    """Its figures never change: a correction is another finiquito that cites it."""

    class Estado(models.TextChoices):
        EMITIDO = "emitido", "Por aceptar"
        ACEPTADO = "aceptado", "Aceptado"
        SUSTITUIDO = "sustituido", "Sin efecto"

    mutables = ("estado", "aceptado", "aceptado_por", "aceptante")

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="finiquitos")
    ajuste = models.ForeignKey(Ajuste, models.PROTECT, related_name="finiquitos")
    corrige = models.OneToOneField("self", models.PROTECT, null=True, related_name="correccion")
    motivo = models.TextField(blank=True)
    complementario = models.BooleanField(default=False)
    memoria = models.JSONField()
    memoria_de_mora = models.JSONField(default=list)
    partes = models.JSONField()
    importe = DineroField(help_text="Lo que reciben entre todos los beneficiarios.")
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.EMITIDO)
    aceptado = models.DateTimeField(null=True)
    aceptado_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    aceptante = models.CharField(max_length=250, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Finiquito {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("siniestros:finiquito", args=[self.token])


class OrdenDePago(Registro, Inmutable):
    """An instruction to pay one payee. The ledger moves when it is paid."""

    class Tipo(models.TextChoices):
        ANTICIPO = "anticipo", "Anticipo"
        PARCIAL = "parcial", "Pago parcial"
        FINAL = "final", "Pago final"
        COMPLEMENTARIO = "complementario", "Pago complementario"
        GASTO = "gasto", "Gastos de ajuste"
        REMANENTE = "remanente", "Parte del asegurado en una recuperación"

    class Estado(models.TextChoices):
        EMITIDA = "emitida", "Por pagar"
        PAGADA = "pagada", "Pagada"
        ANULADA = "anulada", "Anulada"
        REVERTIDA = "revertida", "Pago revertido"

    CALIDADES = {
        "asegurado": "Asegurado",
        "acreedor": "Beneficiario preferente",
        "tercero": "Tercero",
        "proveedor": "Proveedor",
    }
    TONOS = {Estado.EMITIDA: "atencion", Estado.PAGADA: "exito", Estado.ANULADA: "", Estado.REVERTIDA: "error"}
    SIN_EFECTO = (Estado.ANULADA, Estado.REVERTIDA)
    DE_INDEMNIZACION = (Tipo.ANTICIPO, Tipo.PARCIAL, Tipo.FINAL, Tipo.COMPLEMENTARIO)

    congelado_si = "OLD.estado <> 'emitida' OR OLD.pagada IS NOT NULL"
    mutables = ("estado",)

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="ordenes")
    finiquito = models.ForeignKey(Finiquito, models.PROTECT, null=True, related_name="ordenes")
    tipo = models.CharField(max_length=15, choices=Tipo)
    calidad = models.CharField(max_length=10, choices=CALIDADES)
    beneficiario = models.CharField(max_length=250)
    cuenta = models.CharField(max_length=34, blank=True)
    concepto = models.CharField(max_length=250, blank=True)
    principal = DineroField(help_text="Indemnización o gasto, con su IVA.")
    iva = DineroField(default=0)
    ajeno = DineroField(default=0, help_text="Lo que pagan por su cuenta las otras coaseguradoras.")
    compensado = DineroField(default=0)
    devolucion = DineroField(default=0)
    mora = DineroField(default=0)
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.EMITIDA, db_index=True)
    pagada = models.DateField(null=True)
    pagada_por = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    referencia = models.CharField(max_length=250, blank=True)
    pagado = DineroField(null=True, help_text="Con los intereses y la prima pendiente al día del pago.")
    al_corriente = DineroField(default=0, help_text="La deuda restante, cuya mora quedó cubierta al día del pago.")
    memoria_del_pago = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Orden de pago {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("siniestros:orden", args=[self.token])

    @property
    def importe(self) -> Decimal:
        return self.principal - self.ajeno - self.compensado + self.devolucion + self.mora

    @property
    def importe_final(self) -> Decimal:
        return self.importe if self.pagado is None else self.pagado

    @property
    def tono(self) -> str:
        return self.TONOS[self.Estado(self.estado)]


class Aplicacion(Inmutable):
    """The part of an order's principal that falls on one cover."""

    orden = models.ForeignKey(OrdenDePago, models.PROTECT, related_name="aplicaciones")
    afectacion = models.ForeignKey(Afectacion, models.PROTECT, related_name="aplicaciones")
    importe = DineroField()
