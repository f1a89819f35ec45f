"""Posting a policy's cession."""

from datetime import date

from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Movimiento, Poliza
from reaseguro.models import Cesion, PrimaCedida
from reaseguro.selectors.cesion import Plan, plan_de_poliza
from reaseguro.services.recuperaciones import ceder_siniestros_de

LOTE = 2000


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
    moneda = poliza.moneda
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
                mes=mes or movimiento.mes,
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
