"""One database's run, in an installation of its own that is thrown away afterwards."""

import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import Any

import django

from tests.instalacion import RAIZ, Instalacion
from tests.servidores import postgres

MOTORES = ("sqlite", "postgres")
# In running order: those that only read come first.
PRUEBAS = {
    "unearned": "devengo",
    "pages": "paginas",
    "close": "cierre",
    "impact": "impacto",
    "as-if": "simulacion",
    "collective": "colectiva",
    "certificates": "certificados",
    "load": "carga",
}


def correr(
    motor: str, pedidas: Sequence[str], escala: float, conservar: Path | None, callar: bool
) -> list[dict[str, Any]]:
    filas = []
    with ExitStack() as pila:
        instalacion = pila.enter_context(Instalacion("sqlite"))  # local files, built-in workers and a mail sink
        carpeta = conservar.resolve() if conservar else instalacion.carpeta
        carpeta.mkdir(parents=True, exist_ok=True)
        if motor == "postgres":
            url = pila.enter_context(postgres(durable=True, conservar=conservar and carpeta / "postgres"))
        else:
            url = f"sqlite:///{carpeta}/vacia"
        for variable in ("AMPARO_ARRIENDO_SEGUNDOS", "PYTHONDONTWRITEBYTECODE"):  # as a real installation runs
            instalacion.entorno.pop(variable, None)
        os.environ.clear()
        os.environ.update(instalacion.entorno, DATABASE_URL=url)
        instalacion.entorno = os.environ
        os.chdir(RAIZ)
        django.setup()

        from benchmarks.banco import Banco

        banco = pila.enter_context(Banco(instalacion, escala))
        for nombre, modulo in PRUEBAS.items():
            for medida in import_module(f"benchmarks.pruebas.{modulo}").medir(banco) if nombre in pedidas else ():
                print(medida.renglon(motor), file=sys.stderr if callar else sys.stdout, flush=True)
                filas.append(medida.fila(motor))
    return filas
