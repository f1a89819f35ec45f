"""From the command's arguments to its output."""

import re
from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from nucleo.campos import Campo, Esquema, Tipo, validar
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.tablas.celdas import NUMERICOS
from nucleo.tablas.exportar import exportar_informe
from nucleo.tablas.lector import leer_tabla
from nucleo.tablas.tipos import Ambiguedad, Indicaciones, Tabla
from nucleo.tablas.valores import leer_fecha, leer_numero
from tarifas.calculo.estudios import calcular
from tarifas.consola import salida
from tarifas.contrato.estudio import Metodo
from tarifas.selectors.estudios import metodo_de

_AYUDA = {"-h", "--help", "--ayuda"}
_RESPUESTAS = {"decimal": ("punto", "coma"), "fechas": ("dma", "mda"), "hoja": None}
_TRADUCCIONES = {
    r"unrecognized arguments: (.*)": r"No se reconoce: \1.",
    r"argument (\S+): expected one argument": r"Falta el valor de \1.",
    r"argument (\S+): invalid choice: (\S+) \(choose from (.*)\)": r"\1 no admite \2. Elija: \3.",
    r"argument (\S+): ignored explicit argument.*": r"\1 no lleva valor.",
}


class Salida(NamedTuple):
    texto: str
    avisos: Sequence[str] = ()


class _Analizador(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        for ingles, espanol in _TRADUCCIONES.items():
            message = re.sub(ingles, espanol, message)
        raise ErrorDeNegocio(f"{message} Vea «{self.prog} --help».")


def _analizar(metodo: Metodo, argumentos: Sequence[str]) -> Namespace:
    analizador = _Analizador(
        f"amparo estudio {metodo.clave}", add_help=False, allow_abbrev=False, conflict_handler="resolve"
    )
    analizador.add_argument("archivo", nargs="?")
    analizador.add_argument("--json", action="store_true")
    analizador.add_argument("--ejemplo", action="store_true")
    analizador.add_argument("--xlsx")
    for nombre, admitidas in _RESPUESTAS.items():
        analizador.add_argument(f"--{nombre}", choices=admitidas, default="")
    for campo in metodo.opciones:
        accion: Any = BooleanOptionalAction if campo.tipo is Tipo.BOOLEANO else "store"
        banderas = dict.fromkeys([salida.bandera(campo), f"--{campo.clave}"])
        analizador.add_argument(*banderas, dest=f"opcion_{campo.clave}", action=accion, default=SUPPRESS)
    return analizador.parse_args(argumentos)


def _leer(ruta: str, pedido: Namespace, esquema: Esquema, **forma: Any) -> Tabla:
    indicaciones = Indicaciones(**{nombre: getattr(pedido, nombre) for nombre in _RESPUESTAS})
    try:
        return leer_tabla(ruta, esquema, indicaciones=indicaciones, **forma)
    except Ambiguedad as duda:
        respuestas = "\n".join(f"  --{duda.clave} {clave}    {texto}" for clave, texto in duda.opciones.items())
        raise ErrorDeNegocio(f"{duda} Repita la orden con una de estas opciones:\n{respuestas}") from duda


def _opcion(campo: Campo, texto: Any, pedido: Namespace, avisos: list[str]) -> Any:
    try:
        if campo.tipo is Tipo.FILAS:
            tabla = _leer(texto, pedido, campo.columnas)
            avisos += [f"{salida.bandera(campo)}: {aviso}" for aviso in tabla.avisos]
            return tabla.filas
        if campo.tipo in NUMERICOS:
            return leer_numero(texto, "," if pedido.decimal == "coma" else ".")
        if campo.tipo is Tipo.FECHA:
            return leer_fecha(texto)
    except (ValueError, ErrorDeNegocio) as error:
        raise ErrorDeNegocio(f"{salida.bandera(campo)}: {error}") from error
    return texto.split(",") if campo.tipo is Tipo.OPCIONES else texto


def _datos(metodo: Metodo, pedido: Namespace) -> Tabla:
    if pedido.archivo:
        return _leer(pedido.archivo, pedido, metodo.columnas, llave=metodo.llave, ancho=metodo.ancho)
    if not (pedido.ejemplo and metodo.ejemplo):
        raise ErrorDeNegocio(f"Falta el archivo. Vea «amparo estudio {metodo.clave} --help».")
    filas = [validar(metodo.columnas, fila) for fila in metodo.ejemplo()]
    return Tabla(filas, (), [f"Datos de ejemplo. {metodo.fuente_del_ejemplo}"])


def ejecutar(argumentos: Sequence[str]) -> Salida:
    """Raises ErrorDeNegocio."""
    argumentos = sorted(argumentos, key=lambda uno: uno == "--json")  # it may come before the method
    if not argumentos or argumentos[0] in _AYUDA:
        return Salida(salida.ayuda_general())
    metodo = metodo_de(argumentos[0])
    if not _AYUDA.isdisjoint(argumentos):
        return Salida(salida.ayuda_del_metodo(metodo))
    pedido = _analizar(metodo, argumentos[1:])
    tabla = _datos(metodo, pedido)
    avisos = list(tabla.avisos)
    crudas = {
        campo.clave: _opcion(campo, getattr(pedido, f"opcion_{campo.clave}"), pedido, avisos)
        for campo in metodo.opciones
        if hasattr(pedido, f"opcion_{campo.clave}")
    }
    if not pedido.archivo:
        crudas = {**metodo.opciones_del_ejemplo, **crudas}
    try:
        resultado = calcular(metodo, tabla.filas, validar(metodo.opciones, crudas))
    except DatosInvalidos as error:
        banderas = {campo.clave: f"{salida.bandera(campo)}: " for campo in metodo.opciones}
        lineas = (banderas.get(clave.partition(".")[0], "") + mensaje for clave, mensaje in error.errores.items())
        raise ErrorDeNegocio("\n".join(lineas)) from error
    if pedido.xlsx:
        try:
            Path(pedido.xlsx).write_bytes(exportar_informe(resultado.informe))
        except OSError as error:
            raise ErrorDeNegocio(f"No se puede escribir «{pedido.xlsx}».") from error
    avisos += resultado.informe.avisos
    return Salida(salida.como_json(resultado.datos) if pedido.json else salida.como_texto(resultado.informe), avisos)
