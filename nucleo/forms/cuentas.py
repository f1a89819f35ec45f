"""django-allauth's forms, in our words."""

from typing import Any

from allauth.account import forms as allauth

REGLAS_DE_CONTRASENA = "Al menos 10 caracteres. Sirve una frase que solo usted conozca."
ETIQUETAS = {
    "login": "Correo electrónico",
    "email": "Correo electrónico",
    "password": "Contraseña",
    "oldpassword": "Contraseña actual",
    "password1": "Contraseña nueva",
    "password2": "Repita la contraseña nueva",
}


class _Redactado:
    fields: dict[str, Any]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for nombre, campo in self.fields.items():
            campo.label = ETIQUETAS[nombre]
            campo.help_text = REGLAS_DE_CONTRASENA if nombre == "password1" else ""
            campo.error_messages["required"] = f"Falta «{campo.label}»."
            campo.widget.attrs.pop("placeholder", None)


class Entrar(_Redactado, allauth.LoginForm):
    pass


class ConfirmarContrasena(_Redactado, allauth.ReauthenticateForm):
    pass


class CambiarContrasena(_Redactado, allauth.ChangePasswordForm):
    pass


class PedirContrasena(_Redactado, allauth.ResetPasswordForm):
    pass


class RestablecerContrasena(_Redactado, allauth.ResetPasswordKeyForm):
    pass
