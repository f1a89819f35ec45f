"""The discounts and surcharges that every cover of a vehicle shares. They multiply; they are never added."""

from decimal import Decimal
from typing import NamedTuple

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.memoria import Linea, Memoria
from ramos.autos.calculo import flotilla
from ramos.autos.calculo.claves import FLOTILLA, INDIVIDUAL, PARTICULAR
from ramos.autos.calculo.estadistica import mas
from ramos.autos.calculo.pasos import UNO, Pasos, ajuste, paso, por_tarifa
from ramos.autos.calculo.vehiculo import anios_cumplidos
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

EDAD_MINIMA, EDAD_MAXIMA = 15, 110


class Descuentos(NamedTuple):
    memoria: Memoria
    pasos: Pasos  # their product, as one step


def alfa_pct(tarifa: Tarifa, camion: bool) -> Decimal:
    parametros = tarifa.parametros
    adquisicion = parametros["gasto_adquisicion_camion_pct" if camion else "gasto_adquisicion_auto_pct"]
    return parametros["gasto_administracion_pct"] + adquisicion + parametros["utilidad_pct"]


def permisible_pct(tarifa: Tarifa, poliza: Datos) -> Decimal:
    """Unless one is agreed, what the loadings leave: those of trucks, where they are most of the fleet."""
    de_camiones = 2 * (poliza.get("camiones") or 0) > (poliza.get("unidades") or 0)
    return poliza.get("permisible_pct") or CIEN - alfa_pct(tarifa, de_camiones)


def ajuste_por_experiencia_pct(tarifa: Tarifa, poliza: Datos) -> Decimal:
    """Negative is a discount."""
    metodo = poliza.get("experiencia")
    if metodo == "credibilidad":
        credibilidad = flotilla.credibilidad_pct(tarifa.tablas["credibilidad"], poliza["experiencia_siniestros"])
        real = poliza["experiencia_siniestralidad_pct"]
        return -flotilla.modificacion_pct(permisible_pct(tarifa, poliza), real, credibilidad)
    if metodo == "burning_cost":
        monto, meses, prima = poliza["burning_monto"], poliza["burning_meses"], poliza["burning_prima"]
        return flotilla.burning_cost(monto, meses, prima, tarifa.parametros["alfa_burning_pct"], CERO).ajuste_pct
    return poliza["experiencia_pct"] if metodo == "pactada" else CERO


def edad_del_conductor(contrato: Contrato, inciso: Datos) -> int | None:
    nacimiento = inciso.get("nacimiento")
    if nacimiento is None:
        return None
    edad = anios_cumplidos(nacimiento, contrato.inicio)
    if not EDAD_MINIMA <= edad <= EDAD_MAXIMA:
        raise DatosInvalidos({"nacimiento": f"Revise la fecha de nacimiento: el conductor tendría {edad} años."})
    return edad


def _personal(tarifa: Tarifa, concepto: str, etiqueta: str, valor: int = 0) -> Pasos:
    fila = flotilla.en_banda(tarifa.filas("descuentos_personales", concepto=concepto), valor)
    return ajuste(etiqueta, -fila["descuento_pct"], "Descuentos personales") if fila else ()


@por_tarifa
def _historial(tarifa: Tarifa, limpios: int, nivel: int | None) -> Pasos:
    """A bonus-malus ladder, where there is one, takes the place of the claim-free discount."""
    if not tarifa.tablas.get("bonus_malus"):
        return _personal(tarifa, "renovacion_sin_siniestro", f"Años sin siniestro: {limpios}", limpios)
    nivel = tarifa.parametros["nivel_inicial"] if nivel is None else nivel
    filas = tarifa.filas("bonus_malus", nivel=nivel)
    if not filas:
        raise DatosInvalidos({"nivel": f"La escala de bonus-malus no tiene el nivel {nivel}."})
    return ajuste(f"Bonus-malus, nivel {nivel}", filas[0]["prima_pct"] - CIEN, "Escala de bonus-malus")


