"""Posting the reinsurers' share of claims: always what they should hold, less what they hold."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any

from django.db.models import F, QuerySet

from nucleo import reloj
from nucleo.dinero import CERO, redondear
from nucleo.models import Usuario, suma
from nucleo.services.meses import mes_contable
from polizas.models import Poliza, Tramo
from reaseguro.calculo.excesos import recuperar
from reaseguro.calculo.pactos import Pacto
from reaseguro.calculo.proporcional import ceder
from reaseguro.models import CargoDeContrato, Cesion, Contrato, SiniestroCedido
from reaseguro.selectors.cesion import cortes_guardados, cuotas_en, riesgo_de
from reaseguro.selectors.perdidas import con_sus_vecinos, perdidas_retenidas, pudo_contar
from reaseguro.selectors.programa import prima_sujeta, tratados
from reaseguro.services.cargos import igualar_cargo, primas_de_capas
from siniestros.models import Afectacion, Asiento, Clase, Siniestro

Saldos = dict[tuple[Any, ...], list[Decimal]]  # a row's key columns → paid and incurred


def _saldos() -> Saldos:
    return defaultdict(lambda: [CERO, CERO])


def _igualar(objetivo: Saldos, hechas: QuerySet[SiniestroCedido], columnas: Sequence[str], **comunes: Any) -> bool:
    for *llave, pagado, incurrido in hechas.values_list(*columnas).annotate(p=suma("pagado"), i=suma("incurrido")):
        objetivo[tuple(llave)][0] -= pagado
        objetivo[tuple(llave)][1] -= incurrido
    nuevas = [
        SiniestroCedido(**dict(zip(columnas, llave, strict=True)), **comunes, pagado=pagado, incurrido=incurrido)
        for llave, (pagado, incurrido) in objetivo.items()
        if pagado or incurrido
    ]
    return bool(SiniestroCedido.objects.bulk_create(nuevas))


def _ceder_en_proporcion(siniestro: Siniestro, asientos: QuerySet[Asiento], fecha: date, mes: date) -> bool:
    """With the shares of the loss date. Late-payment interest is the insurer's own and is not ceded."""
    brutos = list(
        asientos.exclude(clase=Clase.MORA)
        .values_list("inciso", "inciso__numero", "cobertura", "ramo_contable")
        .annotate(p=suma("pagado"), i=suma(F("pagado") + F("reserva")))
    )
    incisos = {fila[0] for fila in brutos}
    cortes = cortes_guardados(Cesion.objects.filter(inciso__in=incisos))
    # The tramo of the loss; failing that, as for a policy since cancelled, the latest that the inciso had.
    tramos = Tramo.objects.filter(inciso__in=incisos).order_by("pk")
    lugares = {
        inciso: (riesgo, zona)
        for consulta in (tramos, tramos.actuales().en(siniestro.ocurrencia))
        for inciso, riesgo, zona in consulta.values_list("inciso", "riesgo", "zona")
    }
    objetivo = _saldos()
    for inciso, numero, cobertura, ramo_contable, *importes in brutos:
        riesgo, zona = lugares[inciso]
        cuotas = cuotas_en(cortes.get((numero, cobertura), ()), siniestro.ocurrencia)
        for indice, importe in enumerate(importes):
            for contrato, parte in ceder(importe, cuotas):
                objetivo[contrato, cobertura, riesgo_de(riesgo, numero), zona, ramo_contable][indice] += parte
    return _igualar(
        objetivo,
        SiniestroCedido.objects.filter(siniestro=siniestro, capa=0),
        ("contrato_id", "cobertura", "riesgo", "zona", "ramo_contable"),
        siniestro=siniestro,
        moneda=siniestro.moneda,
        fecha=fecha,
        mes=mes,
    )


