"""Posting a policy's cession."""

from datetime import date

from django.db.models import Max

from nucleo import reloj
from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Movimiento, Poliza
from reaseguro.models import Cesion, PrimaCedida
from reaseguro.selectors.cesion import Plan, plan_de_poliza
from reaseguro.services.recuperaciones import ceder_siniestros_de

LOTE = 2000


def _mes_de(plan: Plan, movimiento: Movimiento) -> date:
    """The movement's, unless a contract entered late took the policy's premium in a later one."""
    if not plan.anteriores or movimiento.mes >= reloj.hoy().replace(day=1):
        return movimiento.mes
    ultimo = PrimaCedida.objects.filter(poliza=movimiento.poliza_id).aggregate(mes=Max("mes"))["mes"]
    return max(movimiento.mes, ultimo or movimiento.mes)


def asentar_cesion(plan: Plan, poliza: Poliza, movimiento: Movimiento, mes: date | None = None) -> None:
    """Rewrite the shares of the incisos whose shares changed, and post the differences in ceded premium."""
    cambiados = {
        numero
        for (numero, cobertura), lista in plan.cortes.items()
        if plan.anteriores.get((numero, cobertura)) != lista
    }
    if reemplazados := [plan.incisos[numero].pk for numero in cambiados & {numero for numero, _ in plan.anteriores}]:
        for inicio in range(0, len(reemplazados), LOTE):
            Cesion.objects.filter(inciso__in=reemplazados[inicio : inicio + LOTE], vigente=True).update(vigente=False)
    comunes = {"poliza_id": poliza.pk, "movimiento_id": movimiento.pk}
    Cesion.objects.bulk_create(
        (
            Cesion(
                **comunes,
                inciso_id=plan.incisos[numero].pk,
                cobertura=cobertura,
                **corte._asdict()
                | {"cuotas": [[contrato, f"{cuota.normalize():f}"] for contrato, cuota in corte.cuotas]},
            )
            for (numero, cobertura), lista in plan.cortes.items()
            if numero in cambiados
            for corte in lista
        ),
        batch_size=LOTE,
    )
    moneda, mes = poliza.moneda, mes or _mes_de(plan, movimiento)
    PrimaCedida.objects.bulk_create(
        (
            PrimaCedida(
                **comunes,
                inciso_id=plan.incisos[prima.inciso].pk,
                contrato_id=contrato,
                cobertura=prima.cobertura,
                ramo_contable=prima.ramo_contable,
                moneda=moneda,
                desde=prima.desde,
                hasta=prima.hasta,
                dia_desde=prima.desde.toordinal(),
                dia_hasta=prima.hasta.toordinal(),
                importe=importe,
                comision=comision,
                mes=mes,
            )
            for prima, contrato, importe, comision in plan.cambios
        ),
        batch_size=LOTE,
    )


@servicio
def ceder_de_nuevo(poliza: Poliza) -> None:
    """Bring a policy and its claims in line with today's programme. The caller then runs the excess contracts."""
    bloquear(poliza)
    if plan := plan_de_poliza(poliza):
        asentar_cesion(plan, poliza, poliza.movimientos.get(numero=poliza.ultimo), mes_contable())
    ceder_siniestros_de(poliza, con_excesos=False)
