"""Throw-away PostgreSQL and Redis servers on free local ports.

``python -m tests.servidores COMMAND…`` runs a command with DATABASE_URL naming a fresh PostgreSQL server.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path


def puerto_libre():
    with socket.create_server(("127.0.0.1", 0)) as servidor:
        return servidor.getsockname()[1]


def esperar(condicion, segundos=60, motivo="the condition"):
    """Poll until the function gives something true, and return it. Connection errors count as "not yet"."""
    limite = time.monotonic() + segundos
    while time.monotonic() < limite:
        try:
            if resultado := condicion():
                return resultado
        except OSError:
            pass
        time.sleep(0.1)
    raise TimeoutError(f"Gave up waiting for {motivo}.")


def esperar_puerto(puerto):
    esperar(lambda: socket.create_connection(("127.0.0.1", puerto)).close() is None, motivo=f"port {puerto}")


@contextmanager
def postgres(durable=False, conservar=None):
    """Gives the URL of the server's ``postgres`` database. Its data outlives it only in the folder ``conservar``."""
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if initdb is None:
        raise SystemExit("PostgreSQL is missing: sudo apt-get install postgresql")
    carpeta, puerto = conservar or tempfile.mkdtemp(prefix="amparo-pg-"), puerto_libre()
    os.makedirs(carpeta, 0o700, exist_ok=True)
    como = {"user": "postgres"} if os.geteuid() == 0 else {}  # PostgreSQL refuses to run as root
    if como:
        shutil.chown(carpeta, "postgres")

    def correr(programa, *argumentos):
        orden = [Path(initdb).resolve().with_name(programa), "-D", carpeta, *argumentos]
        subprocess.run(orden, check=True, stdout=subprocess.DEVNULL, cwd=carpeta, **como)

    if not os.listdir(carpeta):
        correr("initdb", "-U", "amparo", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync")
    opciones = f"-p {puerto} -h 127.0.0.1 -k {carpeta}" + ("" if durable else " -F -c full_page_writes=off")
    correr("pg_ctl", "-l", f"{carpeta}/registro", "-o", opciones, "-w", "start")
    try:
        yield f"postgres://amparo@127.0.0.1:{puerto}/postgres"
    finally:
        correr("pg_ctl", "-m", "fast" if conservar else "immediate", "stop")
        if not conservar:
            shutil.rmtree(carpeta)


class Redis:
    """It keeps nothing on disk, so stopping it also flushes it."""

    def __init__(self):
        self.puerto = puerto_libre()
        self.url = f"redis://127.0.0.1:{self.puerto}/0"

    def arrancar(self):
        orden = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.puerto), "--save", ""]
        self.proceso = subprocess.Popen(orden, stdout=subprocess.DEVNULL)
        esperar_puerto(self.puerto)

    def detener(self):
        self.proceso.kill()
        self.proceso.wait()

    def __enter__(self):
        self.arrancar()
        return self

    def __exit__(self, *_):
        self.detener()


if __name__ == "__main__":
    with postgres() as url:
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": url}))
