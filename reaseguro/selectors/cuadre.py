"""Proof from the stored rows that ceded and retained add up to gross."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db import connection

from nucleo import formato
from nucleo.dinero import de_centavos
from polizas.models import Inciso, Partida
from reaseguro.models import PrimaCedida, SiniestroCedido
from siniestros.models import Asiento, Clase, Siniestro


def _diferencias(repartido: str, bruto: str, *parametros: Any) -> list[tuple[int, Decimal, Decimal]]:
    """Each query gives (key, centavos). Keys that were never ceded have nothing to prove."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH r (llave, total) AS ({repartido}), b (llave, total) AS ({bruto}) "
            "SELECT r.llave, r.total, COALESCE(b.total, 0) FROM r LEFT JOIN b ON b.llave = r.llave "
            "WHERE r.total <> COALESCE(b.total, 0) ORDER BY r.llave",
            parametros,
        )
        return [(llave, de_centavos(int(uno)), de_centavos(int(otro))) for llave, uno, otro in cursor.fetchall()]


def _frase(sujeto: str, concepto: str, repartido: Decimal, bruto: Decimal) -> str:
    suma, debido = formato.dinero(repartido), formato.dinero(bruto)
    return f"{sujeto}, {concepto}: cedido más retenido da {suma} y el bruto es {debido}."


def descuadres() -> Iterator[str]:
    for inciso, *importes in _diferencias(
        f"SELECT inciso_id, SUM(importe) FROM {PrimaCedida._meta.db_table} GROUP BY inciso_id",
        f"SELECT inciso_id, SUM(propio) FROM {Partida._meta.db_table} GROUP BY inciso_id",
    ):
        yield _frase(f"Inciso {Inciso.objects.get(pk=inciso).folio}", "prima", *importes)
    for columna, bruto in (("pagado", "pagado"), ("incurrido", "pagado + reserva")):
        for siniestro, *importes in _diferencias(
            f"SELECT siniestro_id, SUM({columna}) FROM {SiniestroCedido._meta.db_table} WHERE capa = 0 GROUP BY 1",
            f"SELECT siniestro_id, SUM({bruto}) FROM {Asiento._meta.db_table} WHERE clase <> %s GROUP BY 1",
            Clase.MORA.value,
        ):
            yield _frase(str(Siniestro.objects.get(pk=siniestro)), columna, *importes)
