"""Holidays and series, for their pages."""

from dataclasses import dataclass
from datetime import date

from nucleo.fechas import feriados_de_fabrica
from nucleo.models import Feriado, ValorDeSerie
from nucleo.series import Serie


@dataclass(frozen=True)
class DiaSenalado:
    dia: date
    nombre: str
    habil: bool
    editado: bool


def dias_senalados(pais: str, anio: int) -> list[DiaSenalado]:
    dias = {dia: DiaSenalado(dia, nombre, False, False) for dia, nombre in feriados_de_fabrica(pais, anio).items()}
    for uno in Feriado.objects.filter(pais=pais, dia__year=anio):
        dias[uno.dia] = DiaSenalado(uno.dia, uno.nombre, uno.habil, True)
    return [dias[dia] for dia in sorted(dias)]


def valores_de(serie: Serie) -> list[ValorDeSerie]:
    """Newest first. Those that ship with the system come as unsaved rows."""
    valores = {
        fecha: ValorDeSerie(serie=serie.clave, fecha=fecha, valor=valor, fuente=serie.fuente)
        for fecha, valor in serie.publicados.items()
    }
    valores |= {uno.fecha: uno for uno in ValorDeSerie.objects.filter(serie=serie.clave)}
    return [valores[fecha] for fecha in sorted(valores, reverse=True)]
