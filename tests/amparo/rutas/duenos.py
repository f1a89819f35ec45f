"""Whose each record is, stated apart from the selectors that the pages use."""

from functools import cache

from nucleo.models import Archivo, Documento, Empresa, Importacion, Persona, Trabajo, resolver
from polizas.models import Inciso, Poliza, Solicitud
from polizas.models.cobranza import LiquidacionDeAgente, Recibo
from portal.models import Escrito
from siniestros.models import Siniestro
from tests.amparo.rutas.mapa import contrato_de, todos

PARTES = ("contratante", "asegurado", "beneficiario", "habilitador", "agente")


@cache
def _sujeto(referencia):
    return resolver(referencia)


def _titular(registro):
    """The member of a group whom a record concerns."""
    if isinstance(registro, Inciso | Siniestro):
        return registro.asegurado_id
    padres = (getattr(registro, padre, None) for padre in ("siniestro", "inciso", "inspeccion"))
    return next((_titular(padre) for padre in padres if padre), None)


@cache
def _conocidos(usuario):
    """Those who figure in the user's business. A grower knows the group, and none of its other members."""
    propios = [uno for uno in (*todos(Poliza), *todos(Solicitud)) if es_suyo(usuario, uno)]
    incisos = [uno for uno in todos(Inciso) if es_suyo(usuario, uno)]
    registros = [*propios, *incisos, *(uno.poliza for uno in incisos)]
    return {usuario.persona_id, *(getattr(uno, f"{parte}_id", None) for uno in registros for parte in PARTES)}


def es_suyo(usuario, registro):
    persona = usuario.persona_id
    if isinstance(registro, Archivo) and registro.pk == Empresa.actual().logo_id:
        return True  # it heads every paper
    if isinstance(registro, Documento | Archivo):
        return es_suyo(usuario, _sujeto(registro.objeto))
    if isinstance(registro, Trabajo):
        return registro.usuario_id == usuario.pk
    if isinstance(registro, Importacion):
        return registro.creado_por_id == usuario.pk
    if isinstance(registro, Persona):
        return registro.pk in _conocidos(usuario)
    if isinstance(registro, Escrito):
        return registro.persona_id == persona
    if isinstance(registro, LiquidacionDeAgente):
        return registro.agente_id == persona
    contrato = contrato_de(registro)
    if contrato is None:
        return False
    if usuario.tiene("agente"):
        return contrato.agente_id == persona
    return persona in (contrato.contratante_id, contrato.asegurado_id, _titular(registro))


@cache
def polizas_donde_figura(usuario):
    return {uno.poliza for uno in todos(Inciso) if es_suyo(usuario, uno)}


@cache
def senas_ajenas(usuario):
    """Names, numbers and tokens that no page may show to this user."""
    ajenos = [
        *(una for una in todos(Poliza) if una not in polizas_donde_figura(usuario)),
        *(uno for modelo in (Solicitud, Siniestro, Recibo, Escrito, Persona) for uno in todos(modelo)),
    ]
    propios = {uno.nombre for uno in todos(Persona) if es_suyo(usuario, uno)}
    return {
        str(sena).rpartition("> ")[2]
        for uno in ajenos
        if not es_suyo(usuario, uno)
        for sena in (uno.token, getattr(uno, {Persona: "nombre", Poliza: "numero"}.get(type(uno), "folio")))
        if sena not in propios
    }
