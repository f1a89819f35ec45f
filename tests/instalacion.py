"""A whole installation as real processes on this machine, with every part able to fail."""

import json
import os
import select
import signal
import socket
import socketserver
import subprocess
import sys
import tempfile
import threading
import urllib.error
import urllib.request
from contextlib import ExitStack, suppress
from email import message_from_bytes
from pathlib import Path

from tests.servidores import Redis, esperar, esperar_puerto, postgres, puerto_libre

RAIZ = Path(__file__).parent.parent
_AJENAS = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "AWS_", "AMPARO_", "PORT", "SECRET_KEY", "DJANGO_")


class _Servidor(socketserver.ThreadingTCPServer):
    """While ``caido`` it hangs up on everyone."""

    daemon_threads = True
    caido = False

    def __init__(self, atender):
        super().__init__(("127.0.0.1", 0), atender)
        self.puerto = self.server_address[1]
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def verify_request(self, *_):
        return not self.caido

    def handle_error(self, *_):
        """Clients are killed on purpose."""

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Smtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 listo\r\n")
        for orden in self.rfile:
            if orden.upper().startswith(b"DATA"):
                self.wfile.write(b"354 siga\r\n")
                lineas = []
                while (linea := self.rfile.readline()) != b".\r\n":
                    if not linea:
                        return
                    lineas.append(linea)
                self.server.recibidos.append(message_from_bytes(b"".join(lineas)))
            self.wfile.write(b"221 fin\r\n" if orden.upper().startswith(b"QUIT") else b"250 bien\r\n")


class _Relevo(socketserver.BaseRequestHandler):
    """Stands in front of the S3 server, which would forget its files if it were stopped."""

    def handle(self):
        with socket.create_connection(("127.0.0.1", self.server.destino)) as destino:
            otro = {self.request: destino, destino: self.request}
            while True:
                for origen in select.select(list(otro), [], [])[0]:
                    if self.server.caido or not (datos := origen.recv(1 << 16)):
                        return
                    otro[origen].sendall(datos)


class Instalacion(ExitStack):
    """``modo`` "sqlite" keeps everything in a folder; "postgres" uses PostgreSQL, Redis, Celery and S3."""

    def __init__(self, modo):
        super().__init__()
        self.modo, self.procesos, self.redis, self.clave = modo, {}, None, ""

    def __enter__(self):
        self.carpeta = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="amparo-")))
        self.puerto, self.correo = puerto_libre(), self.enter_context(_Servidor(_Smtp))
        self.correo.recibidos = []
        self.entorno = {clave: valor for clave, valor in os.environ.items() if not clave.startswith(_AJENAS)} | {
            "DJANGO_SETTINGS_MODULE": "amparo.settings",
            "AMPARO_DATA_DIR": str(self.carpeta),
            "AMPARO_ARRIENDO_SEGUNDOS": "6",
            "AMPARO_API_POR_MINUTO": "100000",
            "EMAIL_URL": f"smtp://127.0.0.1:{self.correo.puerto}",
            "PORT": str(self.puerto),
        }
        self.registro = self.enter_context((self.carpeta / "registro").open("ab"))
        self.callback(lambda: [self.matar(nombre) for nombre in list(self.procesos)])
        if self.modo == "postgres":
            self._arrancar_servicios()
        return self

    def _arrancar_servicios(self):
        import boto3

        self.redis, self.s3 = self.enter_context(Redis()), self.enter_context(_Servidor(_Relevo))
        self.s3.destino = puerto_libre()
        self.arrancar("s3", "moto.server", "-H", "127.0.0.1", "-p", str(self.s3.destino))
        credenciales = {"aws_access_key_id": "prueba", "aws_secret_access_key": "prueba"}
        self.entorno |= {clave.upper(): valor for clave, valor in credenciales.items()} | {
            "DATABASE_URL": self.enter_context(postgres()),
            "REDIS_URL": self.redis.url,
            "AMPARO_S3_BUCKET": "amparo",
            "AMPARO_S3_URL": f"http://127.0.0.1:{self.s3.puerto}",
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_MAX_ATTEMPTS": "1",
            "AWS_EC2_METADATA_DISABLED": "true",
        }
        esperar_puerto(self.s3.destino)
        cliente = boto3.client("s3", "us-east-1", endpoint_url=self.entorno["AMPARO_S3_URL"], **credenciales)
        cliente.create_bucket(Bucket="amparo")
        self.callback(lambda: [self.matar(nombre) for nombre in list(self.procesos)])  # before their servers go

    def amparo(self, *argumentos, **entorno):
        """Run a command to its end, and give what it printed."""
        orden = [sys.executable, "-m", "amparo", *map(str, argumentos)]
        corrida = subprocess.run(orden, env=self.entorno | entorno, cwd=RAIZ, capture_output=True, text=True)
        assert corrida.returncode == 0, corrida.stdout + corrida.stderr
        return corrida.stdout

    def arrancar(self, nombre, *orden, carpeta=RAIZ):
        salida = {"stdout": self.registro, "stderr": self.registro}
        self.procesos[nombre] = subprocess.Popen(
            [sys.executable, "-m", *orden], env=self.entorno, cwd=carpeta, start_new_session=True, **salida
        )

    def matar(self, nombre):
        """The process and its children, with no chance to clean up."""
        proceso = self.procesos.pop(nombre)
        with suppress(ProcessLookupError):
            os.killpg(proceso.pid, signal.SIGKILL)
        proceso.wait()

    def arrancar_web(self, *opciones):
        self.arrancar("web", "amparo", "servir", *(opciones or ("--trabajadores=0",)))
        esperar(
            lambda: urllib.request.urlopen(f"http://127.0.0.1:{self.puerto}/salud").status == 200, 120, "the web server"
        )

    def arrancar_trabajadores(self):
        if self.redis:
            celery = ("celery", "--app=amparo.celery")
            self.arrancar("trabajador", *celery, "worker", "--concurrency=2", "--without-mingle")
            self.arrancar("segundo", *celery, "beat")
        else:
            self.arrancar("trabajador", "amparo", "trabajar")
            self.arrancar("segundo", "amparo", "trabajar")

    def matar_trabajadores(self):
        self.matar("trabajador")
        self.matar("segundo")

    def almacen(self, disponible):
        archivos, aparte = self.carpeta / "archivos", self.carpeta / "aparte"
        if self.modo == "postgres":
            self.s3.caido = not disponible
        elif disponible:
            archivos.unlink()
            aparte.rename(archivos)
        else:  # a file where the folder should be stops even root
            archivos.rename(aparte)
            archivos.touch()

    def api(self, ruta, cuerpo=None, idempotencia=""):
        """The status and the body. With a ``cuerpo`` it is a POST."""
        cabeceras = {"Authorization": f"Bearer {self.clave}", "Content-Type": "application/json"}
        peticion = urllib.request.Request(
            f"http://127.0.0.1:{self.puerto}/api/v1/{ruta}",
            None if cuerpo is None else json.dumps(cuerpo, default=str).encode(),
            cabeceras | ({"Idempotency-Key": idempotencia} if idempotencia else {}),
        )
        try:
            respuesta = urllib.request.urlopen(peticion, timeout=120)
        except urllib.error.HTTPError as error:
            respuesta = error
        with respuesta:
            contenido = respuesta.read()
            return respuesta.status, json.loads(contenido) if "json" in respuesta.headers["Content-Type"] else contenido
