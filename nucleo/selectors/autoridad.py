"""Approvals and deadlines that wait for a user."""

from django.db.models import Model, Q, QuerySet

from nucleo.models import Aprobacion, Plazo, Usuario, referencia
from nucleo.permisos import AUDITAR, PERMISOS, PERSONAL, puede


def aprobaciones_por_resolver(usuario: Usuario) -> QuerySet[Aprobacion]:
    propios = [clave for clave, permiso in PERMISOS.items() if puede(usuario, permiso)]
    pendientes = Aprobacion.objects.filter(estado=Aprobacion.Estado.PENDIENTE, permiso__in=propios)
    return pendientes.exclude(creado_por=usuario).select_related("creado_por").order_by("creado")


def aprobaciones_de(objeto: Model) -> QuerySet[Aprobacion]:
    suyas = Aprobacion.objects.filter(objeto=referencia(objeto))
    return suyas.select_related("creado_por", "resuelta_por").order_by("-creado")


def plazos_abiertos(usuario: Usuario) -> QuerySet[Plazo]:
    """Staff share their role's deadlines; an agent or an insured sees only those of his or her own persona."""
    suyos = Q(usuario=usuario) | Q(usuario=None, rol__in=[rol for rol in usuario.roles if rol in PERSONAL])
    if usuario.persona_id:
        suyos |= Q(persona=usuario.persona_id, rol__in=usuario.roles)
    return Plazo.objects.filter(suyos, cumplido=None).order_by("vence")


def plazos_de(objeto: Model) -> QuerySet[Plazo]:
    return Plazo.objects.filter(objeto=referencia(objeto)).order_by("vence")


def aprobaciones_visibles(usuario: Usuario) -> QuerySet[Aprobacion]:
    """Those that the user asked for or could resolve; an auditor sees all."""
    todas = Aprobacion.objects.select_related("creado_por", "resuelta_por").order_by("-creado")
    if puede(usuario, AUDITAR):
        return todas
    propios = [clave for clave, permiso in PERMISOS.items() if puede(usuario, permiso)]
    return todas.filter(Q(creado_por=usuario) | Q(permiso__in=propios))
