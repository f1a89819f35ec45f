"""The demonstration's crop book. Every person, plot and loss in it is invented."""

from datetime import timedelta

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.services.directorio import personas_de
from polizas.entradas import IncisoPropuesto
from ramos.agricola.demostracion import pedir, poner_en_vigor
from siniestros.demostracion import llevar
from tarifas.demostracion import producto_de_muestra


def cargar(escenario: Escenario) -> None:
    version = producto_de_muestra("agricola")
    nombres = ("Ana Ejemplo", "Ejido El Ejemplo", "Pedro Muestra", "Lucía Ficticia", "Tomás Ejemplo")
    ana, ejido, *productores = personas_de(escenario["capturista"], [{"nombre": nombre} for nombre in nombres])
    escenario.dar_acceso("asegurado", ana)
    escenario.dar_acceso("productor", productores[0])
    maiz = {"zona": "San Luis Potosí"}
    with reloj.situado_en(escenario.hoy - timedelta(days=70)):
        propia = poner_en_vigor(escenario, pedir(escenario, version, ana, [IncisoPropuesto({"hectareas": 10})], maiz))
        incisos = [IncisoPropuesto({"hectareas": 4 + i}, uno) for i, uno in enumerate(productores)]
        colectiva = poner_en_vigor(escenario, pedir(escenario, version, ejido, incisos, maiz))
    ayer = reloj.ahora() - timedelta(days=1)
    lote = {"inciso": 2, "hectareas": 5, "inversiones": 30_000, "por_invertir": 9000, "cosecha_esperada_t": 0}
    llevar(escenario, colectiva, ayer, "granizo", {"lotes": [lote]}, [2])
    llevar(escenario, propia, ayer, "granizo", hasta="en_ajuste")
    pedir(escenario, version, productores[1], [IncisoPropuesto({"hectareas": 6})], maiz)
