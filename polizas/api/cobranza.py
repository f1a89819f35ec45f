"""Recibos and payments."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Forma, Motivo, Referencia, dinero, fecha, filtrar, identificador, texto
from nucleo.models import Alcance, Usuario
from polizas.api.formas import Cargo
from polizas.api.polizas import ver_poliza
from polizas.models import cobranza
from polizas.permisos import COBRAR, VER_POLIZAS, VER_RECIBOS
from polizas.selectors.cobranza import cuenta_de, pagos_visibles, recibos_visibles
from polizas.selectors.polizas import polizas_visibles
from polizas.services.cobranza import pagos

LEER, ESCRIBIR = Alcance.LEER_COBRANZA, Alcance.ESCRIBIR_COBRANZA


class Recibo(Cargo):
    """A credit note has a negative total."""

    id = identificador()
    folio = serializers.CharField()
    poliza = Referencia()
    moneda = serializers.CharField()
    vence = serializers.DateField()
    limite = serializers.DateTimeField(source="estado.limite", allow_null=True, help_text="Fin del plazo de pago.")
    subsidio = dinero()
    saldo = dinero(source="estado.saldo")


class Pago(Forma):
    id = identificador()
    folio = serializers.CharField()
    poliza = Referencia()
    moneda = serializers.CharField()
    importe = dinero()
    forma = serializers.CharField()
    parte = serializers.CharField()
    fecha = serializers.DateField()
    referencia = serializers.CharField()
    revertido = serializers.BooleanField()


class PagoNuevo(Forma):
    importe = dinero()
    forma = serializers.ChoiceField(list(pagos.FORMA.opciones), required=False)
    parte = serializers.ChoiceField(cobranza.Parte.values, required=False)
    fecha = fecha(required=False)
    referencia = texto(required=False)
    recibo = Referencia(recibos_visibles, required=False, help_text="Por omisión, el que vence primero.")


class Cuenta(Forma):
    facturado = dinero()
    pagado = dinero()
    por_cobrar = dinero()
    vencido = dinero()
    a_favor = dinero()


class FiltroDeCobranza(Forma):
    poliza = Referencia(polizas_visibles, required=False)
    folio = texto(required=False)


@operacion("GET recibos/", LEER, VER_RECIBOS, Recibo, FiltroDeCobranza, paginada=True)
def listar_recibos(usuario: Usuario, **filtros: Any) -> Any:
    """Lista recibos y notas de crédito"""
    return filtrar(recibos_visibles(usuario).select_related("poliza", "estado"), filtros)


@operacion("GET pagos/", LEER, VER_RECIBOS, Pago, FiltroDeCobranza, paginada=True)
def listar_pagos(usuario: Usuario, **filtros: Any) -> Any:
    """Lista los pagos de primas"""
    return filtrar(pagos_visibles(usuario).select_related("poliza", "reverso"), filtros)


@operacion("GET polizas/<uuid:id>/cuenta/", LEER, VER_POLIZAS, Cuenta)
def ver_cuenta(usuario: Usuario, id: UUID) -> Any:
    """Consulta el saldo de una póliza"""
    return cuenta_de(ver_poliza(usuario, id))


@operacion("POST polizas/<uuid:id>/pagos/", ESCRIBIR, COBRAR, Pago, PagoNuevo, estado=201)
def registrar_pago(usuario: Usuario, id: UUID, **datos: Any) -> Any:
    """Registra un pago
    Use una clave de idempotencia: sin ella, repetir la petición registra otro pago."""
    return pagos.registrar_pago(usuario, ver_poliza(usuario, id), **datos)


@operacion("POST pagos/<uuid:id>/revertir/", ESCRIBIR, COBRAR, Pago, Motivo)
def revertir_pago(usuario: Usuario, id: UUID, motivo: str) -> Any:
    """Deja sin efecto un pago rebotado"""
    pagos.revertir_pago(usuario, get_object_or_404(pagos_visibles(usuario), token=id), motivo)
    return pagos_visibles(usuario).get(token=id)
