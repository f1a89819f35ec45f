"""Accounts, their roles and their authority limits."""

from decimal import Decimal
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator

from nucleo import reloj
from nucleo.campos import Campo, Cuando, Datos, Tipo, validar
from nucleo.dinero import redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Empresa, Facultad, Limite, Moneda, Oficina, Persona, Usuario
from nucleo.permisos import ADMINISTRAR, PERSONAL, Rol, exigir
from nucleo.services.autoridad import huella_de
from nucleo.services.bitacora import anotar, describir_cambios
from nucleo.services.fichas import bloquear_ficha, exigir_version, guardar_ficha, validar_ficha
from nucleo.services.transacciones import bloquear, servicio

DATOS_DE_USUARIO = (
    Campo("nombre", "Nombre"),
    Campo("email", "Correo electrónico", ayuda="Con él entra al sistema."),
    Campo("roles", "Funciones", Tipo.OPCIONES, opciones=dict(Rol.choices)),
    Campo("registro", "Registro como ajustador", requerido=False, cuando=Cuando("roles", (Rol.AJUSTADOR.value,))),
    Campo(
        "is_active", "Puede entrar", Tipo.BOOLEANO, defecto=True, ayuda="Al quitarlo, su sesión termina de inmediato."
    ),
)

_CASILLAS = {
    f"{facultad}_{moneda.lower()}": (facultad, moneda)
    for moneda in Moneda
    for facultad in Facultad
    if facultad != Facultad.DESCUENTO
}
LIMITES = (
    Campo("descuento_pct", "Descuento", Tipo.PORCENTAJE, requerido=False, maximo=100),
    *(
        Campo(clave, f"{facultad.label} ({moneda})", Tipo.DINERO, requerido=False, seccion=str(moneda.label))
        for clave, (facultad, moneda) in _CASILLAS.items()
    ),
)
_LIMITE_POR_CLAVE: dict[str, tuple[str, str]] = {"descuento_pct": (Facultad.DESCUENTO, ""), **_CASILLAS}


def _revisar_funciones(roles: set[str], persona: Persona | None) -> None:
    if roles & PERSONAL and roles - PERSONAL:
        raise DatosInvalidos({"roles": "Un agente o un asegurado no puede tener además funciones del personal."})
    if Rol.AUDITOR in roles and len(roles) > 1:
        raise DatosInvalidos({"roles": "El auditor solo consulta: no puede tener otras funciones."})
    if roles - PERSONAL and persona is None:
        raise DatosInvalidos({"persona": "Elija al agente o asegurado que entra con esta cuenta."})
    if Rol.AGENTE in roles and persona and not persona.es_agente:
        raise DatosInvalidos({"persona": f"«{persona}» no está registrado como agente. Indíquelo en sus datos."})


def revisar_correo(correo: str, cuenta: Usuario | None = None) -> str:
    if Usuario.objects.filter(email__iexact=correo).exclude(token__in=[cuenta.token] if cuenta else []).exists():
        raise DatosInvalidos({"email": "Ya hay una cuenta con ese correo."})
    return correo.lower()


@servicio
def guardar_usuario(
    usuario: Usuario,
    cuenta: Usuario,
    datos: Datos,
    version: str = "",
    oficina: Oficina | None = None,
    persona: Persona | None = None,
) -> Usuario:
    """A new account has no password until its invitation is accepted."""
    exigir(usuario, ADMINISTRAR)
    bloquear(Empresa.actual())  # two administrators must not remove each other at once
    bloquear_ficha(DATOS_DE_USUARIO, cuenta, version)
    limpios = validar_ficha(DATOS_DE_USUARIO, Usuario, datos)
    limpios |= {"roles": list(limpios["roles"]), "email": revisar_correo(limpios["email"], cuenta)}
    _revisar_funciones(set(limpios["roles"]), persona)
    if cuenta.pk is None:
        cuenta.set_unusable_password()
    else:
        if cuenta.email != limpios["email"] or not limpios["is_active"]:
            cuenta.invitaciones.filter(usada=None).update(vence=reloj.ahora())
            EmailAddress.objects.filter(user=cuenta).delete()
        if (cuenta.oficina, cuenta.persona) != (oficina, persona):
            anotar(
                usuario,
                cuenta,
                "Cambió la oficina o la persona",
                f"{oficina or 'Sin oficina'}; {persona or 'sin persona'}",
            )
    cuenta.oficina, cuenta.persona = oficina, persona
    alta = f"Creó la cuenta, con funciones de {', '.join(Rol(rol).label.lower() for rol in limpios['roles'])}"
    guardar_ficha(usuario, DATOS_DE_USUARIO, cuenta, limpios, alta)
    if not Usuario.objects.con_rol(Rol.ADMINISTRADOR).exclude(password__startswith="!").exists():
        raise DatosInvalidos({"roles": "Debe quedar al menos un administrador que pueda entrar."})
    return cuenta


def limites_como_datos(cuenta: Usuario) -> dict[str, Any]:
    importes = {(limite.facultad, limite.moneda): limite.importe for limite in cuenta.limites.all()}
    return {clave: importes.get(casilla) for clave, casilla in _LIMITE_POR_CLAVE.items()}


@servicio
def fijar_limites(usuario: Usuario, cuenta: Usuario, datos: Datos, version: str) -> Usuario:
    """An empty limit is no authority."""
    exigir(usuario, ADMINISTRAR)
    antes = limites_como_datos(bloquear(cuenta))
    exigir_version(huella_de(antes), version)
    limpios: dict[str, Decimal | None] = validar(LIMITES, datos)
    if (descuento := limpios["descuento_pct"]) and descuento != redondear(descuento):
        raise DatosInvalidos({"descuento_pct": "«Descuento» admite dos decimales como máximo."})
    cuenta.limites.all().delete()
    Limite.objects.bulk_create(
        Limite(usuario=cuenta, facultad=facultad, moneda=moneda, importe=importe)
        for clave, (facultad, moneda) in _LIMITE_POR_CLAVE.items()
        if (importe := limpios[clave])
    )
    anotar(usuario, cuenta, "Cambió los límites de autoridad", describir_cambios(LIMITES, antes, limpios))
    return cuenta


@servicio
def quitar_segundo_factor(usuario: Usuario, cuenta: Usuario) -> None:
    """For someone who lost the phone and the recovery codes."""
    exigir(usuario, ADMINISTRAR)
    if cuenta == usuario:
        raise ErrorDeNegocio("Otro administrador debe restablecer su verificación en dos pasos.")
    Authenticator.objects.filter(user=cuenta).delete()
    anotar(usuario, cuenta, "Restableció la verificación en dos pasos")
