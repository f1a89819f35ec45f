from decimal import Decimal as D

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from nucleo.models import Documento
from nucleo.puntos import BUSCADORES, PENDIENTES
from siniestros.demo.pasos import continuar
from siniestros.models import Evento, Siniestro
from siniestros.selectors.saldos import saldos_de
from siniestros.services.ordenes import anticipar
from tests.apoyo import entrar, texto_de_pdf
from tests.polizas import fabricas as polizas
from tests.siniestros.fabricas import foto, hace, poliza_en_curso, siniestro


def url(ruta, objeto=None):
    return reverse(f"siniestros:{ruta}", args=[objeto.token] if objeto else [])


def en_el_formulario(instante):
    return f"{timezone.localtime(instante):%Y-%m-%dT%H:%M}"


@pytest.fixture
def enviar(client, jefe):
    """Opens a form, posts it, and fails with its errors unless it was taken."""
    client.force_login(jefe)

    def enviar(ruta, objeto=None, previa="", **datos):
        assert client.get(url(ruta, objeto)).status_code == 200
        if previa:
            assert previa in client.post(url(ruta, objeto), datos | {"_vista_previa": "1"}).text
        respuesta = client.post(url(ruta, objeto), datos)
        assert respuesta.status_code == 302, respuesta.context["formulario"].errors
        assert client.get(respuesta.url).status_code == 200

    return enviar


def test_el_dinero_de_un_siniestro_se_mueve_desde_sus_paginas(equipo, enviar):
    caso = siniestro(equipo, hasta="en_ajuste")
    enviar("estimar", caso, perdida="$ 70,000")
    enviar("reservar", caso, "$2,000.00", clase="gasto", importe="2000", motivo="Honorarios")
    enviar("requerir", caso, documentos_pedidos="Factura")
    enviar("documentacion", caso)
    enviar("anticipar", caso, calidad="asegurado", importe="10000")
    enviar("gasto", caso, beneficiario="Despacho", importe="1000", iva="160")
    anticipo, gasto = caso.ordenes.all()
    enviar("anular", anticipo, motivo="Por error")
    enviar("pagar", gasto, "$1,160.00", referencia="T-1")
    continuar(equipo, caso, {"perdida": 80_000}, "pagado")
    enviar("recuperar", caso, "$5,000.00", origen="salvamento", importe="5000", pagador="Chatarrero")
    enviar("reinstalar", caso, "Prima neta", suma_1_danos="80000")
    enviar("cerrar", caso)
    assert (saldos_de(caso).pagado, saldos_de(caso).reserva) == (76_160, 0)


def test_las_resoluciones_y_los_eventos_se_toman_desde_sus_paginas(equipo, enviar, ajustador):
    caso = siniestro(equipo, hasta="por_aprobar")
    poliza_en_curso()
    enviar("devolver", caso.ajustes.get(), comentario="Revise")
    enviar("rechazar", caso, motivos=["exclusion"], detalle="Dolo")
    enviar("apelar", caso, argumentos="No hubo")
    enviar("apelacion", caso, fallo="procede", detalle="Es cierto")
    enviar("desistir", caso, motivo="Ya no")
    enviar("reabrir", caso, motivo="Siempre sí")
    enviar("prescripcion", caso, motivo="Peritos")
    enviar("nuevo_evento", nombre="Incendio forestal", desde=en_el_formulario(hace(2)), hasta=en_el_formulario(hace()))
    evento = Evento.objects.get()
    enviar("reunir", evento, siniestros=[caso.folio])
    assert evento.siniestros.get().estado == "en_ajuste"
    enviar("vincular", caso, evento="ninguno")
    enviar(
        "aviso_masivo",
        evento,
        producto="minimo-mx",
        causa="incendio",
        zonas=["Centro"],
        ocurrencia=en_el_formulario(hace(1)),
    )
    enviar("vincular", siniestro(equipo, hasta="avisado"), evento=evento.folio)
    enviar("asignacion_masiva", evento, ajustadores=[ajustador.email])


def test_un_siniestro_sin_cobertura_tambien_paga_a_su_perito(equipo, enviar):
    caso = siniestro(equipo, causa="robo", hasta="en_ajuste")
    enviar("rechazar", caso, motivos=["riesgo_no_cubierto"], detalle="No contrató robo")
    enviar("gasto", caso, beneficiario="Perito", importe="900")
    enviar("pagar", caso.ordenes.get(), referencia="T-2")
    assert (saldos_de(caso, "gasto").pagado, saldos_de(caso).reserva) == (900, 0)


