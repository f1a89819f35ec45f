"""Liability experience by band, and the premium for each limit."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.autos.calculo.cuotas import curva_de_limites, prima_sin_recargo
from ramos.autos.campos.producto import dinero, si_no
from ramos.autos.estudios import comun
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado

TRAMOS_MAXIMOS = 200
COLUMNAS = (
    dinero("hasta", "Banda hasta", positivo=True, alias=("banda", "límite")),
    comun.EXPUESTAS,
    dinero("prima_devengada", "Prima devengada", requerido=False),
    comun.NUMERO,
    comun.MONTO,
)


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    tramo, pivote = opciones["tramo"], opciones["limite_pivote"]
    if pivote % tramo or not 1 <= pivote / tramo <= TRAMOS_MAXIMOS:
        raise DatosInvalidos({"limite_pivote": f"El límite pivote debe ser de 1 a {TRAMOS_MAXIMOS} tramos exactos."})
    bandas = sorted({fila["hasta"] for fila in filas})
    acumuladas = {banda: comun.medir(fila for fila in filas if fila["hasta"] <= banda) for banda in bandas}
    en_pivote = comun.medir(fila for fila in filas if fila["hasta"] <= pivote).prima_de_riesgo
    if not en_pivote:
        raise ErrorDeNegocio("No hay unidades expuestas y siniestros en las bandas que llegan al límite pivote.")
    tramos = int(pivote / tramo)
    base = curva_de_limites(en_pivote, pivote, tramo)
    incremento = base / tramos
    limites = [
        {
            "limite": n * tramo,
            "curva": curva_de_limites(en_pivote, pivote, n * tramo),
            "prima_sin_recargo": prima_sin_recargo(redondear(base), redondear(incremento), n),
        }
        for n in range(1, tramos + 1)
    ]
    series = [
        Serie("Curva logarítmica", [(uno["limite"], uno["curva"]) for uno in limites]),
        Serie("Prima por tramos", [(uno["limite"], uno["prima_sin_recargo"]) for uno in limites], "discontinua"),
        Serie("Observada", [(b, una.prima_de_riesgo) for b, una in acumuladas.items() if b <= pivote], "puntos"),
    ]
    bloques: list[Bloque] = [
        Grafica("Prima de riesgo por límite", series, "Límite", "Prima de riesgo", Unidad.DINERO),
        Cuadro(
            "Experiencia acumulada por banda",
            [Columna("Hasta", Unidad.DINERO), *comun.MEDIDAS],
            [(banda, *comun.como_celdas(una)) for banda, una in acumuladas.items()],
        ),
        Cuadro(
            "Primas por límite",
            [Columna(titulo, Unidad.DINERO) for titulo in ("Límite", "Curva logarítmica", "Prima sin recargo")],
            [tuple(uno.values()) for uno in limites],
        ),
    ]
    cifras = [
        Cifra(f"Prima de riesgo hasta {formato.dinero(pivote)}", en_pivote),
        Cifra("Prima base", base),
        Cifra("Incremento por tramo", incremento),
    ]
    datos = {
        "prima_pivote": en_pivote,
        "prima_base": base,
        "incremento": incremento,
        "bandas": [{"hasta": banda, **comun.como_datos(una)} for banda, una in acumuladas.items()],
        "limites": limites,
    }
    propuesta = Propuesta(
        {
            "rc_tramo": tramo,
            "rc_limite_maximo": pivote,
            "rc_limite_habitual": pivote,
            "rc_prima_base": redondear(base),
            "rc_incremento": redondear(incremento),
        },
        {
            "rc_por_limite": [
                {"limite": uno["limite"], "prima_riesgo": redondear(uno["curva"])}
                for uno in limites
                if opciones["con_curva"]
            ]
        },
    )
    return Resultado(Informe("Curva de límites de RC", cifras, bloques, moneda="MXN"), datos, lambda tarifa: propuesta)


def _ejemplo() -> list[Datos]:
    total = next(fila for fila in comun.experiencia_de_1993() if fila["cobertura"] == "RC")
    return [{campo.clave: total.get(campo.clave, Decimal(1_000_000)) for campo in COLUMNAS}]


METODO = Metodo(
    clave="autos-limite-rc",
    nombre="Curva de límites de RC de autos",
    descripcion=(
        "Acumula exposición, siniestros y montos banda por banda. La prima de riesgo del límite pivote se lleva a otro "
        "límite L multiplicándola por ln L ÷ ln pivote. Su valor en el primer tramo es la prima base; el incremento es "
        "esa prima entre el número de tramos, y la prima sin recargo de n tramos es n × incremento + prima base."
    ),
    columnas=COLUMNAS,
    calcular=calcular,
    opciones=(
        dinero("tramo", "Tramo", defecto=100_000, minimo=1_000),
        dinero("limite_pivote", "Límite pivote", defecto=1_000_000, positivo=True),
        si_no("con_curva", "Proponer la curva como tabla por límite, en vez de los tramos"),
    ),
    ejemplo=_ejemplo,
    fuente_del_ejemplo=f"{comun.FUENTE_DE_1993} Solo se conserva el total.",
)
