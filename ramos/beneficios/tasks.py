"""A linked policy can expire or lapse with no movement, so the prerequisite is also checked every day."""

from nucleo import reloj
from nucleo.models import Trabajo, Usuario
from nucleo.services.trabajos import avanzar, tarea
from nucleo.services.transacciones import bloquear, transaccion
from polizas.models import Poliza
from ramos.beneficios.services import vigilancia


@tarea(
    "beneficios.revisar_requisitos",
    atomica=False,
    cada="dia",
    descripcion="Revisar el seguro de daños de las pólizas de pérdida de beneficios",
)
def revisar_requisitos(trabajo: Trabajo) -> None:
    ahora, sistema = reloj.ahora(), Usuario.objects.sistema()
    polizas = Poliza.objects.filter(version__producto__ramo="beneficios", cancelada=None, inicio__lte=ahora)
    vigilancia.cerrar_plazos_de_vencidas()
    llaves = list(polizas.filter(fin__gt=ahora).values_list("pk", flat=True))
    for hechas, llave in enumerate(llaves):
        with transaccion():
            vigilancia.revisar_requisito(sistema, bloquear(Poliza.objects.get(pk=llave)))
        if hechas % 50 == 0:
            avanzar(trabajo, hechas, len(llaves))
