"""The insurer's own book, gross, as the rows of an as-if study. Premium and losses go to the year the policy began."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db.models import F

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.models import suma
from polizas.models import CoberturaDeTramo, Partida, Poliza
from reaseguro.selectors.cesion import riesgo_de
from reaseguro.selectors.programa import relojes
from siniestros.models import Asiento, Clase


def _riesgos(moneda: str) -> dict[tuple[int, str], dict[str, Any]]:
    """By inciso and cover, as each last stood, with the size of the whole risk that it is part of."""
    polizas = Poliza.objects.filter(version__producto__moneda=moneda)
    columnas = ("pk", "numero", "inicio", "version", "version__producto__ramo", "participacion_pct")
    de_poliza = {id_: resto for id_, *resto in polizas.values_list(*columnas)}
    amparos = CoberturaDeTramo.objects.filter(tramo__poliza__in=polizas).order_by("pk")
    de_tramo = (
        f"tramo__{campo}" for campo in ("inciso", "poliza", "inciso__numero", "riesgo", "zona", "suma_asegurada")
    )
    de_amparos = amparos.values_list("cobertura", "pml", "tamano", *de_tramo)
    ultimos, reloj_de = {(fila[3], fila[0]): fila for fila in de_amparos.iterator()}, relojes()
    filas, sumas = {}, {}
    tamanos: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    de_mas: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for llave, (cobertura, pml, tamano, inciso, poliza, numero, riesgo, zona, asegurada) in ultimos.items():
        folio, inicio, version, ramo, nuestro = de_poliza[poliza]
        if reloj_de(version).tarifa.coberturas[cobertura].servicio_externo:
            continue
        nombre = f"{folio}, {riesgo_de(riesgo, numero)}"
        sumas[inciso] = (nombre, redondear(asegurada * nuestro / CIEN))
        tamanos[nombre, cobertura] += redondear((tamano or asegurada if pml is None else pml) * nuestro / CIEN)
        if tamano:
            de_mas[nombre, cobertura] += redondear((tamano - asegurada) * nuestro / CIEN)
        filas[llave] = {
            "riesgo": nombre,
            "anio": reloj_de(version).dia(inicio).year,
            "ramo": ramo,
            "cobertura": cobertura,
            "zona": zona,
        }
    for nombre, asegurada in sumas.values():
        tamanos[nombre, ""] += asegurada
    for fila in filas.values():
        cual = fila["riesgo"], fila["cobertura"]
        entero = tamanos[fila["riesgo"], ""] + de_mas.get(cual, CERO)
        fila |= {"suma_asegurada": entero, "pml": min(tamanos[cual], entero)}
    return filas


def historia_propia(moneda: str) -> Iterator[dict[str, Any]]:
    riesgos = _riesgos(moneda)
    vacia = {"prima": CERO, "perdida": CERO, "fecha": None, "folio": "", "evento": ""}
    primas = Partida.objects.filter(moneda=moneda).values_list("inciso", "cobertura").annotate(total=suma("propio"))
    for inciso, cobertura, prima in primas.filter(total__gt=0):
        if riesgo := riesgos.get((inciso, cobertura)):
            yield vacia | riesgo | {"prima": prima}
    asientos = Asiento.objects.filter(moneda=moneda).exclude(clase=Clase.MORA)
    perdidas = asientos.values_list("inciso", "cobertura", "ocurrido", "siniestro__folio", "siniestro__evento__folio")
    for inciso, cobertura, dia, folio, evento, perdida in perdidas.annotate(
        total=suma(F("pagado") + F("reserva"))
    ).filter(total__gt=0):
        if riesgo := riesgos.get((inciso, cobertura)):
            yield vacia | riesgo | {"perdida": perdida, "fecha": dia, "folio": folio, "evento": evento or ""}
