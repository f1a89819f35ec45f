"""Business time. The demonstration and the benchmarks move it to build a past through the real services."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time, timedelta

from django.utils import timezone

_desfase: ContextVar[timedelta] = ContextVar("desfase", default=timedelta())


def ahora() -> datetime:
    return timezone.now() + _desfase.get()


def hoy() -> date:
    return timezone.localdate(ahora())


def a_las(dia: date, hora: time = time.min) -> datetime:
    """That time of day, by default its start, in the installation's time zone."""
    return timezone.make_aware(datetime.combine(dia, hora))


@contextmanager
def situado_en(momento: datetime | date) -> Iterator[None]:
    """The clock runs on from that instant; from ten in the morning if given a day."""
    if not isinstance(momento, datetime):
        momento = a_las(momento, time(10))
    marca = _desfase.set(momento - timezone.now())
    try:
        yield
    finally:
        _desfase.reset(marca)
