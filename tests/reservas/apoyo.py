from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.ejecucion import ejecutar_ahora
from reservas.models import Valuacion
from reservas.services.valuaciones import aprobar_cierre, correr_cierre


def calculada(valuacion):
    trabajo = ejecutar_ahora(trabajos_de(valuacion).get())
    assert trabajo.estado == "terminado", trabajo.error
    return Valuacion.objects.get(pk=valuacion.pk)


def correr(equipo, mes):
    return calculada(correr_cierre(equipo["actuario"], mes))


def cerrar(equipo, mes):
    return aprobar_cierre(equipo["direccion"], correr(equipo, mes))
