"""A rate revision waiting for approval, with its effect on the book measured."""

from datetime import timedelta

from nucleo.demostracion import Escenario
from tarifas.selectors.versiones import versiones_en_venta
from tarifas.services.edicion import editar_parametros
from tarifas.services.impacto import medir_impacto
from tarifas.services.versiones import copiar_version


def cargar(escenario: Escenario) -> None:
    base = versiones_en_venta().order_by("id").first()
    if base is None:
        return
    actuario = escenario["actuario"]
    motivo = "Revisión de ejemplo, con un aumento inventado."
    borrador = copiar_version(actuario, base, motivo, escenario.hoy + timedelta(days=30))
    editar_parametros(actuario, borrador, {"ajuste_general_pct": 6, "vigencia_cotizacion_dias": 15})
    medir_impacto(actuario, borrador)
