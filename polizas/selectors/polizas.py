"""Which policies a user may see, and how each stands today."""

from datetime import datetime
from typing import Any

from django.db import models
from django.db.models import Q, QuerySet

from nucleo import reloj
from nucleo.models import Usuario
from nucleo.permisos import Rol
from polizas.models import Borrador, Inciso, Movimiento, Poliza, Solicitud
from polizas.models.cobranza import EstadoDeRecibo
from polizas.selectors.cobranza import cesada_el

_NADA = Q(pk__in=[])


class EstadoDePoliza(models.TextChoices):
    POR_INICIAR = "por_iniciar", "Por iniciar"
    VIGENTE = "vigente", "Vigente"
    CESADA = "cesada", "Cesada por falta de pago"
    CANCELADA = "cancelada", "Cancelada"
    TERMINADA = "terminada", "Terminada"
    VENCIDA = "vencida", "Vencida"

    @property
    def tono(self) -> str:
        return {"vigente": "exito", "por_iniciar": "info", "cesada": "error", "cancelada": "error"}.get(self.value, "")


def alcance(usuario: Usuario, prefijo: str = "") -> Q:
    """A filter on a policy or a solicitud, reached through ``prefijo``: all for staff, their own for the rest."""
    if usuario.es_personal:
        return Q()
    partes: list[str] = []
    if usuario.persona_id and usuario.tiene(Rol.AGENTE):
        partes += ["agente"]
    if usuario.persona_id and usuario.tiene(Rol.ASEGURADO):
        partes += ["contratante", "asegurado"]
    filtro = _NADA
    for parte in partes:
        filtro |= Q(**{f"{prefijo}{parte}": usuario.persona_id})
    return filtro


def polizas_visibles(usuario: Usuario) -> QuerySet[Poliza]:
    """Policies that the user may see whole. The holder of one certificado sees only that inciso."""
    return Poliza.objects.filter(alcance(usuario)).select_related("version__producto", "contratante")


def incisos_visibles(usuario: Usuario) -> QuerySet[Inciso]:
    incisos = Inciso.objects.select_related("poliza__version__producto")
    if usuario.es_personal:
        return incisos
    propios = Q(asegurado=usuario.persona_id) if usuario.persona_id and usuario.tiene(Rol.ASEGURADO) else _NADA
    return incisos.filter(propios | Q(poliza__in=Poliza.objects.filter(alcance(usuario))))


def solicitudes_visibles(usuario: Usuario) -> QuerySet[Solicitud]:
    return Solicitud.objects.filter(alcance(usuario)).select_related("version__producto", "contratante")


def movimientos_visibles(usuario: Usuario) -> QuerySet[Movimiento]:
    return Movimiento.objects.filter(alcance(usuario, "poliza__")).select_related("poliza__version__producto", "autor")


def borradores_visibles(usuario: Usuario) -> QuerySet[Borrador]:
    return Borrador.objects.filter(alcance(usuario, "poliza__")).select_related("poliza__version__producto")


def estado_de(poliza: Poliza) -> EstadoDePoliza:
    """Makes no query for a policy that comes from ``con_cesacion``."""
    ahora = reloj.ahora()
    if poliza.cancelada and poliza.cancelada <= max(ahora, poliza.inicio):
        return EstadoDePoliza.CANCELADA if poliza.causa else EstadoDePoliza.TERMINADA
    anotada: Any = poliza
    cese: datetime | None = anotada.cesa_el if hasattr(poliza, "cesa_el") else cesada_el(poliza)
    if cese and cese <= ahora and cese < poliza.fin:
        return EstadoDePoliza.CESADA
    if poliza.fin <= ahora:
        return EstadoDePoliza.VENCIDA
    return EstadoDePoliza.VIGENTE if poliza.inicio <= ahora else EstadoDePoliza.POR_INICIAR


def en_estado(estado: str) -> Q:
    """The same rule as ``estado_de``, as a filter on policies annotated by ``con_cesacion``."""
    ahora = reloj.ahora()
    acabada = Q(cancelada__isnull=False) & (Q(cancelada__lte=ahora) | Q(cancelada__lte=models.F("inicio")))
    cesada = Q(pk__in=EstadoDeRecibo.objects.filter(cesa__lte=ahora).values("poliza"), cesa_el__lt=models.F("fin"))
    sigue = ~acabada & (Q(cesa_el=None) | Q(cesa_el__gt=ahora) | Q(cesa_el__gte=models.F("fin")))
    return {
        EstadoDePoliza.CANCELADA: acabada & ~Q(causa=""),
        EstadoDePoliza.TERMINADA: acabada & Q(causa=""),
        EstadoDePoliza.CESADA: ~acabada & cesada,
        EstadoDePoliza.VENCIDA: sigue & Q(fin__lte=ahora),
        EstadoDePoliza.VIGENTE: sigue & Q(inicio__lte=ahora, fin__gt=ahora),
        EstadoDePoliza.POR_INICIAR: sigue & Q(inicio__gt=ahora),
    }[EstadoDePoliza(estado)]
