"""Why a policy may end early, and what follows from each reason."""

from dataclasses import dataclass

from nucleo.campos import Datos
from polizas.calculo.historia import Devolucion


@dataclass(frozen=True)
class Causa:
    """``devolucion`` is a method, or the name of the product's parameter that holds one.

    Compulsory covers go on, unless there is no longer a risk or never was a contract.
    """

    nombre: str
    devolucion: str
    preaviso: bool = False
    desde_el_inicio: bool = False
    conserva_obligatorias: bool = True
    tras_aviso: bool = False  # in Mexico, open only for some days after the insurer learns of the fact


IMPAGO, TRAS_SINIESTRO = "impago", "siniestro"
PLAZO_DE_DEVOLUCION = "devolucion"
MESES_TRAS_SINIESTRO = "rescision_tras_siniestro_meses"  # a product that has this parameter admits that cause
CAUSAS = {
    "asegurado": Causa("A petición del asegurado", "devolucion_asegurado"),
    "aseguradora": Causa("Por decisión de la aseguradora", "devolucion_aseguradora", preaviso=True),
    "mutuo": Causa("De común acuerdo", Devolucion.PRORRATA),
    IMPAGO: Causa("Por falta de pago", Devolucion.PRORRATA),
    "agravacion": Causa(
        "Rescisión por agravación del riesgo", "devolucion_aseguradora", preaviso=True, tras_aviso=True
    ),
    "omision": Causa("Rescisión por omisión o declaración inexacta", "devolucion_aseguradora", tras_aviso=True),
    "nuevo_dueno": Causa("Rescisión por cambio de dueño", Devolucion.PRORRATA, preaviso=True, tras_aviso=True),
    TRAS_SINIESTRO: Causa("Rescisión después de un siniestro", Devolucion.PRORRATA, preaviso=True),
    "venta": Causa("Por venta del bien asegurado", Devolucion.PRORRATA),
    "desaparicion": Causa("Porque el riesgo dejó de existir", Devolucion.PRORRATA, conserva_obligatorias=False),
    "inspeccion": Causa("Desde el inicio, por el resultado de la inspección", Devolucion.TOTAL, False, True, False),
    "inicio": Causa("Desde el inicio, por nulidad o error de emisión", Devolucion.TOTAL, False, True, False),
}
DEVOLUCIONES = {
    Devolucion.PRORRATA.value: "A prorrata del tiempo por correr",
    Devolucion.CORTO_PLAZO.value: "Con la tarifa de corto plazo",
    Devolucion.TOTAL.value: "Toda la prima",
    Devolucion.NINGUNA.value: "Sin devolución",
}


def devuelve_con_el_aviso(parametros: Datos, causa: str) -> bool:
    """Whether the cancellation stands only if its refund is paid on the day of the notice."""
    return causa == "aseguradora" and parametros["devolver_con_el_aviso"]


def causas_de(parametros: Datos) -> dict[str, Causa]:
    admitida = parametros.get(MESES_TRAS_SINIESTRO)
    return {clave: causa for clave, causa in CAUSAS.items() if clave != TRAS_SINIESTRO or admitida}
