"""Turns the cells of one column into canonical values. Each distinct spelling is worked out once."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from nucleo.campos import DECIMALES, Campo, Tipo, convertir
from nucleo.dinero import CENTAVO, redondear
from nucleo.tablas import fechas, numeros
from nucleo.tablas.numeros import DUDOSO, Escrito
from nucleo.tablas.tipos import Ambiguedad, CeldaRota, Indicaciones, Porciento
from nucleo.texto import plegar

NUMERICOS = DECIMALES | {Tipo.ENTERO}
SEPARADORES = {"punto": ".", "coma": ","}
_SIN_DATO = {"-", "--", "—", "–", "n/a", "na", "n/d", "nd", "n.d.", "n.a.", "s/d", "null", "none", "nan"}
_BOOLEANOS = dict.fromkeys(("si", "s", "x", "1", "1.0", "verdadero", "v", "true", "yes", "y"), True) | dict.fromkeys(
    ("no", "n", "0", "0.0", "falso", "f", "false"), False
)
_ANCHAS = {chr(ord(letra) + 0xFEE0): letra for letra in "0123456789.,"}  # full-width digits
_INVISIBLES = str.maketrans(
    _ANCHAS | {"\xa0": " ", "\u202f": " "} | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\xad")
)
_ESCALAS = {("%", Tipo.PORCENTAJE): 0, ("%", Tipo.MILLAR): 1, ("‰", Tipo.MILLAR): 0, ("‰", Tipo.PORCENTAJE): -1}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]").search
_CIENTIFICA = re.compile(r"\d[.,]?(\d*)E\+(\d\d)", re.IGNORECASE).fullmatch
_ERROR_DE_HOJA = re.compile(r"#(?:N/[AD]|[¡¿]?(?:DIV/0|REF|VAL(?:UE|OR)|NUM|NUL[LO]|NAME|NOMBRE)[!?]|#{3,})").fullmatch
_NULOS = {"NaN", "nan", "NULL", "null", "None", "N/A", "n/a", "N/D", "n/d"}
_CON_PUNTO_CERO = re.compile(r"\d+\.0").fullmatch
_CON_MILES = re.compile(r"\d{1,3}([., ])\d{3}(?:\1\d{3})*").fullmatch
_CON_FORMATO = re.compile(r"\d{1,3}(?:[., ]\d{3})+(?:[.,]\d+)?|\d+,\d+").fullmatch
_IMPORTE_LLANO = re.compile(r"(?:[0-9]{1,13}(?:\.[0-9]{1,2})?)?").fullmatch
_PALABRAS_LLANAS = re.compile(r"[A-Za-z][!-~]{0,39}(?: [!-~]{1,40}){0,4}").fullmatch


class Falla(str):
    """The message that stands in for a value that could not be read."""


def limpiar(celda: Any) -> Any:
    """Text loses its padding, invisible characters and the ``="007"`` that keeps zeros in a CSV."""
    if not isinstance(celda, str):
        return celda
    if not celda.isascii():
        celda = unicodedata.normalize("NFC", celda).translate(_INVISIBLES)
    celda = celda.strip()
    if celda.startswith('="') and celda.endswith('"') and celda.count('"') == 2:
        return celda[2:-1].strip()
    return celda[1:] if celda.startswith("'") and celda[1:2].isdigit() else celda


def decimal_de(numero: float | int | Decimal) -> Decimal:
    """A workbook keeps fifteen digits; past them is binary noise, which would read 1.4 as 1.3999."""
    if isinstance(numero, float):
        return Decimal(int(numero)) if numero.is_integer() else Decimal(f"{numero:.15g}")
    return Decimal(numero)


def como_texto(celda: Any) -> str:
    if isinstance(celda, bool):
        return "Sí" if celda else "No"
    if isinstance(celda, float):
        return f"{decimal_de(celda):f}"
    if isinstance(celda, datetime) and celda.time() == time():
        return celda.date().isoformat()
    return str(limpiar(celda))


class ColumnaLeida:
    """Built in two steps, because a doubtful 1,234 is settled by what the other columns prove."""

    def __init__(self, campo: Campo, titulo: str, celdas: Sequence[Any], filas: Sequence[int]) -> None:
        self.campo, self.titulo, self.celdas, self.filas = campo, titulo, celdas, filas
        self.avisos: set[str] = set()
        self.decimal = ""
        self.mes_primero = False
        self.textos = {celda: limpiar(celda) for celda in dict.fromkeys(celdas) if type(celda) is str}
        self.llanos = self._importes_llanos() if campo.tipo is Tipo.DINERO else {}
        self.escritos: dict[str, Escrito] = {}
        if campo.tipo in NUMERICOS and not self.llanos:
            analizar, unidad = numeros.analizar, campo.unidad
            self.escritos = {texto: uno for texto in self.textos.values() if (uno := analizar(texto, unidad))}
        self.pruebas = Counter(escrito.decimal for escrito in self.escritos.values())
        self.pruebas["."] += any("." in texto for texto in self.llanos)
        self.con_escala = any(escrito.escala for escrito in self.escritos.values()) or Porciento in map(type, celdas)
        monedas = Counter(escrito.moneda for escrito in self.escritos.values() if escrito.moneda)
        self.moneda = monedas.most_common(1)[0][0] if monedas else ""

    def _importes_llanos(self) -> dict[str, Decimal]:
        """A column as programs write it, all like 1234.5, is valid if its extremes are. Any other is read by cell."""
        textos = self.textos.values()
        if not all(map(_IMPORTE_LLANO, textos)):
            return {}
        importes = {texto: Decimal(texto).quantize(CENTAVO) for texto in textos if texto}
        try:
            for extremo in (min, max):
                convertir(self.campo, extremo(importes.values()))
        except ValueError:
            return {}
        return importes

    @cached_property
    def _enteros_con_punto(self) -> bool:
        """Some programs write every code of a column as 451.0."""
        return all(_CON_PUNTO_CERO(texto) for texto in self.textos.values() if texto and texto not in _NULOS)

    @property
    def decimal_probado(self) -> str:
        punto, coma = self.pruebas["."], self.pruebas[","]
        return "," if coma > punto else "." if punto else ""

    def _lugar(self, texto: str) -> str:
        fila = next(fila for fila, celda in zip(self.filas, self.celdas, strict=True) if limpiar(celda) == texto)
        return f"Fila {fila}, columna «{self.titulo}»: «{texto}»"

    def decidir(self, indicaciones: Indicaciones, del_archivo: set[str], separador: str) -> None:
        """Fix how the column's numbers and dates read, or raise the question for a person."""
        self.decimal = self.decimal_probado or SEPARADORES.get(indicaciones.decimal, "")
        if self.pruebas[DUDOSO] and not self.decimal:
            self.decimal = numeros.decimal_probable(self.campo, self.escritos.values(), del_archivo, separador)
            if not self.decimal:
                texto, escrito = next(par for par in self.escritos.items() if par[1].decimal == DUDOSO)
                raise Ambiguedad(
                    f"{self._lugar(texto)} puede llevar decimales o separador de miles. "
                    "¿Qué signo separa los decimales en este archivo?",
                    "decimal",
                    {
                        nombre: f"{nombre.capitalize()}: «{texto}» es {_en_palabras(escrito.valor(signo))}"
                        for nombre, signo in SEPARADORES.items()
                    },
                )
        self.mes_primero = indicaciones.fechas == "mda"
        if self.campo.tipo is Tipo.FECHA and not indicaciones.fechas:
            for texto in filter(fechas.lleva_el_mes_primero, self.textos.values()):
                raise Ambiguedad(
                    f"{self._lugar(texto)} parece llevar el mes antes del día. ¿En qué orden van las fechas?",
                    "fechas",
                    {"mda": "Mes, día y año", "dma": "Día, mes y año (esa fecha es un error)"},
                )
            if texto := fechas.sin_orden_probado(self.textos.values()):
                self.avisos.add(f"En «{self.titulo}», «{texto}» se leyó con el día antes del mes.")

    def _avisar_si_parecen_fracciones(self, valores: list[Any]) -> None:
        cifras = [valor for valor, celda in zip(valores, self.celdas, strict=True) if celda != "" and valor]
        if cifras and not self.con_escala and all(type(una) is Decimal and abs(una) < 1 for una in cifras):
            self.avisos.add(
                f"En «{self.titulo}», {cifras[0]} se leyó como {cifras[0]} %, no como {cifras[0].scaleb(2):f} %."
            )

    def valores(self) -> list[Any]:
        """A typed value or a Falla for each cell."""
        leer = self._lector()
        listos: Mapping[str, Any] = self.llanos
        if self.campo.tipo is Tipo.TEXTO and not self.campo.digitos:
            listos = {texto: texto for texto in filter(_PALABRAS_LLANAS, self.textos.values()) if texto not in _NULOS}
        de_textos = {celda: listos[texto] if texto in listos else leer(texto) for celda, texto in self.textos.items()}
        otras: dict[tuple[type, Any], Any] = {}

        def de_otra(celda: Any) -> Any:
            llave = type(celda), celda  # True and 1 are equal as keys
            if llave not in otras:
                otras[llave] = leer(celda)
            return otras[llave]

        valores = [de_textos[celda] if type(celda) is str else de_otra(celda) for celda in self.celdas]
        if self.campo.tipo is Tipo.PORCENTAJE:
            self._avisar_si_parecen_fracciones(valores)
        return valores

    def _lector(self) -> Callable[[Any], Any]:
        campo = self.campo
        propios = {
            Tipo.FECHA: self._fecha,
            Tipo.BOOLEANO: self._booleano,
            Tipo.OPCION: self._opcion,
            Tipo.OPCIONES: self._opciones,
        }
        canonico = self._numero if campo.tipo in NUMERICOS else propios.get(campo.tipo, self._texto)

        def leer(celda: Any) -> Any:
            if type(celda) is CeldaRota:
                return Falla(f"La celda contiene {celda.motivo}. Corríjala en Excel y guarde el libro.")
            if type(celda) is str and celda[:1] == "#" and _ERROR_DE_HOJA(celda):
                return Falla(f"La celda contiene el error {celda}. Corríjala en Excel y guarde el archivo.")
            try:
                return convertir(campo, None if celda == "" else canonico(celda))
            except ValueError as error:
                return Falla(error)

        return leer

    def _vacio_o_error(self, celda: Any, que: str) -> None:
        """«N/D» leaves an optional field empty; it never stands for a default or for zero."""
        if self.campo.requerido or self.campo.defecto is not None or str(celda).lower() not in _SIN_DATO:
            raise ValueError(f"«{como_texto(celda)[:40]}» no es {que}.")
        if str(celda).isalpha() or "/" in str(celda):  # a dash is how people leave a cell empty
            self.avisos.add(f"En «{self.titulo}», «{celda}» se tomó como una celda vacía.")

    def _numero(self, celda: Any) -> Decimal | None:
        tipo, escala = self.campo.tipo, ""
        if type(celda) is str and (escrito := self.escritos.get(celda)):
            if escrito.decimal not in ("", DUDOSO, self.decimal):
                signo = "punto" if self.decimal == "." else "coma"
                raise ValueError(f"«{celda}» no separa los decimales con {signo}, como el resto de la columna.")
            if escrito.moneda and escrito.moneda != self.moneda:
                raise ValueError(f"«{celda}» está en {escrito.moneda} y el resto de la columna en {self.moneda}.")
            valor, escala = escrito.valor(self.decimal), escrito.escala
            if len(escrito.cifra) > 16:
                valor = _sin_ruido(valor)
        elif type(celda) in (float, int, Decimal):
            valor = decimal_de(celda)
            if tipo is Tipo.DINERO and type(celda) is float and abs(celda) < 1e15 and valor != redondear(valor):
                self.avisos.add(f"Los importes de «{self.titulo}» con fracciones de centavo se redondearon.")
                valor = redondear(valor)
        elif type(celda) is Porciento:
            valor, escala = celda.cifra, "%"
        else:
            self._vacio_o_error(celda, "un número")
            return None
        if escala:
            if (escala, tipo) not in _ESCALAS:
                raise ValueError(f"«{self.campo.etiqueta}» no es un porcentaje: escriba «{celda}» sin {escala}.")
            return Decimal(f"{valor.scaleb(_ESCALAS[escala, tipo]):f}")
        if self.con_escala and 0 < abs(valor) <= 1 and tipo is Tipo.PORCENTAJE:
            raise ValueError(f"«{valor}» no lleva % y otras celdas de la columna sí. Escríbalo con su signo.")
        return valor

    def _fecha(self, celda: Any) -> date | None:
        if isinstance(celda, date):
            return celda
        try:
            if type(celda) in (float, int, Decimal):
                return fechas.de_numero(celda)
            leida = fechas.de_texto(str(celda), self.mes_primero)
        except (ValueError, OverflowError):
            self._vacio_o_error(celda, "una fecha válida; escríbala como 31/01/2027")
            return None
        if leida.aviso:
            self.avisos.add(f"{leida.aviso} en «{self.titulo}».")
        return leida.dia

    def _booleano(self, celda: Any) -> bool:
        texto = plegar(como_texto(celda))
        if texto not in _BOOLEANOS:
            raise ValueError(f"«{como_texto(celda)[:40]}» no es sí ni no.")
        return _BOOLEANOS[texto]

    def _texto(self, celda: Any) -> str:
        texto = celda if type(celda) is str else como_texto(celda)
        cientifica = _CIENTIFICA(texto)
        if (
            cientifica
            and (cifras := int(cientifica[2])) <= len(cientifica[1])
            and not cientifica[1][cifras:].strip("0")
        ):
            return texto[0] + cientifica[1][:cifras]  # every digit is still there
        if cientifica or (type(celda) is float and abs(celda) >= 1e15):
            raise ValueError(f"Excel convirtió «{texto}» en número y perdió cifras. Dé formato de texto a la columna.")
        if "\ufffd" in texto:
            raise ValueError(f"«{texto[:40]}» perdió una letra con acento. Guarde el original como CSV UTF-8.")
        if _CONTROL(texto):
            raise ValueError("La celda contiene caracteres de control. Escríbala de nuevo.")
        if texto in _NULOS and not self.campo.requerido and self.campo.defecto is None:
            self._vacio_o_error(texto, "un dato")
            return ""
        if self.campo.digitos:
            return re.sub(r"\D", "", texto) if _CON_MILES(texto) else texto.removesuffix(".0")
        if texto[:1].isdigit() and type(celda) is str:
            if _CON_PUNTO_CERO(texto) and self._enteros_con_punto:
                self.avisos.add(f"Se quitó el «.0» final de las claves de «{self.titulo}».")
                return texto.removesuffix(".0")
            if _CON_FORMATO(texto):
                self.avisos.add(
                    f"«{self.titulo}» es texto y trae cifras con separadores, que se conservaron. "
                    "Si los puso Excel, dé formato de texto a la columna."
                )
        return " ".join(texto.split()) if self.campo.tipo is Tipo.TEXTO else texto

    def _opcion(self, celda: Any) -> str:
        texto = como_texto(celda)
        if texto not in self.campo.opciones and re.fullmatch(r"[0-9]{1,18}(\.0)?", texto):
            codigo = texto.removesuffix(".0").lstrip("0")
            iguales = [clave for clave in self.campo.opciones if clave.isdigit() and clave.lstrip("0") == codigo]
            return iguales[0] if len(iguales) == 1 else texto
        return texto

    def _opciones(self, celda: Any) -> list[str]:
        elegidas = []
        for parte in filter(str.strip, re.split(r"[;|\n]", como_texto(celda))):
            try:
                elegidas.append(self.campo.opcion(self._opcion(parte)))
            except ValueError:  # a label may hold a comma, so commas part the list only as a last resort
                elegidas += [self._opcion(una) for una in parte.split(",") if una.strip()]
        return elegidas


def _sin_ruido(valor: Decimal) -> Decimal:
    """1.3999999999999999 is how some programs print 1.4: six or more decimals vanish at a workbook's precision."""
    corto = decimal_de(float(valor))
    _, cifras, exponente = corto.as_tuple()
    return corto if len(cifras) <= 12 and int(exponente) - int(valor.as_tuple().exponent) >= 6 else valor


def _en_palabras(valor: Decimal) -> str:
    entero, _, fraccion = f"{valor:f}".partition(".")
    return f"{entero} con {fraccion} milésimas" if fraccion else entero
