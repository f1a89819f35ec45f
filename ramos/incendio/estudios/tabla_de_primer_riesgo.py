"""Building a first-loss table from a portfolio's claims."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from nucleo.campos import Campo, Datos, Tipo, opcional, tanto
from nucleo.dinero import CIEN, MIL
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad, dinero
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas.muestras import cargar_csv
from ramos.incendio.calculo import primer_riesgo
from ramos.incendio.muestras import DATOS, TESIS, tabla
from tarifas.calculo.gastos import cuota_de_tarifa
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

COLUMNAS = (
    opcional("numero", "Número", alias=("folio", "poliza")),
    Campo("siniestro", "Siniestro", Tipo.DINERO, alias=("perdida", "importe", "monto")),
    Campo("valor_bienes", "Valor de los bienes", Tipo.DINERO, positivo=True, alias=("valor", "valor_total")),
)
_DESTINOS = {"absoluto": "La del absoluto", "relativo": "La del relativo", "ambas": "Las dos"}
OPCIONES = (
    opcional(
        "valor_cartera",
        "Valor total de la cartera",
        Tipo.DINERO,
        positivo=True,
        ayuda="Con las pólizas sin siniestro. Solo hace falta para obtener cuotas; los factores no lo usan.",
    ),
    tanto("gastos_pct", "Gastos y utilidad, sobre la prima de tarifa", defecto=Decimal(0)),
    Campo("destino", "Tabla del producto que sustituiría", Tipo.OPCION, opciones=_DESTINOS, defecto="absoluto"),
    Campo("nombre_tabla", "Nombre de la tabla", defecto="Tabla de experiencia propia"),
)


def _por(factor: Decimal | None, escala: Decimal | None) -> Decimal | None:
    return None if factor is None or escala is None else factor * escala


def _proponer(factores: dict[Decimal, Decimal], opciones: Datos, tarifa: Tarifa) -> Propuesta:
    filas = {
        "absoluto": [{"primer_riesgo_pct": pct, "factor_descuento_pct": fd} for pct, fd in reversed(factores.items())],
        "relativo": [
            {
                **fila,
                "factor_descuento_pct": CIEN * primer_riesgo.factor_de_descuento(factores, fila["primer_riesgo_pct"]),
            }
            for fila in tarifa.tablas["primer_riesgo_relativo"]
        ],
    }
    destinos = list(filas) if opciones["destino"] == "ambas" else [opciones["destino"]]
    return Propuesta(
        {f"fuente_{destino}": opciones["nombre_tabla"] for destino in destinos},
        {f"primer_riesgo_{destino}": filas[destino] for destino in destinos},
    )


def _grafica(factores: dict[Decimal, Decimal], nombre: str) -> Grafica:
    publicadas = {
        clave: list(primer_riesgo.escala(tabla(f"primer_riesgo_{clave}")).items()) for clave in ("absoluto", "relativo")
    }
    series = [
        Serie(nombre, list(factores.items())),
        Serie("Lloyd's (histórica)", publicadas["absoluto"]),
        Serie("AMIS 1994 (histórica)", publicadas["relativo"], "puntos"),
        Serie("Solo pérdidas totales", [(0, 0), (100, 100)], "discontinua"),
    ]
    return Grafica("Factor de descuento", series, "Límite, % del valor", "Factor", Unidad.PORCENTAJE)


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    for posicion, fila in enumerate(filas, 1):
        if fila["siniestro"] > fila["valor_bienes"]:
            raise ErrorDeNegocio(
                f"El siniestro {fila['numero'] or posicion}, de {dinero(fila['siniestro'])}, es mayor que el valor de "
                f"sus bienes, {dinero(fila['valor_bienes'])}."
            )
    puntos = primer_riesgo.curva([(fila["siniestro"], fila["valor_bienes"]) for fila in filas])
    total, cartera = puntos[-1].siniestros, opciones["valor_cartera"]
    if cartera and cartera < max(fila["valor_bienes"] for fila in filas):
        raise DatosInvalidos({"valor_cartera": "La cartera no puede valer menos que una de sus pólizas siniestradas."})
    pura = MIL * total / cartera if cartera else None
    cuota = _por(cuota_de_tarifa(Decimal(1), opciones["gastos_pct"]), pura)
    renglones = [
        {
            "primer_riesgo_pct": punto.primer_riesgo_pct,
            "siniestros": punto.siniestros,
            "factor_descuento_pct": CIEN * punto.descuento,
            "factor_recargo_pct": _por(punto.recargo, CIEN),
            "descuento_por_riesgo_asumido_pct": _por(punto.descuento_por_riesgo_asumido, CIEN),
            "cuota_sobre_valor_millar": _por(punto.descuento, cuota),
            "cuota_sobre_limite_millar": _por(punto.recargo, cuota),
        }
        for punto in reversed(puntos)
    ]
    columnas = [
        Columna("Primer riesgo", Unidad.PORCENTAJE),
        Columna("Siniestros", Unidad.DINERO),
        *(
            Columna(t, Unidad.PORCENTAJE)
            for t in ("Factor de descuento", "Factor de recargo", "Descuento por riesgo asumido")
        ),
        *(Columna(t, Unidad.MILLAR) for t in (("Cuota sobre el valor", "Cuota sobre el límite") if cuota else ())),
    ]
    factores = {punto.primer_riesgo_pct: round(CIEN * punto.descuento, 4) for punto in puntos}
    cifras = [
        Cifra("Siniestros", len(filas), Unidad.ENTERO, "Con pocos, la tabla no es creíble"),
        Cifra("Importe", total),
    ]
    if cuota:
        cifras += [Cifra("Cuota pura", pura, Unidad.MILLAR), Cifra("Cuota de tarifa", cuota, Unidad.MILLAR)]
    cuadro = Cuadro("Tabla de primer riesgo", columnas, [list(r.values())[: len(columnas)] for r in renglones])
    return Resultado(
        Informe("Tabla de primer riesgo", cifras, [_grafica(factores, opciones["nombre_tabla"]), cuadro]),
        {
            "num_siniestros": len(filas),
            "siniestros": total,
            "cuota_pura_millar": pura,
            "cuota_tarifa_millar": cuota,
            "tabla": renglones,
        },
        partial(_proponer, factores, opciones),
    )


METODO = Metodo(
    "primer-riesgo",
    "Tabla de primer riesgo",
    "Repite los siniestros como si cada póliza se hubiera limitado a un porcentaje de su valor. El factor de descuento "
    "es lo que se habría pagado entre lo que se perdió; el de recargo, ese factor entre el porcentaje. Las "
    "pérdidas van "
    "completas: antes de deducible, límite o proporción.",
    COLUMNAS,
    calcular,
    OPCIONES,
    ejemplo=lambda: cargar_csv(DATOS / "cartera_ejemplo.csv", COLUMNAS),
    fuente_del_ejemplo=f"Cartera ilustrativa, de valor total $355,000,000, en {TESIS}. Histórica.",
)
