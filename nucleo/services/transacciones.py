"""The transaction that every service runs in."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import models, transaction

from nucleo.errores import Conflicto, ErrorDeNegocio
from nucleo.models import Aprobacion, Idempotencia, Usuario

P = ParamSpec("P")
R = TypeVar("R")
M = TypeVar("M", bound=models.Model)


class RequiereAprobacion(ErrorDeNegocio):
    """The action is undone, and the request for approval is kept."""

    def __init__(self, aprobacion: Aprobacion) -> None:
        self.aprobacion = aprobacion
        super().__init__(f"Se envió a aprobación de otra persona. {' '.join(aprobacion.motivos)}")

    def conservar(self) -> None:
        pedida = self.aprobacion
        abiertas = Aprobacion.objects.filter(
            objeto=pedida.objeto, permiso=pedida.permiso, estado=Aprobacion.Estado.PENDIENTE
        )
        with transaction.atomic():
            abiertas.exclude(huella=pedida.huella).update(estado=Aprobacion.Estado.ANULADA)
            if existente := abiertas.first():
                self.aprobacion = existente
            else:
                pedida.pk = None
                pedida.save()


@contextmanager
def transaccion() -> Iterator[None]:
    """All or nothing, except that a request for approval survives the refusal that raised it."""
    try:
        with transaction.atomic():
            yield
    except RequiereAprobacion as espera:
        espera.conservar()
        raise


def servicio(funcion: Callable[P, R]) -> Callable[P, R]:
    @wraps(funcion)
    def en_transaccion(*args: P.args, **kwargs: P.kwargs) -> R:
        with transaccion():
            return funcion(*args, **kwargs)

    return en_transaccion


def bloquear(objeto: M) -> M:
    """Lock the row until the transaction ends and reload the instance from it.

    Take locks in one order: solicitud, póliza, siniestro, folios, reinsurance contracts.
    """
    objeto.refresh_from_db(from_queryset=type(objeto)._base_manager.select_for_update(no_key=True))
    return objeto


@servicio
def una_vez(usuario: Usuario, clave: str, accion: Callable[[], Any], huella: str = "") -> Any:
    """Run the action, or give the JSON answer it gave before. A failure is not remembered."""
    marca, nueva = Idempotencia.objects.get_or_create(creado_por=usuario, clave=clave, defaults={"huella": huella})
    if nueva:
        marca.respuesta = accion()
        marca.save(update_fields=["respuesta"])
    elif marca.huella != huella:
        raise Conflicto("Esa clave de idempotencia ya se usó con otros datos.")
    return marca.respuesta


def olvidar_clave(usuario: Usuario, clave: str) -> None:
    """``una_vez`` will run its action again for this key."""
    Idempotencia.objects.filter(creado_por=usuario, clave=clave).delete()


def olvidar_claves_antiguas(prefijo: str, limite: datetime) -> None:
    Idempotencia.objects.filter(clave__startswith=prefijo, creado__lt=limite).delete()
