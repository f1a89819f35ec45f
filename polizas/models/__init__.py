from polizas.models.borradores import Borrador
from polizas.models.cobranza import Pago, Recibo
from polizas.models.movimientos import Cambio, CoberturaDeTramo, Movimiento, Partida, Tramo
from polizas.models.mudanza import ClaveAnterior, Traslado
from polizas.models.polizas import Identificador, Inciso, Poliza
from polizas.models.solicitudes import IncisoSolicitado, Solicitud

__all__ = [
    "Borrador",
    "Cambio",
    "ClaveAnterior",
    "CoberturaDeTramo",
    "Identificador",
    "Inciso",
    "IncisoSolicitado",
    "Movimiento",
    "Pago",
    "Partida",
    "Poliza",
    "Recibo",
    "Solicitud",
    "Tramo",
    "Traslado",
]
