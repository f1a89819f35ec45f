import re
import smtplib
import time
from datetime import timedelta
from io import StringIO

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.contrib.sessions.models import Session
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from nucleo import reloj
from nucleo.demostracion import CONTRASENA
from nucleo.errores import FilasInvalidas
from nucleo.models import Anotacion, Idempotencia, Persona, Trabajo
from nucleo.services import ejecucion
from nucleo.services.directorio import personas_de
from nucleo.services.invitaciones import invitar
from nucleo.services.transacciones import una_vez
from tests.apoyo import vaciar_cola

NUEVA = "una frase bastante larga"


def entrar(usuario, codigo=None, contrasena=CONTRASENA):
    client = Client()
    respuesta = client.post("/cuenta/login/", {"login": usuario.email, "password": contrasena})
    return client.post(respuesta.url, {"code": codigo}) if codigo else respuesta


@pytest.fixture
def protegido(equipo):
    """An administrator with a second factor: the account, its TOTP secret and its recovery codes."""
    cuenta, secreto = equipo["administrador"], generate_totp_secret()
    TOTP.activate(cuenta, secreto)
    return cuenta, secreto, RecoveryCodes.activate(cuenta).get_unused_codes()


def test_la_base_no_basta_para_obtener_el_segundo_factor(protegido, settings):
    cuenta, secreto, codigos = protegido
    assert secreto not in str(list(Authenticator.objects.values()))
    assert entrar(cuenta, format_hotp_value(hotp_value(secreto, int(time.time()) // 30))).url == "/"
    assert entrar(cuenta, codigos[0]).url == "/"
    settings.SECRET_KEY = "otra clave"
    respuesta = entrar(cuenta, codigos[1])
    assert (respuesta.status_code, "La clave secreta de la instalación cambió" in respuesta.text) == (409, True)


def desbloquear(*argumentos):
    salida = StringIO()
    call_command("desbloquear", *argumentos, stdout=salida)
    return salida.getvalue()


def test_la_consola_devuelve_el_acceso_al_unico_administrador(protegido, client):
    cuenta = protegido[0]
    enlace = re.search(r"/invitacion/\S+", desbloquear(cuenta.email.upper(), "--contrasena"))[0]
    client.post(enlace, {"password1": NUEVA, "password2": NUEVA})
    assert entrar(cuenta, contrasena=NUEVA).url == "/cuenta/2fa/authenticate/"
    desbloquear(cuenta.email, "--segundo-factor")
    assert entrar(cuenta, contrasena=NUEVA).url == "/"
    assert Anotacion.objects.get(accion="Restableció la verificación en dos pasos").creado_por.es_sistema


def test_la_consola_no_hace_nada_a_medias(protegido):
    cuenta = protegido[0]
    cuenta.is_active = False
    cuenta.save()
    for argumentos, mensaje in {
        (cuenta.email,): "Indique qué restablecer",
        ("nadie@example.com", "--contrasena"): "No hay una cuenta",
        (cuenta.email, "--contrasena", "--segundo-factor"): "desactivada",
    }.items():
        with pytest.raises(CommandError, match=mensaje):
            desbloquear(*argumentos)
    assert Authenticator.objects.count() == 2


def test_un_enlace_de_acceso_espera_cifrado_y_se_borra_al_enviarse(client, equipo, monkeypatch):
    invitar(equipo["administrador"], equipo["cobranza"])
    client.post("/cuenta/password/reset/", {"email": "actuario@example.com"})

    def falla(mensaje):
        raise smtplib.SMTPException("sin servicio")

    with monkeypatch.context() as parche:
        parche.setattr(mail.EmailMessage, "send", falla)
        while ejecucion.ejecutar_siguiente():
            pass
    en_espera = str(list(Trabajo.objects.values()))
    Trabajo.objects.update(libre_desde=timezone.now())
    vaciar_cola()
    secretos = [re.search(r"http\S+/(\S+)/", correo.body)[1] for correo in mail.outbox]
    assert [secreto in en_espera for secreto in secretos] == [False, False]
    assert [trabajo.argumentos["cuerpo"] for trabajo in Trabajo.objects.all()] == ["", ""]

    Trabajo.objects.update(estado=Trabajo.Estado.PENDIENTE, libre_desde=timezone.now())
    vaciar_cola()
    assert len(mail.outbox) == 2


def test_cada_dia_se_van_las_sesiones_y_los_envios_caducos(equipo):
    with reloj.situado_en(reloj.hoy() - timedelta(days=8)):
        for clave in ("formulario:viejo", "api:viejo"):
            una_vez(equipo["cobranza"], clave, str)
    una_vez(equipo["cobranza"], "formulario:nuevo", str)
    for clave, horas in (("caduca", -1), ("viva", 1)):
        Session.objects.create(session_key=clave, expire_date=timezone.now() + timedelta(hours=horas))
    ejecucion.barrer()
    ejecucion.ejecutar_ahora(Trabajo.objects.get(tarea="nucleo.limpiar"))
    assert set(Idempotencia.objects.values_list("clave", flat=True)) == {"api:viejo", "formulario:nuevo"}
    assert Session.objects.get().pk == "viva"


def test_quien_llega_en_un_archivo_pasa_por_la_revision_de_identificadores(equipo):
    buenas = [
        {"nombre": "Ejido Ejemplo", "identificacion": "eje-010101-aa1"},
        {"nombre": "Papas de Muestra", "pais": "CO", "identificacion": "800.197.268-4"},
    ]
    malas = [
        {"nombre": "Ana Ejemplo", "identificacion": "EEAA801301AB1", "curp": "EEAA800101"},
        {"nombre": "Luz Muestra", "cuenta_bancaria": "032180000118359718"},
        {"nombre": "Yuca Ficticia", "pais": "CO", "identificacion": "800197268-5"},
    ]
    with pytest.raises(FilasInvalidas) as rechazo:
        personas_de(equipo["capturista"], [*buenas, *malas], numeros=[2, 3, 5, 6, 9])
    assert [(error.fila, error.columna) for error in rechazo.value.errores] == [
        (5, "RFC o NIT"),
        (5, "CURP"),
        (6, "CLABE o cuenta bancaria"),
        (9, "RFC o NIT"),
    ]
    assert not Persona.objects.filter(es_agente=False).exists()
    assert personas_de(equipo["capturista"], buenas)[0].tipo == "moral"
