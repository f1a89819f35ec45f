"""Reinsurance in the menu, on the home page, and on the pages of policies and claims."""

from collections.abc import Iterator

from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion
from nucleo.informe import Cuadro
from nucleo.models import Aprobacion, Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, Enlace, EntradaDeMenu, Pendiente
from polizas import puntos as de_polizas
from polizas.models import Poliza
from polizas.puntos import Panel
from reaseguro.extensiones.reacciones import SIN_CAPACIDAD
from reaseguro.models import Contrato
from reaseguro.permisos import OPERAR, SIMULAR, VER
from reaseguro.selectors.resumen import cuadro_de_poliza, cuadro_de_siniestro
from reaseguro.services.contratos import Colocable
from siniestros.models import Siniestro
from siniestros.puntos import paneles_de_siniestro

MENU.registrar(EntradaDeMenu("Reaseguro", "Programa", "reaseguro:programa", VER, 10))
MENU.registrar(EntradaDeMenu("Reaseguro", "Reaseguradores", "reaseguro:reaseguradores", VER, 20))
MENU.registrar(EntradaDeMenu("Reaseguro", "Simulación", "reaseguro:simulacion", SIMULAR, 30))
MENU.registrar(EntradaDeMenu("Reaseguro", "Coaseguro", "reaseguro:coaseguro", VER, 40))


@PENDIENTES.registrar
def _pendientes(usuario: Usuario) -> Iterator[Pendiente]:
    if not puede(usuario, OPERAR):
        return
    esperan = Aprobacion.objects.filter(estado=Aprobacion.Estado.PENDIENTE, motivos__icontains=SIN_CAPACIDAD)
    for aprobacion in esperan.order_by("creado")[:10]:
        yield Pendiente("Colocar un facultativo", aprobacion.url, aprobacion.titulo)
    for contrato in Contrato.objects.filter(estado=Contrato.Estado.BORRADOR)[:10]:
        yield Pendiente("Poner en vigor un contrato", contrato.get_absolute_url(), contrato.nombre)
    vencidos = Contrato.objects.filter(estado=Contrato.Estado.VIGENTE, riesgo="", hasta__lt=reloj.hoy(), ajustado=None)
    for contrato in vencidos.order_by("hasta")[:10]:
        yield Pendiente("Ajustar un contrato vencido", contrato.get_absolute_url(), contrato.nombre)


def _panel(cuadro: Cuadro | None, moneda: str) -> Panel | None:
    if cuadro is None:
        return None
    return Panel("Reaseguro", "reaseguro/panel.html", {"cesion": cuadro, "moneda": moneda}, orden=70)


@de_polizas.paneles_de_poliza.registrar
def _de_poliza(request: Peticion, poliza: Poliza) -> Panel | None:
    return _panel(cuadro_de_poliza(poliza), poliza.moneda) if puede(request.user, VER) else None


@paneles_de_siniestro.registrar
def _de_siniestro(request: Peticion, siniestro: Siniestro) -> Panel | None:
    return _panel(cuadro_de_siniestro(siniestro), siniestro.moneda) if puede(request.user, VER) else None


def _colocar(usuario: Usuario, negocio: Colocable) -> Iterator[Enlace]:
    if puede(usuario, OPERAR):
        yield Enlace("Colocar un facultativo", reverse("reaseguro:facultativo", args=[negocio.token]))


de_polizas.acciones_de_solicitud.registrar(_colocar)
de_polizas.acciones_de_poliza.registrar(_colocar)
de_polizas.acciones_de_borrador.registrar(_colocar)
