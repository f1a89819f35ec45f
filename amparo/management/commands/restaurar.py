from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from amparo.respaldo.leer import restaurar
from nucleo.errores import ErrorDeNegocio


class Command(BaseCommand):
    help = "Carga un respaldo en una instalación vacía, sea de SQLite o de PostgreSQL."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archivo", type=Path)

    def handle(self, *args: Any, archivo: Path, **_: Any) -> None:
        try:
            renglones = restaurar(archivo)
        except ErrorDeNegocio as error:
            raise CommandError(str(error)) from error
        except OSError as error:
            raise CommandError(f"No se pudo restaurar {archivo}: {error.strerror or error}.") from error
        self.stdout.write(f"Se restauraron {renglones:,} renglones. Compruébelos con «amparo conciliar».")
