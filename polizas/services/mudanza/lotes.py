"""What every file of a move has in common: rows grouped into records, each loaded once, all or none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from nucleo.campos import Datos, Esquema, a_json, de_json, mostrar
from nucleo.errores import DatosInvalidos, ErrorDeFila, ErrorDeNegocio, FilasInvalidas
from nucleo.formato import Unidad
from nucleo.importaciones import Carga
from nucleo.informe import Cifra
from nucleo.tablas.lector import ERRORES_MAXIMOS
from polizas.models.mudanza import Traslado

_LOTE = 2000


@dataclass
class Grupo:
    """The rows of one record, and the number that each has in the sheet."""

    llave: str
    filas: list[Datos] = field(default_factory=list)
    numeros: list[int] = field(default_factory=list)

    def renglones(self) -> Iterator[tuple[int, Datos]]:
        return zip(self.numeros, self.filas, strict=True)


def agrupar(carga: Carga, llave: Callable[[Datos], str]) -> list[Grupo]:
    grupos: dict[str, Grupo] = {}
    for numero, fila in zip(carga.numeros, carga.filas, strict=True):
        texto = llave(fila)
        grupo = grupos.setdefault(texto, Grupo(texto))
        grupo.filas.append(fila)
        grupo.numeros.append(numero)
    return list(grupos.values())


def errores_de(error: ErrorDeNegocio, numero: int, esquema: Esquema) -> Sequence[ErrorDeFila]:
    """A service's refusal, placed in the sheet."""
    if isinstance(error, FilasInvalidas):
        return error.errores
    etiquetas = {campo.clave: campo.etiqueta for campo in esquema}
    mensajes = error.errores if isinstance(error, DatosInvalidos) else {"": str(error)}
    return [ErrorDeFila(numero, etiquetas.get(clave.partition(".")[0], ""), texto) for clave, texto in mensajes.items()]


def recorrer(carga: Carga, esquema: Esquema, grupos: Sequence[Grupo], atender: Callable[[Grupo], object]) -> None:
    """Go on after a refusal, so that one reading shows every fault, and then refuse the file."""
    errores: list[ErrorDeFila] = []
    hechas = 0
    for grupo in grupos:
        try:
            with transaction.atomic():
                atender(grupo)
        except ErrorDeNegocio as error:
            errores += errores_de(error, grupo.numeros[0], esquema)
        if len(errores) >= ERRORES_MAXIMOS:
            break
        hechas += len(grupo.filas)
        carga.avanzar(hechas, len(carga.filas))
    if errores:
        raise FilasInvalidas(sorted(errores, key=lambda uno: uno.fila))


def diferencias(esquema: Esquema, antes: Datos, ahora: Datos) -> dict[str, str]:
    """A sentence for each field of ``ahora`` that is not what was loaded."""

    def texto(campo: Any, datos: Datos) -> str:
        valor = mostrar(campo, datos[campo.clave])[:80]
        return f"«{valor}»" if valor else "la celda vacía"

    return {
        campo.clave: f"Ya se cargó con {texto(campo, antes)} y aquí viene con {texto(campo, ahora)}."
        for campo in esquema
        if campo.clave in ahora and antes[campo.clave] != ahora[campo.clave]
    }


def _exigir_igual(esquema: Esquema, guardados: Sequence[Datos], grupo: Grupo, remedio: str) -> None:
    """The order of the rows does not matter. One that differs is compared with the loaded row most like it."""
    sobran = [de_json(esquema, uno) for uno in guardados]
    distintos = []
    for numero, fila in grupo.renglones():
        if (tipada := de_json(esquema, a_json(fila))) in sobran:
            sobran.remove(tipada)
        else:
            distintos.append((numero, tipada))
    errores: list[ErrorDeFila] = []
    for numero, tipada in distintos:
        if sobran:
            parecida = min(sobran[:50], key=lambda una: sum(una[clave] != valor for clave, valor in tipada.items()))
            sobran.remove(parecida)
            mensajes = diferencias(esquema, parecida, tipada)
        else:
            mensajes = {"": "Esta fila no venía cuando se cargaron las demás del mismo registro."}
        con_remedio = DatosInvalidos({clave: f"{texto} {remedio}" for clave, texto in mensajes.items()})
        errores += errores_de(con_remedio, numero, esquema)
    if sobran:
        mensaje = f"Ya se cargó con {len(guardados):,} filas y aquí viene con {len(grupo.filas):,}. {remedio}"
        errores.append(ErrorDeFila(grupo.numeros[0], "", mensaje))
    if errores:
        raise FilasInvalidas(errores)


def _trasladados(clase: str, grupos: Sequence[Grupo]) -> Mapping[str, Traslado]:
    llaves = [grupo.llave for grupo in grupos]
    return {
        uno.llave: uno
        for inicio in range(0, len(llaves), _LOTE)
        for uno in Traslado.objects.filter(clase=clase, llave__in=llaves[inicio : inicio + _LOTE])
    }


def trasladar(
    carga: Carga,
    clase: str,
    esquema: Esquema,
    grupos: Sequence[Grupo],
    importar: Callable[[Grupo], object],
    remedio: str,
) -> int:
    """Import the records that are new, and say how many were not. ``remedio`` tells what to do about a difference.

    The caller checks permission and holds the transaction.
    """
    previos, vacia, destino = _trasladados(clase, grupos), de_json(esquema, {}), str(carga.destino or "")

    def atender(grupo: Grupo) -> None:
        if previo := previos.get(grupo.llave):
            if previo.destino != destino:
                raise ErrorDeNegocio(f"«{grupo.llave}» ya se cargó en «{previo.destino}».")
            _exigir_igual(esquema, previo.renglones, grupo, remedio)
            return
        importar(grupo)
        renglones = [{clave: valor for clave, valor in fila.items() if valor != vacia[clave]} for fila in grupo.filas]
        Traslado.objects.create(
            creado_por=carga.usuario, clase=clase, llave=grupo.llave, destino=destino, renglones=a_json(renglones)
        )

    recorrer(carga, esquema, grupos, atender)
    return len(previos)


def conteo(etiqueta: str, cuantos: int, nota: str = "") -> Cifra:
    return Cifra(etiqueta, cuantos, Unidad.ENTERO, nota)
