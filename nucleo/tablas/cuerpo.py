"""Tells the data under a header from what people put around it: blank rows, repeated headers, totals and notes."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from nucleo.campos import Tipo
from nucleo.errores import ErrorDeFila
from nucleo.tablas import numeros
from nucleo.tablas.celdas import NUMERICOS, como_texto, decimal_de, limpiar
from nucleo.tablas.columnas import Disposicion, es_necesaria
from nucleo.tablas.tipos import CeldaRota, Porciento
from nucleo.texto import como_clave

_PARECE_TOTAL = re.compile(r"\W*(?:sub|gran|total|suma|sum\b|promedio)", re.IGNORECASE).match
_TOTAL = re.compile(r"(?:sub_?|grand?_|suma_)?total(?:es|s)?(?:_general(?:es)?)?|sumas?|sum|promedio").fullmatch
_TOTAL_DE_ALGO = re.compile(r"(?:sub_?)?total(?:es)?_.+").fullmatch
_UNIDADES = {"-", "%", "‰", "$", "mxn", "cop", "pesos", "año", "texto", "dd/mm/aaaa"}
_NOTA = re.compile(r"[*#]|(?:fuente|source|notas?|notes?|elabor\w+|generad\w+|exportad\w+|página|cifras)\b", re.I).match


@dataclass
class Cuerpo:
    filas: list[list[Any]] = field(default_factory=list)
    numeros: list[int] = field(default_factory=list)
    avisos: list[str] = field(default_factory=list)
    errores: list[ErrorDeFila] = field(default_factory=list)


def _lecturas(celda: Any) -> set[Decimal]:
    """The numbers that a cell may stand for."""
    if type(celda) in (int, float, Decimal):
        return {decimal_de(celda)}
    escrito = numeros.analizar(limpiar(celda)) if isinstance(celda, str) else None
    if escrito is None:
        return set()
    return {escrito.valor(signo) for signo in (".," if escrito.decimal == numeros.DUDOSO else [escrito.decimal])}


def _suma_las_anteriores(fila: list[Any], anteriores: list[list[Any]], posiciones: list[int]) -> bool:
    """Whether any numeric column of the row is the sum of those above."""
    for posicion in posiciones:
        if propias := _lecturas(fila[posicion]) - {Decimal(0)}:
            lecturas = [una for anterior in anteriores if (una := _lecturas(anterior[posicion]))]
            ordenadas = [sorted(una, key=Decimal.copy_abs) for una in lecturas]
            sumas = [sum((una[extremo] for una in ordenadas), Decimal(0)) for extremo in (0, -1)]
            if lecturas and any(abs(suma - propia) <= Decimal("0.01") for suma in sumas for propia in propias):
                return True
    return False


def _son_unidades(fila: list[Any], declaradas: list[str]) -> bool:
    """A row of units under the header. Only those that change no figure count: «miles» does not."""
    unidades = [como_texto(celda).lower().strip("()[] ") for celda in fila if limpiar(celda) != ""]
    return len(unidades) > 1 and _UNIDADES.union(map(str.lower, declaradas)).issuperset(unidades)


class _Separador:
    def __init__(self, disposicion: Disposicion) -> None:
        self.disposicion = disposicion
        self.cuerpo = Cuerpo()
        self.campos = {
            disposicion.posiciones[campo.clave]: campo
            for campo in disposicion.campos
            if campo.clave in disposicion.posiciones
        }
        self.numericas = [posicion for posicion, campo in self.campos.items() if campo.tipo in NUMERICOS]
        self.necesarias = [posicion for posicion, campo in self.campos.items() if es_necesaria(campo)]

    def _incompleta(self, fila: list[Any]) -> bool:
        return any(limpiar(fila[posicion]) == "" for posicion in self.necesarias)

    def _es_total(self, fila: list[Any], numero: int, ultima: bool) -> bool:
        llenas = [(posicion, celda) for posicion, celda in enumerate(fila) if limpiar(celda) != ""]
        posicion, primera = llenas[0]
        rotulo = como_clave(primera) if isinstance(primera, str) else ""
        solo_cifras = all(
            type(celda) in (Porciento, CeldaRota) or _lecturas(celda) or celda == "-" or str(celda).startswith("=")
            for _, celda in llenas[1:]
        )
        anteriores = self.cuerpo.filas
        if not (_TOTAL(rotulo) or (_TOTAL_DE_ALGO(rotulo) and solo_cifras)):
            sin_rotulo = ultima and solo_cifras and posicion > 0 and len(anteriores) > 1 and self._incompleta(fila)
            return sin_rotulo and _suma_las_anteriores(fila, anteriores, self.numericas)
        campo = self.campos.get(posicion)
        if campo and campo.tipo is Tipo.OPCION:
            return all(
                rotulo not in (como_clave(clave), como_clave(nombre)) for clave, nombre in campo.opciones.items()
            )
        if not campo or campo.tipo not in (Tipo.TEXTO, Tipo.TEXTO_LARGO) or rotulo.startswith("sub"):
            return True
        if not solo_cifras:
            return False
        if _TOTAL(rotulo) and self._incompleta(fila):
            return True
        if ultima and _suma_las_anteriores(fila, anteriores, self.numericas):
            return True
        if ultima and _TOTAL(rotulo) and self.numericas and all(una[posicion] != primera for una in anteriores):
            mensaje = (
                f"«{primera}» parece una fila de totales, pero no suma las anteriores. Quítela o cambie su nombre."
            )
            self.cuerpo.errores.append(ErrorDeFila(numero, "", mensaje))
        return not _TOTAL(rotulo) and len(self.necesarias) > 2 and self._vacia_de_texto(fila, posicion)

    def _vacia_de_texto(self, fila: list[Any], rotulo: int) -> bool:
        """«Total Sonora» leaves empty the other descriptions that a row of data needs."""
        descripciones = [una for una in self.necesarias if una != rotulo and una not in self.numericas]
        return bool(descripciones) and all(limpiar(fila[una]) == "" for una in descripciones)

    def _es_nota(self, fila: list[Any], tras_un_hueco: bool) -> bool:
        llenas = [celda for celda in map(limpiar, fila) if celda != ""]
        if not isinstance(llenas[0], str) or len(self.campos) < 2:
            return False
        if _NOTA(llenas[0]):
            return len(llenas) == 1 or self._incompleta(fila)
        return tras_un_hueco and len(llenas) == 1 and " " in llenas[0] and self._incompleta(fila)

    def _con_contenido(self) -> list[tuple[int, list[Any], Any]]:
        """Number, cells and first filled cell of each row that is not blank."""
        disposicion, halladas = self.disposicion, []
        ancho = len(disposicion.encabezados)
        for numero, fila in enumerate(disposicion.cuerpo, disposicion.hoja.primera + disposicion.indice + 1):
            for celda in fila:
                if celda != "" and (type(celda) is not str or celda.strip()):
                    if type(celda) is not str or celda.isascii() or any(limpiar(una) != "" for una in fila):
                        halladas.append(
                            (numero, fila if len(fila) >= ancho else fila + [""] * (ancho - len(fila)), celda)
                        )
                    break
        return halladas

    def separar(self) -> Cuerpo:
        cuerpo, encabezados = self.cuerpo, self.disposicion.encabezados
        filas = self._con_contenido()
        fin = len(filas)
        while fin > 1 and (self._es_nota(filas[fin - 1][1], True)):
            fin -= 1
        while fin < len(filas) and not self._es_nota(filas[fin][1], filas[fin][0] > filas[fin - 1][0] + 1):
            fin += 1
        cuerpo.avisos += [f"Se omitió la nota de la fila {numero}." for numero, _, _ in filas[fin:][:10]]
        titulo = next((encabezado for encabezado in encabezados if encabezado), None)
        ancho = max((posicion + 1 for posicion, encabezado in enumerate(encabezados) if encabezado), default=0)
        ancho = max(ancho, max(self.campos, default=0) + 1)
        if fin > 1 and _son_unidades(filas[0][1], [campo.unidad for campo in self.campos.values()]):
            cuerpo.avisos.append(f"Se omitió la fila {filas.pop(0)[0]}, que solo trae unidades.")
            fin -= 1
        omitidas = []
        for indice, (numero, fila, primera) in enumerate(filas[:fin], 1):
            es_texto = type(primera) is str
            if primera == titulo and [como_texto(celda) for celda in fila[:ancho]] == encabezados[:ancho]:
                continue
            if (indice == fin or (es_texto and _PARECE_TOTAL(primera))) and self._es_total(fila, numero, indice == fin):
                omitidas.append(str(numero))
                continue
            if len(fila) > ancho and any(limpiar(celda) != "" for celda in fila[ancho:]):
                self._sobran_celdas(numero)
            cuerpo.filas.append(fila)
            cuerpo.numeros.append(numero)
        if omitidas:
            cuerpo.avisos.append(f"Se omitieron los totales de la fila {', '.join(omitidas[:20])}.")
        return cuerpo

    def _sobran_celdas(self, numero: int) -> None:
        aviso = "Se ignoraron las celdas que están a la derecha del último encabezado."
        if separador := self.disposicion.hoja.separador:
            mensaje = f"Tiene más celdas que el encabezado. Un valor que contenga «{separador}» debe ir entre comillas."
            self.cuerpo.errores.append(ErrorDeFila(numero, "", mensaje))
        elif aviso not in self.cuerpo.avisos:
            self.cuerpo.avisos.append(aviso)


def separar(disposicion: Disposicion) -> Cuerpo:
    return _Separador(disposicion).separar()
