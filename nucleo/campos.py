"""Fields declared once and used everywhere: forms, uploads, the API, the field app, diffs and PDFs.

Values here are canonical: typed, or as JSON carries them ("1234.50", "2027-01-31"). Forms and the table reader turn
people's spellings into these.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from functools import cached_property
from typing import Any

from nucleo import formato
from nucleo.dinero import IMPORTE_MAXIMO, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.texto import como_clave

Datos = Mapping[str, Any]

LARGO_DE_TEXTO = 250
LARGO_DE_TEXTO_LARGO = 20_000
DECIMALES_MAXIMOS = 30
ANIOS_ADMITIDOS = range(1900, 2200)


class Tipo(StrEnum):
    TEXTO = "texto"
    TEXTO_LARGO = "texto_largo"
    ENTERO = "entero"
    DECIMAL = "decimal"
    DINERO = "dinero"
    PORCENTAJE = "porcentaje"  # 25 is 25 %
    MILLAR = "millar"  # 2.2 is 2.2 ‰
    FECHA = "fecha"
    BOOLEANO = "booleano"
    OPCION = "opcion"
    OPCIONES = "opciones"  # several keys, as a tuple
    FILAS = "filas"  # a repeating group, as a tuple of dicts


UNIDADES = {
    Tipo.ENTERO: Unidad.ENTERO,
    Tipo.DECIMAL: Unidad.FACTOR,
    Tipo.DINERO: Unidad.DINERO,
    Tipo.PORCENTAJE: Unidad.PORCENTAJE,
    Tipo.MILLAR: Unidad.MILLAR,
    Tipo.FECHA: Unidad.FECHA,
}
DECIMALES = frozenset({Tipo.DECIMAL, Tipo.DINERO, Tipo.PORCENTAJE, Tipo.MILLAR})


@dataclass(frozen=True)
class Cuando:
    """The field applies only while an earlier field holds (or, if it has several, includes) one of these values."""

    clave: str
    valores: tuple[Any, ...] = (True,)

    def se_cumple(self, datos: Datos) -> bool:
        valor = datos.get(self.clave)
        if isinstance(valor, (tuple, list)):
            return any(uno in self.valores for uno in valor)
        return valor in self.valores


@dataclass(frozen=True)
class Campo:
    clave: str
    etiqueta: str
    tipo: Tipo = Tipo.TEXTO
    requerido: bool = True
    defecto: Any = None
    minimo: Decimal | int | None = 0  # numbers are not negative unless this says so
    maximo: Decimal | int | None = None
    positivo: bool = False  # zero is refused too
    opciones: Mapping[str, str] = field(default_factory=dict)  # key → label; a long list is searched by typing
    sinonimos: Mapping[str, str] = field(default_factory=dict)  # other names that a file may give an option → key
    columnas: Sequence["Campo"] = ()  # of a repeating group
    cuando: Cuando | None = None
    ayuda: str = ""
    unidad: str = ""  # shown after the value: "ha", "kg"
    seccion: str = ""  # consecutive fields of one section are grouped under its name
    plegado: bool = False  # rarely changed: forms keep its section closed until asked
    alias: Sequence[str] = ()  # other headers that a file may use
    digitos: int = 0  # a numeric code of this length, whose lost leading zeros are restored
    calculado: bool = False  # filled in by the system, never asked
    impreso: bool = True  # False keeps it off the póliza, the certificado and the cotización

    @cached_property
    def _claves_de_opcion(self) -> dict[str, str]:
        por_etiqueta = {como_clave(etiqueta): clave for clave, etiqueta in self.opciones.items()}
        otras = {como_clave(nombre): clave for nombre, clave in self.sinonimos.items() if clave in self.opciones}
        return otras | por_etiqueta | {como_clave(clave): clave for clave in self.opciones}

    def opcion(self, valor: Any) -> str:
        """The key for a key or a label, in any case and with or without accents."""
        texto = str(valor)
        clave = texto if texto in self.opciones else self._claves_de_opcion.get(como_clave(texto))
        if clave is None:
            lista = f" Elija: {', '.join(self.opciones.values())}." if 0 < len(self.opciones) <= 12 else ""
            raise ValueError(f"«{texto[:80]}» no es una opción de «{self.etiqueta}».{lista}")
        return clave


Esquema = Sequence[Campo]


def opcional(clave: str, etiqueta: str, tipo: Tipo = Tipo.TEXTO, **resto: Any) -> Campo:
    return Campo(clave, etiqueta, tipo, requerido=False, **resto)


def tanto(clave: str, etiqueta: str, maximo: Decimal | int | None = 100, **resto: Any) -> Campo:
    """A percentage that is a share of something, and so at most 100."""
    return Campo(clave, etiqueta, Tipo.PORCENTAJE, maximo=maximo, **resto)


def en_seccion(seccion: str, *campos: Campo, plegado: bool = False) -> tuple[Campo, ...]:
    return tuple(replace(campo, seccion=seccion, plegado=plegado) for campo in campos)


def _texto(campo: Campo, valor: Any) -> str:
    if isinstance(valor, bool) or not isinstance(valor, (str, int, Decimal)):
        raise ValueError(f"«{campo.etiqueta}» debe ser un texto.")
    texto = str(valor).strip()
    largo = LARGO_DE_TEXTO if campo.tipo is Tipo.TEXTO else LARGO_DE_TEXTO_LARGO
    if len(texto) > largo:
        raise ValueError(f"«{campo.etiqueta}» admite hasta {largo:,} caracteres.")
    if "\x00" in texto or (not texto.isascii() and texto != texto.encode(errors="replace").decode()):
        raise ValueError(f"«{campo.etiqueta}» contiene caracteres que no son texto.")
    return texto.zfill(campo.digitos) if texto.isdigit() else texto


def _numero(campo: Campo, valor: Any) -> Decimal | int:
    try:
        numero = Decimal(str(valor))
    except InvalidOperation:
        numero = Decimal("NaN")
    if not numero.is_finite():
        raise ValueError(f"«{campo.etiqueta}» debe ser un número; se recibió «{str(valor)[:40]}».")
    if numero.copy_abs() > IMPORTE_MAXIMO:
        raise ValueError(f"«{campo.etiqueta}» es demasiado grande.")
    if not -DECIMALES_MAXIMOS <= int(numero.as_tuple().exponent) <= DECIMALES_MAXIMOS:
        raise ValueError(f"«{campo.etiqueta}» tiene demasiados decimales.")
    if campo.positivo and numero <= 0:
        raise ValueError(f"«{campo.etiqueta}» debe ser mayor que cero.")
    if campo.minimo is not None and numero < campo.minimo:
        limite = "admite valores negativos" if campo.minimo == 0 else f"puede ser menor que {campo.minimo}"
        raise ValueError(f"«{campo.etiqueta}» no {limite}.")
    if campo.maximo is not None and numero > campo.maximo:
        raise ValueError(f"«{campo.etiqueta}» no puede ser mayor que {campo.maximo}.")
    if campo.tipo is Tipo.ENTERO:
        if numero != int(numero):
            raise ValueError(f"«{campo.etiqueta}» debe ser un número entero.")
        return int(numero)
    if campo.tipo is Tipo.DINERO:
        if numero != redondear(numero):
            raise ValueError(f"«{campo.etiqueta}» admite dos decimales como máximo.")
        return redondear(numero)
    return numero


def _fecha(campo: Campo, valor: Any) -> date:
    try:
        dia = valor if isinstance(valor, date) else date.fromisoformat(str(valor))
    except ValueError:
        raise ValueError(f"«{campo.etiqueta}» debe ser una fecha; se recibió «{str(valor)[:40]}».") from None
    if dia.year not in ANIOS_ADMITIDOS:
        raise ValueError(f"Revise el año de «{campo.etiqueta}»: se recibió {dia.year}.")
    return dia.date() if isinstance(dia, datetime) else dia


def _booleano(campo: Campo, valor: Any) -> bool:
    if not isinstance(valor, bool):
        raise ValueError(f"«{campo.etiqueta}» debe ser sí o no.")
    return valor


def _opciones(campo: Campo, valor: Any) -> tuple[str, ...]:
    elegidas = {campo.opcion(uno) for uno in (valor if isinstance(valor, list | tuple) else [valor])}
    return tuple(clave for clave in campo.opciones if clave in elegidas)


def _filas(campo: Campo, valor: Any) -> tuple[dict[str, Any], ...]:
    if not isinstance(valor, list | tuple) or not all(isinstance(fila, Mapping) for fila in valor):
        raise ValueError(f"«{campo.etiqueta}» debe ser una lista de renglones.")
    filas = []
    errores: dict[str, str] = {}
    for indice, fila in enumerate(valor):
        try:
            filas.append(validar(campo.columnas, fila))
        except DatosInvalidos as error:
            errores |= {f"{campo.clave}.{indice}.{clave}": mensaje for clave, mensaje in error.errores.items()}
    if errores:
        raise DatosInvalidos(errores)
    return tuple(filas)


_CONVERSORES: dict[Tipo, Callable[[Campo, Any], Any]] = {
    Tipo.TEXTO: _texto,
    Tipo.TEXTO_LARGO: _texto,
    Tipo.FECHA: _fecha,
    Tipo.BOOLEANO: _booleano,
    Tipo.OPCION: Campo.opcion,
    Tipo.OPCIONES: _opciones,
    Tipo.FILAS: _filas,
} | dict.fromkeys(DECIMALES | {Tipo.ENTERO}, _numero)

_VACIOS: dict[Tipo, Any] = {
    Tipo.TEXTO: "",
    Tipo.TEXTO_LARGO: "",
    Tipo.BOOLEANO: False,
    Tipo.OPCIONES: (),
    Tipo.FILAS: (),
}


def convertir(campo: Campo, valor: Any) -> Any:
    """One typed value. Raises ValueError with the message for the person."""
    if valor is None or (isinstance(valor, str) and not valor.strip()):
        valor = campo.defecto
    if valor or not (valor is None or isinstance(valor, (str, tuple, list))):  # zero and False are values
        return _CONVERSORES[campo.tipo](campo, valor)
    if campo.requerido and not campo.calculado and campo.tipo is not Tipo.BOOLEANO:
        raise ValueError(f"Falta «{campo.etiqueta}».")
    return _VACIOS.get(campo.tipo)


def validar(esquema: Esquema, crudo: Datos, *, admitir_otros: bool = False) -> dict[str, Any]:
    """Typed values for every field, or DatosInvalidos with every fault. One that does not apply comes back empty."""
    datos: dict[str, Any] = {}
    errores: dict[str, str] = {}
    for campo in esquema:
        if campo.cuando and not campo.cuando.se_cumple(datos):
            datos[campo.clave] = _VACIOS.get(campo.tipo)
            continue
        try:
            datos[campo.clave] = convertir(campo, crudo.get(campo.clave))
        except DatosInvalidos as error:
            errores |= error.errores
        except ValueError as error:
            errores[campo.clave] = str(error)
    if not admitir_otros and not crudo.keys() <= datos.keys():
        for clave in crudo.keys() - {campo.clave for campo in esquema}:
            errores[str(clave)] = f"No existe el dato «{str(clave)[:80]}»."
    if errores:
        raise DatosInvalidos(errores)
    return datos


def a_json(valor: Any) -> Any:
    """Typed data as JSON stores it: decimals and dates become text."""
    if valor is None or isinstance(valor, (str, int)):  # most values, and the test for a Mapping is slow
        return valor
    if isinstance(valor, Decimal):
        return f"{valor:f}"
    if isinstance(valor, date):
        return valor.isoformat()
    if isinstance(valor, Mapping):
        return {clave: a_json(uno) for clave, uno in valor.items()}
    if isinstance(valor, list | tuple):
        return [a_json(uno) for uno in valor]
    return valor


def de_json(esquema: Esquema, guardado: Datos) -> dict[str, Any]:
    """Stored data back in its types, without judging it again. A field added since then takes its default."""
    datos = {}
    for campo in esquema:
        valor = guardado.get(campo.clave, campo.defecto)
        if valor is None:
            valor = _VACIOS.get(campo.tipo)
        elif campo.tipo in DECIMALES:
            valor = Decimal(valor)
        elif campo.tipo is Tipo.FECHA and isinstance(valor, str):
            valor = date.fromisoformat(valor)
        elif campo.tipo is Tipo.OPCIONES:
            valor = tuple(valor)
        elif campo.tipo is Tipo.FILAS:
            valor = tuple(de_json(campo.columnas, fila) for fila in valor)
        datos[campo.clave] = valor
    return datos


def mostrar(campo: Campo, valor: Any, moneda: str = "") -> str:
    """A typed value as a person reads it."""
    if valor is None:
        return ""
    if campo.tipo is Tipo.OPCION:
        return campo.opciones.get(valor, str(valor))
    if campo.tipo is Tipo.OPCIONES:
        return ", ".join(campo.opciones.get(uno, str(uno)) for uno in valor)
    if campo.tipo is Tipo.FILAS:
        return "; ".join(
            ", ".join(f"{etiqueta}: {texto}" for etiqueta, texto in describir(campo.columnas, fila, moneda))
            for fila in valor
        )
    if campo.tipo is Tipo.ENTERO and abs(valor) < 10_000:
        texto = str(valor)  # years take no thousands separator
    else:
        texto = formato.cifra(valor, UNIDADES.get(campo.tipo, Unidad.TEXTO), moneda)
    return f"{texto} {campo.unidad}" if campo.unidad and texto else texto


def describir(esquema: Esquema, datos: Datos, moneda: str = "") -> list[tuple[str, str]]:
    """Label and text of each field that applies and has a value."""
    aplican = (campo for campo in esquema if not campo.cuando or campo.cuando.se_cumple(datos))
    pares = ((campo.etiqueta, mostrar(campo, datos.get(campo.clave), moneda)) for campo in aplican)
    return [(etiqueta, texto) for etiqueta, texto in pares if texto]
