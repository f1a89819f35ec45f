"""The administration menu, the first steps of an installation, and the panels of a person's page."""

from collections.abc import Iterator

from django.template.loader import render_to_string

from nucleo.acceso import Peticion
from nucleo.campos import describir
from nucleo.inicio import PASOS_INICIALES, PasoInicial
from nucleo.models import Aprobacion, Empresa, Facultad, Limite, Persona, Usuario
from nucleo.paneles import PANELES_DE_PERSONA
from nucleo.permisos import ADMINISTRAR, AUDITAR, INVITAR_ASEGURADOS, VER_EXPEDIENTES, Rol, puede
from nucleo.puntos import MENU, PENDIENTES, EntradaDeMenu, Pendiente
from nucleo.selectors.aprobadores import sin_quien_apruebe
from nucleo.selectors.documentos import archivos_de
from nucleo.selectors.usuarios import estado_de_cuenta
from nucleo.services.expedientes import DATOS_DE_EXPEDIENTE, expediente_de, faltantes_de
from nucleo.views.invitaciones import enlace_recien_creado

MENU.registrar(EntradaDeMenu("Administración", "Usuarios", "nucleo:usuarios", AUDITAR, 5))
MENU.registrar(EntradaDeMenu("Administración", "Compañía", "nucleo:empresa", ADMINISTRAR, 10))
MENU.registrar(EntradaDeMenu("Administración", "Oficinas", "nucleo:oficinas", ADMINISTRAR, 15))
MENU.registrar(EntradaDeMenu("Administración", "Expediente del cliente", "nucleo:regla_de_expediente", ADMINISTRAR, 60))
MENU.registrar(EntradaDeMenu("Administración", "Bitácora", "nucleo:bitacora", AUDITAR, 90))


def _hay_equipo() -> bool:
    """An author cannot approve his or her own product, so it takes two people."""
    con_rol = Usuario.objects.con_rol
    dos = con_rol(Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.ADMINISTRADOR).count() > 1
    return dos and all(
        con_rol(rol).exists() for rol in (Rol.ACTUARIO, Rol.SUSCRIPTOR, Rol.COBRANZA, Rol.JEFE_SINIESTROS)
    )


for _paso in (
    PasoInicial(
        10,
        "Complete los datos de la compañía",
        "Identificación, domicilio, firmante y logotipo: encabezan cada documento.",
        "nucleo:empresa",
        ADMINISTRAR,
        lambda: Empresa.objects.exclude(identificacion="").exclude(firmante="").exists(),
    ),
    PasoInicial(
        20,
        "Invite a su equipo",
        "Hacen falta las funciones de actuario, suscriptor, cobranza y jefe de siniestros, y al menos dos personas, "
        "porque nadie aprueba lo suyo. Cada quien puede tener varias; las suyas se añaden en «Usuarios». Si son solo "
        "dos, que ambas sean suscriptor y jefe de siniestros.",
        "nucleo:nuevo_usuario",
        ADMINISTRAR,
        _hay_equipo,
    ),
    PasoInicial(
        30,
        "Dé límites de autoridad",
        "Abra la cuenta del suscriptor y fije hasta qué suma asegurada puede aceptar.",
        "nucleo:usuarios",
        ADMINISTRAR,
        lambda: Limite.objects.filter(facultad=Facultad.SUMA_ASEGURADA).exists(),
    ),
):
    PASOS_INICIALES.registrar(_paso)


@PENDIENTES.registrar
def _aprobaciones_atoradas(usuario: Usuario) -> Iterator[Pendiente]:
    if puede(usuario, ADMINISTRAR):
        pendientes = Aprobacion.objects.filter(estado=Aprobacion.Estado.PENDIENTE).order_by("pk")[:50]
        for aprobacion, falta in sin_quien_apruebe(pendientes)[:5]:
            yield Pendiente(f"Nadie puede aprobar: {aprobacion.titulo}", aprobacion.get_absolute_url(), falta)


@PANELES_DE_PERSONA.registrar
def acceso_al_portal(request: Peticion, persona: Persona) -> str | None:
    if persona.suprimida or not puede(request.user, INVITAR_ASEGURADOS):
        return None
    cuentas = [(una, estado_de_cuenta(una), enlace_recien_creado(request, una)) for una in persona.usuarios.all()]
    return render_to_string("nucleo/panel_de_acceso.html", {"persona": persona, "cuentas": cuentas}, request)


@PANELES_DE_PERSONA.registrar
def expediente(request: Peticion, persona: Persona) -> str | None:
    if persona.suprimida or not puede(request.user, VER_EXPEDIENTES):
        return None
    datos = expediente_de(persona)
    contexto = {
        "persona": persona,
        "datos": describir(DATOS_DE_EXPEDIENTE, datos | {"expuesta": datos["expuesta"] or None}),
        "faltantes": faltantes_de(persona),
        "papeles": archivos_de(persona),
    }
    return render_to_string("nucleo/panel_de_expediente.html", contexto, request)
