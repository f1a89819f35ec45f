"""The crop rules that join issue, claims, reserves and studies."""

from nucleo.campos import Esquema
from polizas import puntos
from ramos.agricola.estudios.experiencia import PRIMA_AGRICOLA, SUFICIENCIA
from ramos.agricola.selectors import cartera
from ramos.agricola.selectors.sobrante import reservas
from ramos.agricola.services import suscripcion
from ramos.agricola.services.avisos import al_firmar_un_acta
from ramos.agricola.services.bonificaciones import Bonificar
from reservas.puntos import reservas_de_ramo
from siniestros.services.inspecciones.actas import al_firmar
from tarifas.contrato.comunes import MONEDA
from tarifas.puntos import FUENTES, FuenteDeDatos

PROPIA = "Nuestras pólizas agrícolas ya vencidas"


def _moneda() -> Esquema:
    return (MONEDA,)


puntos.preparadores.registrar(suscripcion.negar_en_zona_suspendida)
puntos.requisitos.registrar(suscripcion.requisitos)
puntos.reacciones.registrar(suscripcion.Suscribir())
puntos.reacciones.registrar(Bonificar())
al_firmar.registrar(al_firmar_un_acta)
reservas_de_ramo.registrar(reservas)
FUENTES.registrar(
    FuenteDeDatos(PRIMA_AGRICOLA.clave, PROPIA, lambda _, filtros: cartera.experiencia(filtros["moneda"]), _moneda)
)
FUENTES.registrar(
    FuenteDeDatos(SUFICIENCIA.clave, PROPIA, lambda _, filtros: cartera.resultados(filtros["moneda"]), _moneda)
)
