from datetime import timedelta
from decimal import Decimal
from io import BytesIO

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image

from nucleo import reloj
from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Anotacion, Aprobacion, Empresa, Facultad, Oficina, Trabajo, Usuario
from nucleo.permisos import Rol, permiso
from nucleo.services.autoridad import excesos, exigir_autoridad
from nucleo.services.correo import enviar_correo
from nucleo.services.invitaciones import invitar, invitar_asegurado
from nucleo.services.personas import registrar_persona
from nucleo.services.transacciones import RequiereAprobacion, transaccion
from tests.apoyo import vaciar_cola
from tests.nucleo.web.formularios import reenviar

CLAVE = {"password1": "una frase bastante larga", "password2": "una frase bastante larga"}


@pytest.fixture
def admin(client, equipo):
    client.force_login(equipo["administrador"])
    return client


def test_un_invitado_elige_su_contrasena_una_sola_vez(admin):
    datos = {"nombre": "Nora Ejemplo", "email": "Nora@Example.com", "roles": ["cobranza"], "is_active": "on"}
    pagina = admin.post("/usuarios/nuevo/", datos, follow=True)
    enlace = pagina.context["enlace"]
    assert enlace not in admin.get(pagina.request["PATH_INFO"]).text
    vaciar_cola()
    assert enlace.removeprefix("http://testserver") in mail.outbox[0].body

    nora = Client()
    assert "demasiado corta" in nora.post(enlace, {"password1": "corta", "password2": "corta"}).text
    assert "Hola, Nora Ejemplo" in nora.post(enlace, CLAVE, follow=True).text
    assert Client().post(enlace, CLAVE).status_code == 404
    assert Usuario.objects.get(email="nora@example.com").check_password(CLAVE["password1"])


def test_un_enlace_caduca_y_uno_nuevo_anula_el_anterior(client, equipo):
    primero, segundo = (invitar(equipo["administrador"], equipo["cobranza"]).ruta for _ in range(2))
    assert [client.get(ruta).status_code for ruta in (primero, segundo, segundo)] == [404, 200, 200]
    with reloj.situado_en(reloj.ahora() + timedelta(days=8)):
        assert client.get(segundo).status_code == 404


def test_invitar_a_un_asegurado_no_abre_una_cuenta_ajena(equipo):
    capturista = equipo["capturista"]
    ana = registrar_persona(capturista, {"nombre": "Ana Ejemplo"})
    for persona, correo in ((ana, "administrador@example.com"), (equipo["agente"].persona, "agente@example.com")):
        with pytest.raises(DatosInvalidos):
            invitar_asegurado(capturista, persona, correo)
    Client().post(invitar_asegurado(capturista, ana, "ana@example.com").ruta, CLAVE)
    with pytest.raises(DatosInvalidos, match="Ya tiene cuenta"):
        invitar_asegurado(capturista, ana, "ana@example.com")
    with pytest.raises(SinPermiso):
        invitar(capturista, equipo["administrador"])


@pytest.mark.parametrize(
    ("cuenta", "cambio", "mensaje"),
    [
        ("administrador", {"roles": ["actuario"]}, "al menos un administrador"),
        ("administrador", {"is_active": ""}, "al menos un administrador"),
        ("cobranza", {"roles": ["cobranza", "auditor"]}, "El auditor solo consulta"),
        ("agente", {"roles": ["agente", "suscriptor"]}, "además funciones del personal"),
        ("cobranza", {"email": "ACTUARIO@example.com"}, "Ya hay una cuenta"),
    ],
)
def test_una_cuenta_incoherente_no_se_guarda(admin, equipo, cuenta, cambio, mensaje):
    assert mensaje in reenviar(admin, reverse("nucleo:editar_usuario", args=[equipo[cuenta].token]), cambio).text
    assert Usuario.objects.get(pk=equipo[cuenta].pk, is_active=True).roles == [cuenta]


def test_desactivar_una_cuenta_cierra_su_sesion(admin, equipo):
    suya = Client()
    suya.force_login(equipo["cobranza"])
    reenviar(admin, reverse("nucleo:editar_usuario", args=[equipo["cobranza"].token]), {"is_active": ""})
    assert suya.get("/").url.startswith("/cuenta/login/")
    assert "Puede entrar: Sí → No" in admin.get("/bitacora/", {"q": "Concha"}).text


