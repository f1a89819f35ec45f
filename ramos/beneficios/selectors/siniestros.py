"""The material-damage claims behind an interruption."""

from datetime import date, timedelta

from django.db.models import Q, QuerySet

from siniestros.models import IMPROCEDENTES, Siniestro
from tarifas.contrato.tarificacion import Contrato


def de_dano_material(contrato: Contrato, dia: date) -> QuerySet[Siniestro]:
    """On our own linked policies or their renewals, within a day of the loss."""
    numeros = [fila["numero"] for fila in contrato.datos["vinculos"] if fila["propia"]]
    ligados = Siniestro.objects.filter(Q(poliza__numero__in=numeros) | Q(poliza__anterior__numero__in=numeros))
    cercanos = ligados.filter(ocurrencia__date__range=(dia - timedelta(1), dia + timedelta(1)))
    return cercanos.exclude(estado__in=IMPROCEDENTES).order_by("pk")
