"""Refusals that people read. Their text is Spanish and names the cause."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


class ErrorDeNegocio(Exception):
    """The request breaks a business rule. Nothing was saved."""


class DatosInvalidos(ErrorDeNegocio):
    """Messages by field key. A cell of a repeating group has the key ``lotes.0.hectareas``."""

    def __init__(self, errores: Mapping[str, str]) -> None:
        self.errores = dict(errores)
        super().__init__(" ".join(self.errores.values()))


@dataclass(frozen=True)
class ErrorDeFila:
    """``fila`` is the number that the person sees in the spreadsheet or on the screen."""

    fila: int
    columna: str
    mensaje: str

    def __str__(self) -> str:
        lugar = f"Fila {self.fila}, columna «{self.columna}»" if self.columna else f"Fila {self.fila}"
        return f"{lugar}: {self.mensaje}"


class FilasInvalidas(ErrorDeNegocio):
    """Every faulty row of a table."""

    MOSTRADOS = 20

    def __init__(self, errores: Sequence[ErrorDeFila]) -> None:
        self.errores = tuple(errores)
        lineas = [str(error) for error in self.errores[: self.MOSTRADOS]]
        if len(self.errores) > self.MOSTRADOS:
            lineas.append(f"Hay {len(self.errores) - self.MOSTRADOS} errores más.")
        super().__init__("\n".join(lineas))


class Conflicto(ErrorDeNegocio):
    """Someone else changed the record after it was read."""


class SinPermiso(Exception):
    """The user's roles do not allow the action."""
