import os
import re
import subprocess
import sys
import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.core import mail
from django.test import Client

from nucleo.demostracion import CONTRASENA
from nucleo.models import Anotacion, Empresa, Trabajo
from tests.apoyo import vaciar_cola

NUEVA = "una frase bastante larga"


def entrar(client, correo, contrasena=CONTRASENA):
    return client.post("/cuenta/login/", {"login": correo, "password": contrasena})


def codigo(secreto, pasos=0):
    return format_hotp_value(hotp_value(secreto, int(time.time()) // 30 + pasos))


def test_entrar_queda_en_la_bitacora_y_no_distingue_mayusculas(client, equipo):
    assert "no son correctos" in entrar(client, "actuario@example.com", "otra").text
    assert entrar(client, "Actuario@Example.com").url == "/"
    acciones = Anotacion.objects.filter(nombre=equipo["actuario"].nombre).order_by("pk")
    assert [una.accion for una in acciones] == ["Rechazó una contraseña incorrecta", "Entró al sistema"]


@pytest.mark.parametrize("ruta", ["/cuenta/signup/", "/cuenta/email/", "/cuenta/password/set/"])
def test_nadie_se_registra_ni_cambia_su_correo_por_su_cuenta(client, equipo, ruta):
    client.force_login(equipo["actuario"])
    assert client.get(ruta).status_code == 404


def test_tras_cinco_fallos_ni_la_contrasena_correcta_abre(client, equipo):
    for _ in range(5):
        entrar(client, "actuario@example.com", "otra")
    assert "demasiados intentos" in entrar(Client(), "actuario@example.com").text
    assert entrar(client, "suscriptor@example.com").status_code == 302


def test_restablecer_la_contrasena_sirve_una_vez_y_no_revela_cuentas(client, equipo):
    destinos = {
        client.post("/cuenta/password/reset/", {"email": f"{quien}@example.com"}).url for quien in ("actuario", "nadie")
    }
    assert len(destinos) == 1
    vaciar_cola()
    (correo,) = mail.outbox
    enlace = re.search(r"http\S+", correo.body)[0]
    client.post(client.get(enlace).url, {"password1": NUEVA, "password2": NUEVA})
    assert "ya se usó" in Client().get(enlace, follow=True).text
    assert entrar(client, "actuario@example.com", NUEVA).status_code == 302
    assert enlace not in client.get(Trabajo.objects.get().get_absolute_url()).text


def test_pedir_muchos_restablecimientos_se_frena(client, equipo):
    respuestas = [client.post("/cuenta/password/reset/", {"email": "actuario@example.com"}) for _ in range(4)]
    assert [respuesta.status_code for respuesta in respuestas] == [302, 302, 302, 429]
    assert "Demasiados intentos" in respuestas[-1].text


def test_en_una_instalacion_real_el_personal_no_pasa_sin_segundo_factor(client, equipo):
    Empresa.objects.update(demostracion=False)
    assert CONTRASENA not in client.get("/cuenta/login/").text
    entrar(client, "actuario@example.com")
    activar = client.get("/personas/").url
    confirmada = client.post(client.get(activar).url, {"password": CONTRASENA}, follow=True)
    assert "Es obligatorio para el personal" in confirmada.text
    assert "no es correcto" in client.post(activar, {"code": "000000"}).text
    secreto = client.session["mfa.totp.secret"]
    assert "Códigos de recuperación" in client.post(activar, {"code": codigo(secreto)}, follow=True).text
    assert client.get("/personas/").status_code == 200
    assert "no puede desactivar" in client.post("/cuenta/2fa/totp/deactivate/").text

    otro = Client()
    pide_codigo = entrar(otro, "actuario@example.com").url
    assert otro.get("/personas/").url.startswith("/cuenta/login/")
    otro.post(pide_codigo, {"code": codigo(secreto, 1)})
    assert otro.get("/personas/").status_code == 200


def test_a_un_agente_no_se_le_exige_segundo_factor(client, equipo):
    Empresa.objects.update(demostracion=False)
    client.force_login(equipo["agente"])
    assert client.get("/personas/").status_code == 200


def test_las_paginas_llevan_una_politica_de_contenido_estricta(client, equipo):
    politica = client.get("/cuenta/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in politica
    assert "unsafe" not in politica


def test_los_errores_se_explican_en_espanol(equipo):
    client = Client(enforce_csrf_checks=True)
    client.force_login(equipo["capturista"])
    assert "No tiene permiso para consultar la bitácora" in client.get("/bitacora/").text
    assert "No encontramos esa página" in client.get("/nada/").text
    assert "El formulario caducó" in client.post("/personas/nueva/").text


@pytest.mark.procesos
def test_con_https_la_revision_de_despliegue_no_tiene_avisos(tmp_path):
    entorno = os.environ | {"AMPARO_URL": "https://seguros.example.com", "AMPARO_DATA_DIR": str(tmp_path)}
    del entorno["DJANGO_ALLOW_ASYNC_UNSAFE"]
    orden = [sys.executable, "-m", "amparo", "check", "--deploy", "--fail-level", "WARNING"]
    salida = subprocess.run(
        orden, env=entorno | {"DJANGO_SETTINGS_MODULE": "amparo.settings"}, capture_output=True, text=True
    )
    assert "no issues (0 silenced)" in salida.stdout, salida.stderr
