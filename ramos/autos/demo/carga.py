"""Motor in the demonstration: two products, three years of history and open cases."""

from nucleo.demostracion import Escenario
from ramos.autos.demo import casos, historia
from ramos.autos.demo.pasos import Taller
from ramos.autos.ramo import AUTOS
from tarifas.demo.pasos import producto_de_muestra


def cargar(escenario: Escenario) -> None:
    taller, version = Taller(escenario), producto_de_muestra(AUTOS, derecho_poliza=450)
    historia.cargar(taller, version, producto_de_muestra(AUTOS, "autos-bonus-malus", derecho_poliza=450))
    casos.cargar(taller, version)
