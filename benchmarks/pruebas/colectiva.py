"""A collective policy from XLSX to issued and ceded, and then an endoso on one of its incisos."""

from collections.abc import Iterator
from datetime import timedelta
from graphlib import TopologicalSorter
from itertools import count
from typing import Any

from django.apps import apps
from django.db import transaction
from django.db.models import Max

from benchmarks.banco import Banco
from benchmarks.libro import productores
from benchmarks.medidas import Medida, cronometrar
from nucleo import reloj
from nucleo.demostracion import Escenario
from polizas.models import Poliza
from polizas.services.endosos import endosar
from reaseguro.models import PrimaCedida

PRODUCTORES = 10_000
POCOS = 10
ENDOSOS = 5


def _ultimas_llaves() -> dict[Any, int]:
    modelos = (modelo for modelo in apps.get_models(include_auto_created=True) if modelo._meta.app_label != "sessions")
    return {modelo: modelo._default_manager.aggregate(ultima=Max("pk", default=0))["ultima"] for modelo in modelos}


def _escritas_desde(llaves: dict[Any, int]) -> dict[Any, list[Any]]:
    return {modelo: list(modelo._default_manager.filter(pk__gt=ultima)) for modelo, ultima in llaves.items()}


def _padres(fila: Any) -> set[Any]:
    enlaces = (campo for campo in fila._meta.concrete_fields if campo.is_relation and getattr(fila, campo.attname))
    return {campo.related_model for campo in enlaces} - {type(fila)}


@transaction.atomic
def _insertar(filas: dict[Any, list[Any]]) -> None:
    """Parents first: while a foreign key dangles, SQLite searches the child tables for each new parent."""
    padres = {modelo: _padres(suyas[0]) for modelo, suyas in filas.items() if suyas}
    for modelo in TopologicalSorter(padres).static_order():
        modelo._default_manager.bulk_create(filas[modelo], batch_size=2000, ignore_conflicts=True)


def _endosar(equipo: Escenario, poliza: Poliza) -> float:
    """The median of several, each on another inciso, from preparing the draft to issuing it."""
    numeros, dia = count(1), productores.dia_de_siembra() + timedelta(days=5)
    with reloj.situado_en(dia):
        return cronometrar(
            lambda: endosar(equipo["direccion"], poliza, dia, "Superficie", incisos={next(numeros): {"hectareas": 25}}),
            ENDOSOS,
        )[0]


def medir(banco: Banco) -> Iterator[Medida]:
    equipo, cuantos = banco.abrir(), banco.cuantos(PRODUCTORES, POCOS)
    iniciales = _ultimas_llaves()
    version = productores.producto_agricola()
    chica = productores.preparar(equipo, version, POCOS)()
    emitir = productores.preparar(equipo, version, cuantos)
    previas, llaves = _escritas_desde(iniciales), _ultimas_llaves()
    segundos, grande = cronometrar(emitir)
    if PrimaCedida.objects.filter(poliza=grande, contrato__isnull=False).values("inciso").distinct().count() != cuantos:
        raise RuntimeError("Not every grower was ceded.")
    escritas = _escritas_desde(llaves)
    de_chica, de_grande = _endosar(equipo, chica), _endosar(equipo, grande)

    banco.abrir(0.1)  # the same rows go into the smaller book, after those that they point at
    _insertar(previas)
    piso, _ = cronometrar(lambda: _insertar(escritas))
    nota = f"{segundos / piso:.1f}x a bulk insert of its {sum(map(len, escritas.values())):,} rows; {cuantos:,} growers"
    yield Medida("collective.time", segundos, "s", 30, piso, nota)
    yield Medida("endoso.time", de_grande, "s", 0.5, de_chica)
    veces = f"{de_grande / de_chica:.1f}x a policy of {POCOS} incisos"
    yield Medida("endoso.growth", de_grande, "s", 3 * de_chica, de_chica, veces)
