"""Undoing a movement: its stored lines are negated and the tramos it replaced come back. Nothing is rated again."""

from copy import copy
from typing import TypeVar

from django.db.models import Model, Q

from nucleo.errores import ErrorDeNegocio
from nucleo.memoria import Linea
from polizas.calculo.historia import Accion
from polizas.efecto import Efecto
from polizas.models import Cambio, Movimiento, Partida, Tramo
from polizas.selectors.historia import con_amparos, movimientos_en_pie, peticiones_de
from polizas.services import motor

M = TypeVar("M", bound=Model)
_DE_OTROS = (Partida.Concepto.REINSTALACION, Partida.Concepto.BONIFICACION)


def _tramos_de(movimiento: Movimiento) -> Q:
    return Q(movimiento=movimiento) | Q(poliza=movimiento.poliza_id, sustituido=movimiento.numero)


def _incisos_de(movimiento: Movimiento) -> set[int]:
    de_tramos = Tramo.objects.filter(_tramos_de(movimiento)).values_list("inciso__numero", flat=True)
    return {*de_tramos, *(numero for numero in movimiento.cambios.values_list("inciso", flat=True) if numero)}


def impedimento(movimiento: Movimiento) -> str:
    """Why a movement cannot be reversed; empty if it can. Later movements priced on top of it must go first."""
    if movimiento.tipo == Movimiento.Tipo.EMISION:
        return "La emisión no se revierte: cancele la póliza desde el inicio."
    if movimiento.tipo == Movimiento.Tipo.REVERSION:
        return "Una reversión no se revierte: haga de nuevo el endoso."
    if reversion := Movimiento.objects.filter(revierte=movimiento).first():
        return f"Ya se revirtió con {reversion.folio}."
    if movimiento.partidas.filter(concepto__in=_DE_OTROS).exists():
        return "Una reinstalación o una bonificación no se revierte desde la póliza."
    suyos = _incisos_de(movimiento)
    generales = Cambio.objects.filter(poliza=movimiento.poliza_id, inciso=None)
    # A change to the whole policy also priced the incisos added after it.
    de_toda_la_poliza = set(
        generales.exclude(accion=Accion.MODIFICACION, datos={}).values_list("movimiento", flat=True)
    )
    posteriores = movimientos_en_pie(movimiento.poliza).filter(numero__gt=movimiento.numero)
    for posterior in posteriores.order_by("-numero"):
        ajenos = _incisos_de(posterior)
        amplio = posterior.pk in de_toda_la_poliza
        if suyos & ajenos or (suyos and amplio) or (movimiento.pk in de_toda_la_poliza and (ajenos or amplio)):
            return f"{posterior} se calculó sobre este movimiento; reviértalo primero."
    return ""


def _sin_guardar(objeto: M) -> M:
    nuevo = copy(objeto)
    nuevo.pk, nuevo._state.adding = None, True
    return nuevo


def calcular_reversion(efecto: Efecto, revertido: Movimiento) -> Efecto:
    if razon := impedimento(revertido):
        raise ErrorDeNegocio(razon)
    poliza, fin_anterior = efecto.poliza, efecto.poliza.fin
    efecto.movimiento.revierte_id = revertido.pk
    motor.cargar_incisos(efecto, _incisos_de(revertido))
    numeros = {inciso.pk: numero for numero, inciso in efecto.incisos.items()}
    sin_tramos = list(poliza.incisos.filter(partidas__movimiento=revertido).distinct())
    for inciso in sin_tramos:
        numeros[inciso.pk] = efecto.incisos.setdefault(inciso.numero, inciso).numero
    generales = [una for una in peticiones_de(poliza, ()) if una.movimiento != revertido.numero]
    motor.poner_al_dia(poliza, generales)
    for anterior in con_amparos(poliza.tramos.filter(sustituido=revertido.numero).order_by("inciso", "desde")):
        tramo = _sin_guardar(anterior)
        tramo.inciso, tramo.poliza = efecto.incisos[numeros[anterior.inciso_id]], poliza
        tramo.movimiento, tramo.sustituido = efecto.movimiento, None
        tramo.amparos = [_sin_guardar(cobertura) for cobertura in anterior.amparos]
        for cobertura in tramo.amparos:
            cobertura.tramo = tramo
        efecto.tramos.append(tramo)
    for una in revertido.partidas.order_by("pk"):
        efecto.postear(
            numeros[una.inciso_id], una.cobertura, una.concepto, una.desde, una.hasta, -una.importe, -una.propio
        )
    memoria = [Linea(f"Se anula lo emitido con {revertido.folio}", efecto.prima)] if efecto.partidas else []
    return motor.cerrar(efecto, fin_anterior, memoria)
