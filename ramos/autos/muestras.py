"""The sample products: the 1995 reference tariff, made sellable today."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path

from nucleo.campos import Datos, Esquema
from nucleo.dinero import redondear
from nucleo.tablas.muestras import cargar_csv
from ramos.autos.calculo import claves as c
from ramos.autos.campos.producto import CLAVE, TABLAS, dinero
from ramos.autos.clausulas import clausulas
from tarifas.contrato.tarifa import Cobertura, Muestra, Procedencia

DATOS = Path(__file__).parent / "datos"
CREDITO = "M. Granados Moreno, «Estructuración técnica del seguro de automóviles», UNAM, 2002"
MODELOS = range(2012, 2029)
ULTIMO_MODELO = 2027
IVA_PCT = Decimal(16)

PARAMETROS = {
    "gasto_administracion_pct": "15",
    "gasto_adquisicion_auto_pct": "12",
    "gasto_adquisicion_camion_pct": "8.6",
    "utilidad_pct": "5",
    "especiales_son_finales": True,
    "gasto_ajuste_pct": "8.65",
    "reinstalacion_pct": "1",
    "inflacion_pct": "10",
    "incremento_refacciones_pct": "32.2",
    "rc_tramo": 100_000,
    "rc_limite_maximo": 1_000_000,
    "rc_limite_habitual": 1_000_000,
    "rc_prima_base": "164.81",
    "rc_incremento": "16.48",
    "rc_minimo_obligatorio": 150_000,
    "unidad_de_cuenta": "uma",
    "gmo_prima_riesgo": 30,
    "gmo_experiencia_pct": 25,
    "gmo_limite_habitual": 200_000,
    "ee_cuota_auto_pct": "3.869",
    "ee_cuota_camion_pct": "10.26",
    "equipo_deducible_pct": 25,
    "sustituto_espera_dias": 3,
    "sustituto_dias": 27,
    "limite_camion_ligero": "3.5",
    "antiguo_desde": 15,
    "factura_meses": 6,
    "seguro_automatico_dias": 30,
    "sugerir_limitada_pct": 10,
    "alfa_burning_pct": 30,
    "experiencia_unidades": 5,
    "experiencia_autobuses": 3,
    "perdida_total_opcional_pct": 50,
    "perdida_total_pct": 75,
    "deducible_cristales_pct": 20,
    "tope_traslado_dias": 30,
    "plazo_valuacion_horas": 72,
    "aviso_defensa_horas": 24,
    "comision_pct": 10,
    "devolver_con_el_aviso": True,
}
_PROPIAS = {
    c.EXTENSION_RC: "Extensión de responsabilidad civil",
    c.SUSTITUTO: "Auto sustituto",
    c.RENTA_POR_ROBO: "Renta diaria por robo",
    c.EXENCION: "Exención de deducible",
    "gastos_funerarios": "Gastos funerarios",
    "accidentes_del_conductor": "Accidentes del conductor",
    "multas_y_arrastre": "Multas, arrastre y corralón",
}
_EXTERNAS = {
    "asistencia_vial": "Asistencia vial",
    "asistencia_en_viajes": "Asistencia en viajes",
    c.DEFENSA: "Defensa legal",
    "fianza": "Fianza o caución",
}


def leer(nombre: str, columnas: Esquema) -> Sequence[Datos]:
    return cargar_csv(DATOS / f"{nombre}.csv", columnas)


def _coberturas() -> list[Cobertura]:
    nombres = c.BASICAS | {c.RC_OBLIGATORIA: "Responsabilidad civil vehicular"} | c.EQUIPOS
    return [
        Cobertura(
            clave,
            nombre,
            "090",
            IVA_PCT,
            obligatoria=clave == c.RC_OBLIGATORIA,
            se_agota=clave in c.EQUIPOS,
            clave_sat="84131503",
            servicio_externo=clave in _EXTERNAS,
        )
        for clave, nombre in (nombres | _PROPIAS | _EXTERNAS).items()
    ]


def _guia_inventada() -> list[Datos]:
    """A price for each entry of the catalogue, less a tenth when sold and a tenth more each year."""
    return [
        {
            "clave": fila["clave"],
            "modelo": modelo,
            "valor_nuevo": fila["valor_nuevo"],
            "valor_comercial": redondear(
                round(fila["valor_nuevo"] * Decimal("0.9") ** (1 + max(ULTIMO_MODELO - modelo, 0)), -2)
            ),
            "guia": "Guía inventada",
            "edicion": "de muestra",
        }
        for fila in leer("precios_inventados", (CLAVE, dinero("valor_nuevo", "Valor de nuevo")))
        for modelo in MODELOS
    ]


@cache
def muestras() -> tuple[Muestra, Muestra]:
    tablas = {una.clave: leer(una.clave, una.columnas) for una in TABLAS if (DATOS / f"{una.clave}.csv").exists()}
    tablas["guia_de_precios"] = _guia_inventada()
    historica = Muestra(
        clave="autos-1995",
        nombre="Automóviles (tarifa de 1995)",
        pais="MX",
        moneda="MXN",
        procedencia=Procedencia.HISTORICA,
        fuente=(
            f"Tarifa de referencia de la AMIS de 1995, según {CREDITO}; con el IVA, los estados y la UMA de hoy. "
            "Son inventados la guía de precios, los camiones y su RC, las coberturas adicionales, los convenios, las "
            "pólizas a declaración, los límites propuestos y los deducibles de cristales y equipo."
        ),
        coberturas=_coberturas(),
        parametros=PARAMETROS,
        tablas={clave: filas for clave, filas in tablas.items() if clave != "bonus_malus"},
        clausulas=clausulas(tablas["exclusiones"]),
    )
    con_escala = replace(
        historica,
        clave="autos-bonus-malus",
        nombre="Automóviles con bonus-malus",
        procedencia=Procedencia.INVENTADA,
        fuente=f"La escala de bonus-malus es inventada. {historica.fuente}",
        parametros=PARAMETROS | {"nivel_inicial": 11},
        tablas=tablas,
    )
    return historica, con_escala
