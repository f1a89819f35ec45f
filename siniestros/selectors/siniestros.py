"""Which claims a user may see and act on."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from django.db.models import Q, QuerySet

from nucleo.models import Usuario
from nucleo.permisos import Rol, puede
from polizas.models import Poliza
from polizas.selectors.polizas import polizas_visibles
from polizas.selectors.titulares import ya_era_titular
from siniestros.models import Ajuste, Estado, Finiquito, Siniestro
from siniestros.permisos import AJUSTAR, APROBAR, RESPONDER, VER, VER_EXPEDIENTE


def siniestros_visibles(usuario: Usuario) -> QuerySet[Siniestro]:
    """Staff see all; an agent, those of own clients; an insured, those of own policies or own certificate."""
    if puede(usuario, VER_EXPEDIENTE):
        return Siniestro.objects.all()
    if not puede(usuario, VER) or usuario.persona_id is None:
        return Siniestro.objects.none()
    propios = Q(poliza__in=polizas_visibles(usuario))
    if usuario.tiene(Rol.ASEGURADO):
        if not usuario.tiene(Rol.AGENTE):
            propios &= Q(ya_era_titular(usuario.persona_id, "ocurrencia"))
        propios |= Q(asegurado=usuario.persona_id)
    return Siniestro.objects.filter(propios)


def puede_ver(usuario: Usuario, siniestro: Siniestro) -> bool:
    return puede(usuario, VER_EXPEDIENTE) or siniestros_visibles(usuario).filter(pk=siniestro.pk).exists()


def puede_ajustar(usuario: Usuario, siniestro: Siniestro) -> bool:
    return puede(usuario, APROBAR) or (puede(usuario, AJUSTAR) and siniestro.ajustador_id == usuario.pk)


def puede_responder(usuario: Usuario, siniestro: Siniestro) -> bool:
    """The insured answers in person, or staff record what he or she signed. A group cannot answer for a member."""
    if not puede(usuario, RESPONDER):
        return False
    return usuario.es_personal or usuario.persona_id == siniestro.asegurado_id


def avisos_del_mismo_dia(poliza: Poliza, incisos: Sequence[int], ocurrencia: datetime) -> QuerySet[Siniestro]:
    inicio = datetime.combine(ocurrencia.astimezone(poliza.zona).date(), time(), poliza.zona)
    del_dia = poliza.siniestros.filter(ocurrencia__gte=inicio, ocurrencia__lt=inicio + timedelta(days=1))
    return del_dia.filter(incisos__numero__in=incisos).exclude(estado=Estado.DESISTIDO).distinct().order_by("pk")


def ajuste_aprobado(siniestro: Siniestro) -> Ajuste | None:
    return siniestro.ajustes.filter(estado=Ajuste.Estado.APROBADO).last()


def finiquito_en_curso(siniestro: Siniestro) -> Finiquito | None:
    """The one that waits to be accepted or paid."""
    estado = siniestro.estado_apelado or siniestro.estado
    return siniestro.finiquitos.last() if estado in (Estado.POR_ACEPTAR, Estado.ACEPTADO, Estado.POR_PAGAR) else None


def estado_para(usuario: Usuario, siniestro: Siniestro) -> str:
    """Outside the insurer nobody learns of an ajuste until it is approved."""
    if siniestro.estado == Estado.POR_APROBAR and not usuario.es_personal:
        return str(Estado.EN_AJUSTE.label)
    return siniestro.get_estado_display()
