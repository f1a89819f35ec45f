"""Each country's business days, with the insurer's edits."""

from datetime import date

from nucleo.fechas import Calendario, Momento
from nucleo.models.catalogos import Feriado


def calendario(pais: str) -> Calendario:
    """One query. Keep the result when counting many terms."""
    return Calendario(pais, dict(Feriado.objects.filter(pais=pais).values_list("dia", "habil")))


def es_habil(dia: date, pais: str) -> bool:
    return calendario(pais).es_habil(dia)


def sumar(inicio: Momento, cantidad: int, unidad: str, pais: str) -> Momento:
    """``unidad`` is horas, dias, dias_habiles or meses."""
    cuenta_feriados = unidad == "dias_habiles" or (unidad == "meses" and pais == "CO")
    return (calendario(pais) if cuenta_feriados else Calendario(pais)).sumar(inicio, cantidad, unidad)
