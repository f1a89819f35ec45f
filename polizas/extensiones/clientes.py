"""The client file as a condition of acceptance, and the last step of a new installation."""

from nucleo.inicio import PASOS_INICIALES, PasoInicial
from nucleo.services.expedientes import impedimentos_de
from polizas.models import Poliza, Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.puntos import requisitos

PASOS_INICIALES.registrar(
    PasoInicial(
        80,
        "Capture una solicitud",
        "Cotice, registre al contratante y presente la solicitud.",
        "polizas:productos",
        CAPTURAR,
        lambda: Solicitud.objects.exclude(recibida=None).exists(),
    )
)
PASOS_INICIALES.registrar(
    PasoInicial(
        90,
        "Emita su primera póliza",
        "Abra la solicitud, levante la inspección si la pide, y emítala. En la póliza se registra el pago y se "
        "invita al cliente al portal.",
        "polizas:solicitudes",
        SUSCRIBIR,
        lambda: Poliza.objects.filter(importada=False).exists(),
    )
)


@requisitos.registrar
def expediente_en_orden(solicitud: Solicitud) -> list[str]:
    partes = dict.fromkeys(filter(None, [solicitud.contratante, solicitud.asegurado]))
    return [motivo for persona in partes for motivo in impedimentos_de(persona, solicitud.prima, solicitud.moneda)]
