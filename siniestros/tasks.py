"""The bulk work of an event. Each claim is its own transaction, so a job that is cut short goes on where it was."""

from datetime import datetime
from itertools import cycle, groupby

from django.db import transaction

from nucleo import reloj
from nucleo.models import Trabajo, Usuario
from nucleo.services.bitacora import anotar
from nucleo.services.trabajos import avanzar, tarea
from polizas.models import Inciso, Poliza
from siniestros.models import Estado, Evento, Siniestro
from siniestros.selectors.eventos import expuestos
from siniestros.services.avisos import agrupar_por_siniestro
from siniestros.services.eventos import avisar_a_uno
from siniestros.services.expediente import tomar
from siniestros.services.tramite import asignar
from tarifas.models import Producto


@tarea("siniestros.avisar_en_masa")
def _avisar(trabajo: Trabajo, evento: int, producto: int, causa: str, cuando: str, zonas: list[str]) -> None:
    suceso, ocurrencia = Evento.objects.get(pk=evento), datetime.fromisoformat(cuando)
    tramos = expuestos(suceso, Producto.objects.get(pk=producto), ocurrencia, zonas)
    incisos = list(Inciso.objects.filter(pk__in=tramos.values("inciso")).order_by("poliza", "numero"))
    hechos, antes = 0, suceso.siniestros.count()
    for llave, suyos in groupby(incisos, lambda inciso: inciso.poliza_id):
        poliza = Poliza.objects.get(pk=llave)
        for grupo in agrupar_por_siniestro(poliza, list(suyos)):
            siniestro = Siniestro(
                poliza=poliza,
                evento=suceso,
                ocurrencia=ocurrencia,
                conocido=ocurrencia,
                avisado=max(ocurrencia, min(trabajo.creado, reloj.ahora())),
                causa=causa,
                descripcion=suceso.nombre,
                canal=Siniestro.Canal.EVENTO,
            )
            avisar_a_uno(trabajo.usuario, siniestro, grupo)
            hechos += len(grupo)
            avanzar(trabajo, hechos, len(incisos))
    anotar(
        trabajo.usuario, suceso, "Terminó el aviso masivo", f"Siniestros abiertos: {suceso.siniestros.count() - antes}"
    )


@tarea("siniestros.asignar_en_masa")
def _asignar(trabajo: Trabajo, evento: int, ajustadores: list[int]) -> None:
    siniestros = list(Siniestro.objects.filter(evento=evento, estado=Estado.AVISADO).order_by("pk"))
    turno = cycle(Usuario.objects.filter(pk__in=ajustadores).order_by("pk"))
    for hechos, siniestro in enumerate(siniestros, 1):
        with transaction.atomic():
            if tomar(siniestro).estado == Estado.AVISADO:
                asignar(trabajo.usuario, siniestro, next(turno))
        avanzar(trabajo, hechos, len(siniestros))
