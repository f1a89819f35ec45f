"""Policies in the menu, the home page, the search box, a person's page and a tariff's impact."""

import re
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Exists, OuterRef, Q
from django.template.loader import render_to_string
from django.urls import reverse

import polizas.importaciones  # noqa: F401 (registers the uploads and, through the services, the documents)
from nucleo import formato, reloj
from nucleo.acceso import Peticion
from nucleo.models import Persona, Usuario
from nucleo.paneles import PANELES_DE_PERSONA
from nucleo.permisos import puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from nucleo.selectors.personas import CLIENTES, con_texto
from polizas.models import Borrador, Identificador, Inciso, Poliza, Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.selectors.impacto import recalcular_cartera
from polizas.selectors.polizas import (
    borradores_visibles,
    incisos_visibles,
    movimientos_visibles,
    polizas_visibles,
    solicitudes_visibles,
)
from polizas.selectors.renovaciones import por_renovar
from polizas.services.emision import serie_de
from tarifas.contrato.registro import ramos
from tarifas.puntos import CARTERA

MOSTRADOS = 6

for _orden, (_titulo, _ruta, _permiso) in enumerate(
    [
        ("Cotizar", "productos", CAPTURAR),
        ("Cotizaciones", "cotizaciones", VER_POLIZAS),
        ("Solicitudes", "solicitudes", VER_POLIZAS),
        ("Pólizas", "polizas", VER_POLIZAS),
        ("Endosos por emitir", "borradores", CAPTURAR),
        ("Renovaciones", "renovaciones", CAPTURAR),
    ]
):
    MENU.registrar(EntradaDeMenu("Pólizas", _titulo, f"polizas:{_ruta}", _permiso, _orden))

CARTERA.registrar(recalcular_cartera)


@PENDIENTES.registrar
def _por_suscribir(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, SUSCRIBIR):
        return
    en_curso = solicitudes_visibles(usuario).filter(estado__in=[Solicitud.Estado.RECIBIDA, Solicitud.Estado.ACEPTADA])
    for solicitud in en_curso.order_by("recibida")[:MOSTRADOS]:
        verbo = "Emitir" if solicitud.estado == Solicitud.Estado.ACEPTADA else "Resolver"
        detalle = f"{solicitud.cliente} · {solicitud.version.producto}"
        yield Pendiente(f"{verbo} la solicitud {solicitud.folio}", solicitud.get_absolute_url(), detalle)
    abiertos = borradores_visibles(usuario).filter(estado=Borrador.Estado.ABIERTO).defer("contenido")
    for borrador in abiertos.order_by("pk")[:MOSTRADOS]:
        yield Pendiente(str(borrador), borrador.get_absolute_url(), borrador.motivo[:120])


@PENDIENTES.registrar
def _por_capturar(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, CAPTURAR):
        return
    suyas = Q(creado_por=usuario) if usuario.es_personal else Q()
    vivas = solicitudes_visibles(usuario).filter(
        suyas, estado=Solicitud.Estado.COTIZACION, valida_hasta__gte=reloj.hoy()
    )
    for una in vivas.order_by("valida_hasta")[:MOSTRADOS]:
        detalle = " · ".join(filter(None, [una.cliente, f"válida hasta el {formato.fecha(una.valida_hasta)}"]))
        yield Pendiente(f"Dar seguimiento a la cotización {una.folio}", una.get_absolute_url(), detalle)
    if primera := por_renovar(usuario).filter(~Exists(Solicitud.objects.filter(renueva=OuterRef("pk")))).first():
        detalle = f"La más urgente es la {primera.numero}, de {primera.contratante}"
        yield Pendiente("Ofrecer renovaciones", reverse("polizas:renovaciones"), detalle, primera.fin)
    recientes = polizas_visibles(usuario).filter(fin__gt=reloj.ahora(), emitida__gt=reloj.ahora() - timedelta(days=60))
    if recientes.filter(entregada=None, cancelada=None).exists():
        url = reverse("polizas:polizas", query={"entrega": "no"})
        yield Pendiente("Entregar pólizas", url, "Falta registrar cuándo las recibió el cliente")


