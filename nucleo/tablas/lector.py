"""The one reader: a file and a schema in, typed rows or every fault out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from nucleo.campos import Campo, Esquema, Tipo, convertir, de_json
from nucleo.errores import DatosInvalidos, ErrorDeFila, FilasInvalidas
from nucleo.tablas.ancho import alargar
from nucleo.tablas.archivo import abrir
from nucleo.tablas.celdas import ColumnaLeida, Falla, limpiar
from nucleo.tablas.columnas import Disposicion, disponer
from nucleo.tablas.cuerpo import Cuerpo, separar
from nucleo.tablas.filas import filas_repetidas
from nucleo.tablas.tipos import (
    HOJA_DE_INSTRUCCIONES,
    Ambiguedad,
    ArchivoIlegible,
    ColumnasSinAsignar,
    Hoja,
    Indicaciones,
    Tabla,
)
from nucleo.texto import plegar

SIN_INDICACIONES = Indicaciones()
ERRORES_MAXIMOS = 1000


def leer_tabla(
    origen: bytes | Path | str,
    esquema: Esquema,
    llave: Sequence[str] = (),
    indicaciones: Indicaciones = SIN_INDICACIONES,
    ancho: tuple[str, str] | None = None,
) -> Tabla:
    """Raises FilasInvalidas, ArchivoIlegible, ColumnasSinAsignar or Ambiguedad.

    ``llave`` names the columns that may not repeat. ``ancho`` names two fields that the file may
    spread across instead, as a triangle does: the first in the headers and the second in the cells below them.
    """
    return leer_dispuesta(ubicar(abrir(origen), esquema, indicaciones), esquema, llave, indicaciones, ancho)


def ubicar(hojas: Sequence[Hoja], esquema: Esquema, indicaciones: Indicaciones) -> Disposicion:
    """The sheet that holds the table. If several could, a person chooses."""
    if indicaciones.hoja and hojas[0].nombre:
        nombres = ", ".join(hoja.nombre for hoja in hojas)
        hojas = [hoja for hoja in hojas if plegar(hoja.nombre) == plegar(indicaciones.hoja)]
        if not hojas:
            raise ArchivoIlegible(f"El libro no tiene datos en una hoja «{indicaciones.hoja}». Sus hojas: {nombres}.")
    hojas = [hoja for hoja in hojas if hoja.nombre != HOJA_DE_INSTRUCCIONES] or hojas
    todas = [disponer(hoja, esquema, indicaciones) for hoja in hojas]
    completas = [una for una in todas if una.posiciones and not una.faltantes]
    candidatas = [una for una in completas if una.cuerpo] or completas
    if not candidatas:
        mejor = max(len(una.posiciones) for una in todas)
        candidatas = [una for una in todas if len(una.posiciones) == mejor]
    if len(candidatas) > 1:
        opciones = {una.hoja.nombre: una.hoja.nombre for una in candidatas}
        raise Ambiguedad("El libro tiene varias hojas que podrían ser la tabla. ¿Cuál se lee?", "hoja", opciones)
    return candidatas[0]


def _lista(nombres: Sequence[str]) -> str:
    return ", ".join(f"«{nombre[:60]}»" for nombre in nombres[:30])


def _exigir_columnas(disposicion: Disposicion) -> None:
    if disposicion.repetidas:
        raise ColumnasSinAsignar(f"Hay más de una columna para el mismo dato: {_lista(disposicion.repetidas)}.")
    faltantes = disposicion.faltantes or ([] if disposicion.posiciones else disposicion.campos)
    if faltantes:
        falta = "Falta la columna" if len(faltantes) == 1 else "Faltan las columnas"
        halladas = _lista([encabezado for encabezado in disposicion.encabezados if encabezado])
        numero = disposicion.indice + disposicion.hoja.primera
        raise ColumnasSinAsignar(
            f"{falta} {_lista([campo.etiqueta for campo in faltantes])}. "
            f"Se tomó como encabezado la fila {numero}, que tiene: {halladas}."
        )


def _leer_columnas(disposicion: Disposicion, cuerpo: Cuerpo, indicaciones: Indicaciones) -> dict[str, ColumnaLeida]:
    columnas = {}
    for campo in disposicion.campos:
        if (posicion := disposicion.posiciones.get(campo.clave)) is not None:
            titulo = disposicion.encabezados[posicion] or campo.etiqueta
            columnas[campo.clave] = ColumnaLeida(
                campo, titulo, [fila[posicion] for fila in cuerpo.filas], cuerpo.numeros
            )
    del_archivo = {columna.decimal_probado for columna in columnas.values()} - {""}
    for columna in columnas.values():
        columna.decidir(indicaciones, del_archivo, disposicion.hoja.separador)
    return columnas


def _o_falla(campo: Campo, valor: Any) -> Any:
    try:
        return convertir(campo, valor)
    except (ValueError, DatosInvalidos) as error:
        return Falla(error)


def _grupo(campo: Campo, columnas: dict[str, ColumnaLeida], cuantas: int) -> list[Any]:
    """A repeating group for each row, out of its numbered columns."""
    grupos: list[dict[int, dict[str, Any]]] = [{} for _ in range(cuantas)]
    fallas: dict[int, Falla] = {}
    for clave, columna in columnas.items():
        if clave.startswith(f"{campo.clave}."):
            _, numero, parte = clave.split(".", 2)
            for indice, (celda, valor) in enumerate(zip(columna.celdas, columna.valores(), strict=True)):
                if type(valor) is Falla:
                    fallas.setdefault(indice, Falla(f"En «{columna.titulo}»: {valor}"))
                elif limpiar(celda) != "":
                    grupos[indice].setdefault(int(numero), {})[parte] = valor
    return [
        fallas.get(indice) or _o_falla(campo, [grupo[numero] for numero in sorted(grupo)] or None)
        for indice, grupo in enumerate(grupos)
    ]


def _armar(esquema: Esquema, columnas: dict[str, ColumnaLeida], cuerpo: Cuerpo) -> dict[str, list[Any]]:
    """Each field's values, down the rows. Faults and notices are added to ``cuerpo``."""
    cuantas = len(cuerpo.filas)
    valores: dict[str, list[Any]] = {}
    for campo in esquema:
        columna = columnas.get(campo.clave)
        titulo = columna.titulo if columna else campo.etiqueta
        if campo.tipo is Tipo.FILAS:
            propios = _grupo(campo, columnas, cuantas)
        else:
            propios = columna.valores() if columna else [_o_falla(campo, None)] * cuantas
        if cuando := campo.cuando:
            vacio = de_json([replace(campo, defecto=None)], {})[campo.clave]
            for indice, previo in enumerate(valores.get(cuando.clave) or [None] * cuantas):
                if not cuando.se_cumple({cuando.clave: previo}):
                    if columna and propios[indice] and limpiar(columna.celdas[indice]) != "":
                        columna.avisos.add(f"«{titulo}» se ignoró en las filas a las que no aplica.")
                    propios[indice] = vacio
        if Falla in map(type, propios):
            pares = zip(cuerpo.numeros, propios, strict=True)
            fallas = [(numero, valor) for numero, valor in pares if type(valor) is Falla][:ERRORES_MAXIMOS]
            cuerpo.errores += [ErrorDeFila(numero, titulo, str(falla)) for numero, falla in fallas]
        valores[campo.clave] = propios
    return valores


