"""Numbers with no gaps: the counter moves in the transaction that uses it, and stays locked until that one ends."""

from django.db import connection
from django.db.transaction import TransactionManagementError

from nucleo.models import Contador


def tomar_folios(serie: str, cantidad: int) -> range:
    if not connection.in_atomic_block:
        raise TransactionManagementError("A folio is taken inside the transaction that uses it.")
    tabla = Contador._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {tabla} (serie, ultimo) VALUES (%s, %s) "
            f"ON CONFLICT (serie) DO UPDATE SET ultimo = {tabla}.ultimo + excluded.ultimo RETURNING ultimo",
            [serie, cantidad],
        )
        (ultimo,) = cursor.fetchone()
    return range(ultimo - cantidad + 1, ultimo + 1)


def como_folio(serie: str, numero: int) -> str:
    return f"{serie}-{numero:06d}"


def tomar_folio(serie: str) -> str:
    """The next folio of a series, as printed: ``REC-000042``."""
    return como_folio(serie, tomar_folios(serie, 1)[0])
