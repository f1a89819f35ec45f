"""The crop ramo's menu, panels and work waiting."""

from collections.abc import Iterator

from django.urls import reverse

from nucleo.models import Usuario
from nucleo.paneles import PANELES_DE_PERSONA, PANELES_DEL_PORTAL
from nucleo.permisos import puede
from nucleo.puntos import MENU, PENDIENTES, EntradaDeMenu, Pendiente
from polizas import puntos
from ramos.agricola.models import PerdidaRegional
from ramos.agricola.permisos import CERRAR_CICLOS, VER, VER_PROGRAMAS, VOTAR
from ramos.agricola.selectors.comite import miembros, por_votar, visitas_por_resolver
from ramos.agricola.selectors.sobrante import bolsas_recien_vencidas
from ramos.agricola.views import comite, polizas
from ramos.agricola.views.ciclos import url_de_cierre
from siniestros.permisos import ASIGNAR
from siniestros.puntos import paneles_de_siniestro

EN_EL_INICIO = 5
ENTRADAS = (
    ("Programas", "programas", VER_PROGRAMAS),
    ("Comité técnico", "comite", VER),
    ("Cúmulos y PML", "cumulos", VER),
    ("Suspensión de zonas", "zonas", VER),
    ("Pérdidas regionales", "regionales", VER),
    ("Ciclos y sobrantes", "ciclos", VER),
    ("Bonificaciones", "bonificaciones", VER),
)

for orden, (titulo, ruta, permiso) in enumerate(ENTRADAS):
    MENU.registrar(EntradaDeMenu("Agrícola", titulo, f"agricola:{ruta}", permiso, orden))
puntos.acciones_de_poliza.registrar(polizas.acciones)
puntos.acciones_de_inciso.registrar(polizas.acciones_de_inciso)
puntos.paneles_de_poliza.registrar(polizas.panel_de_poliza)
puntos.paneles_de_solicitud.registrar(comite.panel)
paneles_de_siniestro.registrar(polizas.panel_de_siniestro)
PANELES_DEL_PORTAL.registrar(polizas.panel_del_portal)
PANELES_DEL_PORTAL.registrar(polizas.panel_de_persona)
PANELES_DE_PERSONA.registrar(polizas.panel_de_persona)


@PENDIENTES.registrar
def del_comite(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, VOTAR) and usuario in miembros():
        for solicitud in por_votar(usuario, EN_EL_INICIO):
            yield Pendiente(
                f"Votar la solicitud {solicitud.folio} en el comité técnico",
                solicitud.get_absolute_url(),
                solicitud.cliente,
            )
        for visita in visitas_por_resolver()[:EN_EL_INICIO]:
            yield Pendiente(
                "Resolver una visita de control",
                reverse("agricola:resolver_visita", args=[visita.token]),
                str(visita.poliza),
            )


@PENDIENTES.registrar
def ciclos_por_cerrar(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, CERRAR_CICLOS):
        for bolsa in bolsas_recien_vencidas()[:EN_EL_INICIO]:
            yield Pendiente("Revisar y cerrar un ciclo agrícola", url_de_cierre(bolsa), str(bolsa))


@PENDIENTES.registrar
def regionales_por_extrapolar(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, ASIGNAR):
        for perdida in (
            PerdidaRegional.objects.filter(dano_pct=None).select_related("evento").order_by("-pk")[:EN_EL_INICIO]
        ):
            yield Pendiente(
                "Medir la muestra de una pérdida regional y extrapolar", perdida.get_absolute_url(), str(perdida)
            )
