"""The sample fire product: the Mexican tariff of 1994, completed with invented rates."""

from decimal import Decimal
from functools import cache
from pathlib import Path

from nucleo.campos import Campo, Datos
from nucleo.tablas.muestras import cargar_csv
from ramos.incendio.calculo import catalogo as c
from ramos.incendio.campos.producto import TABLAS
from tarifas.contrato.tarifa import Cobertura, Muestra, Procedencia
from tarifas.muestras import leer_clausulas

DATOS = Path(__file__).parent / "datos"
TESIS = (
    "María Eugenia Negrete Maqueda, «Primer riesgo: una alternativa de aseguramiento en el seguro de incendio» (1994)"
)
IVA_PCT = Decimal(16)
INCENDIO, CATASTROFICOS = "060", "070"  # accounting lines


def tabla(clave: str) -> tuple[Datos, ...]:
    return tuple(cargar_csv(DATOS / f"{clave}.csv", TABLAS[clave].columnas))


def leer_parametros(archivo: Path) -> dict[str, str]:
    return {
        fila["clave"]: fila["valor"] for fila in cargar_csv(archivo, (Campo("clave", "Clave"), Campo("valor", "Valor")))
    }


def _coberturas() -> list[Cobertura]:
    nombres = {fila["clave"]: fila["nombre"] for fila in tabla("coberturas")}
    nombres |= {c.BASICA: "Incendio, rayo y explosión", c.ADQUISICIONES: "Cobertura automática de compras"}
    return [
        Cobertura(clave, nombre, CATASTROFICOS if clave in c.CATASTROFICOS else INCENDIO, IVA_PCT, clave_sat="84131501")
        for clave, nombre in nombres.items()
    ]


@cache
def muestra() -> Muestra:
    return Muestra(
        clave="incendio-1994",
        nombre="Incendio y riesgos adicionales",
        pais="MX",
        moneda="MXN",
        procedencia=Procedencia.HISTORICA,
        fuente=f"Tarifa AMIS de 1994 y escala de Lloyd's, según {TESIS}. Son inventadas las cuotas de riesgos "
        "adicionales, de terremoto y de las formas de aseguramiento, el depósito, los plazos, el derecho y la "
        "comisión.",
        coberturas=_coberturas(),
        parametros={
            **leer_parametros(DATOS / "parametros.csv"),
            "indice": "uma",
            "punto_inflamacion": 93,
            "fuera_de_todo_riesgo": [c.TERREMOTO, c.HURACAN, c.INUNDACION, "combustion_espontanea"],
            "subramos_relativo": ["ordinario", "rci"],
            "subramos_absoluto": [clave for clave in c.SUBRAMOS if clave != "edificio"],
            "fuente_relativo": "Tabla AMIS de 1994",
            "fuente_absoluto": "Escala de Lloyd's",
            "unidad_recargo_pisos": "millar",
            "deposito_pct": 75,
            "prima_minima_pct": 50,
            "meses_entre_declaraciones": 1,
            "rescision_tras_siniestro_meses": 1,
            "dias_para_visita": 3,
            "dias_para_documentos": 15,
            "derecho_poliza": 600,
            "comision_pct": 15,
        },
        tablas={clave: tabla(clave) for clave in TABLAS},
        clausulas=leer_clausulas(DATOS / "clausulas.csv"),
    )
