"""What the documentation says, run as written."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from django.core.management import call_command

from tarifas.demo.pasos import producto_de_muestra
from tests.apoyo import texto_de_pdf

EN_SU_PDF = {
    "agricola": "$50,112.00",
    "incendio": "$700,000.00",
    "beneficios": "$10,000,000.00",
    "autos": "1M8GDM9AXKP042788",
}


def test_el_recorrido_con_curl_llega_al_pdf_de_cada_ramo(live_server, api, tmp_path):
    for ramo in EN_SU_PDF:
        producto_de_muestra(ramo)
    guion = "\n".join(re.findall(r"```sh\n(.*?)```", (Path(__file__).parents[2] / "docs/api.md").read_text(), re.S))
    entorno = os.environ | {"API": f"{live_server.url}/api/v1", "CLAVE": api("direccion").secreto}
    corrida = subprocess.run(
        ["bash", "-exo", "pipefail", "-c", guion], env=entorno, cwd=tmp_path, capture_output=True, text=True
    )
    assert corrida.returncode == 0, corrida.stdout[-1500:] + corrida.stderr[-1500:]
    for ramo, esperado in EN_SU_PDF.items():
        assert esperado in texto_de_pdf((tmp_path / f"{ramo}.pdf").read_bytes())


def test_el_esquema_es_openapi_valido_y_sin_avisos(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "esquema.yml")
    assert "/api/v1/polizas/{id}/endosos/" in (tmp_path / "esquema.yml").read_text()


@pytest.mark.django_db(transaction=True)
def test_la_pagina_de_documentacion_se_sirve_desde_aqui(pagina, live_server):
    pedidas = []
    pagina.on("request", lambda peticion: pedidas.append(peticion.url))
    pagina.goto("/api/v1/docs/")
    pagina.get_by_text("Prepara un endoso y muestra sus consecuencias").wait_for()
    assert all(url.startswith((live_server.url, "data:")) for url in pedidas)
