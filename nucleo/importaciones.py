"""Every upload of a table goes through one flow. An app declares what the rows are and what to do with them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias, TypeVar
from urllib.parse import urlencode

from django.urls import reverse

from nucleo.campos import Datos, Esquema
from nucleo.errores import ErrorDeFila, FilasInvalidas
from nucleo.informe import Cifra, Cuadro
from nucleo.models import Usuario
from nucleo.permisos import Permiso

T = TypeVar("T")
SegunDestino: TypeAlias = T | Callable[[Any], T]


@dataclass(frozen=True)
class Carga:
    """The typed rows of a file. ``numeros`` has each one's number in the sheet, for error messages."""

    usuario: Usuario
    destino: Any
    filas: Sequence[dict[str, Any]]
    numeros: Sequence[int]
    opciones: Datos
    archivo: str
    sha256: str
    avanzar: Callable[[int, int], None] = lambda hechas, total: None  # for a type that is slow row by row

    def rechazar(self, error: FilasInvalidas) -> NoReturn:
        """Raise again, with the sheet's numbers, the errors of a service that counts these rows from 1."""
        raise FilasInvalidas(
            [ErrorDeFila(self.numeros[uno.fila - 1], uno.columna, uno.mensaje) for uno in error.errores]
        ) from error


@dataclass(frozen=True)
class Importado:
    """What an import did, or would do. The preview shows its figures, tables and notices, but not ``mensaje``."""

    mensaje: str = ""
    url: str = ""  # where the person goes next
    cifras: Sequence[Cifra] = ()
    cuadros: Sequence[Cuadro] = ()
    avisos: Sequence[str] = ()
    moneda: str = ""


@dataclass(frozen=True)
class TipoDeImportacion:
    """``aplicar`` runs in one transaction and refuses with FilasInvalidas or any ErrorDeNegocio.

    The preview calls ``revisar``; without one, it runs ``aplicar`` and rolls it back. ``destino`` turns the key in the
    URL into the target record through a selector scoped to the user, raising DoesNotExist or KeyError; it is called
    again at every step. Whatever is ``SegunDestino`` may be a function of that record.
    """

    clave: str
    nombre: SegunDestino[str]
    permiso: Permiso
    esquema: SegunDestino[Esquema]
    aplicar: Callable[[Carga], Importado]
    revisar: Callable[[Carga], Importado] | None = None
    destino: Callable[[Usuario, str], Any] | None = None
    llave: SegunDestino[tuple[str, ...]] = ()
    opciones: SegunDestino[Esquema] = ()  # asked beside the file
    ayuda: SegunDestino[str] = ""
    volver: SegunDestino[str] = ""  # URL of the page that offers the import
    ejemplo: Callable[[Any], Iterable[Datos]] | None = None  # rows that the template comes with
    ancho: SegunDestino[tuple[str, str] | None] = None
    grupo: str = ""  # listed under this heading on the imports page; only for a type with no target
    bytes_sin_trabajo: int = 40_000  # a larger file is left to a job


TIPOS: dict[str, TipoDeImportacion] = {}


def registrar_importacion(tipo: TipoDeImportacion) -> TipoDeImportacion:
    TIPOS[tipo.clave] = tipo
    return tipo


def segun(valor: Any, destino: Any) -> Any:
    return valor(destino) if callable(valor) else valor


def url_de_importacion(tipo: TipoDeImportacion | str, destino: object = "") -> str:
    url = reverse("nucleo:importar", args=[tipo if isinstance(tipo, str) else tipo.clave])
    return f"{url}?{urlencode({'destino': destino})}" if destino else url
