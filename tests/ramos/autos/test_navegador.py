"""A car from its quote to the finiquito of its total loss, each step by the person whose job it is."""

from datetime import timedelta
from decimal import Decimal as D

import pytest
from playwright.sync_api import expect

from nucleo import formato, reloj
from nucleo.models import Documento
from polizas.models import Poliza
from polizas.selectors.cobranza import adeudo
from reservas.selectors.conciliacion import fallas
from siniestros.models import Siniestro
from tests.apoyo import entrar, texto_de_pdf
from tests.polizas.fabricas import persona
from tests.ramos.autos.cartera import version
from tests.ramos.autos.casos import SERIE

pytestmark = pytest.mark.django_db(transaction=True)


def hace(dias):
    return formato.fecha(reloj.hoy() - timedelta(days=dias))


def pulsar(pagina, nombre):
    contenido = pagina.locator("main")
    contenido.get_by_role("button", name=nombre).or_(contenido.get_by_role("link", name=nombre)).first.click()
    pagina.wait_for_load_state()


def elegir(pagina, campo, escrito, opcion):
    pagina.locator(campo).press_sequentially(escrito)
    pagina.get_by_role("option", name=opcion).first.click()


def cotizar(pagina):
    pagina.goto(f"/cotizar/{version().producto.clave}/")
    pagina.fill("[name=inicio]", hace(10))
    elegir(pagina, "#id_i1-vehiculo", "tsu", "Nissan Tsuru")
    pagina.fill("[name=i1-modelo]", str(reloj.hoy().year - 4))
    elegir(pagina, "#id_i1-estado", "ciudad", "Ciudad de México")
    pagina.select_option("[name=i1-alcaldia]", "Coyoacán")
    pagina.fill("[name=i1-serie]", SERIE)
    pagina.fill("[name=i1-nacimiento]", hace(35 * 366))
    pagina.check("[name=i1-garaje_casa]")
    pagina.fill("[name=i1-rc_limite]", "500,000")
    pagina.get_by_text("Valor y tarifa especial").click()
    pagina.fill("[name=i1-valor_nuevo]", "100000")
    pagina.fill("[name=i1-valor_comercial]", "70000")
    return pagina.locator("#vista-previa")


def test_se_cotiza_se_emite_se_endosa_y_se_paga_una_perdida_total(pagina, equipo):
    persona("Carmen Ejemplo")
    entrar(pagina, equipo["suscriptor"])
    previa = cotizar(pagina)
    for texto in ("Amplia", "Limitada", "Solo RC", "$4,593.19", "$5,328.10", "$1,662.73", "$430.67"):
        expect(previa).to_contain_text(texto)
    pagina.select_option("[name=i1-deducible_dm]", "10")
    expect(previa).to_contain_text("$2,369.85")
    pagina.select_option("[name=i1-deducible_dm]", "base")
    elegir(pagina, "#id_contratante", "Carmen", "Carmen Ejemplo")
    pulsar(pagina, "Emitir póliza")
    pagina.check("[name=retroactiva]")
    pulsar(pagina, "Emitir póliza")
    expect(pagina.locator("h1")).to_contain_text("AUT-000001")
    poliza = Poliza.objects.get()
    caratula = texto_de_pdf(Documento.objects.get(tipo="poliza"))
    assert [texto for texto in (SERIE, "Deducible 5 %", "$3,159.80", "$5,328.10") if texto not in caratula] == []

    expect(cotizar(pagina)).to_contain_text("AUT-000001")

    pagina.goto(poliza.get_absolute_url())
    pulsar(pagina, "Endosar")
    pagina.fill("[name=efecto]", hace(5))
    pulsar(pagina, "Continuar")
    pagina.select_option("[name=inciso-deducible_dm]", "10")
    pagina.fill("[name=motivo]", "Sube el deducible de daños.")
    pulsar(pagina, "Ver los efectos")
    pulsar(pagina, "Emitir")
    dias = (poliza.fin - poliza.inicio).days
    assert abs(poliza.movimientos.get(numero=1).prima + D("789.95") * (dias - 5) / dias) <= D("0.01")

    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(poliza.get_absolute_url())
    pulsar(pagina, "Dar aviso")
    pagina.select_option("[name=causa]", "colision")
    pagina.fill("[name=ocurrencia]", f"{hace(1)} 18:30")
    pagina.fill("[name=descripcion]", "Chocó contra un muro.")
    pulsar(pagina, "Dar aviso")
    pulsar(pagina, "Asignar")
    pagina.select_option("[name=ajustador]", index=1)
    pulsar(pagina, "Asignar")
    siniestro = Siniestro.objects.get()

    entrar(pagina, equipo["ajustador"])
    pagina.goto(siniestro.get_absolute_url())
    pulsar(pagina, "Ajustar")
    pulsar(pagina, "Valuación, sin IVA")
    for columna, valor in (("concepto", "Frente completo"), ("refacciones", "30000"), ("mano_de_obra", "10000")):
        pagina.fill(f"[name=ajuste-valuacion-0-{columna}]", valor)
    expect(pagina.locator("#vista-previa")).to_contain_text("puede pedir la pérdida total")
    pagina.check("[name=ajuste-pide_perdida_total]")
    expect(pagina.locator("#vista-previa")).to_contain_text("$63,000.00")
    pulsar(pagina, "Enviar a aprobación")

    debia = adeudo(poliza)
    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(siniestro.ajustes.get().get_absolute_url())
    pulsar(pagina, "Aprobar el ajuste")
    pagina.goto(siniestro.get_absolute_url())
    for paso in ("Emitir el finiquito", "Emitir el finiquito", "Registrar la firma"):
        pulsar(pagina, paso)
    pagina.locator("#formulario button.primario").click()
    pagina.goto(siniestro.finiquitos.get().get_absolute_url())
    pulsar(pagina, "Ordenar el pago")

    neto = 63_000 - adeudo(poliza)
    entrar(pagina, equipo["cobranza"])
    pagina.goto(siniestro.ordenes.get().get_absolute_url())
    pulsar(pagina, "Registrar el pago")
    pagina.fill("[name=referencia]", "Transferencia 1")
    pagina.locator("#formulario button.primario").click()
    pagina.goto(poliza.get_absolute_url())
    expect(pagina.locator("main")).to_contain_text("Terminada")
    finiquito = texto_de_pdf(Documento.objects.get(tipo="finiquito"))
    importes = (63_000, -debia, debia + neto - 63_000, neto)
    assert [importe for importe in importes if formato.dinero(importe) not in finiquito] == []
    assert (siniestro.ordenes.get().pagado, adeudo(poliza), fallas()) == (neto, 0, [])
