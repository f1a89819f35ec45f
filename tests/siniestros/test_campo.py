"""The field app on a 360 px phone, with a signal that comes and goes."""

from datetime import timedelta
from io import BytesIO

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect
from pypdf import PdfReader

from nucleo import reloj
from nucleo.models import Documento, Usuario
from nucleo.services.archivos import leer_archivo
from nucleo.services.documentos import imprimir
from siniestros.models import Acta, ImagenDeCampo
from siniestros.services.tramite import asignar
from tests.apoyo import entrar, texto_de_pdf
from tests.ramos.agricola import fabricas as f
from tests.siniestros.campo import TELEFONO, escribir, firmar, foto, guardado, pulsar


@pytest.fixture
def siniestro(equipo):
    version = f.producto("banano", inspeccion_previa=False, comite_tecnico=False)
    with reloj.situado_en(reloj.hoy() - timedelta(days=20)):
        poliza = f.poliza(equipo, version, {"Ana Ejemplo": 30}, {"zona": "Urabá", "ciclo": "perenne"}, densidad=1800)
    return f.siniestro(equipo, poliza, "vientos", hasta="en_ajuste")


@pytest.fixture
def telefono(pagina, equipo, siniestro):
    """With the day's visits downloaded and the app installed."""
    pagina.set_viewport_size(TELEFONO)
    pagina.on("dialog", lambda dialogo: dialogo.accept())
    entrar(pagina, equipo["ajustador"])
    pagina.goto("/campo/")
    expect(pagina.get_by_role("link", name=siniestro.folio)).to_be_visible()
    pagina.evaluate("navigator.serviceWorker.ready.then(() => true)")
    return pagina


def perder_la_respuesta(ruta):
    ruta.fetch()
    ruta.abort("connectionreset")


def abrir_acta(telefono, siniestro):
    telefono.get_by_role("link", name=siniestro.folio).click()
    pulsar(telefono, "Acta de siniestro")


def test_un_acta_levantada_sin_senal_llega_completa_y_una_sola_vez(telefono, equipo, siniestro):
    contexto = telefono.context
    contexto.grant_permissions(["geolocation"])
    contexto.set_geolocation({"latitude": 7.880123, "longitude": -76.680456, "accuracy": 8})
    contexto.set_offline(True)
    telefono.reload()
    abrir_acta(telefono, siniestro)
    escribir(telefono, "datos.lotes.0", hectareas=8)
    expect(telefono.get_by_text("Muestras que necesita: 112 (pogos)")).to_be_visible()
    telefono.select_option('[name="datos.lotes.0.metodo"]', "danadas")
    telefono.get_by_label("Plantas en cada pogo").fill("9 " * 111)
    pulsar(telefono, "Anotar")
    telefono.get_by_label("Notas").fill("Viento del norte")
    telefono.get_by_label("De la galería").set_input_files(
        [foto(), foto(color="brown"), foto("rota.jpg") | {"buffer": b"no"}]
    )
    expect(telefono.get_by_text("«rota.jpg» no es una imagen").first).to_be_visible()
    pulsar(telefono, "Registrar mi posición")
    expect(telefono.get_by_text("7.880123, -76.680456")).to_be_visible()

    telefono.reload()
    expect(telefono.get_by_text("Fotografías (2)")).to_be_visible()
    expect(telefono.get_by_text("Anotados: 111")).to_be_visible()
    assert telefono.evaluate("document.documentElement.scrollWidth") == TELEFONO["width"]
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_role("alert")).to_contain_text("Falta su firma")
    firmar(telefono)
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_text("Por enviar")).to_be_visible()
    telefono.get_by_role("link", name="Por enviar").click()
    pulsar(telefono, "Volver a abrirla")
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_text("Por enviar")).to_be_visible()
    telefono.reload()
    expect(telefono.get_by_role("status")).to_have_text("Sin señal · 1 sin enviar")

    # Meanwhile the claim changes hands and the login expires.
    colega = Usuario.objects.create(email="colega@example.com", nombre="Otra Ejemplo", roles=["ajustador"])
    asignar(equipo["jefe_siniestros"], siniestro, colega)
    Session.objects.all().delete()
    contexto.set_offline(False)
    expect(telefono.get_by_text("Su sesión caducó")).to_be_visible()
    entrar(telefono, equipo["ajustador"])

    contexto.route("**/imagenes/**", perder_la_respuesta, times=1)
    telefono.goto("/campo/")
    expect(telefono.get_by_role("status")).to_have_text("Sin señal · 1 sin enviar")
    assert (ImagenDeCampo.objects.count(), Acta.objects.count()) == (1, 0)

    # The server finds a pogo missing, and the inspector supplies it.
    pulsar(telefono, "Enviar y descargar ahora")
    telefono.get_by_role("link", name="Por corregir").click()
    expect(telefono.get_by_role("alert")).to_contain_text("Se necesitan 112 pogos y hay 111")
    telefono.get_by_label("Plantas en cada pogo").fill("9")
    contexto.route("**/actas/**", perder_la_respuesta, times=1)
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_role("status")).to_have_text("Sin señal · 1 sin enviar")
    pulsar(telefono, "Enviar y descargar ahora")
    expect(telefono.get_by_role("status")).to_have_text("En línea · Todo enviado")

    acta = Acta.objects.get()
    assert (len(acta.datos["lotes"][0]["pogos"]), acta.notas, ImagenDeCampo.objects.count()) == (
        112,
        "Viento del norte",
        4,
    )
    assert "Plantas en cada pogo" in acta.enmiendas and "Otra Ejemplo" in acta.incidencia
    pdf = leer_archivo(imprimir(Documento.objects.get(tipo="acta")).archivo)
    tamanos = {imagen.name: imagen.image.size for hoja in PdfReader(BytesIO(pdf)).pages for imagen in hoja.images}
    assert list(tamanos.values()).count((800, 1600)) == 2 and (600, 260) in tamanos.values()
    assert "7.880123, -76.680456" in texto_de_pdf(pdf)


