"""The notice in force, and where each person stands with it."""

from nucleo.models import Persona
from portal.models import AvisoDePrivacidad, Consentimiento, Escrito


def aviso_vigente() -> AvisoDePrivacidad | None:
    return AvisoDePrivacidad.objects.order_by("version").last()


def consentimiento_de(persona: Persona) -> Consentimiento | None:
    return Consentimiento.objects.filter(persona=persona).select_related("aviso", "creado_por").order_by("pk").last()


def bloqueo_de(persona: Persona) -> Escrito | None:
    """The cancellation that blocks the person's data, unless he or she has signed the notice again since."""
    cancelacion = Escrito.objects.filter(persona=persona, conservar_hasta__isnull=False).order_by("cumplido").last()
    if cancelacion is None or cancelacion.cumplido is None:
        return None
    firmado = Consentimiento.objects.filter(persona=persona, en_papel=True, creado__date__gte=cancelacion.cumplido)
    return None if firmado.exists() else cancelacion
