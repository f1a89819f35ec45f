"""When each of a claim's terms ends, and what missing the term for payment costs."""

from datetime import date, datetime, time
from decimal import Decimal

from nucleo.calendario import sumar
from nucleo.fechas import sumar_meses
from nucleo.series import SerieSinValor, valor_de_serie
from polizas.models import Poliza
from siniestros.calculo.mora import Mora, mora_en_colombia, mora_en_mexico
from siniestros.calculo.terminos import LEYES, MESES_DE_PRESCRIPCION
from siniestros.models import Siniestro
from tarifas.contrato.liquidacion import Termino


def vencimiento(poliza: Poliza, termino: Termino, desde: datetime) -> datetime:
    """A term in hours ends on the hour; any other, with its last day."""
    fin = sumar(desde.astimezone(poliza.zona), termino.cantidad, termino.unidad, poliza.pais)
    return fin if termino.unidad == "horas" else datetime.combine(fin.date(), time(23, 59, 59), poliza.zona)


def terminos_de(siniestro: Siniestro) -> list[Termino]:
    poliza = siniestro.poliza
    return [*poliza.ramo.terminos(poliza.tarifa, siniestro.causa), LEYES[poliza.pais].pago]


def limite_de_aviso(poliza: Poliza, causa: str, ocurrencia: datetime, conocido: datetime) -> datetime:
    """A product may lengthen the law's term, never shorten it. The law's term for one cause runs from the event."""
    propios = [uno for uno in poliza.ramo.terminos(poliza.tarifa, causa) if uno.hasta == "aviso"]
    general = [] if any(uno.legal for uno in propios) else [LEYES[poliza.pais].aviso]
    return max(vencimiento(poliza, uno, ocurrencia if uno.legal else conocido) for uno in [*propios, *general])


def prescripcion(poliza: Poliza, ocurrido: date, conocido: date) -> date:
    ordinaria = sumar(conocido, MESES_DE_PRESCRIPCION, "meses", poliza.pais)
    extraordinaria = LEYES[poliza.pais].meses_de_prescripcion_extraordinaria
    return min(ordinaria, sumar(ocurrido, extraordinaria, "meses", poliza.pais)) if extraordinaria else ordinaria


def momento_de(siniestro: Siniestro, momento: str) -> datetime | None:
    cuando = siniestro.momentos.get(momento)
    return datetime.fromisoformat(cuando) if cuando else None


def en_espera(siniestro: Siniestro, termino: Termino) -> bool:
    if termino.espera is None:
        return False
    empieza, termina = termino.espera
    return empieza in siniestro.momentos and termina not in siniestro.momentos


def inicio_de(siniestro: Siniestro, termino: Termino) -> datetime | None:
    desde = momento_de(siniestro, termino.desde)
    reinicio = momento_de(siniestro, termino.espera[1]) if termino.espera else None
    return max(desde, reinicio) if desde and reinicio else desde


def suspendida_desde(siniestro: Siniestro) -> date | None:
    """The day on which a complaint still unanswered stopped the prescription."""
    desde = momento_de(siniestro, "suspension")
    return desde.astimezone(siniestro.poliza.zona).date() if desde else None


def limite_hasta(siniestro: Siniestro, momento: str) -> datetime | None:
    """The end of the running term that a moment stops; of the last one listed, which for payment is the law's."""
    for termino in reversed(terminos_de(siniestro)):
        if termino.hasta == momento and (desde := inicio_de(siniestro, termino)):
            return vencimiento(siniestro.poliza, termino, desde)
    return None


def vencimiento_del_pago(siniestro: Siniestro) -> date | None:
    """None until the documents that support the claim are in."""
    desde = momento_de(siniestro, "documentacion")
    return vencimiento(siniestro.poliza, LEYES[siniestro.poliza.pais].pago, desde).date() if desde else None


def _tasa_del_mes(serie: str, dia: date) -> Decimal:
    """The month before stands in for one not yet published."""
    try:
        return valor_de_serie(serie, dia)
    except SerieSinValor as falta:
        try:
            return valor_de_serie(serie, sumar_meses(dia, -1))
        except SerieSinValor:
            raise falta from None


def mora_de(
    siniestro: Siniestro, deuda: Decimal, pago: date, reposicion: bool = False, desde: date | None = None
) -> Mora:
    """From the due date, or from the later day to which it has been paid."""
    vence = desde or vencimiento_del_pago(siniestro)
    if vence is None or pago <= vence:
        return Mora()
    if siniestro.poliza.pais == "CO":
        return mora_en_colombia(deuda, vence, pago, lambda dia: _tasa_del_mes("interes_bancario", dia))
    if siniestro.moneda == "USD":
        return mora_en_mexico(deuda, vence, pago, lambda dia: _tasa_del_mes("ccp_dolares", dia), None)
    return mora_en_mexico(
        deuda,
        vence,
        pago,
        lambda dia: _tasa_del_mes("ccp_udis", dia),
        lambda dia: valor_de_serie("udi", dia),
        reposicion,
    )