def test_lo_que_se_cambia_en_un_acta_que_ya_habia_llegado_entra_como_correccion(telefono, siniestro):
    abrir_acta(telefono, siniestro)
    telefono.select_option('[name="datos.lotes.0.metodo"]', "conteo")
    escribir(telefono, "datos.lotes.0", hectareas="1,5", plantas_danadas="1.200")
    firmar(telefono)
    telefono.context.route("**/actas/**", perder_la_respuesta, times=1)
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_role("status")).to_have_text("Sin señal · 1 sin enviar")
    telefono.get_by_role("link", name="Por enviar").click()
    pulsar(telefono, "Volver a abrirla")
    telefono.get_by_label("Notas").fill("Faltaba esto")
    pulsar(telefono, "Terminar y enviar")
    expect(telefono.get_by_role("status")).to_have_text("En línea · Todo enviado")
    primera, segunda = Acta.objects.order_by("pk")
    assert (segunda.corrige, segunda.notas) == (primera, "Faltaba esto")
    assert [segunda.datos["lotes"][0][clave] for clave in ("hectareas", "plantas_danadas")] == ["1.5", 1200]


def test_al_salir_se_borra_lo_descargado_y_se_conserva_lo_no_enviado(telefono, equipo, siniestro):
    assert "Ana Ejemplo" in guardado(telefono)
    telefono.goto("/")
    telefono.evaluate("document.querySelector('form[action*=logout]').submit()")
    telefono.wait_for_url("**/login/**")
    assert guardado(telefono) == "[]"

    entrar(telefono, equipo["ajustador"])
    telefono.goto("/campo/")
    abrir_acta(telefono, siniestro)
    telefono.get_by_label("Notas").fill("A medias")
    telefono.get_by_role("link", name="En campo").click()
    telefono.context.set_offline(True)
    pulsar(telefono, "Cerrar sesión")
    expect(telefono.get_by_text("Actas sin enviar de otra sesión en este teléfono: 1")).to_be_visible()
    expect(telefono.locator("body")).not_to_contain_text("Ana Ejemplo")
    telefono.context.set_offline(False)
    expect(telefono.get_by_role("link", name="Inicie sesión")).to_be_visible()
    assert not Session.objects.exists()

    entrar(telefono, equipo["ajustador"])
    telefono.goto("/campo/")
    telefono.get_by_role("link", name="Sin terminar").click()
    expect(telefono.get_by_label("Notas")).to_have_value("A medias")
