"""Who may reach the site, and how they sign in. An ``https`` AMPARO_URL turns on everything that needs TLS."""

from urllib.parse import urlsplit

from csp.constants import NONE, SELF

from amparo.settings.base import AMPARO_URL, env

ALLOWED_HOSTS = [urlsplit(AMPARO_URL).hostname, "127.0.0.1", "localhost", *env.list("ALLOWED_HOSTS", default=[])]
CSRF_TRUSTED_ORIGINS = [AMPARO_URL]
CSRF_FAILURE_VIEW = "nucleo.views.errores.formulario_caducado"

_CON_TLS = AMPARO_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _CON_TLS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _CON_TLS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _CON_TLS else 0
SECURE_REDIRECT_EXEMPT = [r"^salud$"]
# The proxy that ends TLS must set X-Forwarded-Proto and append the client's address to X-Forwarded-For.
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _CON_TLS else None
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("AMPARO_PROXIES", int(_CON_TLS))

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGIN_URL = "/cuenta/login/"
LOGIN_REDIRECT_URL = "nucleo:inicio"
SESSION_COOKIE_AGE = 12 * 3600
PASSWORD_RESET_TIMEOUT = 3600
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{nombre}", "OPTIONS": opciones}
    for nombre, opciones in {
        "MinimumLengthValidator": {"min_length": 10},
        "UserAttributeSimilarityValidator": {"user_attributes": ["email", "nombre"]},
        "CommonPasswordValidator": {},
        "NumericPasswordValidator": {},
    }.items()
]

ACCOUNT_ADAPTER = "nucleo.cuentas.Cuentas"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"  # every account starts from an invitation
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
# Counted in the database cache, so they hold across processes. An office shares one address, hence the room per IP.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "20/m/ip,5/5m/key",
    "reset_password": "10/m/ip,3/15m/key",
}
ACCOUNT_FORMS = {
    "login": "nucleo.forms.cuentas.Entrar",
    "reauthenticate": "nucleo.forms.cuentas.ConfirmarContrasena",
    "change_password": "nucleo.forms.cuentas.CambiarContrasena",
    "reset_password": "nucleo.forms.cuentas.PedirContrasena",
    "reset_password_from_key": "nucleo.forms.cuentas.RestablecerContrasena",
}
MFA_ADAPTER = "nucleo.cuentas.SegundoFactor"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_TOLERANCE = 1
