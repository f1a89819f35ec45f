"""Studies on a book's own claims: prima base and extra-prima, and sufficiency."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.texto import plegar
from ramos.agricola.calculo.experiencia import Observacion, PrimaPura, prima_comercial, prima_pura
from ramos.agricola.campos.producto import CULTIVO, GASTOS, MODALIDAD, ZONA
from ramos.agricola.estudios.propuesta import INVENTADO, ejemplo, proponer_tasas, publicar
from ramos.agricola.muestras import leer
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

PCT, DINERO = Unidad.PORCENTAJE, Unidad.DINERO
GRAFICAS_MAXIMAS = 12
ANIO = Campo("anio", "Año", Tipo.ENTERO, minimo=1900, maximo=2199)
EXPERIENCIA = (
    replace(ZONA, requerido=False, alias=("estado", "región")),
    replace(CULTIVO, requerido=False),
    replace(MODALIDAD, requerido=False),
    ANIO,
    Campo(
        "superficie_asegurada",
        "Superficie asegurada",
        Tipo.DECIMAL,
        requerido=False,
        unidad="ha",
        alias=("hectáreas aseguradas",),
    ),
    Campo("cobertura", "Cobertura", Tipo.DINERO, requerido=False, alias=("suma asegurada",)),
    Campo(
        "superficie_siniestrada",
        "Superficie siniestrada",
        Tipo.DECIMAL,
        requerido=False,
        unidad="ha",
        alias=("hectáreas siniestradas",),
    ),
    Campo("indemnizacion", "Indemnización", Tipo.DINERO, requerido=False, alias=("indemnizaciones",)),
)
_LLAVE = ("zona", "cultivo", "modalidad")


def _nombre(fila: Datos) -> str:
    return ", ".join(fila[clave].replace("_", " ") for clave in _LLAVE if fila[clave]) or "Toda la experiencia"


def _observacion(fila: Datos) -> Observacion | None:
    """None for a year with no exposure. A blank loss in a year with exposure is a year without losses."""
    superficie, cobertura, siniestrada, indemnizacion = (fila[campo.clave] or Decimal(0) for campo in EXPERIENCIA[4:])
    if not (superficie or cobertura or siniestrada or indemnizacion):
        return None
    donde = f"{_nombre(fila)}, {fila['anio']}"
    if not (superficie and cobertura):
        raise ErrorDeNegocio(f"{donde}: falta la superficie asegurada o la cobertura.")
    if siniestrada > superficie:
        raise ErrorDeNegocio(f"{donde}: la superficie siniestrada excede la asegurada.")
    if indemnizacion > cobertura:
        raise ErrorDeNegocio(f"{donde}: la indemnización excede la cobertura.")
    return Observacion(fila["anio"], superficie, cobertura, siniestrada, indemnizacion)


def _anio(observacion: Observacion) -> dict[str, Any]:
    medidas = ("anio", "frecuencia_pct", "costo_medio", "prima_por_hectarea", "cobertura_por_hectarea", "costo_pct")
    return {medida: getattr(observacion, medida) for medida in medidas}


def _grafica(nombre: str, anios: Sequence[Observacion], prima: PrimaPura) -> Grafica:
    return Grafica(
        f"Indemnizaciones y prima pura: {nombre}",
        (
            Serie("Indemnización", [(str(uno.anio), uno.indemnizacion) for uno in anios], "barras"),
            Serie(
                "Prima pura total × cobertura",
                [(str(uno.anio), redondear(uno.cobertura * prima.total_pct / CIEN)) for uno in anios],
            ),
        ),
        "Año",
        unidad_y=DINERO,
    )


def _prima_agricola(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    grupos: dict[str, list[Datos]] = defaultdict(list)
    for fila in sorted(filas, key=lambda fila: fila["anio"]):
        grupos[plegar(_nombre(fila))].append(fila)
    zonas: list[dict[str, Any]] = []
    sin_tasa, detalle = [], []
    graficas: list[Bloque] = []
    for _, grupo in sorted(grupos.items()):
        nombre, anios = _nombre(grupo[0]), [uno for uno in map(_observacion, grupo) if uno]
        if len({uno.anio for uno in anios}) < len(anios):
            raise ErrorDeNegocio(f"{nombre}: hay un año repetido.")
        detalle += [(nombre, str(uno.anio), *list(_anio(uno).values())[1:]) for uno in anios]
        try:
            prima = prima_pura([uno.costo_pct for uno in anios])
        except ErrorDeNegocio as error:
            sin_tasa.append(f"{nombre} queda sin tasa: {error}")
            continue
        graficas.append(_grafica(nombre, anios, prima))
        zonas.append(
            {clave: grupo[0][clave] for clave in _LLAVE}
            | {
                "observaciones": len(anios),
                "prima_base_pct": prima.base_pct,
                "extra_prima_pct": prima.extra_pct,
                "prima_pura_total_pct": prima.total_pct,
                "prima_de_tarifa_pct": prima_comercial(prima.total_pct, opciones["gastos_pct"]),
                "anios": [_anio(uno) for uno in anios],
            }
        )
    if not zonas:
        raise ErrorDeNegocio(" ".join(sin_tasa[:10]) or "La tabla no tiene renglones.")
    tasas = {
        "prima_base_pct": "Prima base",
        "extra_prima_pct": "Extra-prima",
        "prima_pura_total_pct": "Prima pura total",
        "prima_de_tarifa_pct": "Prima de tarifa",
    }
    resumen = Cuadro(
        "Tasas por zona",
        (Columna("Zona"), Columna("Años", Unidad.ENTERO), *(Columna(titulo, PCT) for titulo in tasas.values())),
        [(_nombre(zona), zona["observaciones"], *(zona[clave] for clave in tasas)) for zona in zonas],
        nota=f"Se grafican las primeras {GRAFICAS_MAXIMAS} zonas." if len(zonas) > GRAFICAS_MAXIMAS else "",
    )
    por_anio = Cuadro(
        "Experiencia por año",
        (
            Columna("Zona"),
            Columna("Año"),
            Columna("Frecuencia", PCT),
            Columna("Costo medio por ha", DINERO),
            Columna("Prima pura por ha", DINERO),
            Columna("Cobertura por ha", DINERO),
            Columna("Indemnización ÷ cobertura", PCT),
        ),
        detalle,
        nota="Un año sin superficie asegurada no es una observación; uno sin siniestros sí lo es.",
    )
    cifras = (
        [Cifra(titulo, zonas[0][clave], PCT) for clave, titulo in tasas.items()]
        if len(zonas) == 1
        else [Cifra("Zonas con tasa", len(zonas), Unidad.ENTERO)]
    )
    propuestas = [
        {clave: zona[clave] for clave in _LLAVE} | {clave: publicar(zona[clave]) for clave in list(tasas)[:3]}
        for zona in zonas
    ]
    return Resultado(
        Informe("Prima base y extra-prima", cifras, (resumen, *graficas[:GRAFICAS_MAXIMAS], por_anio), avisos=sin_tasa),
        {"gastos_pct": opciones["gastos_pct"], "zonas": zonas, "sin_tasa": sin_tasa},
        proponer_tasas(propuestas, gastos_pct=opciones["gastos_pct"]),
    )


PRIMA_AGRICOLA = Metodo(
    "prima-agricola",
    "Prima base y extra-prima",
    "El costo de cada año es la indemnización entre la cobertura. La prima base es la media de esos costos sin el "
    "mayor ni el menor. La extra-prima es la raíz de la media de los cuadrados de las distancias de todos los años a "
    "la prima base. Su suma, dividida entre uno menos los gastos, es la prima de tarifa. Se necesitan cinco años.",
    EXPERIENCIA,
    _prima_agricola,
    (GASTOS,),
    (*_LLAVE, "anio"),
    lambda: leer("experiencia_maiz_temporal_slp", EXPERIENCIA),
    "Experiencia histórica del maíz de temporal en San Luis Potosí, 1964-1974 (Echeverría de Eguiluz, 1983).",
)

RESULTADOS = (
    ANIO,
    Campo("prima", "Prima cobrada", Tipo.DINERO),
    Campo("indemnizacion", "Indemnización", Tipo.DINERO, defecto=0),
)


def _escalar(tarifa: Tarifa, factor: Decimal) -> Propuesta:
    return Propuesta(
        tablas={
            tabla: [
                {
                    clave: publicar(valor * factor) if clave.endswith("_pct") and valor else valor
                    for clave, valor in fila.items()
                }
                for fila in tarifa.tablas.get(tabla, ())
            ]
            for tabla in ("tasas", "tasas_por_riesgo", "riesgos")
        }
    )


def _suficiencia(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    anios = []
    for fila in sorted(filas, key=lambda fila: fila["anio"]):
        neta = fila["prima"] - redondear(fila["prima"] * opciones["gastos_pct"] / CIEN)
        anios.append(
            {
                **fila,
                "prima_sin_gastos": neta,
                "resultado": neta - fila["indemnizacion"],
                "suficiente": neta >= fila["indemnizacion"],
            }
        )
    importes = ("prima", "prima_sin_gastos", "indemnizacion", "resultado")
    total = {clave: sum(anio[clave] for anio in anios) for clave in importes}
    if not total["prima_sin_gastos"]:
        raise ErrorDeNegocio("No hay prima cobrada con la cual comparar las indemnizaciones.")
    factor = total["indemnizacion"] / total["prima_sin_gastos"]
    malos = [anio["anio"] for anio in anios if not anio["suficiente"]]
    informe = Informe(
        "Suficiencia de la prima agrícola",
        (
            Cifra("Resultado acumulado", total["resultado"]),
            Cifra("Años insuficientes", len(malos), Unidad.ENTERO),
            Cifra("Cambio de tasa que equilibra", (factor - 1) * CIEN, PCT),
        ),
        (
            Grafica(
                "Prima sin gastos e indemnizaciones",
                (
                    Serie("Indemnización", [(str(anio["anio"]), anio["indemnizacion"]) for anio in anios], "barras"),
                    Serie("Prima sin gastos", [(str(anio["anio"]), anio["prima_sin_gastos"]) for anio in anios]),
                ),
                "Año",
                unidad_y=DINERO,
            ),
            Cuadro(
                "Por año",
                (
                    Columna("Año"),
                    *(
                        Columna(titulo, DINERO)
                        for titulo in ("Prima cobrada", "Prima sin gastos", "Indemnización", "Resultado")
                    ),
                    Columna("Prima"),
                ),
                [
                    (
                        str(anio["anio"]),
                        *(anio[clave] for clave in importes),
                        "Suficiente" if anio["suficiente"] else "Insuficiente",
                    )
                    for anio in anios
                ],
                ("Total", *total.values(), ""),
            ),
        ),
        avisos=[f"La prima no alcanzó en {', '.join(map(str, malos))}."] if malos else [],
    )
    datos = {
        "anios": anios,
        "anios_insuficientes": malos,
        "resultado": total["resultado"],
        "cambio_pct": (factor - 1) * CIEN,
    }
    return Resultado(informe, datos, (lambda tarifa: _escalar(tarifa, factor)) if factor else None)


SUFICIENCIA = Metodo(
    "suficiencia-agricola",
    "Suficiencia de la prima agrícola",
    "Compara, año por año, la prima cobrada menos los gastos con las indemnizaciones. El borrador de tarifa "
    "multiplica todas las tasas por el factor que habría equilibrado el periodo, sin margen de seguridad.",
    RESULTADOS,
    _suficiencia,
    (GASTOS,),
    ("anio",),
    ejemplo(
        RESULTADOS,
        lambda: [
            (2019 + i, 1_000_000 + 100_000 * i, pagado * 1000)
            for i, pagado in enumerate((520, 910, 640, 1480, 700, 1210))
        ],
    ),
    INVENTADO,
)
