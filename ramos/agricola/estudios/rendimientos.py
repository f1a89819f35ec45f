"""The mean-yield method, for a zone that has yields and no insurance history."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.memoria import Linea
from ramos.agricola.calculo.experiencia import rendimientos_medios
from ramos.agricola.campos.producto import porcentaje
from ramos.agricola.estudios.experiencia import ANIO
from ramos.agricola.estudios.propuesta import destino, proponer_una_tasa
from ramos.agricola.muestras import leer
from tarifas.contrato.estudio import Metodo, Resultado

NUMERO = Unidad.NUMERO
COLUMNAS = (
    ANIO,
    Campo(
        "rendimiento_kg_ha",
        "Rendimiento",
        Tipo.DECIMAL,
        requerido=False,
        unidad="kg/ha",
        alias=("kg/ha", "rendimiento (kg/ha)"),
    ),
)


def _calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    anios = sorted(
        (str(fila["anio"]), fila["rendimiento_kg_ha"]) for fila in filas if fila["rendimiento_kg_ha"] is not None
    )
    vacios = [str(fila["anio"]) for fila in filas if fila["rendimiento_kg_ha"] is None]
    metodo = rendimientos_medios([kilos for _, kilos in anios], opciones["no_cosechada_pct"], opciones["error_pct"])
    informe = Informe(
        "Rendimientos medios",
        (
            Cifra("Rendimiento medio", metodo.medio, NUMERO, "kg/ha"),
            Cifra("Déficit medio", metodo.deficit, NUMERO, "kg/ha"),
            Cifra("Prima pura", metodo.tasa_pct, Unidad.PORCENTAJE),
        ),
        (
            Grafica(
                "Rendimiento por año",
                (
                    Serie("Rendimiento", anios, "barras"),
                    Serie("Media", [(anio, metodo.medio) for anio, _ in anios], "discontinua"),
                ),
                "Año",
                "kg/ha",
            ),
            Cuadro(
                "Déficit por año",
                (Columna("Año"), Columna("Rendimiento (kg/ha)", NUMERO), Columna("Déficit (kg/ha)", NUMERO)),
                [(anio, kilos, max(metodo.medio - kilos, Decimal(0))) for anio, kilos in anios],
            ),
        ),
        (
            Linea("Déficit medio", metodo.deficit, NUMERO, f"Déficit de los años bajo la media ÷ {len(anios)} años"),
            Linea(
                "Déficit recargado",
                metodo.deficit_recargado,
                NUMERO,
                "Más la superficie no cosechada y el error estadístico",
            ),
            Linea(
                "Prima pura", metodo.tasa_pct, Unidad.PORCENTAJE, "Déficit recargado ÷ rendimiento medio", total=True
            ),
        ),
        [f"Años sin dato, que no cuentan: {', '.join(vacios)}."] if vacios else [],
    )
    datos = {
        "observaciones": len(anios),
        "rendimiento_medio": metodo.medio,
        "deficit_medio": metodo.deficit,
        "tasa_pct": metodo.tasa_pct,
    }
    return Resultado(informe, datos, proponer_una_tasa(opciones, metodo.tasa_pct))


RENDIMIENTOS = Metodo(
    "rendimientos",
    "Rendimientos medios",
    "Suma lo que faltó para llegar al rendimiento medio en los años malos y lo reparte entre todos los años. A ese "
    "déficit le agrega un recargo por superficie sembrada y no cosechada y otro por error estadístico. La tasa es el "
    "total entre el rendimiento medio.",
    COLUMNAS,
    _calcular,
    (
        porcentaje("no_cosechada_pct", "Recargo por superficie no cosechada", 10),
        porcentaje("error_pct", "Recargo por error estadístico", 10),
        *destino(),
    ),
    ("anio",),
    lambda: leer("rendimientos_ejemplo", COLUMNAS),
    "Ejemplo didáctico de Echeverría de Eguiluz (1983).",
)
