"""Progress made inside one long transaction, whose rows nobody else can see yet. It goes through the file storage."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from nucleo.models import Trabajo

registro = logging.getLogger(__name__)
SEGUNDOS_ENTRE_AVISOS = 1


def _ruta(trabajo: Trabajo) -> str:
    return f"avances/{trabajo.token.hex}"


@contextmanager
def _sin_detener_el_trabajo() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        registro.warning("A job's progress could not be kept in the storage: %s", error)


@contextmanager
def avance_visible(trabajo: Trabajo | None) -> Iterator[Callable[[int, int], None]]:
    """Gives a function of (done, total) that is cheap enough to call for every row."""
    proximo, escrito = time.monotonic() + SEGUNDOS_ENTRE_AVISOS, False

    def avisar(hecho: int, total: int) -> None:
        nonlocal proximo, escrito
        if trabajo and time.monotonic() >= proximo:
            proximo, escrito = time.monotonic() + SEGUNDOS_ENTRE_AVISOS, True
            with _sin_detener_el_trabajo():
                default_storage.delete(_ruta(trabajo))
                default_storage.save(_ruta(trabajo), ContentFile(f"{hecho} {total}".encode()))

    try:
        yield avisar
    finally:
        if trabajo and escrito:
            with _sin_detener_el_trabajo():
                default_storage.delete(_ruta(trabajo))


def con_su_avance(trabajo: Trabajo) -> Trabajo:
    """Put that progress, if there is any, on the instance."""
    if trabajo.estado == Trabajo.Estado.EN_CURSO:
        with _sin_detener_el_trabajo():
            if default_storage.exists(_ruta(trabajo)):
                with default_storage.open(_ruta(trabajo)) as archivo:
                    trabajo.hecho, trabajo.total = map(int, archivo.read().split())
    return trabajo
