from nucleo.models import Trabajo
from nucleo.services.trabajos import tarea
from polizas.services.cobranza.avisos import enviar_avisos


@tarea("polizas.avisos_de_cobro", cada="dia", descripcion="Avisos de cobro")
def avisos_de_cobro(trabajo: Trabajo) -> None:
    enviar_avisos(trabajo.usuario)
