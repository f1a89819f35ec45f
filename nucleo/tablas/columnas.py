"""A schema as the columns of a sheet: their titles, and which header belongs to which field."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from nucleo.campos import Campo, Esquema, Tipo
from nucleo.tablas.celdas import como_texto
from nucleo.tablas.tipos import ArchivoIlegible, Hoja, Indicaciones
from nucleo.texto import como_clave, plegar

FILAS_DE_TITULO = 50
RENGLONES_MAXIMOS = 60
_PALABRAS_VACIAS = {"de", "del", "la", "el", "los", "las", "en", "por"}
_SINONIMOS = {"ano": "anio", "anos": "anios", "num": "numero", "no": "numero", "nro": "numero", "cod": "codigo"}
_UNIDADES = {
    Tipo.PORCENTAJE: ("pct", "porcentaje"),
    Tipo.MILLAR: ("millar", "al millar"),
    Tipo.DINERO: ("mxn", "cop", "pesos", "m n"),
    Tipo.FECHA: ("dd mm aaaa", "aaaa mm dd"),
    Tipo.BOOLEANO: ("si no",),
}


def _huella(texto: str) -> str:
    """Headers that differ in case, accents, spacing, small words or a percent sign have the same one."""
    separado = re.sub(r"(?<=[a-zñ])(?=[A-Z])", " ", texto).replace("‰", " millar").replace("%", " pct")
    palabras = como_clave(separado).split("_")
    utiles = [palabra for palabra in palabras if palabra not in _PALABRAS_VACIAS] or palabras
    return "".join(_SINONIMOS.get(palabra, palabra) for palabra in utiles)


def aplanar(esquema: Esquema, renglones: dict[str, int]) -> list[Campo]:
    """One field per column. A repeating group becomes numbered columns, keyed ``lotes.1.hectareas``."""
    planos = []
    for campo in esquema:
        if campo.calculado:
            continue
        if campo.tipo is not Tipo.FILAS:
            planos.append(campo)
            continue
        for numero in range(1, renglones.get(campo.clave, 1) + 1):
            planos += [
                replace(
                    columna,
                    clave=f"{campo.clave}.{numero}.{columna.clave}",
                    etiqueta=f"{campo.etiqueta} {numero}: {columna.etiqueta}",
                    alias=(f"{campo.clave} {columna.clave}", f"{campo.etiqueta} {columna.etiqueta}") * (numero == 1),
                    requerido=False,
                    defecto=None,
                    cuando=None,
                )
                for columna in campo.columnas
                if not columna.calculado and columna.tipo is not Tipo.FILAS
            ]
    return planos


def titulos(campos: Esquema) -> list[str]:
    """What an export heads each column with: its label and unit, or its key if the label would mislead."""
    propuestos = []
    for campo in campos:
        unidad = {Tipo.PORCENTAJE: "%", Tipo.MILLAR: "‰"}.get(campo.tipo, campo.unidad)
        propuestos.append(f"{campo.etiqueta} ({unidad})" if unidad and unidad not in campo.etiqueta else campo.etiqueta)
    asignadas = _asignar(_nombres(campos), propuestos)[0]
    return [
        titulo if asignadas.get(campo.clave) == posicion else campo.clave
        for posicion, (campo, titulo) in enumerate(zip(campos, propuestos, strict=True))
    ]


def es_necesaria(campo: Campo) -> bool:
    return campo.requerido and campo.defecto is None and not campo.cuando and campo.tipo is not Tipo.BOOLEANO


Nombres = list[dict[str, set[str]]]


def _nombres(campos: Esquema) -> Nombres:
    """From the surest way to name a field to the loosest: key, then label or alias, then with its unit or without.

    Only the field's own unit is forgiven. «Monto (miles)» matches nothing, since it would be off by a thousand.
    """
    niveles: Nombres = [{}, {}, {}]
    for campo in campos:
        propios = [campo.etiqueta, *campo.alias]
        bases = [campo.clave, re.sub(r"_(pct|millar)$", "", campo.clave), *propios]
        unidades = ("", campo.unidad, *_UNIDADES.get(campo.tipo, ()))
        sueltos = [
            nombre for base in bases for unidad in unidades for nombre in (f"{base} {unidad}", f"{unidad} {base}")
        ]
        for nivel, nombres in zip(niveles, ([campo.clave], propios, sueltos), strict=True):
            for nombre in nombres:
                huella = plegar(nombre) if nivel is niveles[0] else _huella(nombre)
                nivel.setdefault(huella, set()).add(campo.clave)
    return niveles


def _asignar(niveles: Nombres, encabezados: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """Position by field key, and the headers that claim a field equally well."""
    asignadas: dict[str, int] = {}
    repetidas: list[str] = []
    huellas = [_huella(encabezado[:300]) for encabezado in encabezados]
    for nivel in niveles:
        libres = set(range(len(encabezados))) - set(asignadas.values())
        previas = set(asignadas)
        for posicion in sorted(libres):
            huella = plegar(encabezados[posicion][:300]) if nivel is niveles[0] else huellas[posicion]
            claves = nivel.get(huella, set()) - previas if huella else set()
            if len(claves) == 1 and asignadas.setdefault(next(iter(claves)), posicion) != posicion:
                repetidas.append(encabezados[posicion])
    veces = Counter(huellas)
    repetidas += [encabezados[posicion] for posicion in asignadas.values() if veces[huellas[posicion]] > 1]
    return asignadas, list(dict.fromkeys(repetidas))


@dataclass(frozen=True)
class Disposicion:
    """Where a schema's table lies in a sheet."""

    hoja: Hoja
    indice: int  # of the header in hoja.filas
    encabezados: list[str]
    campos: list[Campo]
    posiciones: dict[str, int]
    repetidas: list[str]

    @property
    def faltantes(self) -> list[Campo]:
        return [campo for campo in self.campos if es_necesaria(campo) and campo.clave not in self.posiciones]

    @property
    def cuerpo(self) -> list[list[Any]]:
        return self.hoja.filas[self.indice + 1 :]


