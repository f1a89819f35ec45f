import pytest
from playwright.sync_api import expect

from tests.apoyo import entrar
from tests.polizas.fabricas import version_minima


@pytest.mark.django_db(transaction=True)
def test_de_la_nada_a_una_poliza_endosada(pagina, equipo):
    version_minima()
    entrar(pagina, equipo["suscriptor"])
    pagina.get_by_role("link", name="Cotizar", exact=True).first.click()
    pagina.get_by_role("link", name="Mínimo MX").click()
    pagina.get_by_label("Suma asegurada").fill("365,000")
    expect(pagina.locator("#vista-previa .cifras")).to_contain_text("$4,234.00")
    pagina.get_by_role("button", name="Elegir Con robo").click()
    expect(pagina.locator("#vista-previa .cifras")).to_contain_text("$6,351.00")
    pagina.locator(".campo:has(#id_contratante) [data-crear]").click()
    pagina.locator("dialog [name$=nombre]").fill("Ana Ejemplo")
    pagina.locator("dialog [name$=nombre]").press("Enter")
    expect(pagina.locator("#id_contratante")).to_have_value("Ana Ejemplo")
    pagina.get_by_role("button", name="Emitir póliza").dblclick()
    expect(pagina.locator("h1")).to_have_text("Póliza MIN-000001")

    pagina.get_by_role("link", name="Endosar").click()
    pagina.get_by_role("button", name="Continuar").click()
    pagina.get_by_label("Suma asegurada").fill("730000")
    pagina.get_by_label("Motivo").fill("Nuevo avalúo")
    pagina.get_by_role("button", name="Ver los efectos").click()
    expect(pagina.locator(".cifra").first).to_contain_text("$5,475.00")
    pagina.get_by_role("button", name="Emitir", exact=True).click()
    expect(pagina.locator("h1")).to_have_text("Endoso END-000001")
