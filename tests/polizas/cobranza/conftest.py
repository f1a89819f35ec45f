from datetime import date

import pytest

from nucleo.reloj import situado_en
from tarifas.services.edicion import reemplazar_tabla
from tarifas.services.versiones import aprobar_version
from tests.polizas import fabricas
from tests.tarifas.constructores import actuario, borrador

INICIO = date(2027, 1, 15)


@pytest.fixture
def cajera(equipo):
    with situado_en(INICIO):
        yield equipo["cobranza"]


@pytest.fixture
def trimestral(equipo, cajera):
    """Net 10,000, surcharge 8 %, fee 500, IVA 16 % and commission 10 %."""
    planes = [{"clave": "trimestral", "nombre": "Trimestral", "meses": 3, "recargo_pct": 8}]
    version = borrador("minimo", "minimo-mx", derecho_poliza=500, comision_pct=10)
    reemplazar_tabla(actuario("autora"), version, "planes_de_pago", planes)
    return fabricas.poliza(
        [{"suma": 1_000_000}],
        version=aprobar_version(actuario("revisor"), version),
        plan="trimestral",
        agente=equipo["agente"].persona,
        contratante=fabricas.persona(correo="ana@example.com"),
    )
