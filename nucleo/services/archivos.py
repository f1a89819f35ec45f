"""Storing files, each with the rule that says who may download it."""

import hashlib
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePosixPath
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Model

from nucleo.errores import ErrorDeNegocio
from nucleo.models import Archivo, Usuario, referencia, resolver

TAMANO_MAXIMO = 20 * 1024 * 1024
PIXELES_MAXIMOS = 60_000_000
LADO_DE_FOTO = 1600


class AlmacenNoDisponible(OSError):
    """The storage refused or did not answer. Trying again later is right."""


@dataclass(frozen=True)
class Acceso:
    clave: str
    puede_ver: Callable[[Usuario, Any], bool]


_accesos: dict[str, Acceso] = {}


def acceso(clave: str, puede_ver: Callable[[Usuario, Any], bool]) -> Acceso:
    """``puede_ver`` gets the user and the record that the file belongs to."""
    _accesos[clave] = Acceso(clave, puede_ver)
    return _accesos[clave]


def puede_descargar(usuario: Usuario, archivo: Archivo) -> bool:
    regla = _accesos.get(archivo.acceso)
    return regla is not None and regla.puede_ver(usuario, resolver(archivo.objeto))


def guardar_archivo(
    usuario: Usuario, objeto: Model, regla: Acceso, nombre: str, contenido: bytes | IO[bytes], tipo: str
) -> Archivo:
    """The bytes are stored before the row, under a fresh name, so a row never points at half a file."""
    flujo = BytesIO(contenido) if isinstance(contenido, bytes) else contenido
    flujo.seek(0)
    huella = hashlib.sha256()
    while trozo := flujo.read(1 << 20):
        huella.update(trozo)
    tamano, token = flujo.tell(), uuid.uuid4()
    flujo.seek(0)
    try:
        ruta = default_storage.save(f"{token.hex[:2]}/{token.hex}", File(flujo))
    except Exception as error:
        raise AlmacenNoDisponible(f"El almacén de archivos no está disponible: {error}") from error
    return Archivo.objects.create(
        creado_por=usuario,
        token=token,
        nombre="".join(letra for letra in nombre.replace("\\", "/").rpartition("/")[2] if letra.isprintable())[-250:],
        tipo=tipo,
        tamano=tamano,
        sha256=huella.hexdigest(),
        ruta=ruta,
        objeto=referencia(objeto),
        acceso=regla.clave,
    )


def abrir_archivo(archivo: Archivo) -> IO[bytes]:
    try:
        return default_storage.open(archivo.ruta)
    except Exception as error:
        raise AlmacenNoDisponible(f"No se pudo leer «{archivo.nombre}» del almacén de archivos: {error}") from error


def leer_archivo(archivo: Archivo) -> bytes:
    with abrir_archivo(archivo) as flujo:
        return flujo.read()


def _revisar_tamano(nombre: str, contenido: bytes) -> None:
    if len(contenido) > TAMANO_MAXIMO:
        raise ErrorDeNegocio(f"«{nombre}» pesa más de {TAMANO_MAXIMO >> 20} MB.")


def preparar_imagen(nombre: str, contenido: bytes, lado: int = LADO_DE_FOTO, formato: str = "JPEG") -> bytes:
    """Judged by its content, turned upright, shrunk and written afresh, which also drops its metadata."""
    from PIL import Image, ImageOps

    _revisar_tamano(nombre, contenido)
    try:
        abierta = Image.open(BytesIO(contenido), formats=("JPEG", "PNG", "WEBP"))
        if abierta.width * abierta.height > PIXELES_MAXIMOS:
            raise ErrorDeNegocio(f"«{nombre}» tiene más de {PIXELES_MAXIMOS // 1_000_000} megapíxeles.")
        abierta.draft("RGB", (lado, lado))
        imagen = ImageOps.exif_transpose(abierta).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise ErrorDeNegocio(f"«{nombre}» no es una imagen JPEG, PNG o WebP, o está dañada.") from None
    imagen.thumbnail((lado, lado))
    sobre_blanco = Image.new("RGB", imagen.size, "white")
    sobre_blanco.paste(imagen, mask=imagen)
    salida = BytesIO()
    sobre_blanco.save(salida, formato, quality=80)
    return salida.getvalue()


def guardar_imagen(
    usuario: Usuario,
    objeto: Model,
    regla: Acceso,
    nombre: str,
    contenido: bytes,
    lado: int = LADO_DE_FOTO,
    formato: str = "JPEG",
) -> Archivo:
    """JPEG suits photographs; PNG suits logos and signatures."""
    imagen = preparar_imagen(nombre, contenido, lado, formato)
    nombre = f"{PurePosixPath(nombre).stem or 'imagen'}.{'jpg' if formato == 'JPEG' else 'png'}"
    return guardar_archivo(usuario, objeto, regla, nombre, imagen, f"image/{formato.lower()}")


def guardar_adjunto(usuario: Usuario, objeto: Model, regla: Acceso, nombre: str, contenido: bytes) -> Archivo:
    """Someone's supporting paper: a PDF or a picture, whatever its name says."""
    _revisar_tamano(nombre, contenido)
    if contenido.startswith(b"%PDF-") and b"%%EOF" in contenido[-2048:]:
        nombre = f"{PurePosixPath(nombre).stem or 'documento'}.pdf"
        return guardar_archivo(usuario, objeto, regla, nombre, contenido, "application/pdf")
    return guardar_imagen(usuario, objeto, regla, nombre, contenido)
