"""Motor work that waits for someone."""

from datetime import timedelta

from django.db.models import Exists, Max, OuterRef, QuerySet

from nucleo import reloj
from nucleo.models import Usuario
from polizas.models import Partida, Poliza
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.declaracion import periodos
from ramos.autos.selectors.declaraciones import se_declara_desde
from ramos.autos.selectors.flotillas import CONCEPTOS
from ramos.autos.selectors.polizas import polizas_de_autos

MOSTRADOS, REVISADAS = 5, 50
RECORDATORIO = timedelta(days=90)  # after expiry


def con_declaraciones_atrasadas(usuario: Usuario) -> list[Poliza]:
    """Those whose latest period that can be reported has not been."""
    polizas = polizas_de_autos(usuario, c.DECLARACION).filter(cancelada=None, fin__gt=reloj.ahora() - RECORDATORIO)
    hoy, atrasadas = reloj.hoy(), []
    for poliza in polizas.annotate(ultima=Max("incisos__declaraciones_de_autos__periodo")).order_by("ultima")[
        :REVISADAS
    ]:
        base = poliza.datos["base"]
        todos = periodos(base, poliza.dia(poliza.inicio), poliza.dia(poliza.fin))
        abiertos = [uno.desde for uno in todos if se_declara_desde(base, uno) <= hoy]
        if abiertos and (poliza.ultima is None or poliza.ultima < abiertos[-1]):
            atrasadas.append(poliza)
    return list(atrasadas[:MOSTRADOS])


def con_plan_por_liquidar(usuario: Usuario) -> QuerySet[Poliza]:
    ahora = reloj.ahora()
    liquidado = Partida.objects.filter(poliza=OuterRef("pk"), concepto__in=CONCEPTOS.values())
    polizas = polizas_de_autos(usuario, c.FLOTILLA).filter(fin__range=(ahora - RECORDATORIO, ahora))
    return polizas.filter(~Exists(liquidado), datos__plan__in=list(CONCEPTOS)).order_by("fin")[:MOSTRADOS]
