"""A claim's money: the covers it touches, its ledger, and what comes back."""

from django.db import models

from nucleo.models import DineroField, Inmutable, Moneda, Registro
from siniestros.models.siniestro import Siniestro


class Afectacion(models.Model):
    """A cover of an inciso that answers for a claim.

    ``comprometido`` is what the claim holds of the limit: the approved indemnity, or what has been ordered paid if
    that is more. It changes only under the policy's lock.
    """

    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="afectaciones")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="afectaciones")
    cobertura = models.CharField(max_length=100)
    nombre = models.CharField(max_length=250)
    ramo_contable = models.CharField(max_length=100)
    se_agota = models.BooleanField()
    suma_asegurada = DineroField()
    aprobado = DineroField(default=0)
    comprometido = DineroField(default=0)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["siniestro", "inciso", "cobertura"], name="afectacion_unica")]

    def __str__(self) -> str:
        return f"{self.nombre}, inciso {self.inciso.numero}"


class Clase(models.TextChoices):
    INDEMNIZACION = "indemnizacion", "Indemnización"
    GASTO = "gasto", "Gastos de ajuste"
    MORA = "mora", "Intereses por mora"
    SALVAMENTO = "salvamento", "Salvamento"
    RECUPERACION = "recuperacion", "Recuperación"


INGRESOS = frozenset({Clase.SALVAMENTO, Clase.RECUPERACION})


class Asiento(Registro, Inmutable):
    """One line of the ledger: a signed change in what is outstanding and in what is paid.

    Outstanding at a cut-off is the sum of ``reserva``, and incurred the sum of ``reserva`` and ``pagado``. Both hold
    our share under coaseguro; the ``_total`` columns hold all insurers' together. Salvage and recoveries are negative.
    """

    class Tipo(models.TextChoices):
        ESTIMACION = "estimacion", "Estimación"
        AJUSTE = "ajuste", "Ajuste de la reserva"
        ANTICIPO = "anticipo", "Anticipo"
        PARCIAL = "parcial", "Pago parcial"
        FINAL = "final", "Pago final"
        COMPLEMENTARIO = "complementario", "Pago complementario"
        PAGO = "pago", "Pago"
        REVERSO = "reverso", "Reverso de un pago"
        COBRO = "cobro", "Cobro"
        LIBERACION = "liberacion", "Liberación de la reserva"

    siniestro = models.ForeignKey(Siniestro, models.PROTECT, related_name="asientos")
    afectacion = models.ForeignKey(Afectacion, models.PROTECT, related_name="asientos")
    poliza = models.ForeignKey("polizas.Poliza", models.PROTECT, related_name="+")
    inciso = models.ForeignKey("polizas.Inciso", models.PROTECT, related_name="+")
    cobertura = models.CharField(max_length=100)
    ramo_contable = models.CharField(max_length=100)
    moneda = models.CharField(max_length=3, choices=Moneda)
    clase = models.CharField(max_length=15, choices=Clase)
    tipo = models.CharField(max_length=15, choices=Tipo)
    ocurrido = models.DateField()
    fecha = models.DateField()
    mes = models.DateField(db_index=True)
    reserva = DineroField(default=0)
    pagado = DineroField(default=0)
    reserva_total = DineroField(default=0)
    pagado_total = DineroField(default=0)
    por_otras = DineroField(default=0)  # paid as the leader of a coaseguro on the others' behalf
    concepto = models.CharField(max_length=250, blank=True)
    orden = models.ForeignKey("siniestros.OrdenDePago", models.PROTECT, null=True, related_name="asientos")


class Recuperacion(Registro, Inmutable):
    """Money that came back. What belongs to the insured is passed on by an orden de pago."""

    class Origen(models.TextChoices):
        SALVAMENTO = "salvamento", "Venta del salvamento"
        SUBROGACION = "subrogacion", "Cobro al responsable"
        OTRO_SEGURO = "otro_seguro", "Cobro a otra aseguradora del mismo riesgo"
        REINTEGRO = "reintegro", "Reintegro de un pago de más"

    afectacion = models.ForeignKey(Afectacion, models.PROTECT, related_name="recuperaciones")
    origen = models.CharField(max_length=12, choices=Origen)
    pagador = models.CharField(max_length=250)
    fecha = models.DateField()
    importe = DineroField()
    del_asegurado = DineroField()


class Reinstalacion(Registro, Inmutable):
    """Sum insured bought back after a claim."""

    afectacion = models.ForeignKey(Afectacion, models.PROTECT, related_name="reinstalaciones")
    movimiento = models.ForeignKey("polizas.Movimiento", models.PROTECT, related_name="+")
    desde = models.DateTimeField()
    importe = DineroField()
