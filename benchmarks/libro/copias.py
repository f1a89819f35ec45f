"""Multiplying the cases with one INSERT … SELECT for each table. Copy n moves every id and folio up by n strides."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from random import Random
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.models import F, Max

from benchmarks.libro.moldes import AGENTES, APELLIDO, CIFRA, SEMILLA
from nucleo.models import Anotacion, Contador, Persona, Plazo
from polizas.models import Inciso, Partida, Poliza
from reaseguro.models import Cesion, PrimaCedida, SiniestroCedido
from siniestros.models import Siniestro

Modelo = type[models.Model]
_SILABAS = [consonante + vocal for consonante, vocal in product("bcdfglmnprst", "aeiou")]
_CON_CIFRA = ("descripcion", "datos", "identificadores")
_DIGITOS = 6  # of a folio


def describir() -> str:
    modelos = {"policies": Poliza, "vehicles": Inciso, "posted lines": Partida, "claims": Siniestro}
    return ", ".join(f"{modelo._default_manager.count():,} {nombre}" for nombre, modelo in modelos.items())


def _modelos() -> list[Modelo]:
    del_negocio = (
        modelo
        for app in ("polizas", "siniestros")
        for modelo in apps.get_app_config(app).get_models(include_auto_created=True)
    )
    todos: list[Modelo] = [*del_negocio, Cesion, PrimaCedida, SiniestroCedido, Persona, Anotacion, Plazo]
    return [modelo for modelo in todos if modelo._default_manager.exists()]


class _Copiador:
    """Writes the SQL. ``t`` is the original row and ``c`` the copy's."""

    def __init__(self) -> None:
        self.pasos = {modelo: modelo._default_manager.aggregate(paso=Max("pk"))["paso"] for modelo in _modelos()}
        self.series = dict(Contador.objects.values_list("serie", "ultimo"))
        self.sqlite = connection.vendor == "sqlite"

    def _renumerar(self, columna: str, pasos: dict[str, int], digitos: int = 0) -> str:
        """Text that is one of these prefixes and then a number."""
        casos = []
        for prefijo, paso in pasos.items():
            numero = f"CAST(substr({columna}, {len(prefijo) + 1}) AS INTEGER) + c.n * {paso}"
            if digitos:
                numero = (
                    f"printf('%0{digitos}d', {numero})" if self.sqlite else f"to_char({numero}, 'FM999{'0' * digitos}')"
                )
            casos.append(f"WHEN substr({columna}, 1, {len(prefijo)}) = '{prefijo}' THEN '{prefijo}' || ({numero})")
        return f"CASE {' '.join(casos)} ELSE {columna} END"

    def _valor(self, modelo: Modelo, campo: Any) -> str:
        columna, apunta_a = f't."{campo.column}"', campo.related_model or (campo.primary_key and modelo)
        if campo.name == "agente":
            return f"{columna} + c.n % {AGENTES}"
        if apunta_a:
            return f"{columna} + c.n * {self.pasos.get(apunta_a, 0)}"
        if isinstance(campo, models.UUIDField):
            texto = f"substr(replace(CAST({columna} AS TEXT), '-', ''), 1, 24) || c.hexadecimal"
            return texto if self.sqlite else f"CAST({texto} AS UUID)"
        if campo.name.startswith("folio") or (modelo, campo.name) == (Poliza, "numero"):
            return self._renumerar(columna, {f"{serie}-": paso for serie, paso in self.series.items()}, _DIGITOS)
        if campo.name == "objeto":
            return self._renumerar(columna, {f"{uno._meta.label_lower}:": paso for uno, paso in self.pasos.items()})
        if campo.name in _CON_CIFRA:
            texto = f"replace(CAST({columna} AS TEXT), '{CIFRA}', c.cifra)"
            return texto if self.sqlite else f"CAST({texto} AS {campo.db_type(connection)})"
        marcas = {"valor": (CIFRA.lower(), "cifra"), "busqueda": (APELLIDO.lower(), "plegado")}
        if marca := (marcas | {"nombre": (APELLIDO, "apellido")}).get(campo.name):
            return f"replace({columna}, '{marca[0]}', c.{marca[1]})"
        return columna

    def _filtro(self, modelo: Modelo) -> str:
        if modelo is Persona:
            return "NOT t.es_agente"
        if modelo in (Anotacion, Plazo):
            return "t.objeto LIKE 'polizas.%' OR t.objeto LIKE 'siniestros.%'"
        return "TRUE"

    def sentencias(self, modelo: Modelo) -> Iterator[str]:
        tabla, campos = modelo._meta.db_table, modelo._meta.concrete_fields
        columnas = ", ".join(f'"{campo.column}"' for campo in campos)
        valores = ", ".join(self._valor(modelo, campo) for campo in campos)
        yield f"CREATE TEMPORARY TABLE originales AS SELECT * FROM {tabla} t WHERE {self._filtro(modelo)}"
        # Copy by copy, so that rows lie in the order of their ids, as they do in a real book.
        origen = "originales" if self.sqlite else "LATERAL (SELECT * FROM originales WHERE c.n > 0 OFFSET 0)"
        yield f"INSERT INTO {tabla} ({columnas}) SELECT {valores} FROM copias c CROSS JOIN {origen} t"
        yield "DROP TABLE originales"


