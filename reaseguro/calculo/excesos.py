"""Non-proportional reinsurance. The ledger and the as-if study both run this over a set of losses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO, redondear, repartir
from reaseguro.calculo.pactos import Capa, Forma, Pacto, StopLoss


@dataclass(slots=True)
class Perdida:
    """Part of a claim, net of proportional reinsurance. Each contract lowers ``neto`` for the next."""

    neto: Decimal
    instante: datetime
    inicio: date  # of the policy
    siniestro: int
    riesgo: str = ""
    evento: str = ""
    ramo: str = ""
    cobertura: str = ""
    zona: str = ""
    ramo_contable: str = ""


class Recobro(NamedTuple):
    """What a layer pays for one risk's loss, one event or one year: the placed share only."""

    pacto: Pacto
    capa: int
    unidad: str
    importe: Decimal
    reinstalado: Decimal  # the reinstatement premium, as a multiple of the layer's premium
    partes: Sequence[tuple[Perdida, Decimal]]


def recuperar_en_capa(capa: Capa, perdidas: Iterable[Decimal]) -> Iterator[tuple[Decimal, Decimal]]:
    """For each loss in order of occurrence: the recovery, and the cost of reinstating it, in layer premiums."""
    capacidad = capa.capacidad_anual
    reinstalable = CERO if capacidad is None or capa.reinstalaciones is None else max(CERO, capacidad - capa.limite)
    en_la_capa = recuperado = CERO
    for perdida in perdidas:
        en_la_capa += min(max(CERO, perdida - capa.prioridad), capa.limite)
        antes, recuperado = recuperado, max(CERO, en_la_capa - capa.deducible_agregado)
        if capacidad is not None:
            recuperado = min(recuperado, capacidad)
        reinstalado = min(recuperado, reinstalable) - min(antes, reinstalable)
        yield recuperado - antes, reinstalado / capa.limite * capa.costo_de_reinstalacion


def recuperar_stop_loss(terminos: StopLoss, prima: Decimal, perdidas: Decimal) -> Decimal:
    limite = terminos.limite * prima
    if terminos.limite_en_dinero is not None:
        limite = min(limite, terminos.limite_en_dinero)
    return max(CERO, min(perdidas - terminos.prioridad * prima, limite))


def _por_riesgo(perdidas: Iterable[Perdida]) -> Iterable[tuple[str, list[Perdida]]]:
    grupos = defaultdict(list)
    for perdida in perdidas:
        grupos[perdida.siniestro, perdida.riesgo].append(perdida)
    return (("", grupo) for grupo in grupos.values())


def _por_evento(perdidas: Iterable[Perdida], horas: int) -> Iterable[tuple[str, list[Perdida]]]:
    """A window opens at an event's first loss, and another at the first loss after it. A lone claim is an event."""
    grupos: list[tuple[str, list[Perdida]]] = []
    abiertas: dict[str | int, list[Perdida]] = {}
    duracion = timedelta(hours=horas)
    for perdida in perdidas:
        llave = perdida.evento or perdida.siniestro
        ventana = abiertas.get(llave)
        if ventana is None or perdida.instante - ventana[0].instante >= duracion:
            ventana = abiertas[llave] = []
            nombre = f"{perdida.evento}, desde el {perdida.instante:%d/%m/%Y %H:%M}" if perdida.evento else ""
            grupos.append((nombre, ventana))
        ventana.append(perdida)
    return grupos


def _recobro(
    pacto: Pacto, capa: int, unidad: str, grupo: list[Perdida], importe: Decimal, reinstalado: Decimal = CERO
) -> Recobro:
    importe = redondear(importe * pacto.colocado)
    partes = repartir(importe, [max(CERO, perdida.neto) for perdida in grupo])
    return Recobro(pacto, capa, unidad, importe, reinstalado, list(zip(grupo, partes, strict=True)))


def _recobros(pacto: Pacto, perdidas: list[Perdida], prima_sujeta: Callable[[Pacto], Decimal]) -> Iterator[Recobro]:
    if pacto.stop_loss:
        total = sum((perdida.neto for perdida in perdidas), CERO)
        if importe := recuperar_stop_loss(pacto.stop_loss, prima_sujeta(pacto), total):
            yield _recobro(pacto, 1, "Siniestralidad del periodo", perdidas, importe)
        return
    grupos = _por_riesgo(perdidas) if pacto.forma is Forma.XL_RIESGO else _por_evento(perdidas, pacto.horas)
    minima = min(capa.prioridad for capa in pacto.capas)
    totales = ((nombre, grupo, sum((perdida.neto for perdida in grupo), CERO)) for nombre, grupo in grupos)
    grandes = [unidad for unidad in totales if unidad[2] > minima]
    for numero, capa in enumerate(pacto.capas, 1):
        resultados = recuperar_en_capa(capa, (total for _, _, total in grandes))
        for (nombre, grupo, _), (importe, reinstalado) in zip(grandes, resultados, strict=True):
            if importe:
                yield _recobro(pacto, numero, nombre, grupo, importe, reinstalado)


def recuperar(
    pactos: Iterable[Pacto], perdidas: Iterable[Perdida], prima_sujeta: Callable[[Pacto], Decimal]
) -> list[Recobro]:
    """Run the non-proportional contracts in order, leaving each loss's ``neto`` net of them all."""
    ordenadas = sorted(perdidas, key=lambda perdida: (perdida.instante, perdida.siniestro))
    todos = []
    for pacto in sorted(pactos, key=lambda uno: uno.orden):
        suyas = [
            perdida
            for perdida in ordenadas
            if pacto.rige(perdida.inicio, perdida.instante.date())
            and pacto.alcance.incluye(perdida.ramo, perdida.cobertura, perdida.zona)
        ]
        recobros = list(_recobros(pacto, suyas, prima_sujeta))
        for recobro in recobros:
            for perdida, parte in recobro.partes:
                perdida.neto -= parte
        todos += recobros
    return todos
