"""Fire and business-interruption policies issued through the real services."""

from datetime import date, timedelta

from nucleo import reloj
from ramos.beneficios.muestras import muestra
from ramos.beneficios.services.vinculos import apoyada_en
from ramos.incendio.demo.pasos import asegurar, cliente, proponer
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version
from tests.ramos.incendio.casos import BODEGA

ENERO = date(2025, 1, 1)


def hace(dias):
    return reloj.hoy() - timedelta(dias)


def version(ramo="incendio", cual=None):
    existente = Version.objects.filter(producto__clave=cual.clave if cual else "incendio-1994").first()
    return existente or producto_de_muestra(ramo, cual)


def de_incendio(equipo, *incisos, inicio=ENERO, **resto):
    resto.setdefault("contratante", cliente(equipo, "Fábrica Ejemplo"))
    return proponer(version(), inicio, [{**BODEGA, **inciso} for inciso in incisos or [{}]], **resto)


def incendio(equipo, *incisos, **resto):
    return asegurar(equipo, de_incendio(equipo, *incisos, **resto))


def de_beneficios(equipo, soporte, forma, *incisos, **datos):
    datos = {"negocio": "Planta", "domicilio": "Calle Ejemplo 1", **datos}
    propuesta = proponer(version("beneficios", muestra(forma)), soporte.dia(soporte.inicio), incisos, datos=datos)
    return apoyada_en(equipo["capturista"], propuesta, soporte)


def beneficios(equipo, soporte, forma, *incisos, **datos):
    return asegurar(equipo, de_beneficios(equipo, soporte, forma, *incisos, **datos))
