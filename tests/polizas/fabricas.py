"""Builders that go through the real services. With no user named, the system user acts, who has every authority."""

from decimal import Decimal

from nucleo import reloj
from nucleo.models import Persona, Usuario
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.services.emision import emitir
from polizas.services.solicitudes import solicitar
from tarifas.contrato.registro import ramo
from tarifas.models import Version
from tests.tarifas.constructores import version_aprobada

SUMA = Decimal(365_000)


def sistema():
    return Usuario.objects.sistema()


def persona(nombre="Ana Ejemplo", **campos):
    campos = {"domicilio": "Calle Ficticia 1", "municipio": "Villa Ejemplo"} | campos
    return Persona.objects.create(creado_por=sistema(), nombre=nombre, **campos)


def version_minima(pais="MX", **parametros):
    """An approved version of the minimal ramo. Without parameters, one per country is made and then reused."""
    muestra = f"minimo-{pais.lower()}"
    existente = Version.objects.filter(producto__clave=muestra, estado=Version.Estado.APROBADA).first()
    return existente if existente and not parametros else version_aprobada(ramo("minimo"), muestra, **parametros)


def propuesta(incisos=1, inicio=None, version=None, **campos):
    """``incisos`` is how many, or each one's data or IncisoPropuesto. In the minimal ramo each costs 3,650 a year."""
    version = version or version_minima()
    if isinstance(incisos, int):
        incisos = [{"bien": f"Bodega {numero}"} for numero in range(1, incisos + 1)]
    base = {"suma": SUMA} if version.producto.ramo == "minimo" else {}
    incisos = [uno if isinstance(uno, IncisoPropuesto) else IncisoPropuesto(base | uno) for uno in incisos]
    if "contratante" not in campos:
        campos["contratante"] = persona(pais=version.producto.pais)
    return Propuesta(version, inicio or reloj.hoy(), incisos, **campos)


def solicitud(*args, usuario=None, **campos):
    return solicitar(usuario or sistema(), propuesta(*args, **campos))


def poliza(*args, usuario=None, **campos):
    return emitir(usuario or sistema(), solicitud(*args, usuario=usuario, **campos))
