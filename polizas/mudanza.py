"""The steps of moving in an existing book. Higher apps add theirs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from nucleo.importaciones import TipoDeImportacion, registrar_importacion
from nucleo.informe import Cuadro
from nucleo.puntos import Punto

BYTES_SIN_TRABAJO = 8_000  # each row goes through a whole service, so all but the smallest files are left to a job


def _un_solo_archivo() -> Iterable[tuple[str, str]]:
    return [("", "")]


@dataclass(frozen=True)
class PasoDeMudanza:
    """``cargado`` totals what has come in so far. ``destinos`` gives the name and key of each target of the import."""

    orden: int
    titulo: str
    tipo: TipoDeImportacion
    cargado: Callable[[], Cuadro]
    destinos: Callable[[], Iterable[tuple[str, str]]] = _un_solo_archivo


PASOS_DE_MUDANZA: Punto[PasoDeMudanza] = Punto()


def tipo_de_mudanza(*args: Any, **opciones: Any) -> TipoDeImportacion:
    comunes: dict[str, Any] = {"volver": lambda _: reverse("polizas:mudanza"), "bytes_sin_trabajo": BYTES_SIN_TRABAJO}
    return registrar_importacion(TipoDeImportacion(*args, **comunes | opciones))
