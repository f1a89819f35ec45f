"""The weather model: chance of the event × money already in the ground × damage at that stage."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from statistics import mean

from nucleo.dinero import CIEN

NIVELES = ("alto", "medio", "bajo")
TORMENTAS_FUERTES = Decimal("5.05") / (Decimal("2.33") * 12)
TORMENTAS_MODERADAS = Decimal("0.2")
HELADAS = {
    "alto": (Decimal(-273), Decimal(-3)),
    "medio": (Decimal(-3), Decimal(-2)),
    "bajo": (Decimal(-2), Decimal(-1)),
}
INDICE_DE_SEQUIA = Decimal("0.2")
VIENTOS = {"alto": Decimal("0.1"), "medio": Decimal("0.2")}

Ocurrencia = Mapping[tuple[str, int], Decimal]
"""(level, calendar month) → chance, as a fraction. A month that was never observed has no key."""
Lecturas = Sequence[tuple[date, Decimal]]


@dataclass(frozen=True)
class Etapa:
    """A month of the crop's cycle."""

    costo_pct: Decimal
    dano_pct: Mapping[str, Decimal]


def mes_de_calendario(mes_de_siembra: int, meses_despues: int) -> int:
    return (mes_de_siembra - 1 + meses_despues) % 12 + 1


def tasa_climatica(ocurrencia: Ocurrencia, etapas: Sequence[Etapa], mes_de_siembra: int) -> Decimal:
    """As a percentage of the direct costs, before any safety margin."""
    return sum(
        (
            ocurrencia.get((nivel, mes_de_calendario(mes_de_siembra, k)), Decimal(0)) * etapa.costo_pct * dano / CIEN
            for k, etapa in enumerate(etapas)
            for nivel, dano in etapa.dano_pct.items()
        ),
        Decimal(0),
    )


def _por_mes(lecturas: Lecturas, medir: Callable[[list[Decimal]], Decimal | int]) -> dict[int, Decimal]:
    """The mean, over the years observed, of a measure of each calendar month."""
    meses: dict[int, dict[int, list[Decimal]]] = defaultdict(lambda: defaultdict(list))
    for dia, valor in lecturas:
        meses[dia.month][dia.year].append(valor)
    return {mes: mean(Decimal(medir(valores)) for valores in anios.values()) for mes, anios in meses.items()}


def ocurrencia_de_helada(minimas: Lecturas) -> Ocurrencia:
    def hubo(desde: Decimal, hasta: Decimal) -> Callable[[list[Decimal]], int]:
        return lambda valores: any(desde <= valor < hasta for valor in valores)

    return {
        (nivel, mes): probabilidad
        for nivel, (desde, hasta) in HELADAS.items()
        for mes, probabilidad in _por_mes(minimas, hubo(desde, hasta)).items()
    }


def ocurrencia_de_sequia(indices: Lecturas) -> Ocurrencia:
    secos = _por_mes(indices, lambda valores: mean(valores) < INDICE_DE_SEQUIA)
    return {("alto", mes): probabilidad for mes, probabilidad in secos.items()}


def ocurrencia_de_vientos(velocidades: Lecturas, umbral: Decimal) -> Ocurrencia:
    fuertes = _por_mes(velocidades, lambda valores: sum(valor >= umbral for valor in valores))
    return {(nivel, mes): dias * parte for nivel, parte in VIENTOS.items() for mes, dias in fuertes.items()}


def ocurrencia_de_inundacion(inundado: Lecturas) -> Ocurrencia:
    """The chance of a flood in a year, spread over the months as the floods were."""
    anual = Decimal(len({dia.year for dia, valor in inundado if valor})) / len({dia.year for dia, _ in inundado})
    meses = _por_mes(inundado, any)
    total = sum(meses.values())
    return {("alto", mes): anual * parte / total if total else Decimal(0) for mes, parte in meses.items()}


def ocurrencia_de_granizo(dias_por_mes: Mapping[int, Decimal], fuertes: Decimal = TORMENTAS_FUERTES) -> Ocurrencia:
    """A severe storm is the level "alto" and a moderate one "medio"."""
    partes = {"alto": fuertes, "medio": TORMENTAS_MODERADAS}
    return {(nivel, mes): dias * parte for nivel, parte in partes.items() for mes, dias in dias_por_mes.items()}


def dias_de_granizo(granizo: Lecturas) -> dict[int, Decimal]:
    return _por_mes(granizo, sum)


def zona_de_granizo(dias_al_anio: Decimal) -> int:
    return next((zona for zona, minimo in ((1, 5), (2, 3), (3, 1)) if dias_al_anio >= minimo), 4)
