"""Reading the job table."""

from django.db.models import Count, Exists, Min, Model, OuterRef, Q, QuerySet
from django.utils import timezone

from nucleo.models import Trabajo, Usuario, referencia
from nucleo.permisos import VER_TRABAJOS, puede

Estado = Trabajo.Estado


def trabajos_listos() -> QuerySet[Trabajo]:
    """Jobs that a worker may take now: those waiting their turn, and those whose worker stopped renewing its lease."""
    etapa_anterior = Trabajo.objects.filter(padre=OuterRef("padre"), etapa__lt=OuterRef("etapa"))
    en_turno = Q(padre=None) | Q(padre__estado__in=[Estado.ESPERANDO, Estado.FALLIDO])
    return Trabajo.objects.filter(
        en_turno,
        Q(etapa=0) | ~Exists(etapa_anterior.exclude(estado=Estado.TERMINADO)),
        estado__in=[Estado.PENDIENTE, Estado.EN_CURSO],
        libre_desde__lte=timezone.now(),
    ).order_by("-prioridad", "id")


def trabajos_visibles(usuario: Usuario) -> QuerySet[Trabajo]:
    todos = Trabajo.objects.filter(padre=None).select_related("usuario").order_by("-id")
    return todos if puede(usuario, VER_TRABAJOS) else todos.filter(usuario=usuario)


def trabajos_de(objeto: Model) -> QuerySet[Trabajo]:
    return Trabajo.objects.filter(objeto=referencia(objeto), padre=None).order_by("-id")


def estado_de_la_cola() -> dict[str, int]:
    cola = Trabajo.objects.filter(estado__in=[Estado.PENDIENTE, Estado.EN_CURSO, Estado.FALLIDO]).aggregate(
        pendientes=Count("pk", filter=~Q(estado=Estado.FALLIDO)),
        fallidos=Count("pk", filter=Q(estado=Estado.FALLIDO)),
        desde=Min("creado", filter=Q(estado=Estado.PENDIENTE, padre=None)),
    )
    desde = cola.pop("desde")
    return cola | {"espera_segundos": int((timezone.now() - desde).total_seconds()) if desde else 0}
