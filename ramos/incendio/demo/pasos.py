"""Taking invented fire business through the real services. Business interruption and the tests build on it."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.demostracion import Escenario
from nucleo.models import Aprobacion, Persona
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.directorio import personas_de
from nucleo.services.transacciones import RequiereAprobacion
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.models import Poliza, Solicitud
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.solicitudes import solicitar
from siniestros.demo.pasos import continuar
from siniestros.models import Estado, Siniestro
from siniestros.services.avisos import avisar
from tarifas.models import Version

FABRICA = {
    "ubicacion": "Planta Toluca",
    "domicilio": "Parque Industrial Ficticio 12, Toluca, Méx.",
    "clase_municipal": "B",
    "zona_sismica": "B1",
    "apartado": "rci",
    "giro": "30.2",
    "estructura": "Nave de producción",
    "techo": "acero",
    "descuento_protecciones": "hidrantes",
}


def cliente(escenario: Escenario, nombre: str) -> Persona:
    return personas_de(escenario["capturista"], [{"nombre": nombre}])[0]


def rubros(comun: Datos, **valores: int) -> list[Datos]:
    return [{**comun, "rubro": rubro, "valor": valor} for rubro, valor in valores.items()]


def proponer(version: Version, inicio: date, incisos: Sequence[Datos], **resto: Any) -> Propuesta:
    return Propuesta(version, inicio, [IncisoPropuesto(datos) for datos in incisos], **resto)


def poner_en_vigor(escenario: Escenario, solicitud: Solicitud) -> Poliza:
    """Issued, with a second person's approval if it needs one, and paid."""
    try:
        poliza = emitir(escenario["suscriptor"], solicitud)
    except RequiereAprobacion:
        resolver_aprobacion(escenario["direccion"], Aprobacion.objects.latest("pk"), True)
        poliza = emitir(escenario["suscriptor"], solicitud)
    pagar_todo(escenario["cobranza"], poliza)
    return poliza


def asegurar(escenario: Escenario, propuesta: Propuesta) -> Poliza:
    with reloj.situado_en(min(propuesta.inicio, escenario.hoy)):
        return poner_en_vigor(escenario, solicitar(escenario["capturista"], propuesta))


def danos(*valores_y_perdidas: tuple[int, int], primero: int = 1) -> Datos:
    pares = enumerate(valores_y_perdidas, primero)
    return {
        "danos": [{"inciso": str(n), "valor_al_siniestro": valor, "perdida": perdida} for n, (valor, perdida) in pares]
    }


def siniestrar(
    escenario: Escenario,
    poliza: Poliza,
    dia: date,
    ajuste: Datos,
    *,
    causa: str = "incendio_rayo",
    demora: int = 0,
    hasta: str = Estado.CERRADO,
    **aviso: Any,
) -> Siniestro:
    """Reported that evening, and taken as far as ``hasta`` some days later."""
    ocurrencia = datetime.combine(dia, time(16), poliza.zona)
    incisos = [int(fila["inciso"]) for fila in ajuste.get("danos", ())] or list(
        poliza.incisos.values_list("numero", flat=True)
    )
    with reloj.situado_en(ocurrencia + timedelta(hours=3)):
        siniestro = avisar(escenario["jefe_siniestros"], poliza, incisos, ocurrencia, causa, **aviso)
    with reloj.situado_en(ocurrencia + timedelta(days=demora, hours=4)):
        return continuar(escenario, siniestro, ajuste, hasta)
