"""Large claims: where they start, and how much of the pure premium a cap would hide."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, opcional
from nucleo.dinero import CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad, dinero
from nucleo.informe import Cifra, Grafica, Informe, Serie
from nucleo.texto import como_clave
from ramos.beneficios.calculo.suficiencia import a_medio_anio, recortados, umbral_de_mayores
from ramos.beneficios.estudios.suficiencia import GASTOS, INTERES, gastos_de, proponer_factores
from tarifas.calculo.gastos import cuota_de_tarifa
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

PUNTOS = 40
_CIFRAS = {
    "umbral": ("Media más desviación", Unidad.DINERO),
    "num_mayores": ("Siniestros mayores", Unidad.ENTERO),
    "siniestros_recortados": ("Siniestros hasta el tope", Unidad.DINERO),
    "exceso": ("Exceso que se quita", Unidad.DINERO),
    "resarcimiento_pct": ("Relación de resarcimiento", Unidad.PORCENTAJE),
    "prima_pura_recortada": ("Prima pura con tope", Unidad.DINERO),
    "prima_pura": ("Prima pura sin tope", Unidad.DINERO),
    "prima_requerida": ("Prima requerida", Unidad.DINERO),
    "factor": ("Factor a la tarifa", Unidad.FACTOR),
}


def _proponer(factor: Decimal, tarifa: Tarifa) -> Propuesta:
    return proponer_factores({como_clave(fila["clave"]): factor for fila in tarifa.tablas["tipos_riesgo"]}, tarifa)


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    siniestros = [fila["siniestro"] for fila in filas]
    if not siniestros:
        raise ErrorDeNegocio("No hay siniestros pagados que estudiar.")
    umbral, total, riesgos = umbral_de_mayores(siniestros), sum(siniestros, Decimal(0)), opciones["num_riesgos"]
    tope = opciones["tope"] or umbral
    retenido = recortados(siniestros, tope)
    cargado = total - retenido if opciones["costo_del_exceso"] is None else opciones["costo_del_exceso"]
    requerida = cuota_de_tarifa(a_medio_anio(retenido + cargado, opciones["interes_pct"]), gastos_de(opciones))
    datos: dict[str, Any] = {
        "umbral": umbral,
        "tope": tope,
        "num_mayores": sum(siniestro > umbral for siniestro in siniestros),
        "siniestros_recortados": retenido,
        "exceso": total - retenido,
        "resarcimiento_pct": CIEN * retenido / total,
        "prima_pura_recortada": retenido / riesgos if riesgos else None,
        "prima_pura": total / riesgos if riesgos else None,
        "exceso_cargado": cargado,
        "prima_requerida": requerida,
        "factor": requerida / opciones["prima"] if opciones["prima"] else None,
    }
    topes = [max(siniestros) * paso / PUNTOS for paso in range(PUNTOS + 1)]
    series = [
        Serie("Relación de resarcimiento", [(uno, CIEN * recortados(siniestros, uno) / total) for uno in topes]),
        Serie("Tope elegido", [(tope, datos["resarcimiento_pct"])], "puntos"),
    ]
    avisos = [
        "La prima requerida vuelve a cargar todo el exceso, porque no se indicó quién lo toma ni a qué costo."
        if opciones["costo_del_exceso"] is None
        else f"La prima requerida carga {dinero(cargado)} por el exceso: solo vale si el límite de la póliza o un "
        "reasegurador de verdad lo toman."
    ]
    if not opciones["prima"]:
        avisos.append("Indique la prima de la cartera para obtener el factor e iniciar un borrador de tarifa.")
    informe = Informe(
        "Siniestros mayores",
        [
            Cifra(etiqueta, datos[clave], unidad)
            for clave, (etiqueta, unidad) in _CIFRAS.items()
            if datos[clave] is not None
        ],
        [Grafica("Parte de los siniestros bajo cada tope", series, "Tope", unidad_y=Unidad.PORCENTAJE)],
        avisos=avisos,
    )
    return Resultado(informe, datos, partial(_proponer, datos["factor"]) if datos["factor"] else None)


METODO = Metodo(
    "siniestros-mayores",
    "Siniestros mayores y prima con tope",
    "Un siniestro es mayor si pasa de la media más una desviación. Con los siniestros recortados a ese tope, u otro, "
    "se obtienen la relación de resarcimiento y la prima pura por riesgo. La prima requerida les suma el exceso, o "
    "lo que cueste cederlo, descuenta medio año y recarga los gastos. En el borrador, la requerida entre la cobrada "
    "corrige todos los tipos de riesgo.",
    (
        opcional("numero", "Número", alias=("folio",)),
        Campo("siniestro", "Siniestro", Tipo.DINERO, positivo=True, alias=("importe", "pagado")),
    ),
    calcular,
    (
        opcional(
            "num_riesgos", "Riesgos de la cartera", Tipo.DECIMAL, positivo=True, ayuda="Para obtener la prima pura."
        ),
        opcional("tope", "Tope", Tipo.DINERO, positivo=True, ayuda="En blanco, la media más una desviación."),
        opcional("prima", "Prima neta de la cartera", Tipo.DINERO, positivo=True, ayuda="De los mismos años."),
        opcional(
            "costo_del_exceso",
            "Costo de ceder el exceso",
            Tipo.DINERO,
            ayuda="Lo que cobraría el reasegurador, o cero si el tope es el límite de la póliza. En blanco, se "
            "carga todo el exceso.",
        ),
        *GASTOS,
        INTERES,
    ),
    ejemplo=lambda: [
        {"numero": str(n), "siniestro": Decimal(miles * 1000)} for n, miles in enumerate((10, 20, 30, 40, 400), 1)
    ],
    fuente_del_ejemplo="Cifras inventadas.",
    opciones_del_ejemplo={"num_riesgos": Decimal(200), "prima": Decimal(1_000_000)},
)
