"""``amparo estudio``: a study on a file, with no database."""

import sys
from argparse import REMAINDER
from io import TextIOWrapper
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from nucleo.errores import ErrorDeNegocio
from tarifas.consola.orden import ejecutar


class Command(BaseCommand):
    help = "Corre un estudio sobre un archivo, sin base de datos."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("argumentos", nargs=REMAINDER)

    def run_from_argv(self, argv: list[str]) -> None:
        """Each method has its own flags, so Django's parser is left out."""
        if isinstance(sys.stdout, TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        try:
            self.handle(argumentos=argv[2:])
        except CommandError as error:
            self.stderr.write(str(error))
            raise SystemExit(1) from None

    def print_help(self, prog_name: str, subcommand: str) -> None:
        self.handle(argumentos=[])

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            salida = ejecutar(options["argumentos"])
        except ErrorDeNegocio as error:
            raise CommandError(f"Error: {error}") from error
        for aviso in salida.avisos:
            self.stderr.write(f"Aviso: {aviso}", style_func=str)
        self.stdout.write(salida.texto)
