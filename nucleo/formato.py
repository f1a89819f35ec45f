"""How figures and dates are written, on screen and on paper."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from typing import Any

from nucleo.dinero import redondear

_A_COLOMBIANO = str.maketrans(",.", ".,")


class Unidad(StrEnum):
    """Percentages and per-mille rates hold the figure that is printed: 25 is 25 %."""

    TEXTO = "texto"
    ENTERO = "entero"
    NUMERO = "numero"
    DINERO = "dinero"
    PORCENTAJE = "porcentaje"
    MILLAR = "millar"
    FACTOR = "factor"
    FECHA = "fecha"


def _separadores(texto: str, moneda: str) -> str:
    return texto.translate(_A_COLOMBIANO) if moneda == "COP" else texto


def numero(valor: Decimal | int | float, decimales: int = 4, minimo: int = 0, moneda: str = "") -> str:
    """At most ``decimales`` places and at least ``minimo``, with the separators of the currency's country."""
    exacto = Decimal(str(valor)).quantize(Decimal(1).scaleb(-decimales), ROUND_HALF_UP) + 0
    entero, _, fraccion = f"{exacto:,f}".partition(".")
    fraccion = fraccion.rstrip("0").ljust(minimo, "0")
    return _separadores(f"{entero}.{fraccion}" if fraccion else entero, moneda)


def dinero(importe: Decimal | int, moneda: str = "", codigo: bool = True) -> str:
    """``$1,234.50 MXN`` or ``$1.234,50 COP``."""
    importe = redondear(Decimal(importe))
    cifra = f"{'-' if importe < 0 else ''}${_separadores(f'{abs(importe):,f}', moneda)}"
    return f"{cifra}\u00a0{moneda}" if moneda and codigo else cifra


def porcentaje(valor: Decimal | int | float, decimales: int = 4, moneda: str = "") -> str:
    return f"{numero(valor, decimales, min(2, decimales), moneda)}\u00a0%"


def millar(valor: Decimal | int | float, moneda: str = "") -> str:
    return f"{numero(valor, 4, 2, moneda)}\u00a0‰"


def fecha(valor: date) -> str:
    """Day first. An instant is written in the zone it carries."""
    return valor.strftime("%d/%m/%Y %H:%M" if isinstance(valor, datetime) else "%d/%m/%Y")


def cifra(valor: Any, unidad: Unidad, moneda: str = "") -> str:
    """Any value in its unit. Text passes through, so a totals row may hold a label in any column."""
    if valor is None:
        return ""
    if isinstance(valor, bool):
        return "Sí" if valor else "No"
    if isinstance(valor, date):
        return fecha(valor)
    if isinstance(valor, str) or unidad in (Unidad.TEXTO, Unidad.FECHA):
        return str(valor)
    if unidad is Unidad.DINERO:
        return dinero(Decimal(str(valor)), moneda, codigo=False)
    if unidad is Unidad.PORCENTAJE:
        return porcentaje(valor, moneda=moneda)
    if unidad is Unidad.MILLAR:
        return millar(valor, moneda)
    return numero(valor, {Unidad.ENTERO: 0, Unidad.NUMERO: 4, Unidad.FACTOR: 6}[unidad], moneda=moneda)


def algunos(valores: Sequence[object], cuantos: int = 8) -> str:
    """``A, B y 3 más``, for a message that must stay short."""
    resto = f" y {len(valores) - cuantos:,} más" if len(valores) > cuantos else ""
    return ", ".join(map(str, valores[:cuantos])) + resto


def en_letras(importe: Decimal, moneda: str) -> str:
    """``veintiún mil pesos 50/100 M.N.``, as a finiquito or a recibo states it."""
    from num2words import num2words

    entero, centavos = divmod(int(abs(redondear(importe)) * 100), 100)
    # Currency mode shortens "veintiuno mil" to "veintiún mil"; plain mode does not.
    letras = str(num2words(Decimal(entero), lang="es", to="currency", currency="MXN")).partition(" peso")[0]
    if letras.endswith(("millón", "millones", "billón", "billones")):
        letras += " de"
    singular, plural, sufijo = {
        "MXN": ("peso", "pesos", "M.N."),
        "COP": ("peso", "pesos", "M/CTE"),
        "USD": ("dólar", "dólares", "USD"),
    }[moneda]
    return (
        f"{'menos ' if importe < 0 else ''}{letras} {singular if entero == 1 else plural} {centavos:02d}/100 {sufijo}"
    )
