"""What is billed, what comes in, and what settles what. Only ``EstadoDeRecibo`` and the bank's waiting list change."""

import uuid
from decimal import Decimal
from functools import cached_property

from django.db import models
from django.urls import reverse

from nucleo import reloj
from nucleo.models import Archivo, DineroField, Inmutable, Moneda, Persona, Registro
from polizas.calculo.cobranza.cargo import Cargo, cargo_de_json
from polizas.models.movimientos import Movimiento
from polizas.models.polizas import Poliza


class Parte(models.TextChoices):
    """Who owes a share of a recibo."""

    CONTRATANTE = "contratante", "Contratante"
    SUBSIDIO = "subsidio", "Subsidio"


class Forma(models.TextChoices):
    TRANSFERENCIA = "transferencia", "Transferencia"
    EFECTIVO = "efectivo", "Efectivo"
    CHEQUE = "cheque", "Cheque"
    TARJETA_DE_CREDITO = "tarjeta_de_credito", "Tarjeta de crédito"
    TARJETA_DE_DEBITO = "tarjeta_de_debito", "Tarjeta de débito"
    COMPENSACION = "compensacion", "Compensación con un siniestro"


class Comprobante(Registro, Inmutable):
    """A numbered paper on a policy's account."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    folio = models.CharField(max_length=40, unique=True)
    moneda = models.CharField(max_length=3, choices=Moneda)
    mes = models.DateField()

    class Meta:
        abstract = True


class Recibo(Comprobante):
    """A recibo or, with negative amounts, a credit note. ``numero`` is its instalment in the plan."""

    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="recibos")
    movimiento = models.ForeignKey(Movimiento, models.PROTECT, related_name="recibos")
    contratante = models.ForeignKey(Persona, models.PROTECT, related_name="+", db_index=False)
    agente = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+")
    comision_pct = models.DecimalField(max_digits=9, decimal_places=6)
    anula = models.OneToOneField("self", models.PROTECT, null=True, related_name="anulacion")
    numero = models.PositiveSmallIntegerField()
    desde = models.DateField()
    hasta = models.DateField()
    vence = models.DateField(db_index=True)
    limite = models.DateTimeField()  # as issued; see Prorroga
    neta = DineroField()
    recargo = DineroField()
    derecho = DineroField()
    iva = DineroField()
    total = DineroField()
    subsidio = DineroField()
    conceptos = models.JSONField()

    def __str__(self) -> str:
        return f"{self.nombre} {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:recibo", args=[self.token])

    @property
    def es_nota(self) -> bool:
        return self.total < 0

    @property
    def nombre(self) -> str:
        return "Nota de crédito" if self.es_nota else "Recibo"

    @property
    def del_contratante(self) -> Decimal:
        return self.total - self.subsidio

    @cached_property
    def cargo(self) -> Cargo:
        return cargo_de_json(self.conceptos)

    def a_cargo_de(self, parte: str) -> Decimal:
        return self.subsidio if parte == Parte.SUBSIDIO else self.del_contratante


class Prorroga(Registro, Inmutable):
    """Another limit for paying a recibo. The latest one recorded prevails."""

    recibo = models.ForeignKey(Recibo, models.PROTECT, related_name="prorrogas")
    limite = models.DateTimeField()
    motivo = models.CharField(max_length=250)


class EstadoDeRecibo(models.Model):
    """What the rows say about a recibo, rewritten whenever they change, so that lists need not add them up.

    Nothing here depends on the time of reading. ``cesa`` is the limit if the rows do not show it met by then.
    """

    recibo = models.OneToOneField(Recibo, models.CASCADE, primary_key=True, related_name="estado")
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="+", db_index=False)
    saldo = DineroField()
    saldo_del_subsidio = DineroField()
    limite = models.DateTimeField()
    ultimo_dia = models.DateField()
    cesa = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["poliza", "cesa"], name="cesacion_por_poliza"),
            models.Index(fields=["cesa", "poliza"], condition=models.Q(cesa__isnull=False), name="cesaciones"),
            models.Index(fields=["limite"], condition=models.Q(saldo__gt=0), name="recibos_con_saldo"),
        ]

    @property
    def saldo_del_contratante(self) -> Decimal:
        return self.saldo - self.saldo_del_subsidio

    @property
    def situacion(self) -> str:
        if self.recibo.es_nota:
            return "Por aplicar" if self.saldo else "Aplicada"
        if not self.saldo:
            return "Saldado"
        if not self.saldo_del_contratante:
            return "Falta el subsidio"
        if self.limite <= reloj.ahora():
            return "Vencido"
        return "En plazo de pago" if self.recibo.vence <= reloj.hoy() else "Por vencer"

    @property
    def tono(self) -> str:
        return TONOS.get(self.situacion, "")


TONOS = {"Saldado": "exito", "Vencido": "error", "En plazo de pago": "atencion", "Falta el subsidio": "info"}


class Pago(Comprobante):
    """``importe`` is in the policy's currency; ``entregado`` is what the payer handed over, if it was in another."""

    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="cobros")
    recibo = models.ForeignKey(Recibo, models.PROTECT, null=True, related_name="+", db_index=False)  # payer's choice
    parte = models.CharField(max_length=12, choices=Parte)
    forma = models.CharField(max_length=20, choices=Forma)
    importe = DineroField()
    entregado = DineroField(null=True)
    moneda_entregada = models.CharField(max_length=3, choices=Moneda, blank=True)
    tipo_de_cambio = models.DecimalField(max_digits=14, decimal_places=6, null=True)
    fecha = models.DateField(db_index=True)
    recibido = models.DateTimeField()
    referencia = models.CharField(max_length=250, blank=True)
    clave = models.CharField(max_length=250, null=True, unique=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(importe__gt=0), name="pago_positivo")]

    def __str__(self) -> str:
        return f"Pago {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:pago", args=[self.token])

    @property
    def revertido(self) -> bool:
        return hasattr(self, "reverso")


