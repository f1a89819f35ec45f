"""A factory is insured at first loss with ganancias brutas, burns, and is paid under both policies."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from nucleo.models import Documento
from ramos.beneficios.muestras import muestra
from ramos.incendio.demo.pasos import cliente
from reservas.selectors.conciliacion import fallas
from siniestros.models import OrdenDePago, Siniestro
from tests.apoyo import entrar, texto_de_pdf
from tests.ramos.incendio.cartera import hace, version

INICIO, INCENDIO = hace(25), hace(20)


def llenar(pagina, **valores):
    for nombre, valor in valores.items():
        control = pagina.locator(f"[name='{nombre.replace('__', '-')}']")
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(valor)
        else:
            control.fill(str(valor))


def pulsar(pagina, *textos):
    for texto in textos:
        with pagina.expect_navigation():
            pagina.locator("main :is(a, button):visible", has_text=texto).first.click()


def enviar(pagina):
    with pagina.expect_navigation():
        pagina.locator(".envio .primario").click()


def asegurar_la_fabrica(pagina):
    pagina.goto("/cotizar/incendio-1994/")
    pagina.locator("#id_contratante").press_sequentially("Acumul")
    pagina.get_by_role("option", name="Acumuladores Ejemplo").click()
    inciso = {
        "domicilio": "Parque Ficticio 1",
        "clase_municipal": "A",
        "apartado": "rci",
        "giro": "30.2",
        "valor": "4,000,000",
        "modalidad": "relativo",
        "primer_riesgo_pct": "80",
    }
    llenar(pagina, inicio=INICIO, **{f"i1__{clave}": valor for clave, valor in inciso.items()})
    expect(pagina.locator("#vista-previa")).to_contain_text("$12,780.00")
    pulsar(pagina, "Agregar otro igual")
    llenar(pagina, i2__rubro="maquinaria_equipo", i2__valor="6,000,000")
    pagina.get_by_label("Se acordó expresamente").check()
    pulsar(pagina, "Emitir póliza")
    expect(pagina.locator("main")).to_contain_text("Póliza INC-000001")
    expect(pagina.locator("main")).to_contain_text("$31,950.00")


def agregar_ganancias_brutas(pagina):
    pulsar(pagina, "Cotizar pérdida de beneficios")
    pagina.get_by_label("Forma").select_option(label="Ganancias brutas no realizadas")
    enviar(pagina)
    llenar(pagina, inicio=INICIO, hoja__ventas_estimado="20,000,000", hoja__materia_compras_estimado="7,500,000")
    llenar(pagina, inciso__contribucion_pct="80", inciso__hoja_cierre=hace(90), inciso__hoja_elaboro="C.P. Ejemplo")
    expect(pagina.locator("#vista-previa")).to_contain_text("$27,956.25")
    pulsar(pagina, "Guardar la cotización")
    pagina.get_by_label("Se acordó expresamente").check()
    pulsar(pagina, "Guardar la cotización", "Presentar solicitud", "Revisar y emitir", "Emitir")
    expect(pagina.locator("main")).to_contain_text("Se cumple")


def avisar_y_asignar(pagina, ajustador):
    for inciso in pagina.locator("[name=incisos][type=checkbox]").all():
        inciso.check()
    llenar(pagina, causa="incendio_rayo", ocurrencia=f"{INCENDIO:%d/%m/%Y} 16:00", descripcion="Ardió la nave.")
    enviar(pagina)
    pulsar(pagina, "Asignar")
    pagina.locator("[name=ajustador]").select_option(
        pagina.locator("option", has_text=ajustador.nombre).get_attribute("value")
    )
    enviar(pagina)
    return pagina.url


@pytest.mark.django_db(transaction=True)
def test_la_fabrica_arde_y_cobra_sus_dos_finiquitos(pagina, equipo):
    version(), version("beneficios", muestra("ganancias_brutas")), cliente(equipo, "Acumuladores Ejemplo")
    entrar(pagina, equipo["suscriptor"])
    asegurar_la_fabrica(pagina)
    poliza = pagina.url
    agregar_ganancias_brutas(pagina)

    entrar(pagina, equipo["jefe_siniestros"])
    pagina.goto(poliza)
    pulsar(pagina, "Dar aviso de siniestro")
    material = avisar_y_asignar(pagina, equipo["ajustador"])
    pulsar(pagina, "Avisar la interrupción")
    interrupcion = avisar_y_asignar(pagina, equipo["ajustador"])

    entrar(pagina, equipo["ajustador"])
    pagina.goto(f"{material}ajustar/")
    llenar(
        pagina,
        ajuste__danos__0__perdida="1,000,000",
        ajuste__danos__1__valor_al_siniestro="7,500,000",
        ajuste__danos__1__perdida="3,000,000",
    )
    expect(pagina.locator("#vista-previa")).to_contain_text("$3,400,000.00")
    enviar(pagina)
    pagina.goto(f"{interrupcion}ajustar/")
    tramo = {"hasta": INCENDIO + timedelta(9), "esperado": 600_000, "real": 0, "costos_esperados": 200_000}
    llenar(
        pagina,
        ajuste__fin=INCENDIO + timedelta(10),
        ajuste__importe_verdadero="15,625,000",
        **{f"ajuste__tramos__0__{k}": v for k, v in tramo.items()},
    )
    expect(pagina.locator("#vista-previa svg")).to_contain_text("Período de indemnización")
    enviar(pagina)

    entrar(pagina, equipo["jefe_siniestros"])
    for siniestro in (material, interrupcion):
        pagina.goto(siniestro)
        pulsar(pagina, "Revisar el ajuste", "Aprobar el ajuste", "Emitir el finiquito")
        enviar(pagina)
        pulsar(pagina, "Registrar la firma")
        enviar(pagina)
        pulsar(pagina, "Ordenar el pago")
    entrar(pagina, equipo["cobranza"])
    for orden in OrdenDePago.objects.all():
        pagina.goto(orden.get_absolute_url())
        pulsar(pagina, "Registrar el pago")
        llenar(pagina, referencia="Transferencia 1")
        enviar(pagina)

    assert set(Siniestro.objects.values_list("estado", flat=True)) == {"cerrado"}
    de_incendio, de_ganancias = map(texto_de_pdf, Documento.objects.filter(tipo="finiquito").order_by("pk"))
    # Each indemnity, and what is left once the unpaid premium, with its fee and tax, is set off.
    assert all(importe in de_incendio for importe in ("3,400,000.00", "3,362,242.00"))
    assert all(importe in de_ganancias for importe in ("320,000.00", "287,106.75"))
    assert fallas() == []
