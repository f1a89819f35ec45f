"""The material-damage policies that a cover rests on: their mean rate, their perils and the cover they must keep."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, MIL
from nucleo.formato import dinero, fecha, porcentaje
from ramos.incendio.calculo.catalogo import EXTENSION, peligros_amparados
from tarifas.contrato.tarifa import Tarifa

REQUISITOS = {
    "incendio": "póliza de incendio",
    "ganancias_brutas": "póliza de ganancias brutas",
    "maquinaria": "póliza de rotura de maquinaria",
}


def total(vinculos: Sequence[Datos], clave: str) -> Decimal:
    return sum((vinculo[clave] or CERO for vinculo in vinculos), CERO)


def cuota_basica(vinculos: Sequence[Datos]) -> Decimal:
    """Weighted by the sums: never a simple mean of the rates."""
    return MIL * total(vinculos, "prima") / total(vinculos, "suma")


def en_vigor(vinculos: Sequence[Datos], dia: date) -> list[Datos]:
    return [vinculo for vinculo in vinculos if vinculo["inicio"] <= dia < vinculo["fin"]]


def en_vigor_al_siniestro(vinculos: Sequence[Datos], dia: date) -> list[Datos]:
    """A term ends at noon, so its last day may hold a loss."""
    return [vinculo for vinculo in vinculos if vinculo["inicio"] <= dia <= vinculo["fin"]]


def peligros(vinculos: Sequence[Datos]) -> set[str]:
    return peligros_amparados(peligro for vinculo in vinculos for peligro in vinculo["riesgos"])


def riesgos_contratados(tarifa: Tarifa, poliza: Datos) -> list[Datos]:
    """Rows of the product's perils table: the first is always covered, the rest as the policy names them."""
    basico, *adicionales = tarifa.tablas["riesgos"]
    return [basico, *(fila for fila in adicionales if fila["clave"] in poliza.get("riesgos", ()))]


def peligros_contratados(tarifa: Tarifa, poliza: Datos) -> set[str]:
    return peligros_amparados(fila["peligro"] for fila in riesgos_contratados(tarifa, poliza))


def peligros_posibles(tarifa: Tarifa, poliza: Datos) -> set[str]:
    """A form that follows the fire policies may take any peril that extends to consequential loss.

    Extended cover's own perils extend only for dwellings, so they have to be named.
    """
    sigue = tarifa.filas("riesgos", extiende=True) if tarifa.parametros["sigue_riesgos"] else ()
    return peligros_contratados(tarifa, poliza) | {fila["peligro"] for fila in sigue if fila["peligro"] != EXTENSION}


def proporcion_asegurada(declarados: Sequence[Datos], vigentes: Sequence[Datos]) -> Decimal | None:
    """Sums in force over replacement value. Property whose policy ended is still needed, so its value still counts.

    A row in force replaces the declared one with its number or, if it is a renewal, the one it names as ``declarada``.
    """
    filas = (*declarados, *vigentes)
    valores = {(v["aseguradora"], v.get("declarada", v["numero"])): v["valor_reposicion"] or CERO for v in filas}
    valor = sum(valores.values(), CERO)
    return CIEN * total(vigentes, "suma") / valor if valor else None


def fallas(tarifa: Tarifa, poliza: Datos, vigentes: Sequence[Datos]) -> Iterator[str]:
    """Each blocks issue; during the term, each is a ground to rescind that a person decides on."""
    parametros, requisito = tarifa.parametros, REQUISITOS[tarifa.parametros["requisito"]]
    if not vigentes:
        yield f"No hay una {requisito} en vigor."
        return
    proporcion, minimo = proporcion_asegurada(poliza["vinculos"], vigentes), parametros["minimo_seguro_incendio"]
    if minimo and proporcion is not None and proporcion < minimo:
        yield (
            f"El seguro de daños, {dinero(total(vigentes, 'suma'))}, cubre {porcentaje(proporcion, 2)} del valor de "
            f"reposición; se exige al menos {porcentaje(minimo, 2)}."
        )
    amparados = peligros(vigentes)
    for fila in riesgos_contratados(tarifa, poliza):
        if fila["peligro"] not in amparados:
            yield f"La {requisito} no cubre «{fila['nombre']}»."


def fuera_de_vigencia(vinculos: Sequence[Datos], dia: date) -> Iterator[str]:
    for vinculo in vinculos:
        if not en_vigor([vinculo], dia):
            yield f"La póliza {vinculo['numero']} no está en vigor el {fecha(dia)}: actualice sus datos."
