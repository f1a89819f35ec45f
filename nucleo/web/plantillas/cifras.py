"""Filters for money, rates and dates. A missing value prints as nothing."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import template
from django.utils import timezone

from nucleo import formato
from nucleo.formato import Unidad

register = template.Library()


def _escribir(valor: Any, escribir: Callable[[Decimal], str]) -> str:
    return "" if valor is None or valor == "" else escribir(Decimal(str(valor)))


def hora_local(valor: Any) -> Any:
    """An instant stored in UTC goes to the active zone; one already placed in another zone stays there."""
    en_utc = isinstance(valor, datetime) and timezone.is_aware(valor) and not valor.utcoffset()
    return timezone.localtime(valor) if en_utc else valor


@register.filter
def dinero(valor: Any, moneda: str = "") -> str:
    return _escribir(valor, lambda cifra: formato.dinero(cifra, moneda))


@register.filter
def importe(valor: Any, moneda: str = "") -> str:
    """Money without the currency's code, for a table that states it once."""
    return _escribir(valor, lambda cifra: formato.dinero(cifra, moneda, codigo=False))


@register.filter
def en_letras(valor: Any, moneda: str) -> str:
    return _escribir(valor, lambda cifra: formato.en_letras(cifra, moneda))


@register.filter
def porcentaje(valor: Any, decimales: int = 4) -> str:
    return _escribir(valor, lambda cifra: formato.porcentaje(cifra, decimales))


@register.filter
def numero(valor: Any, decimales: int = 4) -> str:
    return _escribir(valor, lambda cifra: formato.numero(cifra, decimales))


@register.filter
def fecha(valor: date | None) -> str:
    """A date, or an instant with its time."""
    return formato.fecha(hora_local(valor)) if valor else ""


@register.filter
def dia(valor: date | None) -> str:
    return fecha(valor).partition(" ")[0]


@register.simple_tag
def en_unidad(valor: Any, unidad: str, moneda: str = "") -> str:
    return formato.cifra(hora_local(valor), Unidad(unidad), moneda)
