import json
import subprocess
import sys

import pytest
from django.db import connection

from benchmarks.corrida import PRUEBAS
from benchmarks.medidas import Medida, percentil_95
from tests.instalacion import RAIZ


def test_una_meta_fallada_se_imprime_como_tal():
    lenta, escasa = Medida("a", 61, "s", 60), Medida("b", 7, "/s", 8, 10, al_menos=True)
    assert [una.fila("sqlite")["met"] for una in (lenta, escasa, Medida("c", 60, "s", 60))] == [False, False, True]
    assert "MISS" in lenta.renglon("sqlite") and "MISS" in escasa.renglon("sqlite")


def test_el_percentil_95_deja_fuera_una_de_cada_veinte():
    assert (percentil_95(range(1, 21)), percentil_95(range(1, 101)), percentil_95([7])) == (19, 95, 7)


@pytest.mark.procesos
def test_todas_las_pruebas_corren_sobre_un_libro_minimo_que_concilia():
    motor = "postgres" if connection.vendor == "postgresql" else "sqlite"
    orden = [sys.executable, "-m", "benchmarks", "--scale=0.00004", f"--db={motor}", "--json"]
    corrida = subprocess.run(orden, cwd=RAIZ, capture_output=True, text=True)
    assert corrida.stdout, corrida.stderr
    filas = {fila["name"].removeprefix(f"{motor}."): fila for fila in json.loads(corrida.stdout)}

    assert {nombre.partition(".")[0] for nombre in filas} == {*PRUEBAS, "endoso"}
    assert all(fila.keys() >= {"name", "value", "baseline", "target", "met"} for fila in filas.values())
    assert corrida.returncode == (not all(fila["met"] for fila in filas.values()))
    assert "4 policies, 10 vehicles, 40 posted lines, 2 claims" in filas["close.time"]["note"]
    for nombre in ("unearned.difference", "pages.queries", "load.errors", "load.conciliar"):
        assert filas[nombre]["met"], filas[nombre]
