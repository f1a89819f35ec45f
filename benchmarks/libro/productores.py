"""A collective crop policy, from a workbook of growers to its issue, as staff would take it there."""

from collections.abc import Callable
from datetime import date
from functools import partial
from io import BytesIO
from random import Random

import xlsxwriter

from benchmarks.libro.moldes import NOMBRES, SEMILLA
from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.models import Importacion, Persona
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.importaciones import confirmar, subir_archivo
from polizas.entradas import Propuesta
from polizas.importaciones import INCISOS
from polizas.models import Poliza, Solicitud
from polizas.services.emision import emitir
from polizas.services.solicitudes import cotizar
from ramos.agricola.demo.pasos import inspeccionar
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version

CULTIVO = {"zona": "San Luis Potosí", "cultivo": "maíz", "modalidad": "temporal", "ciclo": "primavera_verano"}


def dia_de_siembra() -> date:
    """The last 15 May, which is inside the sample programme's sowing window."""
    hoy = reloj.hoy()
    return date(hoy.year - ((hoy.month, hoy.day) <= (5, 15)), 5, 15)


def producto_agricola() -> Version:
    existente = Version.objects.filter(producto__ramo="agricola").first()
    return existente or producto_de_muestra("agricola", "agricola-integral")


def _libro_de_productores(ejido: str, cuantos: int) -> bytes:
    azar, destino = Random(SEMILLA), BytesIO()
    with xlsxwriter.Workbook(destino) as libro:
        hoja = libro.add_worksheet()
        hoja.write_row(0, 0, ["Productor", "Parcela", "Hectáreas", "Domicilio del asegurado"])
        for fila in range(1, cuantos + 1):
            nombre = f"{azar.choice(NOMBRES)} Ejemplo {fila}"
            hoja.write_row(fila, 0, [nombre, f"Parcela {fila}", azar.randint(100, 2000) / 100, ejido])
    return destino.getvalue()


def _atender(importacion: Importacion, esperado: str) -> Importacion:
    if importacion.trabajo:
        ejecutar_ahora(importacion.trabajo)
        importacion.refresh_from_db()
    if importacion.estado != esperado:
        raise RuntimeError(f"The growers were not loaded: {importacion.revision}")
    return importacion


def _emitir(equipo: Escenario, cotizacion: Solicitud, libro: bytes) -> Poliza:
    capturista, Estado = equipo["capturista"], Importacion.Estado
    with reloj.situado_en(dia_de_siembra()):
        subida = subir_archivo(capturista, INCISOS, "socios.xlsx", libro, str(cotizacion.token), {"presentar": True})
        _atender(confirmar(capturista, _atender(subida, Estado.LISTA)), Estado.TERMINADA)
        solicitud = Solicitud.objects.get(pk=cotizacion.pk)
        inspeccionar(equipo, solicitud)
        return emitir(equipo["direccion"], solicitud)


def preparar(equipo: Escenario, version: Version, cuantos: int) -> Callable[[], Poliza]:
    """Writes the workbook and opens an empty quote. The function that it gives does the rest."""
    ejido, siembra = f"Ejido Ejemplo {Persona.objects.count()}", dia_de_siembra()
    contratante = Persona.objects.create(creado_por=equipo["capturista"], nombre=ejido, tipo=Persona.Tipo.MORAL)
    propuesta = Propuesta(version, siembra, [], CULTIVO | {"fecha_de_siembra": siembra}, contratante=contratante)
    with reloj.situado_en(siembra):
        cotizacion = cotizar(equipo["capturista"], propuesta)
    return partial(_emitir, equipo, cotizacion, _libro_de_productores(ejido, cuantos))
