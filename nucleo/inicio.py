"""What the home page shows: the work waiting, and the first steps of a new installation."""

from collections.abc import Callable
from dataclasses import dataclass

from django.http import HttpResponse

from nucleo.acceso import Peticion
from nucleo.models import Usuario
from nucleo.permisos import Permiso, Rol, puede
from nucleo.puntos import PENDIENTES, Pendiente, Punto


@dataclass(frozen=True)
class PasoInicial:
    """The checklist goes away once the last step is done."""

    orden: int
    titulo: str
    ayuda: str
    ruta: str  # a URL name that takes no arguments
    permiso: Permiso
    hecho: Callable[[], bool]
    opcional: bool = False


@dataclass(frozen=True)
class AvanceDePaso:
    paso: PasoInicial
    hecho: bool
    permitido: bool

    @property
    def quien(self) -> str:
        *primeros, ultimo = (str(rol.label).lower() for rol in Rol if rol in self.paso.permiso.roles)
        return f"{', '.join(primeros)} o {ultimo}" if primeros else ultimo


PASOS_INICIALES: Punto[PasoInicial] = Punto()
PORTADAS: Punto[Callable[[Peticion], HttpResponse | None]] = Punto()
"""Another home page for some users, as the portal is for the insured."""


def pasos_iniciales(usuario: Usuario) -> list[AvanceDePaso]:
    pasos = sorted(PASOS_INICIALES.registrados, key=lambda paso: paso.orden)
    if not usuario.es_personal or not pasos or pasos[-1].hecho():
        return []
    return [AvanceDePaso(paso, paso.hecho(), puede(usuario, paso.permiso)) for paso in pasos]


def pendientes_de(usuario: Usuario) -> list[Pendiente]:
    """Those with a deadline first, the earliest on top."""
    todos = dict.fromkeys(uno for proveedor in PENDIENTES.registrados for uno in proveedor(usuario))
    return sorted(todos, key=lambda uno: (uno.vence is None, uno.vence.timestamp() if uno.vence else 0))
