"""Unearned premium, gross and ceded, against bare SQL and against a loop in Python."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.db import connection

from benchmarks.banco import Banco
from benchmarks.medidas import Medida, cronometrar
from nucleo.fechas import fin_de_mes
from polizas.models import Partida
from reaseguro.models import PrimaCedida
from reservas.calculo.devengo import no_devengada
from reservas.selectors import partidas
from reservas.selectors.cierres import mes_pasado
from reservas.selectors.libros import FUENTES, sumar

VECES = 3


def _del_producto(corte: date) -> list[Decimal]:
    fuentes = (FUENTES["no_devengada"], FUENTES["no_devengada_cedida"])
    return [sum((importe for *_, importe in sumar(fuente, corte)), Decimal()) for fuente in fuentes]


def _sql_desnudo(corte: date) -> None:
    """One sum over each table: no rounding, no split by ramo and no accounting month."""
    dia = corte.toordinal() + 1
    with connection.cursor() as cursor:
        for modelo, columna, filtro in ((Partida, "propio", "TRUE"), (PrimaCedida, "importe", "contrato_id + 0 > 0")):
            cursor.execute(
                f"SELECT SUM({columna} * (dia_hasta - {dia}) / (dia_hasta - dia_desde)) FROM {modelo._meta.db_table}"
                f" WHERE dia_desde < {dia} AND dia_hasta > {dia} AND {filtro}"
            )
            cursor.fetchall()


def _en_un_ciclo(corte: date) -> list[Decimal]:
    brutas, cedidas = partidas.directas(corte).iterator(5000), partidas.cedidas(corte).iterator(5000)
    return [
        sum((no_devengada(una.propio, una.desde, una.hasta, corte) for una in brutas), Decimal()),
        sum((no_devengada(una.importe, una.desde, una.hasta, corte) for una in cedidas), Decimal()),
    ]


def medir(banco: Banco) -> Iterator[Medida]:
    banco.abrir()
    corte = fin_de_mes(mes_pasado())
    ciclo, esperados = cronometrar(lambda: _en_un_ciclo(corte))
    piso, _ = cronometrar(lambda: _sql_desnudo(corte), VECES)
    segundos, obtenidos = cronometrar(lambda: _del_producto(corte), VECES)
    lineas = f"{partidas.partidas(corte).count():,} gross and {partidas.cedidas(corte).count():,} ceded lines"
    yield Medida("unearned.against_sql", segundos, "s", 3 * piso, piso, f"{segundos / piso:.1f}x bare SQL; {lineas}")
    yield Medida("unearned.against_loop", segundos, "s", ciclo / 5, ciclo, f"{ciclo / segundos:.0f}x the loop's speed")
    diferencia = sum(abs(uno - otro) for uno, otro in zip(obtenidos, esperados, strict=True))
    yield Medida("unearned.difference", float(diferencia), "MXN", 0, nota="gross {:,}, ceded {:,}".format(*obtenidos))
