"""One typed number or date, for forms and command-line options."""

from datetime import date
from decimal import Decimal

from nucleo.tablas import fechas, numeros


def leer_numero(texto: str, decimal: str = ".") -> Decimal:
    """``decimal`` settles only what reads two ways, like 1,234. Raises ValueError."""
    escrito = numeros.analizar(texto.strip())
    if escrito is None:
        raise ValueError(f"«{texto[:40]}» no es un número.")
    return escrito.valor(decimal if escrito.decimal == numeros.DUDOSO else escrito.decimal)


def leer_fecha(texto: str) -> date:
    """Day first, or ISO. Raises ValueError."""
    try:
        leida = fechas.de_texto(texto.strip())
        if leida.aviso != fechas.SIN_DIA and not (texto.strip().isdigit() and len(texto.strip()) == 5):
            return leida.dia
    except (ValueError, OverflowError):
        pass
    raise ValueError(f"«{texto[:40]}» no es una fecha válida; escríbala como 31/01/2027.")
