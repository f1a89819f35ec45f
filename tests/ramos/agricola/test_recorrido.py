"""A crop policy from the actuary's study to the finiquito and the reserves, each person in his or her own session."""

from contextlib import nullcontext, suppress
from datetime import UTC, datetime, time, timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
import time_machine
from django.conf import settings
from playwright.sync_api import expect
from xlsxwriter import Workbook

from nucleo import formato, reloj
from nucleo.models import Documento, Trabajo
from nucleo.services.archivos import leer_archivo
from nucleo.tablas.exportar import TIPO_XLSX
from polizas.models import Poliza
from ramos.agricola.demo.pasos import ciclo_de
from ramos.agricola.muestras import DATOS
from reservas.selectors.conciliacion import fallas
from tests.apoyo import entrar, texto_de_pdf, vaciar_cola
from tests.servidores import esperar
from tests.siniestros.campo import TELEFONO, escribir, firmar, foto, pulsar
from tests.trabajador import con_celery

ESCRITORIO = {"width": 1280, "height": 900}
DIAS_DE_CULTIVO = 70  # the loss falls in the third month, with 75 % of the cover invested


def seguir(pagina, nombre):
    pagina.locator("main").get_by_role("link", name=nombre).first.click()


def trabajar():
    """Let the jobs end. A page that shows one reloads itself, so a reload from here would race with it."""
    if settings.REDIS_URL:
        por_terminar = Trabajo.objects.exclude(estado=Trabajo.Estado.TERMINADO)
        with suppress(TimeoutError):
            esperar(lambda: not por_terminar.exists(), 90)
        assert list(por_terminar.values_list("descripcion", "estado", "error")) == []
    else:
        vaciar_cola()


def descargar(pagina, nombre):
    with pagina.expect_download() as descarga:
        seguir(pagina, nombre)
    return descarga.value.path().read_bytes()


def pdf(tipo):
    trabajar()
    return texto_de_pdf(leer_archivo(Documento.objects.filter(tipo__endswith=tipo).latest("pk").archivo))


def hoja_de_productores():
    salida = BytesIO()
    with Workbook(salida) as libro:
        hoja = libro.add_worksheet()
        for fila, valores in enumerate([("Productor", "Hectáreas"), ("Ana Ejemplo", 14), ("Beto Muestra", 6)]):
            hoja.write_row(fila, 0, valores)
    return {"name": "productores.xlsx", "mimeType": TIPO_XLSX, "buffer": salida.getvalue()}


def importar(pagina, archivo):
    pagina.set_input_files("[name=archivo]", archivo)
    pulsar(pagina, "Revisar el archivo")
    trabajar()
    pulsar(pagina, "Confirmar e importar")
    trabajar()


def enviar_acta(pagina):
    firmar(pagina)
    pulsar(pagina, "Terminar y enviar")
    expect(pagina.get_by_role("heading", name="Mis visitas")).to_be_visible()
    expect(pagina.get_by_role("status")).to_have_text("En línea · Todo enviado")


def la_actuaria_hace_la_tarifa(pagina, equipo):
    entrar(pagina, equipo["actuario"])
    pagina.goto("/estudios/nuevo/")
    seguir(pagina, "Prima base y extra-prima")
    seguir(pagina, "Subir un archivo")
    importar(pagina, DATOS / "experiencia_maiz_temporal_slp.csv")
    pulsar(pagina, "Calcular")
    trabajar()
    expect(pagina.locator(".cifras")).to_contain_text("41.7619")
    expect(pagina.locator("figure.grafica svg")).to_be_visible()
    seguir(pagina, "Llevar a una tarifa")
    pagina.select_option("[name=base]", "agricola/agricola-integral")
    pulsar(pagina, "Crear el borrador")
    version = pagina.url
    expect(pagina.get_by_role("link", name="Aprobar", exact=True)).to_have_count(0)

    entrar(pagina, equipo["direccion"])
    pagina.goto(version)
    seguir(pagina, "Aprobar")
    pulsar(pagina, "Aprobar")


