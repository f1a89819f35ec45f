"""Working out a cession: what the contracts should hold, less what they already hold. Nothing is saved here."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Prefetch, QuerySet

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.models import suma
from polizas.efecto import Efecto
from polizas.models import Partida, Poliza, Tramo
from reaseguro.calculo.cesion import Corte, Cortes, Negocio, Pieza, Prima, ceder_primas, cortar
from reaseguro.calculo.pactos import Pacto
from reaseguro.calculo.proporcional import Cuotas
from reaseguro.models import Cesion, PrimaCedida
from reaseguro.selectors.programa import pactos_de

_POCOS = 500  # with more incisos than this, reading the whole policy beats a long IN list


class Cambio(NamedTuple):
    prima: Prima
    contrato: int | None
    importe: Decimal
    comision: Decimal


@dataclass(frozen=True)
class Plan:
    incisos: dict[int, Any]  # number → Inciso
    cortes: Cortes
    anteriores: Cortes
    cambios: list[Cambio]

    def sin_capacidad(self) -> dict[str, Decimal]:
        """By risk, the largest amount beyond the programme's capacity, where it is new or has grown."""
        ahora, antes = (_mayor_exceso(cortes) for cortes in (self.cortes, self.anteriores))
        return {riesgo: exceso for riesgo, exceso in ahora.items() if exceso > antes.get(riesgo, CERO)}


def _mayor_exceso(cortes: Cortes) -> dict[str, Decimal]:
    excesos: dict[str, Decimal] = defaultdict(Decimal)
    for corte in (corte for lista in cortes.values() for corte in lista):
        excesos[corte.riesgo] = max(excesos[corte.riesgo], corte.sin_capacidad)
    return excesos


def riesgo_de(riesgo: str, inciso: int) -> str:
    return riesgo or f"Inciso {inciso}"


def cuotas_de(guardadas: Sequence[Sequence[Any]]) -> Cuotas:
    return tuple((contrato, Decimal(cuota)) for contrato, cuota in guardadas)


def cuotas_en(cortes: Sequence[Corte], instante: datetime) -> Cuotas:
    previos = [corte for corte in cortes if corte.desde <= instante] or cortes[:1]
    return previos[-1].cuotas if previos else ()


def de_incisos(filas: Any, poliza: Poliza, incisos: Collection[Any]) -> Any:
    """The policy's rows for at least those incisos."""
    if poliza.pk is None:
        return filas.none()
    if len(incisos) > _POCOS:
        return filas.filter(poliza=poliza)
    return filas.filter(inciso__in=[inciso.pk for inciso in incisos if inciso.pk])


def cortes_guardados(cesiones: QuerySet[Cesion]) -> Cortes:
    cortes: Cortes = defaultdict(list)
    columnas = ("inciso__numero", "cobertura", "desde", "dia", "cuotas", "riesgo", "sin_capacidad")
    for numero, cobertura, desde, dia, cuotas, *resto in (
        cesiones.filter(vigente=True).order_by("pk").values_list(*columnas)
    ):
        cortes[numero, cobertura].append(Corte(desde, dia, cuotas_de(cuotas), *resto))
    return dict(cortes)


def _con_amparos(tramos: Any) -> list[Tramo]:
    cargados = list(
        tramos.select_related("inciso")
        .defer("datos", "memoria")
        .prefetch_related(Prefetch("coberturas", to_attr="leidas"))
    )
    for tramo in cargados:
        tramo.amparos = tramo.leidas
    return cargados


def negocio_de(poliza: Poliza, solicitud: int | None) -> Negocio:
    clave = f"s{solicitud}" if solicitud else f"p{poliza.pk}"
    return Negocio(clave, poliza.ramo.clave, poliza.dia(poliza.inicio), poliza.zona)


def piezas_de(poliza: Poliza, tramos: Iterable[Tramo]) -> list[Pieza]:
    """Our share of each. A cover bought from an outside provider is not our risk, and is never ceded."""
    nuestro, catalogo = poliza.participacion_pct / CIEN, poliza.tarifa.coberturas
    return [
        Pieza(
            tramo.inciso.numero,
            riesgo_de(tramo.riesgo, tramo.inciso.numero),
            tramo.zona,
            tramo.desde,
            tramo.hasta,
            (poliza.dia(tramo.desde), poliza.dia(tramo.hasta)),
            tramo.suma_asegurada * nuestro,
            {
                uno.cobertura: (uno.tamano or tramo.suma_asegurada if uno.pml is None else uno.pml) * nuestro
                for uno in tramo.amparos
                if not catalogo[uno.cobertura].servicio_externo
            },
            {uno.cobertura: (uno.tamano - tramo.suma_asegurada) * nuestro for uno in tramo.amparos if uno.tamano},
        )
        for tramo in tramos
    ]


