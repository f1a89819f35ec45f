"""The slices of a claim as a chart, with the indemnity period shaded, and as a table."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from nucleo.dinero import CERO, redondear
from nucleo.formato import Unidad, fecha
from nucleo.informe import Banda, Bloque, Columna, Cuadro, Grafica, Serie
from ramos.beneficios.calculo.perdida import POR_GRADO, Medida, Tramo


def _escalones(tramos: Sequence[Tramo], valores: Sequence[Decimal]) -> list[tuple[date, Decimal]]:
    pares = zip(tramos, valores, strict=True)
    return [(dia, redondear(valor)) for tramo, valor in pares for dia in (tramo.lapso.desde, tramo.datos["hasta"])]


def bloques(medidas: Sequence[Medida], tramos: Sequence[Tramo]) -> list[Bloque]:
    """The chart is per day, so that a part month does not look like a fall in trade."""
    lapso = max((medida.periodo for medida in medidas), key=lambda uno: uno.dias)
    bandas = [Banda("Período de indemnización", lapso.desde, lapso.hasta)]
    if medidas[0].metodo in POR_GRADO:
        unidad, cifras = Unidad.PORCENTAJE, {"Paro": [tramo.importe("grado_pct") for tramo in tramos]}
        grafica = Grafica(
            "Grado de paro", [Serie("Paro", _escalones(tramos, cifras["Paro"]))], unidad_y=unidad, bandas=bandas
        )
    else:
        unidad, cifras = Unidad.DINERO, {"Esperado": [t.esperado for t in tramos], "Real": [t.real for t in tramos]}
        series = [
            Serie("Esperado", _escalones(tramos, [t.esperado / t.lapso.dias for t in tramos]), "discontinua"),
            Serie("Real", _escalones(tramos, [t.real / t.lapso.dias for t in tramos])),
        ]
        grafica = Grafica("Esperado contra real", series, eje_y="Promedio por día", unidad_y=unidad, bandas=bandas)
    perdidas = [sum((medida.en(tramo, medida.periodo) for medida in medidas), CERO) for tramo in tramos]
    filas = [
        [
            f"{tramo.lapso.desde:%d/%m} a {fecha(tramo.datos['hasta'])}, "
            f"{tramo.lapso.dentro_de(lapso).dias} de {tramo.lapso.dias} días",
            *(valores[indice] for valores in cifras.values()),
            redondear(perdidas[indice]),
        ]
        for indice, tramo in enumerate(tramos)
    ]
    columnas = [
        Columna("Tramo"),
        *(Columna(nombre, unidad) for nombre in cifras),
        Columna("Pérdida neta", Unidad.DINERO),
    ]
    totales = ["Total", *[None] * len(cifras), redondear(sum(perdidas, CERO))]
    nota = "La pérdida neta cuenta solo los días dentro del período, y ya descuenta los gastos que cesaron."
    if any(tramo.importe("costos_esperados") for tramo in tramos):
        nota = f"Lo esperado y lo real son ingresos menos materiales. {nota}"
    return [grafica, Cuadro("Pérdida por tramo", columnas, filas, totales, nota)]
