"""What has been ceded. Amounts are the placed share; a line with no contract is what the insurer retains."""

from django.db import models

from nucleo.models import DineroField, Inmutable, Registro
from reaseguro.models.contratos import Contrato


class Cesion(Inmutable):
    """The shares of one cover of an inciso, from an instant until its next row. A later round replaces it."""

    mutables = ("vigente",)

    movimiento = models.ForeignKey("polizas.Movimiento", models.PROTECT, related_name="+", db_index=False)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="+")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="+")
    cobertura = models.CharField(max_length=100)
    desde = models.DateTimeField()
    dia = models.DateField()  # the same, as posted premium counts it
    riesgo = models.CharField(max_length=250)
    cuotas = models.JSONField()  # [[contract id, fraction of the gross as text], …]
    sin_capacidad = DineroField()
    vigente = models.BooleanField(default=True)


class PrimaCedida(Inmutable):
    """Earns evenly over [desde, hasta), as the policy's own posted lines do."""

    movimiento = models.ForeignKey("polizas.Movimiento", models.PROTECT, related_name="+", db_index=False)
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="+")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="+")
    contrato = models.ForeignKey(Contrato, models.PROTECT, null=True, related_name="primas")
    cobertura = models.CharField(max_length=100)
    ramo_contable = models.CharField(max_length=100)
    moneda = models.CharField(max_length=3)
    desde = models.DateField()
    hasta = models.DateField()
    dia_desde = models.IntegerField()
    dia_hasta = models.IntegerField()
    importe = DineroField()
    comision = DineroField()
    mes = models.DateField()


class SiniestroCedido(Inmutable):
    """A change in the reinsurers' share of claims; outstanding is incurred less paid.

    ``capa`` 0 is the proportional split of a claim's ledger. Recoveries by event or by year name their ``unidad``
    instead of a claim.
    """

    siniestro = models.ForeignKey("siniestros.Siniestro", models.PROTECT, null=True, related_name="+")
    contrato = models.ForeignKey(Contrato, models.PROTECT, null=True, related_name="siniestros")
    capa = models.PositiveSmallIntegerField(default=0)
    unidad = models.CharField(max_length=300, blank=True)
    cobertura = models.CharField(max_length=100, blank=True)
    riesgo = models.CharField(max_length=250, blank=True)
    zona = models.CharField(max_length=250, blank=True)
    ramo_contable = models.CharField(max_length=100)
    moneda = models.CharField(max_length=3)
    pagado = DineroField()
    incurrido = DineroField()
    fecha = models.DateField()
    mes = models.DateField()


class CargoDeContrato(Registro, Inmutable):
    """Money of a contract as a whole. Positive is owed to the reinsurers."""

    class Concepto(models.TextChoices):
        DEPOSITO = "deposito", "Prima de depósito"
        AJUSTE = "ajuste", "Ajuste de prima"
        REINSTALACION = "reinstalacion", "Prima de reinstalación"
        COMISION = "comision", "Ajuste de comisión"
        UTILIDAD = "utilidad", "Participación en utilidades"

    contrato = models.ForeignKey(Contrato, models.PROTECT, related_name="cargos")
    concepto = models.CharField(max_length=15, choices=Concepto)
    ramo_contable = models.CharField(max_length=100)
    moneda = models.CharField(max_length=3)
    importe = DineroField()
    mes = models.DateField()
