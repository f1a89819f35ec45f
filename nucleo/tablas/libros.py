"""Excel workbooks.

Calamine reads XLSX values quickly but drops what changes their meaning: a percentage format, an error, a formula with
no result. Those are looked up in the sheet's XML, which is also measured before calamine allocates its grid.
"""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from nucleo.errores import ErrorDeNegocio
from nucleo.tablas.tipos import (
    BYTES_DESCOMPRIMIDOS,
    CELDAS_MAXIMAS,
    MEGA,
    ArchivoIlegible,
    CeldaRota,
    Hoja,
    Porciento,
    revisar_tamano,
)

_DANADO = "El libro de Excel está dañado o protegido con contraseña. Ábralo y guárdelo de nuevo, sin contraseña."
_ENORME = f"El libro ocupa más de {BYTES_DESCOMPRIMIDOS // MEGA} MB al descomprimirse. Divídalo en varios."
_TEXTO_COMPARTIDO = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>\s*(\d+)""")
_PORCENTAJES_DE_FABRICA = {"9", "10"}
_CON_VALOR = rb"""[^<>]*(?<!/)>"""
_COLUMNA_LEJANA = re.compile(rb"""r=["']([A-Za-z]{2,})\d+["']""" + _CON_VALOR)
_FILA_LEJANA = re.compile(rb"""r=["'][A-Za-z]+(\d{5,})["']""" + _CON_VALOR)
_ERROR = re.compile(rb't="e"')
_FORMULA_SIN_VALOR = re.compile(rb"</(?:\w+:)?f>(?:<(?:\w+:)?v ?/>|<v></v>)?</(?:\w+:)?c>")
_REFERENCIA = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*>')
_FILA_OCULTA = re.compile(rb'<row [^>]*hidden="(?:1|true)"')


def _es_porcentaje(formato: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", formato)


def _porciento(valor: Any) -> Any:
    return Porciento(Decimal(f"{valor:.15g}").scaleb(2)) if type(valor) in (int, float) else valor


def _columna(letras: bytes) -> int:
    numero = 0
    for letra in letras.upper():
        numero = numero * 26 + letra - 64
    return numero


def _xml(paquete: zipfile.ZipFile, parte: str) -> ElementTree.Element:
    contenido = paquete.read(parte)
    if b"<!DOCTYPE" in contenido or len(contenido) > 20 * MEGA:
        raise ArchivoIlegible(_DANADO)
    return ElementTree.fromstring(contenido)


def _estilos_de_porcentaje(paquete: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in paquete.namelist():
        return []
    estilos = _xml(paquete, "xl/styles.xml")
    formatos = _PORCENTAJES_DE_FABRICA | {
        formato.get("numFmtId", "")
        for formato in estilos.iterfind("{*}numFmts/{*}numFmt")
        if _es_porcentaje(formato.get("formatCode", ""))
    }
    celdas = estilos.iterfind("{*}cellXfs/{*}xf")
    return [b"%d" % indice for indice, estilo in enumerate(celdas) if estilo.get("numFmtId") in formatos]


def _partes(paquete: zipfile.ZipFile) -> dict[str, str]:
    """The XML part of each visible worksheet, by sheet name."""
    destinos = {uno.get("Id"): uno.get("Target", "") for uno in _xml(paquete, "xl/_rels/workbook.xml.rels")}
    partes = {}
    for hoja in _xml(paquete, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        destino = destinos[next(valor for clave, valor in hoja.attrib.items() if clave.endswith("}id"))]
        if hoja.get("state", "visible") == "visible" and "chartsheets/" not in destino:
            partes[hoja.get("name", "")] = destino[1:] if destino.startswith("/") else f"xl/{destino}"
    return partes


def _medir(xml: bytes) -> None:
    columnas = max(map(_columna, set(_COLUMNA_LEJANA.findall(xml))), default=26)
    revisar_tamano(max(map(int, _FILA_LEJANA.findall(xml)), default=10_000), columnas)


def _largos_de_textos(paquete: zipfile.ZipFile) -> list[int]:
    partes = [nombre for nombre in paquete.namelist() if nombre.lower() == "xl/sharedstrings.xml"]
    return [len(texto) for parte in partes for texto in re.split(rb"</(?:\w+:)?si>|<si/>", paquete.read(parte))]


def _medir_textos(xml: bytes, largos: list[int]) -> None:
    """A text is stored once however many cells show it, but each cell gets its own copy in memory."""
    if max(largos, default=0) * xml.count(b"v>") > BYTES_DESCOMPRIMIDOS:
        usos = Counter(map(int, _TEXTO_COMPARTIDO.findall(xml)))
        if sum(largos[indice] * veces for indice, veces in usos.items()) > BYTES_DESCOMPRIMIDOS:
            raise ArchivoIlegible(_ENORME)


def _celdas(xml: bytes, patron: re.Pattern[bytes]) -> Iterator[tuple[int, int, bytes]]:
    """Row, column and opening tag of each cell in which the pattern is found."""
    apertura = b"<c " if b"<c " in xml else b":c "
    for hallazgo in patron.finditer(xml):
        inicio = xml.rfind(b"<", 0, xml.rfind(apertura, 0, hallazgo.start() + 1) + 1)
        if celda := _REFERENCIA.match(xml, inicio):
            yield int(celda[2]) - 1, _columna(celda[1]) - 1, celda[0]


def _marcar(filas: list[list[Any]], xml: bytes, porcentajes: list[bytes]) -> None:
    if porcentajes:
        for fila, columna, _ in _celdas(xml, re.compile(rb's="(?:' + b"|".join(porcentajes) + rb')"')):
            if fila < len(filas) and columna < len(filas[fila]):
                filas[fila][columna] = _porciento(filas[fila][columna])
    for patron, motivo in ((_ERROR, "un error de Excel"), (_FORMULA_SIN_VALOR, "una fórmula sin calcular")):
        for fila, columna, etiqueta in _celdas(xml, patron):
            if b't="str"' not in etiqueta:  # a formula whose result is the empty text
                filas.extend([] for _ in range(fila + 1 - len(filas)))
                filas[fila].extend([""] * (columna + 1 - len(filas[fila])))
                filas[fila][columna] = CeldaRota(motivo)


def _repetir_combinadas(filas: list[list[Any]], rangos: list[tuple[int, int, int]]) -> None:
    """A label merged down several rows belongs to each. An amount does not: repeating it would multiply it."""
    if sum(min(ultima, len(filas)) - primera for primera, ultima, _ in rangos) > CELDAS_MAXIMAS:
        raise ArchivoIlegible(_DANADO)
    for primera, ultima, columna in rangos:
        valor = filas[primera][columna] if primera < len(filas) and columna < len(filas[primera]) else ""
        for fila in filas[primera + 1 : ultima + 1] if isinstance(valor, str) and valor else ():
            if columna < len(fila) and any(celda != "" for celda in fila):
                fila[columna] = valor


def _hojas_xlsx(contenido: bytes) -> Iterator[Hoja]:
    from python_calamine import CalamineWorkbook

    paquete = zipfile.ZipFile(io.BytesIO(contenido))
    if "xl/workbook.xml" not in paquete.namelist():
        raise ArchivoIlegible("El archivo no es un libro XLSX. Ábralo y guárdelo como XLSX o CSV.")
    if sum(parte.file_size for parte in paquete.infolist()) > BYTES_DESCOMPRIMIDOS:
        raise ArchivoIlegible(_ENORME)
    if paquete.testzip():  # a part longer than it declares fails its checksum
        raise ArchivoIlegible(_DANADO)
    porcentajes, largos = _estilos_de_porcentaje(paquete), _largos_de_textos(paquete)
    libro = CalamineWorkbook.from_filelike(io.BytesIO(contenido))
    celdas = 0
    for nombre, parte in _partes(paquete).items():
        xml = paquete.read(parte)
        _medir(xml)
        _medir_textos(xml, largos)
        hoja = libro.get_sheet_by_name(nombre)
        filas: list[list[Any]] = hoja.to_python(skip_empty_area=False) if hoja.end else []
        celdas += sum(map(len, filas))
        revisar_tamano(max(len(filas), celdas // 32), 1)
        _marcar(filas, xml, porcentajes)
        _repetir_combinadas(filas, [(a[0], b[0], a[1]) for a, b in hoja.merged_cell_ranges or ()])
        ocultas = b"hidden=" in xml and _FILA_OCULTA.search(xml)
        yield Hoja(
            nombre, filas, avisos=["La hoja tiene filas ocultas o filtradas; también se leyeron."] if ocultas else []
        )


def _hojas_xls(contenido: bytes) -> Iterator[Hoja]:
    import xlrd

    libro = xlrd.open_workbook(file_contents=contenido, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    porcentajes = {
        xf.xf_index for xf in libro.xf_list if _es_porcentaje(libro.format_map[xf.format_key].format_str or "")
    }

    def valor(celda: Any) -> Any:
        if celda.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(celda.value, libro.datemode)
        if celda.ctype == xlrd.XL_CELL_ERROR:
            return CeldaRota("un error de Excel")
        if celda.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(celda.value)
        return _porciento(celda.value) if celda.xf_index in porcentajes else celda.value

    for hoja in libro.sheets():
        if hoja.visibility == 0:
            revisar_tamano(hoja.nrows, hoja.ncols)
            filas = [[valor(celda) for celda in fila] for fila in hoja.get_rows()]
            _repetir_combinadas(filas, [(desde, hasta - 1, columna) for desde, hasta, columna, _ in hoja.merged_cells])
            yield Hoja(hoja.name, filas)


def _sin_fallas(hojas: Iterator[Hoja]) -> list[Hoja]:
    try:
        return list(hojas)
    except ErrorDeNegocio:
        raise
    except Exception as error:  # each parser has its own ways to fail on a damaged file
        raise ArchivoIlegible(_DANADO) from error


def leer_xlsx(contenido: bytes) -> list[Hoja]:
    return _sin_fallas(_hojas_xlsx(contenido))


def leer_xls(contenido: bytes) -> list[Hoja]:
    return _sin_fallas(_hojas_xls(contenido))
