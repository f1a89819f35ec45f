"""What the client saves when the agent gives up commission. The policy and its recibos must state it."""

from decimal import Decimal

from django.db.models import QuerySet

from nucleo.dinero import CERO, CIEN, redondear, repartir
from nucleo.models import suma
from polizas.models import Partida, Poliza, Solicitud
from polizas.models.cobranza import Recibo
from polizas.models.terminos import Terminos

ETIQUETA = "Comisión cedida al cliente"


def _sobre(terminos: Terminos, cobrada: Decimal) -> Decimal:
    return redondear(cobrada * terminos.comision_cedida_pct / (CIEN - terminos.comision_cedida_pct))


def _de_tarifa(partidas: QuerySet[Partida]) -> Decimal:
    total: Decimal = partidas.filter(concepto__in=Partida.DE_TARIFA).aggregate(total=suma("importe"))["total"]
    return total


def reduccion_de(terminos: Terminos) -> Decimal:
    """Of a solicitud or a policy, once saved."""
    if isinstance(terminos, Poliza):
        return _sobre(terminos, _de_tarifa(terminos.partidas.all()))
    assert isinstance(terminos, Solicitud)
    extras = terminos.incisos.exclude(extras={}).values_list("extras", flat=True)
    return _sobre(terminos, terminos.prima - sum(Decimal(importe) for unos in extras for importe in unos.values()))


def reduccion_del_recibo(recibo: Recibo) -> Decimal:
    """Its part of its movement's, by net premium."""
    if not recibo.poliza.comision_cedida_pct or not recibo.neta:
        return CERO
    netas = dict(recibo.movimiento.recibos.order_by("pk").values_list("pk", "neta"))
    total = _sobre(recibo.poliza, _de_tarifa(recibo.movimiento.partidas.all()))
    return repartir(total, [abs(neta) for neta in netas.values()])[list(netas).index(recibo.pk)]
