"""Asking for a version's effect on the policies in force."""

from nucleo.models import Trabajo, Usuario
from nucleo.permisos import exigir
from nucleo.services.trabajos import encolar
from nucleo.services.transacciones import bloquear, servicio
from tarifas.models import Version
from tarifas.permisos import APROBAR_VERSIONES
from tarifas.selectors.comparacion import TAREA_DE_IMPACTO, medicion_de


@servicio
def medir_impacto(usuario: Usuario, version: Version) -> Trabajo:
    """A measurement already under way is not started twice."""
    exigir(usuario, APROBAR_VERSIONES)
    anterior = medicion_de(bloquear(version))
    if anterior and anterior.activo:
        return anterior
    return encolar(
        TAREA_DE_IMPACTO,
        usuario,
        f"Efecto en la cartera de {version}",
        {"version": version.pk, "sello": str(version.sello)},
        objeto=version,
        url=f"{version.get_absolute_url()}cambios/",
    )
