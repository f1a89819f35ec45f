"""Where each solicitud stands with the comité técnico."""

from collections.abc import Iterator
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from nucleo.models import Usuario
from nucleo.permisos import puede
from polizas.models import Solicitud
from ramos.agricola.models import MiembroDelComite, VisitaDeControl, Voto
from ramos.agricola.permisos import VOTAR
from ramos.agricola.selectors.cartera import versiones_con
from siniestros.models import Acta, Inspeccion

SOLICITUDES_QUE_SE_MIRAN = 300


def miembros() -> list[Usuario]:
    """Someone who has left, or lost the role, no longer holds up a vote."""
    nombrados = MiembroDelComite.objects.select_related("usuario").order_by("usuario__nombre")
    return [uno.usuario for uno in nombrados if puede(uno.usuario, VOTAR)]


def ultima_acta(solicitud: Solicitud) -> Acta | None:
    return Acta.objects.filter(inspeccion__solicitud=solicitud).order_by("pk").last()


def espera_la_inspeccion(solicitud: Solicitud) -> bool:
    return solicitud.tarifa.parametros["inspeccion_previa"] and ultima_acta(solicitud) is None


def votos_de(solicitud: Solicitud) -> dict[int, Voto]:
    """Each voter's last word on the solicitud as it stands."""
    votos = solicitud.votos.filter(revision=solicitud.revision, acta=ultima_acta(solicitud))
    return {voto.creado_por_id: voto for voto in votos.select_related("creado_por").order_by("pk")}


def faltas_del_comite(solicitud: Solicitud) -> Iterator[str]:
    comite, votos = miembros(), votos_de(solicitud)
    if not comite:
        yield (
            "El producto requiere comité técnico y no hay ninguno: un administrador lo nombra en Agrícola, Comité "
            "técnico."
        )
    if faltan := [uno.nombre for uno in comite if uno.pk not in votos]:
        yield f"Falta el voto de {', '.join(faltan)} en el comité técnico."
    if en_contra := [voto.creado_por.nombre for voto in votos.values() if not voto.favorable]:
        yield f"El comité técnico no es unánime; en contra: {', '.join(en_contra)}."


def ante_el_comite() -> QuerySet[Any]:
    """Solicitudes, each with the id of its last acta as ``ultima``."""
    actas = Acta.objects.filter(inspeccion__solicitud=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    recibidas = Solicitud.objects.filter(estado=Solicitud.Estado.RECIBIDA, version__in=versiones_con("comite_tecnico"))
    return (
        recibidas.annotate(ultima=Subquery(actas))
        .select_related("contratante", "version__producto")
        .order_by("recibida")
    )


def por_votar(usuario: Usuario, limite: int) -> list[Solicitud]:
    solicitudes = ante_el_comite()
    emitidos = set(
        Voto.objects.filter(creado_por=usuario, solicitud__in=solicitudes.values("pk")).values_list(
            "solicitud", "revision", "acta"
        )
    )
    return [
        una
        for una in solicitudes[:SOLICITUDES_QUE_SE_MIRAN]
        if (una.pk, una.revision, una.ultima) not in emitidos
        and (una.ultima or not una.tarifa.parametros["inspeccion_previa"])
    ][:limite]


def visitas_por_resolver() -> QuerySet[VisitaDeControl]:
    return VisitaDeControl.objects.filter(decision="", inspeccion__estado=Inspeccion.Estado.REALIZADA).select_related(
        "poliza"
    )
