from datetime import timedelta
from io import BytesIO

from django.urls import reverse
from PIL import Image

from nucleo import reloj
from nucleo.models import Documento, Empresa, Limite
from polizas.services.certificados import pedir_certificado
from polizas.services.endosos import endosar
from polizas.services.papeleria import imprimir_poliza
from siniestros.demo.pasos import continuar
from siniestros.models import Estado, Siniestro
from tests.apoyo import entrar, texto_de_pdf
from tests.polizas.fabricas import poliza, sistema
from tests.siniestros.fabricas import hace, siniestro


def ruta(nombre, caso, *resto):
    return reverse(f"portal:{nombre}", args=[caso.poliza.token, *resto])


def test_quien_tiene_un_solo_bien_reporta_sin_elegirlo_y_quien_tiene_pocos_lo_elige(client, equipo, colectiva):
    client.force_login(colectiva.ana)
    assert client.get(reverse("siniestros:avisar")).url.endswith(f"?poliza={colectiva.poliza.token}&inciso=1")
    otra = poliza(contratante=colectiva.ana.persona)
    html = client.get(reverse("siniestros:avisar")).text
    assert [una.numero in html for una in (colectiva.poliza, otra)] == [True, True]
    assert "Granero" not in html
    assert "Exportar" not in html


def test_un_integrante_ve_solo_su_certificado(client, equipo, colectiva):
    ajeno = siniestro(equipo, colectiva.poliza, hasta=Estado.AVISADO, incisos=[2])
    endosar(sistema(), colectiva.poliza, reloj.hoy(), "Crece el granero", incisos={2: {"suma": 500_000}})
    pedir_certificado(sistema(), colectiva.poliza.incisos.get(numero=2))
    client.force_login(colectiva.ana)
    for url in ("/", "/portal/certificados/", ruta("certificado", colectiva, 1), reverse("siniestros:avisar")):
        html = client.get(url, follow=True).text
        assert "Bodega norte" in html
        assert not [texto for texto in ("Beto", "Granero", ajeno.folio, "REC-") if texto in html]
    prohibidas = [
        ruta("poliza", colectiva),
        ruta("descargar_poliza", colectiva),
        ruta("certificado", colectiva, 2),
        ruta("descargar_certificado", colectiva, 2),
        ajeno.get_absolute_url(),
        colectiva.poliza.recibos.first().get_absolute_url(),
        *(uno.get_absolute_url() for uno in Documento.objects.exclude(folio=f"{colectiva.poliza.numero}/1")),
    ]
    assert len(prohibidas) > 8
    assert {url: client.get(url).status_code for url in prohibidas} == dict.fromkeys(prohibidas, 404)
    pdf = texto_de_pdf(client.get(ruta("descargar_certificado", colectiva, 1), follow=True).getvalue())
    assert "Ana Ejemplo" in pdf
    assert "Beto" not in pdf


def test_el_contratante_ve_su_saldo_sus_endosos_y_a_todos_los_integrantes(client, colectiva):
    endoso = endosar(sistema(), colectiva.poliza, reloj.hoy(), "Cambio de nombre", incisos={2: {"bien": "Silo sur"}})
    client.force_login(colectiva.grupo)
    assert "$8,468.00" in client.get("/").text  # two premiums of 3,650 and their IVA
    html = client.get(ruta("poliza", colectiva)).text
    assert not [texto for texto in ("$8,468.00", "Ana Ejemplo", "Silo sur", endoso.folio) if texto not in html]


def test_quien_no_figura_en_la_poliza_no_ve_nada(client, colectiva):
    client.force_login(colectiva.ajeno)
    assert "Todavía no tiene seguros" in client.get("/").text
    assert colectiva.poliza.numero not in client.get("/buscar/", {"q": "bodega"}).text
    assert client.get(ruta("certificado", colectiva, 1)).status_code == 404
    documento = imprimir_poliza(sistema(), colectiva.poliza)
    assert client.get("/documentos/estado/", {"d": documento.token}).text.strip() == ""


