"""What the insurer would keep of a scenario's losses."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from django.utils import timezone

from nucleo.dinero import CERO, CIEN, redondear
from polizas.models import Poliza, Tramo
from reaseguro.calculo.excesos import Perdida, recuperar
from reaseguro.models import Cesion
from reaseguro.selectors.cesion import cuotas_de
from reaseguro.selectors.programa import prima_sujeta, tratados

EVENTO = "Escenario"


def netas_de_proporcional(perdidas: Sequence[tuple[Tramo, Decimal]], instante: datetime) -> list[Perdida]:
    """Our share of each loss, under its inciso's first cover, as part of one event."""
    polizas = Poliza.objects.in_bulk({tramo.poliza_id for tramo, _ in perdidas})
    cesiones = Cesion.objects.filter(poliza__in=list(polizas), vigente=True)
    cedido: dict[int, tuple[str, Decimal]] = {}
    for inciso, cobertura, desde, cuotas in cesiones.order_by("pk").values_list(
        "inciso", "cobertura", "desde", "cuotas"
    ):
        if inciso not in cedido or (cedido[inciso][0] == cobertura and desde <= instante):
            cedido[inciso] = (cobertura, sum((cuota for _, cuota in cuotas_de(cuotas)), CERO))
    netas = []
    for numero, (tramo, perdida) in enumerate(perdidas):
        poliza = polizas[tramo.poliza_id]
        cobertura, cuota = cedido.get(tramo.inciso_id, (next(iter(poliza.tarifa.coberturas)), CERO))
        neta, inicio = perdida * poliza.participacion_pct / CIEN * (1 - cuota), poliza.dia(poliza.inicio)
        ambito = (poliza.ramo.clave, cobertura, tramo.zona)
        netas.append(Perdida(neta, timezone.localtime(instante), inicio, numero, "", EVENTO, *ambito))
    return netas


def neto_de_escenario(perdidas: Sequence[tuple[Tramo, Decimal]], instante: datetime, moneda: str) -> Decimal:
    """The losses happen at once, with the layers still unused."""
    netas = netas_de_proporcional(perdidas, instante)
    excesos = [pacto for pacto in tratados(moneda) if not pacto.proporcional]
    recuperar(excesos, netas, lambda pacto: prima_sujeta(pacto, moneda))
    return redondear(sum((perdida.neto for perdida in netas), CERO))
