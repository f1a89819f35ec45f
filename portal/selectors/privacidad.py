"""The notice in force, and where each person stands with it."""

from django.db.models import QuerySet

from nucleo.models import Persona, Usuario
from portal.models import AvisoDePrivacidad, Consentimiento, Escrito


def aviso_vigente() -> AvisoDePrivacidad | None:
    return AvisoDePrivacidad.objects.order_by("version").last()


def consentimiento_de(persona: Persona) -> Consentimiento | None:
    return Consentimiento.objects.filter(persona=persona).select_related("aviso", "creado_por").order_by("pk").last()


def bloqueos() -> QuerySet[Escrito]:
    """The cancellations that block someone's data."""
    return Escrito.objects.filter(conservar_hasta__isnull=False).order_by("cumplido", "pk")


def bloqueo_de(persona: Persona) -> Escrito | None:
    return bloqueos().filter(persona=persona).first()


def correos_de_personas() -> list[str]:
    """Each address once, from people's records and from their accounts."""
    de_fichas = Persona.objects.exclude(correo="").values_list("correo", flat=True)
    de_cuentas = Usuario.objects.filter(persona__isnull=False, persona__suprimida=None).values_list("email", flat=True)
    return sorted({correo.lower() for correo in (*de_fichas, *de_cuentas)})


def personas_sin_correo() -> QuerySet[Persona]:
    return Persona.objects.filter(correo="", usuarios=None, suprimida=None)
