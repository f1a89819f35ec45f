"""Invented vehicles and losses, and the steps that put them through the real services."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from random import Random
from typing import Any

from nucleo.campos import Datos
from nucleo.demostracion import Escenario
from nucleo.models import Persona
from nucleo.services.directorio import personas_de
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.models import Poliza, Solicitud
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.papeleria import registrar_entrega
from polizas.services.solicitudes import solicitar
from ramos.autos.calculo.revision import digito_verificador
from ramos.autos.muestras import MODELOS
from tarifas.models import Version

CLAVES = ("12", "39", "40", "48", "69")
ESTADOS = ("Ciudad de México", "Jalisco", "Nuevo León", "Puebla", "San Luis Potosí")
PIEZAS = ("Defensa delantera", "Cofre", "Puerta izquierda", "Salpicadera", "Radiador", "Faro derecho")


def serie_inventada(numero: int) -> str:
    serie = f"3ZZEJEMP0L{numero:07d}"
    return f"{serie[:8]}{digito_verificador(serie)}{serie[9:]}"


def valuacion(azar: Random, costo: int) -> list[Datos]:
    """Two jobs that come to about this cost with tax."""
    return [
        {"concepto": pieza, "refacciones": costo * piezas // 1000 * 10, "mano_de_obra": costo * obra // 1000 * 10}
        for pieza, (piezas, obra) in zip(azar.sample(PIEZAS, 2), ((41, 15), (19, 11)), strict=True)
    ]


@dataclass
class Taller:
    escenario: Escenario
    azar: Random = field(default_factory=lambda: Random(1995))
    numeros: Iterator[int] = field(default_factory=lambda: count(1))

    def hace(self, dias: int) -> date:
        return self.escenario.hoy - timedelta(days=dias)

    def persona(self, nombre: str, **datos: Any) -> Persona:
        domicilio = {"domicilio": f"Calle Ficticia {self.azar.randint(1, 400)}", "municipio": "Villa Ejemplo"}
        return personas_de(self.escenario["capturista"], [{"nombre": nombre, **domicilio, **datos}])[0]

    def auto(self, **datos: Any) -> dict[str, Any]:
        numero, ultimo = next(self.numeros), min(self.escenario.hoy.year, MODELOS[-1])
        return {
            "vehiculo": self.azar.choice(CLAVES),
            "modelo": ultimo - self.azar.randint(3, 6),
            "estado": self.azar.choice(ESTADOS),
            "serie": serie_inventada(numero),
            "placas": f"EJM-{numero:03d}-A",
            **datos,
        }

    def propuesta(self, version: Version, inicio: date, incisos: Sequence[Datos], **terminos: Any) -> Propuesta:
        agente = self.escenario["agente"].persona
        return Propuesta(version, inicio, [IncisoPropuesto(datos) for datos in incisos], agente=agente, **terminos)

    def poner_en_vigor(self, solicitud: Solicitud, pagada: bool = True) -> Poliza:
        grande = solicitud.datos["modalidad"] != "individual"
        poliza = emitir(self.escenario["direccion" if grande else "suscriptor"], solicitud)
        registrar_entrega(self.escenario["capturista"], poliza.movimientos.get(), poliza.dia(poliza.emitida))
        if pagada:
            pagar_todo(self.escenario["cobranza"], poliza)
        return poliza

    def vender(self, propuesta: Propuesta, pagada: bool = True) -> Poliza:
        return self.poner_en_vigor(solicitar(self.escenario["capturista"], propuesta), pagada)

    def alrededor(self, importe: int | Decimal, margen: int = 30) -> int:
        return int(importe) * self.azar.randint(100 - margen, 100 + margen) // 10_000 * 100