class ReversoDePago(Registro, Inmutable):
    """The payment bounced or was a mistake: it counts as never made."""

    pago = models.OneToOneField(Pago, models.PROTECT, related_name="reverso")
    motivo = models.CharField(max_length=250)
    mes = models.DateField()


class Devolucion(Comprobante):
    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="devoluciones")
    parte = models.CharField(max_length=12, choices=Parte)
    forma = models.CharField(max_length=20, choices=Forma)
    importe = DineroField()
    referencia = models.CharField(max_length=250, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(importe__gt=0), name="devolucion_positiva")]

    def __str__(self) -> str:
        return f"Devolución {self.folio}"


class Aplicacion(Inmutable):
    """Part of a payment or of a credit note, put to a recibo or given back. A negative one undoes an earlier one.

    ``efectiva`` is the instant from which it counts for cover, which may be before it was recorded.
    """

    poliza = models.ForeignKey(Poliza, models.PROTECT, related_name="aplicaciones")
    pago = models.ForeignKey(Pago, models.PROTECT, null=True, related_name="aplicaciones")
    nota = models.ForeignKey(Recibo, models.PROTECT, null=True, related_name="usos")
    recibo = models.ForeignKey(Recibo, models.PROTECT, null=True, related_name="aplicaciones")
    devolucion = models.ForeignKey(Devolucion, models.PROTECT, null=True, related_name="aplicaciones")
    parte = models.CharField(max_length=12, choices=Parte)
    importe = DineroField()
    efectiva = models.DateTimeField()
    registrada = models.DateTimeField(default=reloj.ahora)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(pago=None) ^ models.Q(nota=None), name="aplicacion_con_origen"),
            models.CheckConstraint(
                condition=models.Q(recibo=None) ^ models.Q(devolucion=None), name="aplicacion_con_destino"
            ),
        ]


class LiquidacionDeAgente(Comprobante):
    """An agent's statement: the commission earned since the one before."""

    agente = models.ForeignKey(Persona, models.PROTECT, related_name="+")
    corte = models.DateField()
    prima = DineroField()
    comision = DineroField()
    iva = DineroField()

    def __str__(self) -> str:
        return f"Estado de cuenta {self.folio}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:liquidacion_de_agente", args=[self.token])

    @property
    def total(self) -> Decimal:
        return self.comision + self.iva


class PrimaCobrada(Inmutable):
    """A change in the net premium and IVA collected on a recibo, with the commission that follows from it."""

    mutables = ("liquidacion",)

    recibo = models.ForeignKey(Recibo, models.PROTECT, related_name="cobradas")
    agente = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+", db_index=False)
    moneda = models.CharField(max_length=3, choices=Moneda)
    fecha = models.DateField()
    mes = models.DateField()
    prima = DineroField()
    iva = DineroField()
    comision = DineroField()
    iva_de_comision = DineroField()
    liquidacion = models.ForeignKey(LiquidacionDeAgente, models.PROTECT, null=True, related_name="renglones")

    class Meta:
        indexes = [models.Index(fields=["agente", "liquidacion"], name="comisiones_por_agente")]


class DepositoBancario(Registro):
    """A credit on a bank statement. ``huella`` recognises it when a statement is loaded again."""

    class Estado(models.TextChoices):
        EN_ESPERA = "en_espera", "Por identificar"
        APLICADO = "aplicado", "Aplicado"
        DESCARTADO = "descartado", "Descartado"

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    huella = models.CharField(max_length=64, unique=True)
    fecha = models.DateField()
    moneda = models.CharField(max_length=3, choices=Moneda)
    importe = DineroField()
    referencia = models.TextField(blank=True)
    estado = models.CharField(max_length=10, choices=Estado, default=Estado.EN_ESPERA, db_index=True)
    motivo = models.CharField(max_length=250, blank=True)
    pago = models.OneToOneField(Pago, models.PROTECT, null=True, related_name="deposito")

    def __str__(self) -> str:
        return f"Depósito del {self.fecha:%d/%m/%Y}"

    def get_absolute_url(self) -> str:
        return reverse("polizas:deposito", args=[self.token])


class Cfdi(Registro, Inmutable):
    """What a stamping provider returned for a movement's premium or for a payment."""

    mutables = ("cancelado", "motivo", "xml")

    movimiento = models.ForeignKey(Movimiento, models.PROTECT, null=True, related_name="cfdis")
    pago = models.ForeignKey(Pago, models.PROTECT, null=True, related_name="cfdis")
    uuid = models.UUIDField(unique=True)
    metodo = models.CharField(max_length=3, blank=True)
    xml = models.ForeignKey(Archivo, models.PROTECT, null=True, related_name="+")
    cancelado = models.DateTimeField(null=True)
    motivo = models.CharField(max_length=250, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(movimiento=None) ^ models.Q(pago=None), name="cfdi_con_objeto"),
            models.UniqueConstraint(fields=["movimiento"], condition=models.Q(cancelado=None), name="cfdi_de_prima"),
            models.UniqueConstraint(fields=["pago"], condition=models.Q(cancelado=None), name="cfdi_de_pago"),
        ]

    def __str__(self) -> str:
        return f"CFDI {str(self.uuid).upper()}"

    @property
    def objeto(self) -> Movimiento | Pago:
        objeto = self.movimiento or self.pago
        assert objeto is not None
        return objeto
