"""What the insurer would keep of a total loss once a movement is issued: on each risk, and on the whole book."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from nucleo.dinero import CERO, redondear
from nucleo.models import suma
from polizas.efecto import Efecto
from polizas.models import Partida, Poliza, Tramo
from reaseguro.calculo.cesion import Pieza, cortar
from reaseguro.calculo.excesos import Perdida, recuperar
from reaseguro.calculo.pactos import Pacto
from reaseguro.models import PrimaCedida
from reaseguro.selectors import cesion
from reaseguro.selectors.neto import EVENTO, netas_de_proporcional
from reaseguro.selectors.programa import pactos_de, prima_sujeta


def _por_riesgo(piezas: Sequence[Pieza]) -> dict[str, list[Pieza]]:
    riesgos = defaultdict(list)
    for pieza in piezas:
        riesgos[pieza.riesgo].append(pieza)
    return riesgos


def _perdidas_totales(efecto: Efecto, piezas: Sequence[Pieza], pactos: Sequence[Pacto]) -> list[Perdida]:
    """One for each risk, net of proportional reinsurance, under the cover and at the time that leave the most."""
    negocio = cesion.negocio_de(efecto.poliza, cesion.solicitud_de(efecto))
    cortes, peores = cortar(negocio, piezas, [pacto for pacto in pactos if pacto.proporcional]), []
    for numero, (riesgo, suyas) in enumerate(_por_riesgo(piezas).items(), 1):
        instantes = {pieza.desde for pieza in suyas}
        instantes |= {corte.desde for pieza in suyas for clave in pieza.pml for corte in cortes[pieza.inciso, clave]}
        netas: dict[tuple[object, str], Perdida] = {}
        for instante in sorted(instantes):
            local = instante.astimezone(negocio.zona_horaria)
            for pieza in (una for una in suyas if una.desde <= instante < una.hasta):
                for clave in pieza.pml:
                    cedido = sum(cuota for _, cuota in cesion.cuotas_en(cortes[pieza.inciso, clave], instante))
                    vacia = Perdida(
                        CERO, local, negocio.inicio, -numero, riesgo, EVENTO, negocio.ramo, clave, pieza.zona
                    )
                    netas.setdefault((instante, clave), vacia).neto += (pieza.suma + pieza.de_mas.get(clave, CERO)) * (
                        1 - cedido
                    )
        peores += sorted(netas.values(), key=lambda perdida: -perdida.neto)[:1]
    return peores


def riesgos_que_retienen_mas_de(efecto: Efecto, limite: Decimal) -> dict[str, Decimal]:
    """Each risk is lost alone, with the layers unused. A stop loss does not protect any one risk."""
    poliza = efecto.poliza
    piezas = [
        pieza
        for suyas in _por_riesgo(cesion.piezas_de(poliza, cesion.riesgos_tocados(efecto)[1])).values()
        if sum(una.suma + max(una.de_mas.values(), default=CERO) for una in suyas) > limite
        for pieza in suyas
    ]
    pactos = pactos_de(poliza, cesion.solicitud_de(efecto)) if piezas else []
    perdidas = _perdidas_totales(efecto, piezas, pactos)
    for perdida in perdidas:
        recuperar([pacto for pacto in pactos if pacto.capas], [perdida], lambda _: CERO)
    return {perdida.riesgo: neto for perdida in perdidas if (neto := redondear(perdida.neto)) > limite}


class Cartera(NamedTuple):
    retenido: Decimal
    primas: Decimal
    reaseguro: Decimal  # premium ceded, and the price of non-proportional cover


def cartera_con(efecto: Efecto) -> Cartera:
    """Every policy of the currency that has not ended when the movement takes effect, all lost in one event."""
    poliza, instante, moneda = efecto.poliza, efecto.movimiento.efecto, efecto.poliza.moneda
    pactos, (incisos, tramos) = pactos_de(poliza, cesion.solicitud_de(efecto)), cesion.riesgos_tocados(efecto)
    vivas = Poliza.objects.filter(version__producto__moneda=moneda, fin__gt=instante)
    tocados = {inciso.pk for inciso in incisos.values()}
    en_curso = Tramo.objects.actuales().filter(poliza__in=vivas, hasta__gt=instante).order_by("suma_asegurada")
    mayores = {uno.inciso_id: uno for uno in en_curso.only("poliza_id", "inciso_id", "zona", "suma_asegurada")}
    perdidas = [
        *netas_de_proporcional(
            [(uno, uno.suma_asegurada) for pk, uno in mayores.items() if pk not in tocados], instante
        ),
        *_perdidas_totales(efecto, cesion.piezas_de(poliza, [uno for uno in tramos if uno.hasta > instante]), pactos),
    ]
    plan = cesion.plan_de_movimiento(efecto)
    nueva = sum((partida.propio for partida in efecto.partidas), CERO)
    cedida = sum((cambio.importe for cambio in plan.cambios if cambio.contrato), CERO) if plan else CERO
    inicio, dia = poliza.dia(poliza.inicio), poliza.dia(instante)
    excesos = {pacto.id: pacto for pacto in pactos if not pacto.proporcional}

    @cache
    def sujeta(id_: int) -> Decimal:
        pacto = excesos[id_]
        suya = pacto.rige(inicio, dia) and (not pacto.alcance.ramos or poliza.ramo.clave in pacto.alcance.ramos)
        return prima_sujeta(pacto, moneda) + (nueva - cedida if suya else CERO)

    recuperar(excesos.values(), perdidas, lambda pacto: sujeta(pacto.id))
    costo = sum(
        precio.ajustada(sujeta(id_)) * pacto.colocado
        for id_, pacto in excesos.items()
        if pacto.rige(inicio, dia)
        for precio in pacto.precios
    )
    cedidas = PrimaCedida.objects.filter(poliza__in=vivas, contrato__isnull=False)
    return Cartera(
        redondear(sum((perdida.neto for perdida in perdidas), CERO)),
        nueva + Partida.objects.filter(poliza__in=vivas).aggregate(total=suma("propio"))["total"],
        redondear(cedida + costo + cedidas.aggregate(total=suma("importe"))["total"]),
    )
