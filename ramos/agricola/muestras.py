"""The sample products. Rates of 1982 and cost curves are published figures; everything else here is invented."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from nucleo.campos import Campo, Datos, Esquema, Tipo, validar
from nucleo.tablas.muestras import cargar_csv
from ramos.agricola.campos.producto import (
    BANANO,
    COBERTURA,
    COSTOS_DIRECTOS,
    CULTIVO,
    DEFINICIONES,
    INTEGRAL,
    PARAMETROS,
    TABLAS,
)
from tarifas.calculo.contenido import CLAUSULAS
from tarifas.contrato.comunes import FILAS_POR_DEFECTO
from tarifas.contrato.tarifa import Clausula, Cobertura, Muestra, Procedencia

DATOS = Path(__file__).parent / "datos"
RAMO_CONTABLE = "080"
COMUNES = {
    "prorrateo": "ninguno",
    "hora_inicio": 0,
    "inspeccion_previa": True,
    "comision_pct": Decimal(5),
    "renovable": False,
}
DE_INTEGRAL = {
    "cobertura_provisional": True,
    "gracia_primer_recibo": 15,
    "gracia_primer_recibo_unidad": "dias_habiles",
    "gracia_primer_recibo_desde": "entrega",
    "devolucion_asegurado": "ninguna",
}

# Between them the two cycles take a sowing on any day of the year.
TEMPORADAS = {
    "primavera_verano": {
        "siembra_desde": "1 de marzo",
        "siembra_hasta": "31 de agosto",
        "cosecha_hasta": "28 de febrero",
    },
    "otono_invierno": {
        "siembra_desde": "1 de septiembre",
        "siembra_hasta": "29 de febrero",
        "cosecha_hasta": "31 de agosto",
    },
}
LABORES_DEL_MAIZ = (
    ("Preparación del terreno, semilla y siembra", 40),
    ("Fertilización y primera escarda", 60),
    ("Control de plagas y malezas", 75),
    ("Segunda escarda y cuidados", 82),
    ("Vigilancia", 85),
    ("Cosecha y acarreo", 100),
)
# (modalidad, fertilised) → cover per hectare and tonnes per hectare
MAIZ = {
    ("temporal", False): (6000, "1.8"),
    ("temporal", True): (9000, "2.6"),
    ("riego", False): (16000, "5"),
    ("riego", True): (24000, "8"),
}
# zone → department, municipalities, share of the book, and the rates of the five basic perils
ZONAS_DE_COLOMBIA = {
    "Sabana de Bogotá": (
        "Cundinamarca",
        "Funza; Madrid; Mosquera; Zipaquirá; Villapinzón",
        35,
        ("0.8", "1.2", "0.3", "4.5", "1.6"),
    ),
    "Altiplano boyacense": ("Boyacá", "Tunja; Ventaquemada; Toca; Siachoque", 25, ("0.5", "1.5", "0.3", "5.2", "2")),
    "Valle del Magdalena": ("Tolima", "Espinal; Guamo; Saldaña", 25, ("2.1", "3.4", "1.1", "0", "0.2")),
    "Valle del Sinú": ("Córdoba", "Montería; Cereté; San Pelayo", 15, ("3.6", "2.5", "1.4", "0", "0")),
}
# crop → zones, cover per hectare, tonnes per hectare, price per tonne
CULTIVOS_DE_COLOMBIA = {
    "papa": (("Sabana de Bogotá", "Altiplano boyacense"), 20_000_000, 24, 1_200_000),
    "maíz": (("Valle del Magdalena", "Valle del Sinú"), 5_000_000, 6, 1_300_000),
    "algodón": (("Valle del Magdalena", "Valle del Sinú"), 7_000_000, 3, 3_200_000),
}
RECARGOS_DE_COLOMBIA = (
    ("Terreno mal drenado", "recargo", 10),
    ("Siniestros en el ciclo anterior", "recargo", 15),
    ("Acceso difícil", "recargo", 5),
    ("Asistencia técnica", "descuento", 3),
    ("Semilla certificada", "descuento", 4),
    ("Obras de protección", "descuento", 5),
    ("Contratación por gremio", "descuento", 2),
)
PLAZOS_DE_COLOMBIA = (
    ("aviso", 3, "dias_habiles"),
    ("visita", 72, "horas"),
    ("visita_por_vientos", 48, "horas"),
    ("retiro_del_agua", 10, "dias"),
    ("recoleccion", 30, "dias"),
    ("extraprima", 3, "dias_habiles"),
)


def leer(nombre: str, columnas: Esquema) -> Sequence[Datos]:
    return cargar_csv(DATOS / f"{nombre}.csv", columnas)


def curvas_de_costos() -> Sequence[Datos]:
    columnas = (CULTIVO, Campo("mes", "Mes", Tipo.ENTERO), Campo("costo_acumulado_pct", "Costo", Tipo.PORCENTAJE))
    return leer("costo_acumulado_por_mes", columnas)


def _tablas(**tablas: Sequence[Datos | Sequence[Any]]) -> dict[str, list[Datos]]:
    """Typed rows. A row given as a tuple follows the table's column order."""
    tipadas: dict[str, list[Datos]] = {}
    for tabla in TABLAS:
        claves = [columna.clave for columna in tabla.columnas]
        filas = (
            fila if isinstance(fila, Mapping) else dict(zip(claves, fila, strict=False))
            for fila in tablas.get(tabla.clave, ())
        )
        tipadas[tabla.clave] = [validar(tabla.columnas, fila) for fila in filas]
    return tipadas | {"planes_de_pago": list(FILAS_POR_DEFECTO["planes_de_pago"][:1])}


