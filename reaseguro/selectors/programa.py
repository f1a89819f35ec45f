"""The contracts in force, and the premium that reaches each."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, Value

from nucleo import reloj
from nucleo.dinero import CERO, redondear
from nucleo.models import suma
from polizas.models import Partida, Poliza, Tramo
from reaseguro.calculo.pactos import Pacto
from reaseguro.models import Contrato, PrimaCedida


def contratos_en_vigor(moneda: str) -> QuerySet[Contrato]:
    en_vigor = Contrato.objects.filter(estado=Contrato.Estado.VIGENTE, moneda=moneda)
    return en_vigor.prefetch_related("panel").order_by("orden", "pk")


def tratados(moneda: str) -> list[Pacto]:
    """Every contract in force but the facultative ones."""
    return [contrato.pacto for contrato in contratos_en_vigor(moneda).filter(riesgo="")]


def pactos_de(poliza: Poliza, solicitud: int | None) -> list[Pacto]:
    """The treaties, and the policy's own facultative contracts."""
    propios = {"solicitud": solicitud} if solicitud else {"poliza": poliza.pk or 0}
    contratos = contratos_en_vigor(poliza.moneda)
    return [contrato.pacto for contrato in contratos.filter(riesgo="") | contratos.filter(**propios)]


def medianoche(dia: date, margen: int = 0) -> datetime:
    """``margen`` days either way lets a query take in every product's time zone; the exact test comes after."""
    return reloj.a_las(dia + timedelta(days=margen))


def relojes() -> Callable[[int], Poliza]:
    """By version, a blank policy that knows the product's time zone and starting hour."""
    return cache(lambda version: Poliza(version_id=version))


def polizas_al_alcance(pacto: Pacto, moneda: str) -> QuerySet[Poliza]:
    """At least those that the contract can reach."""
    polizas = Poliza.objects.filter(version__producto__moneda=moneda, inicio__lt=medianoche(pacto.hasta, 2))
    if pacto.alcance.ramos:
        polizas = polizas.filter(version__producto__ramo__in=pacto.alcance.ramos)
    return polizas.filter(**{"fin__gt" if pacto.por_ocurrencia else "inicio__gt": medianoche(pacto.desde, -2)})


def _lineas_sujetas(lineas: QuerySet[Any], columna: str, pacto: Pacto) -> Iterator[tuple[str, Decimal]]:
    reloj_de = relojes()
    zona = Tramo.objects.filter(inciso=OuterRef("inciso")).order_by("-pk").values("zona")[:1]
    grupos = lineas.annotate(su_zona=Subquery(zona) if pacto.alcance.zonas else Value("")).values_list(
        "poliza__version__producto__ramo",
        "cobertura",
        "su_zona",
        "ramo_contable",
        "poliza__version",
        "poliza__inicio",
        "desde",
        "hasta",
    )
    for ramo, cobertura, su_zona, contable, version, inicio, desde, hasta, total in grupos.annotate(t=suma(columna)):
        externa = reloj_de(version).tarifa.coberturas[cobertura].servicio_externo
        if externa or not pacto.alcance.incluye(ramo, cobertura, su_zona):
            continue
        if pacto.por_ocurrencia and desde < hasta:
            dentro = max(0, (min(hasta, pacto.hasta) - max(desde, pacto.desde)).days)
            yield contable, total * dentro / (hasta - desde).days
        elif pacto.rige(reloj_de(version).dia(inicio), desde):
            yield contable, total


def prima_sujeta_por_ramo(pacto: Pacto, moneda: str) -> dict[str, Decimal]:
    """Premium in scope, net of proportional reinsurance, by accounting ramo.

    On losses occurring it is the premium that earns within the term; otherwise, that of the policies starting in it.
    """
    polizas = polizas_al_alcance(pacto, moneda)
    primas: dict[str, Decimal] = defaultdict(Decimal)
    for ramo, importe in _lineas_sujetas(Partida.objects.filter(poliza__in=polizas), "propio", pacto):
        primas[ramo] += importe
    cedidas = PrimaCedida.objects.filter(poliza__in=polizas, contrato__isnull=False)
    for ramo, importe in _lineas_sujetas(cedidas, "importe", pacto):
        primas[ramo] -= importe
    return {ramo: redondear(importe) for ramo, importe in primas.items()}


def prima_sujeta(pacto: Pacto, moneda: str) -> Decimal:
    return sum(prima_sujeta_por_ramo(pacto, moneda).values(), CERO)


def cedida_devengada(contrato: Contrato, dia: date) -> tuple[Decimal, Decimal]:
    """The premium that a proportional contract has earned, by days, before that day; and its provisional commission."""
    prima = comision = CERO
    plazos = contrato.primas.values_list("desde", "hasta").annotate(p=suma("importe"), c=suma("comision"))
    for desde, hasta, suya, su_comision in plazos:
        corrido = 1 if hasta <= dia else 0 if dia <= desde else Decimal((dia - desde).days) / (hasta - desde).days
        prima += suya * corrido
        comision += su_comision * corrido
    return redondear(prima), redondear(comision)
