"""Users as the administration pages show them."""

from django.db.models import QuerySet

from nucleo import formato
from nucleo.models import Facultad, Usuario


def usuarios() -> QuerySet[Usuario]:
    return Usuario.objects.filter(es_sistema=False).select_related("oficina", "persona").order_by("nombre", "pk")


def limites_de(usuario: Usuario) -> list[tuple[str, str]]:
    textos: dict[str, list[str]] = {}
    for limite in usuario.limites.order_by("facultad", "moneda"):
        es_descuento = limite.facultad == Facultad.DESCUENTO
        texto = formato.porcentaje(limite.importe) if es_descuento else formato.dinero(limite.importe, limite.moneda)
        textos.setdefault(limite.get_facultad_display(), []).append(texto)
    return [(facultad, "\n".join(importes)) for facultad, importes in textos.items()]


def estado_de_cuenta(cuenta: Usuario) -> str:
    if not cuenta.is_active:
        return "Desactivada"
    return "Activa" if cuenta.has_usable_password() else "Invitada"
