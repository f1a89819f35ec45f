"""How django-allauth behaves here: no sign-up, mail through jobs, and a second factor for staff."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from nucleo.cifrado import cifrar, descifrar
from nucleo.models import Empresa, Usuario
from nucleo.services.correo import enviar_correo


def empresa_de(request: HttpRequest) -> Empresa:
    """Read once a request."""
    if "empresa" not in request.__dict__:
        request.__dict__["empresa"] = Empresa.actual()
    empresa: Empresa = request.__dict__["empresa"]
    return empresa


def necesita_segundo_factor(usuario: Usuario, empresa: Empresa) -> bool:
    es_real = not empresa._state.adding and not empresa.demostracion
    return es_real and usuario.es_personal


def tiene_segundo_factor(usuario: Usuario) -> bool:
    return bool(Authenticator.objects.filter(user=usuario, type=Authenticator.Type.TOTP).exists())


class Cuentas(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": "El correo o la contraseña no son correctos.",
        "too_many_login_attempts": "Hubo demasiados intentos fallidos. Espere cinco minutos e inténtelo de nuevo.",
        "enter_current_password": "Esa no es su contraseña actual.",
        "incorrect_password": "La contraseña no es correcta.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_password_reset_mail(self, user: Any, email: str, context: dict[str, Any]) -> None:
        cuerpo = (
            f"Para elegir una contraseña nueva, abra este enlace antes de una hora:\n\n{context['password_reset_url']}"
            "\n\nSi usted no lo pidió, no haga nada: su contraseña sigue siendo la misma."
        )
        enviar_correo(Usuario.objects.sistema(), email, "Restablezca su contraseña", cuerpo, secreto=True)


class SegundoFactor(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": "El código no es correcto. Escriba el que muestra ahora su aplicación.",
        "cannot_delete_authenticator": "El personal no puede desactivar la verificación en dos pasos.",
    }

    def encrypt(self, text: str) -> str:
        return cifrar(text)

    def decrypt(self, encrypted_text: str) -> str:
        return descifrar(encrypted_text)

    def get_totp_issuer(self) -> str:
        return Empresa.actual().nombre

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not necesita_segundo_factor(authenticator.user, Empresa.actual())


class SegundoFactorObligatorio(MiddlewareMixin):
    """In a real installation, staff reach nothing but their account until they have set up an authenticator."""

    def process_view(self, request: HttpRequest, vista: Any, *_: Any) -> HttpResponse | None:
        usuario = request.user
        if vista.regla == "publica" or vista.__module__.startswith("allauth.") or not usuario.is_authenticated:
            return None
        if necesita_segundo_factor(usuario, empresa_de(request)) and not tiene_segundo_factor(usuario):
            return redirect("mfa_activate_totp")
        return None
