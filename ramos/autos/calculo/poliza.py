"""Checks on a policy's vehicles together, and what a renewal carries forward."""

from collections import Counter
from collections.abc import Sequence

from nucleo import formato
from nucleo.campos import Datos
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.flotilla import descuento_maximo_pct
from ramos.autos.calculo.revision import normalizar
from ramos.autos.calculo.vehiculo import de_la_guia, identificar
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

SINIESTROS_EN_LA_ESCALA = 3


def admite_experiencia(tarifa: Tarifa, unidades: int, autobuses: int = 0) -> bool:
    parametros = tarifa.parametros
    return unidades > parametros["experiencia_unidades"] or autobuses > parametros["experiencia_autobuses"]


def contar_autobuses(tarifa: Tarifa, incisos: Sequence[Datos]) -> int:
    autobuses = {fila["clave"] for fila in tarifa.filas("vehiculos", tipo="autobus")}
    return sum(inciso.get("vehiculo") in autobuses for inciso in incisos)


def _errores_de_flotilla(tarifa: Tarifa, poliza: Datos, incisos: Sequence[Datos]) -> dict[str, str]:
    errores, unidades = {}, len(incisos)
    tope = descuento_maximo_pct(tarifa.tablas["descuento_flotilla"], unidades)
    if (poliza["descuento_flotilla_pct"] or 0) > tope:
        errores["descuento_flotilla_pct"] = (
            f"Con {unidades:,} unidades el descuento por volumen no pasa de {formato.porcentaje(tope)}."
        )
    if poliza["experiencia"] and not admite_experiencia(tarifa, unidades, contar_autobuses(tarifa, incisos)):
        parametros = tarifa.parametros
        errores["experiencia"] = (
            f"La experiencia propia se aplica con más de {parametros['experiencia_unidades']} unidades "
            f"o más de {parametros['experiencia_autobuses']} autobuses."
        )
    minima, maxima = poliza["retro_minima_pct"], poliza["retro_maxima_pct"]
    if minima is not None and maxima is not None and minima > maxima:
        errores["retro_maxima_pct"] = "La prima máxima no puede ser menor que la mínima."
    return errores


def completar(contrato: Contrato, incisos: Sequence[Datos]) -> Datos:
    poliza = contrato.datos
    if poliza["modalidad"] == c.FLOTILLA and (errores := _errores_de_flotilla(contrato.tarifa, poliza, incisos)):
        raise DatosInvalidos(errores)
    series = Counter(normalizar(inciso["serie"]) for inciso in incisos if inciso.get("serie"))
    if repetidas := [serie for serie, veces in series.items() if veces > 1]:
        raise ErrorDeNegocio(f"Hay números de serie repetidos en la póliza: {', '.join(repetidas[:10])}.")
    if poliza["modalidad"] != c.FLOTILLA:
        return {**poliza, "unidades": None, "camiones": None}
    camiones = {fila["clave"] for fila in contrato.tarifa.tablas["vehiculos"] if fila["tipo"] != c.AUTO}
    return {**poliza, "unidades": len(incisos), "camiones": sum(uno.get("vehiculo") in camiones for uno in incisos)}


def siguiente_nivel(tarifa: Tarifa, nivel: int | None, siniestros: int) -> int:
    """The ladder moves by the number of claims, whatever they cost."""
    fila = tarifa.fila("bonus_malus", nivel=tarifa.parametros["nivel_inicial"] if nivel is None else nivel)
    return fila[f"tras_{min(siniestros, SINIESTROS_EN_LA_ESCALA)}"]


def _como_antiguo(tarifa: Tarifa, inciso: Datos) -> Datos:
    """A special tariff has only the base deductibles, and no total-loss-only form."""
    datos = {f"deducible_{cual}": c.BASE for cual in (c.DM, c.RT) if inciso[f"deducible_{cual}"]}
    paquetes = {frozenset(fila["coberturas"]): fila["paquete"] for fila in tarifa.tablas["paquetes"]}
    for coberturas, paquete in paquetes.items():
        if paquete == inciso["paquete"] and c.DM_PT in coberturas:
            datos["paquete"] = paquetes.get(coberturas - {c.DM_PT} | {c.DM}, paquete)
    return datos


def renovar(contrato: Contrato, inciso: Datos, siniestros: int) -> Datos:
    """The new guide's values replace typed ones, and a vehicle is no longer new."""
    modalidad, tarifa, datos = contrato.datos["modalidad"], contrato.tarifa, dict(inciso)
    if modalidad == c.DECLARACION:
        return datos
    if de_la_guia(tarifa, inciso["vehiculo"], inciso["modelo"]):
        datos |= {"valor_nuevo": None, "valor_comercial": None, "fuente_del_valor": ""}
    elif inciso["tipo_de_valor"] == "factura":
        datos["valor_comercial"] = inciso["valor_comercial"] or inciso["suma_asegurada"]
    if inciso["tipo_de_valor"] in ("nuevo", "factura"):
        datos |= {"tipo_de_valor": "comercial", "suma_asegurada": None, "fecha_de_factura": None}
    if identificar(contrato, inciso).especial:
        datos |= _como_antiguo(tarifa, inciso)
    if modalidad == c.INDIVIDUAL:
        datos["anios_sin_siniestro"] = 0 if siniestros else inciso["anios_sin_siniestro"] + 1
        if tarifa.tablas.get("bonus_malus"):
            datos["nivel"] = siguiente_nivel(tarifa, inciso.get("nivel"), siniestros)
    return datos


def renovar_poliza(contrato: Contrato) -> Datos:
    """Last term's experience and manual adjustment lapse, and a fleet that shrank keeps what its size still earns."""
    datos = {**contrato.datos, "experiencia": None, "ajuste_manual_pct": None, "motivo_del_ajuste": ""}
    if descuento := datos["descuento_flotilla_pct"]:
        tope = descuento_maximo_pct(contrato.tarifa.tablas["descuento_flotilla"], len(contrato.incisos))
        datos["descuento_flotilla_pct"] = min(descuento, tope)
    return datos
