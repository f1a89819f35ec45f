"""Checks on RFC, CURP, NIT and CLABE. Each ``falla_*`` gives the message for the person, or nothing."""

from itertools import cycle

from stdnum.co import nit
from stdnum.mx import curp, rfc

RFC_GENERICOS = frozenset({"XAXX010101000", "XEXX010101000"})


def falla_de_rfc(texto: str, moral: bool) -> str:
    if texto in RFC_GENERICOS:
        return ""
    largo = 12 if moral else 13
    if len(texto) != largo:
        return (
            f"El RFC de una persona {'moral' if moral else 'física'} tiene {largo} caracteres; escribió {len(texto)}."
        )
    return "" if rfc.is_valid(texto) else "El RFC no tiene la forma correcta: letras, fecha (AAMMDD) y homoclave."


def duda_de_rfc(texto: str) -> str:
    """Only a warning: some real ones have a wrong check digit."""
    if not texto or texto in RFC_GENERICOS or rfc.is_valid(texto, validate_check_digits=True):
        return ""
    return "El dígito verificador del RFC no coincide. Compárelo con la constancia de situación fiscal."


def falla_de_curp(texto: str) -> str:
    if len(texto) != 18:
        return f"La CURP tiene 18 caracteres; escribió {len(texto)}."
    return "" if curp.is_valid(texto) else "La CURP no es válida: revise la fecha, el estado y el último dígito."


def falla_de_nit(texto: str, con_digito: bool) -> str:
    """A person may give a cédula, which has no check digit."""
    if not (texto.isascii() and texto.isdigit() and 5 <= len(texto) <= 16):
        return "El NIT o la cédula lleva solo dígitos, entre 5 y 16."
    if con_digito and not nit.is_valid(texto):
        return "El dígito de verificación no corresponde al NIT. Escríbalo completo, como 900123456-8."
    return ""


def falla_de_clabe(texto: str) -> str:
    if not (texto.isascii() and texto.isdigit() and len(texto) == 18):
        return "La CLABE tiene 18 dígitos."
    suma = sum(int(digito) * peso for digito, peso in zip(texto[:17], cycle((3, 7, 1))))
    return "" if -suma % 10 == int(texto[17]) else "El último dígito de la CLABE no coincide: hay un dígito equivocado."
