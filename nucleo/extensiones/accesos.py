"""Sign-ins and changes to an account's security go in the bitácora."""

from typing import Any

from allauth.account import signals as de_cuenta
from allauth.account.adapter import get_adapter
from allauth.mfa import signals as de_mfa
from django.contrib.auth.signals import user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest

from nucleo.models import Usuario
from nucleo.services.bitacora import anotar

ACCIONES = {
    de_cuenta.user_logged_in: "Entró al sistema",
    de_cuenta.password_changed: "Cambió su contraseña",
    de_cuenta.password_reset: "Restableció su contraseña",
    de_mfa.authenticator_added: "Activó un segundo factor",
    de_mfa.authenticator_removed: "Quitó un segundo factor",
}


def _origen(request: HttpRequest | None) -> str:
    return f"Desde {get_adapter().get_client_ip(request)}" if request else ""


@receiver(list(ACCIONES))
def anotar_acceso(signal: Any, request: HttpRequest, user: Usuario, **_: Any) -> None:
    anotar(user, user, ACCIONES[signal], _origen(request))


@receiver(user_login_failed)
def anotar_intento(credentials: dict[str, Any], request: HttpRequest | None = None, **_: Any) -> None:
    """Only for accounts that exist: an unknown address may be a password typed in the wrong box."""
    if cuenta := Usuario.objects.filter(email__iexact=credentials.get("email", "")).first():
        anotar(Usuario.objects.sistema(), cuenta, "Rechazó una contraseña incorrecta", _origen(request))
