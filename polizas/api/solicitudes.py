"""From a price to a policy."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from nucleo.api.operaciones import operacion
from nucleo.api.recursos import Documentos
from nucleo.api.tipos import Datos, Forma, dinero, fecha, filtrar, porcentaje, texto
from nucleo.errores import DatosInvalidos
from nucleo.models import Alcance, Usuario
from nucleo.selectors.documentos import documentos_de
from polizas.api import formas
from polizas.entradas import INCISOS_MAXIMOS, Propuesta
from polizas.models import Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.presentacion.riesgos import cargo_cotizado
from polizas.selectors.polizas import solicitudes_visibles
from polizas.services import emision, solicitudes
from tarifas.models import Producto
from tarifas.selectors.versiones import version_vigente

LEER, ESCRIBIR = Alcance.LEER_POLIZAS, Alcance.ESCRIBIR_POLIZAS


class Partes(Forma):
    contratante = formas.persona()
    asegurado = formas.persona(help_text="Por omisión, el contratante.")
    beneficiario = formas.persona()
    agente = formas.persona()
    habilitador = formas.persona()


class Coasegurador(Forma):
    aseguradora = texto()
    participacion_pct = porcentaje()
    lider = serializers.BooleanField(default=False)


class PropuestaDeSeguro(Partes):
    producto = serializers.SlugField(max_length=80)
    inicio = fecha()
    fin = fecha(required=False)
    datos = Datos(required=False, help_text="Los «campos_de_poliza» del producto.")
    incisos = serializers.ListField(child=formas.IncisoNuevo(), min_length=1, max_length=INCISOS_MAXIMOS)
    prospecto = texto(required=False, help_text="Una cotización no necesita una persona registrada.")
    plan = texto(required=False)
    comision_cedida_pct = porcentaje(required=False, help_text="Puntos de su comisión que el agente cede al cliente.")
    subsidio_pct = porcentaje(required=False)
    subsidiante = texto(required=False)
    coaseguro = Coasegurador(many=True, required=False)


class Precio(Forma):
    moneda = serializers.CharField(source="solicitud.moneda")
    procedencia = serializers.CharField(source="solicitud.version.procedencia")
    suma_asegurada = dinero(source="solicitud.suma_asegurada")
    avisos = serializers.ListField(child=serializers.CharField(), source="solicitud.avisos")
    cargo = formas.Cargo()
    incisos = formas.IncisoSolicitado(many=True)


class Rechazo(Forma):
    motivos = serializers.ListField(child=texto(), help_text="Claves, como «politica», «informacion» u «otro».")
    detalle = texto(5000, default="")


class FiltroDeSolicitudes(Forma):
    estado = serializers.ChoiceField(Solicitud.Estado.values, required=False)
    folio = texto(required=False)


def _propuesta(producto: str, **resto: Any) -> Propuesta:
    elegido = Producto.objects.filter(clave=producto).first()
    if elegido is None:
        raise DatosInvalidos({"producto": f"No existe el producto «{producto}»."})
    return Propuesta(version_vigente(elegido), **resto)


@operacion("POST precios/", LEER, CAPTURAR, Precio, PropuestaDeSeguro)
def calcular_precio(usuario: Usuario, **datos: Any) -> Any:
    """Calcula la prima y su memoria, sin guardar nada"""
    cotizado = solicitudes.calcular(usuario, _propuesta(**datos))
    return {"solicitud": cotizado.solicitud, "incisos": cotizado.incisos, "cargo": cargo_cotizado(cotizado.solicitud)}


@operacion("POST cotizaciones/", ESCRIBIR, CAPTURAR, formas.Solicitud, PropuestaDeSeguro, estado=201)
def cotizar(usuario: Usuario, **datos: Any) -> Any:
    """Guarda una cotización
    Es una solicitud en su primer estado: se consulta y se presenta en /solicitudes/."""
    return solicitudes.cotizar(usuario, _propuesta(**datos))


@operacion("GET solicitudes/", LEER, VER_POLIZAS, formas.Solicitud, FiltroDeSolicitudes, paginada=True)
def listar_solicitudes(usuario: Usuario, **filtros: Any) -> Any:
    """Lista cotizaciones y solicitudes"""
    visibles = solicitudes_visibles(usuario).select_related("version__producto", "contratante", "asegurado", "poliza")
    return filtrar(visibles, filtros)


@operacion("POST solicitudes/", ESCRIBIR, CAPTURAR, formas.Solicitud, PropuestaDeSeguro, estado=201)
def solicitar(usuario: Usuario, **datos: Any) -> Any:
    """Presenta una solicitud sin cotización previa"""
    return solicitudes.solicitar(usuario, _propuesta(**datos))


@operacion("GET solicitudes/<uuid:id>/", LEER, VER_POLIZAS, formas.Solicitud)
def ver_solicitud(usuario: Usuario, id: UUID) -> Solicitud:
    """Consulta una cotización o una solicitud"""
    return get_object_or_404(solicitudes_visibles(usuario), token=id)


@operacion("GET solicitudes/<uuid:id>/incisos/", LEER, VER_POLIZAS, formas.IncisoSolicitado, paginada=True)
def listar_incisos_solicitados(usuario: Usuario, id: UUID) -> Any:
    """Lista sus incisos, cada uno con su memoria de cálculo"""
    return ver_solicitud(usuario, id).incisos.select_related("asegurado")


@operacion("GET solicitudes/<uuid:id>/documentos/", Alcance.DOCUMENTOS, VER_POLIZAS, Documentos)
def documentos_de_solicitud(usuario: Usuario, id: UUID) -> Any:
    """Lista sus documentos"""
    return {"documentos": documentos_de(usuario, ver_solicitud(usuario, id))}


@operacion("POST solicitudes/<uuid:id>/presentar/", ESCRIBIR, CAPTURAR, formas.Solicitud, Partes)
def presentar_cotizacion(usuario: Usuario, id: UUID, **partes: Any) -> Any:
    """Convierte una cotización en solicitud"""
    solicitudes.presentar(usuario, ver_solicitud(usuario, id), **partes)
    return ver_solicitud(usuario, id)


@operacion("POST solicitudes/<uuid:id>/aceptar/", ESCRIBIR, SUSCRIBIR, formas.Solicitud)
def aceptar_solicitud(usuario: Usuario, id: UUID) -> Any:
    """Acepta una solicitud, sin emitirla"""
    solicitudes.aceptar(usuario, ver_solicitud(usuario, id))
    return ver_solicitud(usuario, id)


@operacion("POST solicitudes/<uuid:id>/rechazar/", ESCRIBIR, SUSCRIBIR, formas.Solicitud, Rechazo)
def rechazar_solicitud(usuario: Usuario, id: UUID, motivos: list[str], detalle: str) -> Any:
    """Rechaza una solicitud"""
    solicitudes.rechazar(usuario, ver_solicitud(usuario, id), motivos, detalle)
    return ver_solicitud(usuario, id)


@operacion("POST solicitudes/<uuid:id>/emitir/", ESCRIBIR, SUSCRIBIR, formas.Poliza, estado=201)
def emitir_poliza(usuario: Usuario, id: UUID) -> Any:
    """Emite la póliza
    Repetirlo devuelve la misma. Si excede la autoridad del usuario responde 409 y pide la aprobación de otro."""
    return emision.emitir(usuario, ver_solicitud(usuario, id))
