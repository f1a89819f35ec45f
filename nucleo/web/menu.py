"""The menu that each user sees."""

from dataclasses import dataclass
from functools import cache

from django.urls import reverse

from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from nucleo.puntos import GRUPOS_DE_MENU, MENU, EntradaDeMenu

ENTRADAS_SIN_PLEGAR = 18
ATAJOS = 6
GRUPOS_DE_TRABAJO: dict[str, tuple[str, ...]] = {
    Rol.ADMINISTRADOR: ("Administración",),
    Rol.ACTUARIO: ("Tarifas", "Reservas"),
    Rol.SUSCRIPTOR: ("Pólizas",),
    Rol.CAPTURISTA: ("Pólizas", "Siniestros"),
    Rol.COBRANZA: ("Cobranza", "Siniestros"),
    Rol.AJUSTADOR: ("Siniestros",),
    Rol.JEFE_SINIESTROS: ("Siniestros",),
    Rol.REASEGURO: ("Reaseguro",),
    Rol.AUDITOR: ("Reservas", "Administración"),
    Rol.AGENTE: ("Pólizas", "Cobranza"),
    Rol.ASEGURADO: ("Mis seguros", "Siniestros"),
}
"""A long menu opens these, and the group of the page being shown; the others start folded."""

_url = cache(reverse)


@dataclass(frozen=True)
class Grupo:
    titulo: str
    enlaces: list[tuple[str, str]]
    abierto: bool


def _lugar(entrada: EntradaDeMenu) -> tuple[int, str, int]:
    if entrada.grupo in ("", *GRUPOS_DE_MENU):
        return ("", *GRUPOS_DE_MENU).index(entrada.grupo), "", entrada.orden
    return len(GRUPOS_DE_MENU) + 1 + (entrada.grupo == "Administración"), entrada.grupo, entrada.orden


def _entradas(usuario: Usuario) -> list[EntradaDeMenu]:
    return sorted((entrada for entrada in MENU.registrados if puede(usuario, entrada.permiso)), key=_lugar)


def _grupos_de_trabajo(usuario: Usuario) -> list[str]:
    return [grupo for rol in usuario.roles for grupo in GRUPOS_DE_TRABAJO.get(rol, ())]


def menu_de(usuario: Usuario, camino: str) -> tuple[list[Grupo], str]:
    """The groups, and the address of the entry that ``camino`` belongs to."""
    grupos = {"": [("Inicio", _url("nucleo:inicio"))]}
    for entrada in _entradas(usuario):
        grupos.setdefault(entrada.grupo, []).append((entrada.titulo, _url(entrada.ruta)))
    grupo_de = {url: titulo for titulo, enlaces in grupos.items() for _, url in enlaces}
    actual = max(
        (url for url in grupo_de if camino == url or (url != "/" and camino.startswith(url))), key=len, default=""
    )
    abiertos = grupos if len(grupo_de) <= ENTRADAS_SIN_PLEGAR else [*_grupos_de_trabajo(usuario), grupo_de.get(actual)]
    return [Grupo(titulo, enlaces, titulo in abiertos) for titulo, enlaces in grupos.items()], actual


def atajos_de(usuario: Usuario) -> list[EntradaDeMenu]:
    """The first entries of the groups in which the user works."""
    propios = _grupos_de_trabajo(usuario)
    entradas = [entrada for entrada in _entradas(usuario) if entrada.grupo in propios]
    return sorted(entradas, key=lambda entrada: propios.index(entrada.grupo))[:ATAJOS]
