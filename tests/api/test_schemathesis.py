"""Generated requests, valid and not, against real records: no 500, and no answer outside the schema."""

import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from nucleo import reloj
from nucleo.models import Documento, Trabajo
from polizas.models import Pago
from polizas.services.endosos import preparar_endoso
from reservas.services.valuaciones import valuar
from tests.polizas import fabricas
from tests.reservas.apoyo import calculada
from tests.siniestros.fabricas import poliza_en_curso, siniestro

EJEMPLOS = int(os.environ.get("AMPARO_EJEMPLOS", "4"))
REVISIONES = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.fixture
def aplicacion(settings):
    """The WSGI application, sharing the test's transaction as Django's test client does."""
    settings.AMPARO_API_POR_MINUTO = 10**6
    for senal in (request_started, request_finished):
        senal.disconnect(close_old_connections)
    yield WSGIHandler()
    for senal in (request_started, request_finished):
        senal.connect(close_old_connections)


def registros(equipo):
    """A real id for each kind of route, so that requests get past the 404."""
    poliza = poliza_en_curso()
    abierto, por_pagar = (siniestro(equipo, poliza, 1000, hasta) for hasta in ("en_ajuste", "por_pagar"))
    return {
        "personas": poliza.contratante,
        "solicitudes": fabricas.solicitud(),
        "polizas": poliza,
        "movimientos": poliza.movimientos.get(),
        "borradores": preparar_endoso(fabricas.sistema(), poliza, reloj.hoy(), "Nota"),
        "pagos": Pago.objects.first(),
        "siniestros": abierto,
        "ajustes": por_pagar.ajustes.get(),
        "finiquitos": por_pagar.finiquitos.get(),
        "ordenes": por_pagar.ordenes.get(),
        "documentos": Documento.objects.first(),
        "trabajos": Trabajo.objects.first(),
        "reservas": calculada(valuar(equipo["actuario"], reloj.hoy())),
    }


def test_ninguna_peticion_da_un_500_ni_se_sale_del_esquema(aplicacion, equipo, api):
    esquema = schemathesis.openapi.from_wsgi("/api/v1/esquema/", aplicacion)
    reales, cabeceras, estados = registros(equipo), {"Authorization": f"Bearer {api('direccion').secreto}"}, set()
    en_el_cuerpo = {"producto": "minimo-mx", "poliza": str(reales["polizas"].token), "causa": "incendio"}

    def probar(operacion):
        real = reales.get(operacion.path.split("/")[3])

        @seed(1983)
        @settings(
            max_examples=EJEMPLOS,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(st.one_of(*(operacion.as_strategy(generation_mode=modo) for modo in schemathesis.GenerationMode)))
        def una(caso):
            if real and "id" in (caso.path_parameters or {}):
                caso.path_parameters["id"] = str(real.token)
            if isinstance(caso.body, dict):
                caso.body |= {clave: valor for clave, valor in en_el_cuerpo.items() if clave in caso.body}
            estados.add(caso.call_and_validate(headers=cabeceras, checks=REVISIONES).status_code)

        una()

    for operacion in sorted((una.ok() for una in esquema.get_all_operations()), key=lambda una: una.method):
        probar(operacion)
    assert estados >= {200, 201, 400, 404}
