"""Inspections and their actas."""

from base64 import b64decode
from datetime import datetime
from typing import Any
from uuid import UUID, uuid4

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.tipos import Datos, Forma, Referencia, filtrar, identificador, instante, numero, texto
from nucleo.errores import DatosInvalidos
from nucleo.models import Alcance, Usuario
from polizas.selectors.polizas import polizas_visibles, solicitudes_visibles
from siniestros import models
from siniestros.api.siniestros import usuario_de
from siniestros.permisos import INSPECCIONAR, VER_INSPECCIONES
from siniestros.selectors.inspecciones import inspecciones_visibles
from siniestros.selectors.siniestros import siniestros_visibles
from siniestros.services.inspecciones import actas, asignacion

LEER, ESCRIBIR = Alcance.LEER_SINIESTROS, Alcance.ESCRIBIR_SINIESTROS


class Imagen(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        try:
            return b64decode(data, validate=True)
        except (TypeError, ValueError):
            raise serializers.ValidationError("Envíe la imagen, JPEG o PNG, en base64.") from None

    def run_validators(self, value: Any) -> None:
        """Those of text do not apply to bytes."""


class Acta(Forma):
    id = identificador()
    folio = serializers.CharField()
    tipo = serializers.CharField()
    visita = serializers.DateTimeField()
    datos = Datos()
    notas = serializers.CharField()


class Inspeccion(Forma):
    id = identificador()
    solicitud = Referencia(allow_null=True)
    poliza = Referencia(allow_null=True)
    siniestro = Referencia(allow_null=True)
    tipo = serializers.CharField()
    estado = serializers.CharField()
    inspector = serializers.EmailField(source="inspector.email")
    visita = serializers.DateTimeField(allow_null=True)
    instrucciones = serializers.CharField()
    actas = Acta(many=True)


class Asunto(Forma):
    solicitud = Referencia(solicitudes_visibles, required=False)
    poliza = Referencia(polizas_visibles, required=False)
    siniestro = Referencia(siniestros_visibles, required=False)


class InspeccionNueva(Asunto):
    tipo = texto(60, help_text="Una de las «actas» del producto.")
    inspector = serializers.EmailField(help_text="El correo de su cuenta.")
    visita = instante(required=False)
    incisos = serializers.ListField(child=numero(), required=False)
    instrucciones = texto(5000, required=False)


class Foto(Forma):
    imagen = Imagen()
    pie = texto(default="")


class ActaNueva(Forma):
    visita = instante()
    datos = Datos(help_text="Los campos de ese tipo de acta.")
    notas = texto(5000, required=False)
    latitud = serializers.DecimalField(9, 6, required=False)
    longitud = serializers.DecimalField(9, 6, required=False)
    fotos = serializers.ListField(child=Foto(), default=list, max_length=actas.FOTOS_MAXIMAS)
    firma_del_inspector = Imagen()
    firma_del_asegurado = Imagen(required=False)
    firmante = texto(required=False)
    sin_firma = texto(required=False, help_text="Por qué no firma el asegurado.")


@operacion("GET inspecciones/", LEER, VER_INSPECCIONES, Inspeccion, Asunto, paginada=True)
def listar_inspecciones(usuario: Usuario, **filtros: Any) -> Any:
    """Lista las inspecciones, con sus actas"""
    visibles = inspecciones_visibles(usuario).select_related("solicitud", "poliza", "siniestro", "inspector")
    return filtrar(visibles.prefetch_related("actas"), filtros)


@operacion("POST inspecciones/", ESCRIBIR, INSPECCIONAR, Inspeccion, InspeccionNueva, estado=201)
def programar_inspeccion(usuario: Usuario, inspector: str, **datos: Any) -> Any:
    """Programa la inspección de una solicitud, una póliza o un siniestro"""
    expedientes = [datos.pop(clave) for clave in ("solicitud", "poliza", "siniestro") if clave in datos]
    if len(expedientes) != 1:
        raise DatosInvalidos({"solicitud": "Indique una sola cosa: la solicitud, la póliza o el siniestro."})
    return asignacion.programar(usuario, expedientes[0], inspector=usuario_de(inspector, "inspector"), **datos)


@operacion("GET inspecciones/<uuid:id>/", LEER, VER_INSPECCIONES, Inspeccion)
def ver_inspeccion(usuario: Usuario, id: UUID) -> models.Inspeccion:
    """Consulta una inspección"""
    return get_object_or_404(inspecciones_visibles(usuario), token=id)


@operacion("POST inspecciones/<uuid:id>/actas/", ESCRIBIR, INSPECCIONAR, Acta, ActaNueva, estado=201)
def firmar_acta(usuario: Usuario, id: UUID, visita: datetime, datos: Any, fotos: Any, **sobre: Any) -> Any:
    """Entrega el acta firmada
    Solo puede hacerlo el inspector asignado. Use una clave de idempotencia para reintentar."""
    inspeccion = ver_inspeccion(usuario, id)

    def guardar(contenido: bytes, es_firma: bool = False) -> str:
        return str(actas.recibir_imagen(usuario, inspeccion, uuid4(), contenido, es_firma).token)

    sobre |= {clave: guardar(imagen, True) for clave, imagen in sobre.items() if clave.startswith("firma_")}
    sobre["fotos"] = [{"imagen": guardar(foto["imagen"]), "pie": foto["pie"]} for foto in fotos]
    return actas.firmar(
        usuario, inspeccion, uuid4(), sobre | {"tipo": inspeccion.tipo, "visita": visita.isoformat()}, datos
    )
