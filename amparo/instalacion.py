"""Getting a data folder, a database and the machine ready."""

import os
import warnings
from contextlib import redirect_stdout
from io import StringIO

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, OperationalError

from nucleo.models import Empresa

PAQUETES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation"


def crear_carpeta() -> None:
    """The data folder and the secret key, if they are missing."""
    try:
        settings.AMPARO_DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not settings.AMPARO_ARCHIVO_DE_CLAVE.exists() and not os.environ.get("SECRET_KEY"):
            settings.AMPARO_ARCHIVO_DE_CLAVE.touch(mode=0o600)
            settings.AMPARO_ARCHIVO_DE_CLAVE.write_text(settings.SECRET_KEY)
    except OSError as error:
        raise CommandError(f"No se puede escribir en {settings.AMPARO_DATA_DIR}: {error.strerror}.") from error


def preparar() -> None:
    """Bring the database up to date."""
    crear_carpeta()
    try:
        call_command("migrate", run_syncdb=True, verbosity=0)
    except OperationalError as error:
        raise CommandError(f"No se pudo abrir la base de datos: {error}") from error


def fijar_zona_horaria(zona: str) -> None:
    """Unless the operator has chosen one."""
    if "AMPARO_ZONA_HORARIA" not in os.environ:
        with (settings.AMPARO_DATA_DIR / "amparo.env").open("a") as ajustes:
            ajustes.write(f"\nAMPARO_ZONA_HORARIA={zona}\n")


def exigir_iniciada() -> None:
    try:
        iniciada = Empresa.objects.exists()
    except DatabaseError as error:
        raise CommandError(f"No se pudo leer la instalación ({error}). ¿Ya ejecutó «amparo iniciar»?") from error
    if not iniciada:
        raise CommandError("La instalación está vacía. Ejecute «amparo iniciar», o «amparo demo» para probar.")


def exigir_impresion() -> None:
    try:
        with redirect_stdout(StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint  # noqa: F401
    except OSError as error:
        raise CommandError(
            "Faltan las bibliotecas con que se imprimen los PDF. Instálelas con:\n"
            f"  sudo apt-get install {PAQUETES}    (Debian, Ubuntu)\n"
            "  brew install pango    (macOS)"
        ) from error
