"""Reading a policy."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404

from nucleo import reloj
from nucleo.api.operaciones import operacion
from nucleo.api.recursos import Documento, Documentos, Trabajo
from nucleo.api.tipos import Forma, filtrar, instante, texto
from nucleo.models import Alcance, Usuario
from nucleo.selectors.documentos import documentos_de
from polizas.api import formas
from polizas.models import Poliza, Tramo
from polizas.permisos import CAPTURAR, VER_POLIZAS
from polizas.selectors.impago import con_cesacion
from polizas.selectors.polizas import polizas_visibles
from polizas.services import certificados

LEER = Alcance.LEER_POLIZAS


class FiltroDePolizas(Forma):
    numero = texto(required=False)
    contratante = formas.persona()
    emitida_desde = instante(required=False, source="emitida__gte")


class Momento(Forma):
    en = instante(required=False, help_text="Por omisión, ahora, o el extremo más cercano de la vigencia.")


@operacion("GET polizas/", LEER, VER_POLIZAS, formas.Poliza, FiltroDePolizas, paginada=True)
def listar_polizas(usuario: Usuario, **filtros: Any) -> Any:
    """Lista las pólizas"""
    visibles = con_cesacion(polizas_visibles(usuario)).select_related("version__producto", "contratante", "asegurado")
    return filtrar(visibles, filtros)


@operacion("GET polizas/<uuid:id>/", LEER, VER_POLIZAS, formas.Poliza)
def ver_poliza(usuario: Usuario, id: UUID) -> Poliza:
    """Consulta una póliza"""
    return get_object_or_404(polizas_visibles(usuario), token=id)


@operacion("GET polizas/<uuid:id>/incisos/", LEER, VER_POLIZAS, formas.Tramo, Momento, paginada=True)
def listar_incisos(usuario: Usuario, id: UUID, en: datetime | None = None) -> Any:
    """Lista los incisos en vigor en un instante"""
    poliza = ver_poliza(usuario, id)
    en = en or min(max(reloj.ahora(), poliza.inicio), poliza.fin - datetime.resolution)
    tramos = Tramo.objects.actuales().filter(poliza=poliza).en(en)
    return tramos.select_related("inciso", "asegurado").prefetch_related("coberturas")


@operacion("GET polizas/<uuid:id>/movimientos/", LEER, VER_POLIZAS, formas.Movimiento, paginada=True)
def listar_movimientos(usuario: Usuario, id: UUID) -> Any:
    """Lista su emisión y sus endosos"""
    return ver_poliza(usuario, id).movimientos.all()


@operacion("GET polizas/<uuid:id>/documentos/", Alcance.DOCUMENTOS, VER_POLIZAS, Documentos)
def documentos_de_poliza(usuario: Usuario, id: UUID) -> Any:
    """Lista sus documentos, sin los certificados"""
    return {"documentos": documentos_de(usuario, ver_poliza(usuario, id), sin_tipos=("certificado",))}


@operacion(
    "POST polizas/<uuid:id>/incisos/<int:numero>/certificado/", Alcance.DOCUMENTOS, VER_POLIZAS, Documento, estado=201
)
def pedir_certificado(usuario: Usuario, id: UUID, numero: int) -> Any:
    """Pide el certificado individual de un inciso"""
    return certificados.pedir_certificado(usuario, get_object_or_404(ver_poliza(usuario, id).incisos, numero=numero))


@operacion("POST polizas/<uuid:id>/certificados/", Alcance.ESCRIBIR_POLIZAS, CAPTURAR, Trabajo, estado=202)
def pedir_certificados(usuario: Usuario, id: UUID) -> Any:
    """Manda hacer todos los certificados"""
    return certificados.pedir_certificados(usuario, ver_poliza(usuario, id))
