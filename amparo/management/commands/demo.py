from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from amparo import demostracion, instalacion, servidor
from nucleo.demostracion import CONTRASENA, DOMINIO
from nucleo.models import Empresa, Usuario


class Command(BaseCommand):
    help = "Carga una aseguradora ficticia, una sola vez, y la sirve."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        servidor.agregar_opciones(parser)
        parser.add_argument("--sin-servir", action="store_true", help="solo carga los datos")
        parser.add_argument("--ramos", nargs="*", help="carga solo estos ramos")

    def handle(self, *args: Any, direccion: str, puerto: int, web: int, trabajadores: int, **opciones: Any) -> None:
        if not opciones["sin_servir"]:
            instalacion.exigir_impresion()
            servidor.exigir_puerto(direccion, puerto)
        instalacion.preparar()
        empresa = Empresa.objects.first()
        if empresa is None:
            self.stdout.write("Cargando la aseguradora de demostración; tarda uno o dos minutos…")
            demostracion.cargar(opciones["ramos"], self.stdout.write)
        elif not empresa.demostracion:
            raise CommandError(
                f"{settings.AMPARO_DATA_DIR} guarda los datos de {empresa}. Elija otra carpeta con AMPARO_DATA_DIR."
            )
        self.stdout.write(f"\nAmparo: http://{direccion}:{puerto}/\nContraseña de todas las cuentas: {CONTRASENA}\n")
        for usuario in Usuario.objects.filter(email__endswith=f"@{DOMINIO}").order_by("pk"):
            self.stdout.write(f"  {usuario.email:32}{usuario.nombres_de_roles}")
        self.stdout.flush()
        if not opciones["sin_servir"]:
            servidor.servir(direccion, puerto, web, trabajadores)