def _renglones(esquema: Esquema, filas: Sequence[Sequence[str]]) -> dict[str, int]:
    """How many times the headers repeat each group."""
    renglones = {}
    for campo in esquema:
        if campo.tipo is Tipo.FILAS:
            patron = re.compile(rf"(?:{_huella(campo.clave)}|{_huella(campo.etiqueta)})(\d{{1,3}})")
            vistos = [int(uno[1]) for fila in filas for celda in fila if (uno := patron.match(_huella(celda[:300])))]
            renglones[campo.clave] = min(max(vistos, default=1), RENGLONES_MAXIMOS)
    return renglones


def disponer(hoja: Hoja, esquema: Esquema, indicaciones: Indicaciones) -> Disposicion:
    """The header is the row that names the most fields; with none named, the first of the fullest rows."""
    inicio = next(indice for indice, fila in enumerate(hoja.filas) if any(celda != "" for celda in fila))
    indices = range(inicio, min(inicio + FILAS_DE_TITULO, len(hoja.filas)))
    if indicaciones.encabezado is not None:
        indice = indicaciones.encabezado - hoja.primera
        if not 0 <= indice < len(hoja.filas):
            raise ArchivoIlegible(f"El archivo no tiene una fila {indicaciones.encabezado}.")
        indices = range(indice, indice + 1)
    candidatas = {indice: [como_texto(celda) for celda in hoja.filas[indice]] for indice in indices}
    campos = aplanar(esquema, _renglones(esquema, list(candidatas.values())))
    niveles = _nombres(campos)
    asignaciones = {indice: _asignar(niveles, fila) for indice, fila in candidatas.items()}
    indice = max(indices, key=lambda uno: (len(asignaciones[uno][0]), sum(map(bool, candidatas[uno][1:]))))
    posiciones, repetidas = asignaciones[indice]
    if indicaciones.columnas is not None:
        claves, ancho = {campo.clave for campo in campos}, len(candidatas[indice])
        posiciones = {
            clave: lugar for clave, lugar in indicaciones.columnas.items() if clave in claves and 0 <= lugar < ancho
        }
        repetidas = []
    return Disposicion(hoja, indice, candidatas[indice], campos, posiciones, repetidas)
