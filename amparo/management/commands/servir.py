from typing import Any

from django.core.management import BaseCommand, CommandParser

from amparo import instalacion, servidor


class Command(BaseCommand):
    help = "Actualiza la base de datos y sirve Amparo con sus trabajadores."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        servidor.agregar_opciones(parser)

    def handle(self, *args: Any, direccion: str, puerto: int, web: int, trabajadores: int, **_: Any) -> None:
        instalacion.exigir_impresion()
        servidor.exigir_puerto(direccion, puerto)
        instalacion.preparar()
        instalacion.exigir_iniciada()
        self.stdout.write(f"Amparo atiende en http://{direccion}:{puerto}/")
        self.stdout.flush()
        servidor.servir(direccion, puerto, web, trabajadores)
