"""Loading a policy's history, for all its incisos or only a few, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any

from django.db.models import Max, Q, QuerySet

from polizas.calculo.historia import Accion, Estado, Peticion, estados, fin_de_vigencia
from polizas.models import Cambio, CoberturaDeTramo, Movimiento, Poliza, Tramo


def _peticiones(cambios: QuerySet[Cambio]) -> list[Peticion]:
    columnas = ("accion", "efecto", "inciso", "datos", "partes", "terminos", "movimiento__numero")
    return [Peticion(Accion(accion), *resto) for accion, *resto in cambios.order_by("pk").values_list(*columnas)]


def peticiones_de(
    poliza: Poliza, incisos: Collection[int] | None = None, conocido: int | None = None
) -> list[Peticion]:
    """The changes that stood after movement ``conocido``: the policy's own, and those of these incisos or of all."""
    vivos = Q(movimiento__reversion=None)
    if conocido is not None:
        vivos = Q(movimiento__numero__lte=conocido) & (vivos | Q(movimiento__reversion__numero__gt=conocido))
    cambios = Cambio.objects.filter(vivos, poliza=poliza)
    if incisos is None:
        return _peticiones(cambios)
    return _peticiones(cambios.filter(inciso=None)) + _peticiones(cambios.filter(inciso__in=incisos))


def movimientos_en_pie(poliza: Poliza) -> QuerySet[Movimiento]:
    """Neither reversed nor reversals. Given ``revierte=None``, SQLite would walk that index through every policy."""
    return poliza.movimientos.filter(reversion=None).exclude(revierte__isnull=False)


def peticiones_del_movimiento(movimiento: Movimiento) -> list[Peticion]:
    return _peticiones(movimiento.cambios.all())


def por_inciso(peticiones: Iterable[Peticion]) -> defaultdict[int | None, list[Peticion]]:
    grupos: defaultdict[int | None, list[Peticion]] = defaultdict(list)
    for peticion in peticiones:
        grupos[peticion.inciso].append(peticion)
    return grupos


def linea_de(grupos: defaultdict[int | None, list[Peticion]], inciso: int | None = None) -> list[Estado]:
    """The timeline of an inciso, or of the policy, from changes grouped by ``por_inciso``."""
    propias = grupos[inciso] if inciso is not None else []
    return estados([*grupos[None], *propias], inciso, fin_de_vigencia(grupos[None]))


def movimiento_conocido(poliza: Poliza, conocida: datetime | None) -> int | None:
    """The last movement recorded by then; −1 if the policy had not been issued."""
    if conocida is None:
        return None
    numero = poliza.movimientos.filter(registrado__lte=conocida).aggregate(ultimo=Max("numero"))["ultimo"]
    return -1 if numero is None else int(numero)


def con_amparos(tramos: QuerySet[Tramo]) -> list[Tramo]:
    """The tramos with their covers loaded."""
    lista = list(tramos)
    amparos = defaultdict(list)
    cuales: Any = [tramo.pk for tramo in lista] if len(lista) < 500 else tramos.values("pk")
    for cobertura in CoberturaDeTramo.objects.filter(tramo__in=cuales).order_by("pk"):
        amparos[cobertura.tramo_id].append(cobertura)
    for tramo in lista:
        tramo.amparos = amparos[tramo.pk]
    return lista