def _clausulas(esquema: str) -> list[Clausula]:
    columnas = (Campo("esquemas", "Esquemas"), *CLAUSULAS.columnas)
    return [
        Clausula(fila["titulo"], fila["texto"], fila["exclusion"])
        for fila in leer("clausulas", columnas)
        if esquema in fila["esquemas"].split()
    ]


def _integral() -> Muestra:
    tasas = leer("tarifa_maiz_1982", DEFINICIONES["tasas"].columnas)
    pares = [(tasa["zona"], tasa["modalidad"]) for tasa in tasas] + [("Huasteca potosina", "temporal")]
    programa = [
        {
            "ciclo": ciclo,
            "zona": zona,
            "cultivo": "maíz",
            "modalidad": modalidad,
            "fertilizado": fertilizado,
            "cobertura_ha": MAIZ[modalidad, fertilizado][0],
            "rendimiento_t_ha": MAIZ[modalidad, fertilizado][1],
            "precio_t": 5000,
            "calendario": "maíz",
            **TEMPORADAS[ciclo],
        }
        for ciclo, (zona, modalidad), fertilizado in product(TEMPORADAS, sorted(pares), (True, False))
    ]
    programa += [
        {
            "ciclo": ciclo,
            "zona": "Sonora",
            "cultivo": "maíz",
            "modalidad": "temporal",
            "fertilizado": fertilizado,
            "asegurable": False,
            "sustitutos": "sorgo forrajero",
        }
        for ciclo, fertilizado in product(TEMPORADAS, (True, False))
    ]
    basicos = (
        "sequia exceso_de_humedad helada bajas_temperaturas plagas enfermedades vientos inundacion granizo "
        "onda_calida incendio"
    )
    opcionales = {
        "no_nacencia": "1.5",
        "baja_poblacion": "1",
        "imposibilidad_de_sembrar": "1",
        "exceso_de_cobertura": "2",
        "otras_causas": "2",
    }
    return Muestra(
        clave="agricola-integral",
        nombre="Agrícola integral",
        pais="MX",
        moneda="MXN",
        procedencia=Procedencia.HISTORICA,
        fuente=(
            "Tasas históricas de maíz de 1982, de J. J. Echeverría de Eguiluz, «Estudio sobre las primas de riesgo a "
            "aplicarse en el seguro agrícola» (1983). Coberturas, rendimientos, precios, fechas, calendario de "
            "inversiones y tasas de los riesgos opcionales son inventados."
        ),
        coberturas=(Cobertura(COBERTURA, "Inversiones del cultivo", RAMO_CONTABLE, None),),
        parametros=validar(PARAMETROS, {"esquema": INTEGRAL, "bonifica": True}) | COMUNES | DE_INTEGRAL,
        tablas=_tablas(
            zonas=[
                *((zona, zona) for zona in sorted({tasa["zona"] for tasa in tasas})),
                (
                    "Huasteca potosina",
                    "San Luis Potosí",
                    "Ciudad Valles; Tamuín; Ébano; Tamazunchale",
                    "San Luis Potosí",
                ),
            ],
            cultivos=[("maíz", "media")],
            programa=programa,
            calendarios=[
                ("maíz", mes, labores, acumulado) for mes, (labores, acumulado) in enumerate(LABORES_DEL_MAIZ, 1)
            ],
            tasas=tasas,
            riesgos=[
                *((riesgo, False) for riesgo in basicos.split()),
                *((riesgo, True, tasa) for riesgo, tasa in opcionales.items()),
            ],
            plazos=[
                ("aviso", 72, "horas"),
                ("agravacion", 24, "horas"),
                ("acuse", 72, "horas"),
                ("comprobacion", 30, "dias_habiles"),
                ("dictamen", 30, "dias"),
                ("apelacion", 15, "dias"),
            ],
        ),
        clausulas=_clausulas(INTEGRAL),
    )


