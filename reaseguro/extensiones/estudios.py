"""The as-if study, on a file or on the insurer's own history."""

from reaseguro.calculo.estudio import METODO
from reaseguro.selectors.historia import historia_propia
from tarifas.contrato.comunes import MONEDA
from tarifas.contrato.registro import registrar_metodo
from tarifas.puntos import FUENTES, FuenteDeDatos

registrar_metodo(METODO)
FUENTES.registrar(
    FuenteDeDatos(
        METODO.clave,
        "Pólizas y siniestros propios",
        lambda usuario, filtros: historia_propia(filtros["moneda"]),
        lambda: (MONEDA,),
    )
)
