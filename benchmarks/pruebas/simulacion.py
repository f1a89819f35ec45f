"""``amparo estudio reaseguro`` from start-up to its result: four inuring contracts on a CSV of risks."""

import csv
import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from random import Random

from benchmarks.banco import Banco
from benchmarks.libro.moldes import SEMILLA
from benchmarks.medidas import Medida, ejecutar

RIESGOS = 100_000
VECES = 3
PROGRAMA = """nombre,forma,cesion_pct,retencion,plenos,prioridad,limite,prima_deposito
Excedente,excedente,,2000000,9,,,
Cuota parte,cuota_parte,30,,,,,
Por riesgo,xl_riesgo,,,,300000,1000000,500000
Catastrófico,xl_evento,,,,5000000,50000000,900000
"""


def _escribir_riesgos(archivo: Path, cuantos: int) -> Decimal:
    """Every risk has a loss, in one of 20 events, and amounts do not repeat. Gives the total loss."""
    azar, total = Random(SEMILLA), Decimal()
    with archivo.open("w", newline="") as destino:
        escritor = csv.writer(destino)
        escritor.writerow(["riesgo", "suma_asegurada", "prima", "perdida", "evento"])
        for numero in range(cuantos):
            suma = 50_000 + round(azar.lognormvariate(14, 1))
            prima, perdida = (f"{suma * parte:.2f}" for parte in (azar.uniform(0.002, 0.01), azar.random() ** 4))
            escritor.writerow([f"R{numero}", suma, prima, perdida, f"Evento {azar.randrange(20)}"])
            total += Decimal(perdida)
    return total


def medir(banco: Banco) -> Iterator[Medida]:
    riesgos, programa, cuantos = banco.carpeta / "riesgos.csv", banco.carpeta / "programa.csv", banco.cuantos(RIESGOS)
    perdida = _escribir_riesgos(riesgos, cuantos)
    programa.write_text(PROGRAMA, encoding="utf-8")
    orden = ["amparo", "estudio", "reaseguro", riesgos, "--programa", programa, "--json"]
    corridas = sorted((ejecutar(orden) for _ in range(banco.cuantos(VECES))), key=lambda una: una.segundos)
    mediana = corridas[len(corridas) // 2]
    if Decimal(json.loads(mediana.salidas[0], parse_float=Decimal)["perdida_bruta"]) != perdida:
        raise RuntimeError("The as-if did not read the file's losses.")
    yield Medida("as-if.time", mediana.segundos, "s", 4, nota=f"{cuantos:,} risks, each with a loss")
