"""From a file to raw sheets. The format is told by content, never by name."""

from pathlib import Path

from nucleo.tablas import libros, texto_plano
from nucleo.tablas.tipos import BYTES_MAXIMOS, LIMITES, MEGA, ArchivoIlegible, Hoja

_AJENOS = {b"%PDF": "un PDF", b"\x89PNG": "una imagen", b"\xff\xd8\xff": "una imagen", b"\x1f\x8b": "un comprimido"}


def leer_bytes(ruta: Path | str) -> bytes:
    try:
        with Path(ruta).open("rb") as archivo:
            return archivo.read(BYTES_MAXIMOS + 1)
    except FileNotFoundError:
        raise ArchivoIlegible(f"No existe el archivo «{ruta}».") from None
    except OSError:
        raise ArchivoIlegible(f"No se puede abrir «{ruta}»: es una carpeta o falta permiso para leerlo.") from None


def revisar_contenido(contenido: bytes) -> None:
    """What can be refused at a glance."""
    if len(contenido) > BYTES_MAXIMOS:
        raise ArchivoIlegible(f"El archivo pesa más de {BYTES_MAXIMOS // MEGA} MB. Divídalo en varios.")
    for firma, nombre in _AJENOS.items():
        if contenido.startswith(firma):
            raise ArchivoIlegible(f"El archivo es {nombre}, no una tabla. Se admite {LIMITES}")


def abrir(origen: bytes | Path | str) -> list[Hoja]:
    """The sheets that hold anything."""
    contenido = origen if isinstance(origen, bytes) else leer_bytes(origen)
    revisar_contenido(contenido)
    if contenido.startswith(b"PK\x03\x04"):
        hojas = libros.leer_xlsx(contenido)
    elif contenido.startswith(b"\xd0\xcf\x11\xe0"):
        hojas = libros.leer_xls(contenido)
    else:
        hojas = [texto_plano.leer_texto(contenido)]
    hojas = [hoja for hoja in hojas if any(celda != "" for fila in hoja.filas for celda in fila)]
    if not hojas:
        raise ArchivoIlegible("El archivo está vacío.")
    return hojas
