"""The rate change that ultimate losses indicate, by the loss ratio method."""

from collections.abc import Sequence
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.memoria import Linea
from reservas.calculo.triangulo import leer_origen
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

AJUSTE = "ajuste_general_pct"

OPCIONES = (
    Campo("gastos_pct", "Comisiones y gastos, sobre la prima", Tipo.PORCENTAJE, defecto=30, maximo=95),
    Campo("utilidad_pct", "Margen de utilidad", Tipo.PORCENTAJE, defecto=5, maximo=95),
    Campo(
        "tendencia_pct",
        "Tendencia anual de la siniestralidad",
        Tipo.PORCENTAJE,
        defecto=0,
        minimo=-50,
        maximo=100,
        ayuda="Lleva cada origen hasta un año después del último.",
    ),
    Campo(
        "credibilidad_pct",
        "Credibilidad de la experiencia",
        Tipo.PORCENTAJE,
        defecto=100,
        maximo=100,
        ayuda="El resto del peso va a dejar la tarifa como está.",
    ),
)


def _pct(parte: Decimal, todo: Decimal) -> Decimal | None:
    return round(parte / todo * CIEN, 2) if todo > 0 else None


def _proyectados(filas: Sequence[Datos], tendencia_pct: Decimal) -> list[Decimal]:
    meses = [periodo * largo for periodo, largo in (leer_origen(fila["origen"]) for fila in filas)]
    return [
        redondear(fila["ultimo"] * (1 + tendencia_pct / CIEN) ** (1 + Decimal(max(meses) - mes) / 12))
        for fila, mes in zip(filas, meses, strict=True)
    ]


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    admisible = CIEN - opciones["gastos_pct"] - opciones["utilidad_pct"]
    if admisible <= 0:
        raise DatosInvalidos({"utilidad_pct": "Los gastos y la utilidad deben sumar menos de 100 %."})
    proyectados = _proyectados(filas, opciones["tendencia_pct"])
    prima, siniestros = sum((fila["prima"] for fila in filas), CERO), sum(proyectados, CERO)
    if prima <= 0 or siniestros <= 0:
        raise ErrorDeNegocio("Sin prima devengada y siniestros no se puede indicar un cambio de tarifa.")
    siniestralidad = siniestros / prima * CIEN
    cambio = (siniestralidad / admisible - 1) * opciones["credibilidad_pct"]

    def proponer(tarifa: Tarifa) -> Propuesta:
        return Propuesta({AJUSTE: round((CIEN + tarifa.parametros[AJUSTE]) * (1 + cambio / CIEN) - CIEN, 2)})

    renglones = [
        [fila["origen"], fila["prima"], fila["ultimo"], proyectado, _pct(proyectado, fila["prima"])]
        for fila, proyectado in zip(filas, proyectados, strict=True)
    ]
    titulos = ("Prima devengada a tarifa actual", "Siniestros últimos", "Con tendencia")
    columnas = [Columna("Origen"), *(Columna(t, Unidad.DINERO) for t in titulos)]
    totales = ["Total", prima, sum(fila["ultimo"] for fila in filas), siniestros, _pct(siniestros, prima)]
    series = [
        Serie("Siniestralidad última", [(renglon[0], renglon[-1]) for renglon in renglones], "barras"),
        Serie("Admisible", [(renglon[0], admisible) for renglon in renglones], "discontinua"),
    ]
    pasos = (
        Linea("Siniestralidad última", siniestralidad, Unidad.PORCENTAJE, "Siniestros con tendencia entre prima"),
        Linea("Siniestralidad admisible", admisible, Unidad.PORCENTAJE, "100 % − gastos − utilidad"),
        Linea(
            "Cambio de tarifa indicado",
            cambio,
            Unidad.PORCENTAJE,
            f"(Última ÷ admisible − 1) × credibilidad de {formato.porcentaje(opciones['credibilidad_pct'])}",
            total=True,
        ),
    )
    informe = Informe(
        "Cambio de tarifa indicado",
        [Cifra(paso.etiqueta, round(paso.resultado or CERO, 2), Unidad.PORCENTAJE) for paso in pasos],
        [
            Cuadro("Experiencia", [*columnas, Columna("Siniestralidad", Unidad.PORCENTAJE)], renglones, totales),
            Grafica("Siniestralidad por origen", series, "Origen", unidad_y=Unidad.PORCENTAJE),
        ],
        pasos,
    )
    datos = {"siniestralidad_pct": siniestralidad, "admisible_pct": admisible, "cambio_pct": cambio}
    return Resultado(informe, datos, proponer)


INDICACION = Metodo(
    clave="indicacion",
    nombre="Cambio de tarifa indicado",
    descripcion=(
        "Compara la siniestralidad última con la que la tarifa admite después de gastos y utilidad. El borrador que"
        " propone sube o baja todas las primas del producto en esa proporción."
    ),
    columnas=(
        Campo("origen", "Origen", alias=("año", "periodo", "origin")),
        Campo("prima", "Prima devengada a tarifa actual", Tipo.DINERO, minimo=None, alias=("prima devengada",)),
        Campo("ultimo", "Siniestros últimos", Tipo.DINERO, minimo=None),
    ),
    calcular=calcular,
    opciones=OPCIONES,
    llave=("origen",),
    ejemplo=lambda: [
        {"origen": str(anio), "prima": Decimal(prima), "ultimo": Decimal(ultimo)}
        for anio, prima, ultimo in ((2023, 900_000, 610_000), (2024, 1_000_000, 740_000), (2025, 1_100_000, 795_000))
    ],
    fuente_del_ejemplo="Cifras inventadas.",
)
