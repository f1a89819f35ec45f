"""Numbers as people write them, and which separator is the decimal one."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from nucleo.campos import Campo, Tipo

OTRO = {".": ",", ",": "."}
DUDOSO = "?"

_MONEDA = r"(?:(?:mx|col|us)?\$|mxn|cop|usd|m\.?n\.?|pesos)"
_ADORNOS = re.compile(
    rf"(?P<abre>\()?\s*(?P<signo>[-+])?\s*(?P<moneda>(?:{_MONEDA}\s*){{0,2}})(?P<abre2>\()?(?P<signo2>[-+])?\s*"
    r"(?P<cifra>[\d.,](?:[\d.,' ]*[\d.,])?)(?P<exponente>e[-+]?\d{1,2})?"
    rf"\s*(?P<signo3>-)?\s*(?P<escala>[%‰])?\s*(?P<moneda2>(?:{_MONEDA}\s*){{0,2}})(?P<cierra>\))?",
    re.ASCII,
)
_TIPOGRAFIA = str.maketrans({"−": "-", "–": "-", "’": "'", "´": "'", "\u202f": " ", "\u2009": " ", "\xa0": " "})
_FORMAS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?"),
}
_SIN_GRUPOS = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_LLANO = re.compile(r"-?(?:\d+\.(?:\d{1,2}|\d{4,})|(?:0|\d{4,})\.\d{3})", re.ASCII).fullmatch


class Escrito(NamedTuple):
    """A number taken apart. ``decimal`` is the separator that it proves, ``DUDOSO`` for 1,234, or empty."""

    cifra: str
    decimal: str = ""
    signo: str = ""
    exponente: str = ""
    escala: str = ""
    moneda: str = ""

    def valor(self, decimal: str) -> Decimal:
        return Decimal(self.signo + self.cifra.translate(_SIN_GRUPOS[decimal or "."]) + self.exponente)


@lru_cache(maxsize=64)
def _sufijo(unidad: str) -> re.Pattern[str]:
    return re.compile(rf"\s*{re.escape(unidad.lower())}\.?$")


def analizar(texto: str, unidad: str = "") -> Escrito | None:
    """None if the text is not a number."""
    if texto.isascii() and texto.isdigit():
        return Escrito(texto)
    if _LLANO(texto):
        return Escrito(texto, ".")
    texto = texto.translate(_TIPOGRAFIA).lower()
    if len(texto) > 80:
        return None
    if re.fullmatch(r"\$\s*-\s*", texto):  # zero in Excel's accounting format
        return Escrito("0")
    partes = _ADORNOS.fullmatch(_sufijo(unidad).sub("", texto) if unidad else texto)
    if not partes or not partes["cifra"].strip(".,"):
        return None
    parentesis = partes["abre"] or partes["abre2"]
    signos = [signo for signo in (partes["signo"], partes["signo2"], partes["signo3"], parentesis) if signo]
    formas = [separador for separador, forma in _FORMAS.items() if forma.fullmatch(partes["cifra"])]
    if not formas or len(signos) > 1 or bool(parentesis) != bool(partes["cierra"]):
        return None
    decimal = formas[0] if len(formas) == 1 else DUDOSO if separador_de(partes["cifra"]) else ""
    if decimal == DUDOSO and (partes["exponente"] or " " in partes["cifra"]):
        decimal = separador_de(partes["cifra"])
    elif decimal == DUDOSO and "'" in partes["cifra"]:  # 1'234,567: the apostrophe marks millions
        decimal = OTRO[separador_de(partes["cifra"])]
    signo = "-" if signos and signos[0] != "+" else ""
    moneda = re.search("mx|m\\.?n|co|us", partes["moneda"] + partes["moneda2"])
    codigo = {"m": "MXN", "c": "COP", "u": "USD"}[moneda[0][0]] if moneda else ""
    return Escrito(partes["cifra"], decimal, signo, partes["exponente"] or "", partes["escala"] or "", codigo)


def separador_de(cifra: str) -> str:
    return "," if "," in cifra else "." if "." in cifra else ""


def decimal_probable(campo: Campo, escritos: Iterable[Escrito], del_archivo: set[str], separador: str) -> str:
    """The decimal separator of a column whose only clues look like 1,234; empty when a person must say.

    ``del_archivo`` holds the separators that the other columns prove, and ``separador`` parts the file's cells.
    """
    escritos = list(escritos)
    dudosos = [escrito for escrito in escritos if escrito.decimal == DUDOSO]
    usados = {separador_de(escrito.cifra) for escrito in dudosos}
    probado = next(iter(del_archivo)) if len(del_archivo) == 1 else ""
    if len(usados) > 1:
        return probado
    [usado] = usados
    if campo.tipo is Tipo.ENTERO and any(not escrito.cifra.endswith("000") for escrito in dudosos):
        return OTRO[usado] if probado != usado else ""
    if campo.tipo in (Tipo.ENTERO, Tipo.DINERO):  # neither has three decimals
        habitual = probado or {",": ".", ";": ","}.get(separador, "." if usado == "," else "")
        return habitual if habitual == OTRO[usado] else ""
    if probado:
        return probado
    if campo.tipo in (Tipo.PORCENTAJE, Tipo.MILLAR) or (campo.maximo is not None and campo.maximo < 1000):
        return usado
    return ""
