"""Whether cover has ceased for want of payment. It follows from the rows and the clock; no job decides it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.db.models import OuterRef, QuerySet, Subquery

from nucleo import calendario, reloj
from polizas.calculo.cobranza.vencimientos import Deuda, Hueco, Reanudacion, huecos, instante_de_cesacion
from polizas.models import Movimiento, Poliza
from polizas.models.cobranza import Aplicacion, EstadoDeRecibo, Parte, Prorroga, Recibo


def limite_de_pago(poliza: Poliza, desde: date, primero: bool = False) -> datetime:
    """The end of the product's grace period, counted from that day."""
    parametros, plazo = poliza.tarifa.parametros, "gracia_primer_recibo" if primero else "gracia_subsecuentes"
    ultimo_dia = calendario.sumar(desde, parametros[plazo], parametros[f"{plazo}_unidad"], poliza.pais)
    return instante_de_cesacion(ultimo_dia, poliza.pais, poliza.zona)


def reanudaciones_de(poliza: Poliza) -> list[Reanudacion]:
    vigentes = poliza.movimientos.filter(tipo=Movimiento.Tipo.REHABILITACION, reversion=None)
    instantes = sorted((efecto, max(efecto, otro)) for efecto, otro in vigentes.values_list("efecto", "registrado"))
    return [
        Reanudacion(desde, concedida, limite_de_pago(poliza, poliza.dia(concedida))) for desde, concedida in instantes
    ]


def deudas_de(poliza: Poliza, recibos: Sequence[Recibo], aplicaciones: Iterable[Aplicacion]) -> dict[int, Deuda]:
    """The contratante's share of each recibo. A late subsidy does not cost the insured the cover."""
    prorrogas = Prorroga.objects.filter(recibo__poliza=poliza).order_by("pk").values_list("recibo", "limite")
    limites, abonos = dict(prorrogas), defaultdict(list)
    for aplicacion in aplicaciones:
        if aplicacion.parte == Parte.CONTRATANTE:
            abonos[aplicacion.recibo_id].append((aplicacion.efectiva, aplicacion.importe))
    return {
        recibo.pk: Deuda(recibo.del_contratante, limites.get(recibo.pk, recibo.limite), abonos[recibo.pk])
        for recibo in recibos
    }


def hace_cesar(poliza: Poliza, recibo: Recibo, deuda: Deuda) -> bool:
    """Not a recibo for compulsory covers alone, nor one whose limit comes after the policy has ended."""
    obligatorio = all(concepto["obligatoria"] for concepto in recibo.conceptos)
    return not obligatorio and deuda.limite < poliza.fin_efectivo


def huecos_por_impago(poliza: Poliza) -> list[Hueco]:
    """The stretches without cover so far. They do not affect compulsory covers."""
    recibos = list(poliza.recibos.all())
    deudas = deudas_de(poliza, recibos, poliza.aplicaciones.all())
    exigibles = [deudas[recibo.pk] for recibo in recibos if hace_cesar(poliza, recibo, deudas[recibo.pk])]
    return [hueco for hueco in huecos(exigibles, reanudaciones_de(poliza)) if hueco.desde <= reloj.ahora()]


def en_impago(poliza: Poliza, instante: datetime) -> bool:
    return any(hueco.contiene(instante) for hueco in huecos_por_impago(poliza))


def _ceses() -> QuerySet[EstadoDeRecibo]:
    return EstadoDeRecibo.objects.exclude(cesa=None).order_by("cesa")


def cesada_el(poliza: Poliza) -> datetime | None:
    """When cover ceased, unless a rehabilitación has been issued since."""
    return _ceses().filter(poliza=poliza, cesa__lte=reloj.ahora()).values_list("cesa", flat=True).first()


def con_cesacion(polizas: QuerySet[Poliza]) -> QuerySet[Poliza]:
    """Adds ``cesa_el``: when cover ceased, or will cease if nothing more is paid."""
    return polizas.annotate(cesa_el=Subquery(_ceses().filter(poliza=OuterRef("pk")).values("cesa")[:1]))
