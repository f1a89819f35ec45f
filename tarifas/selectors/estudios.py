"""Studies and their results."""

from functools import lru_cache
from typing import Any
from uuid import UUID

from nucleo.campos import de_json
from nucleo.errores import ErrorDeNegocio
from tarifas.calculo.estudios import calcular
from tarifas.contrato import registro
from tarifas.contrato.estudio import Metodo, Resultado
from tarifas.models import Estudio


def metodo_de(clave: str) -> Metodo:
    metodos = registro.metodos()
    if clave not in metodos:
        raise ErrorDeNegocio(f"No existe el método «{clave}». Elija: {', '.join(sorted(metodos))}.")
    return metodos[clave]


def filas_de(estudio: Estudio) -> list[dict[str, Any]]:
    columnas = metodo_de(estudio.metodo).columnas
    return [de_json(columnas, fila) for fila in estudio.filas]


def opciones_de(estudio: Estudio) -> dict[str, Any]:
    return de_json(metodo_de(estudio.metodo).opciones, estudio.opciones)


@lru_cache(maxsize=8)
def _resultado(token: UUID) -> Resultado:
    estudio = Estudio.objects.get(token=token)
    return calcular(metodo_de(estudio.metodo), filas_de(estudio), opciones_de(estudio))


def resultado_de(estudio: Estudio) -> Resultado:
    """Worked out again from the frozen inputs, once per process."""
    if not estudio.calculado:
        raise ErrorDeNegocio("El estudio aún no se ha calculado.")
    return _resultado(estudio.token)


def es_del_ramo(metodo: str, ramo: str) -> bool:
    """A method that belongs to no ramo suits them all."""
    duenos = {uno.clave for uno in registro.ramos() if any(propio.clave == metodo for propio in uno.estudios())}
    return not duenos or ramo in duenos