def _colombiana(esquema: str, nombre: str, fuente: str, parametros: Datos, **tablas: Any) -> Muestra:
    return Muestra(
        clave=f"agricola-{esquema.replace('_', '-')}",
        nombre=nombre,
        pais="CO",
        moneda="COP",
        procedencia=Procedencia.INVENTADA,
        fuente=fuente,
        coberturas=(Cobertura(COBERTURA, "Costos directos del cultivo", RAMO_CONTABLE, Decimal(5)),),
        parametros=validar(PARAMETROS, {"esquema": esquema, "gastos_pct": 35, "comite_tecnico": True, **parametros})
        | COMUNES
        | {"renovable": esquema == BANANO},
        tablas=_tablas(recargos=RECARGOS_DE_COLOMBIA, plazos=PLAZOS_DE_COLOMBIA, **tablas),
        clausulas=_clausulas(esquema),
    )


def _costos_directos() -> Muestra:
    basicos = ("inundacion", "sequia", "vientos", "helada", "granizo")
    sembrados = [(cultivo, zona) for cultivo, (zonas, *_) in CULTIVOS_DE_COLOMBIA.items() for zona in zonas]
    return _colombiana(
        COSTOS_DIRECTOS,
        "Agrícola de costos directos",
        "Curvas de costos históricas, del capítulo «Cálculo de las primas de riesgo» de un libro colombiano de seguro "
        "agrícola. Tasas, zonas, coberturas, rendimientos, precios y fechas son inventados.",
        {"deducible_pct": 10},
        zonas=[
            (zona, estado, municipios, "", mezcla)
            for zona, (estado, municipios, mezcla, _) in ZONAS_DE_COLOMBIA.items()
        ],
        cultivos=[(cultivo,) for cultivo in CULTIVOS_DE_COLOMBIA],
        programa=[
            (
                ciclo,
                zona,
                cultivo,
                modalidad,
                True,
                True,
                *CULTIVOS_DE_COLOMBIA[cultivo][1:],
                *TEMPORADAS[ciclo].values(),
                cultivo,
            )
            for ciclo, (cultivo, zona), modalidad in product(TEMPORADAS, sembrados, ("temporal", "riego"))
        ],
        calendarios=[(fila["cultivo"], fila["mes"], "", fila["costo_acumulado_pct"]) for fila in curvas_de_costos()],
        tasas_por_riesgo=[
            (zona, cultivo, riesgo, 0, tasa)
            for cultivo, zona in sembrados
            for riesgo, tasa in zip(basicos, ZONAS_DE_COLOMBIA[zona][3], strict=True)
        ],
        riesgos=[*((riesgo, False) for riesgo in basicos), ("plagas", True, "1.5"), ("deslizamiento", True, "0.5")],
    )


def _banano() -> Muestra:
    basicos = ("vientos", "inundacion", "exceso_de_humedad")
    tasas = {"Urabá": ("2.4", "0.9", "0.6"), "Zona bananera": ("3.1", "0.7", "0.3")}
    return _colombiana(
        BANANO,
        "Agrícola de banano",
        "Reglas de muestreo del capítulo «Cálculo de las primas de riesgo» de un libro colombiano de seguro agrícola. "
        "Tasas, zonas, coberturas, rendimientos, precios y calendario son inventados.",
        {"deducible_pct": 2, "deducible_sobre": "suma"},
        zonas=[
            ("Urabá", "Antioquia", "Apartadó; Carepa; Chigorodó; Turbo", "", 70),
            ("Zona bananera", "Magdalena", "Ciénaga; Zona Bananera; Aracataca", "", 30),
        ],
        cultivos=[("banano",)],
        programa=[
            (
                "perenne",
                zona,
                "banano",
                modalidad,
                True,
                True,
                20_000_000,
                36,
                1_500_000,
                "1 de enero",
                "31 de diciembre",
                "31 de diciembre",
                "banano en sostenimiento",
            )
            for zona, modalidad in product(tasas, ("temporal", "riego"))
        ],
        calendarios=[("banano en sostenimiento", 1, "Plantación en producción todo el año", 100)],
        tasas_por_riesgo=[
            (zona, "banano", riesgo, 0, tasa)
            for zona in tasas
            for riesgo, tasa in zip(basicos, tasas[zona], strict=True)
        ],
        riesgos=[(riesgo, False) for riesgo in basicos],
        pogos=[
            ("densidad", 20, 2),
            ("densidad", 1000, "0.5"),
            ("dano", 2, 0),
            ("dano", 10, 14),
            ("dano", 13, 9),
            ("dano", 20, 6),
            ("dano", 1000, 3),
        ],
    )


@cache
def muestras() -> tuple[Muestra, ...]:
    return _integral(), _costos_directos(), _banano()
