"""Rating the book again under a version."""

from functools import partial
from typing import Any

from nucleo.errores import Conflicto
from nucleo.models import Trabajo
from nucleo.services.trabajos import avanzar, tarea
from tarifas.calculo.impacto import resumir
from tarifas.models import Version
from tarifas.puntos import CARTERA
from tarifas.selectors.comparacion import TAREA_DE_IMPACTO
from tarifas.selectors.versiones import tarifa_de


@tarea(TAREA_DE_IMPACTO)
def calcular_impacto(trabajo: Trabajo, version: int, sello: str) -> dict[str, Any]:
    medida = Version.objects.select_related("producto").filter(pk=version, sello=sello).first()
    if medida is None:
        raise Conflicto("El borrador cambió o se descartó antes de medir su efecto.")
    tarifa, avance = tarifa_de(medida), partial(avanzar, trabajo)
    return resumir(uno for cartera in CARTERA.registrados for uno in cartera(medida.producto, tarifa, avance))
