"""When instalments fall due, and when cover ceases for want of payment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from nucleo.dinero import CERO
from nucleo.fechas import meses_cumplidos, sumar_meses

MEDIODIA = time(12)


class Periodo(NamedTuple):
    numero: int
    desde: date
    hasta: date


class Hueco(NamedTuple):
    """Time without cover. It has no end until the policy is rehabilitated."""

    desde: datetime
    hasta: datetime | None

    def contiene(self, instante: datetime) -> bool:
        return self.desde <= instante and (self.hasta is None or instante < self.hasta)


class Reanudacion(NamedTuple):
    """Cover resumes at ``desde``; what was overdue when that was ``concedida`` must be paid by ``limite``."""

    desde: datetime
    concedida: datetime
    limite: datetime


@dataclass(frozen=True)
class Deuda:
    """The contratante's share of a recibo, with what was applied to it and as of when."""

    importe: Decimal
    limite: datetime
    abonos: Sequence[tuple[datetime, Decimal]] = ()

    @property
    def incumplida(self) -> bool:
        """Not met by its limit. For a limit still to come: not met yet."""
        return sum((importe for instante, importe in self.abonos if instante < self.limite), CERO) < self.importe

    def tras(self, reanudacion: Reanudacion) -> "Deuda":
        return replace(self, limite=reanudacion.limite) if self.limite <= reanudacion.concedida else self


def periodos(inicio: date, fin: date, pagos: int) -> list[Periodo]:
    """Equal periods of a term, each due at its start: whole months where the term divides so, otherwise days."""
    meses = meses_cumplidos(inicio, fin)
    if sumar_meses(inicio, meses) == fin and meses % pagos == 0:
        cortes = [sumar_meses(inicio, i * meses // pagos) for i in range(pagos)]
    else:
        cortes = sorted({inicio + timedelta(days=i * (fin - inicio).days // pagos) for i in range(pagos)})
    return [Periodo(numero, *extremos) for numero, extremos in enumerate(pairwise([*cortes, fin]), 1)]


def periodos_por_vencer(todos: Sequence[Periodo], efecto: date, hoy: date) -> list[Periodo]:
    """Where an endoso's premium goes: the instalments still to fall due or, if none is left, one due at once."""
    pendientes = [periodo for periodo in todos if periodo.desde >= max(efecto, hoy)]
    return pendientes or [todos[-1]._replace(desde=min(efecto, todos[-1].hasta))]


def instante_de_cesacion(ultimo_dia: date, pais: str, zona: tzinfo) -> datetime:
    """In Mexico cover ceases at noon on the last day to pay; in Colombia, when that day ends."""
    if pais == "MX":
        return datetime.combine(ultimo_dia, MEDIODIA, zona)
    return datetime.combine(ultimo_dia + timedelta(days=1), time(), zona)


def huecos(deudas: Sequence[Deuda], reanudaciones: Sequence[Reanudacion] = ()) -> list[Hueco]:
    """The stretches without cover. Paying late does not close one; only a rehabilitación does.

    The last may start in the future: it is when cover will cease if nothing more is paid.
    """
    resultado = []
    for reanudacion in sorted(reanudaciones):
        cese = _primer_incumplimiento(deudas)
        if cese and cese < reanudacion.desde:
            resultado.append(Hueco(cese, reanudacion.desde))
        deudas = [deuda.tras(reanudacion) for deuda in deudas]
    if cese := _primer_incumplimiento(deudas):
        resultado.append(Hueco(cese, None))
    return resultado


def _primer_incumplimiento(deudas: Sequence[Deuda]) -> datetime | None:
    return min((deuda.limite for deuda in deudas if deuda.incumplida), default=None)
