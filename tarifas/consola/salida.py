"""What the command prints: reports, JSON and help."""

import json
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import asdict, is_dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Tipo, a_json
from nucleo.formato import Unidad
from nucleo.informe import Cuadro, Informe
from nucleo.tablas.columnas import es_necesaria
from tarifas.contrato import registro
from tarifas.contrato.estudio import Metodo

_USO = "Uso: amparo estudio {} ARCHIVO [opciones] [--json]"
_OPCIONES_COMUNES = (
    ("--json", "Imprime el resultado en JSON, sin redondear"),
    ("--xlsx RUTA", "Guarda además el resultado en un libro de Excel"),
    ("--ejemplo", "Usa los datos de ejemplo en lugar de un archivo"),
    ("--decimal punto|coma", "Signo decimal, si el archivo no lo deja claro"),
    ("--fechas dma|mda", "Orden de las fechas"),
    ("--hoja NOMBRE", "Hoja del libro, si varias podrían ser la tabla"),
)


def como_json(valor: Any, sangria: str = "") -> str:
    """Decimals are written as JSON numbers with every digit, which the standard encoder cannot do."""
    dentro = sangria + "  "
    if is_dataclass(valor) and not isinstance(valor, type):
        valor = asdict(valor)
    elif hasattr(valor, "tolist"):  # NumPy's arrays and scalars
        valor = valor.tolist()
    if isinstance(valor, Decimal | float) and not math.isfinite(valor):
        return "null"
    if isinstance(valor, Decimal):
        return f"{valor:f}"
    if isinstance(valor, Mapping) and valor:
        pares = (f"{dentro}{como_json(str(a_json(clave)))}: {como_json(uno, dentro)}" for clave, uno in valor.items())
        return "{\n" + ",\n".join(pares) + f"\n{sangria}}}"
    if isinstance(valor, list | tuple):
        return "[" + ", ".join(como_json(uno, sangria) for uno in valor) + "]"
    return json.dumps(valor.isoformat() if isinstance(valor, date) else valor, ensure_ascii=False)


def _alinear(filas: Sequence[Sequence[str]], a_la_derecha: Sequence[bool] = ()) -> str:
    anchos = [
        max(len(fila[lugar]) for fila in filas if lugar < len(fila)) for lugar in range(max(map(len, filas), default=0))
    ]
    derechas = [*a_la_derecha, *[False] * len(anchos)]
    return "\n".join(
        "  ".join(
            [
                "",
                *(
                    celda.rjust(anchos[lugar]) if derechas[lugar] else celda.ljust(anchos[lugar])
                    for lugar, celda in enumerate(fila)
                ),
            ]
        ).rstrip()
        for fila in filas
    )


def _cuadro(cuadro: Cuadro, moneda: str) -> str:
    unidades = [columna.unidad for columna in cuadro.columnas]
    filas = [
        [formato.cifra(valor, unidad, moneda) for valor, unidad in zip(fila, unidades, strict=False)]
        for fila in (*cuadro.filas, cuadro.totales)
        if fila
    ]
    tabla = _alinear(
        [[columna.titulo for columna in cuadro.columnas], *filas], [una is not Unidad.TEXTO for una in unidades]
    )
    return f"{cuadro.titulo}\n{tabla}\n{cuadro.nota}".strip()


def como_texto(informe: Informe) -> str:
    moneda = informe.moneda
    cifras = [(una.etiqueta, formato.cifra(una.valor, una.unidad, moneda), una.nota) for una in informe.cifras]
    partes = [informe.titulo, _alinear(cifras, (False, True))]
    partes += [_cuadro(bloque, moneda) for bloque in informe.bloques if isinstance(bloque, Cuadro)]
    if informe.memoria:
        lineas = [
            (una.etiqueta, formato.cifra(una.resultado, una.unidad, moneda), una.entradas) for una in informe.memoria
        ]
        partes.append(f"Memoria de cálculo\n{_alinear(lineas, (False, True))}")
    return "\n\n".join(filter(None, partes)).replace("\u00a0", " ")


def bandera(campo: Campo) -> str:
    return f"--{campo.clave.replace('_', '-')}"


def _describir(campo: Campo) -> str:
    partes = [campo.etiqueta]
    if campo.opciones:
        partes.append(f"Una de: {', '.join(campo.opciones)}")
    if campo.tipo is Tipo.FILAS:
        partes.append(f"Columnas: {', '.join(columna.clave for columna in campo.columnas)}")
    elif campo.defecto is not None and campo.defecto is not False:
        partes.append(f"Por omisión: {'sí' if campo.defecto is True else campo.defecto}")
    return ". ".join(partes) + (" (se requiere)" if es_necesaria(campo) else "")


def ayuda_general() -> str:
    metodos = _alinear([(clave, metodo.nombre) for clave, metodo in sorted(registro.metodos().items())])
    return f"{_USO.format('METODO')}\n\nMétodos:\n{metodos}\n\nVea cada uno con «amparo estudio METODO --help»."


def ayuda_del_metodo(metodo: Metodo) -> str:
    valores = {Tipo.BOOLEANO: "", Tipo.FILAS: " ARCHIVO"}
    opciones = [(bandera(campo) + valores.get(campo.tipo, " VALOR"), _describir(campo)) for campo in metodo.opciones]
    return "\n\n".join(
        (
            _USO.format(metodo.clave),
            textwrap.fill(f"{metodo.nombre}. {metodo.descripcion}", 100),
            f"Columnas del archivo:\n{_alinear([(campo.clave, _describir(campo)) for campo in metodo.columnas])}",
            f"Opciones:\n{_alinear([*opciones, *_OPCIONES_COMUNES])}",
        )
    )
