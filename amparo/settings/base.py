"""Settings come from the environment, then from ``amparo.env`` in the data folder."""

import gc
import pkgutil
import secrets
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ

import ramos

django_stubs_ext.monkeypatch()  # lets Django's classes take type arguments
# Bulk work keeps millions of objects alive, and at the default of 700 the collector walks them over and over.
gc.set_threshold(50_000)
env = environ.Env()

_PAQUETE = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a clone has them beside it.
_RECURSOS = _PAQUETE if (_PAQUETE / "templates").is_dir() else _PAQUETE.parent

AMPARO_DATA_DIR = Path(env.str("AMPARO_DATA_DIR", "") or "~/.local/share/amparo").expanduser().resolve()
if (AMPARO_DATA_DIR / "amparo.env").is_file():
    env.read_env(AMPARO_DATA_DIR / "amparo.env")

AMPARO_ARCHIVO_DE_CLAVE = AMPARO_DATA_DIR / "clave-secreta"
# Until an installation stores its key, each process has one of its own.
SECRET_KEY = env.str("SECRET_KEY", "") or (
    AMPARO_ARCHIVO_DE_CLAVE.read_text().strip() if AMPARO_ARCHIVO_DE_CLAVE.is_file() else secrets.token_urlsafe(50)
)
DEBUG = env.bool("AMPARO_DEBUG", False)
AMPARO_URL = env.str("AMPARO_URL", f"http://127.0.0.1:{env.str('PORT', '8000')}").rstrip("/")
AMPARO_CERTIFICADO = env.str("AMPARO_CERTIFICADO", "")
AMPARO_CERTIFICADO_CLAVE = env.str("AMPARO_CERTIFICADO_CLAVE", "")
AMPARO_ARRIENDO_SEGUNDOS = env.int("AMPARO_ARRIENDO_SEGUNDOS", 30)

AMPARO_APPS = [
    "nucleo",
    "tarifas",
    "polizas",
    "siniestros",
    "reaseguro",
    "reservas",
    *(f"ramos.{carpeta.name}" for carpeta in pkgutil.iter_modules(ramos.__path__) if carpeta.ispkg),
    "portal",
    "amparo",
]
INSTALLED_APPS = [
    *AMPARO_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "csp",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "nucleo.acceso.ControlDeAcceso",
    "nucleo.cuentas.SegundoFactorObligatorio",
]
ROOT_URLCONF = "amparo.urls"
WSGI_APPLICATION = "amparo.wsgi.application"
AUTH_USER_MODEL = "nucleo.Usuario"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES: list[dict[str, Any]] = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_RECURSOS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["nucleo.templatetags.amparo"],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

LANGUAGE_CODE = "es-mx"
TIME_ZONE = env.str("AMPARO_ZONA_HORARIA", "America/Mexico_City")
USE_TZ = True

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": AMPARO_DATA_DIR / "amparo.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-65536; PRAGMA temp_store=MEMORY",
    }
# In the database, so that rate limits hold across processes and outlive a Redis outage.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

STATIC_URL = "/static/"
STATICFILES_DIRS = [_RECURSOS / "static"]
WHITENOISE_USE_FINDERS = True
STORAGES: dict[str, dict[str, Any]] = {
    "default": {
        "BACKEND": "django.core.files.storage.FileSystemStorage",
        "OPTIONS": {"location": AMPARO_DATA_DIR / "archivos"},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if env.str("AMPARO_S3_BUCKET", ""):
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {"bucket_name": env.str("AMPARO_S3_BUCKET"), "endpoint_url": env.str("AMPARO_S3_URL", "") or None},
    }
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

# With no mail server, messages are kept as files in the data folder.
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = AMPARO_DATA_DIR / "correo"
if env.str("EMAIL_URL", ""):
    vars().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("AMPARO_REMITENTE", "amparo@localhost")

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE_FILENAME = str(AMPARO_DATA_DIR / "beat")
CELERY_BEAT_SCHEDULE = {"barrer": {"task": "nucleo.barrer", "schedule": 10, "options": {"expires": 10}}}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"linea": {"format": "%(asctime)s %(levelname)s %(process)d %(name)s %(message)s"}},
    "handlers": {"consola": {"class": "logging.StreamHandler", "formatter": "linea"}},
    "root": {"handlers": ["consola"], "level": env.str("AMPARO_LOG", "WARNING")},
    "loggers": {"django": {"level": "WARNING"}, "fontTools": {"level": "ERROR"}, "weasyprint": {"level": "ERROR"}},
}
