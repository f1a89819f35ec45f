"""The system's own claims and exposure, for rate studies. Amounts are for the whole risk; queries are few and fixed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import Any, cast

from django.db.models import Q
from django.utils import timezone

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.dinero import CERO, redondear
from nucleo.models import suma
from polizas.models import CoberturaDeTramo, Tramo
from siniestros.models import IMPROCEDENTES, INGRESOS, Afectacion, Ajuste, Clase, Siniestro
from tarifas.contrato.tarifa import Prorrateo
from tarifas.selectors.versiones import tarifa_de

_SEGUNDO = timedelta(seconds=1)
_SEGUNDOS_DEL_ANIO = 365 * 24 * 3600


@dataclass(frozen=True)
class Siniestrado:
    """One claim under one cover of one inciso. ``datos`` and ``ajuste`` are as JSON stores them."""

    siniestro_id: int
    poliza_id: int
    version_id: int
    inciso_id: int
    cobertura: str
    moneda: str
    dia: date
    causa: str
    tipo: str
    suma_asegurada: Decimal
    perdida: Decimal  # before deductibles and limits; the indemnity itself until an ajuste is approved
    pagado: Decimal
    reserva: Decimal
    gastos: Decimal
    recuperado: Decimal
    datos: Datos
    zona: str
    clase: str
    ajuste: Datos

    @property
    def incurrido(self) -> Decimal:
        return self.pagado + self.reserva


@dataclass(frozen=True)
class Expuesto:
    """One cover of one inciso over the part of the period in which nothing about it changed."""

    poliza_id: int
    version_id: int
    inciso_id: int
    cobertura: str
    moneda: str
    desde: datetime
    hasta: datetime
    suma_asegurada: Decimal
    anios: Decimal
    prima_devengada: Decimal
    datos: Datos
    zona: str
    clase: str


def _periodo(desde: date, hasta: date) -> tuple[datetime, datetime]:
    """Both days included, and nothing that is still to come."""
    inicio, fin = (reloj.a_las(dia) for dia in (desde, hasta + timedelta(days=1)))
    return inicio, min(fin, reloj.ahora())


def _ultimos_ajustes(siniestros: Any) -> dict[int, tuple[Datos, list[Datos]]]:
    aprobados = Ajuste.objects.filter(siniestro__in=siniestros, estado=Ajuste.Estado.APROBADO).order_by("numero")
    return {
        llave: (datos, renglones)
        for llave, datos, renglones in aprobados.values_list("siniestro", "datos", "renglones")
    }


def siniestros_de_ramo(ramo: str, desde: date, hasta: date) -> Iterator[Siniestrado]:
    """Losses of the period that were neither refused nor withdrawn, under the covers that bore some of them."""
    inicio, fin = _periodo(desde, hasta)
    del_ramo = Siniestro.objects.filter(
        poliza__version__producto__ramo=ramo, ocurrencia__gte=inicio, ocurrencia__lt=fin
    )
    siniestros = del_ramo.exclude(estado__in=IMPROCEDENTES)
    ajustes, tramos = _ultimos_ajustes(siniestros), defaultdict(list)
    afectaciones = Afectacion.objects.filter(siniestro__in=siniestros)
    for uno in Tramo.objects.actuales().filter(inciso__in=afectaciones.values("inciso")).defer("memoria"):
        tramos[uno.inciso_id].append(uno)
    indemnizacion, gasto = Q(asientos__clase=Clase.INDEMNIZACION), Q(asientos__clase=Clase.GASTO)
    del_siniestro = ("poliza", "poliza__version", "moneda", "ocurrencia", "causa", "tipo")
    propias = ("pk", "siniestro", "inciso", "inciso__numero", "cobertura", "suma_asegurada")
    filas = afectaciones.values(*propias, *(f"siniestro__{columna}" for columna in del_siniestro)).annotate(
        pagado=suma("asientos__pagado_total", indemnizacion),
        reserva=suma("asientos__reserva_total", indemnizacion),
        gastos=suma("asientos__pagado_total", gasto) + suma("asientos__reserva_total", gasto),
        cobrado=suma("asientos__pagado_total", Q(asientos__clase__in=INGRESOS)),
    )
    for fila in filas.order_by("pk"):
        ocurrencia, (ajuste, renglones) = fila["siniestro__ocurrencia"], ajustes.get(fila["siniestro"], ({}, []))
        tramo = next((uno for uno in tramos[fila["inciso"]] if uno.desde <= ocurrencia < uno.hasta), None)
        suyos = [
            uno for uno in renglones if (uno["inciso"], uno["cobertura"]) == (fila["inciso__numero"], fila["cobertura"])
        ]
        perdida = sum((Decimal(uno["perdida"]) for uno in suyos), CERO) or fila["pagado"] + fila["reserva"]
        if tramo and perdida:
            yield Siniestrado(
                fila["siniestro"],
                fila["siniestro__poliza"],
                fila["siniestro__poliza__version"],
                fila["inciso"],
                fila["cobertura"],
                fila["siniestro__moneda"],
                timezone.localdate(ocurrencia),
                fila["siniestro__causa"],
                fila["siniestro__tipo"],
                fila["suma_asegurada"],
                perdida,
                fila["pagado"],
                fila["reserva"],
                fila["gastos"],
                -fila["cobrado"],
                tramo.datos,
                tramo.zona,
                tramo.clase,
                ajuste,
            )


def exposicion_de_ramo(ramo: str, desde: date, hasta: date) -> Iterator[Expuesto]:
    """Time in force under the contract, and the premium that it earns at the rate of each interval."""
    inicio, fin = _periodo(desde, hasta)
    tarifa = cache(tarifa_de)
    tramos = Tramo.objects.actuales().filter(poliza__version__producto__ramo=ramo, desde__lt=fin, hasta__gt=inicio)
    filas = CoberturaDeTramo.objects.filter(tramo__in=tramos).values_list(
        "tramo__poliza",
        "tramo__poliza__version",
        "tramo__inciso",
        "cobertura",
        "tramo__desde",
        "tramo__hasta",
        "tramo__poliza__inicio",
        "tramo__poliza__fin",
        "suma_asegurada",
        "prima",
        "tramo__datos",
        "tramo__zona",
        "tramo__clase",
    )
    for poliza, version, inciso, cobertura, de, a, vigente_de, vigente_a, asegurada, prima, *riesgo in filas.iterator():
        de, a, (datos, zona, clase) = max(de, inicio), min(a, fin), cast(tuple[Datos, str, str], riesgo)
        segundos = Decimal((a - de) // _SEGUNDO)
        anios = segundos / _SEGUNDOS_DEL_ANIO
        anual = tarifa(version).parametros["prorrateo"] != Prorrateo.NINGUNO
        devengada = redondear(prima * (anios if anual else segundos / ((vigente_a - vigente_de) // _SEGUNDO)))
        yield Expuesto(
            poliza,
            version,
            inciso,
            cobertura,
            tarifa(version).moneda,
            de,
            a,
            asegurada,
            anios,
            devengada,
            datos,
            zona,
            clase,
        )
