"""Where fire shows up in the menu and on the pages of a solicitud, a policy and a claim."""

from collections.abc import Iterator
from dataclasses import replace

from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion
from nucleo.models import Usuario
from nucleo.permisos import puede
from nucleo.puntos import MENU, Enlace, EntradaDeMenu
from polizas import puntos
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.puntos import Panel
from ramos.incendio.anexos import cuadros_de_pme
from ramos.incendio.permisos import VER_EXPOSICION
from ramos.incendio.selectors.baja_de_tarifa import versiones_posteriores
from ramos.incendio.selectors.bienes import Terminos
from ramos.incendio.selectors.sobreseguro import valores_de_menos
from ramos.incendio.views.terminos import se_puede_cambiar, url_de
from siniestros.models import Siniestro
from siniestros.puntos import acciones_de_siniestro
from tarifas.permisos import HACER_ESTUDIOS, VER_ESTUDIOS

MENU.registrar(EntradaDeMenu("Incendio", "Comparar modalidades", "incendio:por_comparar", CAPTURAR, 10))
MENU.registrar(EntradaDeMenu("Incendio", "Exposición por zona", "incendio:exposicion", VER_EXPOSICION, 20))
MENU.registrar(EntradaDeMenu("Incendio", "Estadística por subramo", "incendio:estadistica", VER_ESTUDIOS, 30))
MENU.registrar(EntradaDeMenu("Incendio", "Tabla de primer riesgo", "incendio:primer_riesgo", HACER_ESTUDIOS, 40))


def enlace_de_baja(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    if puede(usuario, SUSCRIBIR) and versiones_posteriores(poliza).exists():
        yield Enlace("Abonar baja de tarifa", reverse(f"{poliza.ramo.clave}:baja_de_tarifa", args=[poliza.token]))


def _acciones(usuario: Usuario, terminos: Terminos) -> Iterator[Enlace]:
    if terminos.ramo.clave != "incendio" or not puede(usuario, VER_POLIZAS):
        return
    yield Enlace("Comparar modalidades", url_de("incendio:comparar", terminos))
    if puede(usuario, CAPTURAR) and se_puede_cambiar(terminos):
        yield Enlace("Hoja de PME", url_de("incendio:pme", terminos))
    if isinstance(terminos, Poliza):
        yield Enlace("Declaraciones", reverse("incendio:declaraciones", args=[terminos.token]))
        yield from enlace_de_baja(usuario, terminos)


def _panel(request: Peticion, terminos: Terminos) -> Panel | None:
    if terminos.ramo.clave != "incendio" or not terminos.datos.get("escenarios"):
        return None
    cuadros = [replace(cuadro, titulo="Escenarios") for cuadro in cuadros_de_pme(terminos.contrato().datos)]
    return Panel("Pérdida máxima estimada", "incendio/anexos.html", {"anexos": cuadros, "moneda": terminos.moneda})


@acciones_de_siniestro.registrar
def _sobreseguro(usuario: Usuario, siniestro: Siniestro) -> Iterator[Enlace]:
    poliza = siniestro.poliza
    endosable = poliza.ramo.clave == "incendio" and puede(usuario, SUSCRIBIR) and reloj.ahora() < poliza.fin_efectivo
    if endosable and valores_de_menos(siniestro):
        url = reverse("incendio:declarar_valores", args=[poliza.token])
        yield Enlace("Devolver prima por sobreseguro", f"{url}?siniestro={siniestro.folio}")


puntos.paneles_de_solicitud.registrar(_panel)
puntos.paneles_de_poliza.registrar(_panel)
puntos.acciones_de_solicitud.registrar(_acciones)
puntos.acciones_de_poliza.registrar(_acciones)
