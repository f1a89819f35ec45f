"""Crop business in the database, through the real services."""

from datetime import date, timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.models import Persona
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.entradas import IncisoPropuesto
from ramos.agricola.demo.pasos import pedir, poner_en_vigor
from siniestros.demo.pasos import llevar
from tests.tarifas.constructores import version_aprobada

MAIZ = {"zona": "San Luis Potosí"}
PAPA = {"zona": "Sabana de Bogotá", "cultivo": "papa"}
SIEMBRA = date(2027, 5, 10)
PRIMA_POR_HA = Decimal("5011.20")


def producto(muestra="integral", **parametros):
    return version_aprobada("agricola", f"agricola-{muestra}", **parametros)


def persona(equipo, nombre="Ana Ejemplo"):
    return Persona.objects.get_or_create(nombre=nombre, defaults={"creado_por": equipo["capturista"]})[0]


def solicitud(equipo, version, productores=None, datos=MAIZ, contratante="Ana Ejemplo", **parcela):
    """``productores`` maps each grower's name to hectares; with none, one plot of ten."""
    incisos = [
        IncisoPropuesto({"hectareas": ha, **parcela}, persona(equipo, nombre))
        for nombre, ha in (productores or {}).items()
    ]
    return pedir(
        equipo, version, persona(equipo, contratante), incisos or [IncisoPropuesto({"hectareas": 10, **parcela})], datos
    )


def poliza(equipo, version, *args, pagar=True, **opciones):
    return poner_en_vigor(equipo, solicitud(equipo, version, *args, **opciones), pagar)


def lote_perdido(inciso=1, hectareas=10, inversiones=60_000):
    return {
        "inciso": inciso,
        "hectareas": hectareas,
        "inversiones": inversiones,
        "por_invertir": 1000,
        "cosecha_esperada_t": 0,
    }


def siniestro(equipo, poliza, causa="granizo", lote=None, **opciones):
    lote = lote or lote_perdido()
    return llevar(
        equipo, poliza, reloj.ahora() - timedelta(hours=2), causa, {"lotes": [lote]}, [lote["inciso"]], **opciones
    )


def terminar_trabajos(objeto):
    for trabajo in trabajos_de(objeto).filter(estado="pendiente"):
        ejecutar_ahora(trabajo)
