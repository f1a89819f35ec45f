"""Large claims: where they start, and how much of the pure premium a cap would hide."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo, opcional
from nucleo.dinero import CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Grafica, Informe, Serie
from ramos.beneficios.calculo.suficiencia import recortados, umbral_de_mayores
from tarifas.contrato.estudio import Metodo, Resultado

PUNTOS = 40
_CIFRAS = {
    "umbral": ("Media más desviación", Unidad.DINERO),
    "num_mayores": ("Siniestros mayores", Unidad.ENTERO),
    "siniestros_recortados": ("Siniestros hasta el tope", Unidad.DINERO),
    "exceso": ("Exceso que se quita", Unidad.DINERO),
    "resarcimiento_pct": ("Relación de resarcimiento", Unidad.PORCENTAJE),
    "prima_pura_recortada": ("Prima pura con tope", Unidad.NUMERO),
    "prima_pura": ("Prima pura sin tope", Unidad.NUMERO),
}


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    siniestros = [fila["siniestro"] for fila in filas]
    if not siniestros:
        raise ErrorDeNegocio("No hay siniestros pagados que estudiar.")
    umbral, total, riesgos = umbral_de_mayores(siniestros), sum(siniestros, Decimal(0)), opciones["num_riesgos"]
    tope = opciones["tope"] or umbral
    retenido = recortados(siniestros, tope)
    datos = {
        "umbral": umbral,
        "tope": tope,
        "num_mayores": sum(siniestro > umbral for siniestro in siniestros),
        "siniestros_recortados": retenido,
        "exceso": total - retenido,
        "resarcimiento_pct": CIEN * retenido / total,
        "prima_pura_recortada": retenido / riesgos if riesgos else None,
        "prima_pura": total / riesgos if riesgos else None,
    }
    topes = [max(siniestros) * paso / PUNTOS for paso in range(PUNTOS + 1)]
    series = [
        Serie("Relación de resarcimiento", [(uno, CIEN * recortados(siniestros, uno) / total) for uno in topes]),
        Serie("Tope elegido", [(tope, datos["resarcimiento_pct"])], "puntos"),
    ]
    informe = Informe(
        "Siniestros mayores",
        [
            Cifra(etiqueta, datos[clave], unidad)
            for clave, (etiqueta, unidad) in _CIFRAS.items()
            if datos[clave] is not None
        ],
        [Grafica("Parte de los siniestros bajo cada tope", series, "Tope", unidad_y=Unidad.PORCENTAJE)],
        avisos=[
            "Si ni el límite de la póliza ni un reasegurador toman el exceso, hay que volver a cargarlo a la prima."
        ],
    )
    return Resultado(informe, datos)


METODO = Metodo(
    "siniestros-mayores",
    "Siniestros mayores y prima con tope",
    "Un siniestro es mayor si pasa de la media más una desviación. Con los siniestros recortados a ese tope, u otro, "
    "se obtienen la relación de resarcimiento y la prima pura por riesgo.",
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
    ),
    ejemplo=lambda: [
        {"numero": str(n), "siniestro": Decimal(miles * 1000)} for n, miles in enumerate((10, 20, 30, 40, 400), 1)
    ],
    fuente_del_ejemplo="Cifras inventadas.",
)
