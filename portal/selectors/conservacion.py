"""How long a blocked person's data must be kept, and why."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.db.models import Max, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from nucleo import formato, reloj
from nucleo.fechas import sumar_meses
from nucleo.models import Expediente, Persona
from polizas.models import Poliza, Recibo, Solicitud, Tramo
from portal.models import Escrito
from portal.selectors.privacidad import bloqueo_de
from siniestros.calculo.terminos import LEYES, MESES_DE_PRESCRIPCION
from siniestros.models import Siniestro

ANIOS_DE_EXPEDIENTE = 10
PARTES = ("contratante", "asegurado", "beneficiario", "agente", "habilitador")


@dataclass(frozen=True)
class Retencion:
    """A reason to keep the data through the day ``hasta`` or, with none, until someone settles the matter."""

    motivo: str
    hasta: date | None = None

    @property
    def vigente(self) -> bool:
        return self.hasta is None or self.hasta >= reloj.hoy()

    def __str__(self) -> str:
        return f"{self.motivo}: hasta el {formato.fecha(self.hasta)}." if self.hasta else f"{self.motivo}."


def _es_parte(persona: Persona) -> Q:
    return Q(*((parte, persona) for parte in PARTES), _connector=Q.OR)


def _polizas(persona: Persona) -> QuerySet[Poliza]:
    """In any capacity, now or before an endoso put someone else in the person's place."""
    en_un_inciso = Tramo.objects.filter(Q(asegurado=persona) | Q(beneficiario=persona)).values("poliza")
    en_un_recibo = Recibo.objects.filter(Q(contratante=persona) | Q(agente=persona)).values("poliza")
    solicitadas = Solicitud.objects.filter(_es_parte(persona)).values("pk")
    antes = Q(pk__in=en_un_inciso) | Q(pk__in=en_un_recibo) | Q(solicitud__in=solicitadas)
    return Poliza.objects.filter(_es_parte(persona) | antes)


def _siniestros(persona: Persona) -> QuerySet[Siniestro]:
    """A member of a group is not held by the other members' claims."""
    en_su_favor = Q(incisos__beneficiario=persona) | Q(poliza__beneficiario=persona)
    de_sus_polizas = Q(poliza__contratante=persona) | Q(poliza__asegurado=persona)
    return Siniestro.objects.filter(Q(asegurado=persona) | de_sus_polizas | en_su_favor)


def _ultimo_trato(persona: Persona) -> tuple[datetime, str] | None:
    momentos = {
        "el fin de su última póliza": _polizas(persona).aggregate(dia=Max(Coalesce("cancelada", "fin"))),
        "el cierre de su último siniestro": _siniestros(persona).aggregate(dia=Max("cerrado")),
        "su última solicitud": Solicitud.objects.filter(_es_parte(persona)).aggregate(dia=Max("recibida")),
    }
    if not any(uno["dia"] for uno in momentos.values()):
        momentos = {"su registro": Expediente.objects.filter(persona=persona).aggregate(dia=Max("persona__creado"))}
    return max(((uno["dia"], cual) for cual, uno in momentos.items() if uno["dia"]), default=None)


def plazos_de_conservacion(persona: Persona, bloqueada: date) -> list[Retencion]:
    """The block lasts as long as actions take to prescribe; a client's file outlasts the relationship by ten years."""
    meses = LEYES[persona.pais].meses_de_prescripcion_extraordinaria or MESES_DE_PRESCRIPCION
    motivo = f"El bloqueo dura {meses // 12} años, el plazo de prescripción"
    plazos = [Retencion(motivo, sumar_meses(bloqueada, meses))]
    if trato := _ultimo_trato(persona):
        motivo = f"El expediente se conserva {ANIOS_DE_EXPEDIENTE} años desde {trato[1]}"
        plazos.append(Retencion(motivo, sumar_meses(timezone.localdate(trato[0]), 12 * ANIOS_DE_EXPEDIENTE)))
    return plazos


def _asuntos_abiertos(persona: Persona) -> list[Retencion]:
    en_tramite = (Solicitud.Estado.RECIBIDA, Solicitud.Estado.ACEPTADA)
    abiertos = (
        _siniestros(persona).filter(cerrado=None).first(),
        Solicitud.objects.filter(_es_parte(persona), estado__in=en_tramite).first(),
        Escrito.objects.filter(persona=persona).exclude(estado=Escrito.Estado.CONCLUIDO).first(),
    )
    cuentas = [cuenta for cuenta in persona.usuarios.filter(is_active=True) if not cuenta.es_personal]
    return [
        *(Retencion(f"Falta concluir: {asunto}") for asunto in abiertos if asunto),
        *(Retencion(f"Falta desactivar la cuenta {cuenta.email}") for cuenta in cuentas),
    ]


def retenciones_de(persona: Persona) -> list[Retencion]:
    """Worked out afresh, because a claim may be reported or reopened after the block."""
    bloqueo = bloqueo_de(persona)
    if bloqueo is None or bloqueo.cumplido is None:
        return [Retencion("Solo se suprimen los datos bloqueados por una solicitud de cancelación ya cumplida")]
    return [*plazos_de_conservacion(persona, bloqueo.cumplido), *_asuntos_abiertos(persona)]


def ultimo_dia(retenciones: list[Retencion]) -> date | None:
    return max((una.hasta for una in retenciones if una.hasta), default=None)


def suprimible_desde(retenciones: list[Retencion]) -> date | None:
    hasta = ultimo_dia(retenciones)
    return hasta + timedelta(days=1) if hasta else None
