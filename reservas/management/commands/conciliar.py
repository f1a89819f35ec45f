from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reservas.selectors.conciliacion import PRUEBAS


class Command(BaseCommand):
    help = "Comprueba que los libros cuadran y nombra cada registro que falla. Termina con 1 si hay diferencias."

    def handle(self, *args: Any, **opciones: Any) -> None:
        diferencias = 0
        for prueba in PRUEBAS.values():
            fallas = list(prueba.fallas())
            diferencias += len(fallas)
            self.stdout.write(f"{'FALLA ' if fallas else 'Cuadra'}  {prueba.nombre}")
            for falla in fallas:
                self.stdout.write(f"        {falla}")
        if diferencias:
            raise CommandError(f"La conciliación encontró diferencias: {diferencias}.")
