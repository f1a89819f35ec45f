"""Policies rated on what the insured reports: units held, drivers, receipts or kilometres."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, redondear
from nucleo.errores import DatosInvalidos
from nucleo.fechas import sumar_meses
from nucleo.memoria import Linea
from ramos.autos.calculo import claves as c
from ramos.autos.calculo import prima, revision
from ramos.autos.calculo.coberturas import Base
from ramos.autos.calculo.descuentos import discrecional_pct
from ramos.autos.calculo.vehiculo import deducible
from tarifas.contrato.tarificacion import Contrato, Tarificacion

VEHICULOS_PARA_PROMEDIO = 5
MESES_DEL_ANIO, MESES_DEL_TRIMESTRE = 12, 3


def cantidad_de(base: str, inciso: Datos) -> Decimal:
    if base == c.PROMEDIO and inciso["vehiculos"] < VEHICULOS_PARA_PROMEDIO:
        raise DatosInvalidos({"vehiculos": "El promedio de conductores requiere cinco vehículos o más."})
    if base != c.NOMBRADOS:
        return inciso["cantidad"]
    if len(inciso["conductores"]) >= inciso["vehiculos"]:
        raise DatosInvalidos({"vehiculos": "Solo se nombra a los conductores si hay más vehículos que conductores."})
    return Decimal(len(inciso["conductores"]))


class Periodo(NamedTuple):
    desde: date
    hasta: date  # exclusive
    meses: Decimal  # a fraction, where the term ends first


def periodos(base: str, inicio: date, fin: date) -> list[Periodo]:
    """Dealers report each quarter and the rest each month. Named drivers change by endoso."""
    paso, lista = MESES_DEL_TRIMESTRE if base == c.INVENTARIO else 1, list[Periodo]()
    while base != c.NOMBRADOS and (desde := sumar_meses(inicio, paso * len(lista))) < fin:
        completo = sumar_meses(inicio, paso * (len(lista) + 1))
        hasta = min(completo, fin)
        lista.append(Periodo(desde, hasta, Decimal(paso * (hasta - desde).days) / (completo - desde).days))
    return lista


def cantidad_anual(base: str, declaradas: Mapping[Periodo, Decimal]) -> Decimal:
    """Drivers are averaged; receipts and kilometres are brought to a year."""
    meses = sum(periodo.meses for periodo in declaradas)
    if base == c.PROMEDIO:
        return redondear(sum((periodo.meses * cantidad for periodo, cantidad in declaradas.items()), CERO) / meses)
    return redondear(sum(declaradas.values(), CERO) * MESES_DEL_ANIO / meses)


def tarificar(contrato: Contrato, inciso: Datos) -> Tarificacion:
    tarifa, base = contrato.tarifa, contrato.datos["base"]
    fila, cantidad = tarifa.fila("declaraciones", base=base), cantidad_de(base, inciso)
    sumas = {
        c.DM: inciso["valor_maximo"],
        c.RT: inciso["valor_maximo"],
        c.RC: fila["rc_limite"],
        c.GMO: fila["gmo_limite"],
    }
    bases = []
    for cobertura in prima.paquete(tarifa, inciso["paquete"]):
        cuota = fila.get(f"prima_{cobertura}")
        if cuota is None:
            mensaje = f"Esta base no ofrece {c.BASICAS[cobertura].lower()}: elija otro paquete."
            raise DatosInvalidos({"paquete": mensaje})
        importe, condiciones = cuota * cantidad / fila["por_cada"], "Sin deducible"
        entradas = f"{formato.dinero(cuota)} × {formato.numero(cantidad, 2)} ÷ {formato.numero(fila['por_cada'])}"
        linea = Linea("Prima base", redondear(importe), entradas=entradas, fuente=f"A declaración: {c.BASES[base]}")
        if cobertura in c.CASCO:
            pct = deducible(tarifa, inciso["clase"], cobertura, c.BASE)["deducible"]
            condiciones = f"Límite por unidad. Deducible {formato.numero(pct)} %"
        una = Base(cobertura, sumas[cobertura], importe, (linea,), condiciones)
        bases.append(prima.como_obligatoria(tarifa, una) if cobertura == c.RC and inciso["rc_obligatoria"] else una)
    memoria: list[Linea] = []
    primas = prima.cerrar(contrato, inciso, bases, memoria)
    return Tarificacion(
        coberturas=primas,
        memoria=tuple(memoria),
        descripcion=inciso["descripcion"],
        suma_asegurada=cantidad if base == c.INVENTARIO else inciso["valor_maximo"] * inciso["vehiculos"],
        zona=inciso["estado"],
        clase=c.CLASES[inciso["clase"]],
        descuento_pct=discrecional_pct(contrato),
        referencias=revision.referencias_de_poliza(contrato.datos),
    )