def test_los_limites_que_se_fijan_son_los_que_se_exigen(admin, equipo):
    suscriptor = equipo["suscriptor"]
    reenviar(
        admin, reverse("nucleo:limites", args=[suscriptor.token]), {"suma_asegurada_mxn": "1,000", "descuento_pct": ""}
    )
    assert not excesos(suscriptor, {Facultad.SUMA_ASEGURADA: Decimal(1000)}, "MXN")
    assert (
        len(excesos(suscriptor, {Facultad.SUMA_ASEGURADA: Decimal(1001), Facultad.DESCUENTO: Decimal(1)}, "MXN")) == 2
    )
    assert len(Anotacion.objects.get(accion__contains="límites").detalle.splitlines()) == 2


def test_el_logotipo_se_juzga_por_su_contenido(admin):
    falso = SimpleUploadedFile("logo.png", b"<svg onload='x'/>", "image/png")
    assert "no es una imagen" in reenviar(admin, "/compania/", {"logo": falso, "nombre": "Otra"}).text
    assert Empresa.actual().nombre != "Otra"
    imagen = BytesIO()
    Image.new("RGB", (2000, 500), "teal").save(imagen, "JPEG")
    reenviar(admin, "/compania/", {"logo": SimpleUploadedFile("logo.html", imagen.getvalue(), "text/html")})
    assert admin.get(Empresa.actual().logo.get_absolute_url())["Content-Type"] == "image/png"


def test_no_hay_dos_oficinas_con_el_mismo_nombre(admin):
    assert "Ya hay una oficina" in reenviar(admin, "/oficinas/nueva/", {"nombre": "OFICINA MATRIZ", "ciudad": "X"}).text
    reenviar(admin, "/oficinas/nueva/", {"nombre": "Norte", "ciudad": "Saltillo"})
    assert Oficina.objects.get(nombre="Norte").activa
    assert "Saltillo" in admin.get("/oficinas/", {"orden": "-usuarios"}).text


def test_una_aprobacion_llega_al_inicio_de_otra_persona_y_se_resuelve(client, equipo):
    aprueba = permiso("pruebas.aprobar", "aprobar la prueba", [Rol.SUSCRIPTOR])
    opciones = {"titulo": "Riesgo grande", "url": "/", "contenido": 1, "moneda": "MXN", "motivos": ["Es inusual."]}
    with pytest.raises(RequiereAprobacion), transaccion():
        exigir_autoridad(equipo["suscriptor"], Empresa.actual(), aprueba, **opciones)
    url = Aprobacion.objects.get().get_absolute_url()
    for quien, estado in (("suscriptor", 403), ("cobranza", 404), ("auditor", 403)):
        client.force_login(equipo[quien])
        assert client.post(url, {"decision": "aprobar"}).status_code == estado
    client.force_login(equipo["direccion"])
    assert "Aprobar: Riesgo grande" in client.get("/").text
    assert "Explique por qué" in client.post(url, {"decision": "rechazar"}).text
    client.post(url, {"decision": "aprobar"})
    client.force_login(equipo["suscriptor"])
    assert "Aprobada: Riesgo grande" in client.get("/").text


def test_un_trabajo_fallido_muestra_su_motivo_y_se_reintenta(admin, equipo):
    trabajo = enviar_correo(equipo["cobranza"], "ana@example.com", "Aviso", "texto confidencial")
    Trabajo.objects.update(estado="fallido", error="El servidor de correo no responde.")
    for ruta in ("/", "/trabajos/?estado=fallido", trabajo.get_absolute_url()):
        html = admin.get(ruta).text
        assert "El servidor de correo no responde." in html
        assert "confidencial" not in html
    admin.post(reverse("nucleo:reintentar_trabajo", args=[trabajo.token]))
    vaciar_cola()
    assert len(mail.outbox) == 1
    assert admin.get(trabajo.get_absolute_url(), headers={"HX-Request": "true"})["HX-Refresh"] == "true"
