"""The portal as the insured's home page, and the way staff invite someone into it."""

from collections.abc import Iterator

from django.http import HttpResponse
from django.urls import reverse

from nucleo.acceso import Peticion
from nucleo.inicio import PORTADAS
from nucleo.models import Persona, Usuario
from nucleo.permisos import INVITAR_ASEGURADOS, Rol, puede
from nucleo.puntos import MENU, Enlace, EntradaDeMenu
from polizas.models import Inciso, Poliza
from polizas.puntos import acciones_de_inciso, acciones_de_poliza
from portal.permisos import USAR_PORTAL
from portal.views import seguros

MENU.registrar(EntradaDeMenu("Mis seguros", "Mis pólizas", "portal:inicio", USAR_PORTAL, 10))
MENU.registrar(EntradaDeMenu("Mis seguros", "Mis certificados", "portal:certificados", USAR_PORTAL, 20))


@PORTADAS.registrar
def portada(request: Peticion) -> HttpResponse | None:
    return seguros.inicio(request) if request.user.roles == [Rol.ASEGURADO] else None


def _invitar(usuario: Usuario, persona: Persona) -> Iterator[Enlace]:
    if puede(usuario, INVITAR_ASEGURADOS) and not persona.suprimida:
        yield Enlace("Invitar al portal", reverse("nucleo:invitar_asegurado", args=[persona.token]))


@acciones_de_poliza.registrar
def invitar_al_contratante(usuario: Usuario, poliza: Poliza) -> Iterator[Enlace]:
    return _invitar(usuario, poliza.contratante)


@acciones_de_inciso.registrar
def invitar_al_titular(usuario: Usuario, inciso: Inciso) -> Iterator[Enlace]:
    return _invitar(usuario, inciso.titular)
