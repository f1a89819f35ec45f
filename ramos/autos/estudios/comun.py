"""The experience table that several studies read, and its measures."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from nucleo.campos import Campo, Datos, tanto
from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Columna
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.estadistica import Experiencia, agrupar, mas
from ramos.autos.campos.producto import decimal, dinero, entero, opcion, pct, si_no
from ramos.autos.muestras import CREDITO, PARAMETROS, leer

Llave = TypeVar("Llave", bound=Hashable)

COBERTURAS = {clave.upper(): c.BASICAS[clave] for clave in (c.DM, c.RT, c.RC, c.GMO)}
CASCO = ("DM", "RT")
SIN_CLASIFICAR = "99"
NO_DISPONIBLE = "n. d."
DIEZMILESIMA = Decimal("0.0001")
FUENTE_DE_1993 = f"Datos históricos: cinco aseguradoras mexicanas en 1993, según {CREDITO}."

COBERTURA = opcion("cobertura", "Cobertura", opciones=COBERTURAS)
EXPUESTAS = decimal("unidades_expuestas", "Unidades expuestas", alias=("expuestas", "expuestos", "exposición"))
NUMERO = entero("num_siniestros", "Número de siniestros", alias=("siniestros", "no. de siniestros"))
MONTO = dinero("monto_siniestros", "Monto de siniestros", alias=("monto",))
PRIMA = dinero("prima_devengada", "Prima devengada", alias=("prima",))
COLUMNAS = (
    COBERTURA,
    entero("grupo", "Grupo", requerido=False),
    EXPUESTAS,
    PRIMA,
    NUMERO,
    MONTO,
    si_no("incluye_ajuste", "Incluye gastos de ajuste"),
    opcion("tipo_vehiculo", "Clase de vehículo", opciones=c.CLASES, defecto=c.AUTO),
    Campo("clave", "Clave", requerido=False),
    Campo("marca", "Marca", requerido=False),
    Campo("estado", "Estado", requerido=False),
    entero("anio", "Año", requerido=False),
    decimal("deducible", "Deducible", requerido=False),
    si_no("otro_deducible", "El deducible no es el base"),
    dinero("limite", "Límite", requerido=False, alias=("suma asegurada",)),
    dinero("v1", "Valor de nuevo medio", requerido=False, positivo=True),
    dinero("v2", "Valor comercial medio", requerido=False, positivo=True),
    dinero("monto_perdida_total", "Monto de pérdidas totales", requerido=False),
)
CARGAS = (
    pct("gasto_ajuste_pct", "Gastos indirectos de ajuste", defecto=PARAMETROS["gasto_ajuste_pct"]),
    pct("reinstalacion_pct", "Reinstalación automática", defecto=PARAMETROS["reinstalacion_pct"]),
)
FILTROS = (
    opcion("clase", "Clase de vehículo", opciones=c.CLASES | {"camiones": "Todos los camiones"}, defecto=c.AUTO),
    opcion("cobertura", "Solo la cobertura", opciones=COBERTURAS, requerido=False),
    entero("desde", "Desde el año", requerido=False),
    entero("hasta", "Hasta el año", requerido=False),
)
TOPE = tanto("tope_pct", "Cambio máximo de una cuota", requerido=False)
MEDIDAS = (
    Columna("Unidades expuestas", Unidad.NUMERO),
    Columna("Prima devengada", Unidad.DINERO),
    Columna("Siniestros", Unidad.ENTERO),
    Columna("Monto", Unidad.DINERO),
    Columna("Frecuencia", Unidad.PORCENTAJE),
    Columna("Severidad", Unidad.DINERO),
    Columna("Siniestralidad", Unidad.PORCENTAJE),
    Columna("Prima de riesgo", Unidad.DINERO),
)


def experiencia_de_1993() -> Sequence[Datos]:
    return leer("experiencia_1993", COLUMNAS)


def filtrar(filas: Sequence[Datos], opciones: Datos) -> list[Datos]:
    clases = (c.LIGERO, c.PESADO) if opciones["clase"] == "camiones" else (opciones["clase"],)
    desde, hasta = opciones["desde"], opciones["hasta"]
    elegidas = [
        fila
        for fila in filas
        if fila["tipo_vehiculo"] in clases
        and opciones["cobertura"] in (None, fila["cobertura"])
        and opciones.get("deducible") in (None, fila["deducible"])
        and (desde is None or (fila["anio"] is not None and fila["anio"] >= desde))
        and (hasta is None or (fila["anio"] is not None and fila["anio"] <= hasta))
    ]
    if not elegidas:
        raise ErrorDeNegocio("Ningún renglón corresponde a la clase, la cobertura, el deducible y los años elegidos.")
    return elegidas


def partir(filas: Iterable[Datos], llave: Callable[[Datos], Llave]) -> dict[Llave, list[Datos]]:
    partes: dict[Llave, list[Datos]] = {}
    for fila in filas:
        partes.setdefault(llave(fila), []).append(fila)
    return partes


def sumar(filas: Iterable[Datos], columna: str) -> Decimal:
    return sum((fila.get(columna) or CERO for fila in filas), CERO)


def medir(filas: Iterable[Datos], cargas: Datos | None = None) -> Experiencia:
    """With ``cargas``, own damage and theft are loaded for adjustment costs and reinstatement."""

    def de(fila: Datos) -> Experiencia:
        monto, reinstalacion = fila["monto_siniestros"], CERO
        if cargas and fila["cobertura"] in CASCO:
            monto *= mas(CERO if fila["incluye_ajuste"] else cargas["gasto_ajuste_pct"])
            reinstalacion = cargas["reinstalacion_pct"]
        prima = fila.get("prima_devengada") or CERO
        return Experiencia(fila["unidades_expuestas"], prima, fila["num_siniestros"], monto, reinstalacion)

    return agrupar(map(de, filas))


def como_datos(experiencia: Experiencia) -> dict[str, Any]:
    return {
        "unidades_expuestas": experiencia.expuestas,
        "prima_devengada": experiencia.prima,
        "num_siniestros": experiencia.siniestros,
        "monto_siniestros": experiencia.monto,
        "frecuencia_pct": experiencia.frecuencia_pct,
        "severidad": experiencia.severidad,
        "siniestralidad_pct": experiencia.siniestralidad_pct,
        "prima_de_riesgo": experiencia.prima_de_riesgo,
    }


def celda(valor: Decimal | int | None, decimales: int = 2) -> Decimal | int | str:
    if isinstance(valor, Decimal):
        return round(valor, decimales)
    return NO_DISPONIBLE if valor is None else valor


def como_celdas(experiencia: Experiencia) -> list[Decimal | int | str]:
    """In the order of MEDIDAS."""
    return [celda(valor) for valor in como_datos(experiencia).values()]


def tabla_de_cuotas(clase: str) -> str:
    return "cuotas_autos" if clase == c.AUTO else "cuotas_camiones"


def acotar(anterior: Decimal | None, indicada: Decimal, tope_pct: Decimal | None) -> Decimal:
    """A rate, to four decimals, that has moved no further than the cap."""
    if anterior and tope_pct is not None:
        indicada = min(max(indicada, anterior * mas(-tope_pct)), anterior * mas(tope_pct))
    return indicada.quantize(DIEZMILESIMA)
