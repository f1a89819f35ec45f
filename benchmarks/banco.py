"""The databases of a run. A book is generated once and never changed; benchmarks work on copies of it."""

import os
import shutil
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.db import connection

from amparo.instalacion import crear_carpeta, preparar
from benchmarks.libro import copias, moldes
from benchmarks.medidas import cronometrar
from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.models import Trabajo, Usuario

POLIZAS = 100_000


class _Sqlite:
    def __init__(self) -> None:
        self.carpeta = Path(connection.settings_dict["NAME"]).parent

    def usar(self, nombre: str) -> None:
        connection.close()
        connection.settings_dict["NAME"] = str(self.carpeta / nombre)
        os.environ["DATABASE_URL"] = f"sqlite:///{self.carpeta / nombre}"

    def existe(self, nombre: str) -> bool:
        return (self.carpeta / nombre).exists()

    def borrar(self, nombre: str) -> None:
        connection.close()
        for sufijo in ("", "-wal", "-shm"):
            (self.carpeta / f"{nombre}{sufijo}").unlink(missing_ok=True)

    def crear(self, nombre: str, original: str | None) -> None:
        self.borrar(nombre)
        if original:
            shutil.copyfile(self.carpeta / original, self.carpeta / nombre)
            os.sync()  # or the first commit would pay for writing the copy

    def renombrar(self, nombre: str, nuevo: str) -> None:
        connection.close()
        (self.carpeta / nombre).rename(self.carpeta / nuevo)


class _Postgres:
    def usar(self, nombre: str) -> None:
        connection.close()
        connection.settings_dict["NAME"] = nombre
        os.environ["DATABASE_URL"] = f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{nombre}"

    def _ordenar(self, sql: str) -> int:
        self.usar("postgres")
        with connection.cursor() as cursor:
            cursor.execute(sql)
            return int(cursor.rowcount)

    def existe(self, nombre: str) -> bool:
        return self._ordenar(f"SELECT FROM pg_database WHERE datname = '{nombre}'") > 0

    def borrar(self, nombre: str) -> None:
        self._ordenar(f"DROP DATABASE IF EXISTS {nombre} WITH (FORCE)")

    def crear(self, nombre: str, original: str | None) -> None:
        self.borrar(nombre)
        self._ordenar(f"CREATE DATABASE {nombre} TEMPLATE {original or 'template1'} STRATEGY FILE_COPY")

    def renombrar(self, nombre: str, nuevo: str) -> None:
        self._ordenar(f"ALTER DATABASE {nombre} RENAME TO {nuevo}")


class Banco(ExitStack):
    def __init__(self, instalacion: Any, escala: float) -> None:
        super().__init__()
        self.instalacion, self.escala = instalacion, escala
        self.carpeta: Path = instalacion.carpeta
        self._bases = _Sqlite() if connection.vendor == "sqlite" else _Postgres()
        self._moldes = min(moldes.POLIZAS, max(2, self.cuantos(POLIZAS) // 4 * 2))  # so that some are copies
        self._en_uso: set[str] = set()
        crear_carpeta()

    def cuantos(self, completo: int, minimo: int = 1) -> int:
        return max(minimo, round(completo * self.escala))

    def _generar(self, nombre: str, original: str | None, llenar: Callable[[], None]) -> None:
        """Under another name until it is whole, so that an interrupted run leaves no half book."""
        self._bases.crear("en_obra", original)
        self._bases.usar("en_obra")
        segundos, _ = cronometrar(llenar)
        print(f"Generated {copias.describir()} in {segundos:.0f} s.", file=sys.stderr, flush=True)
        self._bases.renombrar("en_obra", nombre)

    def _libro(self, veces: int) -> str:
        nombre = f"libro_{reloj.hoy():%Y%m%d}_{self._moldes}_por_{veces}"
        if not self._bases.existe(nombre):
            if veces == 1:
                self._generar(nombre, None, self._moldear)
            else:
                self._generar(nombre, self._libro(1), lambda: copias.multiplicar(veces))
        return nombre

    def _moldear(self) -> None:
        preparar()
        moldes.crear(self._moldes)

    def abrir(self, fraccion: float = 1) -> Escenario:
        """Point this process and its children at the run's copy of the book, or of that share of it; 0 is the least."""
        veces = max(1, round(POLIZAS * self.escala * fraccion / self._moldes))
        if (copia := f"copia_{fraccion * 100:.0f}") not in self._en_uso:
            self._bases.crear(copia, self._libro(veces))
            self._en_uso.add(copia)
            self.callback(self._bases.borrar, copia)
        self._bases.usar(copia)
        descartar_trabajos()
        return Escenario(reloj.hoy(), {uno.email.partition("@")[0]: uno for uno in Usuario.objects.all()}, "")


def descartar_trabajos() -> None:
    """So that what one benchmark leaves queued does not run during the next."""
    Trabajo.objects.exclude(estado=Trabajo.Estado.TERMINADO).update(estado=Trabajo.Estado.TERMINADO)
