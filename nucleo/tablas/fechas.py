"""Dates as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from nucleo.texto import plegar

_NOMBRES = (
    "enero january",
    "febrero february",
    "marzo march",
    "abril april",
    "mayo",
    "junio june",
    "julio july",
    "agosto august",
    "septiembre setiembre september",
    "octubre october",
    "noviembre november",
    "diciembre december",
)
MESES = {
    nombre[:largo]: numero
    for numero, nombres in enumerate(_NOMBRES, 1)
    for nombre in nombres.split()
    for largo in (3, 4, None)
}
_HORA = re.compile(
    r"[t, ]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?|h(?:rs)?\.?)? ?(?:z|utc|[-+]\d\d:?\d\d)?$"
)
_DIA_DE_LA_SEMANA = re.compile(r"^(?:lun|mar(?=tes)|mie|jue|vie|sab|dom|mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_RELLENO = {"de", "del", "o", "ro", "st", "nd", "rd", "th"}
_ORIGEN_DE_EXCEL = date(1899, 12, 30)
_SERIALES = range(10_000, 110_000)  # from 1927: a smaller number is more likely a year or a mistake
_PIVOTE_DE_SIGLO = 50
SIN_DIA = "Las fechas sin día se tomaron como el día 1 del mes"


class Leida(NamedTuple):
    dia: date
    aviso: str = ""


def de_numero(numero: float) -> date:
    """An Excel serial, or 20270131."""
    entero = int(numero)
    if entero in _SERIALES:
        return _ORIGEN_DE_EXCEL + timedelta(days=entero)
    if 1900_01_01 <= entero <= 2199_12_31:
        return date(entero // 10_000, entero // 100 % 100, entero % 100)
    raise ValueError(numero)


def _partes(texto: str) -> list[str]:
    texto = _DIA_DE_LA_SEMANA.sub("", _HORA.sub("", plegar(texto)))
    return [parte for parte in re.findall(r"[0-9]+|[a-z]+", texto) if parte not in _RELLENO]


def lleva_el_mes_primero(texto: str) -> bool:
    """True for 01/31/2027, which has no other reading."""
    partes = re.match(r"(\d\d?)[-/. ](\d\d?)[-/. ]\d\d", texto)
    return bool(partes and 0 < int(partes[1]) <= 12 < int(partes[2]) <= 31)


def sin_orden_probado(textos: Iterable[str]) -> str:
    """A date that would be another with the month first, unless some day above 12 proves the order."""
    dudosa = ""
    for texto in textos:
        if partes := re.match(r"(\d\d?)[-/. ](\d\d?)[-/. ]\d\d", texto):
            if int(partes[1]) > 12:
                return ""
            dudosa = dudosa or (texto if int(partes[1]) != int(partes[2]) else "")
    return dudosa


def de_texto(texto: str, mes_primero: bool = False) -> Leida:
    """Raises ValueError."""
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?|\d{8}", texto):
        return Leida(de_numero(float(texto.replace(",", "."))))
    partes, aviso = _partes(texto), ""
    if len(partes) == 2 and any(parte.isdigit() and len(parte) == 4 for parte in partes):
        anio, mes = partes if partes[0].isdigit() and len(partes[0]) == 4 else partes[::-1]
        dia, aviso = "1", SIN_DIA
    elif len(partes) != 3:
        raise ValueError(texto)
    elif partes[0].isdigit() and len(partes[0]) == 4:
        anio, mes, dia = partes
    elif partes[0] in MESES or (mes_primero and partes[1] not in MESES):
        mes, dia, anio = partes
    else:
        dia, mes, anio = partes
    if len(anio) == 2:
        anio = f"{20 if int(anio) < _PIVOTE_DE_SIGLO else 19}{anio}"
        aviso = "Los años de dos cifras se tomaron entre 1950 y 2049"
    return Leida(date(int(anio), MESES.get(mes) or int(mes), int(dia)), aviso)
