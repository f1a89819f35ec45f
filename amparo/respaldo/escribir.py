"""Writing a backup while the system is in use."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from amparo.respaldo import formato
from nucleo.models import Archivo
from nucleo.services.archivos import AlmacenNoDisponible, leer_archivo


@dataclass(frozen=True)
class Resumen:
    renglones: int
    archivos: int
    faltantes: list[str]


@contextmanager
def _instantanea() -> Iterator[None]:
    """One consistent view of every table, which keeps no writer waiting."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _escribir_tabla(zip_: ZipFile, etiqueta: str, modelo: type[Model]) -> dict[str, Any]:
    campos = [campo.attname for campo in modelo._meta.local_concrete_fields]
    renglones = 0
    with zip_.open(formato.ruta_de_tabla(etiqueta), "w", force_zip64=True) as salida:
        for fila in modelo._base_manager.order_by("pk").values_list(*campos).iterator(formato.LOTE):
            salida.write(json.dumps(fila, default=str).encode() + b"\n")
            renglones += 1
    return {"campos": campos, "renglones": renglones}


def _escribir_archivos(zip_: ZipFile) -> list[Archivo]:
    """Gives those that are missing or altered: they must not stop the rest from being saved."""
    faltantes = []
    for archivo in Archivo.objects.order_by("pk").iterator(formato.LOTE):
        try:
            contenido = leer_archivo(archivo)
        except AlmacenNoDisponible:
            contenido = None
        if contenido is None or hashlib.sha256(contenido).hexdigest() != archivo.sha256:
            faltantes.append(archivo)
        else:
            zip_.writestr(formato.ruta_de_archivo(archivo.ruta), contenido, ZIP_STORED)
    return faltantes


def respaldar(destino: Path) -> Resumen:
    """The file appears under its name only when it is whole, readable by its owner alone."""
    parcial = destino.with_name(f"{destino.name}.parcial")
    parcial.touch(mode=0o600)
    try:
        with parcial.open("wb") as salida:
            with ZipFile(salida, "w", ZIP_DEFLATED, compresslevel=1) as zip_, _instantanea():
                tablas = {nombre: _escribir_tabla(zip_, nombre, uno) for nombre, uno in formato.modelos(apps).items()}
                faltantes = _escribir_archivos(zip_)
                manifiesto = {
                    "formato": formato.FORMATO,
                    "creado": timezone.now().isoformat(),
                    "migraciones": sorted(MigrationRecorder(connection).applied_migrations()),
                    "tablas": tablas,
                    "faltantes": [archivo.ruta for archivo in faltantes],
                }
                zip_.writestr(formato.CLAVE, settings.SECRET_KEY)
                zip_.writestr(formato.MANIFIESTO, json.dumps(manifiesto, indent=1))
            salida.flush()
            os.fsync(salida.fileno())
        parcial.replace(destino)
    finally:
        parcial.unlink(missing_ok=True)
    return Resumen(
        renglones=sum(tabla["renglones"] for tabla in tablas.values()),
        archivos=tablas[Archivo._meta.label_lower]["renglones"] - len(faltantes),
        faltantes=[f"{archivo.nombre} ({archivo.ruta})" for archivo in faltantes],
    )
