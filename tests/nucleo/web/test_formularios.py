from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.template import Context, Template
from django.test import Client

from nucleo.campos import Campo, Tipo, a_json, validar
from nucleo.models import Oficina, Persona
from nucleo.web.entradas import Instante
from nucleo.web.formularios import Formulario, FormularioDeEsquema, dejar_sin_validar, entrada
from tests.apoyo import a_la_vez, entrar
from tests.nucleo.web.muestrario import RIESGO

pytestmark = pytest.mark.urls("tests.nucleo.web.muestrario")

ESCRITO = {
    "r-zona": "san luis potosi",
    "r-siembra": "31/01/2027",
    "r-inversion": "$ 20,000",
    "r-riesgos": ["granizo"],
    "r-lotes-0-nombre": "El Alto",
    "r-lotes-0-hectareas": "10",
}


def dibujar(formulario):
    return Template("{% errores f %}{% campos f %}").render(Context({"f": formulario}))


def leer(tipo, texto, moneda=""):
    formulario = FormularioDeEsquema([Campo("x", "Dato", tipo)], {"x": texto}, moneda=moneda)
    return formulario.datos["x"] if formulario.is_valid() else formulario.errors["x"][0]


@pytest.mark.parametrize(
    ("tipo", "texto", "moneda", "esperado"),
    [
        (Tipo.DINERO, "$ 1,234.56", "", "1234.56"),
        (Tipo.DINERO, "1.234,56", "", "1234.56"),
        (Tipo.DINERO, "1.500", "MXN", "1500"),
        (Tipo.DINERO, "1,500", "COP", "1500"),
        (Tipo.PORCENTAJE, "12%", "", "12"),
        (Tipo.PORCENTAJE, "2,125", "MXN", "2.125"),
        (Tipo.MILLAR, "2.125", "COP", "2.125"),
        (Tipo.DECIMAL, "1,250", "MXN", "1250"),
        (Tipo.DECIMAL, "1,250", "COP", "1.25"),
    ],
)
def test_las_cifras_se_leen_como_la_gente_las_escribe(tipo, texto, moneda, esperado):
    assert leer(tipo, texto, moneda) == Decimal(esperado)


@pytest.mark.parametrize(
    ("tipo", "texto", "mensaje"),
    [
        (Tipo.DINERO, "mil", "debe ser un número"),
        (Tipo.DINERO, "-5", "negativos"),
        (Tipo.DINERO, "", "Falta «Dato»"),
        (Tipo.FECHA, "31/02/2027", "debe ser una fecha"),
        (Tipo.TEXTO, "a\x00b", "no son texto"),
    ],
)
def test_un_dato_malo_dice_su_causa(tipo, texto, mensaje):
    assert mensaje in leer(tipo, texto)


@pytest.mark.parametrize("moneda", ["MXN", "COP"])
@pytest.mark.parametrize(("tipo", "valor"), [(Tipo.DINERO, "1234.00"), (Tipo.DECIMAL, "1.250"), (Tipo.MILLAR, "2.125")])
def test_lo_que_el_formulario_muestra_se_lee_igual_al_volver(moneda, tipo, valor):
    mostrado = FormularioDeEsquema([Campo("x", "Dato", tipo)], initial={"x": valor}, moneda=moneda)["x"].value()
    assert leer(tipo, mostrado, moneda) == Decimal(valor)


def test_el_formulario_da_los_mismos_datos_que_la_validacion_del_esquema():
    sobrantes = {"r-fuente": "no aplica", "r-lotes-4-nombre": "", "r-lotes-0-muestras-2-kilos": "7"}
    formulario = FormularioDeEsquema(RIESGO, ESCRITO | sobrantes, prefix="r")
    assert formulario.is_valid()
    lotes = [{"nombre": "El Alto", "hectareas": 10, "muestras": [{"kilos": 7}]}]
    crudo = {"zona": "slp", "siembra": date(2027, 1, 31), "inversion": 20000, "riesgos": ["granizo"], "lotes": lotes}
    assert formulario.datos == validar(RIESGO, crudo)
    html = dibujar(FormularioDeEsquema(RIESGO, initial=a_json(formulario.datos)))
    for valor in ("San Luis Potosí", "31/01/2027", "20,000.00", "El Alto", "7"):
        assert f'value="{valor}"' in html


def test_un_campo_condicional_se_exige_solo_cuando_aplica():
    formulario = FormularioDeEsquema(RIESGO, ESCRITO | {"r-riego": "on"}, prefix="r")
    assert formulario.errors == {"fuente": ["Falta «Fuente»."]}


def test_al_recargar_no_hay_errores_y_el_campo_nuevo_trae_su_valor_inicial():
    class Pago(Formulario):
        importe = entrada("importe", "Importe", Tipo.DINERO)
        cuota = entrada("cuota", "Cuota", Tipo.PORCENTAJE, defecto=Decimal("7.5"))

    formulario = Pago(QueryDict("importe=a medias"))
    dejar_sin_validar(formulario)
    html = dibujar(formulario)
    assert "error" not in html
    assert 'value="a medias"' in html
    assert 'value="7.5"' in html


