"""Posted premium at a cut-off, and its unearned part as integer SQL that is exact on every database."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db.models import BigIntegerField, Case, F, Func, Q, QuerySet, When
from django.db.models.expressions import Expression, RawSQL
from django.db.models.functions import Cast, Round

from nucleo import reloj
from nucleo.dinero import CERO, redondear
from nucleo.fechas import UN_DIA
from nucleo.models import DineroField, suma
from polizas.models import Movimiento, Partida, Poliza
from reaseguro.models import PrimaCedida
from reservas.calculo.conceptos import Segmento
from reservas.calculo.devengo import DECIMALES_DEL_FACTOR, TODO_EL_PLAZO, Patron, no_devengada, patron_de
from tarifas.models import Version
from tarifas.selectors.versiones import tarifa_de

DIVIDENDOS = Q(concepto__in=[Partida.Concepto.DIVIDENDO, Partida.Concepto.BONIFICACION])
NINGUNA = Q(pk__in=[])

_ESCALA_DE_TASA = 10**8  # percentages have six decimals
_SIN_DESBORDE = 10**13  # twice this many centavos, times any number of days, fits in 64 bits


def versiones_emitidas() -> list[Version]:
    return list(Version.objects.exclude(aprobada=None).select_related("producto"))


def segmentos() -> list[Segmento]:
    """Those that some product can post to."""
    return sorted(
        {
            Segmento(version.producto.moneda, cobertura.ramo_contable)
            for version in versiones_emitidas()
            for cobertura in tarifa_de(version).coberturas.values()
        }
    )


def _de_versiones(versiones: Sequence[Version]) -> Q:
    return Q(poliza__in=Poliza.objects.filter(version__in=versiones).values("pk"))


def de_terceros() -> Q:
    """Lines of covers bought from an outside provider, which are not direct premium."""
    por_claves = defaultdict(list)
    for version in versiones_emitidas():
        if claves := tuple(una.clave for una in tarifa_de(version).coberturas.values() if una.servicio_externo):
            por_claves[claves].append(version)
    filtro = NINGUNA
    for claves, versiones in por_claves.items():
        filtro |= Q(cobertura__in=claves) & _de_versiones(versiones)
    return filtro


def _al_corte(corte: date) -> Q:
    """By accounting month. Within the month, a movement counts from its effect or its entry, whichever is first."""
    mes, manana = corte.replace(day=1), corte + UN_DIA
    if manana.day == 1:
        return Q(mes__lte=mes)
    fin = reloj.a_las(manana)
    posteriores = Movimiento.objects.filter(mes=mes, efecto__gte=fin, registrado__gte=fin)
    return Q(mes__lt=mes) | (Q(mes=mes) & ~Q(movimiento__in=posteriores))


def partidas(corte: date) -> QuerySet[Partida]:
    return Partida.objects.filter(_al_corte(corte))


def directas(corte: date) -> QuerySet[Partida]:
    return partidas(corte).exclude(DIVIDENDOS).exclude(de_terceros())


def cedidas(corte: date) -> QuerySet[PrimaCedida]:
    return PrimaCedida.objects.filter(_al_corte(corte), contrato__isnull=False)


def _proporcion(importe: str, parte: str, todo: str) -> str:
    """importe × parte ÷ todo, halves away from zero, without overflow.

    Integer division truncates towards zero in both databases, and trunc(2x) − trunc(x) is x so rounded.
    """
    resto = f"({importe} %% {todo}) * {parte}"
    return f"{importe} / {todo} * {parte} + 2 * {resto} / {todo} - {resto} / {todo}"


def _sin_devengar(tabla: str, columna: str, corte: date, patron: Patron) -> RawSQL:
    """Only names of ours and integers go into this SQL."""
    importe, desde, hasta = (f'"{tabla}"."{nombre}"' for nombre in (columna, "dia_desde", "dia_hasta"))
    dia, plazo = corte.toordinal() + 1, f"({hasta} - {desde})"
    if patron:
        escala, largo = 10**DECIMALES_DEL_FACTOR, f"CAST({plazo} AS BIGINT)"
        tiempo = f"CAST({dia} - {desde} AS BIGINT) * {TODO_EL_PLAZO}"
        tramos = " ".join(
            f"WHEN {tiempo} < {x1} * {largo} THEN"
            f" ({(TODO_EL_PLAZO - y0) * (x1 - x0)} * {largo} - {y1 - y0} * ({tiempo} - {x0} * {largo}))"
            f" * {escala // TODO_EL_PLAZO} / ({x1 - x0} * {largo})"
            for (x0, y0), (x1, y1) in pairwise(patron)
        )
        en_curso = f"ELSE {_proporcion(importe, f'(CASE {tramos} END)', str(escala))}"
    else:
        en_curso = (
            f"WHEN {importe} BETWEEN 0 AND {_SIN_DESBORDE}"
            f" THEN (2 * {importe} * ({hasta} - {dia}) / {plazo} + 1) / 2"
            f" ELSE {_proporcion(importe, f'({hasta} - {dia})', plazo)}"
        )
    return RawSQL(
        f"CASE WHEN {desde} >= {dia} THEN {importe} WHEN {hasta} <= {dia} THEN 0 {en_curso} END", (), DineroField()
    )


def patrones() -> dict[int, Patron]:
    return {version.pk: patron_de(tarifa_de(version).tablas["devengamiento"]) for version in versiones_emitidas()}


def sin_devengar(modelo: type[Partida | PrimaCedida], corte: date) -> Expression:
    """Each line's unearned amount, by its product's pattern."""
    tabla, columna = modelo._meta.db_table, "propio" if modelo is Partida else "importe"
    por_patron: dict[Patron, list[Any]] = defaultdict(list)
    for version, patron in patrones().items():
        if patron:
            por_patron[patron].append(version)
    casos = [
        When(_de_versiones(versiones), then=_sin_devengar(tabla, columna, corte, patron))
        for patron, versiones in por_patron.items()
    ]
    return Case(*casos, default=_sin_devengar(tabla, columna, corte, ()), output_field=DineroField())


def en_curso(lineas: QuerySet[Any], corte: date) -> QuerySet[Any]:
    """Leaves out the lines that have ended, which are most of an old book."""
    return lineas.filter(dia_hasta__gt=corte.toordinal())


def comision_de(prima: Any) -> Expression:
    """The agent's percentage of an amount on a line: a cost from issue, although it is paid on collection."""
    tasa = Cast(Round(F("poliza__comision_pct") * (_ESCALA_DE_TASA // 100)), BigIntegerField())
    return _Proporcion(prima, tasa)


class _Proporcion(Func):
    output_field = DineroField()

    def as_sql(self, compiler: Any, connection: Any, *_: Any, **__: Any) -> Any:
        (importe, de_importe), (tasa, de_tasa) = map(compiler.compile, self.source_expressions)
        molde = _proporcion("{importe}", "{tasa}", str(_ESCALA_DE_TASA))
        orden = re.findall(r"{(\w+)}", molde)
        parametros = [uno for nombre in orden for uno in (de_importe if nombre == "importe" else de_tasa)]
        return f"({molde.format(importe=f'({importe})', tasa=f'({tasa})')})", parametros


def finales_de_periodo(corte: date, meses: int, periodos: int) -> list[date]:
    """The ends of that many periods, the last at the month-end ``corte``, preceded by the day before the first."""
    siguiente = (corte + timedelta(days=1)).year * 12 + (corte + timedelta(days=1)).month - 1
    inicios = (divmod(siguiente - atras * meses, 12) for atras in range(periodos, -1, -1))
    return [date(anio, mes + 1, 1) - UN_DIA for anio, mes in inicios]


def devengada_por_periodo(
    filtro: Q, finales: Sequence[date], factores: Mapping[int, Decimal] | None = None, cedida: bool = False
) -> list[Decimal]:
    """Gross, or ceded, premium earned between consecutive dates, as known at the last.

    ``factores`` scales it by version.
    """
    de_version, pendiente = patrones(), [CERO] * len(finales)
    lineas: QuerySet[Any] = cedidas(finales[-1]) if cedida else directas(finales[-1])
    grupos = lineas.filter(filtro, hasta__gte=finales[0]).values_list("poliza__version", "desde", "hasta")
    for version, desde, hasta, importe in grupos.annotate(total=suma("importe" if cedida else "propio")):
        importe *= factores[version] if factores else 1
        for i, final in enumerate(finales):
            pendiente[i] += no_devengada(importe, desde, hasta, final, de_version[version])
    return [redondear(antes - despues) for antes, despues in pairwise(pendiente)]
