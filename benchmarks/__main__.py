"""``python -m benchmarks``: each database is measured in a process of its own. Exits 1 if a target is missed."""

import argparse
import json
import math
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from benchmarks.corrida import MOTORES, PRUEBAS, correr
from benchmarks.medidas import ENCABEZADO


def _escala(texto: str) -> float:
    if not (math.isfinite(escala := float(texto)) and escala > 0):
        raise argparse.ArgumentTypeError("the scale is a number above zero")
    return escala


def main() -> int:
    parser = argparse.ArgumentParser("scripts/bench", description="Measure each speed target beside its baseline.")
    parser.add_argument("--scale", type=_escala, default=1.0, help="share of the full sizes; targets stay as they are")
    parser.add_argument("--db", nargs="+", choices=MOTORES, default=MOTORES, help="databases to measure (both)")
    parser.add_argument("--only", nargs="+", choices=PRUEBAS, default=list(PRUEBAS), help="benchmarks to run (all)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the generated books here for later runs today")
    parser.add_argument("--json", action="store_true", help="print a list of rows; the table goes to standard error")
    opciones = parser.parse_args()

    print(ENCABEZADO, file=sys.stderr if opciones.json else sys.stdout, flush=True)
    filas = []
    for motor in opciones.db:
        with ProcessPoolExecutor(1, get_context("spawn")) as proceso:
            filas += proceso.submit(correr, motor, opciones.only, opciones.scale, opciones.keep, opciones.json).result()
    if opciones.json:
        print(json.dumps(filas, indent=2))
    return 0 if all(fila["met"] for fila in filas) else 1


if __name__ == "__main__":
    sys.exit(main())
