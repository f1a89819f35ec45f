"""Where each ledger figure comes from. A valuation adds these rows up, and its drill-down lists the same ones."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import connection
from django.db.models import Case, ExpressionWrapper, F, Q, QuerySet, When

from nucleo.models import DineroField, suma
from polizas.models import Partida
from polizas.models.cobranza import (
    Devolucion,
    Forma,
    LiquidacionDeAgente,
    Pago,
    PrimaCobrada,
    Recibo,
    ReversoDePago,
)
from reaseguro.models import CargoDeContrato, PrimaCedida, Remesa, SiniestroCedido
from reservas.calculo.conceptos import DE_CONTABILIDAD, SIN_RAMO, Importe
from reservas.calculo.conceptos import Concepto as C
from reservas.models import Apunte
from reservas.selectors import partidas
from reservas.selectors.partidas import DIVIDENDOS, sin_devengar
from siniestros.models import Asiento

_ENLACES = ("poliza", "inciso", "siniestro")
_CON_AGENTE = Q(poliza__agente__isnull=False, poliza__comision_pct__gt=0)
_DE_COMISION = Q(concepto__in=[CargoDeContrato.Concepto.COMISION, CargoDeContrato.Concepto.UTILIDAD])


@dataclass(frozen=True)
class Fuente:
    """Rows up to a cut-off and the amounts that they hold. The other fields are look-ups on a row."""

    nombre: str
    filas: Callable[[date], QuerySet[Any]]
    importes: Callable[[date], Mapping[C, Any]]
    documento: str  # the record that a row belongs to; empty for the row itself
    ramo: str = "ramo_contable"
    moneda: str = "moneda"
    del_cierre: bool = False  # a valuation at a date does not need it


def _si(condicion: Q, importe: Any) -> Case:
    return Case(When(condicion, then=importe), default=0, output_field=DineroField())


def _hasta(modelo: Any, **filtros: Any) -> Callable[[date], QuerySet[Any]]:
    return lambda corte: modelo.objects.filter(mes__lte=corte, **filtros)


def _de_partidas(_: date) -> dict[C, Any]:
    terceros = partidas.de_terceros()
    return {
        C.EMITIDA: _si(~DIVIDENDOS & ~terceros, F("propio")),
        C.DIVIDENDOS: _si(DIVIDENDOS, -F("propio")),
        C.SERVICIOS: _si(~DIVIDENDOS & terceros, F("propio")),
        C.DE_COASEGURADORES: F("importe") - F("propio"),
    }


def _por_forma(forma: str, importe: Any) -> Callable[[date], dict[C, Any]]:
    return lambda _: {
        C.COBRADO: _si(~Q(**{forma: Forma.COMPENSACION}), importe),
        C.COMPENSADO: _si(Q(**{forma: Forma.COMPENSACION}), importe),
    }


def _sin_ramo(nombre: str, modelo: Any, importes: Any, documento: str = "", moneda: str = "moneda") -> Fuente:
    return Fuente(nombre, _hasta(modelo), importes, documento, SIN_RAMO, moneda, del_cierre=True)


FUENTES = {
    "primas": Fuente("Primas emitidas", partidas.partidas, _de_partidas, "movimiento"),
    "no_devengada": Fuente(
        "Prima no devengada",
        lambda corte: partidas.en_curso(partidas.directas(corte), corte),
        lambda corte: {C.NO_DEVENGADA: sin_devengar(Partida, corte)},
        "movimiento",
    ),
    "comisiones": Fuente(
        "Comisiones",
        lambda corte: partidas.partidas(corte).filter(_CON_AGENTE),
        lambda _: {
            C.COMISION: partidas.comision_de(F("propio")),
            C.COMISION_DE_COASEGURADORES: _si(
                ~Q(importe=F("propio")), partidas.comision_de(F("importe") - F("propio"))
            ),
        },
        "movimiento",
        del_cierre=True,
    ),
    "comision_no_devengada": Fuente(
        "Comisión no devengada",
        lambda corte: partidas.en_curso(partidas.directas(corte), corte).filter(_CON_AGENTE),
        lambda corte: {C.COMISION_NO_DEVENGADA: partidas.comision_de(sin_devengar(Partida, corte))},
        "movimiento",
        del_cierre=True,
    ),
    "cedidas": Fuente(
        "Primas cedidas",
        partidas.cedidas,
        lambda _: {C.CEDIDA: F("importe"), C.COMISION_CEDIDA: F("comision")},
        "movimiento",
    ),
    "no_devengada_cedida": Fuente(
        "Prima no devengada cedida",
        lambda corte: partidas.en_curso(partidas.cedidas(corte), corte),
        lambda corte: {C.NO_DEVENGADA_CEDIDA: sin_devengar(PrimaCedida, corte)},
        "movimiento",
    ),
    "siniestros": Fuente(
        "Siniestros",
        lambda corte: Asiento.objects.filter(mes__lte=corte, fecha__lte=corte),
        lambda _: {C.PAGADO: F("pagado"), C.PENDIENTES: F("reserva"), C.PAGADO_POR_COASEGURADORES: F("por_otras")},
        "siniestro",
    ),
    "siniestros_cedidos": Fuente(
        "Siniestros cedidos",
        lambda corte: SiniestroCedido.objects.filter(mes__lte=corte, fecha__lte=corte, contrato__isnull=False),
        lambda _: {C.PAGADO_CEDIDO: F("pagado"), C.PENDIENTES_CEDIDOS: F("incurrido") - F("pagado")},
        "contrato",
    ),
    "contratos": Fuente(
        "Cargos de los contratos de reaseguro",
        _hasta(CargoDeContrato),
        lambda _: {
            C.NO_PROPORCIONAL: _si(~_DE_COMISION, F("importe")),
            C.COMISION_CEDIDA: _si(_DE_COMISION, -F("importe")),
        },
        "contrato",
        del_cierre=True,
    ),
    "recibos": _sin_ramo(
        "Recibos", Recibo, lambda _: {C.RECARGOS: F("recargo"), C.DERECHOS: F("derecho"), C.IVA: F("iva")}
    ),
    "pagos": _sin_ramo("Pagos", Pago, _por_forma("forma", F("importe"))),
    "reversos": _sin_ramo(
        "Pagos revertidos", ReversoDePago, _por_forma("pago__forma", -F("pago__importe")), "pago", "pago__moneda"
    ),
    "devoluciones": _sin_ramo("Devoluciones", Devolucion, _por_forma("forma", -F("importe")), "poliza"),
    "iva": _sin_ramo("IVA cobrado", PrimaCobrada, lambda _: {C.IVA_COBRADO: F("iva")}, "recibo"),
    "agentes": _sin_ramo(
        "Comisiones liquidadas",
        LiquidacionDeAgente,
        lambda _: {C.COMISION_PAGADA: F("comision"), C.IVA_DE_COMISIONES: F("iva")},
    ),
    "remesas": _sin_ramo(
        "Remesas",
        Remesa,
        lambda _: {
            C.REMESAS: _si(Q(coaseguradora=""), F("importe")),
            C.REMESAS_DE_COASEGURO: _si(~Q(coaseguradora=""), F("importe")),
        },
    ),
    "apuntes": Fuente(
        "Apuntes contables",
        _hasta(Apunte, concepto__in=DE_CONTABILIDAD),
        lambda _: {concepto: _si(Q(concepto=concepto), F("importe")) for concepto in DE_CONTABILIDAD},
        "",
        "ramo",
        del_cierre=True,
    ),
}


def _sin_agrupar(filas: QuerySet[Any], concepto: C, importe: Any) -> Iterator[Importe]:
    """One filtered sum for each segment. SQLite sorts every row to group them, which doubles the time."""
    segmentos = partidas.segmentos()
    sumas = {
        f"s{i}": suma(importe, Q(ramo_contable=uno.ramo) & Q(moneda=uno.moneda)) for i, uno in enumerate(segmentos)
    }
    for segmento, total in zip(segmentos, filas.aggregate(**sumas).values(), strict=True):
        if total:
            yield segmento.moneda, segmento.ramo, concepto, total


def sumar(fuente: Fuente, corte: date, filtro: Q | None = None) -> Iterator[Importe]:
    filas, importes = fuente.filas(corte).filter(filtro or Q()), fuente.importes(corte)
    if len(importes) == 1 and fuente.ramo and connection.vendor == "sqlite":
        yield from _sin_agrupar(filas, *next(iter(importes.items())))
        return
    grupos = filas.values(*filter(None, (fuente.moneda, fuente.ramo)))
    for grupo in grupos.annotate(**{f"suma_{concepto}": suma(valor) for concepto, valor in importes.items()}):
        for concepto in importes:
            if importe := grupo[f"suma_{concepto}"]:
                yield grupo[fuente.moneda], grupo.get(fuente.ramo, SIN_RAMO), concepto, importe


def lineas_de(fuente: Fuente, concepto: C, corte: date, moneda: str, ramo: str | None) -> QuerySet[Any]:
    """The rows behind a figure, each with its ``aporte`` to it. Claims with nothing outstanding are left out."""
    filtros = {fuente.moneda: moneda} | ({fuente.ramo: ramo} if fuente.ramo and ramo is not None else {})
    filas = fuente.filas(corte).filter(**filtros)
    enlaces = [campo.name for campo in filas.model._meta.concrete_fields if campo.name in (fuente.documento, *_ENLACES)]
    parte = ExpressionWrapper(fuente.importes(corte)[concepto], DineroField())
    if concepto in (C.PENDIENTES, C.PENDIENTES_CEDIDOS):
        con_saldo = filas.values("siniestro").annotate(saldo=suma(parte)).exclude(saldo=0).values("siniestro")
        filas = filas.filter(Q(siniestro__in=con_saldo) | Q(siniestro__isnull=True))
    return filas.annotate(aporte=parte).exclude(aporte=0).prefetch_related(*enlaces)
