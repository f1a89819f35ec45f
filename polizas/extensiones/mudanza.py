"""Moving in: its uploads, its page in the menu and the checklist, and finding a recibo by its old number."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Q
from django.urls import reverse

from nucleo import reloj
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from nucleo.inicio import PASOS_INICIALES, PasoInicial
from nucleo.models import Persona, Usuario, suma
from nucleo.permisos import puede
from nucleo.puntos import BUSCADORES, MENU, PENDIENTES, EntradaDeMenu, Hallazgo, Pendiente
from polizas.models import Pago, Recibo
from polizas.mudanza import PASOS_DE_MUDANZA, PasoDeMudanza, tipo_de_mudanza
from polizas.permisos import IMPORTAR_CARTERA, IMPORTAR_COBRANZA, IMPORTAR_PERSONAS, VER_MUDANZA, VER_RECIBOS
from polizas.selectors.cobranza import recibos_visibles
from polizas.selectors.mudanza import emisiones_sin_recibos, polizas_importadas, versiones_para_mudar
from polizas.services.mudanza import pagos, personas, polizas, recibos
from polizas.services.mudanza.columnas import columnas_de
from tarifas.models import Version

MENU.registrar(EntradaDeMenu("Administración", "Mudanza", "polizas:mudanza", VER_MUDANZA, 25))
PASOS_INICIALES.registrar(
    PasoInicial(
        70,
        "Traiga su cartera",
        "Si ya tiene pólizas en otro sistema o en Excel, cárguelas con sus recibos, pagos y siniestros.",
        "polizas:mudanza",
        IMPORTAR_CARTERA,
        lambda: polizas_importadas().exists(),
        opcional=True,
    )
)


def _version(usuario: Usuario, clave: str) -> Version:
    producto, _, numero = clave.rpartition(".")
    return versiones_para_mudar().get(producto__clave=producto, numero=int(numero[:6]))


PERSONAS = tipo_de_mudanza(
    "personas",
    "Personas y agentes",
    IMPORTAR_PERSONAS,
    personas.COLUMNAS,
    personas.importar_personas,
    opciones=personas.OPCIONES,
    ayuda="Una fila por cliente, productor, beneficiario o agente. Solo el nombre es obligatorio.",
)
POLIZAS = tipo_de_mudanza(
    "polizas",
    lambda version: f"Pólizas de {version}",
    IMPORTAR_CARTERA,
    lambda version: columnas_de(version).todas,
    polizas.importar_polizas,
    destino=_version,
    opciones=polizas.opciones_de,
    ayuda="Un archivo por producto, con una fila por inciso tal como está hoy. Las pólizas, vigentes o vencidas, "
    "conservan su número y la prima que se cobró.",
)
RECIBOS = tipo_de_mudanza(
    "recibos",
    "Recibos del sistema anterior",
    IMPORTAR_COBRANZA,
    recibos.COLUMNAS,
    recibos.importar_recibos,
    ayuda="Una fila por recibo o nota de crédito. Incluya todos los de cada póliza, pagados y por vencer: "
    "deben sumar su prima neta.",
)
PAGOS = tipo_de_mudanza(
    "pagos",
    "Pagos del sistema anterior",
    IMPORTAR_COBRANZA,
    pagos.COLUMNAS,
    pagos.importar_pagos,
    opciones=pagos.OPCIONES,
    ayuda="Una fila por pago. Mientras no se carguen, las pólizas con recibos vencidos aparecen cesadas.",
)


def _cuadro(textos: list[str], conteos: list[str], importes: list[str], filas: list[Any]) -> Cuadro:
    unidades = ((textos, Unidad.TEXTO), (conteos, Unidad.NUMERO), (importes, Unidad.DINERO))
    return Cuadro("", [Columna(titulo, unidad) for titulos, unidad in unidades for titulo in titulos], filas)


def _personas() -> Cuadro:
    cuantas = Persona.objects.aggregate(todas=Count("pk"), agentes=Count("pk", filter=Q(es_agente=True)))
    return _cuadro(
        [], ["Personas registradas", "De ellas, agentes"], [], [[*cuantas.values()]] * bool(cuantas["todas"])
    )


def _polizas() -> Cuadro:
    producto = ("version__producto__nombre", "version__producto__moneda")
    vigentes = Count("pk", filter=Q(cancelada=None, fin__gt=reloj.ahora()))
    filas = polizas_importadas().values_list(*producto).annotate(n=Count("pk"), v=vigentes, p=suma("prima"))
    return _cuadro(["Producto", "Moneda"], ["Pólizas", "Sin vencer"], ["Prima neta"], list(filas.order_by(*producto)))


def _recibos() -> Cuadro:
    propios = Recibo.objects.filter(poliza__importada=True, movimiento__numero=0).values_list("moneda")
    filas = propios.annotate(n=Count("pk"), p=suma("neta"), t=suma("total"), s=suma("estado__saldo"))
    return _cuadro(["Moneda"], ["Recibos"], ["Prima neta", "Total", "Por cobrar"], list(filas.order_by("moneda")))


def _pagos() -> Cuadro:
    propios = Pago.objects.filter(poliza__importada=True, reverso=None).values_list("moneda")
    filas = propios.annotate(n=Count("pk"), i=suma("importe")).order_by("moneda")
    return _cuadro(["Moneda"], ["Pagos de pólizas importadas"], ["Importe"], list(filas))


def _versiones() -> list[tuple[str, str]]:
    return [(str(una), f"{una.producto.clave}.{una.numero}") for una in versiones_para_mudar()]


for _paso in (
    PasoDeMudanza(10, "Personas y agentes", PERSONAS, _personas),
    PasoDeMudanza(20, "Pólizas", POLIZAS, _polizas, _versiones),
    PasoDeMudanza(30, "Recibos", RECIBOS, _recibos),
    PasoDeMudanza(40, "Pagos", PAGOS, _pagos),
):
    PASOS_DE_MUDANZA.registrar(_paso)


@PENDIENTES.registrar
def _polizas_sin_recibos(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, IMPORTAR_COBRANZA) and emisiones_sin_recibos().exists():
        yield Pendiente("Terminar la mudanza", reverse("polizas:mudanza"), "Hay pólizas importadas sin sus recibos")


@BUSCADORES.registrar
def _recibo_anterior(usuario: Usuario, texto: str) -> Iterator[Hallazgo]:
    if puede(usuario, VER_RECIBOS) and texto.partition("-")[0] not in ("rec", "nc"):
        for uno in recibos_visibles(usuario).filter(folio__in=[texto, texto.upper()]):
            yield Hallazgo("Cobranza", str(uno), uno.get_absolute_url(), str(uno.poliza))
