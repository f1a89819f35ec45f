"""A cumulative loss triangle, from a file's cells or from the movements of the claims ledger."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate

from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio

ANIO, TRIMESTRE, MES = 12, 3, 1
ORIGENES_MAXIMOS = 240

_FORMAS_DE_ORIGEN = (
    (ANIO, re.compile(r"(?P<anio>\d{4})")),
    (TRIMESTRE, re.compile(r"(?P<anio>\d{4})[-/ ]?[TQ](?P<parte>[1-4])")),
    (TRIMESTRE, re.compile(r"[TQ](?P<parte>[1-4])[-/ ]?(?P<anio>\d{4})")),
    (MES, re.compile(r"(?P<anio>\d{4})[-/]?(?P<parte>0[1-9]|1[0-2])")),
    (MES, re.compile(r"(?P<parte>0?[1-9]|1[0-2])[-/](?P<anio>\d{4})")),
)


def periodo_de(dia: date, meses: int) -> int:
    """Periods are numbered from year zero, so that consecutive ones differ by one."""
    return (dia.year * 12 + dia.month - 1) // meses


def nombre_de_periodo(periodo: int, meses: int) -> str:
    anio, parte = divmod(periodo, 12 // meses)
    return {ANIO: f"{anio}", TRIMESTRE: f"{anio}-T{parte + 1}", MES: f"{anio}-{parte + 1:02d}"}[meses]


def leer_origen(texto: str) -> tuple[int, int]:
    """The period that a label names, and its length in months."""
    for meses, forma in _FORMAS_DE_ORIGEN:
        if partes := forma.fullmatch(texto.strip().upper()):
            return int(partes["anio"]) * 12 // meses + int(partes.groupdict().get("parte", 1)) - 1, meses
    raise ErrorDeNegocio(f"No se entiende el origen «{texto}». Escríbalo como 2026, 2026-T3 o 2026-09.")


@dataclass(frozen=True)
class Triangulo:
    """Row i is origin period ``primero + i``; its cell k is the cumulative amount after k + 1 periods."""

    primero: int
    meses: int
    filas: Sequence[Sequence[Decimal]]

    @property
    def origenes(self) -> list[str]:
        return [nombre_de_periodo(self.primero + i, self.meses) for i in range(len(self.filas))]

    @property
    def edades(self) -> list[int]:
        return [(k + 1) * self.meses for k in range(max(map(len, self.filas), default=0))]

    @property
    def ultimos(self) -> list[Decimal]:
        return [fila[-1] for fila in self.filas]


def de_movimientos(movimientos: Iterable[tuple[date, date, Decimal]], corte: date, meses: int) -> Triangulo:
    """From (date of loss, date posted, amount). A period with no claims is a row of zeros.

    Periods end with the month of the cut-off, so that the last diagonal is as long as the others.
    """
    adelanto = -corte.month % meses

    def periodo(dia: date) -> int:
        return (periodo_de(dia, MES) + adelanto) // meses

    incrementos: dict[tuple[int, int], Decimal] = defaultdict(Decimal)
    for ocurrido, registrado, importe in movimientos:
        if max(ocurrido, registrado) <= corte:
            incrementos[periodo(ocurrido), periodo(max(ocurrido, registrado))] += importe
    ultimo = periodo(corte)
    primero = min((origen for origen, _ in incrementos), default=ultimo + 1)
    filas = [
        list(accumulate(incrementos.get((origen, cuando), CERO) for cuando in range(origen, ultimo + 1)))
        for origen in range(primero, ultimo + 1)
    ]
    return Triangulo(primero, meses, filas)


def _paso(edades: set[int], meses: int) -> tuple[int, int]:
    """The first age and the step: ages come in months (12, 24) or count periods (1, 2 or 0, 1)."""
    paso = meses if all(edad % meses == 0 for edad in edades) else 1
    return (0 if 0 in edades else paso), paso


def de_celdas(celdas: Iterable[tuple[str, int, Decimal]], corte: str = "", incremental: bool = False) -> Triangulo:
    """From (origin, age, amount). Every origin must reach the same valuation: ``corte``, or else the file's last."""
    leidas = [(*leer_origen(origen), edad, importe) for origen, edad, importe in celdas]
    if len({meses for _, meses, _, _ in leidas}) != 1:
        raise ErrorDeNegocio("El triángulo necesita orígenes de una sola clase: años, trimestres o meses.")
    meses = leidas[0][1]
    inicial, paso = _paso({edad for _, _, edad, _ in leidas}, meses)
    por_origen: dict[int, dict[int, Decimal]] = defaultdict(dict)
    for origen, _, edad, importe in leidas:
        if (columna := (edad - inicial) // paso) in por_origen[origen]:
            raise ErrorDeNegocio(f"El origen {nombre_de_periodo(origen, meses)} repite el desarrollo {edad}.")
        por_origen[origen][columna] = importe
    ultimo = _periodo_de_corte(corte, meses) if corte else max(o + max(fila) for o, fila in por_origen.items())
    primero, ancho = min(por_origen), max(max(fila) for fila in por_origen.values()) + 1
    if not 0 <= ultimo - primero < ORIGENES_MAXIMOS:
        raise ErrorDeNegocio(f"Entre el primer origen y el corte debe haber de 1 a {ORIGENES_MAXIMOS} periodos.")
    filas = []
    for origen in range(primero, min(max(por_origen), ultimo) + 1):
        largo = min(ancho, ultimo - origen + 1)
        fila = por_origen.get(origen, dict.fromkeys(range(largo), CERO))
        filas.append(_completa(fila, largo, nombre_de_periodo(origen, meses), inicial, paso))
    return Triangulo(primero, meses, [list(accumulate(fila)) for fila in filas] if incremental else filas)


def _periodo_de_corte(corte: str, meses: int) -> int:
    periodo, largo = leer_origen(corte)
    if largo != meses:
        raise ErrorDeNegocio("El corte se escribe como los orígenes del triángulo.")
    return periodo


def _completa(fila: Mapping[int, Decimal], largo: int, origen: str, inicial: int, paso: int) -> list[Decimal]:
    for columna in range(largo):
        if columna not in fila:
            raise ErrorDeNegocio(
                f"Al origen {origen} le falta el desarrollo {inicial + columna * paso}."
                " Si no hubo siniestros, escriba 0; si no hubo movimiento, repita el acumulado."
            )
    return [fila[columna] for columna in range(largo)]
