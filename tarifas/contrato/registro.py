"""The ramos and study methods installed. Each app registers its own at start-up."""

from nucleo.errores import ErrorDeNegocio
from tarifas.contrato.estudio import Metodo
from tarifas.contrato.ramo import Ramo

_ramos: dict[str, Ramo] = {}
_metodos_generales: dict[str, Metodo] = {}


def registrar_ramo(ramo: Ramo) -> None:
    _ramos[ramo.clave] = ramo


def registrar_metodo(metodo: Metodo) -> None:
    """For a method that belongs to no ramo."""
    _metodos_generales[metodo.clave] = metodo


def ramos() -> list[Ramo]:
    return sorted(_ramos.values(), key=lambda uno: uno.nombre)


def ramo(clave: str) -> Ramo:
    if clave not in _ramos:
        raise ErrorDeNegocio(f"El ramo «{clave}» no está instalado.")
    return _ramos[clave]


def metodos() -> dict[str, Metodo]:
    return {metodo.clave: metodo for uno in ramos() for metodo in uno.estudios()} | _metodos_generales