def leer_dispuesta(
    disposicion: Disposicion,
    esquema: Esquema,
    llave: Sequence[str] = (),
    indicaciones: Indicaciones = SIN_INDICACIONES,
    ancho: tuple[str, str] | None = None,
) -> Tabla:
    alargada = alargar(disposicion, *ancho) if ancho else None
    disposicion, cuerpo = alargada or (disposicion, None)
    _exigir_columnas(disposicion)
    cuerpo = cuerpo or separar(disposicion)
    if not cuerpo.filas:
        raise ArchivoIlegible("El archivo tiene encabezados, pero ninguna fila de datos.")
    columnas = _leer_columnas(disposicion, cuerpo, indicaciones)
    valores = _armar(esquema, columnas, cuerpo)
    claves = list(valores)
    filas = [dict(zip(claves, fila, strict=True)) for fila in zip(*valores.values(), strict=True)]
    if errores := cuerpo.errores + filas_repetidas(filas, cuerpo.numeros, esquema, llave):
        raise FilasInvalidas(sorted(errores, key=lambda error: error.fila)[:ERRORES_MAXIMOS])
    usadas = set(disposicion.posiciones.values())
    ignoradas = [nombre for posicion, nombre in enumerate(disposicion.encabezados) if nombre and posicion not in usadas]
    avisos = [
        *disposicion.hoja.avisos,
        *cuerpo.avisos,
        *sorted({uno for una in columnas.values() for uno in una.avisos}),
    ]
    if ignoradas:
        avisos.append(f"Columnas que no se usaron: {_lista(ignoradas)}.")
    return Tabla(filas, cuerpo.numeros, avisos)
