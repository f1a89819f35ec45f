"""axe-core on the pages of a policy and of a claim, for staff at a desk and for the insured on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse

from nucleo import reloj
from polizas.services.endosos import preparar_endoso
from siniestros.models import Estado
from tests.apoyo import entrar
from tests.siniestros.fabricas import poliza_en_curso, siniestro

pytestmark = pytest.mark.django_db(transaction=True)

CORTADAS = """[...document.querySelectorAll("html, .desplazable")]
    .filter((marco) => marco.scrollWidth > marco.clientWidth + 1).map((marco) => marco.ariaLabel ?? "la página")"""


def fallas_en(pagina, rutas):
    fallas = []
    for ruta in rutas:
        assert pagina.goto(ruta).status == 200, ruta
        fallas += [(ruta, una["id"], una["nodes"][0]["html"][:200]) for una in Axe().run(pagina).response["violations"]]
        fallas += [(ruta, "no cabe", nombre) for nombre in pagina.evaluate(CORTADAS)]
    return fallas


def test_las_paginas_de_una_poliza_y_de_un_siniestro_son_accesibles_y_caben_en_la_pantalla(pagina, equipo):
    poliza = poliza_en_curso(incisos=2)
    caso = siniestro(equipo, poliza, hasta=Estado.POR_ACEPTAR, incisos=[1])
    borrador = preparar_endoso(equipo["suscriptor"], poliza, reloj.hoy(), "Avalúo", incisos={2: {"suma": 500_000}})
    finiquito = caso.finiquitos.get()

    entrar(pagina, equipo["direccion"])
    expedientes = (poliza.solicitud, poliza, borrador, caso, caso.ajustes.get())
    de_oficina = [
        reverse("polizas:cotizar", args=[poliza.version.producto.clave]),
        *(uno.get_absolute_url() for uno in expedientes),
    ]
    assert fallas_en(pagina, de_oficina) == []

    pagina.set_viewport_size({"width": 360, "height": 740})
    assert fallas_en(pagina, [poliza.get_absolute_url(), reverse("siniestros:lista")]) == []
    assert pagina.locator("td[data-titulo=Reserva]").is_visible()

    entrar(pagina, equipo.dar_acceso("cliente", poliza.contratante))
    del_portal = [
        "/",
        reverse("portal:poliza", args=[poliza.token]),
        reverse("siniestros:avisar", query={"poliza": poliza.token}),
        finiquito.get_absolute_url(),
    ]
    assert fallas_en(pagina, del_portal) == []
    pagina.get_by_text("Cómo se calculó la indemnización").click()
    assert "$80,000.00" in pagina.locator("main details[open]").inner_text()
