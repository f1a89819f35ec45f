import pytest
from django.test import Client

from nucleo.models import Alcance
from nucleo.services.claves import crear_clave


class Api(Client):
    def __init__(self, secreto):
        super().__init__(headers={"Authorization": f"Bearer {secreto}"})
        self.secreto = secreto

    def leer(self, ruta, estado=200, **consulta):
        respuesta = self.get(f"/api/v1/{ruta}", consulta)
        assert respuesta.status_code == estado, respuesta.text
        return respuesta.json()

    def enviar(self, ruta, cuerpo=None, estado=(200, 201, 202), clave=None):
        cabeceras = {"Idempotency-Key": clave} if clave else {}
        respuesta = self.post(f"/api/v1/{ruta}", cuerpo or {}, "application/json", headers=cabeceras)
        assert respuesta.status_code in (estado if isinstance(estado, tuple) else (estado,)), respuesta.text
        return respuesta.json()


@pytest.fixture
def api(equipo):
    """``api("suscriptor")`` is a client with a key of that user."""

    def cliente(rol, alcances=Alcance.values):
        return Api(crear_clave(equipo["administrador"], equipo[rol], "Prueba", alcances)[1])

    return cliente
