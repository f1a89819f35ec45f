"""Files of an old book, loaded as a person would: upload, review, confirm."""

import csv
from datetime import date
from io import StringIO

from nucleo.importaciones import TIPOS
from nucleo.services.importaciones import confirmar, subir_archivo
from tests.apoyo import vaciar_cola
from tests.polizas.fabricas import version_minima

HOY = date(2027, 6, 15)
PERSONAS = [
    {"Clave": "C-1", "Nombre": "Ana Ejemplo", "Domicilio": "Calle Ficticia 1", "Correo": "ana@example.com"},
    {"Clave": "C-2", "Nombre": "Molinos Ejemplo, S.A.", "RFC": "MEJ-010101-AB1"},
    {"Clave": "A-1", "Nombre": "Beto Ejemplo", "Cédula de agente": "X123", "Correo": "beto@example.com"},
]
POLIZA = {"Póliza": "V-1", "Contratante": "C-1", "Inicio": "01/01/2027", "Fin": "01/01/2028", "Prima neta": "4,000.00"}
BODEGA = POLIZA | {"bien": "Bodega", "suma": 365_000}


def archivo(filas):
    texto = StringIO()
    escritor = csv.DictWriter(texto, list(dict.fromkeys(clave for fila in filas for clave in fila)))
    escritor.writeheader()
    escritor.writerows(filas)
    return texto.getvalue().encode()


def _atendida(importacion):
    if importacion.trabajo:
        vaciar_cola()
        importacion.refresh_from_db()
    return importacion


def ensayar(usuario, tipo, filas, version=None, **opciones):
    destino = ""
    if tipo == "polizas":
        version = version or version_minima()
        destino, opciones = f"{version.producto.clave}.{version.numero}", {"recibos": "plan"} | opciones
    return _atendida(subir_archivo(usuario, TIPOS[tipo], f"{tipo}.csv", archivo(filas), destino, opciones))


def cargar(usuario, tipo, filas, version=None, **opciones):
    importacion = ensayar(usuario, tipo, filas, version, **opciones)
    assert importacion.estado == "lista", importacion.revision.get("errores") or importacion.revision["mensaje"]
    assert _atendida(confirmar(usuario, importacion)).estado == "terminada", importacion.revision
    return importacion


def errores(usuario, tipo, filas, version=None, **opciones):
    importacion = ensayar(usuario, tipo, filas, version, **opciones)
    assert importacion.estado == "rechazada"
    return [tuple(error) for error in importacion.revision["errores"]]


def cifras(importacion):
    return {etiqueta: texto for etiqueta, texto, _ in importacion.revision["informe"]["cifras"]}


def avisos(importacion):
    return " ".join(importacion.revision["informe"]["avisos"])
