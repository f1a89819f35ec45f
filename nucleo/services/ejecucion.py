"""Running jobs. Celery workers and the built-in workers share every step."""

import logging
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection, transaction
from django.db.models import Count, F, Q
from django.utils import timezone

from nucleo import reloj
from nucleo.campos import a_json
from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Trabajo, Usuario
from nucleo.selectors.trabajos import trabajos_listos
from nucleo.services.trabajos import TAREAS, avisar_al_broker, encolar
from nucleo.services.transacciones import bloquear, transaccion

registro = logging.getLogger(__name__)
Estado = Trabajo.Estado

INTENTOS = 8  # waits double from two seconds, so a job outlasts an outage of about four minutes
POR_BARRIDO = 200


class _ArriendoPerdido(Exception):
    """Another worker has taken the job over."""


def _fin_del_arriendo() -> datetime:
    return timezone.now() + timedelta(seconds=settings.AMPARO_ARRIENDO_SEGUNDOS)


def _tomar(id_: int) -> Trabajo | None:
    if not trabajos_listos().filter(pk=id_).exists():
        return None
    # A plain condition on the row itself, which the database checks again after waiting for a rival's lock.
    libre = Trabajo.objects.filter(
        pk=id_, estado__in=[Estado.PENDIENTE, Estado.EN_CURSO], libre_desde__lte=timezone.now()
    )
    arriendo = uuid.uuid4()
    libre.update(estado=Estado.EN_CURSO, arriendo=arriendo, libre_desde=_fin_del_arriendo(), intentos=F("intentos") + 1)
    return Trabajo.objects.select_related("usuario").filter(pk=id_, arriendo=arriendo).first()


@contextmanager
def _renovando(trabajo: Trabajo) -> Iterator[None]:
    fin = threading.Event()

    def renovar() -> None:
        while not fin.wait(settings.AMPARO_ARRIENDO_SEGUNDOS / 3):
            try:
                propio = Trabajo.objects.filter(pk=trabajo.pk, arriendo=trabajo.arriendo)
                propio.update(libre_desde=_fin_del_arriendo())
            except DatabaseError as error:
                registro.warning("The lease of job %s was not renewed: %s", trabajo.pk, error)
        connection.close()

    threading.Thread(target=renovar, daemon=True).start()
    try:
        yield
    finally:
        fin.set()


def _actualizar_familia(id_: int | None) -> None:
    """A parent shows its children's progress and ends as they do."""
    while id_ is not None:
        padre = bloquear(Trabajo(pk=id_))
        hijos = padre.hijos.aggregate(total=Count("pk"), hecho=Count("pk", filter=Q(estado=Estado.TERMINADO)))
        padre.hecho, padre.total = hijos["hecho"], hijos["total"]
        if fallido := padre.hijos.filter(estado=Estado.FALLIDO).first():
            padre.estado, padre.error, padre.terminado = Estado.FALLIDO, fallido.error, timezone.now()
        elif padre.hecho == padre.total:
            padre.estado, padre.terminado = Estado.TERMINADO, timezone.now()
        padre.save()
        id_ = padre.padre_id


@transaction.atomic
def _soltar(trabajo: Trabajo, **cambios: Any) -> None:
    if not Trabajo.objects.filter(pk=trabajo.pk, arriendo=trabajo.arriendo).update(arriendo=None, **cambios):
        raise _ArriendoPerdido
    _actualizar_familia(trabajo.pk if cambios["estado"] == Estado.ESPERANDO else trabajo.padre_id)


def _correr(trabajo: Trabajo) -> None:
    if trabajo.intentos > INTENTOS:
        raise ErrorDeNegocio(f"El proceso que lo atendía se detuvo {INTENTOS} veces antes de terminar.")
    tarea = TAREAS[trabajo.tarea]
    with _renovando(trabajo), transaccion() if tarea.atomica else nullcontext():
        trabajo.hijos.all().delete()  # left by an attempt that was cut short; none of them has started
        resultado = a_json(tarea.funcion(trabajo, **trabajo.argumentos))
        if trabajo.hijos.exists():
            _soltar(trabajo, estado=Estado.ESPERANDO, resultado=resultado, error="")
        else:
            _soltar(trabajo, estado=Estado.TERMINADO, resultado=resultado, error="", terminado=timezone.now())


