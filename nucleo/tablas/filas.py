"""Checks on the rows of a table, wherever they come from."""

from collections.abc import Iterable, Sequence
from typing import Any

from nucleo.campos import Datos, Esquema, validar
from nucleo.errores import DatosInvalidos, ErrorDeFila, FilasInvalidas
from nucleo.tablas.celdas import Falla
from nucleo.texto import plegar


def filas_repetidas(
    filas: Sequence[Datos], numeros: Sequence[int], esquema: Esquema, llave: Sequence[str]
) -> list[ErrorDeFila]:
    """Text is compared without case or accents: «Maíz» and «maiz» are one key."""
    if not llave:
        return []
    nombres = ", ".join(f"«{campo.etiqueta}»" for campo in esquema if campo.clave in llave)
    columnas = [[fila[clave] for fila in filas] for clave in llave]
    plegadas = [[plegar(valor) if type(valor) is str else valor for valor in columna] for columna in columnas]
    vistas: dict[tuple[Any, ...], int] = {}
    return [
        ErrorDeFila(numero, "", f"Repite {nombres} de la fila {vistas[valores]}.")
        for numero, valores in zip(numeros, zip(*plegadas, strict=True), strict=True)
        if vistas.setdefault(valores, numero) != numero and Falla not in map(type, valores)
    ]


def validar_filas(esquema: Esquema, crudas: Iterable[Datos], llave: Sequence[str] = ()) -> list[dict[str, Any]]:
    """Typed rows out of canonical values, or FilasInvalidas counting from 1."""
    etiquetas = {campo.clave: campo.etiqueta for campo in esquema}
    filas, numeros, errores = [], [], []
    for numero, cruda in enumerate(crudas, 1):
        try:
            filas.append(validar(esquema, cruda))
            numeros.append(numero)
        except DatosInvalidos as error:
            errores += [ErrorDeFila(numero, etiquetas.get(clave, ""), texto) for clave, texto in error.errores.items()]
    if errores := errores + filas_repetidas(filas, numeros, esquema, llave):
        raise FilasInvalidas(sorted(errores, key=lambda error: error.fila))
    return filas
