"""What a late claim has come to owe. A late payment on account settles that before any of the indemnity."""

from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from nucleo.dinero import CERO, redondear
from siniestros.calculo.finiquito import Calidad
from siniestros.calculo.mora import Mora
from siniestros.calculo.terminos import LEYES
from siniestros.models import OrdenDePago, Siniestro
from siniestros.selectors.terminos import mora_de, vencimiento_del_pago


def tercero_de(calidad: str, nombre: str) -> str:
    """Each third party is a creditor apart. The insured, the lender and suppliers share one debt, which has no name."""
    return nombre if calidad == Calidad.TERCERO else ""


def ordenes_de(siniestro: Siniestro, tercero: str, estado: str) -> QuerySet[OrdenDePago]:
    ordenes = siniestro.ordenes.filter(tipo__in=OrdenDePago.DE_INDEMNIZACION, estado=estado)
    if tercero:
        return ordenes.filter(calidad=Calidad.TERCERO, beneficiario=tercero)
    return ordenes.exclude(calidad=Calidad.TERCERO)


def abona_primero_la_mora(orden: OrdenDePago) -> bool:
    """An advance has no settled debt to go against, and a repair is paid at its invoice."""
    en_dinero = orden.tipo == OrdenDePago.Tipo.PARCIAL and orden.calidad != Calidad.PROVEEDOR
    return en_dinero and LEYES[orden.siniestro.poliza.pais].abona_primero_la_mora


def ultimo_abono(siniestro: Siniestro, tercero: str) -> OrdenDePago | None:
    """The last payment of the running delay that brought the rest of the debt up to date."""
    vence = vencimiento_del_pago(siniestro)
    if vence is None:
        return None
    abonos = ordenes_de(siniestro, tercero, OrdenDePago.Estado.PAGADA).filter(al_corriente__gt=0, pagada__gt=vence)
    return abonos.order_by("pagada", "pk").last()


def mora_pendiente(
    siniestro: Siniestro, tercero: str, deuda: Decimal, total: Decimal, dia: date, reposicion: bool = False
) -> Mora:
    """On ``deuda``, a part of the ``total`` owed to that creditor.

    What a payment on account brought up to date runs from that payment; whatever was added since, from the due date.
    """
    abono = ultimo_abono(siniestro, tercero)
    if abono is None or deuda <= 0:
        return mora_de(siniestro, deuda, dia, reposicion)
    al_dia = min(deuda, redondear(deuda * abono.al_corriente / max(total, deuda)))
    mora = mora_de(siniestro, al_dia, dia, reposicion, desde=abono.pagada)
    return mora + mora_de(siniestro, deuda - al_dia, dia, reposicion) if deuda - al_dia > CERO else mora