def test_el_rechazo_del_servicio_queda_junto_a_su_celda_y_no_guarda_nada(client, equipo):
    client.force_login(equipo["capturista"])
    filas = {"r-lotes-1-nombre": "", "r-lotes-3-nombre": "<b>Grande", "r-lotes-3-hectareas": "5000"}
    html = client.post("/muestra/cotizar/", ESCRITO | filas).text
    assert '<a href="#id_r-lotes-3-hectareas">Lotes, renglón 3: Supera el máximo del programa.</a>' in html
    assert 'value="&lt;b&gt;Grande"' in html
    assert Oficina.objects.count() == 1


def test_un_doble_clic_guarda_una_vez_pero_un_cambio_es_otro_envio(client, equipo):
    client.force_login(equipo["capturista"])
    envio = ESCRITO | {"_envio": "abc"}
    assert [client.post("/muestra/cotizar/", envio).url for _ in range(2)] == ["/", "/"]
    assert Oficina.objects.count() == 2
    client.post("/muestra/cotizar/", envio | {"r-inversion": "1"})
    assert Oficina.objects.count() == 3


def test_dos_envios_simultaneos_guardan_una_vez(transactional_db, equipo):
    navegadores = [Client(), Client()]
    for uno in navegadores:
        uno.force_login(equipo["capturista"])
    envio = {"nombre": "Ana Ejemplo", "_envio": "abc"}
    respuestas = a_la_vez(*(partial(uno.post, "/personas/nueva/", envio) for uno in navegadores))
    assert {respuesta.url for respuesta in respuestas} == {Persona.objects.get(nombre="Ana Ejemplo").get_absolute_url()}


def test_la_vista_previa_no_guarda_y_dice_lo_que_falta(client, equipo):
    client.force_login(equipo["capturista"])
    previa = ESCRITO | {"_vista_previa": "1"}
    assert "$20,000.00\u00a0MXN" in client.post("/muestra/cotizar/", previa).text
    assert "Falta «Inversión»" in client.post("/muestra/cotizar/", previa | {"r-inversion": ""}).text
    assert Oficina.objects.count() == 1


def test_un_capturista_cotiza_con_el_teclado_y_ve_la_prima_mientras_escribe(pagina, equipo):
    from playwright.sync_api import expect

    entrar(pagina, equipo["capturista"])
    pagina.goto("/muestra/cotizar/")
    pagina.get_by_role("button", name="Registrar").click()
    pagina.get_by_role("button", name="Registrar y elegir").click()
    expect(pagina.locator("dialog .errores")).to_contain_text("Falta «Nombre o razón social»")
    pagina.fill("[name=nueva-nombre]", "Ana Ejemplo")
    pagina.press("[name=nueva-nombre]", "Enter")
    expect(pagina.locator("#id_contratante")).to_have_value("Ana Ejemplo")
    pagina.fill("#id_contratante", "ejemplo AN")
    expect(pagina.get_by_role("option", name="Ana Ejemplo")).to_be_visible()
    pagina.keyboard.press("Enter")

    pagina.fill("#id_r-zona", "potosi")
    pagina.keyboard.press("Tab")
    expect(pagina.locator("#id_r-zona")).to_have_value("San Luis Potosí")
    pagina.keyboard.type("31/01/2027")
    pagina.keyboard.press("Tab")
    pagina.keyboard.type("20,000")
    expect(pagina.locator("#id_r-fuente")).to_be_hidden()
    pagina.check("#id_r-riego")
    pagina.select_option("#id_r-fuente", "pozo")
    pagina.fill("#id_r-lotes-0-nombre", "El Alto")
    pagina.fill("#id_r-lotes-0-hectareas", "10")
    pagina.get_by_role("button", name="Agregar renglón a Lotes").click()
    pagina.keyboard.type("El Bajo")
    pagina.keyboard.press("Tab")
    pagina.keyboard.type("2.5")
    expect(pagina.locator("#vista-previa .cifra")).to_contain_text("$25,000.00")
    expect(pagina.locator("#id_r-lotes-1-hectareas")).to_be_focused()
    pagina.get_by_role("button", name="Quitar renglón").first.click()
    expect(pagina.locator("#vista-previa .cifra")).to_contain_text("$5,000.00")
    pagina.get_by_role("button", name="Guardar").dblclick()
    pagina.wait_for_url("/")
    assert Oficina.objects.get(nombre__startswith="Prueba").ciudad == "Ana Ejemplo 5000.00"
    assert Persona.objects.filter(nombre="Ana Ejemplo").count() == 1


@pytest.mark.parametrize("texto", ["02/01/2027 14:30", "2027-01-02T14:30"])
def test_un_instante_se_lee_con_el_dia_primero_y_exige_la_hora(texto):
    assert f"{Instante().clean(texto):%Y-%m-%d %H:%M}" == "2027-01-02 14:30"
    with pytest.raises(ValidationError, match="la fecha y la hora"):
        Instante().clean(texto[:10])
