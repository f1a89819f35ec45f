"""What motor insurance adds to the rest of the system."""

from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse

from nucleo import reloj
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, EntradaDeMenu, Pendiente
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.puntos import Enlace, acciones_de_poliza
from ramos.autos.calculo import claves as c
from ramos.autos.permisos import VER_CATALOGO, VER_EXPERIENCIA
from ramos.autos.ramo import AUTOS
from ramos.autos.selectors import fuentes, pendientes
from ramos.autos.selectors.polizas import modalidad_de
from tarifas.contrato.registro import registrar_ramo
from tarifas.puntos import FUENTES, FuenteDeDatos

registrar_ramo(AUTOS)

MENU.registrar(EntradaDeMenu(AUTOS.nombre, "Catálogo y precios", "autos:catalogo", VER_CATALOGO, 10))
MENU.registrar(EntradaDeMenu(AUTOS.nombre, "Flotillas", "autos:flotillas", VER_EXPERIENCIA, 20))
MENU.registrar(EntradaDeMenu(AUTOS.nombre, "A declaración", "autos:a_declaracion", VER_POLIZAS, 30))

for metodo, obtener in {
    "autos-experiencia": fuentes.de_experiencia,
    "autos-cuotas": fuentes.de_experiencia,
    "autos-tendencia": fuentes.de_experiencia,
    "autos-limite-rc": fuentes.de_bandas_de_rc,
    "autos-revision": fuentes.de_revision,
    "autos-clases": fuentes.de_conductores,
}.items():
    FUENTES.registrar(FuenteDeDatos(metodo, "Pólizas y siniestros de autos del sistema", obtener, fuentes.filtros))


@acciones_de_poliza.registrar
def acciones(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    modalidad = modalidad_de(poliza)
    if modalidad == c.FLOTILLA and puede(usuario, VER_EXPERIENCIA):
        yield Enlace("Experiencia de la flotilla", reverse("autos:flotilla", args=[poliza.token]))
    if modalidad == c.DECLARACION and puede(usuario, VER_POLIZAS):
        yield Enlace("Declaraciones", reverse("autos:declaraciones", args=[poliza.token]))
    if modalidad in (c.INDIVIDUAL, c.FLOTILLA) and puede(usuario, CAPTURAR) and not poliza.cancelada:
        plazo = timedelta(days=poliza.tarifa.parametros["seguro_automatico_dias"])
        if poliza.inicio <= reloj.ahora() < poliza.fin + plazo:
            yield Enlace("Seguro automático", reverse("autos:seguro_automatico", args=[poliza.token]))


@PENDIENTES.registrar
def trabajo_pendiente(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, CAPTURAR):
        for poliza in pendientes.con_declaraciones_atrasadas(usuario):
            url = reverse("autos:declaraciones", args=[poliza.token])
            yield Pendiente(f"Recabar la declaración de la póliza {poliza.numero}", url, poliza.contratante.nombre)
    if puede(usuario, SUSCRIBIR):
        for poliza in pendientes.con_plan_por_liquidar(usuario):
            url = reverse("autos:flotilla", args=[poliza.token])
            yield Pendiente(f"Revisar el plan de la flotilla {poliza.numero}", url, poliza.contratante.nombre)
