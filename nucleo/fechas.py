"""Counting time in hours, days, business days and months."""

from calendar import monthrange
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import TypeVar

Momento = TypeVar("Momento", date, datetime)
UN_DIA = timedelta(days=1)
SABADO = 5
MESES = (
    "enero", "febrero", "marzo", "abril", "mayo", "junio",
    "julio", "agosto", "septiembre", "octubre", "noviembre", "diciembre",
)  # fmt: skip


def sumar_meses(inicio: Momento, meses: int) -> Momento:
    """The same day of the month, or the month's last."""
    anio, mes = divmod(inicio.year * 12 + inicio.month - 1 + meses, 12)
    return inicio.replace(year=anio, month=mes + 1, day=min(inicio.day, monthrange(anio, mes + 1)[1]))


def sumar_anios(inicio: date, anios: int) -> date:
    return sumar_meses(inicio, 12 * anios)


def mes_siguiente(dia: date) -> date:
    """The first day of the next month."""
    return sumar_meses(dia.replace(day=1), 1)


def fin_de_mes(dia: date) -> date:
    return mes_siguiente(dia) - UN_DIA


def nombre_de_mes(dia: date) -> str:
    return f"{MESES[dia.month - 1]} de {dia.year}"


def meses_cumplidos(inicio: date, dia: date) -> int:
    """Whole months, each ending where ``sumar_meses`` says."""
    meses = (dia.year - inicio.year) * 12 + dia.month - inicio.month
    return meses - (sumar_meses(inicio, meses) > dia)


def periodos_entre(inicio: date, dia: date, meses: int = 1) -> Decimal:
    """Whole periods of ``meses`` months since ``inicio``, plus the elapsed share of the current one, by days."""
    enteros = meses_cumplidos(inicio, dia) // meses
    abre, cierra = sumar_meses(inicio, enteros * meses), sumar_meses(inicio, (enteros + 1) * meses)
    return enteros + Decimal((dia - abre).days) / (cierra - abre).days


@cache
def feriados_de_fabrica(pais: str, anio: int) -> Mapping[date, str]:
    """The statutory holidays and, for Mexico, the days on which insurers usually close too."""
    import holidays
    from dateutil.easter import easter

    feriados = dict(holidays.country_holidays(pais, years=anio, language="es"))
    if pais == "MX":
        feriados |= {
            easter(anio) - 3 * UN_DIA: "Jueves Santo",
            easter(anio) - 2 * UN_DIA: "Viernes Santo",
            date(anio, 11, 2): "Día de Muertos",
            date(anio, 12, 12): "Día del Empleado Bancario",
        }
    return feriados


@dataclass(frozen=True)
class Calendario:
    """``cambios`` holds the insurer's edits: True makes a day a business day and False a holiday."""

    pais: str
    cambios: Mapping[date, bool] = field(default_factory=dict)

    def es_habil(self, momento: date) -> bool:
        dia = momento.date() if isinstance(momento, datetime) else momento
        if dia in self.cambios:
            return self.cambios[dia]
        return dia.weekday() < SABADO and dia not in feriados_de_fabrica(self.pais, dia.year)

    def siguiente_habil(self, momento: Momento) -> Momento:
        """The same day, if it is a business day."""
        while not self.es_habil(momento):
            momento += UN_DIA
        return momento

    def sumar(self, inicio: Momento, cantidad: int, unidad: str) -> Momento:
        """The end of a term; the starting day does not count. An instant must carry the zone whose days are meant."""
        if unidad == "horas":
            if not isinstance(inicio, datetime):
                raise TypeError("A term in hours starts at an instant.")
            return (inicio.astimezone(UTC) + timedelta(hours=cantidad)).astimezone(inicio.tzinfo)
        if unidad == "dias":
            return inicio + cantidad * UN_DIA
        if unidad == "meses":
            fin = sumar_meses(inicio, cantidad)
            return self.siguiente_habil(fin) if self.pais == "CO" and cantidad > 0 else fin
        if unidad != "dias_habiles":
            raise ValueError(f"Unknown unit of time: {unidad}")
        fin, paso = inicio, UN_DIA if cantidad > 0 else -UN_DIA
        for _ in range(abs(cantidad)):
            fin += paso
            while not self.es_habil(fin):
                fin += paso
        return fin
