"""The system's own exposure and claims, vehicle by vehicle."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import Count, Q, QuerySet

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.models import suma
from polizas.models import CoberturaDeTramo, Poliza, Tramo
from polizas.selectors.impago import con_cesacion
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.estadistica import dias_en_riesgo, monto_de_siniestros
from siniestros.models import INGRESOS, Asiento, Clase
from tarifas.contrato.tarifa import Tarifa
from tarifas.selectors.versiones import tarifa_de


class Costo(NamedTuple):
    """What one claim has cost under one cover, for all the insurers of the risk."""

    siniestro: int
    cobertura: str
    ocurrencia: datetime
    dia: date
    monto: Decimal
    total: bool  # the vehicle was lost


class Amparo(NamedTuple):
    cobertura: str
    suma: Decimal
    prima: Decimal  # for a year
    hasta: date  # a lapse ends it before its tramo


@dataclass(frozen=True)
class Vehiculo:
    """An inciso over a stretch of unchanged terms. ``datos`` is as stored."""

    inciso: int
    identidad: UUID
    tarifa: Tarifa
    datos: Datos
    clase: str
    desde: date
    amparos: list[Amparo]
    costos: list[Costo]

    def dias(self, desde: date, hasta: date) -> int:
        return dias_en_riesgo(self.desde, max(amparo.hasta for amparo in self.amparos), desde, hasta)


def costos(polizas: QuerySet[Poliza], desde: date, hasta: date, corte: date | None = None) -> dict[int, list[Costo]]:
    """By inciso, for losses in the period, as booked up to the month of ``corte``. Interest is not claim cost."""
    asientos = Asiento.objects.filter(poliza__in=polizas, ocurrido__gte=desde, ocurrido__lt=hasta)
    ingreso, indemnizacion, gasto = Q(clase__in=INGRESOS), Q(clase=Clase.INDEMNIZACION), Q(clase=Clase.GASTO)
    perdido = Q(siniestro__tipo=c.PERDIDA_TOTAL) | Q(siniestro__causa=c.ROBO)
    sumas = (
        (asientos.filter(mes__lte=corte) if corte else asientos)
        .values_list("inciso", "siniestro", "cobertura", "siniestro__ocurrencia", "ocurrido")
        .annotate(
            perdido=Count("pk", filter=perdido),
            indemnizado=suma("pagado_total", indemnizacion),
            gastado=suma("pagado_total", gasto),
            cobrado=suma("pagado_total", ingreso),
            por_pagar=suma("reserva_total", indemnizacion | gasto),
            por_cobrar=suma("reserva_total", ingreso),
        )
    )
    por_inciso = defaultdict(list)
    for inciso, siniestro, cobertura, ocurrencia, dia, total, pagado, gastos, cobrado, reserva, por_cobrar in sumas:
        if pagado or gastos or reserva:
            monto = monto_de_siniestros(pagado, gastos, -cobrado, reserva, -por_cobrar)
            por_inciso[inciso].append(Costo(siniestro, cobertura, ocurrencia, dia, monto, bool(total)))
    return por_inciso


def vehiculos(polizas: QuerySet[Poliza], desde: date, hasta: date) -> Iterator[Vehiculo]:
    """Those on risk in the period, in four queries and one for each version."""
    tarifas, de_inciso = cache(tarifa_de), costos(polizas, desde, hasta)
    ceses = dict(con_cesacion(polizas).filter(Q(cesa_el__lte=reloj.ahora())).values_list("pk", "cesa_el"))  # type: ignore[misc]
    tramos = Tramo.objects.actuales().filter(poliza__in=polizas, hasta__date__gte=desde, desde__date__lte=hasta)
    filas = CoberturaDeTramo.objects.filter(tramo__in=tramos).order_by("tramo")
    columnas = filas.values_list("tramo", "cobertura", "suma_asegurada", "prima")
    amparos = {tramo: [fila[1:] for fila in suyas] for tramo, suyas in groupby(columnas, itemgetter(0))}
    campos = ("pk", "poliza", "inciso", "inciso__identidad", "poliza__version", "datos", "clase", "desde", "hasta")
    for pk, poliza, inciso, identidad, version, datos, clase, inicio, fin in tramos.values_list(*campos).iterator():
        tarifa = tarifas(version)
        zona = ZoneInfo(tarifa.parametros["zona_horaria"])
        completo, cesado = (uno.astimezone(zona).date() for uno in (fin, min(fin, ceses.get(poliza, fin))))
        suyos = [
            Amparo(clave, limite, prima, completo if tarifa.coberturas[clave].obligatoria else cesado)
            for clave, limite, prima in amparos.get(pk, ())
        ]
        ocurridos = [costo for costo in de_inciso.get(inciso, ()) if inicio <= costo.ocurrencia < fin]
        if suyos:
            yield Vehiculo(inciso, identidad, tarifa, datos, clase, inicio.astimezone(zona).date(), suyos, ocurridos)
