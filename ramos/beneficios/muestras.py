"""The sample products: the five Mexican forms of 1986, and the other forms, which have no published tariff."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from nucleo.campos import Campo, Datos
from nucleo.tablas.muestras import cargar_csv
from ramos.beneficios.calculo import hojas
from ramos.beneficios.calculo.prima import CATASTROFICA, INTERRUPCION
from ramos.beneficios.parametros import TABLAS
from ramos.incendio import muestras as incendio
from ramos.incendio.calculo.catalogo import TERREMOTO
from ramos.incendio.parametros import opcional
from tarifas.contrato.comunes import FILAS_POR_DEFECTO
from tarifas.contrato.tarifa import Clausula, Cobertura, Muestra, Procedencia

DATOS = Path(__file__).parent / "datos"
TESIS = "José Antonio Cruz Morales, «Aspectos técnicos y comerciales del seguro de pérdida de beneficios» (1986)"

_PLANTA = "Edificios, estructuras, maquinaria, equipo y materias primas"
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


class Forma(NamedTuple):
    clave: str
    nombre: str
    interes: str
    bienes: str
    paga: str
    parametros: dict[str, Any]


_FORMAS = (
    Forma("ganancias_brutas", "Ganancias brutas no realizadas", "Ganancias brutas", _PLANTA,
          "la baja de ganancias brutas, menos los cargos que no necesiten continuar, durante el tiempo de "
          "reparación; los gastos de extinción no cuentan como gastos para reducirla",
          {**_GANANCIAS, "tarificacion": "contribucion"}),
    Forma("utilidades", "Pérdida de utilidades, gastos y jornales", "Utilidades, gastos y jornales", _PLANTA,
          "la utilidad neta que se deje de ganar y los gastos y jornales que deban continuar y se hubieran "
          "ganado, cada inciso por separado",
          {**_DE_PLANTA, **_VENTAS, "perdida": "incisos", "tarificacion": "meses", "meses_max": 12, "libros": "nulidad"}),
    Forma("comercial", "Interrupción de actividades comerciales", "Ingresos", "Edificios, mobiliario, instalaciones y equipo",
          "la baja de ingresos, hasta la pérdida real, durante el tiempo de reparación; la hoja de trabajo forma "
          "parte del contrato",
          {"hoja": "comercial", "tarificacion": "meses", "importe_requerido": "antes", "meses_max": 12, "reposicion_dias": 30, "acceso_dias": 14}),
    Forma("contingente", "Seguro contingente", "Ganancias brutas", "Bienes de los terceros listados en la póliza",
          "la baja de ganancias brutas desde que el Asegurado se interrumpe y hasta que el tercero podría estar "
          "reparado, incluidos los pedidos que esa interrupción cancele; financiar al tercero pide el acuerdo de "
          "la Compañía, y las mejoras sin prima que se autoricen se incorporan a la póliza",
          {**_CONTINGENTE, "tarificacion": "contingente", "requisito": "ganancias_brutas"}),
    Forma("rentas", "Pérdida de rentas", "Rentas", "El edificio arrendado",
          "las rentas netas de los locales inutilizados, con contratos declarados a la autoridad, hasta un "
          "doceavo de la suma por mes",
          {**_RENTAS, "tarificacion": "meses"}),
    Forma("britanica", "Pérdida de beneficios, forma británica", "Beneficio bruto", "Los bienes del negocio, incluido el producto terminado",
          "la tasa de beneficio bruto sobre las ventas perdidas, hasta que el negocio vuelva a lo normal", _VENTAS),
    Forma("americana", "Ingresos brutos, forma americana", "Ingresos brutos", _PLANTA,
          "la baja de ingresos brutos de un comercio, servicio, fábrica o mina, hasta que terminen las reparaciones",
          {**_GANANCIAS, "endosos": ["periodo_extendido", "sin_proporcion"]}),
    Forma("contingente_endoso", "Contingente por proveedores, clientes y servicios públicos", "Ganancias brutas", "Bienes de los terceros listados en la póliza",
          "la baja de ganancias brutas por el daño a un proveedor, un cliente o un servicio público", _CONTINGENTE),
    Forma("valuada", "Indemnización diaria convenida", "Beneficio convenido", "Calderas y maquinaria",
          "el importe diario convenido por el grado de paro, sin prueba de la pérdida real",
          {**_SIN_PROPORCION, "perdida": "valuada", "requisito": "maquinaria", "gastos_para_reducir": "sin_proporcion"}),
    Forma("perdida_real", "Pérdida real con límite por período", "Ingresos netos", _PLANTA,
          "la pérdida real de cada día, semana o mes de reparación, hasta su límite", {**_SIN_PROPORCION, "perdida": "perdida_real"}),
    Forma("perdida_tiempo", "Pérdida de tiempo", "Beneficio", _PLANTA,
          "por cada día laborable, la fracción convenida del beneficio anual por el grado de paro", {**_SIN_PROPORCION, "perdida": "tiempo"}),
    Forma("chomage", "Chômage", "Límite de indemnización", _PLANTA,
          "un porcentaje fijo de la indemnización por el daño material", {**_SIN_PROPORCION, "perdida": "chomage", "habilitada": False}),
    Forma("rotura_maquinaria", "Pérdida de beneficios por rotura de maquinaria", "Beneficio bruto", "Las máquinas que elige el Asegurado",
          "el beneficio bruto perdido después del deducible", {**_VENTAS, "requisito": "maquinaria", "deducible": "tiempo"}),
    Forma("gastos_extraordinarios", "Gastos extraordinarios", "Gastos extraordinarios", "Los bienes del negocio",
          "lo que cueste seguir operando por encima del costo normal, y ningún ingreso perdido", _EXTRA),
    Forma("computadoras", "Gastos extraordinarios de cómputo", "Gastos extraordinarios", "El equipo de cómputo",
          "lo que cueste seguir procesando por encima del costo normal", {**_EXTRA, "deducible": "porcentaje"}),
    Forma("estancia", "Gastos adicionales de estancia", "Gastos de estancia", "La casa habitación",
          "el alojamiento temporal, la mudanza y su seguro, por encima del gasto normal de la familia", {**_EXTRA, "rescision": False}),
    Forma("precio_neto", "Precio neto de venta", "Producto terminado a precio de venta", "El producto terminado",
          "la diferencia entre el precio neto de venta del producto destruido y lo que pague el seguro de daños",
          {"perdida": "precio_neto", "importe_requerido": "existencias", "rubros": ["existencias"]}),
    Forma("colegiaturas", "Colegiaturas", "Colegiaturas y otros ingresos de alumnos", "Los edificios y el equipo de la escuela",
          "las colegiaturas y demás ingresos de alumnos que se pierdan", {"importe_requerido": "despues"}),
    Forma("comisiones", "Comisiones de agentes", "Comisiones", "Los bienes del fabricante, incluido el producto terminado",
          "las comisiones que el agente deje de ganar", {}),
    Forma("valor_renta", "Valor de renta", "Valor de renta", "Los edificios de la póliza",
          "el valor de renta de lo que no pueda ocuparse", {**_RENTAS, "perdida": "margen"}),
    Forma("nuevas_construcciones", "Nuevas construcciones", "Beneficio bruto a plena producción", "La obra en montaje o en pruebas",
          "el beneficio bruto a plena producción por el tiempo que el daño retrase el arranque", _VENTAS),
)  # fmt: skip
FORMAS_MEXICANAS = tuple(forma.clave for forma in _FORMAS[:5])
_CON_TERREMOTO = ("gastos_extraordinarios", "computadoras", "estancia", "precio_neto")
_SIN_EROSION = ("ganancias_brutas", "americana")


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
        "zonas_sismicas": [_sin(fila, "cuota_millar") for fila in incendio.tabla("zonas_sismicas")],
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
            *(Clausula(**fila) for fila in cargar_csv(DATOS / "clausulas.csv", incendio.CLAUSULAS)),
        ],
    )


@cache
def muestras() -> tuple[Muestra, ...]:
    return tuple(_muestra(forma) for forma in _FORMAS)


def muestra(forma: str) -> Muestra:
    return muestras()[[una.clave for una in _FORMAS].index(forma)]
