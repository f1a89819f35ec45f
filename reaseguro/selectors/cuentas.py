"""The account with a reinsurer. Each month's total of each concept is split among the contract's panel."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F

from nucleo.dinero import CERO, repartir
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Informe
from nucleo.models import suma
from reaseguro.models import CargoDeContrato, Contrato, PrimaCedida, Reasegurador, SiniestroCedido

PRIMAS, COMISIONES, SINIESTROS = "Primas cedidas", "Comisiones", "Siniestros pagados"
RESERVA, REMESAS = "Reserva de siniestros", "Liquidaciones"


class Renglon(NamedTuple):
    """Positive is owed to the reinsurer. The claims reserve is for information and is not part of the balance."""

    mes: date
    contrato: str
    concepto: str
    importe: Decimal


def contratos_de(reasegurador: Reasegurador, moneda: str) -> dict[int, Contrato]:
    suyos = Contrato.objects.filter(panel__reasegurador=reasegurador, moneda=moneda)
    return suyos.exclude(estado=Contrato.Estado.BORRADOR).prefetch_related("panel").in_bulk()


def parte_de(reasegurador: Reasegurador, contrato: Contrato, importe: Decimal) -> Decimal:
    panel = contrato.panel.all()
    partes = repartir(importe, [uno.porcentaje for uno in panel])
    return next(parte for uno, parte in zip(panel, partes, strict=True) if uno.reasegurador_id == reasegurador.pk)


def totales_por_mes(contratos: list[int]) -> Iterator[tuple[int, date, str, Decimal]]:
    """For all the panel together."""
    primas = PrimaCedida.objects.filter(contrato__in=contratos).values_list("contrato", "mes")
    for contrato, mes, prima, comision in primas.annotate(p=suma("importe"), c=suma("comision")):
        yield contrato, mes, PRIMAS, prima
        yield contrato, mes, COMISIONES, -comision
    cargos = CargoDeContrato.objects.filter(contrato__in=contratos).values_list("contrato", "mes", "concepto")
    for contrato, mes, concepto, importe in cargos.annotate(total=suma("importe")):
        yield contrato, mes, str(CargoDeContrato.Concepto(concepto).label), importe
    siniestros = SiniestroCedido.objects.filter(contrato__in=contratos).values_list("contrato", "mes")
    for contrato, mes, pagado, reserva in siniestros.annotate(p=suma("pagado"), r=suma(F("incurrido") - F("pagado"))):
        yield contrato, mes, SINIESTROS, -pagado
        yield contrato, mes, RESERVA, reserva


def renglones_de(reasegurador: Reasegurador, moneda: str) -> list[Renglon]:
    contratos = contratos_de(reasegurador, moneda)
    renglones = [
        Renglon(mes, contratos[id_].nombre, concepto, parte_de(reasegurador, contratos[id_], importe))
        for id_, mes, concepto, importe in totales_por_mes(list(contratos))
        if importe
    ]
    remesas = reasegurador.remesas.filter(moneda=moneda).order_by("pk")
    return renglones + [
        Renglon(una.mes, REMESAS, f"{una.fecha:%d/%m/%Y}, {una.referencia}", -una.importe) for una in remesas
    ]


def saldo(renglones: list[Renglon], hasta: date = date.max) -> Decimal:
    return sum((uno.importe for uno in renglones if uno.concepto != RESERVA and uno.mes <= hasta), CERO)


def estado_de_cuenta(reasegurador: Reasegurador, moneda: str, desde: date, hasta: date) -> Informe:
    """Over accounting months, both included."""
    renglones = [uno for uno in renglones_de(reasegurador, moneda) if uno.mes <= hasta]
    periodo: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for uno in renglones:
        if uno.mes >= desde and uno.concepto != RESERVA:
            periodo[uno.contrato, uno.concepto] += uno.importe
    final = saldo(renglones)
    filas = [
        [contrato, concepto, importe if importe > 0 else None, -importe if importe < 0 else None]
        for (contrato, concepto), importe in sorted(periodo.items(), key=lambda par: (par[0][0] == REMESAS, par[0][0]))
        if importe
    ]
    reserva = sum((uno.importe for uno in renglones if uno.concepto == RESERVA), CERO)
    return Informe(
        "Estado de cuenta",
        cifras=[
            Cifra("Saldo anterior", final - sum(periodo.values()), nota="Positivo: a favor del reasegurador"),
            Cifra("Saldo a favor del reasegurador" if final >= 0 else "Saldo a nuestro favor", abs(final)),
            Cifra("Siniestros pendientes a su cargo", reserva, nota="No entran en el saldo"),
        ],
        bloques=[
            Cuadro(
                "Movimientos del periodo",
                [
                    Columna("Contrato"),
                    Columna("Concepto"),
                    Columna("A favor del reasegurador", Unidad.DINERO),
                    Columna("A nuestro favor", Unidad.DINERO),
                ],
                filas,
                ["Total", "", *(sum((fila[lado] or CERO for fila in filas), CERO) for lado in (2, 3))],
            )
        ],
        moneda=moneda,
    )
