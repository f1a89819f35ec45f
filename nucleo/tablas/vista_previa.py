"""What a person checks before importing, as plain text that can be stored and shown later."""

from collections.abc import Sequence
from typing import Any

from nucleo import formato
from nucleo.campos import UNIDADES, Datos, Esquema, Tipo, mostrar
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Informe
from nucleo.tablas.celdas import como_texto
from nucleo.tablas.columnas import Disposicion, es_necesaria
from nucleo.tablas.tipos import Tabla

FILAS_DE_MUESTRA = 10
FILAS_POR_CUADRO = 200


def totales_de_control(esquema: Esquema, tabla: Tabla, moneda: str = "") -> Cuadro:
    """For each column of numbers or dates: its filled cells, their range and, for amounts, their sum."""
    filas = []
    for campo in esquema:
        valores = [fila[campo.clave] for fila in tabla.filas if fila[campo.clave] is not None]
        if campo.tipo in UNIDADES and valores and not campo.calculado:
            sumable = campo.tipo is Tipo.DINERO or (campo.tipo is Tipo.DECIMAL and campo.minimo is not None)
            cifras = (min(valores), max(valores), sum(valores) if sumable else None)
            filas.append((campo.etiqueta, len(valores), *(mostrar(campo, cifra, moneda) for cifra in cifras)))
    cifradas = (Columna(titulo, Unidad.NUMERO) for titulo in ("Con valor", "Mínimo", "Máximo", "Suma"))
    return Cuadro("Totales de control", [Columna("Columna"), *cifradas], filas)


def cuadro_legible(esquema: Esquema, filas: Sequence[Datos], titulo: str, moneda: str = "") -> Cuadro:
    """Typed rows as a person reads them, without the columns that are empty."""
    campos = [campo for campo in esquema if any(fila[campo.clave] not in (None, "", ()) for fila in filas)]
    return Cuadro(
        titulo,
        [Columna(campo.etiqueta, UNIDADES.get(campo.tipo, Unidad.TEXTO)) for campo in campos],
        [[mostrar(campo, fila[campo.clave], moneda)[:200] for campo in campos] for fila in filas],
    )


def primeras_filas(esquema: Esquema, tabla: Tabla, moneda: str = "") -> Cuadro:
    cuadro = cuadro_legible(esquema, tabla.filas[:FILAS_DE_MUESTRA], "Así se leyeron las primeras filas", moneda)
    numeradas = [(numero, *fila) for numero, fila in zip(tabla.numeros, cuadro.filas, strict=False)]
    return Cuadro(cuadro.titulo, [Columna("Fila", Unidad.ENTERO), *cuadro.columnas], numeradas)


def columnas_del_archivo(disposicion: Disposicion) -> dict[str, Any]:
    """What the form that maps columns by hand needs."""
    primeras = [fila for fila in disposicion.cuerpo[:50] if any(celda != "" for celda in fila)][:3]
    return {
        "hoja": disposicion.hoja.nombre,
        "encabezado": disposicion.indice + disposicion.hoja.primera,
        "encabezados": [encabezado[:80] for encabezado in disposicion.encabezados],
        "ejemplos": [[como_texto(celda)[:40] for celda in fila] for fila in primeras],
        "campos": [(campo.clave, campo.etiqueta, es_necesaria(campo)) for campo in disposicion.campos],
        "posiciones": disposicion.posiciones,
    }


def informe_a_json(informe: Informe) -> dict[str, Any]:
    moneda = informe.moneda

    def textos(cuadro: Cuadro, fila: Any) -> list[str]:
        return [
            formato.cifra(valor, columna.unidad, moneda) for valor, columna in zip(fila, cuadro.columnas, strict=False)
        ]

    return {
        "cifras": [(una.etiqueta, formato.cifra(una.valor, una.unidad, moneda), una.nota) for una in informe.cifras],
        "avisos": list(informe.avisos),
        "cuadros": [
            {
                "titulo": cuadro.titulo,
                "columnas": [(columna.titulo, columna.unidad) for columna in cuadro.columnas],
                "filas": [textos(cuadro, fila) for fila in cuadro.filas[:FILAS_POR_CUADRO]],
                "totales": textos(cuadro, cuadro.totales),
                "nota": cuadro.nota
                if len(cuadro.filas) <= FILAS_POR_CUADRO
                else f"Se muestran {FILAS_POR_CUADRO} de {len(cuadro.filas):,}. {cuadro.nota}",
            }
            for cuadro in informe.bloques
            if isinstance(cuadro, Cuadro) and cuadro.filas
        ],
    }


def informe_de_json(guardado: dict[str, Any]) -> Informe:
    return Informe(
        "",
        cifras=[Cifra(etiqueta, texto, Unidad.TEXTO, nota) for etiqueta, texto, nota in guardado["cifras"]],
        bloques=[
            Cuadro(**cuadro | {"columnas": [Columna(titulo, Unidad(unidad)) for titulo, unidad in cuadro["columnas"]]})
            for cuadro in guardado["cuadros"]
        ],
        avisos=guardado["avisos"],
    )
