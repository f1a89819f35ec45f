"""Writing crop business through the real services, for the demonstration and for tests."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.demostracion import Escenario
from nucleo.models import Persona, Usuario
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.models import Poliza, Solicitud
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.solicitudes import solicitar
from ramos.agricola.selectors.comite import miembros
from ramos.agricola.services.comite import votar
from siniestros.demo.actas import levantar
from siniestros.models import Acta
from tarifas.models import Version


def ciclo_de(siembra: date) -> str:
    """In the sample programmes."""
    return "primavera_verano" if 3 <= siembra.month <= 8 else "otono_invierno"


def pedir(
    equipo: Escenario,
    version: Version,
    contratante: Persona,
    incisos: Sequence[IncisoPropuesto],
    datos: Datos,
    **propuesta: Any,
) -> Solicitud:
    """A solicitud for a crop sown today."""
    hoy = reloj.hoy()
    datos = {"ciclo": ciclo_de(hoy), "modalidad": "temporal", "fecha_de_siembra": hoy, **datos}
    return solicitar(
        equipo["capturista"], Propuesta(version, hoy, incisos, datos, contratante=contratante, **propuesta)
    )


def inspeccionar(equipo: Escenario, solicitud: Solicitud, fotos: int = 0) -> Acta:
    lotes = [
        {"inciso": inciso.numero, "hectareas": inciso.datos["hectareas"], "poblacion_pct": 92}
        for inciso in solicitud.incisos.all()[:20]
    ]
    datos = {"lotes": lotes, "dictamen": "asegurable", "terreno": "Plano, de suelo franco y con buen drenaje."}
    return levantar(equipo["ajustador"], solicitud, "previa", datos, fotos)


def poner_en_vigor(equipo: Escenario, solicitud: Solicitud, pagar: bool = True) -> Poliza:
    if solicitud.tarifa.parametros["inspeccion_previa"]:
        inspeccionar(equipo, solicitud)
    if solicitud.tarifa.parametros["comite_tecnico"]:
        votar_a_favor(solicitud, miembros())
    poliza = emitir(equipo["suscriptor"], solicitud)
    if pagar:
        pagar_todo(equipo["cobranza"], poliza)
    return poliza


def votar_a_favor(solicitud: Solicitud, quienes: Iterable[Usuario]) -> None:
    ficha = dict.fromkeys(("clima", "terreno", "manejo", "antecedentes"), "bueno") | {"voto": "aceptar"}
    for miembro in quienes:
        votar(miembro, solicitud, ficha)
