"""The figures that a valuation keeps for each currency and accounting ramo.

All are balances at the cut-off: a flow is kept as its total since the first day, so that the result of any period is
the difference between two valuations.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from nucleo.dinero import CERO


class Concepto(StrEnum):
    etiqueta: str

    def __new__(cls, clave: str, etiqueta: str = "") -> "Concepto":
        concepto = str.__new__(cls, clave)
        concepto._value_, concepto.etiqueta = clave, etiqueta
        return concepto

    EMITIDA = "emitida", "Primas directas"
    DIVIDENDOS = "dividendos", "Dividendos y bonificaciones otorgados"
    COMISION = "comision", "Comisiones de agentes"
    CEDIDA = "cedida", "Primas cedidas"
    COMISION_CEDIDA = "comision_cedida", "Comisiones y participaciones de reaseguro"
    NO_PROPORCIONAL = "no_proporcional", "Costo del reaseguro no proporcional"
    PAGADO = "pagado", "Siniestros pagados, netos de salvamentos"
    PAGADO_CEDIDO = "pagado_cedido", "Siniestros pagados a cargo de reaseguradores"

    NO_DEVENGADA = "no_devengada", "Prima no devengada"
    NO_DEVENGADA_CEDIDA = "no_devengada_cedida", "Prima no devengada cedida"
    COMISION_NO_DEVENGADA = "comision_no_devengada", "Comisión no devengada"
    EN_CURSO = "en_curso", "Reserva de riesgos en curso"
    EN_CURSO_CEDIDA = "en_curso_cedida", "Riesgos en curso a cargo de reaseguradores"
    PENDIENTES = "pendientes", "Obligaciones pendientes por siniestros"
    PENDIENTES_CEDIDOS = "pendientes_cedidos", "Siniestros pendientes a cargo de reaseguradores"
    IBNR = "ibnr", "Siniestros ocurridos y no reportados (IBNR)"
    IBNR_CEDIDO = "ibnr_cedido", "IBNR a cargo de reaseguradores"
    CATASTROFICA = "catastrofica", "Reserva de riesgos catastróficos"
    PREVISION = "prevision", "Reserva de previsión"
    DESVIACION = "desviacion", "Reserva de desviación de siniestralidad"
    PARA_DIVIDENDOS = "para_dividendos", "Reserva para dividendos"
    CONTINGENCIA = "contingencia", "Reserva de contingencia"
    PREVISION_DEL_RAMO = "prevision_del_ramo", "Reserva de previsión que lleva el ramo"
    BONIFICACIONES = "bonificaciones", "Dividendos y bonificaciones por aplicar"

    OTRA_ADQUISICION = "otra_adquisicion", "Otros gastos de adquisición"
    FINANCIEROS = "financieros", "Productos financieros"
    OPERACION = "operacion", "Gastos de operación"
    APORTACIONES = "aportaciones", "Cuotas a organismos integradores"
    ISR = "isr", "Impuesto sobre la renta"
    PTU = "ptu", "Participación de los trabajadores en las utilidades"

    DE_COASEGURADORES = "de_coaseguradores", "Primas cobrables por cuenta de coaseguradores"
    COMISION_DE_COASEGURADORES = "comision_de_coaseguradores", "Comisiones a cargo de coaseguradores"
    PAGADO_POR_COASEGURADORES = "pagado_por_coaseguradores", "Siniestros pagados por cuenta de coaseguradores"
    SERVICIOS = "servicios", "Servicios de terceros cobrados con la prima"
    RECARGOS = "recargos", "Recargos por pago fraccionado"
    DERECHOS = "derechos", "Derechos de póliza"
    IVA = "iva", "IVA de los recibos"
    IVA_COBRADO = "iva_cobrado", "IVA cobrado"
    COBRADO = "cobrado", "Cobros, menos devoluciones"
    COMPENSADO = "compensado", "Primas compensadas con siniestros"
    REMESAS = "remesas", "Remesas a reaseguradores, menos las recibidas"
    REMESAS_DE_COASEGURO = "remesas_de_coaseguro", "Remesas a coaseguradores, menos las recibidas"
    COMISION_PAGADA = "comision_pagada", "Comisiones liquidadas"
    IVA_DE_COMISIONES = "iva_de_comisiones", "IVA de las comisiones liquidadas"


ACUMULATIVAS = (
    Concepto.CATASTROFICA,
    Concepto.PREVISION,
    Concepto.DESVIACION,
    Concepto.PARA_DIVIDENDOS,
    Concepto.CONTINGENCIA,
)
DE_CONTABILIDAD = (
    Concepto.OTRA_ADQUISICION,
    Concepto.FINANCIEROS,
    Concepto.OPERACION,
    Concepto.APORTACIONES,
    Concepto.ISR,
    Concepto.PTU,
)
SIN_RAMO = ""
RAMOS_CONTABLES = {
    "040": "Responsabilidad civil",
    "050": "Transportes",
    "060": "Incendio",
    "070": "Riesgos catastróficos",
    "080": "Agrícola y de animales",
    "090": "Automóviles",
    "100": "Crédito",
    "110": "Diversos",
    SIN_RAMO: "General",
}


def nombre_de_ramo(ramo: str) -> str:
    """A cover's accounting ramo is free text; the usual Mexican codes are given their names."""
    return RAMOS_CONTABLES.get(ramo, ramo)


class Segmento(NamedTuple):
    """Figures of different currencies are never added. What belongs to no ramo has ``SIN_RAMO``."""

    moneda: str
    ramo: str

    def __str__(self) -> str:
        return f"{nombre_de_ramo(self.ramo)} ({self.moneda})"

    @property
    def clave(self) -> str:
        return f"{self.moneda}:{self.ramo}"

    @classmethod
    def de_clave(cls, clave: str) -> "Segmento":
        moneda, _, ramo = clave.partition(":")
        return cls(moneda, ramo)


class Saldos(dict[Concepto, Decimal]):
    def __missing__(self, concepto: Concepto) -> Decimal:
        return CERO

    def __sub__(self, otros: "Saldos") -> "Saldos":
        return Saldos({concepto: self[concepto] - otros[concepto] for concepto in self.keys() | otros.keys()})

    def de(self, *conceptos: Concepto) -> Decimal:
        return sum((self[concepto] for concepto in conceptos), CERO)


Importe = tuple[str, str, Concepto, Decimal]
"""Currency, accounting ramo, concept and amount."""

Libro = Mapping[Segmento, Saldos]


def reunir(importes: Iterable[Importe]) -> dict[Segmento, Saldos]:
    libro: dict[Segmento, Saldos] = {}
    for moneda, ramo, concepto, importe in importes:
        libro.setdefault(Segmento(moneda, ramo), Saldos())[concepto] += importe
    return libro


def restar(final: Libro, inicial: Libro) -> dict[Segmento, Saldos]:
    segmentos = sorted(final.keys() | inicial.keys())
    return {segmento: final.get(segmento, Saldos()) - inicial.get(segmento, Saldos()) for segmento in segmentos}


def total(libro: Libro, moneda: str) -> Saldos:
    suma = Saldos()
    for segmento, saldos in libro.items():
        if segmento.moneda == moneda:
            for concepto, importe in saldos.items():
                suma[concepto] += importe
    return suma
