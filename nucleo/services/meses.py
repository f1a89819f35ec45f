"""Accounting months, each named by its first day."""

from datetime import date

from django.db import connection

from nucleo import reloj
from nucleo.fechas import mes_siguiente
from nucleo.models import MesCerrado, Usuario

_CERROJO_DE_CIERRE = 7001


def ultimo_mes_cerrado() -> date | None:
    return MesCerrado.objects.order_by("-mes").values_list("mes", flat=True).first()


def _cerrojo(funcion: str) -> None:
    """Postings share it and a close takes it alone. SQLite has one writer at a time anyway."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {funcion}(%s)", [_CERROJO_DE_CIERRE])


def mes_contable(dia: date | None = None) -> date:
    """Where an entry dated ``dia`` posts: its own month, but never a future month nor a closed one."""
    _cerrojo("pg_advisory_xact_lock_shared")
    hoy = reloj.hoy()
    mes = min(dia or hoy, hoy).replace(day=1)
    cerrado = ultimo_mes_cerrado()
    return mes_siguiente(cerrado) if cerrado and mes <= cerrado else mes


def esperar_asientos() -> None:
    """Wait for the postings under way. New ones wait until this transaction ends."""
    _cerrojo("pg_advisory_xact_lock")


def cerrar_mes(usuario: Usuario, mes: date) -> None:
    """From here on nothing posts in this month or an earlier one. It waits for postings under way."""
    esperar_asientos()
    MesCerrado.objects.get_or_create(mes=mes, defaults={"creado_por": usuario})