def recuperar_excesos(
    pactos: Sequence[Pacto], moneda: str, fecha: date, mes: date, anulados: Iterable[int] = ()
) -> None:
    """Work these contracts out again from the cumulative losses. Reinstatements are charged as losses are paid."""
    ids = [*(pacto.id for pacto in pactos), *anulados]
    contratos = list(Contrato.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True))
    por_id = {pacto.id: pacto for pacto in pactos}
    sujeta = cache(lambda id_: prima_sujeta(por_id[id_], moneda))
    pagados, incurridos = (
        recuperar(pactos, perdidas, lambda pacto: sujeta(pacto.id)) for perdidas in perdidas_retenidas(pactos, moneda)
    )
    objetivo = _saldos()
    for indice, recobros in enumerate((pagados, incurridos)):
        for recobro in recobros:
            for perdida, parte in recobro.partes:
                siniestro = None if recobro.unidad else perdida.siniestro
                llave = (recobro.pacto.id, recobro.capa, recobro.unidad, siniestro, perdida.ramo_contable)
                objetivo[llave][indice] += parte
    hechas = SiniestroCedido.objects.filter(contrato__in=ids)
    columnas = ("contrato_id", "capa", "unidad", "siniestro_id", "ramo_contable")
    if not _igualar(objetivo, hechas, columnas, moneda=moneda, fecha=fecha, mes=mes) and not pagados:
        return
    for contrato in contratos:
        suyos = [recobro for recobro in pagados if recobro.pacto.id == contrato.pk and recobro.reinstalado]
        primas = primas_de_capas(contrato) if suyos else []
        costo = sum((redondear(primas[recobro.capa - 1] * recobro.reinstalado) for recobro in suyos), CERO)
        igualar_cargo(Usuario.objects.sistema(), contrato, CargoDeContrato.Concepto.REINSTALACION, costo, mes)


def _excesos_de(siniestro: Siniestro, pactos: Sequence[Pacto]) -> list[Pacto]:
    poliza = siniestro.poliza
    return [
        pacto
        for pacto in pactos
        if not pacto.proporcional
        and pacto.rige(poliza.dia(poliza.inicio), siniestro.ocurrencia.astimezone(poliza.zona).date())
        and (not pacto.alcance.ramos or poliza.ramo.clave in pacto.alcance.ramos)
    ]


def recuperar_por(siniestro: Siniestro, fecha: date, mes: date, pactos: Sequence[Pacto] | None = None) -> None:
    """The non-proportional contracts that this claim can move."""
    excesos = [pacto for pacto in (tratados(siniestro.moneda) if pactos is None else pactos) if not pacto.proporcional]
    if suyos := _excesos_de(siniestro, excesos):
        recuperar_excesos(con_sus_vecinos(suyos, excesos), siniestro.moneda, fecha, mes)


def _hubo_contratos(moneda: str) -> bool:
    return Contrato.objects.filter(moneda=moneda).exclude(estado=Contrato.Estado.BORRADOR).exists()


def ceder_asientos(siniestro: Siniestro, asientos: Sequence[Asiento]) -> None:
    """Follow new lines of the ledger, each in its own date and month."""
    if not _hubo_contratos(siniestro.moneda):
        return
    pactos = tratados(siniestro.moneda)
    for (fecha, mes), grupo in groupby(sorted(asientos, key=lambda uno: uno.pk), lambda uno: (uno.fecha, uno.mes)):
        hasta_aqui = siniestro.asientos.filter(pk__lte=max(asiento.pk for asiento in grupo))
        cambio = _ceder_en_proporcion(siniestro, hasta_aqui, fecha, mes)
        if cambio and pudo_contar(siniestro, _excesos_de(siniestro, pactos)):
            recuperar_por(siniestro, fecha, mes, pactos)


def ceder_siniestros_de(poliza: Poliza, incisos: Container[int] | None = None, con_excesos: bool = True) -> None:
    """After the programme changed, or the incisos with these numbers did."""
    afectados = Afectacion.objects.filter(siniestro__poliza=poliza).values_list("siniestro", "inciso__numero")
    ids = {siniestro for siniestro, numero in afectados if incisos is None or numero in incisos}
    if not ids or not _hubo_contratos(poliza.moneda):
        return
    for siniestro in Siniestro.objects.filter(pk__in=ids).order_by("pk"):
        hoy, mes = reloj.hoy(), mes_contable()
        if _ceder_en_proporcion(siniestro, siniestro.asientos.all(), hoy, mes) and con_excesos:
            recuperar_por(siniestro, hoy, mes)
