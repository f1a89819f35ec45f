"""Serving on one machine: the web server and the job workers, restarted if they stop."""

import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.db import connections

SEGUNDOS_PARA_TERMINAR = 15


def agregar_opciones(parser: CommandParser) -> None:
    parser.add_argument("--direccion", default="127.0.0.1", help="dirección en que escucha (127.0.0.1)")
    parser.add_argument("--puerto", type=int, default=os.environ.get("PORT", "8000"), help="puerto (PORT, u 8000)")
    parser.add_argument("--web", type=int, default=2, help="procesos web (2)")
    parser.add_argument("--trabajadores", type=int, default=2, help="procesos para trabajos (2); 0 si corren aparte")


def exigir_puerto(direccion: str, puerto: int) -> None:
    try:
        socket.create_server((direccion, puerto)).close()
    except OSError as error:
        raise CommandError(f"No se puede usar {direccion}:{puerto} ({error.strerror}). Elija otro con PORT.") from error


def _ordenes(direccion: str, puerto: int, web: int, trabajadores: int) -> list[list[str]]:
    python = [sys.executable, "-m"]
    gunicorn = ["gunicorn", "amparo.wsgi", f"--bind={direccion}:{puerto}", f"--workers={web}", "--threads=4"]
    ordenes = [[*python, *gunicorn, "--timeout=300", "--preload", "--log-level=warning", "--no-control-socket"]]
    if not settings.REDIS_URL:
        return ordenes + [[*python, "amparo", "trabajar"]] * trabajadores
    if trabajadores:
        celery = [*python, "celery", "--quiet", "--app=amparo.celery"]
        ordenes += [[*celery, "worker", f"--concurrency={trabajadores}", "--without-mingle"], [*celery, "beat"]]
    return ordenes


def _terminar(procesos: Sequence[subprocess.Popen[bytes]]) -> None:
    for proceso in procesos:
        proceso.terminate()
    for proceso in procesos:
        try:
            proceso.wait(SEGUNDOS_PARA_TERMINAR)
        except subprocess.TimeoutExpired:
            proceso.kill()


def servir(direccion: str, puerto: int, web: int, trabajadores: int) -> None:
    connections.close_all()
    rutas = [str(Path(__file__).resolve().parent.parent), os.environ.get("PYTHONPATH", "")]
    entorno = os.environ | {"PORT": str(puerto), "PYTHONPATH": os.pathsep.join(filter(None, rutas))}
    ordenes = _ordenes(direccion, puerto, web, trabajadores)
    detener = threading.Event()
    for senal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(senal, lambda *_: detener.set())
    procesos = [subprocess.Popen(orden, env=entorno) for orden in ordenes]
    try:
        while not detener.wait(1):
            for indice, orden in enumerate(ordenes):
                if procesos[indice].poll() is not None:
                    procesos[indice] = subprocess.Popen(orden, env=entorno)
    finally:
        _terminar(procesos)
