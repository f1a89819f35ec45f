"""Driver classes: regression chooses the variables and cluster analysis groups the cells."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple

from nucleo import formato
from nucleo.campos import Campo, Datos, tanto, validar
from nucleo.dinero import CERO, CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Dendrograma, Grafica, Informe, Serie
from ramos.autos.calculo import conglomerados, regresion
from ramos.autos.calculo.conglomerados import Grupo
from ramos.autos.calculo.estadistica import Experiencia
from ramos.autos.campos.producto import CASI_TODO, decimal, dinero, entero, pct, si_no
from ramos.autos.estudios import comun
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

VARIABLES = {
    "edad": "Edad",
    "vehiculo": "Tipo de vehículo",
    "pericia": "Pericia",
    "mantenimiento": "Mantenimiento",
    "zona": "Zona",
}
CELDAS_MAXIMAS = 300
COLUMNAS = (
    entero("edad", "Edad", maximo=120),
    Campo("segmento", "Segmento", requerido=False, alias=("sexo",), ayuda="Con la edad forma las celdas."),
    *(decimal(clave, nombre, requerido=False) for clave, nombre in VARIABLES.items() if clave != "edad"),
    decimal("unidades_expuestas", "Unidades expuestas", defecto=1, positivo=True, alias=comun.EXPUESTAS.alias),
    comun.NUMERO,
    comun.MONTO,
    dinero("prima_devengada", "Prima devengada", requerido=False),
)


class Celda(NamedTuple):
    nombre: str
    edad: int  # where its band starts
    filas: Sequence[Datos]
    medias: Mapping[str, Decimal]
    frecuencia_pct: Decimal


def _celdas(filas: Sequence[Datos], variables: Sequence[str], ancho: int) -> list[Celda]:
    menor = min(fila["edad"] for fila in filas)
    partes = comun.partir(filas, lambda fila: (fila["edad"] - (fila["edad"] - menor) % ancho, fila["segmento"]))
    if not 2 <= len(partes) <= CELDAS_MAXIMAS:
        raise ErrorDeNegocio(
            f"Se necesitan de 2 a {CELDAS_MAXIMAS} celdas y resultan {len(partes):,}: cambie los años por celda."
        )
    return [
        Celda(
            f"{edad if ancho == 1 else f'{edad}–{edad + ancho - 1}'} {segmento}".strip(),
            edad,
            suyas,
            {variable: comun.sumar(suyas, variable) / len(suyas) for variable in variables},
            comun.medir(suyas).frecuencia_pct or CERO,
        )
        for (edad, segmento), suyas in sorted(partes.items())
    ]


def _regresiones(celdas: Sequence[Celda], variables: Sequence[str], opciones: Datos) -> list[dict[str, Any]]:
    frecuencias, regresiones = [celda.frecuencia_pct for celda in celdas], []
    for variable in variables:
        valores = [celda.medias[variable] for celda in celdas]
        ajustes = {
            "lineal": regresion.recta(valores, frecuencias),
            "logarítmica": regresion.logaritmica(valores, frecuencias),
        }
        if posibles := [(forma, ajuste) for forma, ajuste in ajustes.items() if ajuste]:
            forma, ajuste = max(posibles, key=lambda par: par[1].r2)
            peso = opciones[f"peso_{variable}"] if ajuste.r2 * CIEN >= opciones["r2_minima_pct"] else CERO
            regresiones.append(
                {
                    "variable": variable,
                    "forma": forma,
                    "a": ajuste.ordenada,
                    "b": ajuste.pendientes[0],
                    "r2": ajuste.r2,
                    "peso": peso,
                }
            )
    return sorted(regresiones, key=lambda una: -una["r2"])


def _dispersion(celdas: Sequence[Celda], una: Datos) -> Grafica:
    puntos = sorted((celda.medias[una["variable"]], celda.frecuencia_pct) for celda in celdas)
    ajustada = [(x, una["a"] + una["b"] * (x if una["forma"] == "lineal" else x.ln())) for x, _ in puntos]
    series = [Serie("Celdas", puntos, "puntos"), Serie(f"Regresión {una['forma']}", ajustada)]
    nombre = VARIABLES[una["variable"]]
    return Grafica(f"Frecuencia según {nombre.lower()}", series, nombre, "Frecuencia", Unidad.PORCENTAJE)


def _conjunta(celdas: Sequence[Celda], elegidas: Sequence[Datos]) -> tuple[Datos | None, str]:
    """The plane through the two variables that explain most."""
    nombres = [una["variable"] for una in elegidas[:2]]
    if len(nombres) < 2:
        return None, ""
    xs, zs = ([celda.medias[nombre] for celda in celdas] for nombre in nombres)
    ajuste = regresion.plano(xs, zs, [celda.frecuencia_pct for celda in celdas])
    if ajuste is None:
        return None, ""
    pendientes = dict(zip(nombres, ajuste.pendientes, strict=True))
    terminos = " y ".join(f"{VARIABLES[nombre].lower()} {formato.numero(b)}" for nombre, b in pendientes.items())
    nota = f"Las dos primeras juntas: a {formato.numero(ajuste.ordenada)}, {terminos}; R² {ajuste.r2:.3f}."
    return {"a": ajuste.ordenada, "pendientes": pendientes, "r2": ajuste.r2}, nota


def _proponer(celdas: Sequence[Celda], riesgos: Mapping[int, Decimal], tope_pct: Decimal, tarifa: Tarifa) -> Propuesta:
    """Each age band's discount against the dearest band, from the classes that its drivers fall in."""
    por_edad: dict[int, list[tuple[Decimal, Decimal]]] = {}
    for numero, celda in enumerate(celdas):
        por_edad.setdefault(celda.edad, []).append((riesgos[numero], comun.sumar(celda.filas, "unidades_expuestas")))
    primas = {edad: sum((r * n for r, n in pares), CERO) / sum(n for _, n in pares) for edad, pares in por_edad.items()}
    mayor, concepto = max(primas.values()), "edad_sin_conductores_jovenes"
    if not mayor:
        raise ErrorDeNegocio("Sin siniestros no hay descuentos que proponer.")
    cambios: dict[int, Decimal] = {}
    for edad, prima in primas.items():
        descuento = min(round(CIEN * (1 - prima / mayor), 1), tope_pct)
        if not cambios or descuento != cambios[max(cambios)]:
            cambios[edad if cambios else 0] = descuento
    bandas = [
        {
            "concepto": concepto,
            "desde": desde,
            "hasta": siguiente - 1 if siguiente else None,
            "descuento_pct": cambios[desde],
        }
        for desde, siguiente in pairwise([*cambios, 0])
    ]
    otras = [fila for fila in tarifa.tablas.get("descuentos_personales", ()) if fila["concepto"] != concepto]
    return Propuesta(tablas={"descuentos_personales": [*otras, *bandas]})


