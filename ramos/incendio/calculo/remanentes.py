"""What is left under each cover, given that an inciso's covers wear down one sum, and some incisos one limit."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO, CIEN, redondear
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo import inciso as bien
from ramos.incendio.calculo.conjunto import Conjunto, clave_de_limite
from ramos.incendio.calculo.liquidacion import consumido
from ramos.incendio.calculo.prima import tope_del_inciso
from tarifas.contrato.liquidacion import Caso


def remanentes(caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> dict[tuple[int, str], Decimal]:
    todos = [*caso.incisos, *caso.otros_incisos]
    conjunto = Conjunto(caso.contrato, [inciso.datos for inciso in todos])
    usado = {inciso.numero: consumido(inciso) for inciso in todos}
    for (numero, cobertura), pago in pagos.items():
        usado[numero] += CERO if cobertura == c.ADQUISICIONES else pago
    del_limite: dict[Hashable, Decimal] = defaultdict(Decimal)
    for inciso in todos:
        del_limite[clave_de_limite(inciso.datos)] += usado[inciso.numero]
    quedan = {}
    for inciso in caso.incisos:
        datos, clave = inciso.datos, clave_de_limite(inciso.datos)
        crecimiento = bien.crecimiento(datos, datos["ajuste_pct"])
        for cobertura in inciso.coberturas.keys() - {c.ADQUISICIONES}:
            queda = (
                tope_del_inciso(caso.contrato.tarifa, conjunto, datos, cobertura) * crecimiento - usado[inciso.numero]
            )
            if clave:
                queda = min(queda, conjunto.limite(datos).importe * crecimiento - del_limite[clave])
            quedan[inciso.numero, cobertura] = max(redondear(queda), CERO)
    return quedan


class Merma(NamedTuple):
    """What one claim takes from one limit."""

    nombre: str
    llaves: list[tuple[int, str]]
    automatica: bool


def mermas(caso: Caso, pagos: Mapping[tuple[int, str], Decimal]) -> list[Merma]:
    """Under automatic reinstatement, each limit is judged by all that the claim takes from it. Otherwise none."""
    if "reinstalacion" not in caso.contrato.datos["condiciones"]:
        return []
    conjunto = Conjunto(caso.contrato, [inciso.datos for inciso in (*caso.incisos, *caso.otros_incisos)])
    limites = {inciso.numero: conjunto.limite(inciso.datos) for inciso in caso.incisos}
    grupos: dict[Hashable, list[tuple[int, str]]] = defaultdict(list)
    for (numero, cobertura), pago in pagos.items():
        if pago and numero in limites and cobertura != c.ADQUISICIONES:
            grupos[limites[numero].compartido or numero].append((numero, cobertura))
    maximo_pct, todas = caso.contrato.tarifa.parametros["reinstalacion_automatica_max"], []
    for llaves in grupos.values():
        limite = limites[llaves[0][0]]
        nombre = "Límite compartido" if limite.compartido else f"Inciso {llaves[0][0]}"
        todas.append(Merma(nombre, llaves, CIEN * sum(pagos[llave] for llave in llaves) <= limite.importe * maximo_pct))
    return todas