def el_capturista_cotiza_y_solicita(pagina, equipo):
    entrar(pagina, equipo["capturista"])
    pagina.goto("/cotizar/")
    seguir(pagina, "Agrícola integral")
    pagina.get_by_label("Zona", exact=True).fill("San Luis Potosí")
    pagina.get_by_label("Modalidad").select_option("temporal")
    pagina.get_by_label("Ciclo").select_option(ciclo_de(reloj.hoy()))
    pagina.get_by_label("Fecha de siembra").fill(formato.fecha(reloj.hoy()))
    pagina.get_by_label("Superficie").fill("-10")
    pulsar(pagina, "Guardar cotización")
    expect(pagina.locator(".campo", has=pagina.get_by_label("Superficie"))).to_contain_text("mayor que cero")
    pagina.get_by_label("Superficie").fill("10")
    expect(pagina.locator("#vista-previa")).to_contain_text("$90,000.00 × 55.68")
    pagina.locator(".campo:has(#id_contratante) [data-crear]").click()
    pagina.locator("dialog [name$=nombre]").fill("Ejido El Ejemplo")
    pagina.locator("dialog [name$=nombre]").press("Enter")
    expect(pagina.locator("#id_contratante")).to_have_value("Ejido El Ejemplo")
    pagina.get_by_label("Superficie").fill("")
    pulsar(pagina, "Cargar predios desde un archivo")
    pagina.get_by_label("Presentarla ya como solicitud").check()
    importar(pagina, hoja_de_productores())
    expect(pagina.locator("main")).to_contain_text("Falta el acta de la inspección previa")
    assert "100,224.00" in pdf("solicitud")


def se_inspecciona_se_emite_y_se_paga(pagina, equipo):
    solicitud = pagina.url
    entrar(pagina, equipo["suscriptor"])
    seguir(pagina, "Programar la inspección previa")
    pulsar(pagina, "Programar")

    entrar(pagina, equipo["ajustador"])
    seguir(pagina, "Levantar")
    pulsar(pagina, "Inspección previa al aseguramiento")
    pagina.get_by_label("Fecha y hora de la visita").fill(f"{reloj.hoy() - timedelta(days=1)}T12:00")
    for lote in (0, 1):
        escribir(pagina, f"datos.lotes.{lote}", poblacion_pct=90)
    pagina.get_by_label("Opinión del inspector").select_option("asegurable")
    enviar_acta(pagina)

    entrar(pagina, equipo["suscriptor"])
    pagina.goto(solicitud)
    seguir(pagina, "Revisar y emitir")
    pagina.get_by_role("button", name="Emitir póliza").dblclick()
    expect(pagina.locator("h1")).to_have_text("Póliza AGR-000001")
    poliza = Poliza.objects.get()
    trabajar()
    certificados = ZipFile(BytesIO(descargar(pagina, ".zip")))
    de_ana, de_beto = (texto_de_pdf(certificados.read(nombre)) for nombre in sorted(certificados.namelist()))
    assert "70,156.80" in de_ana and "30,067.20" in de_beto and "Página 1 de 1" in de_ana
    caratula = pdf("poliza")
    assert [texto for texto in ("180,000.00", "100,224.00", "55.68", "Exclusiones") if texto not in caratula] == []

    entrar(pagina, equipo["cobranza"])
    pagina.goto(poliza.get_absolute_url())
    seguir(pagina, "Registrar pago")
    pulsar(pagina, "Registrar pago")
    assert "100,224.00" in pdf("recibo")
    return poliza


def ana_entra_y_reporta(pagina, equipo, poliza):
    ana, beto = poliza.incisos.order_by("numero")
    entrar(pagina, equipo["capturista"])
    pagina.goto(ana.get_absolute_url())
    seguir(pagina, "Invitar al portal")
    pagina.get_by_label("Correo electrónico").fill("ana@example.com")
    pulsar(pagina, "Enviar la invitación")
    enlace = pagina.locator("#enlace-de-invitacion").inner_text()

    pagina.context.clear_cookies()
    pagina.set_viewport_size(TELEFONO)
    pagina.goto(enlace)
    for campo in ("password1", "password2"):
        pagina.fill(f"[name={campo}]", "una frase bastante larga")
    pulsar(pagina, "Guardar y entrar")
    seguir(pagina, ana.folio)
    expect(pagina.locator("body")).not_to_contain_text("Beto")
    assert pagina.request.get(pagina.url.replace("/1/", f"/{beto.numero}/")).status == 404
    assert "70,156.80" in texto_de_pdf(descargar(pagina, "Descargar"))
    seguir(pagina, "Reportar un siniestro")
    pagina.select_option("[name=causa]", "granizo")
    pagina.fill("[name=descripcion]", "Granizó media hora.")
    pagina.fill("[name=ocurrencia]", f"{reloj.hoy() - timedelta(days=DIAS_DE_CULTIVO + 5)}T16:00")
    pulsar(pagina, "Dar aviso")
    expect(pagina.locator(".campo:has([name=ocurrencia])")).to_contain_text("fuera de la vigencia")
    pagina.fill("[name=ocurrencia]", f"{reloj.hoy() - timedelta(days=1)}T16:00")
    pulsar(pagina, "Dar aviso")
    expect(pagina.locator("h1")).to_contain_text("SIN-000001")
    return pagina.url, pagina.context.cookies()


