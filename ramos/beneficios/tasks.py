"""What happens with no movement: a linked policy expires or lapses, an inventory is missed, a term ends."""

from datetime import timedelta

from django.db.models.functions import Coalesce

from nucleo import reloj
from nucleo.models import Trabajo, Usuario
from nucleo.services.trabajos import avanzar, encolar, tarea
from nucleo.services.transacciones import bloquear, transaccion
from polizas.models import Poliza
from polizas.selectors.impago import en_impago
from ramos.beneficios.services import vigilancia
from ramos.incendio.selectors.baja_de_tarifa import bonificacion_de, versiones_posteriores
from ramos.incendio.services.ajustes import bonificar_baja_de_tarifa

VENCIDAS_HACE_POCO = timedelta(days=90)  # enough to outlast any stop of the workers


@tarea(
    "beneficios.revisar_requisitos",
    atomica=False,
    cada="dia",
    descripcion="Revisar el seguro de daños y los inventarios de las pólizas de pérdida de beneficios",
)
def revisar_requisitos(trabajo: Trabajo) -> None:
    ahora, sistema = reloj.ahora(), Usuario.objects.sistema()
    polizas = Poliza.objects.filter(version__producto__ramo="beneficios", cancelada=None, inicio__lte=ahora)
    vigilancia.cerrar_plazos_de_vencidas()
    llaves = list(polizas.filter(fin__gt=ahora).values_list("pk", flat=True))
    for hechas, llave in enumerate(llaves):
        with transaccion():
            poliza = bloquear(Poliza.objects.get(pk=llave))
            vigilancia.revisar_requisito(sistema, poliza)
            vigilancia.revisar_garantia(sistema, poliza)
        if hechas % 50 == 0:
            avanzar(trabajo, hechas, len(llaves))


@tarea("beneficios.abonar_baja", atomica=True)
def abonar_baja(trabajo: Trabajo, poliza: int) -> None:
    """A policy that lapsed unpaid has no premium to give back."""
    vencida = bloquear(Poliza.objects.get(pk=poliza))
    if (
        not en_impago(vencida, vencida.fin_efectivo - timedelta(seconds=1))
        and sum(bonificacion_de(vencida)[0].values()) < 0
    ):
        bonificar_baja_de_tarifa(Usuario.objects.sistema(), vencida)


@tarea("beneficios.abonar_bajas", cada="dia", descripcion="Abonar las bajas de tarifa a las pólizas que terminaron")
def abonar_bajas(trabajo: Trabajo) -> None:
    """A job for each policy, so that one that the new tariff cannot rate fails alone and says why."""
    ahora, sistema = reloj.ahora(), Usuario.objects.sistema()
    polizas = Poliza.objects.filter(version__producto__ramo="beneficios").annotate(final=Coalesce("cancelada", "fin"))
    for poliza in polizas.filter(final__range=(ahora - VENCIDAS_HACE_POCO, ahora)).select_related("version__producto"):
        if versiones_posteriores(poliza).exists():
            descripcion = f"Abonar la baja de tarifa a la póliza {poliza.numero}"
            clave = f"{abonar_baja.nombre}:{poliza.pk}:{poliza.dia(poliza.fin_efectivo)}"
            encolar(abonar_baja, sistema, descripcion, {"poliza": poliza.pk}, clave=clave, objeto=poliza)
