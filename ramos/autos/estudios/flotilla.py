"""A fleet's past years, by subgroup, and the premium that they indicate."""

from collections.abc import Sequence

from nucleo.campos import Campo, Datos, tanto, validar
from nucleo.dinero import CERO
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.memoria import Linea
from ramos.autos.calculo import flotilla
from ramos.autos.campos.producto import CASI_TODO, decimal, dinero, entero, pct
from ramos.autos.estudios import comun
from ramos.autos.muestras import IVA_PCT, PARAMETROS, muestras
from tarifas.contrato.estudio import Metodo, Resultado

COLUMNAS = (
    entero("anio", "Año"),
    Campo("subgrupo", "Subgrupo", defecto="Toda la flotilla"),
    decimal("unidades_expuestas", "Unidades expuestas", defecto=0, alias=comun.EXPUESTAS.alias),
    comun.PRIMA,
    comun.NUMERO,
    comun.MONTO,
    decimal("indice", "Índice de precios", requerido=False, positivo=True),
)


def a_precios_del_ultimo_anio(filas: Sequence[Datos]) -> Sequence[Datos]:
    if not any(fila["indice"] for fila in filas):
        return filas
    if not all(fila["indice"] for fila in filas):
        raise ErrorDeNegocio("El índice de precios debe estar en todos los renglones o en ninguno.")
    ultimo = max(filas, key=lambda fila: fila["anio"])["indice"]
    return [
        {**fila, **{monto: fila[monto] * ultimo / fila["indice"] for monto in ("prima_devengada", "monto_siniestros")}}
        for fila in filas
    ]


def bloques_de(filas: Sequence[Datos]) -> list[Bloque]:
    total = ("Total", *comun.como_celdas(comun.medir(filas)))
    subgrupos, anios = (
        {str(nombre): comun.medir(suyas) for nombre, suyas in sorted(comun.partir(filas, llave).items())}
        for llave in (lambda fila: fila["subgrupo"], lambda fila: fila["anio"])
    )
    series = [
        Serie("Prima devengada", [(nombre, una.prima) for nombre, una in subgrupos.items()], "barras"),
        Serie("Siniestros", [(nombre, una.monto) for nombre, una in subgrupos.items()], "barras"),
    ]
    return [
        Grafica("Primas y siniestros por subgrupo", series, unidad_y=Unidad.DINERO),
        *(
            Cuadro(
                f"Experiencia por {corte.lower()}",
                [Columna(corte), *comun.MEDIDAS],
                [(nombre, *comun.como_celdas(una)) for nombre, una in medidas.items()],
                total,
            )
            for corte, medidas in (("Subgrupo", subgrupos), ("Año", anios))
        ),
    ]


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    anios = {fila["anio"] for fila in filas}
    avisos = []
    if len(anios) > 1 and not filas[0]["indice"]:
        avisos.append("Sin índice de precios, los importes de años distintos se suman sin actualizar.")
    filas = a_precios_del_ultimo_anio(filas)
    total = comun.medir(filas)
    prima = opciones["prima"] or comun.sumar((fila for fila in filas if fila["anio"] == max(anios)), "prima_devengada")
    if total.siniestralidad_pct is None or not prima:
        raise ErrorDeNegocio("La experiencia no tiene prima devengada con qué comparar los siniestros.")
    credibilidad = opciones["credibilidad_pct"]
    if credibilidad is None:
        credibilidad = flotilla.credibilidad_pct(muestras()[0].tablas["credibilidad"], total.siniestros)
    propia = flotilla.por_experiencia(prima, opciones["permisible_pct"], total.siniestralidad_pct, credibilidad)
    meses = opciones["meses"] or CERO + 12 * len(anios)
    quemado = flotilla.burning_cost(total.monto, meses, prima, opciones["alfa_pct"], opciones["iva_pct"])
    cifras = [
        Cifra("Siniestralidad", comun.celda(total.siniestralidad_pct), Unidad.PORCENTAJE),
        Cifra("Credibilidad", credibilidad, Unidad.PORCENTAJE),
        Cifra("Prima por experiencia", propia.importe),
        Cifra("Ajuste por burning cost", comun.celda(quemado.ajuste_pct), Unidad.PORCENTAJE),
    ]
    memoria = (Linea("Por credibilidad"), *propia.memoria, Linea("Por burning cost"), *quemado.memoria)
    datos = {
        **comun.como_datos(total),
        "credibilidad_pct": credibilidad,
        "modificacion_pct": -propia.ajuste_pct,
        "prima_por_experiencia": propia.importe,
        "burning_cost": quemado.importe,
        "ajuste_por_burning_cost_pct": quemado.ajuste_pct,
    }
    return Resultado(Informe("Experiencia de una flotilla", cifras, bloques_de(filas), memoria, avisos, "MXN"), datos)


def _ejemplo() -> list[Datos]:
    filas = [
        (2024, "Reparto", 120, 1_450_000, 44, 905_000, 100),
        (2024, "Ejecutivos", 25, 410_000, 5, 96_000, 100),
        (2025, "Reparto", 135, 1_720_000, 51, 1_010_000, 104),
        (2025, "Ejecutivos", 28, 480_000, 6, 188_000, 104),
    ]
    return [
        validar(COLUMNAS, {campo.clave: dato for campo, dato in zip(COLUMNAS, fila, strict=True)}) for fila in filas
    ]


METODO = Metodo(
    clave="autos-flotilla",
    nombre="Experiencia de una flotilla",
    descripcion=(
        "Para cotizar una flotilla con su historia en otra aseguradora. Lleva los importes a precios del último año y "
        "mezcla la siniestralidad real con la permisible según la credibilidad de su número de siniestros. El burning "
        "cost anualiza los siniestros, les carga gastos y los compara, sin IVA, con la prima neta cotizada."
    ),
    columnas=COLUMNAS,
    calcular=calcular,
    opciones=(
        dinero("prima", "Prima neta anual de clase", requerido=False, positivo=True, ayuda="Vacío: la del último año."),
        tanto("permisible_pct", "Siniestralidad permisible", defecto=68, positivo=True),
        tanto("credibilidad_pct", "Credibilidad", requerido=False, ayuda="Vacío: la de la tabla histórica de 1995."),
        decimal("meses", "Meses de experiencia", requerido=False, positivo=True, ayuda="Vacío: doce por cada año."),
        pct("alfa_pct", "Gastos del burning cost", defecto=PARAMETROS["alfa_burning_pct"], maximo=CASI_TODO),
        tanto("iva_pct", "IVA", defecto=IVA_PCT),
    ),
    llave=("anio", "subgrupo"),
    ejemplo=_ejemplo,
    fuente_del_ejemplo="Datos inventados.",
)