def test_un_certificado_dado_de_baja_no_aparece_vigente(client, colectiva):
    endosar(sistema(), colectiva.poliza, reloj.hoy() - timedelta(days=2), "Baja", bajas=[1])
    client.force_login(colectiva.ana)
    assert "Sin cobertura hoy" in client.get("/").text


def test_el_codigo_qr_dice_si_esta_vigente_y_nada_personal(client, colectiva):
    documento = pedir_certificado(sistema(), colectiva.poliza.incisos.get(numero=1))
    url = reverse("portal:verificar", args=[documento.token])
    html = client.get(url).text
    assert "Está vigente" in html
    assert not [texto for texto in ("Ana", "Ejido", "Bodega", "365,000") if texto in html]
    with reloj.situado_en(reloj.hoy() + timedelta(days=40)):  # never paid
        assert "No está vigente" in client.get(url).text
    assert client.get(documento.get_absolute_url()).url.startswith("/cuenta/login/")
    assert "No reconocemos" in client.get(reverse("portal:verificar", args=[colectiva.poliza.token])).text


def test_los_primeros_pasos_llevan_a_la_primera_poliza_y_luego_se_van(client, equipo):
    Limite.objects.all().delete()
    Empresa.objects.update(firmante="")
    client.force_login(equipo["administrador"])
    pasos = client.get("/").context["pasos"]
    assert [paso.hecho for paso in pasos] == [False, True, *[False] * 7]
    assert all(client.get(reverse(uno.paso.ruta)).status_code == 200 for uno in pasos if uno.permitido)
    poliza()
    assert client.get("/").context["pasos"] == []


def test_en_un_telefono_el_invitado_descarga_reporta_y_acepta_su_finiquito(pagina, equipo):
    suya = poliza(inicio=reloj.hoy() - timedelta(days=5))
    entrar(pagina, equipo["capturista"])
    pagina.goto(reverse("nucleo:invitar_asegurado", args=[suya.contratante.token]))
    pagina.get_by_label("Correo electrónico").fill("ana@example.com")
    pagina.get_by_role("button", name="Enviar la invitación").click()
    enlace = pagina.locator("#enlace-de-invitacion").inner_text()

    pagina.set_viewport_size({"width": 360, "height": 740})
    pagina.goto(enlace)
    for campo in ("password1", "password2"):
        pagina.fill(f"[name={campo}]", "una frase bastante larga")
    pagina.get_by_role("button", name="Guardar y entrar").click()
    pagina.get_by_role("link", name=suya.numero).click()
    assert pagina.evaluate("document.documentElement.scrollWidth") == 360
    with pagina.expect_download() as descarga:
        pagina.get_by_role("link", name="Descargar la póliza").click()
    assert "$4,234.00" in texto_de_pdf(descarga.value.path().read_bytes())

    pagina.locator("li[id^=documento]", has_text="Póliza").get_by_text("PDF").wait_for()  # was "Preparando…"

    foto = BytesIO()
    Image.new("RGB", (40, 30), "orange").save(foto, "JPEG")
    pagina.get_by_role("link", name="Reportar un siniestro").click()
    pagina.fill("[name=ocurrencia]", f"{hace(dias=1):%Y-%m-%dT%H:%M}")
    pagina.select_option("[name=causa]", "incendio")
    pagina.fill("[name=descripcion]", "Se quemó el techo.")
    pagina.set_input_files(
        "[name=adjuntos]", {"name": "techo.jpg", "mimeType": "image/jpeg", "buffer": foto.getvalue()}
    )
    pagina.get_by_role("button", name="Dar aviso").click()
    pagina.get_by_text("Quedó registrado el aviso").wait_for()

    continuar(equipo, Siniestro.objects.get(), {"perdida": 80_000}, hasta=Estado.POR_ACEPTAR)
    pagina.get_by_role("button", name="Menú").click()
    pagina.get_by_role("link", name="Inicio").click()
    pagina.get_by_role("link", name="Revisar y aceptar su finiquito").click()
    pagina.get_by_role("link", name="finiquito").first.click()
    pagina.get_by_role("link", name="Aceptar").click()
    pagina.get_by_role("button", name="Acept").click()
    pagina.get_by_role("status").wait_for()
    assert Siniestro.objects.get().estado == Estado.ACEPTADO