def _folios(texto: str, series: list[str]) -> list[str]:
    """The folios that the text may stand for: ``aut 12`` and ``12`` both find AUT-000012."""
    if partes := re.fullmatch(r"([a-z]*)[ -]?(\d{1,9})", texto):
        candidatas = [serie for serie in series if partes[1] in ("", serie.lower())]
        return [texto.upper(), texto, *(f"{serie}-{int(partes[2]):06d}" for serie in candidatas)]
    return [texto.upper(), texto]


def _de_inciso(inciso: Inciso) -> Hallazgo:
    detalle = " · ".join(filter(None, [inciso.descripcion, str(inciso.asegurado or "")]))
    return Hallazgo("Certificado", inciso.folio, inciso.get_absolute_url(), detalle)


@BUSCADORES.registrar
def _buscar(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    if not puede(usuario, VER_POLIZAS):
        return
    series = [serie_de(ramo.clave) for ramo in ramos()]
    personas = (
        list(con_texto(Persona.objects.all(), texto).values_list("pk", flat=True)[:200]) if len(texto) > 2 else []
    )
    suyas = Q(numero__in=_folios(texto, series)) | Q(contratante__in=personas) | Q(asegurado__in=personas)
    for poliza in polizas_visibles(usuario).filter(suyas).order_by("-pk")[:MOSTRADOS]:
        yield Hallazgo(
            "Póliza", poliza.numero, poliza.get_absolute_url(), f"{poliza.contratante} · {poliza.version.producto}"
        )
    llaves = list(Inciso.objects.filter(asegurado__in=personas).values_list("pk", flat=True)[:200])
    if len(valor := Identificador.normalizar(texto)) > 2:
        parecidos = Identificador.objects.filter(valor__gte=valor, valor__lte=valor + "z" * 20)
        llaves += parecidos.values_list("inciso", flat=True)[:200]
    de_poliza, _, numero = texto.rpartition("/")
    if de_poliza and numero.isdecimal() and len(numero) < 8:
        certificados = Inciso.objects.filter(poliza__numero__in=_folios(de_poliza, series), numero=int(numero))
        llaves += certificados.values_list("pk", flat=True)
    yield from map(
        _de_inciso,
        incisos_visibles(usuario).filter(pk__in=llaves).select_related("asegurado").order_by("-pk")[:MOSTRADOS],
    )
    folios = _folios(texto, ["SOL", "COT", "END"])
    abiertas = Q(contratante__in=personas, estado__in=Solicitud.ABIERTAS)
    solicitudes = solicitudes_visibles(usuario).filter(
        Q(folio__in=folios) | Q(folio_de_cotizacion__in=folios) | abiertas
    )
    for una in solicitudes.order_by("-pk")[:MOSTRADOS]:
        yield Hallazgo("Solicitud" if una.recibida else "Cotización", una.folio, una.get_absolute_url(), una.cliente)
    for movimiento in movimientos_visibles(usuario).filter(folio__in=folios, numero__gt=0):
        yield Hallazgo("Endoso", movimiento.folio, movimiento.get_absolute_url(), str(movimiento.poliza))


@CLIENTES.registrar
def _clientes_del_agente(usuario: Usuario) -> Q:
    filtro = Q(pk__in=[])
    if usuario.persona_id:
        for modelo in (Poliza, Solicitud):
            for parte in ("contratante", "asegurado", "beneficiario", "habilitador"):
                filtro |= Q(pk__in=modelo.objects.filter(agente=usuario.persona_id).values(parte))
        for parte in ("asegurado", "beneficiario"):
            filtro |= Q(pk__in=Inciso.objects.filter(poliza__agente=usuario.persona_id).values(parte))
    return filtro


@PANELES_DE_PERSONA.registrar
def _polizas_de_la_persona(request: Peticion, persona: Persona) -> str | None:
    if not puede(request.user, VER_POLIZAS):
        return None
    papeles = Q(contratante=persona) | Q(asegurado=persona) | Q(beneficiario=persona) | Q(agente=persona)
    contexto = {
        "polizas": polizas_visibles(request.user).filter(papeles).order_by("-pk")[:20],
        "incisos": incisos_visibles(request.user).filter(asegurado=persona).order_by("-pk")[:20],
    }
    return render_to_string("polizas/partes/de_la_persona.html", contexto)
