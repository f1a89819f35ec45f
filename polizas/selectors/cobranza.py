"""A policy's account, and the recibos and payments that a user may see."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F, Q, QuerySet

from nucleo import reloj
from nucleo.dinero import CERO
from nucleo.models import Usuario, suma
from polizas.calculo.cobranza.cargo import Cargo, sumar_cargos
from polizas.models import Movimiento, Poliza
from polizas.models.cobranza import Aplicacion, EstadoDeRecibo, Pago, Parte, Recibo
from polizas.selectors.impago import cesada_el, con_cesacion, en_impago, huecos_por_impago

__all__ = ["cesada_el", "con_cesacion", "en_impago", "huecos_por_impago"]


@dataclass(frozen=True)
class Cuenta:
    """``adeudo`` is the contratante's part of ``por_cobrar``; of it, ``exigible`` is due and ``vencido`` too late."""

    facturado: Decimal
    pagado: Decimal
    por_cobrar: Decimal
    adeudo: Decimal
    exigible: Decimal
    vencido: Decimal

    @property
    def a_favor(self) -> Decimal:
        return self.pagado + self.por_cobrar - self.facturado


def cuenta_de(poliza: Poliza) -> Cuenta:
    propio, debe = F("saldo") - F("saldo_del_subsidio"), Q(saldo__gt=0)
    saldos = EstadoDeRecibo.objects.filter(poliza=poliza).aggregate(
        facturado=suma("recibo__total"),
        por_cobrar=suma("saldo", debe),
        adeudo=suma(propio, debe),
        exigible=suma(propio, debe & Q(recibo__vence__lte=poliza.dia(reloj.ahora()))),
        vencido=suma(propio, debe & Q(limite__lte=reloj.ahora())),
    )
    cobrado = poliza.cobros.filter(reverso=None).aggregate(importe=suma("importe"))["importe"]
    return Cuenta(pagado=cobrado - poliza.devoluciones.aggregate(importe=suma("importe"))["importe"], **saldos)


def adeudo(poliza: Poliza) -> Decimal:
    """All that the contratante still owes, instalments to come included."""
    return cuenta_de(poliza).adeudo


def reembolsable(poliza: Poliza, parte: str = Parte.CONTRATANTE) -> Decimal:
    """The payer's balance in favour."""
    pagos = poliza.cobros.filter(parte=parte, reverso=None)
    notas = sum(max(-recibo.a_cargo_de(parte), CERO) for recibo in poliza.recibos.all())
    usos = Aplicacion.objects.filter(Q(pago__in=pagos) | Q(pago=None), poliza=poliza, parte=parte)
    return pagos.aggregate(total=suma("importe"))["total"] + notas - usos.aggregate(total=suma("importe"))["total"]


def recibos_de(poliza: Poliza) -> QuerySet[Recibo]:
    return poliza.recibos.select_related("estado", "movimiento").order_by("vence", "pk")


def cargo_de(movimiento: Movimiento) -> Cargo:
    """The movement's amounts as they were billed."""
    return sumar_cargos(recibo.cargo for recibo in movimiento.recibos.order_by("pk"))


def _de_sus_polizas(usuario: Usuario) -> Q:
    from polizas.selectors.polizas import polizas_visibles  # that module reads lapse from this one

    return Q() if usuario.es_personal else Q(poliza__in=polizas_visibles(usuario).values("pk"))


def recibos_visibles(usuario: Usuario) -> QuerySet[Recibo]:
    return Recibo.objects.filter(_de_sus_polizas(usuario)).select_related("estado", "poliza", "contratante")


def pagos_visibles(usuario: Usuario) -> QuerySet[Pago]:
    return Pago.objects.filter(_de_sus_polizas(usuario)).select_related("reverso", "poliza__contratante")


def ve_la_cuenta(usuario: Usuario, poliza_id: int) -> bool:
    return usuario.es_personal or recibos_visibles(usuario).filter(poliza=poliza_id).exists()