@por_tarifa
def _edad(tarifa: Tarifa, edad: int | None, jovenes: bool) -> Pasos:
    if edad is None:
        return ()
    con = "con" if jovenes else "sin"
    etiqueta = f"Conductor de {edad} años, {con} otros menores de 25"
    return _personal(tarifa, f"edad_{con}_conductores_jovenes", etiqueta, edad)


@por_tarifa
def _habitos(tarifa: Tarifa, casa: bool, trabajo: bool, particular: bool) -> Pasos:
    return (
        (_personal(tarifa, "garaje_casa", "Garaje en casa") if casa else ())
        + (_personal(tarifa, "garaje_trabajo", "Garaje en el trabajo") if trabajo else ())
        + (_personal(tarifa, "uso_particular", "Uso particular") if particular else ())
    )


@por_tarifa
def _zona(tarifa: Tarifa, estado: str) -> Pasos:
    fila = tarifa.fila("zonas", estado=estado)
    return ajuste(f"Zona {fila['zona']}: {estado}", -fila["descuento_pct"], "Zonas")


@por_tarifa
def _de_flotilla(tarifa: Tarifa, unidades: int, descuento: Decimal | None, experiencia: Decimal) -> Pasos:
    tope = flotilla.descuento_maximo_pct(tarifa.tablas["descuento_flotilla"], unidades)
    if descuento and descuento > tope:
        mensaje = f"Con {unidades:,} unidades el descuento por volumen no pasa de {formato.porcentaje(tope)}."
        raise DatosInvalidos({"descuento_flotilla_pct": mensaje})
    volumen = ajuste(f"Flotilla de {unidades:,} unidades", -(descuento or CERO), "Descuento por volumen")
    return volumen + ajuste("Experiencia de la flotilla", experiencia)


def descuentos(contrato: Contrato, inciso: Datos) -> Descuentos:
    tarifa, poliza = contrato.tarifa, contrato.datos
    pasos = _zona(tarifa, inciso["estado"])
    if poliza["modalidad"] == INDIVIDUAL:
        pasos += _historial(tarifa, inciso["anios_sin_siniestro"], inciso.get("nivel"))
        pasos += _edad(tarifa, edad_del_conductor(contrato, inciso), inciso["jovenes"])
        pasos += _habitos(tarifa, inciso["garaje_casa"], inciso["garaje_trabajo"], inciso["uso"] == PARTICULAR)
    elif poliza["modalidad"] == FLOTILLA:
        experiencia = ajuste_por_experiencia_pct(tarifa, poliza)
        pasos += _de_flotilla(tarifa, poliza["unidades"] or 1, poliza["descuento_flotilla_pct"], experiencia)
    if poliza["ajuste_manual_pct"]:
        if not poliza["motivo_del_ajuste"]:
            raise DatosInvalidos({"motivo_del_ajuste": "Explique el motivo del ajuste."})
        pasos += ajuste("Ajuste de suscripción", poliza["ajuste_manual_pct"], poliza["motivo_del_ajuste"])
    if not pasos:
        return Descuentos((), ())
    factor, memoria = UNO, [Linea("Descuentos y recargos de todas las coberturas")]
    for uno in pasos:
        factor *= uno.multiplicador
        memoria.append(Linea(uno.etiqueta, factor, Unidad.FACTOR, uno.entradas, uno.factor, uno.fuente))
    return Descuentos(tuple(memoria), paso("Descuentos y recargos", "", "", factor))


def discrecional_pct(contrato: Contrato) -> Decimal:
    """What the underwriter granted, as one discount."""
    poliza, factor = contrato.datos, UNO
    volumen, experiencia = poliza["descuento_flotilla_pct"] or CERO, ajuste_por_experiencia_pct(contrato.tarifa, poliza)
    for pct in (-volumen, experiencia, poliza["ajuste_manual_pct"] or CERO):
        if pct < 0:
            factor *= mas(pct)
    return redondear((1 - factor) * CIEN)
