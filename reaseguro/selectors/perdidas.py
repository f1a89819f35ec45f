"""The claims that non-proportional contracts work on."""

from collections.abc import Sequence
from dataclasses import replace

from django.db.models import Q

from nucleo.models import suma
from reaseguro.calculo.excesos import Perdida
from reaseguro.calculo.pactos import Forma, Pacto
from reaseguro.models import SiniestroCedido
from reaseguro.selectors.programa import medianoche, relojes
from siniestros.models import Siniestro


def _se_tocan(uno: Pacto, otro: Pacto) -> bool:
    """Whether one loss could fall under both. A policy's losses may come any time after it starts."""
    fin_de_uno, fin_de_otro = (
        pacto.hasta if pacto.por_ocurrencia or uno.por_ocurrencia == otro.por_ocurrencia else pacto.hasta.max
        for pacto in (uno, otro)
    )
    return uno.alcance.se_cruza(otro.alcance) and uno.desde < fin_de_otro and otro.desde < fin_de_uno


def con_sus_vecinos(semillas: Sequence[Pacto], todos: Sequence[Pacto]) -> list[Pacto]:
    """The contracts that must be worked out together with these, because they share losses."""
    grupo = list(semillas)
    for pacto in grupo:  # grows as it goes
        grupo += [otro for otro in todos if otro not in grupo and _se_tocan(pacto, otro)]
    return grupo


def pudo_contar(siniestro: Siniestro, pactos: Sequence[Pacto]) -> bool:
    """False for a lone claim whose rises, all added up, stay under every priority: it has never moved a recovery."""
    if siniestro.evento_id or not all(pacto.capas for pacto in pactos):
        return True
    lineas = SiniestroCedido.objects.filter(siniestro=siniestro, capa=0)
    alzas = lineas.aggregate(
        p=suma("pagado", Q(contrato=None, pagado__gt=0)), i=suma("incurrido", Q(contrato=None, incurrido__gt=0))
    )
    return any(max(alzas.values()) > capa.prioridad for pacto in pactos for capa in pacto.capas)


def perdidas_retenidas(pactos: Sequence[Pacto], moneda: str) -> tuple[list[Perdida], list[Perdida]]:
    """Paid, and incurred, net of proportional reinsurance. Claims too small to matter to any contract are left out."""
    retenidas = SiniestroCedido.objects.filter(contrato=None, moneda=moneda)
    alguno = Q(pk__in=[])
    for pacto in pactos:
        fecha = "siniestro__ocurrencia" if pacto.por_ocurrencia else "siniestro__poliza__inicio"
        suyas = Q(**{f"{fecha}__range": (medianoche(pacto.desde, -2), medianoche(pacto.hasta, 2))})
        if pacto.alcance.ramos:
            suyas &= Q(siniestro__poliza__version__producto__ramo__in=pacto.alcance.ramos)
        if pacto.capas:
            prioridad = min(capa.prioridad for capa in pacto.capas)
            totales = retenidas.filter(suyas).values("siniestro").alias(p=suma("pagado"), i=suma("incurrido"))
            grandes = Q(siniestro__in=totales.filter(Q(p__gt=prioridad) | Q(i__gt=prioridad)).values("siniestro"))
            suyas &= grandes | Q(siniestro__evento__isnull=False) if pacto.forma is Forma.XL_EVENTO else grandes
        alguno |= suyas
    celdas = retenidas.filter(alguno).values_list(
        "siniestro__poliza__version",
        "siniestro__poliza__inicio",
        "siniestro__ocurrencia",
        "siniestro",
        "riesgo",
        "siniestro__evento__folio",
        "siniestro__poliza__version__producto__ramo",
        "cobertura",
        "zona",
        "ramo_contable",
    )
    reloj_de = relojes()
    pagadas, incurridas = [], []
    ordenadas = celdas.annotate(p=suma("pagado"), i=suma("incurrido")).order_by(
        "siniestro", "riesgo", "cobertura", "zona"
    )
    for version, inicio, ocurrencia, siniestro, riesgo, evento, *ambito, pagado, incurrido in ordenadas:
        if not pagado and not incurrido:  # refused or withdrawn: it must not open an event's window
            continue
        poliza = reloj_de(version)
        instante = ocurrencia.astimezone(poliza.zona)
        pagadas.append(Perdida(pagado, instante, poliza.dia(inicio), siniestro, riesgo, evento or "", *ambito))
        incurridas.append(replace(pagadas[-1], neto=incurrido))
    return pagadas, incurridas
