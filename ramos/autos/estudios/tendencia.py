"""The trend in claim cost, by cover and state, or from a price index."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from nucleo.campos import Datos, validar
from nucleo.dinero import CERO
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.autos.calculo.cuotas import cambio_pct
from ramos.autos.calculo.regresion import recta
from ramos.autos.campos.producto import decimal, entero, pct
from ramos.autos.estudios import comun
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado

PARAMETROS = {
    "incremento_refacciones_pct": ("DM", "Alza de refacciones"),
    "inflacion_pct": ("RC", "Inflación de RC y gastos médicos"),
}


def _proyectar(filas: Sequence[Datos], destino: int) -> dict[str, Any] | None:
    """A straight line through each year's severity, from the middle of the experience to the year asked for."""
    anios = sorted(comun.partir(filas, lambda fila: fila["anio"]).items())
    puntos = [(anio, severidad) for anio, suyas in anios if (severidad := comun.medir(suyas).severidad) is not None]
    ajuste = recta([Decimal(anio) for anio, _ in puntos], [severidad for _, severidad in puntos])
    if ajuste is None:
        return None
    media, proyectada = sum(severidad for _, severidad in puntos) / len(puntos), ajuste.en(Decimal(destino))
    return {
        "severidades": [{"anio": anio, "severidad": severidad} for anio, severidad in puntos],
        "ordenada": ajuste.ordenada,
        "pendiente": ajuste.pendientes[0],
        "r2": ajuste.r2,
        "media": media,
        "proyectada": proyectada,
        "tendencia_pct": cambio_pct(Decimal(media), proyectada) if proyectada > 0 else None,
    }


def _grafica(cobertura: str, total: Datos, destino: int) -> Grafica:
    observada = [(str(punto["anio"]), punto["severidad"]) for punto in total["severidades"]]
    anios = sorted({*(punto["anio"] for punto in total["severidades"]), destino})
    ajustada = [(str(anio), total["ordenada"] + total["pendiente"] * anio) for anio in anios]
    series = [Serie("Observada", observada, "puntos"), Serie("Recta ajustada", ajustada, "discontinua")]
    return Grafica(f"{comun.COBERTURAS[cobertura]}: severidad", series, "Año", "Severidad", Unidad.DINERO)


def _elegidas(opciones: Datos, totales: Datos) -> dict[str, Decimal]:
    """A percentage or two index values that the actuary gives come before the measured trend."""
    inicial, final = opciones["indice_inicial"], opciones["indice_final"]
    if (inicial is None) != (final is None):
        raise DatosInvalidos({"indice_final": "Indique los dos valores del índice de precios, o ninguno."})
    dadas = {clave: opciones[clave] for clave in PARAMETROS}
    if dadas["inflacion_pct"] is None:
        dadas["inflacion_pct"] = cambio_pct(inicial, final)
    elegidas = {
        clave: totales.get(cobertura, {}).get("tendencia_pct") if dadas[clave] is None else dadas[clave]
        for clave, (cobertura, _) in PARAMETROS.items()
    }
    return {clave: valor for clave, valor in elegidas.items() if valor is not None}


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    filas = [fila for fila in comun.filtrar(filas, opciones) if fila["anio"] is not None]
    destino = opciones["proyectar_a"] or max((fila["anio"] for fila in filas), default=0) + 1
    totales, estados = {}, []
    bloques: list[Bloque] = []
    for cobertura, suyas in sorted(comun.partir(filas, lambda fila: fila["cobertura"]).items()):
        if not (total := _proyectar(suyas, destino)):
            continue
        totales[cobertura] = total
        partes = sorted(comun.partir([fila for fila in suyas if fila["estado"]], lambda fila: fila["estado"]).items())
        propios = [{"estado": estado, **uno} for estado, parte in partes if (uno := _proyectar(parte, destino))]
        estados += [{"cobertura": cobertura, **uno} for uno in propios]
        celdas = [
            (
                uno["estado"],
                uno["media"],
                uno["pendiente"],
                round(uno["r2"], 3),
                uno["proyectada"],
                comun.celda(uno["tendencia_pct"]),
            )
            for uno in (*propios, {"estado": "Todos", **total})
        ]
        columnas = [
            Columna("Estado"),
            Columna("Severidad media", Unidad.DINERO),
            Columna("Cambio por año", Unidad.DINERO),
            Columna("R²", Unidad.NUMERO),
            Columna(f"Proyectada a {destino}", Unidad.DINERO),
            Columna("Tendencia", Unidad.PORCENTAJE),
        ]
        titulo = f"{comun.COBERTURAS[cobertura]}: tendencia por estado"
        bloques += [_grafica(cobertura, total, destino), Cuadro(titulo, columnas, celdas[:-1], celdas[-1])]
    elegidas = _elegidas(opciones, totales)
    if not totales and not elegidas:
        raise ErrorDeNegocio("Medir la tendencia requiere siniestros de al menos dos años, con su columna «Año».")
    propuesta = Propuesta({clave: round(valor + CERO, 2) for clave, valor in elegidas.items()})
    cifras = [Cifra(PARAMETROS[clave][1], valor, Unidad.PORCENTAJE) for clave, valor in propuesta.parametros.items()]
    datos = {"proyectada_a": destino, **elegidas, "totales": totales, "estados": estados}
    informe = Informe("Tendencia del costo de los siniestros", cifras, bloques, moneda="MXN")
    return Resultado(informe, datos, (lambda tarifa: propuesta) if elegidas else None)


def _ejemplo() -> list[Datos]:
    bases = {("DM", "Jalisco"): 21_000, ("DM", "Puebla"): 18_500, ("RC", "Jalisco"): 15_200, ("RC", "Puebla"): 13_900}
    return [
        validar(
            comun.COLUMNAS,
            {
                "cobertura": cobertura,
                "estado": estado,
                "anio": 2021 + n,
                "unidades_expuestas": 4_000,
                "prima_devengada": 1_200 * base,
                "num_siniestros": 800,
                "monto_siniestros": 8 * base * indice,
            },
        )
        for (cobertura, estado), base in bases.items()
        for n, indice in enumerate((100, 109, 116, 121, 130) if estado == "Jalisco" else (100, 104, 113, 116, 121))
    ]


METODO = Metodo(
    clave="autos-tendencia",
    nombre="Tendencia de autos",
    descripcion=(
        "Ajusta por mínimos cuadrados una recta a la severidad de cada año, por cobertura y estado, y compara su valor "
        "en el año proyectado con la severidad media de la experiencia. La tendencia de daños materiales se propone "
        "como alza de refacciones, que multiplica solo T1; la de responsabilidad civil, como inflación de esa "
        "cobertura y de gastos médicos. Un porcentaje o dos valores de un índice de precios sustituyen a lo medido. El "
        "borrador reemplaza las alzas que tenga la versión, así que sus cuotas deben venir de esta misma experiencia."
    ),
    columnas=comun.COLUMNAS,
    calcular=calcular,
    opciones=(
        *comun.FILTROS,
        entero("proyectar_a", "Proyectar al año", requerido=False, ayuda="Vacío: el siguiente al último."),
        pct("incremento_refacciones_pct", "Alza de refacciones elegida", requerido=False, minimo=-99),
        pct("inflacion_pct", "Inflación elegida", requerido=False, minimo=-99),
        decimal("indice_inicial", "Índice de precios a mitad de la experiencia", requerido=False, positivo=True),
        decimal("indice_final", "Índice de precios a mitad de la vigencia", requerido=False, positivo=True),
    ),
    ejemplo=_ejemplo,
    fuente_del_ejemplo="Datos inventados.",
)
