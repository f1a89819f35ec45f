import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.apoyo import entrar

pytestmark = pytest.mark.urls("tests.nucleo.web.muestrario")


def test_axe_no_encuentra_fallas_en_las_piezas_de_las_paginas(pagina, equipo):
    fallas = []

    def revisar():
        for falla in Axe().run(pagina).response["violations"]:
            fallas.append((pagina.url, falla["id"], falla["nodes"][0]["html"][:200]))

    pagina.goto("/cuenta/login/")
    revisar()
    entrar(pagina, equipo["administrador"])
    revisar()
    for ruta in ("/usuarios/", "/muestra/informe/"):
        pagina.goto(ruta)
        revisar()
    pagina.set_viewport_size({"width": 360, "height": 740})
    pagina.goto("/muestra/cotizar/")
    pagina.get_by_role("button", name="Guardar").click()
    pagina.locator(".errores").wait_for()
    pagina.fill("#id_r-zona", "potosi")
    revisar()
    assert fallas == []
    assert pagina.evaluate("document.documentElement.scrollWidth") == 360
