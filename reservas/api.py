"""Valuations and closes."""

from datetime import date
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Forma, dinero, fecha, filtrar, identificador
from nucleo.models import Alcance, Usuario
from reservas import models
from reservas.permisos import VALUAR, VER_RESERVAS
from reservas.services import valuaciones


class Importe(Forma):
    moneda = serializers.CharField()
    ramo = serializers.CharField(help_text="Ramo contable.")
    concepto = serializers.CharField()
    nombre = serializers.CharField()
    importe = dinero(help_text="Saldo de una reserva, o acumulado de un movimiento, al corte.")


class Valuacion(Forma):
    id = identificador()
    corte = serializers.DateField()
    mes = serializers.DateField(allow_null=True, help_text="Solo en un cierre mensual.")
    estado = serializers.CharField()
    avisos = serializers.ListField(child=serializers.CharField())
    importes = serializers.SerializerMethodField()

    @extend_schema_field(Importe(many=True))
    def get_importes(self, valuacion: models.Valuacion) -> Any:
        filas = [
            {**segmento._asdict(), "concepto": concepto.value, "nombre": concepto.etiqueta, "importe": importe}
            for segmento, saldos in valuacion.libro.items()
            for concepto, importe in saldos.items()
        ]
        return Importe(filas, many=True).data


class FiltroDeValuaciones(Forma):
    estado = serializers.ChoiceField(models.Valuacion.Estado.values, required=False)


class Corte(Forma):
    corte = fecha()


@operacion("GET reservas/", Alcance.LEER_RESERVAS, VER_RESERVAS, Valuacion, FiltroDeValuaciones, paginada=True)
def listar_valuaciones(usuario: Usuario, **filtros: Any) -> Any:
    """Lista valuaciones y cierres"""
    return filtrar(models.Valuacion.objects.defer("memorias"), filtros)


@operacion("POST reservas/", Alcance.ESCRIBIR_RESERVAS, VALUAR, Valuacion, Corte, estado=202)
def valuar(usuario: Usuario, corte: date) -> Any:
    """Valúa la prima no devengada y los siniestros pendientes a una fecha
    Consúltela hasta que su estado sea «calculada»."""
    return valuaciones.valuar(usuario, corte)


@operacion("GET reservas/<uuid:id>/", Alcance.LEER_RESERVAS, VER_RESERVAS, Valuacion)
def ver_valuacion(usuario: Usuario, id: UUID) -> Any:
    """Consulta una valuación o un cierre"""
    return get_object_or_404(models.Valuacion, token=id)
