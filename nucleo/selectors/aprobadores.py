"""Whether anyone could grant an approval. In a small office, often nobody can."""

from collections.abc import Iterable
from decimal import Decimal

from nucleo.models import Aprobacion, Usuario
from nucleo.permisos import PERMISOS, PERSONAL, Rol, puede
from nucleo.services.autoridad import excesos


def sin_quien_apruebe(aprobaciones: Iterable[Aprobacion]) -> list[tuple[Aprobacion, str]]:
    """The pending ones that no other person has the role and the limits to grant, each with what it would take."""
    pendientes = [una for una in aprobaciones if una.estado == Aprobacion.Estado.PENDIENTE]
    personal = list(Usuario.objects.con_rol(*PERSONAL).prefetch_related("limites")) if pendientes else []
    atoradas = []
    for una in pendientes:
        permiso, importes = PERMISOS[una.permiso], {clave: Decimal(valor) for clave, valor in una.importes.items()}
        otros = (uno for uno in personal if uno.pk != una.creado_por_id and puede(uno, permiso))
        if all(excesos(uno, importes, una.moneda) for uno in otros):
            funcion = " o ".join(str(rol.label).lower() for rol in Rol if rol in permiso.roles)
            atoradas.append((una, f"Hace falta otra persona con la función de {funcion} y con límites suficientes."))
    return atoradas
