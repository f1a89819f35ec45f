"""Dated series: units of account, exchange rates, price indexes and interest rates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Literal

from nucleo import formato
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import sumar_meses
from nucleo.models.catalogos import ValorDeSerie

_DIAS_SIN_MERCADO = 4  # Holy Thursday to Sunday


@dataclass(frozen=True)
class Serie:
    """A value holds for its day, for its calendar month or for a year from its date. A market rate also bridges
    the days with no trading."""

    clave: str
    nombre: str
    pais: str
    frecuencia: Literal["diaria", "mercado", "mensual", "anual"]
    unidad: str
    publicados: Mapping[date, Decimal] = field(default_factory=dict)
    fuente: str = ""  # of those

    def fecha_de_registro(self, dia: date) -> date:
        return dia.replace(day=1) if self.frecuencia == "mensual" else dia

    def fechas_que_rigen(self, dia: date) -> tuple[date, date]:
        """The first and last dates whose value may apply on a day."""
        if self.frecuencia == "mensual":
            return dia.replace(day=1), sumar_meses(dia.replace(day=1), 1) - timedelta(days=1)
        if self.frecuencia == "anual":
            return sumar_meses(dia, -12) + timedelta(days=1), dia
        return dia - timedelta(days=_DIAS_SIN_MERCADO if self.frecuencia == "mercado" else 0), dia


_UMA = {date(2025, 2, 1): Decimal("113.14"), date(2026, 2, 1): Decimal("117.31")}
SERIES = {
    serie.clave: serie
    for serie in (
        Serie("uma", "UMA diaria", "MX", "anual", "MXN", _UMA, "INEGI, Diario Oficial de la Federación"),
        Serie("udi", "UDI", "MX", "diaria", "MXN"),
        Serie("salario_minimo", "Salario mínimo diario", "MX", "anual", "MXN"),
        Serie("usd", "Tipo de cambio del dólar", "MX", "mercado", "MXN"),
        Serie("inpc", "Índice Nacional de Precios al Consumidor", "MX", "mensual", "puntos"),
        Serie("ccp_udis", "Costo de captación en UDIS (CCP-UDIS)", "MX", "mensual", "% anual"),
        Serie("ccp_dolares", "Costo de captación en dólares (CCP-dólares)", "MX", "mensual", "% anual"),
        Serie("cetes", "CETES a 28 días", "MX", "mensual", "% anual"),
        Serie("sofr", "Tasa SOFR", "MX", "mensual", "% anual"),
        Serie("uvr", "UVR", "CO", "diaria", "COP"),
        Serie("smmlv", "Salario mínimo mensual", "CO", "anual", "COP"),
        Serie("smdlv", "Salario mínimo diario de Colombia", "CO", "anual", "COP"),
        Serie("trm", "Tasa representativa del mercado", "CO", "mercado", "COP"),
        Serie("ipc", "Índice de Precios al Consumidor", "CO", "mensual", "puntos"),
        Serie("interes_bancario", "Interés bancario corriente", "CO", "mensual", "% efectivo anual"),
    )
}


class SerieSinValor(ErrorDeNegocio):
    def __init__(self, clave: str, dia: date) -> None:
        super().__init__(
            f"La serie «{SERIES[clave].nombre}» no tiene valor para el {formato.fecha(dia)}. "
            "Captúrelo o impórtelo en «Series e índices»."
        )
        self.clave, self.dia = clave, dia


def valor_de_serie(clave: str, dia: date) -> Decimal:
    serie = SERIES[clave]
    desde, hasta = serie.fechas_que_rigen(dia)
    valores = {fecha: valor for fecha, valor in serie.publicados.items() if desde <= fecha <= hasta}
    capturados = ValorDeSerie.objects.filter(serie=clave, fecha__range=(desde, hasta)).values_list("fecha", "valor")
    valores |= {fecha: Decimal(f"{valor.normalize():f}") for fecha, valor in capturados}
    if not valores:
        raise SerieSinValor(clave, dia)
    return valores[max(valores)]


def lector_de_series() -> Callable[[str, date], Decimal]:
    """``valor_de_serie`` with a memory, for one piece of work that asks many times."""
    return cache(valor_de_serie)
