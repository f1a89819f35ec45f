"""Fire statistics by subramo and year, and each line's share of a market."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from statistics import mean
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, opcional, tanto
from nucleo.dinero import CIEN, razon
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas.muestras import cargar_csv
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.calculo.experiencia import Experiencia, banda_de_frecuencia, banda_de_severidad
from ramos.incendio.muestras import DATOS, TESIS
from tarifas.calculo.gastos import cuota_de_tarifa
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

COLUMNAS = (
    Campo("subramo", "Subramo", Tipo.OPCION, opciones=c.SUBRAMOS),
    Campo("anio", "Año", Tipo.ENTERO, minimo=1900, maximo=2199),
    Campo("num_riesgos", "Riesgos", Tipo.DECIMAL, positivo=True),
    Campo("suma_asegurada", "Suma asegurada", Tipo.DINERO, positivo=True),
    Campo("prima", "Prima", Tipo.DINERO),
    Campo("num_siniestros", "Número de siniestros", Tipo.ENTERO),
    Campo("siniestros", "Importe de los siniestros", Tipo.DINERO),
    opcional("mayor", "Siniestro mayor", Tipo.DINERO),
    opcional("menor", "Siniestro menor", Tipo.DINERO),
)
OPCIONES = (
    tanto(
        "gastos_pct",
        "Gastos y utilidad, sobre la prima de tarifa",
        defecto=Decimal(0),
        ayuda="Administración, adquisición, bonos, costo de reaseguro y utilidad.",
    ),
    tanto("frecuencia_media_desde", "Frecuencia media desde", defecto=Decimal(20)),
    tanto("frecuencia_media_hasta", "Frecuencia media hasta", defecto=Decimal(50)),
    tanto("severidad_baja_hasta", "Severidad baja hasta", defecto=Decimal(5)),
    tanto("severidad_media_hasta", "Severidad media hasta", defecto=Decimal(20)),
)
_CUOTAS = {
    "edificio": ("tarifa_edificios", "cuota_millar"),
    "ordinario": ("tarifa_ordinarios", "cuota_millar"),
    "rci": ("giros", "cuota_rci_millar"),
}
_MEDIDAS = {
    "num_riesgos": Columna("Riesgos", Unidad.NUMERO),
    "prima": Columna("Prima", Unidad.DINERO),
    "num_siniestros": Columna("Siniestros", Unidad.ENTERO),
    "siniestros": Columna("Importe", Unidad.DINERO),
    "mayor": Columna("Mayor", Unidad.DINERO),
    "menor": Columna("Menor", Unidad.DINERO),
    "siniestro_medio": Columna("Medio", Unidad.DINERO),
}
_CUOTA = {
    "siniestralidad_pct": Columna("Siniestralidad", Unidad.PORCENTAJE),
    "exposicion_media": Columna("Exposición media", Unidad.DINERO),
    "frecuencia_pct": Columna("Frecuencia", Unidad.PORCENTAJE),
    "severidad_pct": Columna("Severidad", Unidad.PORCENTAJE),
    "prima_pura": Columna("Prima pura", Unidad.DINERO),
    "cuota_pura_millar": Columna("Cuota pura", Unidad.MILLAR),
    "cuota_tarifa_millar": Columna("Cuota de tarifa", Unidad.MILLAR),
}
_RESUMEN = {
    "participacion_pct": Columna("Parte de la prima", Unidad.PORCENTAJE),
    "frecuencia_media_pct": Columna("Frecuencia media", Unidad.PORCENTAJE),
    "banda_frecuencia": Columna("Frecuencia"),
    "banda_severidad": Columna("Severidad"),
    "siniestralidad_pct": Columna("Siniestralidad", Unidad.PORCENTAJE),
    "factor": Columna("Factor a las cuotas", Unidad.FACTOR),
}


def _medidas(filas: Sequence[Datos], opciones: Datos) -> dict[str, Any]:
    total = Experiencia.total(
        Experiencia(f["num_riesgos"], f["suma_asegurada"], f["prima"], f["num_siniestros"], f["siniestros"])
        for f in filas
    )
    razones = (
        "frecuencia_pct",
        "siniestro_medio",
        "exposicion_media",
        "severidad_pct",
        "prima_pura",
        "cuota_pura_millar",
        "siniestralidad_pct",
    )
    return {
        "num_riesgos": total.riesgos,
        "prima": total.prima,
        "num_siniestros": total.siniestros,
        "siniestros": total.importe,
        "mayor": max((fila["mayor"] for fila in filas if fila["mayor"] is not None), default=None),
        "menor": min((fila["menor"] for fila in filas if fila["menor"] is not None), default=None),
        **{clave: getattr(total, clave) for clave in razones},
        "cuota_tarifa_millar": cuota_de_tarifa(total.cuota_pura_millar or Decimal(0), opciones["gastos_pct"]),
    }


def _subramo(filas: Sequence[Datos], prima_total: Decimal, opciones: Datos) -> dict[str, Any]:
    total = _medidas(filas, opciones)
    anios = [
        {"anio": fila["anio"], **_medidas([fila], opciones)} for fila in sorted(filas, key=lambda fila: fila["anio"])
    ]
    frecuencia, severidad = mean(anio["frecuencia_pct"] for anio in anios), total["severidad_pct"]
    return {
        **total,
        "participacion_pct": razon(total["prima"], prima_total, CIEN),
        "frecuencia_media_pct": frecuencia,
        "banda_frecuencia": banda_de_frecuencia(
            frecuencia, opciones["frecuencia_media_desde"], opciones["frecuencia_media_hasta"]
        ),
        "banda_severidad": None
        if severidad is None
        else banda_de_severidad(severidad, opciones["severidad_baja_hasta"], opciones["severidad_media_hasta"]),
        "factor": razon(cuota_de_tarifa(total["siniestros"], opciones["gastos_pct"]), total["prima"]) or None,
        "anios": anios,
    }


def _proponer(subramos: Mapping[str, Datos], tarifa: Tarifa) -> Propuesta:
    tablas = {
        tabla: [{**fila, columna: round(fila[columna] * factor, 4)} for fila in tarifa.tablas[tabla]]
        for clave, (tabla, columna) in _CUOTAS.items()
        if (factor := subramos.get(clave, {}).get("factor"))
    }
    if not tablas:
        raise ErrorDeNegocio("Ningún subramo con tarifa tuvo prima y siniestros: no hay cuotas que corregir.")
    return Propuesta(tablas=tablas)


def _por_anio(titulo: str, medidas: Mapping[str, Columna], subramos: Mapping[str, Datos]) -> Cuadro:
    filas = [
        [c.SUBRAMOS[clave], str(periodo.get("anio", "Total")), *(periodo[medida] for medida in medidas)]
        for clave, subramo in subramos.items()
        for periodo in (*subramo["anios"], subramo)
    ]
    return Cuadro(titulo, [Columna("Subramo"), Columna("Año"), *medidas.values()], filas)


def por_subramo(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    if not filas:
        raise ErrorDeNegocio("No hay experiencia que estudiar.")
    total = _medidas(filas, opciones)
    grupos = {clave: [fila for fila in filas if fila["subramo"] == clave] for clave in c.SUBRAMOS}
    subramos = {clave: _subramo(grupo, total["prima"], opciones) for clave, grupo in grupos.items() if grupo}
    anios = sorted({fila["anio"] for fila in filas})
    series = []
    for clave, subramo in subramos.items():
        valores = {anio["anio"]: anio["siniestralidad_pct"] for anio in subramo["anios"]}
        series.append(Serie(c.SUBRAMOS[clave], [(str(anio), valores.get(anio)) for anio in anios], "barras"))
    resumen = [[c.SUBRAMOS[clave], *(subramo[medida] for medida in _RESUMEN)] for clave, subramo in subramos.items()]
    nota = (
        "El factor es la prima que pide la experiencia entre la cobrada. Un subramo sin siniestros conserva sus cuotas."
    )
    informe = Informe(
        "Estadística de incendio por subramo",
        [
            Cifra(columna.titulo, total[clave], columna.unidad)
            for clave, columna in (_MEDIDAS | _CUOTA).items()
            if clave in ("prima", "num_siniestros", "siniestros", "siniestralidad_pct")
        ],
        [
            Cuadro("Resumen", [Columna("Subramo"), *_RESUMEN.values()], resumen, nota=nota),
            Grafica("Siniestralidad por año", series, "Año", "Siniestros entre prima", Unidad.PORCENTAJE),
            _por_anio("Primas y siniestros", _MEDIDAS, subramos),
            _por_anio("Frecuencia, severidad y cuota", _CUOTA, subramos),
        ],
    )
    return Resultado(informe, {"total": total, "subramos": subramos}, partial(_proponer, subramos))


def por_ramo(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    total = sum((fila["prima_emitida"] for fila in filas), Decimal(0))
    if not total:
        raise ErrorDeNegocio("No hay primas que repartir.")
    partes = {fila["ramo"]: CIEN * fila["prima_emitida"] / total for fila in filas}
    columnas = [Columna("Ramo"), Columna("Prima emitida", Unidad.DINERO), Columna("Participación", Unidad.PORCENTAJE)]
    cuadro = Cuadro(
        "Prima por ramo",
        columnas,
        [[f["ramo"], f["prima_emitida"], partes[f["ramo"]]] for f in filas],
        ["Total", total, CIEN],
    )
    grafica = Grafica(
        "Participación", [Serie("Prima emitida", list(partes.items()), "barras")], unidad_y=Unidad.PORCENTAJE
    )
    informe = Informe("Participación de cada ramo", [Cifra("Prima emitida", total)], [cuadro, grafica])
    return Resultado(informe, {"prima_emitida": total, "participacion_pct": partes})


POR_SUBRAMO = Metodo(
    "incendio-experiencia",
    "Estadística de incendio por subramo",
    "Frecuencia, severidad, cuota pura y siniestralidad por subramo y año. La cuota de tarifa es la pura entre uno "
    "menos los gastos. El borrador multiplica las cuotas de cada apartado por la prima requerida entre la cobrada.",
    COLUMNAS,
    por_subramo,
    OPCIONES,
    ("subramo", "anio"),
    lambda: cargar_csv(DATOS / "experiencia_inventada.csv", COLUMNAS),
    "Cifras inventadas.",
)
_PRIMAS = (Campo("ramo", "Ramo"), Campo("prima_emitida", "Prima emitida", Tipo.DINERO))
POR_RAMO = Metodo(
    "primas-por-ramo",
    "Participación de cada ramo",
    "La parte de la prima emitida de una cartera o de un mercado que corresponde a cada ramo.",
    _PRIMAS,
    por_ramo,
    llave=("ramo",),
    ejemplo=lambda: cargar_csv(DATOS / "primas_danos_1993.csv", _PRIMAS),
    fuente_del_ejemplo=f"Mercado mexicano de daños en 1993, según {TESIS}. Histórico.",
)
