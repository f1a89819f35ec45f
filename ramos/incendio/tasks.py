"""A reinstatement takes folios, so it runs after the payment, whose transaction may hold reinsurance's locks."""

from nucleo.models import Trabajo, Usuario
from nucleo.services.trabajos import tarea
from ramos.incendio.services.reinstalacion import reinstalar_lo_automatico
from siniestros.models import Siniestro


@tarea("incendio.reinstalar", atomica=True)
def reinstalar(trabajo: Trabajo, siniestro: int) -> None:
    reinstalar_lo_automatico(Usuario.objects.sistema(), Siniestro.objects.get(pk=siniestro))