def _puntos(celdas: Sequence[Celda], elegidas: Sequence[Datos], calificadas: bool) -> list[Grupo]:
    ejes = []
    for una in elegidas:
        valores = [celda.medias[una["variable"]] for celda in celdas]
        ejes.append(valores if calificadas and una["variable"] != "edad" else conglomerados.escalar(valores))
    return [Grupo(medias, len(celda.filas)) for celda, medias in zip(celdas, zip(*ejes, strict=True), strict=True)]


def _cuadros(regresiones: Sequence[Datos], nota: str, clases: Sequence[tuple[list[str], Experiencia]]) -> list[Bloque]:
    return [
        Cuadro(
            "Celdas de cada clase",
            [Columna("Clase"), Columna("Celdas")],
            [(str(n), ", ".join(nombres)) for n, (nombres, _) in enumerate(clases, 1)],
        ),
        Cuadro(
            "Experiencia de cada clase",
            [Columna("Clase"), *comun.MEDIDAS],
            [(str(n), *comun.como_celdas(medida)) for n, (_, medida) in enumerate(clases, 1)],
        ),
        Cuadro(
            "Regresión de la frecuencia sobre cada variable",
            [Columna("Variable"), Columna("Forma"), *(Columna(t, Unidad.NUMERO) for t in ("a", "b", "R²", "Peso"))],
            [
                (VARIABLES[r["variable"]], r["forma"].capitalize(), r["a"], r["b"], r["r2"], r["peso"])
                for r in regresiones
            ],
            nota=f"Una variable con peso 0 no interviene en las clases. {nota}".strip(),
        ),
    ]


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    variables = [variable for variable in VARIABLES if all(fila[variable] is not None for fila in filas)]
    avisos = [
        f"«{nombre}» no interviene porque falta en algunos renglones."
        for variable, nombre in VARIABLES.items()
        if variable not in variables and any(fila[variable] is not None for fila in filas)
    ]
    celdas = _celdas(filas, variables, opciones["anios_por_celda"])
    regresiones = _regresiones(celdas, variables, opciones)
    elegidas = [una for una in regresiones if una["peso"]]
    if not elegidas:
        raise ErrorDeNegocio("Ninguna variable explica la frecuencia: baje la R² mínima o revise los pesos.")
    puntos = _puntos(celdas, elegidas, opciones["calificadas"])
    uniones = conglomerados.unir(puntos, [una["peso"] for una in elegidas])
    grupos = conglomerados.cortar(puntos, uniones, opciones["clases"], opciones["distancia_maxima"])
    clases = [
        ([celdas[n].nombre for n in grupo.celdas], comun.medir(fila for n in grupo.celdas for fila in celdas[n].filas))
        for grupo in grupos
    ]
    riesgos = {
        n: medida.prima_de_riesgo or CERO
        for grupo, (_, medida) in zip(grupos, clases, strict=True)
        for n in grupo.celdas
    }
    hechas, (conjunta, nota) = len(celdas) - len(grupos), _conjunta(celdas, elegidas)
    corte = float(uniones[hechas - 1].distancia + uniones[hechas].distancia) / 2 if 0 < hechas < len(uniones) else None
    enlaces = [(una.uno, una.otro, float(una.distancia), len(una.grupo.celdas)) for una in uniones]
    barras = Serie(
        "Prima de riesgo", [(f"Clase {n}", m.prima_de_riesgo) for n, (_, m) in enumerate(clases, 1)], "barras"
    )
    bloques: list[Bloque] = [
        Dendrograma("Cómo se unen las celdas", [celda.nombre for celda in celdas], enlaces, corte),
        Grafica("Prima de riesgo por clase", [barras], eje_y="Prima de riesgo", unidad_y=Unidad.DINERO),
        *_cuadros(regresiones, nota, clases),
        *(_dispersion(celdas, una) for una in regresiones),
    ]
    cifras = [
        Cifra(t, len(cuantos), Unidad.ENTERO)
        for t, cuantos in (("Asegurados", filas), ("Celdas", celdas), ("Clases", clases))
    ]
    datos = {
        "celdas": [celda.nombre for celda in celdas],
        "regresiones": regresiones,
        "regresion_conjunta": conjunta,
        "uniones": [
            {"uno": u.uno, "otro": u.otro, "distancia": u.distancia, "miembros": u.grupo.miembros} for u in uniones
        ],
        "clases": [{"celdas": nombres, **comun.como_datos(medida)} for nombres, medida in clases],
    }
    informe = Informe("Clases de conductor", cifras, bloques, avisos=avisos, moneda="MXN")
    return Resultado(informe, datos, partial(_proponer, celdas, riesgos, opciones["descuento_maximo_pct"]))


