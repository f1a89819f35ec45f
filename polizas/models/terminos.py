"""What a solicitud and a policy have in common, and what their incisos do."""

import uuid
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from django.db import models

from nucleo import formato
from nucleo.campos import Datos, de_json
from nucleo.dinero import CERO, CIEN, repartir
from nucleo.models import DineroField, Oficina, Persona, Registro
from nucleo.series import lector_de_series
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato
from tarifas.selectors.versiones import ramo_de, tarifa_de

PARTES = {"contratante": "Contratante", "asegurado": "Asegurado", "beneficiario": "Beneficiario preferente"}
_PORCENTAJE: dict[str, Any] = {"max_digits": 9, "decimal_places": 6}


class Terminos(Registro):
    """The term runs from ``inicio`` up to, and not including, ``fin``. ``datos`` is the ramo's policy data."""

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    version = models.ForeignKey("tarifas.Version", models.PROTECT, related_name="+")
    inicio = models.DateTimeField()
    fin = models.DateTimeField(db_index=True)
    datos = models.JSONField(default=dict)
    beneficiario = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+")
    agente = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+")
    habilitador = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+")
    oficina = models.ForeignKey(Oficina, models.PROTECT, null=True, related_name="+")
    plan = models.CharField(max_length=250)
    pagos = models.PositiveSmallIntegerField(default=1)
    recargo_pct = models.DecimalField(**_PORCENTAJE, default=CERO)
    derecho = DineroField(default=CERO)
    comision_pct = models.DecimalField(**_PORCENTAJE, default=CERO)  # what the agent earns, of the premium billed
    comision_cedida_pct = models.DecimalField(**_PORCENTAJE, default=CERO)  # given up, so taken off the tariff
    subsidio_pct = models.DecimalField(**_PORCENTAJE, default=CERO)
    subsidiante = models.CharField(max_length=250, blank=True)
    coaseguro = models.JSONField(default=list)  # the other insurers: aseguradora, participacion_pct, lider
    participacion_pct = models.DecimalField(**_PORCENTAJE, default=CIEN)
    suma_asegurada = DineroField(default=CERO)
    prima = DineroField(default=CERO)

    class Meta:
        abstract = True

    @cached_property
    def tarifa(self) -> Tarifa:
        return tarifa_de(self.version)

    @cached_property
    def ramo(self) -> Ramo:
        return ramo_de(self.version)

    @property
    def moneda(self) -> str:
        return self.version.producto.moneda

    @property
    def pais(self) -> str:
        return self.version.producto.pais

    @cached_property
    def zona(self) -> ZoneInfo:
        return ZoneInfo(self.tarifa.parametros["zona_horaria"])

    @property
    def nombre_del_plan(self) -> str:
        return str(self.tarifa.fila("planes_de_pago", clave=self.plan)["nombre"])

    def instante(self, dia: date) -> datetime:
        """When cover starts or ends on that day."""
        return datetime.combine(dia, time(), self.zona) + timedelta(hours=self.tarifa.parametros["hora_inicio"])

    def dia(self, instante: datetime) -> date:
        """The local date. Where cover starts at 24:00, midnight belongs to the day that ends."""
        local = instante.astimezone(self.zona)
        cierra_el_dia = local.time() == time() and self.tarifa.parametros["hora_inicio"] == 24
        return local.date() - timedelta(days=cierra_el_dia)

    def momento(self, instante: datetime, final: bool = False) -> str:
        """As papers state it. An end at midnight is 24:00 of the last day covered."""
        local = instante.astimezone(self.zona)
        if local.time() == time() and (final or self.dia(instante) != local.date()):
            return f"{formato.fecha(local.date() - timedelta(days=1))} 24:00"
        return formato.fecha(local)

    @property
    def ultimo_dia(self) -> date:
        """The last day with any cover."""
        return (self.fin - timedelta(seconds=1)).astimezone(self.zona).date()

    @property
    def vigencia(self) -> str:
        return f"Del {self.momento(self.inicio)} al {self.momento(self.fin, final=True)}"

    def contrato(self, datos: Datos | None = None, fin: datetime | None = None) -> Contrato:
        """What a ramo is given: the latest policy data and term, unless others are named."""
        tarifa = self.tarifa
        tipados = de_json(self.ramo.campos_poliza(tarifa), self.datos if datos is None else datos)
        return Contrato(tarifa, self.dia(self.inicio), self.dia(fin or self.fin), tipados, lector_de_series())

    @property
    def comision_antes_de_ceder_pct(self) -> Decimal:
        """Of the tariff premium."""
        return round(self.comision_pct * (CIEN - self.comision_cedida_pct) / CIEN + self.comision_cedida_pct, 6)

    @property
    def es_lider(self) -> bool:
        """The leader of a coaseguro bills the whole premium; a follower bills only its own share."""
        return not any(otra["lider"] for otra in self.coaseguro)

    @property
    def a_nuestro_cargo_pct(self) -> Decimal:
        """The share of the whole risk's premium and claims that goes through our books."""
        return CIEN if self.es_lider else self.participacion_pct

    def repartir_coaseguro(self, importe: Decimal) -> list[tuple[str, Decimal]]:
        """Each insurer's part of an amount for the whole risk, ours first."""
        nombres = ["Participación propia", *(otra["aseguradora"] for otra in self.coaseguro)]
        pesos = [self.participacion_pct, *(Decimal(otra["participacion_pct"]) for otra in self.coaseguro)]
        return list(zip(nombres, repartir(importe, pesos), strict=True))


class Riesgo(models.Model):
    """An inciso's data and what rating made of it. With no ``asegurado`` of its own, it has the policy's."""

    datos = models.JSONField(default=dict)
    asegurado = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+", db_index=False)
    beneficiario = models.ForeignKey(Persona, models.PROTECT, null=True, related_name="+", db_index=False)
    descripcion = models.CharField(max_length=250)
    zona = models.CharField(max_length=250, blank=True)
    clase = models.CharField(max_length=250, blank=True)
    riesgo = models.CharField(max_length=250, blank=True)
    identificadores = models.JSONField(default=list)
    suma_asegurada = DineroField(default=CERO)
    memoria = models.JSONField(default=list)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.descripcion