def _diferencias(
    objetivo: dict[tuple[Prima, int | None], Decimal], cedidas: Any, numeros: Collection[int], pactos: Sequence[Pacto]
) -> list[Cambio]:
    tasas: dict[int | None, Decimal] = {pacto.id: pacto.comision.provisional for pacto in pactos}
    saldos = {llave: [importe, redondear(importe * tasas.get(llave[1], CERO))] for llave, importe in objetivo.items()}
    hechas = cedidas.values_list("contrato", "inciso__numero", *Prima._fields[1:])
    for contrato, *prima, importe, comision in hechas.annotate(total=suma("importe"), comisiones=suma("comision")):
        if prima[0] in numeros:
            saldo = saldos.setdefault((Prima(*prima), contrato), [CERO, CERO])
            saldo[0] -= importe
            saldo[1] -= comision
    return [Cambio(*llave, *saldo) for llave, saldo in saldos.items() if any(saldo)]


def _planear(
    poliza: Poliza,
    solicitud: int | None,
    pactos: Sequence[Pacto],
    incisos: dict[int, Any],
    tramos: Sequence[Tramo],
    por_postear: Sequence[Partida] = (),
) -> Plan | None:
    negocio = negocio_de(poliza, solicitud)
    proporcionales = [pacto for pacto in pactos if pacto.proporcional]
    cortes = cortar(negocio, piezas_de(poliza, tramos), proporcionales) if proporcionales else {}
    guardados = cortes_guardados(de_incisos(Cesion.objects.all(), poliza, incisos.values()))
    anteriores = {llave: lista for llave, lista in guardados.items() if llave[0] in incisos}
    # What is no longer in force at any time keeps its shares, for any premium that it leaves behind.
    en_vigor = {pacto.id for pacto in proporcionales}
    for llave in anteriores.keys() - cortes.keys():
        cortes[llave] = [
            corte._replace(cuotas=tuple(cuota for cuota in corte.cuotas if cuota[0] in en_vigor))
            for corte in anteriores[llave]
        ]
    cedidos = {numero for numero, _ in anteriores}
    cedidos |= {numero for (numero, _), lista in cortes.items() if any(corte.cuotas for corte in lista)}
    if not cedidos:
        return None
    posteadas = de_incisos(Partida.objects.all(), poliza, incisos.values())
    filas = [
        *posteadas.values_list("inciso__numero", *Prima._fields[1:], "propio"),
        *(
            (una.inciso.numero, una.cobertura, una.ramo_contable, una.desde, una.hasta, una.propio)
            for una in por_postear
        ),
    ]
    primas: dict[Prima, Decimal] = defaultdict(Decimal)
    for numero, cobertura, ramo_contable, desde, hasta, importe in filas:
        if numero in cedidos:
            primas[Prima(numero, cobertura, ramo_contable, desde, hasta)] += importe
    cedidas = de_incisos(PrimaCedida.objects.all(), poliza, incisos.values())
    cambios = _diferencias(ceder_primas(primas.items(), cortes), cedidas, cedidos, pactos)
    return Plan(incisos, {llave: lista for llave, lista in cortes.items() if llave[0] in cedidos}, anteriores, cambios)


def solicitud_de(efecto: Efecto) -> int | None:
    return efecto.solicitud.pk if efecto.solicitud else efecto.poliza.solicitud_id


def riesgos_tocados(efecto: Efecto) -> tuple[dict[int, Any], list[Tramo]]:
    """The incisos and tramos as the movement leaves them. Incisos grouped in risks all come along."""
    poliza = efecto.poliza
    tramos, incisos = list(efecto.tramos), dict(efecto.incisos)
    if poliza.pk:
        actuales = Tramo.objects.actuales()
        rehechos = {tramo.inciso.numero for tramo in (*efecto.tramos, *efecto.tramos_anteriores)}
        if intactos := [inciso for numero, inciso in incisos.items() if numero not in rehechos]:
            suyos = _con_amparos(de_incisos(actuales, poliza, intactos))
            tramos += [tramo for tramo in suyos if tramo.inciso.numero in incisos.keys() - rehechos]
        if {tramo.riesgo for tramo in (*tramos, *efecto.tramos_anteriores)} - {""}:
            con_riesgo = actuales.filter(poliza=poliza).exclude(riesgo="").values("inciso")
            vecinos = _con_amparos(actuales.filter(inciso__in=con_riesgo))
            tramos += [tramo for tramo in vecinos if tramo.inciso.numero not in efecto.incisos]
            incisos = {tramo.inciso.numero: tramo.inciso for tramo in vecinos} | incisos
    return incisos, tramos


def plan_de_movimiento(efecto: Efecto) -> Plan | None:
    """Before or after the movement is saved; None if it cedes nothing."""
    poliza, solicitud = efecto.poliza, solicitud_de(efecto)
    por_postear = () if efecto.movimiento.pk else efecto.partidas
    return _planear(poliza, solicitud, pactos_de(poliza, solicitud), *riesgos_tocados(efecto), por_postear)


def plan_de_poliza(poliza: Poliza) -> Plan | None:
    """For the whole policy as it stands, under today's programme."""
    incisos = {inciso.numero: inciso for inciso in poliza.incisos.all()}
    tramos = _con_amparos(Tramo.objects.actuales().filter(poliza=poliza))
    return _planear(poliza, poliza.solicitud_id, pactos_de(poliza, poliza.solicitud_id), incisos, tramos)
