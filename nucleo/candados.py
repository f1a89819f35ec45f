"""The triggers that make history append-only.

They follow the models: they come off before migrations, which on SQLite rebuild tables, and go back on afterwards.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.db import connection, transaction

from nucleo.models import Inmutable

_MENSAJE = "Este registro no se puede cambiar ni borrar"
_FUNCION = f"""
CREATE OR REPLACE FUNCTION amparo_candado() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_LEVEL = 'STATEMENT' OR TG_NARGS = 0 THEN
        RAISE integrity_constraint_violation USING MESSAGE = '{_MENSAJE}: ' || TG_TABLE_NAME;
    END IF;
    DECLARE congelado boolean;
    BEGIN
        EXECUTE 'SELECT ' || TG_ARGV[0] || ' FROM (SELECT ($1).*) AS old' INTO congelado USING OLD;
        IF congelado THEN
            RAISE integrity_constraint_violation USING MESSAGE = '{_MENSAJE}: ' || TG_TABLE_NAME;
        END IF;
    END;
    RETURN COALESCE(NEW, OLD);
END $$
"""


def _sentencias(modelo: type[Inmutable]) -> Iterator[str]:
    tabla, congelado = modelo._meta.db_table, modelo.congelado_si
    sqlite = connection.vendor == "sqlite"
    distinto = "IS NOT" if sqlite else "IS DISTINCT FROM"
    fijas = [campo.column for campo in modelo._meta.local_concrete_fields if campo.name not in modelo.mutables]
    cambia = " OR ".join(f'OLD."{columna}" {distinto} NEW."{columna}"' for columna in fijas)
    for evento, cuando in (("UPDATE", cambia), ("DELETE", "TRUE")):
        cabecera = f'CREATE TRIGGER "candado_{evento[0]}_{tabla}" BEFORE {evento} ON "{tabla}" FOR EACH ROW'
        if sqlite:
            yield f"{cabecera} WHEN ({cuando}) AND ({congelado}) BEGIN SELECT RAISE(ABORT, '{_MENSAJE}: {tabla}'); END"
        else:  # PostgreSQL allows no subquery in WHEN, so the function evaluates the model's condition.
            condicion = congelado.replace("'", "''")
            yield f"{cabecera} WHEN ({cuando}) EXECUTE FUNCTION amparo_candado('{condicion}')"
    if not sqlite:
        yield f'CREATE TRIGGER "candado_T_{tabla}" BEFORE TRUNCATE ON "{tabla}" EXECUTE FUNCTION amparo_candado()'


def quitar_candados() -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'candado_*'")
            for (nombre,) in cursor.fetchall():
                cursor.execute(f'DROP TRIGGER "{nombre}"')
        else:
            cursor.execute("DROP FUNCTION IF EXISTS amparo_candado CASCADE")


def poner_candados() -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        quitar_candados()
        if connection.vendor != "sqlite":
            cursor.execute(_FUNCION)
        tablas = set(connection.introspection.table_names(cursor))
        for modelo in apps.get_models():
            if issubclass(modelo, Inmutable) and modelo._meta.db_table in tablas and not modelo._meta.proxy:
                for sentencia in _sentencias(modelo):
                    cursor.execute(sentencia)


@contextmanager
def sin_candados() -> Iterator[None]:
    """For restoring a backup, and for tests that corrupt a row on purpose."""
    quitar_candados()
    try:
        yield
    finally:
        poner_candados()
