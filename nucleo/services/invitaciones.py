"""Single-use links by which staff, agents and the insured get in for the first time."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Empresa, Invitacion, Persona, Usuario
from nucleo.permisos import ADMINISTRAR, INVITAR_ASEGURADOS, Rol, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.claves import huella_de
from nucleo.services.correo import enviar_correo
from nucleo.services.fichas import validar_ficha
from nucleo.services.transacciones import bloquear, servicio
from nucleo.services.usuarios import DATOS_DE_USUARIO, revisar_correo

DIAS_DE_VIGENCIA = 7
ENLACE_GASTADO = "Este enlace ya se usó o caducó. Pida otro a quien lo invitó."


@dataclass(frozen=True)
class Invitado:
    """``ruta`` holds the secret, and cannot be had again."""

    cuenta: Usuario
    ruta: str


def _invitar(usuario: Usuario, cuenta: Usuario) -> Invitado:
    if not bloquear(cuenta).is_active:
        raise ErrorDeNegocio("La cuenta está desactivada. Un administrador debe activarla primero.")
    ahora, secreto = reloj.ahora(), secrets.token_urlsafe(32)
    cuenta.invitaciones.filter(usada=None, vence__gt=ahora).update(vence=ahora)
    vence = ahora + timedelta(days=DIAS_DE_VIGENCIA)
    Invitacion.objects.create(creado_por=usuario, usuario=cuenta, huella=huella_de(secreto), vence=vence)
    ruta = reverse("nucleo:invitacion", args=[secreto])
    cuerpo = (
        f"Hola, {cuenta.nombre}:\n\nElija su contraseña en este enlace. Sirve una sola vez y caduca en "
        f"{DIAS_DE_VIGENCIA} días.\n\n{settings.AMPARO_URL}{ruta}"
    )
    enviar_correo(usuario, cuenta.email, f"Su acceso a {Empresa.actual()}", cuerpo, objeto=cuenta, secreto=True)
    anotar(usuario, cuenta, "Envió una invitación", cuenta.email)
    return Invitado(cuenta, ruta)


@servicio
def invitar(usuario: Usuario, cuenta: Usuario) -> Invitado:
    exigir(usuario, ADMINISTRAR)
    return _invitar(usuario, cuenta)


@servicio
def invitar_asegurado(usuario: Usuario, persona: Persona, correo: str) -> Invitado:
    """Whoever invites sees the link, so this never opens an account that is already in use or has another role."""
    exigir(usuario, INVITAR_ASEGURADOS)
    correo = validar_ficha(DATOS_DE_USUARIO[1:2], Usuario, {"email": correo})["email"]
    cuenta = bloquear(persona).usuarios.filter(email__iexact=correo).first()
    if cuenta is None:
        cuenta = Usuario(email=revisar_correo(correo), nombre=persona.nombre, roles=[Rol.ASEGURADO], persona=persona)
        cuenta.set_unusable_password()
        cuenta.save()
    elif cuenta.has_usable_password() or cuenta.roles != [Rol.ASEGURADO]:
        raise DatosInvalidos({"email": "Ya tiene cuenta. Si olvidó su contraseña, puede pedir otra al entrar."})
    anotar(usuario, persona, "Invitó al portal", cuenta.email)
    return _invitar(usuario, cuenta)


def invitacion_vigente(secreto: str) -> Invitacion | None:
    abiertas = Invitacion.objects.filter(usada=None, vence__gt=reloj.ahora(), usuario__is_active=True)
    return abiertas.filter(huella=huella_de(secreto)).select_related("usuario").first()


@servicio
def aceptar_invitacion(secreto: str, contrasena: str) -> Usuario:
    """Holding the link is the permission."""
    invitacion = invitacion_vigente(secreto)
    if invitacion is None or not Invitacion.objects.filter(pk=invitacion.pk, usada=None).update(usada=reloj.ahora()):
        raise ErrorDeNegocio(ENLACE_GASTADO)
    cuenta = invitacion.usuario
    try:
        validate_password(contrasena, cuenta)
    except ValidationError as error:
        raise DatosInvalidos({"password1": " ".join(error.messages)}) from error
    cuenta.set_password(contrasena)
    cuenta.save(update_fields=["password"])
    anotar(cuenta, cuenta, "Aceptó la invitación")
    return cuenta
