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


@contextmanager
def situado_en(momento: datetime | date) -> Iterator[None]:
    """The clock runs on from that instant; from ten in the morning if given a day."""
    if not isinstance(momento, datetime):
        momento = timezone.make_aware(datetime.combine(momento, time(10)))
    marca = _desfase.set(momento - timezone.now())
    try:
        yield
    finally:
        _desfase.reset(marca)
