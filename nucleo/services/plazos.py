"""Opening and meeting deadlines."""

from datetime import datetime

from django.db.models import Model

from nucleo import reloj
from nucleo.models import Persona, Plazo, Usuario, referencia
from nucleo.permisos import Rol


def abrir_plazo(
    objeto: Model,
    clave: str,
    titulo: str,
    vence: datetime,
    rol: Rol,
    url: str,
    *,
    detalle: str = "",
    usuario: Usuario | None = None,
    persona: Persona | None = None,
) -> Plazo:
    """Opening the same key again moves the deadline or its owner."""
    datos = {"titulo": titulo[:250], "detalle": detalle[:250], "vence": vence, "rol": rol, "url": url, "cumplido": None}
    return Plazo.objects.update_or_create(
        objeto=referencia(objeto), clave=clave, defaults={**datos, "usuario": usuario, "persona": persona}
    )[0]


def cumplir_plazos(objeto: Model, *claves: str, cuando: datetime | None = None) -> None:
    """With no keys, all that the record has open."""
    abiertos = Plazo.objects.filter(objeto=referencia(objeto), cumplido=None)
    (abiertos.filter(clave__in=claves) if claves else abiertos).update(cumplido=cuando or reloj.ahora())
