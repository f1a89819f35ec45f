"""Running a method."""

from collections.abc import Sequence

from nucleo.campos import Datos
from nucleo.errores import ErrorDeNegocio
from tarifas.contrato.estudio import Metodo, Resultado


def calcular(metodo: Metodo, filas: Sequence[Datos], opciones: Datos) -> Resultado:
    if not filas:
        raise ErrorDeNegocio("No hay datos para el estudio.")
    try:
        return metodo.calcular(filas, opciones)
    except ArithmeticError as error:
        raise ErrorDeNegocio(
            "Con estos datos el método divide entre cero o da cifras fuera de rango. Revise los ceros y los extremos."
        ) from error
