"""What a tariff would do to the policies in force."""

import heapq
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie

MAYORES = 20
_CORTES = (5, 10, 20, 50)
TRAMOS = (
    *("−50 o más", "−20 a −50", "−10 a −20", "−5 a −10", "0 a −5"),
    "Igual",
    *("0 a 5", "5 a 10", "10 a 20", "20 a 50", "50 o más"),
)


class Recalculo(NamedTuple):
    """One inciso's annual tariff premium. ``despues`` is None, with a ``motivo``, if the new tariff cannot rate it."""

    poliza: str
    descripcion: str
    antes: Decimal
    despues: Decimal | None
    motivo: str = ""


def _tramo(antes: Decimal, despues: Decimal) -> int:
    centro = TRAMOS.index("Igual")
    if antes == despues:
        return centro
    pasos = 1 + (bisect_right(_CORTES, abs(despues - antes) / abs(antes) * CIEN) if antes else len(_CORTES))
    return centro + (pasos if despues > antes else -pasos)


def resumir(recalculos: Iterable[Recalculo]) -> dict[str, Any]:
    """Totals, histogram and largest movers in one pass. What cannot be rated stays out of both totals."""
    antes = despues = CERO
    histograma = [0] * len(TRAMOS)
    mayores: list[tuple[Decimal, str, str, Decimal, Decimal]] = []
    motivos: Counter[str] = Counter()
    ejemplos: dict[str, str] = {}
    for uno in recalculos:
        if uno.despues is None:
            motivos[uno.motivo] += 1
            ejemplos.setdefault(uno.motivo, uno.poliza)
            continue
        antes += uno.antes
        despues += uno.despues
        histograma[_tramo(uno.antes, uno.despues)] += 1
        if uno.despues != uno.antes:
            guardar = heapq.heappush if len(mayores) < MAYORES else heapq.heappushpop
            guardar(mayores, (abs(uno.despues - uno.antes), uno.poliza, uno.descripcion, uno.antes, uno.despues))
    return {
        "antes": antes,
        "despues": despues,
        "histograma": histograma,
        "mayores": [uno[1:] for uno in sorted(mayores, reverse=True)],
        "sin_tarifa": motivos.total(),
        "motivos": [(motivo, cuantos, ejemplos[motivo]) for motivo, cuantos in motivos.most_common(MAYORES)],
    }


def _cambio(antes: Any, despues: Any) -> tuple[Decimal, Decimal, Decimal, Decimal | None]:
    antes, despues = Decimal(antes), Decimal(despues)
    return antes, despues, despues - antes, round((despues - antes) / antes * CIEN, 2) if antes else None


def informe_de_impacto(resumen: Datos, moneda: str) -> Informe:
    """``resumen`` may have been through JSON."""
    titulo = "Efecto en la cartera vigente"
    comparados, sin_tarifa = sum(resumen["histograma"]), resumen["sin_tarifa"]
    if not comparados and not sin_tarifa:
        return Informe(titulo, avisos=["El producto no tiene pólizas en vigor: esta versión no afecta a ninguna."])
    antes, despues, diferencia, cambio = _cambio(resumen["antes"], resumen["despues"])
    barras = Serie("Incisos", list(zip(TRAMOS, resumen["histograma"], strict=True)), "barras")
    importes = [Columna(nombre, Unidad.DINERO) for nombre in ("Prima actual", "Prima nueva", "Diferencia")]
    cuadros = [
        Cuadro(
            "Los que más cambian",
            [Columna("Póliza"), Columna("Inciso"), *importes, Columna("Cambio", Unidad.PORCENTAJE)],
            [(poliza, inciso, *_cambio(*primas)) for poliza, inciso, *primas in resumen["mayores"]],
        ),
        Cuadro(
            "Lo que esta versión no puede tarificar",
            [Columna("Motivo"), Columna("Incisos", Unidad.ENTERO), Columna("Por ejemplo, en la póliza")],
            resumen["motivos"],
        ),
    ]
    return Informe(
        titulo,
        cifras=[
            Cifra("Incisos comparados", comparados, Unidad.ENTERO),
            Cifra("Prima con su tarifa actual", antes),
            Cifra("Prima con esta versión", despues),
            Cifra("Diferencia", diferencia),
            Cifra("Cambio", cambio, Unidad.PORCENTAJE),
        ],
        bloques=[
            Grafica("Incisos por cambio de prima", [barras], "Cambio (%)", "Incisos", Unidad.ENTERO),
            *(cuadro for cuadro in cuadros if cuadro.filas),
        ],
        avisos=[f"Incisos sin prima en esta versión, fuera de los totales: {sin_tarifa:,}."] if sin_tarifa else [],
        moneda=moneda,
    )