def _fallar(trabajo: Trabajo, error: Exception) -> None:
    rechazo = isinstance(error, ErrorDeNegocio | SinPermiso)
    motivo = str(error) if rechazo else f"Error técnico ({type(error).__name__}): {error}"
    if not rechazo:
        registro.error("Job %s (%s) failed on attempt %s", trabajo.pk, trabajo.tarea, trabajo.intentos, exc_info=error)
    trabajo.hijos.filter(intentos=0, padre__arriendo=trabajo.arriendo).delete()
    if rechazo or trabajo.intentos >= INTENTOS:
        _soltar(trabajo, estado=Estado.FALLIDO, error=motivo, terminado=timezone.now())
    else:
        espera = timedelta(seconds=2**trabajo.intentos)
        _soltar(trabajo, estado=Estado.PENDIENTE, error=motivo, libre_desde=timezone.now() + espera)


def ejecutar(id_: int, propagar: bool = False) -> bool:
    """Run the job if it is free to take, and say whether it was. ``propagar`` lets a technical error through."""
    trabajo = _tomar(id_)
    if trabajo is None:
        return False
    try:
        try:
            _correr(trabajo)
        except _ArriendoPerdido:
            raise
        except Exception as error:
            _fallar(trabajo, error)
            if propagar and not isinstance(error, ErrorDeNegocio | SinPermiso):
                raise
    except _ArriendoPerdido:
        registro.warning("Job %s was taken over by another worker", id_)
    if settings.REDIS_URL:
        # What this one has unblocked: its children, or the next stage beside it or beside its parent.
        abuelo = trabajo.padre.padre_id if trabajo.padre else None
        siguientes = Q(padre=id_) | Q(padre__in=[trabajo.padre_id, abuelo], etapa__gt=0)
        avisar_al_broker(trabajos_listos().filter(siguientes).values_list("pk", flat=True))
    return True


def ejecutar_siguiente(propagar: bool = False) -> bool:
    return any(ejecutar(id_, propagar) for id_ in trabajos_listos().values_list("pk", flat=True)[:10])


def ejecutar_ahora(trabajo: Trabajo) -> Trabajo:
    """Run a job and its family in this process, for commands. Workers may take parts too; it does not wait for them."""
    familia = Q(pk=trabajo.pk) | Q(padre=trabajo) | Q(padre__padre=trabajo)
    while any(ejecutar(id_, propagar=True) for id_ in trabajos_listos().filter(familia).values_list("pk", flat=True)):
        pass
    trabajo.refresh_from_db()
    return trabajo


def barrer() -> None:
    """Queue the periodic tasks that are due, and offer the broker what it has lost or was never given."""
    hoy = reloj.hoy()
    for tarea in TAREAS.values():
        if tarea.cada:
            clave = f"{tarea.nombre}:{hoy if tarea.cada == 'dia' else hoy.replace(day=1)}"
            encolar(tarea, Usuario.objects.sistema(), tarea.descripcion, clave=clave)
    avisar_al_broker(trabajos_listos().values_list("pk", flat=True)[:POR_BARRIDO])


def atender(detener: threading.Event) -> None:
    """The built-in worker: serve the table until told to stop."""
    proximo_barrido = timezone.now()
    while not detener.is_set():
        try:
            close_old_connections()
            if timezone.now() >= proximo_barrido:
                barrer()
                proximo_barrido = timezone.now() + timedelta(minutes=1)
            if not ejecutar_siguiente():
                detener.wait(0.25)
        except DatabaseError:
            registro.exception("The database did not answer; the worker will try again")
            detener.wait(2)