def el_ajustador_mide_y_ajusta(pagina, equipo, siniestro):
    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(siniestro)
    seguir(pagina, "Asignar ajustador")
    pagina.get_by_label("Ajustador").select_option(label=equipo["ajustador"].nombre)
    pulsar(pagina, "Asignar")

    entrar(pagina, equipo["ajustador"])
    seguir(pagina, "Levantar")
    pulsar(pagina, "Acta de siniestro")
    norte = {
        "hectareas": 4,
        "hectareas_total": 4,
        "cosecha_esperada_t": 0,
        "inversiones": "28,000",
        "por_invertir": 8000,
    }
    sur = {
        "hectareas": 10,
        "hectareas_parcial": 10,
        "cosecha_esperada_t": 20,
        "inversiones": 60000,
        "por_invertir": 15000,
    }
    escribir(pagina, "datos.lotes.0", lote="Norte", **norte)
    pulsar(pagina, "Agregar a «Lotes»")
    escribir(pagina, "datos.lotes.1", lote="Sur", **sur)
    pagina.get_by_label("Tomar foto").set_input_files(foto())
    expect(pagina.get_by_text("Fotografías (1)")).to_be_visible()
    enviar_acta(pagina)
    seguir(pagina, "Otra acta")
    pulsar(pagina, "Acta de recolección")
    escribir(pagina, "datos.lotes.0", cosecha_t=0)
    escribir(pagina, "datos.lotes.1", cosecha_t=20, precio_t=2400, posteriores=15000)
    enviar_acta(pagina)
    pagina.goto(siniestro)
    seguir(pagina, "Ajustar")
    pulsar(pagina, "Enviar a aprobación")
    expect(pagina.get_by_role("button", name="Aprobar el ajuste")).to_have_count(0)


def se_aprueba_y_se_finiquita(pagina, equipo, siniestro, sesion_de_ana):
    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(siniestro)
    seguir(pagina, "Revisar el ajuste")
    pulsar(pagina, "Aprobar el ajuste")
    pagina.goto(siniestro)
    seguir(pagina, "Emitir el finiquito")
    pagina.get_by_role("button", name="Emitir el finiquito").click()
    finiquito = pagina.url

    pagina.context.clear_cookies()
    pagina.context.add_cookies(sesion_de_ana)
    pagina.goto(finiquito)
    seguir(pagina, "Aceptar el finiquito")
    pagina.get_by_role("button", name="Acept").click()

    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(finiquito)
    pulsar(pagina, "Ordenar el pago")
    # 4 ha × 9,000 × 75 % of total loss, and 60,000 + 15,000 − 20 t × 2,400 of partial loss.
    cuadro = pdf("cuadro_de_ajuste")
    assert "Pérdida total $27,000.00" in cuadro and "Pérdida parcial $27,000.00" in cuadro
    assert "cincuenta y cuatro mil pesos" in pdf("finiquito").lower()
    assert "54,000.00" in pdf("orden_de_pago")


def se_valuan_las_reservas(pagina, equipo, poliza):
    entrar(pagina, equipo["actuario"])
    pagina.goto("/reservas/valuaciones/")
    seguir(pagina, "Valuar a una fecha")
    pulsar(pagina, "Valuar")
    trabajar()
    inicio, fin = poliza.dia(poliza.inicio), poliza.dia(poliza.fin)
    por_devengar = poliza.prima * ((fin - reloj.hoy()).days - 1) / (fin - inicio).days
    expect(pagina.locator("main")).to_contain_text("$54,000.00")
    expect(pagina.locator("main")).to_contain_text(formato.dinero(por_devengar))


@pytest.mark.parametrize("trabajadores", [nullcontext, pytest.param(con_celery, marks=pytest.mark.postgres)])
def test_de_la_tarifa_al_finiquito(pagina, equipo, trabajadores):
    siembra = reloj.hoy() - timedelta(days=DIAS_DE_CULTIVO)
    with time_machine.travel(datetime.combine(siembra, time(18), UTC)), trabajadores():
        la_actuaria_hace_la_tarifa(pagina, equipo)
        el_capturista_cotiza_y_solicita(pagina, equipo)
        poliza = se_inspecciona_se_emite_y_se_paga(pagina, equipo)
    with trabajadores():
        siniestro, sesion_de_ana = ana_entra_y_reporta(pagina, equipo, poliza)
        el_ajustador_mide_y_ajusta(pagina, equipo, siniestro)
        pagina.set_viewport_size(ESCRITORIO)
        se_aprueba_y_se_finiquita(pagina, equipo, siniestro, sesion_de_ana)
        se_valuan_las_reservas(pagina, equipo, poliza)
    assert fallas() == []
