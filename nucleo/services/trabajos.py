"""Declaring tasks and queueing jobs.

A job is a row written in the business transaction. A broker, when there is one, only carries its id.
"""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.db.models import Model, Q
from django.utils import timezone

from nucleo.campos import Datos, a_json
from nucleo.errores import Conflicto
from nucleo.models import Trabajo, Usuario, referencia
from nucleo.permisos import REINTENTAR_TRABAJOS, exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio

registro = logging.getLogger(__name__)


@dataclass(frozen=True)
class Tarea:
    nombre: str
    funcion: Callable[..., Any]
    atomica: bool
    cada: Literal["dia", "mes"] | None
    descripcion: str


TAREAS: dict[str, Tarea] = {}


def tarea(
    nombre: str, *, atomica: bool = False, cada: Literal["dia", "mes"] | None = None, descripcion: str = ""
) -> Callable[[Callable[..., Any]], Tarea]:
    """Declare ``funcion(trabajo, **argumentos)``; what it returns is kept as the job's JSON result.

    A task can be cut short and run again, so it must be safe to repeat. An ``atomica`` one commits together with its
    job's end, which makes it happen exactly once, but on SQLite holds the write lock while it runs. One with ``cada``
    is queued once a day or once a month. ErrorDeNegocio fails the job at once; other errors are retried.
    """

    def declarar(funcion: Callable[..., Any]) -> Tarea:
        TAREAS[nombre] = Tarea(nombre, funcion, atomica, cada, descripcion)
        return TAREAS[nombre]

    return declarar


def avisar_al_broker(ids: Iterable[int]) -> None:
    """A broker that is down loses nothing: the sweep offers the job again."""
    if not settings.REDIS_URL:
        return
    try:
        with current_app.connection_for_write() as conexion:
            conexion.ensure_connection(max_retries=0)
            for id_ in ids:
                current_app.send_task("nucleo.ejecutar", [id_], connection=conexion, retry=False)
    except Exception as error:
        registro.warning("The broker did not take a job; it stays in the table: %s", error)


def encolar(
    tarea: Tarea | str,
    usuario: Usuario,
    descripcion: str,
    argumentos: Datos | None = None,
    *,
    clave: str | None = None,
    objeto: Model | None = None,
    url: str = "",
    padre: Trabajo | None = None,
    etapa: int = 0,
    prioridad: int = 0,
) -> Trabajo:
    """Queue a job, or return the one that already has this ``clave``.

    A running task splits its work by queueing children with ``padre=trabajo``. They start when it returns, each
    ``etapa`` after the lower ones have finished, and the parent ends with the last of them. Higher ``prioridad`` goes
    first. ``url`` is where the person goes when the job is done.
    """
    nombre = tarea if isinstance(tarea, str) else tarea.nombre
    datos = {
        "tarea": TAREAS[nombre].nombre,
        "usuario": usuario,
        "descripcion": descripcion[:250],
        "argumentos": a_json(argumentos or {}),
        "objeto": referencia(objeto) if objeto else "",
        "url": url,
        "padre": padre,
        "etapa": etapa,
        "prioridad": padre.prioridad if padre else prioridad,
    }
    if clave is None:
        trabajo, nuevo = Trabajo.objects.create(**datos), True
    else:
        trabajo, nuevo = Trabajo.objects.get_or_create(clave=clave, defaults=datos)
    if nuevo and padre is None:
        transaction.on_commit(lambda: avisar_al_broker([trabajo.pk]))
    return trabajo


def avanzar(trabajo: Trabajo, hecho: int, total: int) -> None:
    """Report progress. Others see it when the transaction around it, if any, ends."""
    Trabajo.objects.filter(pk=trabajo.pk, arriendo=trabajo.arriendo).update(hecho=hecho, total=total)


@servicio
def reintentar(usuario: Usuario, trabajo: Trabajo) -> None:
    """Queue again what failed in the job's family, keeping the parts that finished."""
    exigir(usuario, REINTENTAR_TRABAJOS)
    while trabajo.padre:
        trabajo = trabajo.padre
    if bloquear(trabajo).estado != Trabajo.Estado.FALLIDO:
        raise Conflicto("Solo se reintenta un trabajo que falló.")
    nivel, ids = [trabajo.pk], []
    while nivel:
        ids += nivel
        nivel = list(Trabajo.objects.filter(padre__in=nivel).values_list("pk", flat=True))
    fallidos = Trabajo.objects.filter(pk__in=ids, estado=Trabajo.Estado.FALLIDO)
    por_un_hijo = list(fallidos.filter(hijos__estado=Trabajo.Estado.FALLIDO).values_list("pk", flat=True))
    fallidos.filter(pk__in=por_un_hijo).update(estado=Trabajo.Estado.ESPERANDO, error="", terminado=None)
    fallidos.filter(~Q(pk__in=por_un_hijo)).update(
        estado=Trabajo.Estado.PENDIENTE, intentos=0, error="", terminado=None, libre_desde=timezone.now()
    )
    anotar(usuario, trabajo, "Reintentó el trabajo")
    transaction.on_commit(lambda: avisar_al_broker(ids))
