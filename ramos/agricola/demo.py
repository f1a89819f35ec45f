"""The demonstration's crop book. Every person, plot and loss in it is invented."""

from datetime import timedelta

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.services.directorio import personas_de
from polizas.entradas import IncisoPropuesto
from ramos.agricola.demostracion import pedir, poner_en_vigor
from tarifas.demostracion import producto_de_muestra


def cargar(escenario: Escenario) -> None:
    version = producto_de_muestra("agricola")
    nombres = ("Ana Ejemplo", "Ejido El Ejemplo", "Pedro Muestra", "Lucía Ficticia", "Tomás Ejemplo")
    ana, ejido, *productores = personas_de(escenario["capturista"], [{"nombre": nombre} for nombre in nombres])
    escenario.dar_acceso("asegurado", ana)
    escenario.dar_acceso("productor", productores[0])
    maiz = {"zona": "San Luis Potosí"}
    with reloj.situado_en(escenario.hoy - timedelta(days=70)):
        poner_en_vigor(escenario, pedir(escenario, version, ana, [IncisoPropuesto({"hectareas": 10})], maiz))
        incisos = [IncisoPropuesto({"hectareas": 4 + i}, uno) for i, uno in enumerate(productores)]
        poner_en_vigor(escenario, pedir(escenario, version, ejido, incisos, maiz))
    pedir(escenario, version, productores[1], [IncisoPropuesto({"hectareas": 6})], maiz)
