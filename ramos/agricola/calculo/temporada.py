"""Days of the year with no year, and the seasons that they bound, across New Year too."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta

from nucleo.fechas import MESES, meses_cumplidos
from nucleo.texto import plegar

_BISIESTO = 2000

DiaDelAnio = tuple[int, int]


def dia_del_anio(texto: str) -> DiaDelAnio:
    """(month, day) from "15 de abril", "15/04", "15-abr", or the whole date that a spreadsheet makes of those."""
    partes = re.findall(r"\d+|[a-z]{3,}", plegar(texto))
    if len(partes) >= 3 and len(partes[0]) == 4:
        partes = [partes[2], partes[1]]
    try:
        dia, mes = partes[:2]
        numero = int(mes) if mes.isdigit() else [nombre[:3] for nombre in MESES].index(mes[:3]) + 1
        return numero, date(_BISIESTO, numero, int(dia)).day
    except (ValueError, OverflowError):
        raise ValueError(f"«{texto}» no es un día del año; escríbalo como «15 de abril».") from None


def en_el_anio(dia: DiaDelAnio, anio: int) -> date:
    return date(anio, dia[0], min(dia[1], monthrange(anio, dia[0])[1]))


def _proximo(dia: DiaDelAnio, desde: date) -> date:
    candidato = en_el_anio(dia, desde.year)
    return candidato if candidato >= desde else en_el_anio(dia, desde.year + 1)


@dataclass(frozen=True)
class Temporada:
    """It belongs to the year in which its sowing opens. All three days are included."""

    siembra_desde: date
    siembra_hasta: date
    cosecha_hasta: date

    @property
    def anio(self) -> int:
        return self.siembra_desde.year

    def admite(self, siembra: date) -> bool:
        return self.siembra_desde <= siembra <= self.siembra_hasta


def temporada(desde: str, hasta: str, cosecha: str, dia: date) -> Temporada:
    """The last season whose sowing opened on or before a day."""
    apertura = dia_del_anio(desde)
    inicio = en_el_anio(apertura, dia.year if en_el_anio(apertura, dia.year) <= dia else dia.year - 1)
    cierre = _proximo(dia_del_anio(hasta), inicio)
    return Temporada(inicio, cierre, _proximo(dia_del_anio(cosecha), cierre + timedelta(days=1)))


def mes_del_cultivo(siembra: date, dia: date) -> int:
    """Month 1 starts at sowing, and also stands for the land's preparation before it."""
    return max(meses_cumplidos(siembra, dia) + 1, 1)