@contextmanager
def _carga_rapida(cursor: Any, modelos: list[Modelo]) -> Iterator[None]:
    """Foreign keys go unchecked, and plain indexes are built once, at the end."""
    if connection.vendor == "sqlite":
        ajustes = ["PRAGMA foreign_keys=OFF", "PRAGMA journal_mode=OFF", "PRAGMA synchronous=OFF"]
        consulta = "SELECT tbl_name, name, sql FROM sqlite_master WHERE type = 'index' AND sql LIKE 'CREATE INDEX%'"
    else:
        ajustes = ["SET session_replication_role = replica", "SET maintenance_work_mem = '256MB'", "SET jit = off"]
        consulta = "SELECT tablename, indexname, indexdef FROM pg_indexes WHERE indexdef LIKE 'CREATE INDEX%'"
    for sentencia in [*ajustes, consulta]:
        cursor.execute(sentencia)
    tablas = {modelo._meta.db_table for modelo in modelos}
    indices = {nombre: sql for tabla, nombre, sql in cursor.fetchall() if tabla in tablas}
    with transaction.atomic():
        for nombre in indices:
            cursor.execute(f'DROP INDEX "{nombre}"')
        yield
        for sql in [*indices.values(), *connection.ops.sequence_reset_sql(no_style(), modelos)]:
            cursor.execute(sql)
    # What autovacuum would have done by the time that a real book reached this size.
    cursor.execute("PRAGMA journal_mode=WAL" if connection.vendor == "sqlite" else "VACUUM ANALYZE")


def multiplicar(veces: int) -> None:
    """Leave the database with that many times its business."""
    copiador, azar = _Copiador(), Random(SEMILLA)
    apellidos = {n: "".join(azar.choices(_SILABAS, k=3)) for n in range(1, veces)}
    with connection.cursor() as cursor, _carga_rapida(cursor, list(copiador.pasos)):
        cursor.execute(
            "CREATE TEMPORARY TABLE copias (n INTEGER, hexadecimal TEXT, cifra TEXT, apellido TEXT, plegado TEXT)"
        )
        cursor.executemany(
            "INSERT INTO copias VALUES (%s, %s, %s, %s, %s)",
            [(n, f"{n:08x}", f"{n:05d}", apellido.capitalize(), apellido) for n, apellido in apellidos.items()],
        )
        for modelo in copiador.pasos:
            for sentencia in copiador.sentencias(modelo):
                cursor.execute(sentencia)
        Contador.objects.update(ultimo=F("ultimo") * veces)
