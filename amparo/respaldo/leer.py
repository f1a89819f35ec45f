"""Restoring a backup into an empty installation.

The schema is first brought to the backup's own migrations and only then forward, so an older release's backup opens.
"""

import json
import os
import zlib
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from amparo import instalacion
from amparo.respaldo import formato
from nucleo.candados import quitar_candados
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Empresa


def _exigir_vacia() -> None:
    if Empresa._meta.db_table in connection.introspection.table_names() and Empresa.objects.exists():
        raise ErrorDeNegocio("Aquí ya hay una instalación. Restaure en una carpeta de datos o una base de datos vacía.")


def _esquema_del_respaldo(migraciones: set[tuple[str, str]]) -> Any:
    """Migrate to where the backup was made, and give the models as they were then."""
    ejecutor = MigrationExecutor(connection)
    if desconocidas := migraciones - set(ejecutor.loader.graph.nodes):
        raise ErrorDeNegocio(f"El respaldo es de una versión más nueva de Amparo ({'.'.join(min(desconocidas))}).")
    if set(ejecutor.loader.applied_migrations) - migraciones:
        raise ErrorDeNegocio("El respaldo es de una versión anterior: restáurelo en una base de datos sin tablas.")
    if migraciones == set(ejecutor.loader.graph.nodes):
        instalacion.preparar()
        return apps
    objetivos = sorted(migraciones)
    hojas = [
        nodo
        for nodo in objetivos
        if not {hijo.key for hijo in ejecutor.loader.graph.node_map[nodo].children} & migraciones
    ]
    return ejecutor.migrate(hojas).apps


def _cargar_tabla(modelo: type[Model], nombres: list[str], lineas: Iterable[bytes]) -> int:
    """Straight to SQL: saving a model would stamp today's date on some of its fields."""
    campos: list[Any] = [modelo._meta.get_field(nombre) for nombre in nombres]
    columnas = ", ".join(connection.ops.quote_name(campo.column) for campo in campos)
    orden = f'INSERT INTO "{modelo._meta.db_table}" ({columnas}) VALUES ({", ".join(["%s"] * len(campos))})'
    filas = (
        [
            None if valor is None else campo.get_db_prep_save(campo.to_python(valor), connection)
            for campo, valor in zip(campos, json.loads(linea), strict=True)
        ]
        for linea in lineas
    )
    cargadas = 0
    with connection.cursor() as cursor:
        while lote := list(islice(filas, formato.LOTE)):
            cursor.executemany(orden, lote)
            cargadas += len(lote)
    return cargadas


def _cargar_archivos(zip_: ZipFile, rutas: Iterable[str]) -> None:
    for ruta in rutas:
        contenido = zip_.read(formato.ruta_de_archivo(ruta))
        default_storage.delete(ruta)
        default_storage.save(ruta, ContentFile(contenido))


def _restaurar(zip_: ZipFile) -> int:
    manifiesto = json.loads(zip_.read(formato.MANIFIESTO))
    if manifiesto["formato"] > formato.FORMATO:
        raise ErrorDeNegocio("El respaldo es de una versión más nueva de Amparo.")
    clave = zip_.read(formato.CLAVE)
    if os.environ.get("SECRET_KEY", "") not in ("", clave.decode()):
        raise ErrorDeNegocio(
            "La variable SECRET_KEY no es la clave del respaldo, y con ella nadie podría usar su segundo factor. "
            f"Quítela, o ponga la que viene en el archivo «{formato.CLAVE}» del respaldo."
        )
    instalacion.crear_carpeta()
    _exigir_vacia()
    modelos = formato.modelos(_esquema_del_respaldo({(app, nombre) for app, nombre in manifiesto["migraciones"]}))
    if ausentes := manifiesto["tablas"].keys() - modelos.keys():
        raise ErrorDeNegocio(f"El respaldo trae datos de un ramo que no está instalado: {min(ausentes)}.")
    with transaction.atomic(), connection.cursor() as cursor:
        quitar_candados()
        for modelo in modelos.values():
            cursor.execute(f'DELETE FROM "{modelo._meta.db_table}"')
        for etiqueta, tabla in manifiesto["tablas"].items():
            with zip_.open(formato.ruta_de_tabla(etiqueta)) as lineas:
                if _cargar_tabla(modelos[etiqueta], tabla["campos"], lineas) != tabla["renglones"]:
                    raise ErrorDeNegocio(f"Al respaldo le faltan renglones de {etiqueta}.")
        rutas = modelos["nucleo.archivo"]._base_manager.values_list("ruta", flat=True)
        _cargar_archivos(zip_, set(rutas) - set(manifiesto["faltantes"]))
        for sentencia in connection.ops.sequence_reset_sql(no_style(), list(modelos.values())):
            cursor.execute(sentencia)
    instalacion.preparar()
    if settings.AMPARO_ARCHIVO_DE_CLAVE.exists():
        settings.AMPARO_ARCHIVO_DE_CLAVE.write_bytes(clave)
    return sum(tabla["renglones"] for tabla in manifiesto["tablas"].values())


def restaurar(origen: Path) -> int:
    """All rows or none. Gives how many."""
    try:
        with ZipFile(origen) as zip_:
            return _restaurar(zip_)
    except (BadZipFile, KeyError, zlib.error, json.JSONDecodeError) as error:
        raise ErrorDeNegocio(f"{origen.name} no es un respaldo de Amparo, o está dañado: {error}") from error
