"""The journal of a period for the accounting system. Each change of a balance is one debit and one equal credit."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Libro

CUENTAS = {
    "bancos": ("1100", "Bancos"),
    "deudores": ("1200", "Deudor por primas"),
    "recuperable": ("1300", "Importes recuperables de reaseguro"),
    "iva_pagado": ("1400", "IVA pagado"),
    "en_curso": ("2110", "Reserva de riesgos en curso"),
    "pendientes": ("2120", "Reserva de obligaciones pendientes"),
    "ibnr": ("2130", "Reserva de siniestros ocurridos y no reportados"),
    "otras_reservas": ("2140", "Otras reservas técnicas"),
    "dividendos_por_pagar": ("2150", "Dividendos y bonificaciones por aplicar"),
    "agentes": ("2200", "Comisiones por pagar"),
    "reaseguradores": ("2300", "Reaseguradores, cuenta corriente"),
    "coaseguradores": ("2310", "Coaseguradores, cuenta corriente"),
    "proveedores": ("2320", "Proveedores de asistencia"),
    "iva_por_cobrar": ("2400", "IVA trasladado por cobrar"),
    "iva_cobrado": ("2410", "IVA trasladado cobrado"),
    "primas": ("4100", "Primas directas"),
    "recargos": ("4200", "Recargos por pago fraccionado"),
    "derechos": ("4210", "Derechos de póliza"),
    "comision_cedida": ("4300", "Comisiones de reaseguro"),
    "siniestros_cedidos": ("4400", "Siniestros a cargo de reaseguradores"),
    "cedidas": ("5100", "Primas cedidas"),
    "no_proporcional": ("5110", "Costo del reaseguro no proporcional"),
    "incremento_en_curso": ("5200", "Incremento de la reserva de riesgos en curso"),
    "incremento_otras": ("5210", "Incremento de otras reservas"),
    "siniestros": ("5300", "Siniestros"),
    "comisiones": ("5400", "Comisiones de agentes"),
    "dividendos": ("5500", "Dividendos y bonificaciones"),
}
"""Key → the number and name that an account has until the insurer gives its own."""

CARGO_Y_ABONO = {
    C.EMITIDA: ("deudores", "primas"),
    C.DE_COASEGURADORES: ("deudores", "coaseguradores"),
    C.COMISION_DE_COASEGURADORES: ("coaseguradores", "agentes"),
    C.PAGADO_POR_COASEGURADORES: ("coaseguradores", "bancos"),
    C.REMESAS_DE_COASEGURO: ("coaseguradores", "bancos"),
    C.SERVICIOS: ("deudores", "proveedores"),
    C.RECARGOS: ("deudores", "recargos"),
    C.DERECHOS: ("deudores", "derechos"),
    C.IVA: ("deudores", "iva_por_cobrar"),
    C.DIVIDENDOS: ("dividendos", "deudores"),
    C.COBRADO: ("bancos", "deudores"),
    C.COMPENSADO: ("bancos", "deudores"),  # the claim's payment is credited to the bank in full
    C.IVA_COBRADO: ("iva_por_cobrar", "iva_cobrado"),
    C.COMISION: ("comisiones", "agentes"),
    C.COMISION_PAGADA: ("agentes", "bancos"),
    C.IVA_DE_COMISIONES: ("iva_pagado", "bancos"),
    C.CEDIDA: ("cedidas", "reaseguradores"),
    C.COMISION_CEDIDA: ("reaseguradores", "comision_cedida"),
    C.NO_PROPORCIONAL: ("no_proporcional", "reaseguradores"),
    C.REMESAS: ("reaseguradores", "bancos"),
    C.PAGADO: ("siniestros", "bancos"),
    C.PAGADO_CEDIDO: ("reaseguradores", "siniestros_cedidos"),
    C.EN_CURSO: ("incremento_en_curso", "en_curso"),
    C.EN_CURSO_CEDIDA: ("recuperable", "incremento_en_curso"),
    C.PENDIENTES: ("siniestros", "pendientes"),
    C.PENDIENTES_CEDIDOS: ("recuperable", "siniestros_cedidos"),
    C.IBNR: ("siniestros", "ibnr"),
    C.IBNR_CEDIDO: ("recuperable", "siniestros_cedidos"),
    C.CATASTROFICA: ("incremento_otras", "otras_reservas"),
    C.PREVISION: ("incremento_otras", "otras_reservas"),
    C.PREVISION_DEL_RAMO: ("incremento_otras", "otras_reservas"),
    C.DESVIACION: ("incremento_otras", "otras_reservas"),
    C.CONTINGENCIA: ("incremento_otras", "otras_reservas"),
    C.PARA_DIVIDENDOS: ("dividendos", "dividendos_por_pagar"),
    C.BONIFICACIONES: ("dividendos", "dividendos_por_pagar"),
}


class Renglon(NamedTuple):
    ramo: str
    concepto: C
    cuenta: str
    cargo: Decimal
    abono: Decimal


def diario(cambios: Libro, moneda: str) -> Iterator[Renglon]:
    """Expenses, investment income and taxes come from the accounting system, so they are not sent back to it."""
    for concepto, cuentas in CARGO_Y_ABONO.items():
        for segmento, cambio in cambios.items():
            if segmento.moneda == moneda and (importe := cambio[concepto]):
                cargo, abono = cuentas if importe > 0 else reversed(cuentas)
                yield Renglon(segmento.ramo, concepto, cargo, abs(importe), CERO)
                yield Renglon(segmento.ramo, concepto, abono, CERO, abs(importe))
