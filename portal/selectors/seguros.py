"""An insured's own policies, certificates and claims. An agent's clients never count here."""

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from nucleo import reloj
from nucleo.models import Persona
from polizas.models import Inciso, Poliza
from polizas.models.cobranza import Recibo
from polizas.selectors.cobranza import con_cesacion
from polizas.selectors.polizas import EstadoDePoliza, estado_de
from polizas.selectors.titulares import ya_era_titular
from polizas.selectors.vigor import cubre
from siniestros.models import Siniestro


def _propias(persona: Persona) -> QuerySet[Poliza]:
    return Poliza.objects.filter(Q(contratante=persona) | Q(asegurado=persona))


def polizas_de(persona: Persona) -> QuerySet[Poliza]:
    """Those that the person may see whole."""
    return con_cesacion(_propias(persona)).select_related("version__producto").order_by("-fin", "-pk")


def con_lo_asegurado(polizas: QuerySet[Poliza]) -> QuerySet[Poliza]:
    """People know a policy by what it insures: adds the descriptions of its first two incisos."""
    bienes = Inciso.objects.filter(poliza=OuterRef("pk")).order_by("numero").values("descripcion")
    return polizas.annotate(primer_bien=Subquery(bienes[:1]), segundo_bien=Subquery(bienes[1:2]))


def certificados_de(persona: Persona) -> QuerySet[Inciso]:
    """The person's incisos in someone else's policy."""
    ajenos = Inciso.objects.filter(asegurado=persona).exclude(poliza__in=_propias(persona))
    return ajenos.select_related("poliza__version__producto").order_by("-poliza__fin", "-poliza", "numero")


def polizas_donde_figura(persona: Persona) -> QuerySet[Poliza]:
    con_certificado = Inciso.objects.filter(asegurado=persona).values("poliza")
    return Poliza.objects.filter(Q(pk__in=_propias(persona)) | Q(pk__in=con_certificado)).order_by("-fin")


def siniestros_de(persona: Persona) -> QuerySet[Siniestro]:
    de_sus_polizas = Q(ya_era_titular(persona.pk, "ocurrencia"), poliza__in=_propias(persona))
    return Siniestro.objects.filter(Q(asegurado=persona) | de_sus_polizas).order_by("-ocurrencia")


def incisos_de(persona: Persona) -> QuerySet[Inciso]:
    suyos = Inciso.objects.filter(Q(asegurado=persona) | Q(poliza__in=_propias(persona)))
    return suyos.select_related("poliza__version__producto").order_by("-poliza__fin", "-poliza", "numero")


def recibos_por_pagar(persona: Persona) -> QuerySet[Recibo]:
    """What is left of the contratante's own share, the most urgent first."""
    con_saldo = Recibo.objects.filter(estado__saldo__gt=0).filter(estado__saldo__gt=F("estado__saldo_del_subsidio"))
    return con_saldo.filter(poliza__in=_propias(persona)).select_related("estado", "poliza").order_by("estado__limite")


def estado_del_inciso(inciso: Inciso) -> tuple[str, str]:
    """Its label and tone. An inciso may have left a policy that goes on, or keep only its compulsory covers."""
    estado, amparo = estado_de(inciso.poliza), cubre(inciso, reloj.ahora())
    if amparo:
        return ("Solo coberturas obligatorias", "atencion") if amparo.motivo else ("Vigente", "exito")
    if estado == EstadoDePoliza.VIGENTE:
        return "Sin cobertura hoy", "atencion"
    return f"Póliza {estado.label.lower()}", estado.tono
