"""Balances, all derived from the ledger and the orders."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.db.models import Q, QuerySet

from nucleo.dinero import CERO
from nucleo.models import suma
from siniestros.calculo import limites
from siniestros.calculo.finiquito import Calidad
from siniestros.calculo.renglones import Llave
from siniestros.models import INGRESOS, Afectacion, Aplicacion, Clase, OrdenDePago, Reinstalacion, Siniestro


@dataclass(frozen=True)
class Saldo:
    """For all the insurers of a coaseguro together; the last two are our share."""

    reserva: Decimal = CERO
    pagado: Decimal = CERO
    reserva_propia: Decimal = CERO
    pagado_propio: Decimal = CERO

    @property
    def incurrido(self) -> Decimal:
        return self.reserva + self.pagado

    def __add__(self, otro: "Saldo") -> "Saldo":
        return Saldo(*(a + b for a, b in zip(vars(self).values(), vars(otro).values(), strict=True)))


def saldos_por_cobertura(siniestro: Siniestro) -> dict[tuple[int, str], Saldo]:
    """By afectación and kind of money; a pair with no lines reads as zero."""
    sumas = {f"s_{columna}": suma(columna) for columna in ("reserva_total", "pagado_total", "reserva", "pagado")}
    filas = siniestro.asientos.values_list("afectacion", "clase").annotate(**sumas).order_by("afectacion", "clase")
    return defaultdict(Saldo, {(afectacion, clase): Saldo(*importes) for afectacion, clase, *importes in filas})


def saldos_de(siniestro: Siniestro, *clases: str) -> Saldo:
    """Of the kinds named, or of all: salvage and recoveries then count against the rest."""
    saldos = saldos_por_cobertura(siniestro).items()
    return sum((saldo for (_, clase), saldo in saldos if not clases or clase in clases), Saldo())


def con_saldos(siniestros: QuerySet[Siniestro]) -> QuerySet[Siniestro]:
    """Annotates ``reserva`` and ``pagado``, before salvage and recoveries."""
    salidas = ~Q(asientos__clase__in=INGRESOS)
    return siniestros.annotate(
        reserva=suma("asientos__reserva_total", salidas), pagado=suma("asientos__pagado_total", salidas)
    )


def ordenado(siniestro: Siniestro) -> dict[tuple[int, str], Decimal]:
    """Indemnity paid or on its way, by afectación and third party; the insured's side has no name."""
    importes: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    aplicaciones = Aplicacion.objects.filter(orden__siniestro=siniestro, orden__tipo__in=OrdenDePago.DE_INDEMNIZACION)
    vivas = aplicaciones.exclude(orden__estado__in=OrdenDePago.SIN_EFECTO)
    for afectacion, calidad, nombre, importe in vivas.values_list(
        "afectacion", "orden__calidad", "orden__beneficiario", "importe"
    ):
        importes[afectacion, nombre if calidad == Calidad.TERCERO else ""] += importe
    importados = siniestro.asientos.filter(clase=Clase.INDEMNIZACION, orden=None).exclude(pagado_total=0)
    for afectacion, importe in importados.values_list("afectacion", "pagado_total"):
        importes[afectacion, ""] += importe
    return importes


def ordenado_por_cobertura(siniestro: Siniestro) -> dict[int, Decimal]:
    importes: dict[int, Decimal] = defaultdict(Decimal)
    for (afectacion, _), importe in ordenado(siniestro).items():
        importes[afectacion] += importe
    return importes


def aprobado_sin_ordenar(siniestro: Siniestro) -> Decimal:
    aprobado = siniestro.afectaciones.aggregate(importe=suma("aprobado"))["importe"]
    return max(CERO, aprobado - sum(ordenado(siniestro).values()))


def gastos_ordenados(siniestro: Siniestro) -> Decimal:
    gastos = siniestro.ordenes.filter(tipo=OrdenDePago.Tipo.GASTO).exclude(estado__in=OrdenDePago.SIN_EFECTO)
    return gastos.aggregate(importe=suma("principal"))["importe"]


class Limites:
    """What claims, other than ``sin``, and reinstatements leave of the sums of some incisos. Two queries."""

    def __init__(self, incisos: Collection[int], sin: Siniestro | None = None) -> None:
        self._consumos: dict[Llave, list[limites.Consumo]] = defaultdict(list)
        self._reposiciones: dict[Llave, list[limites.Reposicion]] = defaultdict(list)
        tomadas = Afectacion.objects.filter(inciso__in=incisos, se_agota=True, comprometido__gt=0)
        for inciso, cobertura, cuando, importe, asegurada in (
            tomadas.exclude(siniestro=sin) if sin else tomadas
        ).values_list("inciso", "cobertura", "siniestro__ocurrencia", "comprometido", "suma_asegurada"):
            self._consumos[inciso, cobertura].append(limites.Consumo(cuando, importe, asegurada))
        repuestas = Reinstalacion.objects.filter(afectacion__inciso__in=incisos)
        for inciso, cobertura, desde, importe in repuestas.values_list(
            "afectacion__inciso", "afectacion__cobertura", "desde", "importe"
        ):
            self._reposiciones[inciso, cobertura].append(limites.Reposicion(desde, importe))

    def disponible(self, inciso: int, cobertura: str, suma_asegurada: Decimal, instante: datetime) -> Decimal:
        llave = (inciso, cobertura)
        return limites.disponible(suma_asegurada, instante, self._consumos[llave], self._reposiciones[llave])
