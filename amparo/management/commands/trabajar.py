import signal
import threading
from typing import Any

from django.core.management import BaseCommand, CommandParser

from nucleo.services.ejecucion import atender, ejecutar_siguiente


class Command(BaseCommand):
    help = "Atiende la tabla de trabajos sin Redis. «amparo servir» ya lo arranca."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--hasta-vaciar", action="store_true", help="termina cuando no queda nada por hacer")

    def handle(self, *args: Any, **opciones: Any) -> None:
        if opciones["hasta_vaciar"]:
            while ejecutar_siguiente():
                pass
            return
        detener = threading.Event()
        for senal in (signal.SIGINT, signal.SIGTERM):
            signal.signal(senal, lambda *_: detener.set())
        atender(detener)
