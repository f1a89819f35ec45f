"""Bordereaux: the policies and claims behind a reinsurer's account."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from nucleo.dinero import CERO
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.models import suma
from reaseguro.models import Contrato, PrimaCedida, Reasegurador, SiniestroCedido
from reaseguro.selectors.cuentas import contratos_de, parte_de

_PRIMAS = {
    "poliza__numero": Columna("Póliza"),
    "movimiento__folio": Columna("Movimiento"),
    "inciso__numero": Columna("Inciso", Unidad.ENTERO),
    "inciso__descripcion": Columna("Riesgo"),
    "cobertura": Columna("Cobertura"),
    "desde": Columna("Desde", Unidad.FECHA),
    "hasta": Columna("Hasta", Unidad.FECHA),
}
_SINIESTROS = {
    "siniestro__folio": Columna("Siniestro"),
    "siniestro__poliza__numero": Columna("Póliza"),
    "siniestro__ocurrencia": Columna("Ocurrencia", Unidad.FECHA),
    "siniestro__nombre_de_causa": Columna("Causa"),
    "unidad": Columna("Evento o periodo"),
    "cobertura": Columna("Cobertura"),
}


def _cuadro(
    titulo: str,
    reasegurador: Reasegurador,
    contratos: dict[int, Contrato],
    lineas: QuerySet[Any],
    columnas: dict[str, Columna],
    importes: dict[str, Any],
) -> Cuadro:
    """Lines are the whole panel's. A closing row for each contract and month gives the reinsurer's part of them."""
    sumas = {f"total_{indice}": suma(importe) for indice, importe in enumerate(importes.values())}
    grupos: dict[tuple[int, date], list[Sequence[Any]]] = defaultdict(list)
    llaves = ("contrato", "mes", *columnas)
    for contrato, mes, *resto in (
        lineas.filter(contrato__in=contratos).values_list(*llaves).annotate(**sumas).order_by(*llaves)
    ):
        grupos[contrato, mes].append([timezone.localdate(uno) if hasattr(uno, "tzinfo") else uno for uno in resto])
    filas: list[Sequence[Any]] = []
    suyo: list[Decimal] = [CERO] * len(importes)
    for (id_, mes), grupo in grupos.items():
        cabeza = [contratos[id_].nombre, f"{mes:%m/%Y}"]
        totales = (sum((fila[len(columnas) + indice] for fila in grupo), CERO) for indice in range(len(importes)))
        partes = [parte_de(reasegurador, contratos[id_], total) for total in totales]
        suyo = [antes + parte for antes, parte in zip(suyo, partes, strict=True)]
        filas += [[*cabeza, *fila] for fila in grupo]
        filas.append([*cabeza, f"Parte de {reasegurador}", *[None] * (len(columnas) - 1), *partes])
    return Cuadro(
        titulo,
        [Columna("Contrato"), Columna("Mes"), *columnas.values(), *(Columna(uno, Unidad.DINERO) for uno in importes)],
        filas,
        [f"Total de {reasegurador}", *[None] * (len(columnas) + 1), *suyo],
    )


def bordereaux(reasegurador: Reasegurador, moneda: str, desde: date, hasta: date) -> list[Cuadro]:
    contratos = contratos_de(reasegurador, moneda)
    primas, siniestros = (modelo.objects.filter(mes__range=(desde, hasta)) for modelo in (PrimaCedida, SiniestroCedido))
    de_primas = {f"Prima cedida ({moneda})": "importe", f"Comisión ({moneda})": "comision"}
    de_siniestros = {f"Pagado ({moneda})": "pagado", f"Cambio en la reserva ({moneda})": F("incurrido") - F("pagado")}
    return [
        _cuadro("Primas", reasegurador, contratos, primas, _PRIMAS, de_primas),
        _cuadro("Siniestros", reasegurador, contratos, siniestros, _SINIESTROS, de_siniestros),
    ]
