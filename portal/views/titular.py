"""Whose portal this is."""

from nucleo.acceso import Peticion
from nucleo.errores import SinPermiso
from nucleo.models import Persona


def titular_de(request: Peticion) -> Persona:
    if request.user.persona is None:
        raise SinPermiso("Su cuenta no está ligada a ningún asegurado.")
    return request.user.persona