def test_el_asegurado_no_ve_reservas_ni_ajustes_sin_aprobar_ni_siniestros_ajenos(client, equipo, jefe):
    caso = siniestro(equipo, perdida=77_777, hasta="por_aprobar", perdida_estimada=D(55_555))
    ajeno = siniestro(equipo, hasta="por_aceptar")
    orden = anticipar(jefe, caso.afectaciones.get(), D(100))
    client.force_login(ana := equipo.dar_acceso("ana", caso.asegurado))
    for pagina in (client.get(url("siniestro", caso)).text, client.get(url("lista")).text):
        assert "En ajuste" in pagina
        assert not any(secreto in pagina for secreto in ("77,777", "55,555", "por aprobar", ajeno.folio))
    for ruta, objeto in (
        ("siniestro", ajeno),
        ("adjuntar", ajeno),
        ("finiquito", ajeno.finiquitos.get()),
        ("aceptar", ajeno.finiquitos.get()),
    ):
        assert client.get(url(ruta, objeto)).status_code == 404
    assert client.get(f"{url('avisar')}?poliza={ajeno.poliza.token}").status_code == 404
    for ruta, objeto in (("ajuste", caso.ajustes.get()), ("orden", orden), ("ordenes", None), ("estimar", caso)):
        assert client.get(url(ruta, objeto)).status_code == 403
    for tipo in ("orden_de_pago", "finiquito"):
        assert client.get(Documento.objects.get(tipo=tipo).get_absolute_url()).status_code in (403, 404)
    hallados = [uno.titulo for buscar in BUSCADORES.registrados for uno in buscar(ana, "sin-00000")]
    assert hallados == [caso.folio]


def test_cada_rol_encuentra_su_trabajo_en_el_inicio(equipo):
    casos = {estado: siniestro(equipo, hasta=estado) for estado in ("avisado", "en_ajuste", "por_aceptar", "por_pagar")}
    ana = equipo.dar_acceso("ana", casos["por_aceptar"].asegurado)

    def pendientes(usuario):
        return [uno.titulo for fuente in PENDIENTES.registrados for uno in fuente(usuario)]

    assert "Asignar ajustador: siniestro SIN-000001" in pendientes(equipo["jefe_siniestros"])
    assert pendientes(equipo["ajustador"]) == ["Ajustar: siniestro SIN-000002"]
    assert "Revisar y aceptar su finiquito: siniestro SIN-000003" in pendientes(ana)
    assert "Pagar la orden OP-000001" in pendientes(equipo["cobranza"])


def test_las_listas_hacen_las_mismas_consultas_con_mas_renglones(client, equipo):
    client.force_login(equipo["auditor"])

    def consultas():
        siniestro(equipo, hasta="por_pagar")
        with CaptureQueriesContext(connection) as hechas:
            assert [client.get(url(ruta)).status_code for ruta in ("lista", "ordenes")] == [200, 200]
        return len(hechas)

    consultas()
    assert consultas() == consultas()


def test_un_siniestro_del_aviso_del_asegurado_al_pago(pagina, equipo):
    ana = polizas.persona()
    poliza_en_curso(contratante=ana, beneficiario=polizas.persona("Banco Ficticio"))
    asegurada = equipo.dar_acceso("ana", ana)

    def pulsar(*textos):
        for texto in textos:
            principal = pagina.locator("main")
            principal.get_by_role("button", name=texto).or_(principal.get_by_role("link", name=texto)).first.click()

    entrar(pagina, asegurada)
    pagina.goto(url("avisar"))
    pagina.get_by_label("Causa").select_option("incendio")
    pagina.get_by_label("Cuándo ocurrió").fill(en_el_formulario(hace(200)))
    pagina.get_by_label("Qué pasó").fill("Un corto circuito.")
    pulsar("Dar aviso")
    expect(pagina.locator("main")).to_contain_text("fuera de la vigencia")
    pagina.get_by_label("Cuándo ocurrió").fill(en_el_formulario(hace(1)))
    pagina.get_by_label("Fotografías").set_input_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": foto()})
    pulsar("Dar aviso")
    expect(pagina.get_by_role("img", name="a.jpg")).to_be_visible()

    entrar(pagina, equipo["jefe_siniestros"])
    pulsar("Asignar ajustador: siniestro", "Asignar ajustador")
    pagina.get_by_label("Ajustador").select_option(label="Justo Ejemplo")
    pulsar("Asignar")

    entrar(pagina, equipo["ajustador"])
    pulsar("Ajustar: siniestro", "Ajustar")
    pagina.get_by_label("Pérdida", exact=True).fill("400000")
    expect(pagina.locator("#vista-previa")).to_contain_text("$365,000.00")
    pulsar("Enviar a aprobación")

    entrar(pagina, equipo["jefe_siniestros"])
    pulsar("Aprobar el ajuste: siniestro", "Revisar el ajuste", "Aprobar el ajuste", "Emitir el finiquito")
    pagina.get_by_label("Adeudo con Banco Ficticio").fill("100000")
    expect(pagina.locator("#vista-previa")).to_contain_text("$265,000.00")
    pulsar("Emitir el finiquito")

    entrar(pagina, asegurada)
    pulsar("Revisar y aceptar", "Ver el finiquito", "Aceptar el finiquito", "Aceptar el finiquito")

    entrar(pagina, equipo["jefe_siniestros"])
    pulsar("Ordenar el pago: siniestro", "Abrir el finiquito", "Ordenar el pago")
    for folio in ("OP-000001", "OP-000002"):
        pulsar(f"Abrir {folio}", "Registrar el pago")
        pagina.get_by_label("Referencia").fill("SPEI 1")
        pulsar("Registrar el pago")
    expect(pagina.locator(".encabezado")).to_contain_text("Cerrado")
    assert saldos_de(Siniestro.objects.get()).pagado == 365_000
    assert "Exceso sobre el límite -$35,000.00" in texto_de_pdf(Documento.objects.get(clave="aceptado"))
