"""Builders for motor tests that go through the services."""

from datetime import date, datetime, time
from itertools import count

from django.utils import timezone

from nucleo import reloj
from polizas.services.cobranza.pagos import pagar_todo
from ramos.autos.demo.pasos import serie_inventada
from tarifas.models import Version
from tests.polizas import fabricas
from tests.ramos.autos.casos import TSURU
from tests.tarifas.constructores import version_aprobada

INICIO = date(2025, 3, 1)
FIN = date(2026, 3, 1)
_series = count(1)


def version():
    return Version.objects.filter(producto__ramo="autos").first() or version_aprobada("autos")


def auto(**datos):
    return TSURU | {"serie": serie_inventada(next(_series))} | datos


def poliza(incisos=None, inicio=INICIO, pagada=True, **terminos):
    terminos.setdefault("version", version())
    with reloj.situado_en(inicio):
        emitida = fabricas.poliza(incisos or [auto()], inicio, **terminos)
        if pagada:
            pagar_todo(fabricas.sistema(), emitida)
    return emitida


def flotilla(unidades=6, pagada=True, **datos):
    return poliza([auto() for _ in range(unidades)], pagada=pagada, datos={"modalidad": "flotilla", **datos})


def a_las(dia, hora=9):
    return timezone.make_aware(datetime.combine(dia, time(hora)))
