"""Someone who takes a policy or a certificate over does not inherit the earlier holder's papers or claims."""

from datetime import datetime

from django.db.models import Exists, Max, OuterRef, Q

from nucleo.models import Usuario
from nucleo.permisos import Rol
from polizas.models import Cambio, Poliza


def _lo_nombra(persona: int | None) -> Q:
    return Q(partes__contratante=persona) | Q(partes__asegurado=persona)


def titular_desde(usuario: Usuario, poliza: int, inciso: int | None = None) -> datetime | None:
    """When the endoso that brought an insured in was issued. None for one there from the start, and for other roles."""
    if not usuario.tiene(Rol.ASEGURADO):
        return None
    cambios = Cambio.objects.filter(_lo_nombra(usuario.persona_id), Q(inciso=None) | Q(inciso=inciso), poliza=poliza)
    primero = cambios.order_by("movimiento__numero").values_list("movimiento__numero", "movimiento__registrado").first()
    return primero[1] if primero and primero[0] else None


def es_de_su_tiempo(usuario: Usuario, poliza: int, creado: datetime, inciso: int | None = None) -> bool:
    desde = titular_desde(usuario, poliza, inciso)
    return desde is None or desde <= creado


def ya_era_titular(persona: int | None, cuando: str) -> Exists:
    """A condition on records that have a ``poliza``, at the instant in their field ``cuando``."""
    a_tiempo = Q(movimiento__numero=0) | Q(efecto__lte=OuterRef(cuando))
    return Exists(Cambio.objects.filter(_lo_nombra(persona), a_tiempo, poliza=OuterRef("poliza"), inciso=None))


def ultimo_traspaso(poliza: Poliza) -> int:
    """The number of the last movement that named the policy's holder."""
    cambios = Cambio.objects.filter(poliza=poliza, inciso=None, partes__has_any_keys=["contratante", "asegurado"])
    return cambios.aggregate(numero=Max("movimiento__numero"))["numero"] or 0
