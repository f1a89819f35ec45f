"""What changed between two versions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from nucleo.campos import DECIMALES, Campo, Datos, Esquema, describir, mostrar
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro
from tarifas.contrato.tarifa import DefinicionDeTabla

_COMPARACION = (Columna("Antes"), Columna("Ahora"), Columna("Variación", Unidad.PORCENTAJE))
Cambio = tuple[Any, ...]


def _cambios(esquema: Esquema, antes: Datos, ahora: Datos, moneda: str) -> Iterator[Cambio]:
    for campo in esquema:
        viejo, nuevo = antes[campo.clave], ahora[campo.clave]
        if viejo != nuevo:
            medible = campo.tipo in DECIMALES and viejo and nuevo is not None
            variacion = round((nuevo - viejo) / abs(viejo) * 100, 2) if medible else None
            yield campo.etiqueta, *_textos(campo, viejo, nuevo, moneda), variacion


def _textos(campo: Campo, viejo: Any, nuevo: Any, moneda: str) -> tuple[str, str]:
    """In full, if rounding would make them look the same."""
    textos = mostrar(campo, viejo, moneda), mostrar(campo, nuevo, moneda)
    return textos if textos[0] != textos[1] else (str(viejo), str(nuevo))


def cambios_de_parametros(esquema: Esquema, antes: Datos, ahora: Datos, moneda: str = "") -> Cuadro:
    return Cuadro(
        "Parámetros y leyendas", [Columna("Dato"), *_COMPARACION], list(_cambios(esquema, antes, ahora, moneda))
    )


def cambios_de_tabla(
    tabla: DefinicionDeTabla, antes: Sequence[Datos], ahora: Sequence[Datos], moneda: str = ""
) -> Cuadro:
    """Rows are paired by their key, or by position in a table that has none."""
    llaves = [campo for campo in tabla.columnas if campo.clave in tabla.llave]
    resto = [campo for campo in tabla.columnas if campo.clave not in tabla.llave]

    def por_llave(filas: Sequence[Datos]) -> Mapping[Any, Datos]:
        return {tuple(fila[campo.clave] for campo in llaves) or numero: fila for numero, fila in enumerate(filas, 1)}

    def nombre(llave: Any, fila: Datos) -> str:
        return " · ".join(texto for _, texto in describir(llaves, fila, moneda)) if llaves else str(llave)

    def completa(fila: Datos) -> str:
        return "; ".join(f"{etiqueta}: {texto}" for etiqueta, texto in describir(resto, fila, moneda))

    viejas, nuevas = por_llave(antes), por_llave(ahora)
    cambios: list[Cambio] = []
    for llave, fila in nuevas.items():
        if llave not in viejas:
            cambios.append((nombre(llave, fila), "Renglón nuevo", "", completa(fila), None))
        elif fila != viejas[llave]:
            cambios += [(nombre(llave, fila), *cambio) for cambio in _cambios(resto, viejas[llave], fila, moneda)]
    cambios += [
        (nombre(llave, fila), "Renglón eliminado", completa(fila), "", None)
        for llave, fila in viejas.items()
        if llave not in nuevas
    ]
    if [llave for llave in viejas if llave in nuevas] != [llave for llave in nuevas if llave in viejas]:
        cambios.append(("Todos", "Cambió el orden", "", "", None))
    return Cuadro(tabla.nombre, [Columna("Renglón"), Columna("Qué cambió"), *_COMPARACION], cambios)
