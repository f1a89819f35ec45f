"""Requests through the whole middleware, each undone afterwards, without the test client's bookkeeping."""

import re
from dataclasses import dataclass
from functools import cache

from django.conf import settings
from django.core.handlers.base import BaseHandler
from django.db import connection, transaction
from django.test import Client, RequestFactory
from django.utils.http import urlencode

ESCRITURA = re.compile(r'\s*(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "(\w+)"')


@dataclass(frozen=True)
class Respuesta:
    peticion: str
    estado: int
    destino: str
    tipo: str
    contenido: bytes
    escritas: set[str]

    @property
    def texto(self):
        return self.contenido.decode(errors="replace")

    def __repr__(self):
        return f"{self.peticion}: {self.estado} {self.destino}"


class Visitas:
    def __init__(self, usuarios):
        self.usuarios, self.servidor = usuarios, BaseHandler()
        self.servidor.load_middleware()
        self.navegador = cache(self._navegador)
        self.abiertas = {}

    def _navegador(self, quien):
        navegador, client = RequestFactory(), Client()
        if quien in self.usuarios:
            client.force_login(self.usuarios[quien])
            navegador.cookies[settings.SESSION_COOKIE_NAME] = client.session.session_key
        return navegador

    def pedir(self, quien, url, datos=None):
        """Nothing is kept, so a page opened once need not be drawn again."""
        if datos is not None:
            return self._pedir(quien, url, datos)
        if (quien, url) not in self.abiertas:
            self.abiertas[quien, url] = self._pedir(quien, url, None)
        return self.abiertas[quien, url]

    def _pedir(self, quien, url, datos):
        """A POST if there are ``datos``, even none. Anyone who is not a user is anonymous."""
        navegador, escritas = self.navegador(quien), set()
        if datos is None:
            peticion = navegador.get(url)
        else:
            cuerpo = urlencode({"_envio": "1", **datos}, doseq=True)
            peticion = navegador.post(url, cuerpo, "application/x-www-form-urlencoded")
        peticion._dont_enforce_csrf_checks = True

        def vigilar(ejecutar, sql, *resto):
            escritas.update(hallado[1] for hallado in [ESCRITURA.match(sql)] if hallado)
            return ejecutar(sql, *resto)

        with transaction.atomic(), connection.execute_wrapper(vigilar):
            respuesta = self.servidor.get_response(peticion)
            contenido = respuesta.getvalue()
            transaction.set_rollback(True)
        if archivo := getattr(respuesta, "file_to_stream", None):
            archivo.close()
        destino, tipo = respuesta.get("Location", ""), respuesta.get("Content-Type", "")
        return Respuesta(f"{quien} {peticion.method} {url}", respuesta.status_code, destino, tipo, contenido, escritas)