def _ejemplo() -> Sequence[Datos]:
    azar, filas = Random(1995), []
    for _ in range(1_500):
        edad, urbano = azar.randint(18, 67), azar.random() < 0.5
        pericia, zona = (
            min(10, (edad - 16) // 5 + azar.randint(0, 2)),
            azar.randint(5, 10) if urbano else azar.randint(0, 5),
        )
        siniestros = sum(azar.randint(1, 300) <= 34 - 3 * pericia + 2 * zona for _ in range(3))
        fila = {
            "edad": edad,
            "segmento": "ciudad" if urbano else "campo",
            "vehiculo": azar.randint(1, 10),
            "pericia": pericia,
            "zona": zona,
            "prima_devengada": 8_500,
            "num_siniestros": siniestros,
            "monto_siniestros": siniestros * azar.randint(80, 320) * 100,
        }
        filas.append(validar(COLUMNAS, fila))
    return filas


METODO = Metodo(
    clave="autos-clases",
    nombre="Clases de conductor",
    descripcion=(
        "Con un renglón por asegurado forma celdas por edad y segmento. Ajusta la frecuencia de las celdas a cada "
        "variable, en forma lineal o logarítmica, y conserva las que la explican. Las lleva a una escala de 0 a 10 y "
        "une una y otra vez las dos celdas más cercanas, con la suma ponderada de diferencias al cuadrado como "
        "distancia y medias ponderadas por miembros. Cada clase recibe su prima de riesgo. El borrador las convierte "
        "en descuentos por edad frente a la edad más cara; el segmento no entra en la tarifa."
    ),
    columnas=COLUMNAS,
    calcular=calcular,
    opciones=(
        entero("clases", "Número de clases", defecto=4, positivo=True),
        decimal("distancia_maxima", "Distancia máxima para unir", requerido=False),
        entero("anios_por_celda", "Años de edad por celda", defecto=5, positivo=True),
        tanto("r2_minima_pct", "R² mínima para conservar una variable", defecto=10),
        si_no("calificadas", "Las variables, salvo la edad, ya van de 0 a 10"),
        *(decimal(f"peso_{clave}", f"Peso de {nombre.lower()}", defecto=1) for clave, nombre in VARIABLES.items()),
        pct("descuento_maximo_pct", "Descuento máximo que se propone", defecto=30, maximo=CASI_TODO),
    ),
    ejemplo=_ejemplo,
    fuente_del_ejemplo="Datos inventados.",
)
