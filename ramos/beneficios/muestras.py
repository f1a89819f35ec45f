"""The sample products: the five Mexican forms of 1986, and the other forms, which have no published tariff."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from nucleo.campos import Campo, Datos, Tipo, opcional
from nucleo.tablas.muestras import cargar_csv
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.prima import CATASTROFICA, INTERRUPCION
from ramos.beneficios.campos.producto import TABLAS
from ramos.incendio import muestras as incendio
from ramos.incendio.calculo.catalogo import TERREMOTO
from tarifas.contrato.comunes import FILAS_POR_DEFECTO
from tarifas.contrato.tarifa import Clausula, Cobertura, Muestra, Procedencia
from tarifas.muestras import leer_clausulas

DATOS = Path(__file__).parent / "datos"
TESIS = "José Antonio Cruz Morales, «Aspectos técnicos y comerciales del seguro de pérdida de beneficios» (1986)"

_DE_PLANTA = {
    "rubros": ["edificio", "maquinaria_equipo", "existencias"],
    "reposicion_dias": 30,
    "reposicion_unidad": "dias_habiles",
    "acceso_dias": 14,
}
_GANANCIAS = {
    **_DE_PLANTA,
    "hoja": "ganancias_brutas",
    "importe_requerido": "desde_inicio",
    "gastos_para_reducir": "sin_proporcion",
    "sigue_riesgos": True,
    "dias_de_nomina": ["90", "120", "150", "180"],
}
_CONTINGENTE = {
    "hoja": "ganancias_brutas",
    "terceros": True,
    "importe_requerido": "desde_inicio",
    "gastos_para_reducir": "con_proporcion",
    "acceso_dias": 14,
    "documentos_siniestro": 60,
}
_RENTAS = {"hoja": "rentas", "perdida": "rentas", "rubros": ["edificio"], "meses_max": 12, "acceso_dias": 15}
_VENTAS = {
    "hoja": "beneficio_bruto",
    "perdida": "ventas",
    "fin_periodo": "afectacion",
    "meses_max": 36,
    "gastos_para_reducir": "con_proporcion",
}
_EXTRA = {"perdida": "gastos_extra", "importe_requerido": "ninguno", "meses_max": 12, "libros": "no"}
_SIN_PROPORCION = {"importe_requerido": "ninguno"}
_PARAMETROS: dict[str, dict[str, Any]] = {
    "ganancias_brutas": {**_GANANCIAS, "tarificacion": "contribucion"},
    "utilidades": {
        **_DE_PLANTA,
        **_VENTAS,
        "perdida": "incisos",
        "tarificacion": "meses",
        "meses_max": 12,
        "libros": "nulidad",
    },
    "comercial": {
        "hoja": "comercial",
        "tarificacion": "meses",
        "importe_requerido": "antes",
        "meses_max": 12,
        "reposicion_dias": 30,
        "acceso_dias": 14,
    },
    "contingente": {**_CONTINGENTE, "tarificacion": "contingente", "requisito": "ganancias_brutas"},
    "rentas": {**_RENTAS, "tarificacion": "meses"},
    "britanica": _VENTAS,
    "americana": {**_GANANCIAS, "endosos": ["periodo_extendido", "sin_proporcion"]},
    "contingente_endoso": _CONTINGENTE,
    "valuada": {
        **_SIN_PROPORCION,
        "perdida": "valuada",
        "requisito": "maquinaria",
        "gastos_para_reducir": "sin_proporcion",
    },
    "perdida_real": {**_SIN_PROPORCION, "perdida": "perdida_real"},
    "perdida_tiempo": {**_SIN_PROPORCION, "perdida": "tiempo"},
    "chomage": {**_SIN_PROPORCION, "perdida": "chomage", "habilitada": False},
    "rotura_maquinaria": {**_VENTAS, "requisito": "maquinaria", "deducible": "tiempo"},
    "gastos_extraordinarios": _EXTRA,
    "computadoras": {**_EXTRA, "deducible": "porcentaje"},
    "estancia": {**_EXTRA, "rescision": False},
    "precio_neto": {"perdida": "precio_neto", "importe_requerido": "existencias", "rubros": ["existencias"]},
    "colegiaturas": {"importe_requerido": "despues"},
    "comisiones": {},
    "valor_renta": {**_RENTAS, "perdida": "margen"},
    "nuevas_construcciones": _VENTAS,
}
FORMAS_MEXICANAS = tuple(_PARAMETROS)[:5]
_CON_TERREMOTO = ("gastos_extraordinarios", "computadoras", "estancia", "precio_neto")
_SIN_EROSION = ("ganancias_brutas", "americana")


class Forma(NamedTuple):
    """``paga`` completes the sentence of the insuring clause."""

    clave: str
    nombre: str
    interes: str
    bienes: str
    paga: str

    @property
    def parametros(self) -> dict[str, Any]:
        return _PARAMETROS[self.clave]


def _tabla(clave: str, archivo: str = "", *extras: Campo) -> Sequence[Datos]:
    return cargar_csv(DATOS / f"{archivo or clave}.csv", (*TABLAS[clave].columnas, *extras))


def _sin(fila: Datos, columna: str) -> Datos:
    return {clave: valor for clave, valor in fila.items() if clave != columna}


def _riesgos(forma: Forma) -> Sequence[Datos]:
    if forma.parametros.get("requisito") == "maquinaria":
        return [{"clave": "rotura", "nombre": "Rotura de maquinaria", "peligro": "rotura", "extiende": True}]
    filas = _tabla("riesgos", "riesgos_espana" if forma.clave == "britanica" else "")
    libre = TERREMOTO if forma.clave in _CON_TERREMOTO else None
    return [{**fila, "extiende": fila["extiende"] or fila["peligro"] == libre} for fila in filas]


def _contribuciones(forma: Forma) -> Sequence[Datos]:
    if forma.clave == "colegiaturas":
        return [{"pct_contribucion": pct, "sin_endoso": True} for pct in (80, 100)]
    return _tabla("contribuciones") if forma.parametros.get("hoja") == "ganancias_brutas" else ()


def _tablas(forma: Forma) -> dict[str, Sequence[Datos]]:
    hoja = forma.parametros.get("hoja", "")
    periodos = _tabla("factores_periodo", "", Campo("forma", "Forma"))
    exclusiones = _tabla("exclusiones", "", opcional("formas", "Formas"))
    banco = {"clave": "mensual_banco", "nombre": "Mensual, por banco", "meses": 1, "recargo_pct": Decimal(3)}
    return {
        "factores_periodo": [_sin(fila, "forma") for fila in periodos if fila["forma"] == forma.clave],
        "contribuciones": _contribuciones(forma),
        "riesgos": _riesgos(forma),
        "tipos_riesgo": [
            {"clave": tipo, "nombre": tipo.capitalize()}
            for tipo in ("industrial", "sencillo", "algodonero", "petrolero")
        ],
        "fracciones": _tabla("fracciones"),
        "gastos": _tabla("gastos") if hoja == "beneficio_bruto" else (),
        "etiquetas": [
            {"clave": r.clave, "etiqueta": r.etiqueta} for grupo in hojas.grupos_de(hoja) for r in grupo.renglones
        ],
        "exclusiones": [
            _sin(f, "formas") for f in exclusiones if not f["formas"] or forma.clave in f["formas"].split("; ")
        ],
        "zonas_sismicas": [
            {c.clave: f[c.clave] for c in TABLAS["zonas_sismicas"].columnas} for f in incendio.tabla("zonas_sismicas")
        ],
        "planes_de_pago": [*FILAS_POR_DEFECTO["planes_de_pago"], banco],
    }


def _muestra(forma: Forma) -> Muestra:
    tablas, se_agota = _tablas(forma), forma.clave not in _SIN_EROSION
    excluido = "; ".join(fila["texto"][:1].lower() + fila["texto"][1:] for fila in tablas["exclusiones"])
    cubierto = (
        "Si un riesgo cubierto daña los bienes que señalan las condiciones particulares, la Compañía paga "
        f"{forma.paga}."
    )
    cubierto += (
        " Cada pago reduce la suma, que puede reinstalarse con prima." if se_agota else " Los pagos no reducen la suma."
    )
    origen = "Tarifa mexicana descrita" if forma.clave in FORMAS_MEXICANAS else "Forma sin tarifa publicada, descrita"
    return Muestra(
        clave=f"beneficios-{forma.clave.replace('_', '-')}",
        nombre=forma.nombre,
        pais="MX",
        moneda="MXN",
        procedencia=Procedencia.HISTORICA,
        fuente=f"{origen} en {incendio.TESIS if forma.clave == 'precio_neto' else TESIS}. El derecho de póliza y "
        "la comisión son inventados.",
        coberturas=[
            Cobertura(clave, nombre, contable, incendio.IVA_PCT, se_agota=se_agota, clave_sat="84131507")
            for clave, nombre, contable in (
                (INTERRUPCION, forma.nombre, incendio.INCENDIO),
                (CATASTROFICA, f"{forma.interes}, riesgos catastróficos", incendio.CATASTROFICOS),
            )
        ],
        parametros={
            **incendio.leer_parametros(DATOS / "parametros.csv"),
            "forma": forma.nombre,
            "interes": forma.interes,
            "bienes": forma.bienes,
            "derecho_poliza": 400,
            "comision_pct": 15,
            **forma.parametros,
        },
        tablas=tablas,
        clausulas=[
            Clausula("Qué se cubre", cubierto),
            Clausula(
                "Exclusiones", f"Además de lo que excluye el seguro de daños, no se cubre: {excluido}.", exclusion=True
            ),
            *leer_clausulas(DATOS / "clausulas.csv"),
        ],
    )


@cache
def _por_forma() -> dict[str, Muestra]:
    filas = cargar_csv(DATOS / "formas.csv", [Campo(clave, clave, Tipo.TEXTO_LARGO) for clave in Forma._fields])
    return {fila["clave"]: _muestra(Forma(**fila)) for fila in filas}


def muestras() -> list[Muestra]:
    return list(_por_forma().values())


def muestra(forma: str) -> Muestra:
    return _por_forma()[forma]
