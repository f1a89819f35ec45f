"""Changing a policy: a draft with its preview, then its issue."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Cuadro, Datos, Forma, Linea, Motivo, Referencia, dinero, fecha, numero, texto
from nucleo.informe import Cuadro as Tabla
from nucleo.models import Alcance, Usuario
from polizas.api import formas
from polizas.api.polizas import ver_poliza
from polizas.calculo.causas import CAUSAS, DEVOLUCIONES
from polizas.models import Borrador
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.selectors.polizas import borradores_visibles, movimientos_visibles
from polizas.services import borradores, cancelacion, endosos

ESCRIBIR = Alcance.ESCRIBIR_POLIZAS


class CambioDeInciso(Forma):
    numero = numero()
    datos = Datos(help_text="Solo los datos que cambian.")


class PartesNuevas(Forma):
    contratante = formas.persona()
    asegurado = formas.persona()
    beneficiario = formas.persona(allow_null=True)


class Endoso(Forma):
    efecto = fecha()
    motivo = texto(5000)
    datos = Datos(required=False, help_text="Los datos de la póliza que cambian.")
    partes = PartesNuevas(required=False)
    fin = fecha(required=False)
    incisos = CambioDeInciso(many=True, required=False)
    altas = serializers.ListField(child=formas.IncisoNuevo(), required=False)
    bajas = serializers.ListField(child=numero(), required=False)


class Cancelacion(Forma):
    efecto = fecha(default=None, help_text="No se da si es desde el inicio o por falta de pago.")
    causa = serializers.ChoiceField(list(CAUSAS))
    motivo = texto(5000, default="")
    devolucion = serializers.ChoiceField(list(DEVOLUCIONES), required=False, help_text="Por omisión, la del producto.")


class Rehabilitacion(Forma):
    efecto = fecha(required=False)
    prorrogar = serializers.BooleanField(default=False)
    motivo = texto(5000, default="")


class Choque(Forma):
    clave = serializers.CharField()
    campo = serializers.CharField()
    valor_nuevo = serializers.JSONField(allow_null=True)
    valor_posterior = serializers.JSONField(allow_null=True)


class Prevision(Forma):
    id = serializers.UUIDField(source="borrador.token")
    poliza = Referencia(source="borrador.poliza")
    tipo = serializers.CharField(source="borrador.tipo")
    clase = serializers.CharField(source="movimiento.clase")
    efecto = serializers.DateTimeField(source="movimiento.efecto")
    prima = dinero(source="movimiento.prima")
    memoria = Linea(many=True, source="movimiento.memoria")
    consecuencias = Cuadro(many=True, help_text="Recibos, comisión, cesión y siniestros afectados.")
    avisos = serializers.ListField(child=serializers.CharField())
    vetos = serializers.ListField(child=serializers.CharField(), help_text="Impiden emitir.")
    referencias = serializers.ListField(child=serializers.CharField(), help_text="Piden la aprobación de otro.")
    choques = Choque(many=True, help_text="Datos que también cambió un endoso con efecto posterior.")


class Resoluciones(Forma):
    prevalece_el_nuevo = serializers.DictField(child=serializers.BooleanField(), help_text="Por clave de choque.")


def _borrador(usuario: Usuario, id: UUID) -> Borrador:
    return get_object_or_404(borradores_visibles(usuario), token=id)


def _prevision(usuario: Usuario, borrador: Borrador) -> dict[str, Any]:
    prevision = borradores.prever(usuario, borrador)
    previsto = prevision.previsto
    return {
        "borrador": borrador,
        "movimiento": prevision.efecto.movimiento,
        "consecuencias": [bloque for bloque in previsto.bloques if isinstance(bloque, Tabla)],
        "avisos": list(dict.fromkeys([*prevision.efecto.avisos, *previsto.avisos])),
        "vetos": previsto.vetos,
        "referencias": previsto.referencias,
        "choques": prevision.choques,
    }


@operacion("POST polizas/<uuid:id>/endosos/", ESCRIBIR, CAPTURAR, Prevision, Endoso, estado=201)
def preparar_endoso(usuario: Usuario, id: UUID, **cambios: Any) -> Any:
    """Prepara un endoso y muestra sus consecuencias
    La póliza no cambia hasta que se emite el borrador."""
    cambios["incisos"] = {uno["numero"]: uno["datos"] for uno in cambios.get("incisos", ())}
    return _prevision(usuario, endosos.preparar_endoso(usuario, ver_poliza(usuario, id), **cambios))


@operacion("POST polizas/<uuid:id>/cancelacion/", ESCRIBIR, CAPTURAR, Prevision, Cancelacion, estado=201)
def preparar_cancelacion(usuario: Usuario, id: UUID, **datos: Any) -> Any:
    """Prepara una cancelación y muestra sus consecuencias"""
    return _prevision(usuario, cancelacion.preparar_cancelacion(usuario, ver_poliza(usuario, id), **datos))


@operacion("POST polizas/<uuid:id>/rehabilitacion/", ESCRIBIR, CAPTURAR, Prevision, Rehabilitacion, estado=201)
def preparar_rehabilitacion(usuario: Usuario, id: UUID, **datos: Any) -> Any:
    """Prepara una rehabilitación y muestra sus consecuencias"""
    return _prevision(usuario, cancelacion.preparar_rehabilitacion(usuario, ver_poliza(usuario, id), **datos))


@operacion("POST movimientos/<uuid:id>/reversion/", ESCRIBIR, CAPTURAR, Prevision, Motivo, estado=201)
def preparar_reversion(usuario: Usuario, id: UUID, motivo: str) -> Any:
    """Prepara la reversión de un movimiento"""
    movimiento = get_object_or_404(movimientos_visibles(usuario), token=id)
    return _prevision(usuario, borradores.preparar_reversion(usuario, movimiento, motivo))


@operacion("GET borradores/<uuid:id>/", Alcance.LEER_POLIZAS, CAPTURAR, Prevision)
def prever_borrador(usuario: Usuario, id: UUID) -> Any:
    """Muestra las consecuencias de un borrador abierto"""
    return _prevision(
        usuario, get_object_or_404(borradores_visibles(usuario), token=id, estado=Borrador.Estado.ABIERTO)
    )


@operacion("POST borradores/<uuid:id>/choques/", ESCRIBIR, CAPTURAR, Prevision, Resoluciones)
def resolver_choques(usuario: Usuario, id: UUID, prevalece_el_nuevo: dict[str, bool]) -> Any:
    """Decide qué valor queda en cada choque"""
    borrador = _borrador(usuario, id)
    if prevalece_el_nuevo.keys() - {choque.clave for choque in borradores.prever(usuario, borrador).choques}:
        raise serializers.ValidationError({"prevalece_el_nuevo": "Use las claves de «choques» de este borrador."})
    borradores.resolver_choques(usuario, borrador, prevalece_el_nuevo)
    return _prevision(usuario, borrador)


@operacion("POST borradores/<uuid:id>/emitir/", ESCRIBIR, SUSCRIBIR, formas.Movimiento, estado=201)
def emitir_borrador(usuario: Usuario, id: UUID) -> Any:
    """Emite el borrador
    Responde 409 si la póliza cambió después de prepararlo."""
    return borradores.emitir_borrador(usuario, _borrador(usuario, id))
