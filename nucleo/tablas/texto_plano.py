"""CSV, TSV and JSON: encoding, separator and quoting."""

import codecs
import csv
import io
import json
import re
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import Any

from nucleo.tablas.tipos import FILAS_MAXIMAS, LIMITES, ArchivoIlegible, Hoja, revisar_tamano

_MARCAS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGINAS_DE_CODIGOS = ("cp1252", "cp850", "mac_roman")  # Excel's plain, MS-DOS and Macintosh CSV
_LETRA_ESPANOLA = re.compile("[áéíóúüñ]|(?<![a-z])[ÁÉÍÓÚÜÑ]")
_DOBLE_CODIFICACION = re.compile("Ã[\x81\x8d¡©\xad³º±¼‰“š‘]")
_SEPARADORES = "\t;|,"


def _codificacion(contenido: bytes) -> str:
    for marca, nombre in _MARCAS:
        if contenido.startswith(marca):
            return nombre
    inicio = contenido[:2000]
    pares, nones = inicio[::2].count(0), inicio[1::2].count(0)
    if max(pares, nones) > len(inicio) / 4:
        return "utf-16-be" if pares > nones else "utf-16-le"
    return "utf-8"


def _pagina_de_codigos(contenido: bytes) -> str:
    """The legacy reading with the most Spanish letters."""
    if linea := re.search(rb"\xc3[\xa1\xa9\xad\xb3\xba\xb1]", contenido):
        numero = contenido.count(b"\n", 0, linea.start()) + 1
        raise ArchivoIlegible(
            f"El archivo mezcla dos codificaciones (la fila {numero} está en UTF-8 y otras no). "
            "Guárdelo como CSV UTF-8."
        )
    if re.search(rb"[\x80-\x9f\xa1-\xff]{4}", contenido):  # no Spanish word has four accented letters in a row
        raise ArchivoIlegible("El archivo usa una codificación de otro alfabeto. Guárdelo como CSV UTF-8.")
    lecturas = (contenido.decode(pagina, errors="replace") for pagina in _PAGINAS_DE_CODIGOS)
    return max(lecturas, key=lambda texto: len(_LETRA_ESPANOLA.findall(texto)))


def decodificar(contenido: bytes) -> str:
    codificacion = _codificacion(contenido)
    try:
        texto = contenido.decode(codificacion)
    except UnicodeDecodeError:
        if codificacion != "utf-8":
            raise ArchivoIlegible("El archivo está cortado o dañado. Guárdelo de nuevo como CSV UTF-8.") from None
        texto = "\x00" if b"\x00" in contenido else _pagina_de_codigos(contenido)
    texto = texto.rstrip("\x00\x1a").replace("\ufeff", "") if texto != "\x00" else texto
    if 0 < texto.count("\x00") < len(texto) / 100:
        numero = texto.count("\n", 0, texto.index("\x00")) + 1
        raise ArchivoIlegible(f"Fila {numero}: contiene un carácter nulo. El archivo puede estar dañado.")
    if "\x00" in texto:
        raise ArchivoIlegible(f"El archivo no es una tabla. Se admite {LIMITES}")
    if _DOBLE_CODIFICACION.search(texto):
        with suppress(UnicodeError):
            crudo = b"".join(letra.encode("latin-1" if letra < "\u0100" else "cp1252") for letra in texto)
            texto = crudo.decode().replace("\ufeff", "")
    return texto


def _separador(texto: str) -> str:
    """The one that cuts the most lines into the same number of cells."""

    def regularidad(separador: str) -> int:
        anchos: Counter[int] = Counter()
        with suppress(csv.Error):
            for fila in islice(csv.reader(io.StringIO(texto[:200_000], newline=None), delimiter=separador), 200):
                anchos[len(fila)] += len(fila) > 1
        return max(anchos.values(), default=0)

    mejor = max(_SEPARADORES, key=regularidad)
    return mejor if regularidad(mejor) else ";"


def _csv(texto: str) -> Hoja:
    if declarado := re.match(r'"?sep=(.)"?[ ,;\t]*\r?\n?', texto, re.IGNORECASE):
        separador, texto = declarado[1], texto[declarado.end() :]
    else:
        separador = _separador(texto)
    texto = re.sub(rf'"[ \xa0]+(?={re.escape(separador)}|\r|$)', '"', texto, flags=re.MULTILINE)
    filas: list[list[Any]] = []
    try:
        lector = csv.reader(io.StringIO(texto, newline=None), delimiter=separador, skipinitialspace=True, strict=True)
        filas.extend(islice(lector, FILAS_MAXIMAS + 1))
    except (csv.Error, ValueError):
        raise ArchivoIlegible(
            f"Fila {len(filas) + 1}: hay comillas sin cerrar o fuera de lugar, o una celda demasiado larga."
        ) from None
    revisar_tamano(len(filas), max(map(len, filas), default=0))
    return Hoja("", filas, separador)


def _celda_json(valor: Any) -> Any:
    if isinstance(valor, list | dict):
        return "; ".join(map(str, valor))
    return "" if valor is None else valor


def _json(texto: str) -> Hoja:
    try:
        registros = json.loads(texto, parse_float=Decimal, parse_constant=str)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise ArchivoIlegible(f"El JSON está mal formado cerca de la línea {getattr(error, 'lineno', 1)}.") from None
    if isinstance(registros, dict):
        listas = [valor for valor in registros.values() if isinstance(valor, list)]
        registros = listas[0] if len(listas) == 1 else None
    if not isinstance(registros, list) or not all(isinstance(registro, dict) for registro in registros):
        raise ArchivoIlegible("El JSON debe ser una lista de objetos, uno por fila.")
    claves = list(dict.fromkeys(clave for registro in registros for clave in registro))
    revisar_tamano(len(registros), len(claves))
    return Hoja("", [claves, *([_celda_json(uno.get(clave)) for clave in claves] for uno in registros)], primera=0)


def leer_texto(contenido: bytes) -> Hoja:
    texto = decodificar(contenido)
    if re.match(r'\s*(\[\s*[{\]]|\{\s*")', texto):
        return _json(texto)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", texto, re.IGNORECASE):
        raise ArchivoIlegible("El archivo es una página web o un XML. Ábralo en Excel y guárdelo como XLSX.")
    return _csv(texto)
