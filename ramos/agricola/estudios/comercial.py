"""Studies that reshape rates already known: strata, aggregation and the prima comercial."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CIEN
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.memoria import Linea
from ramos.agricola.calculo.experiencia import media_ponderada, prima_comercial
from ramos.agricola.campos.producto import CULTIVO, GASTOS, MODALIDAD, RECARGO, RIESGO, ZONA, porcentaje
from ramos.agricola.estudios.propuesta import INVENTADO, destino, ejemplo, proponer_tasas, publicar
from ramos.agricola.muestras import RECARGOS_DE_COLOMBIA
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado

PCT = Unidad.PORCENTAJE


def _barras(titulo: str, puntos: Sequence[tuple[str, Decimal]]) -> Grafica:
    return Grafica(titulo, (Serie("Tasa", puntos, "barras"),), unidad_y=PCT)


_ESTRATOS = (
    ZONA,
    Campo("estrato", "Estrato"),
    Campo("cultivos", "Cultivos", ayuda="Los del estrato, separados por punto y coma o por coma.", alias=("cultivo",)),
    Campo("porcentaje_pct", "Porcentaje de la tasa base", Tipo.PORCENTAJE, maximo=10_000, alias=("porcentaje",)),
)


def _estratos(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    tasas = [{**fila, "tasa_pct": opciones["tasa_base_pct"] * fila["porcentaje_pct"] / CIEN} for fila in filas]
    series = [
        Serie(
            f"Estrato {estrato}",
            [(tasa["zona"], tasa["tasa_pct"]) for tasa in tasas if tasa["estrato"] == estrato],
            "barras",
        )
        for estrato in dict.fromkeys(tasa["estrato"] for tasa in tasas)
    ]
    cuadro = Cuadro(
        "Tasa por región y estrato",
        (
            Columna("Región"),
            Columna("Estrato"),
            Columna("Cultivos"),
            Columna("De la tasa base", PCT),
            Columna("Tasa", PCT),
        ),
        [[tasa[clave] for clave in ("zona", "estrato", "cultivos", "porcentaje_pct", "tasa_pct")] for tasa in tasas],
    )
    propuestas = [
        {
            "zona": tasa["zona"],
            "cultivo": cultivo.strip(),
            "modalidad": opciones["modalidad"],
            "prima_pura_total_pct": publicar(tasa["tasa_pct"]),
        }
        for tasa in tasas
        for cultivo in tasa["cultivos"].replace(";", ",").split(",")
        if cultivo.strip()
    ]
    informe = Informe(
        "Tabla de estratos",
        (Cifra("Tasa base", opciones["tasa_base_pct"], PCT),),
        (Grafica("Tasa por región", series, unidad_y=PCT), cuadro),
    )
    return Resultado(informe, {"tasas": tasas}, proponer_tasas(propuestas))


ESTRATOS = Metodo(
    "estratos",
    "Tabla de estratos",
    "Método de Richard: los cultivos se agrupan en estratos según su vulnerabilidad, y la tasa de cada uno es la tasa "
    "base por el porcentaje que corresponde a su estrato y su región.",
    _ESTRATOS,
    _estratos,
    (porcentaje("tasa_base_pct", "Tasa base", 10), replace(MODALIDAD, defecto="temporal")),
    ("zona", "estrato"),
    ejemplo(
        _ESTRATOS,
        lambda: [
            ("Jalisco", "I", "maíz; sorgo", 100),
            ("Jalisco", "II", "frijol", 135),
            ("Zacatecas", "I", "maíz; sorgo", 180),
            ("Zacatecas", "II", "frijol", 240),
        ],
    ),
    INVENTADO,
)

_MUNICIPIOS = (
    Campo("departamento", "Departamento", alias=("estado",)),
    ZONA,
    Campo("municipio", "Municipio"),
    Campo(
        "superficie",
        "Superficie sembrada o producción",
        Tipo.DECIMAL,
        positivo=True,
        alias=("producción", "área", "hectáreas"),
    ),
    Campo("tasa_pct", "Tasa", Tipo.PORCENTAJE, maximo=100),
)


def _agregar(filas: Sequence[Datos], nivel: str) -> list[Datos]:
    grupos: dict[str, list[tuple[Decimal, Decimal]]] = defaultdict(list)
    for fila in filas:
        grupos[fila[nivel]].append((fila["tasa_pct"], fila["superficie"]))
    return [
        {nivel: nombre, "superficie": sum(peso for _, peso in pares), "tasa_pct": media_ponderada(pares)}
        for nombre, pares in grupos.items()
    ]


def _agregacion(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    zonas, departamentos = _agregar(filas, "zona"), _agregar(filas, "departamento")
    cuadros = [
        Cuadro(
            f"Por {nivel}",
            (Columna(nivel.capitalize()), Columna("Superficie o producción", Unidad.NUMERO), Columna("Tasa", PCT)),
            [list(grupo.values()) for grupo in grupos],
        )
        for nivel, grupos in (("zona", zonas), ("departamento", departamentos))
    ]
    general = media_ponderada([(fila["tasa_pct"], fila["superficie"]) for fila in filas])
    informe = Informe(
        "Agregación de tasas",
        (Cifra("Tasa media", general, PCT),),
        (_barras("Tasa por zona", [(zona["zona"], zona["tasa_pct"]) for zona in zonas]), *cuadros),
    )
    tabla, columna, tasa = (
        ("tasas_por_riesgo", "riesgo", "tasa_pct")
        if opciones["riesgo"]
        else ("tasas", "modalidad", "prima_pura_total_pct")
    )
    propuestas = [
        {
            "zona": zona["zona"],
            "cultivo": opciones["cultivo"],
            columna: opciones[columna],
            tasa: publicar(zona["tasa_pct"]),
        }
        for zona in zonas
    ]
    return Resultado(
        informe,
        {"zonas": zonas, "departamentos": departamentos, "tasa_pct": general},
        proponer_tasas(propuestas, tabla),
    )


AGREGACION = Metodo(
    "agregacion",
    "Agregación de tasas por zona y departamento",
    "La tasa de una zona es la media de las de sus municipios, ponderada por la superficie sembrada o la producción; "
    "la de un departamento se obtiene igual de sus zonas.",
    _MUNICIPIOS,
    _agregacion,
    destino(CULTIVO, replace(RIESGO, ayuda="Vacío si la tasa es de todos los riesgos juntos."), MODALIDAD),
    ("departamento", "municipio"),
    ejemplo(
        _MUNICIPIOS,
        lambda: [
            ("Cundinamarca", "Sabana de Bogotá", "Funza", 1200, 4),
            ("Cundinamarca", "Sabana de Bogotá", "Zipaquirá", 2800, 6),
            ("Boyacá", "Altiplano boyacense", "Tunja", 2000, 5),
            ("Boyacá", "Altiplano boyacense", "Toca", 1000, 8),
        ],
    ),
    INVENTADO,
)


def _prima_comercial(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    pura, gastos = opciones["prima_de_riesgo_pct"], opciones["gastos_pct"]
    recargos, descuentos = (
        [fila["porcentaje_pct"] for fila in filas if fila["tipo"] == tipo] for tipo in ("recargo", "descuento")
    )
    comercial = prima_comercial(pura, gastos, recargos, descuentos)
    pasos = [
        ("Prima de riesgo", pura),
        ("Con gastos", prima_comercial(pura, gastos)),
        ("Con recargos", prima_comercial(pura, gastos, recargos)),
        ("Con descuentos", comercial),
    ]
    cuadro = Cuadro(
        "Recargos y descuentos",
        (Columna("Concepto"), Columna("Tipo"), Columna("Porcentaje", PCT)),
        [(fila["concepto"], fila["tipo"].capitalize(), fila["porcentaje_pct"]) for fila in filas],
    )
    informe = Informe(
        "Prima comercial",
        (Cifra("Prima comercial", comercial, PCT),),
        (_barras("De la prima de riesgo a la comercial", pasos), cuadro),
        tuple(Linea(nombre, tasa, PCT) for nombre, tasa in pasos),
    )
    return Resultado(
        informe, {"prima_comercial_pct": comercial}, lambda _: Propuesta({"gastos_pct": gastos}, {"recargos": filas})
    )


PRIMA_COMERCIAL = Metodo(
    "prima-comercial",
    "Prima comercial",
    "La prima de riesgo se divide entre uno menos los gastos, y se multiplica por uno más la suma de los recargos y "
    "por uno menos la suma de los descuentos, sin redondeos intermedios.",
    RECARGO,
    _prima_comercial,
    (porcentaje("prima_de_riesgo_pct", "Prima de riesgo", 10), replace(GASTOS, defecto=Decimal(35))),
    ("concepto",),
    ejemplo(RECARGO, lambda: RECARGOS_DE_COLOMBIA),
    "Porcentajes del ejemplo de «Cálculo de las primas de riesgo»; los nombres de los conceptos son inventados.",
)
