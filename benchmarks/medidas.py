"""A measured figure with its baseline and target, and the clocks that take it."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, TypeVar

T = TypeVar("T")
_RENGLON = "{:<36}{:>14}{:>14}{:>16}  {:<5} {}"
ENCABEZADO = _RENGLON.format("name", "value", "baseline", "target", "met", "note")


@dataclass(frozen=True)
class Medida:
    """``meta`` is a ceiling, or a floor if ``al_menos``. A figure with none is only reported."""

    nombre: str
    valor: float
    unidad: str
    meta: float | None = None
    base: float | None = None
    nota: str = ""
    al_menos: bool = False

    @property
    def cumple(self) -> bool:
        return self.meta is None or (self.valor >= self.meta if self.al_menos else self.valor <= self.meta)

    def fila(self, motor: str) -> dict[str, Any]:
        return {
            "name": f"{motor}.{self.nombre}",
            "value": self.valor,
            "baseline": self.base,
            "target": self.meta,
            "met": self.cumple,
            "unit": self.unidad,
            "target_is": "minimum" if self.al_menos else "maximum",
            "note": self.nota,
        }

    def renglon(self, motor: str) -> str:
        valor, base, meta = (self._texto(cifra) for cifra in (self.valor, self.base, self.meta))
        meta = meta and f"{'>=' if self.al_menos else '<='} {meta}"
        veredicto = meta and ("yes" if self.cumple else "MISS")
        return _RENGLON.format(f"{motor}.{self.nombre}", valor, base, meta, veredicto, self.nota)

    def _texto(self, cifra: float | None) -> str:
        return "" if cifra is None else f"{cifra:{',.0f' if cifra >= 100 else '.3g'}} {self.unidad}".strip()


def cronometrar(funcion: Callable[[], T], veces: int = 1) -> tuple[float, T]:
    """The median seconds on the wall clock, and the last result."""
    tiempos = []
    for _ in range(veces):
        inicio = time.perf_counter()
        resultado = funcion()
        tiempos.append(time.perf_counter() - inicio)
    return median(tiempos), resultado


def percentil_95(valores: Sequence[float]) -> float:
    return sorted(valores)[-(-len(valores) * 95 // 100) - 1]


@dataclass(frozen=True)
class Ejecucion:
    segundos: float
    megabytes: float  # the largest resident set of any one process
    salidas: list[str]


def ejecutar(*ordenes: Sequence[object]) -> Ejecucion:
    """Run Python modules side by side, timed from start-up to the last exit."""
    inicio, salidas, kilobytes = time.perf_counter(), [], 0
    procesos = [
        subprocess.Popen(
            [sys.executable, "-m", "benchmarks.memoria", *map(str, orden)], stdout=subprocess.PIPE, text=True
        )
        for orden in ordenes
    ]
    for proceso in procesos:
        salida, _, pico = proceso.communicate()[0].rstrip().rpartition(os.linesep)
        if proceso.returncode:
            raise subprocess.CalledProcessError(proceso.returncode, proceso.args, salida)
        salidas.append(salida)
        kilobytes = max(kilobytes, int(pico))
    return Ejecucion(time.perf_counter() - inicio, kilobytes * 1024 / 1e6, salidas)
