"""Of django-allauth's routes, only those that Amparo uses are mounted."""

from allauth.account import urls as de_cuenta
from allauth.mfa.base import views as de_mfa
from django.urls import include, path

from nucleo.acceso import con_regla
from nucleo.permisos import ENTRAR
from nucleo.views import cuenta

_PUBLICAS = {
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}
_CON_SESION = {"account_reauthenticate", "account_change_password"}

_de_la_cuenta = [
    *con_regla((ruta for ruta in de_cuenta.urlpatterns if ruta.name in _PUBLICAS), "publica"),
    *con_regla((ruta for ruta in de_cuenta.urlpatterns if ruta.name in _CON_SESION), ENTRAR),
    *con_regla([path("2fa/authenticate/", de_mfa.authenticate, name="mfa_authenticate")], "publica"),
    *con_regla(
        [
            path("2fa/", cuenta.tras_el_segundo_factor, name="mfa_index"),
            path("2fa/reauthenticate/", de_mfa.reauthenticate, name="mfa_reauthenticate"),
            path("2fa/totp/", include("allauth.mfa.totp.urls")),
            path("2fa/recovery-codes/", include("allauth.mfa.recovery_codes.urls")),
        ],
        ENTRAR,
    ),
]

raiz = [path("cuenta/", include(_de_la_cuenta))]
urlpatterns = [path("cuenta/", cuenta.cuenta, name="cuenta")]
