from datetime import date, datetime, time
from decimal import Decimal

import pytest
from django.utils import timezone

from nucleo.reloj import situado_en
from polizas.services.cobranza.pagos import pagar_todo
from siniestros.models import Estado
from tests.polizas import fabricas
from tests.reaseguro.fabricas import contrato
from tests.siniestros.fabricas import siniestro


@pytest.fixture
def negocio(equipo):
    """From 1 January 2027: 3,650 of premium, 12 % commission, 40 % ceded, and a claim of 1,000 still unpaid."""
    with situado_en(date(2027, 1, 1)):
        contrato("cuota_parte", {"cesion_pct": 40, "comision_pct": 25})
        poliza = fabricas.poliza(version=fabricas.version_minima(comision_pct=12), agente=equipo["agente"].persona)
        pagar_todo(equipo["cobranza"], poliza)
    with situado_en(date(2027, 1, 20)):
        ocurrencia = timezone.make_aware(datetime.combine(date(2027, 1, 19), time(12)))
        siniestro(equipo, poliza, Decimal(1000), Estado.APROBADO, ocurrencia)
    with situado_en(date(2027, 3, 5)):
        yield poliza
