from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from amparo import instalacion
from amparo.respaldo.escribir import respaldar


class Command(BaseCommand):
    help = "Guarda la base de datos y los archivos en un ZIP, sin detener el sistema."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archivo", nargs="?", type=Path, help="por omisión, amparo-FECHA-HORA.zip")

    def handle(self, *args: Any, archivo: Path | None, **_: Any) -> None:
        instalacion.exigir_iniciada()
        archivo = archivo or Path(f"amparo-{timezone.localtime():%Y%m%d-%H%M%S}.zip")
        try:
            resumen = respaldar(archivo)
        except OSError as error:
            raise CommandError(f"No se pudo escribir {archivo}: {error.strerror}.") from error
        self.stdout.write(f"{archivo}: {resumen.renglones:,} renglones y {resumen.archivos:,} archivos.")
        if resumen.faltantes:
            raise CommandError(
                "El respaldo se guardó sin estos archivos, que faltan o fueron alterados:\n"
                + "\n".join(resumen.faltantes)
            )
