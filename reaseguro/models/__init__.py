from reaseguro.models.contratos import Contrato, Participacion, Reasegurador
from reaseguro.models.cuentas import EstadoDeCuenta, Remesa
from reaseguro.models.libros import CargoDeContrato, Cesion, PrimaCedida, SiniestroCedido

__all__ = [
    "CargoDeContrato",
    "Cesion",
    "Contrato",
    "EstadoDeCuenta",
    "Participacion",
    "PrimaCedida",
    "Reasegurador",
    "Remesa",
    "SiniestroCedido",
]
