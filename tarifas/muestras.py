"""Reading the wording that ships with a ramo's sample products."""

from pathlib import Path

from nucleo.tablas.muestras import cargar_csv
from tarifas.calculo.contenido import CLAUSULAS
from tarifas.contrato.tarifa import Clausula


def leer_clausulas(ruta: Path) -> list[Clausula]:
    return [Clausula(**fila) for fila in cargar_csv(ruta, CLAUSULAS.columnas)]
