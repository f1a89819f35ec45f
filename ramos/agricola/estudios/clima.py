"""The weather model, from a station's daily series or from chances that the actuary types."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from math import cos, tau
from random import Random
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Datos, Tipo
from nucleo.dinero import CIEN
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import MESES
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.texto import plegar
from ramos.agricola.calculo import clima
from ramos.agricola.campos.producto import CULTIVO, RIESGO, RIESGOS, ZONA, porcentaje
from ramos.agricola.estudios.propuesta import INVENTADO, destino, ejemplo, proponer_tasas, publicar
from ramos.agricola.muestras import curvas_de_costos
from tarifas.contrato.estudio import Metodo, Resultado

PCT = Unidad.PORCENTAJE
MES_DEL_CICLO = Campo("mes", "Mes del ciclo", Tipo.ENTERO, positivo=True, maximo=60)
COSTO = Campo("costo_acumulado_pct", "Costo acumulado", Tipo.PORCENTAJE, maximo=100)
MARGEN = porcentaje("margen_pct", "Margen de seguridad sobre la tasa", 0)
FUERTES = Campo(
    "tormentas_fuertes",
    "Parte de las granizadas que son fuertes",
    Tipo.DECIMAL,
    requerido=False,
    maximo=1,
    ayuda="Vacío: 0.1806, como la imprime la fuente. Su texto dice 0.05.",
)
_DANOS = "Daño cuando no se da por etapa"
OPCIONES = (
    replace(
        CULTIVO, defecto="papa", ayuda="Sin tabla de etapas se usa su curva de costos de muestra: papa, maíz o algodón."
    ),
    Campo(
        "etapas",
        "Etapas del cultivo",
        Tipo.FILAS,
        requerido=False,
        ayuda="Costo acumulado y daño por mes del ciclo. Un renglón sin riesgo vale para todos.",
        columnas=(
            MES_DEL_CICLO,
            COSTO,
            replace(RIESGO, requerido=False),
            *(
                Campo(f"dano_{nivel}_pct", f"Daño {nivel}", Tipo.PORCENTAJE, requerido=False, maximo=100)
                for nivel in clima.NIVELES
            ),
        ),
    ),
    *(
        porcentaje(f"dano_{nivel}_pct", f"Daño de un evento de nivel {nivel}", dano, _DANOS)
        for nivel, dano in zip(clima.NIVELES, (40, 15, 5), strict=True)
    ),
    MARGEN,
    *destino(ZONA),
)


def _etapas(opciones: Datos, riesgo: str) -> list[clima.Etapa]:
    filas = opciones["etapas"] or [
        {**fila, "riesgo": None}
        for fila in curvas_de_costos()
        if plegar(fila["cultivo"]) == plegar(opciones["cultivo"])
    ]
    if not filas:
        raise DatosInvalidos(
            {"etapas": f"No hay curva de costos de muestra para «{opciones['cultivo']}»: dé la tabla de etapas."}
        )
    meses = {fila["mes"]: fila for cual in (None, riesgo) for fila in filas if fila["riesgo"] == cual}
    if not meses or sorted(meses) != list(range(1, len(meses) + 1)):
        raise DatosInvalidos(
            {"etapas": f"Las etapas de {RIESGOS[riesgo].lower()} deben ir del mes 1 al último, sin huecos."}
        )

    def dano(fila: Datos, clave: str) -> Decimal:
        return opciones[clave] if fila.get(clave) is None else fila[clave]

    return [
        clima.Etapa(fila["costo_acumulado_pct"], {nivel: dano(fila, f"dano_{nivel}_pct") for nivel in clima.NIVELES})
        for _, fila in sorted(meses.items())
    ]


def _resultado(
    ocurrencias: Mapping[str, clima.Ocurrencia], opciones: Datos, avisos: Sequence[str] = (), **extra: Any
) -> Resultado:
    tasas = {}
    for riesgo, ocurrencia in ocurrencias.items():
        etapas = _etapas(opciones, riesgo)
        tasas[riesgo] = [
            clima.tasa_climatica(ocurrencia, etapas, mes) * (1 + opciones["margen_pct"] / CIEN) for mes in range(1, 13)
        ]
    totales = [sum(del_mes) for del_mes in zip(*tasas.values(), strict=True)]
    mejor, peor = totales.index(min(totales)), totales.index(max(totales))
    niveles = [
        (riesgo, nivel)
        for riesgo, ocurrencia in ocurrencias.items()
        for nivel in clima.NIVELES
        if any(uno == nivel for uno, _ in ocurrencia)
    ]
    if not opciones["etapas"]:
        avisos = [
            *avisos,
            (
                "Se usaron una curva de costos de muestra y el mismo daño en todas las etapas. Para tarificar, dé la "
                "tabla de etapas del cultivo."
            ),
        ]
    informe = Informe(
        f"Modelo climático: {opciones['cultivo']}",
        (
            Cifra("Tasa más baja", totales[mejor], PCT, f"Siembra en {MESES[mejor]}"),
            Cifra("Tasa más alta", totales[peor], PCT, f"Siembra en {MESES[peor]}"),
        ),
        (
            Grafica(
                "Prima de riesgo por mes de siembra",
                [
                    Serie(
                        RIESGOS[riesgo], [(mes[:3], tasa) for mes, tasa in zip(MESES, lista, strict=True)], "apiladas"
                    )
                    for riesgo, lista in tasas.items()
                ],
                "Mes de siembra",
                unidad_y=PCT,
            ),
            Cuadro(
                "Prima de riesgo",
                (Columna("Siembra en"), *(Columna(RIESGOS[riesgo], PCT) for riesgo in tasas), Columna("Total", PCT)),
                [
                    (mes.capitalize(), *(lista[i] for lista in tasas.values()), totales[i])
                    for i, mes in enumerate(MESES)
                ],
            ),
            Cuadro(
                "Ocurrencia por mes",
                (Columna("Riesgo y nivel"), *(Columna(mes[:3].capitalize(), Unidad.NUMERO) for mes in MESES)),
                [
                    (
                        f"{RIESGOS[riesgo]}, {nivel}",
                        *(round(ocurrencias[riesgo].get((nivel, mes), 0) * CIEN, 1) for mes in range(1, 13)),
                    )
                    for riesgo, nivel in niveles
                ],
                nota="Eventos esperados por cada cien años.",
            ),
        ),
        avisos=avisos,
    )
    filas = [
        {"riesgo": riesgo, "mes_de_siembra": mes, "tasa_pct": tasa}
        for riesgo, lista in tasas.items()
        for mes, tasa in enumerate(lista, 1)
    ]
    propuestas = [
        {
            **fila,
            "zona": opciones["zona"],
            "cultivo": opciones["cultivo"],
            "tasa_pct": publicar(Decimal(fila["tasa_pct"])),
        }
        for fila in filas
    ]
    return Resultado(
        informe, {"tasas": filas, "total_por_mes_pct": totales, **extra}, proponer_tasas(propuestas, "tasas_por_riesgo")
    )


_LECTURAS = (
    Campo("fecha", "Fecha", Tipo.FECHA),
    Campo(
        "temperatura_minima",
        "Temperatura mínima",
        Tipo.DECIMAL,
        requerido=False,
        minimo=-60,
        maximo=50,
        unidad="°C",
        alias=("tmin", "mínima"),
    ),
    Campo("indice_hidrico", "Índice hídrico", Tipo.DECIMAL, requerido=False),
    Campo("viento_kmh", "Viento máximo", Tipo.DECIMAL, requerido=False, maximo=500, unidad="km/h", alias=("viento",)),
    Campo("granizo", "Granizo", Tipo.ENTERO, requerido=False, maximo=1, ayuda="1 si granizó, 0 si no."),
    Campo("inundacion", "Inundación", Tipo.ENTERO, requerido=False, maximo=1, ayuda="1 si hubo inundación, 0 si no."),
)


def _de_estacion(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    series = {
        campo.clave: [(fila["fecha"], Decimal(fila[campo.clave])) for fila in filas if fila[campo.clave] is not None]
        for campo in _LECTURAS[1:]
    }
    for campo in _LECTURAS[1:]:
        vistos = {dia.month for dia, _ in series[campo.clave]}
        if vistos and (faltan := [nombre for mes, nombre in enumerate(MESES, 1) if mes not in vistos]):
            raise ErrorDeNegocio(
                f"«{campo.etiqueta}» no tiene lecturas de {', '.join(faltan)}: se necesitan todos los meses del año."
            )
    granizadas = clima.dias_de_granizo(series["granizo"])
    fuertes = clima.TORMENTAS_FUERTES if opciones["tormentas_fuertes"] is None else opciones["tormentas_fuertes"]
    ocurrencias = {
        "helada": clima.ocurrencia_de_helada(series["temperatura_minima"]),
        "sequia": clima.ocurrencia_de_sequia(series["indice_hidrico"]),
        "vientos": clima.ocurrencia_de_vientos(series["viento_kmh"], opciones["viento_fuerte_kmh"]),
        "inundacion": clima.ocurrencia_de_inundacion(series["inundacion"]) if series["inundacion"] else {},
        "granizo": clima.ocurrencia_de_granizo(granizadas, fuertes),
    }
    if not any(ocurrencias.values()):
        raise ErrorDeNegocio(
            "La serie solo tiene fechas: agregue la temperatura mínima u otra de las columnas de la plantilla."
        )
    anios = len({fila["fecha"].year for fila in filas})
    avisos = (
        [f"La serie abarca {anios} años: las probabilidades de los eventos raros son poco confiables."]
        if anios < 10
        else []
    )
    extra = {}
    if granizadas:
        dias = sum(granizadas.values(), Decimal(0))
        extra = {"dias_de_granizo": dias, "zona_de_granizo": clima.zona_de_granizo(dias)}
        avisos.append(f"Días de granizo al año: {formato.numero(dias, 2)}. Zona de granizo {extra['zona_de_granizo']}.")
    return _resultado(
        {riesgo: ocurrencia for riesgo, ocurrencia in ocurrencias.items() if ocurrencia}, opciones, avisos, **extra
    )


def _estacion_inventada() -> list[tuple[Any, ...]]:
    """Six years of a highland station with cold, dry Januaries."""
    azar, lecturas = Random(7), []
    for dia in (date(2018, 1, 1) + timedelta(days=n) for n in range(2191)):
        invierno = cos(tau * (dia.timetuple().tm_yday - 20) / 365)
        indice = max(0.6 - 0.3 * invierno - 0.14 * (dia.year == 2019) + azar.gauss(0, 0.1), 0)
        lecturas.append(
            (
                dia,
                f"{6.5 - 3 * invierno + azar.gauss(0, 2.3):.1f}",
                f"{indice:.2f}",
                int(azar.gammavariate(4, 5)),
                int(azar.random() < 0.003),
                int(azar.random() < 0.0004 * (1 - invierno)),
            )
        )
    return lecturas


_MODELO = (
    "Para cada riesgo y mes de siembra suma, sobre los meses del ciclo y los niveles del evento, la probabilidad de "
    "que ocurra por el costo acumulado por el daño que causa en esa etapa, y agrega un margen de seguridad. "
)
ESTACION = Metodo(
    "clima",
    "Modelo climático con la serie de una estación",
    _MODELO
    + "Helada: al menos una mínima en el mes bajo −3 °C (alto), de −3 a −2 (medio) o de −2 a −1 (bajo). Sequía: "
    "índice hídrico medio del mes menor de 0.2. Vientos: de los días de viento fuerte, 10 % son de nivel alto y 20 % "
    "medio. Inundación: su probabilidad anual, repartida por meses. Granizo: sus días por mes, fuertes o moderados.",
    _LECTURAS,
    _de_estacion,
    (
        Campo(
            "viento_fuerte_kmh", "Viento fuerte desde", Tipo.DECIMAL, defecto=Decimal(60), positivo=True, unidad="km/h"
        ),
        FUERTES,
        *OPCIONES,
    ),
    ("fecha",),
    ejemplo(_LECTURAS, _estacion_inventada),
    INVENTADO,
)

_PROBABILIDADES = (
    RIESGO,
    Campo(
        "nivel", "Nivel", Tipo.OPCION, defecto="alto", opciones={nivel: nivel.capitalize() for nivel in clima.NIVELES}
    ),
    Campo("mes", "Mes del año", Tipo.ENTERO, positivo=True, maximo=12),
    Campo("probabilidad_pct", "Probabilidad", Tipo.PORCENTAJE, maximo=100),
)


def _de_probabilidades(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    ocurrencias: dict[str, dict[tuple[str, int], Decimal]] = defaultdict(dict)
    for fila in filas:
        ocurrencias[fila["riesgo"]][fila["nivel"], fila["mes"]] = fila["probabilidad_pct"] / CIEN
    return _resultado(ocurrencias, opciones)


PROBABILIDADES = Metodo(
    "clima-probabilidades",
    "Modelo climático con probabilidades dadas",
    _MODELO + "Las probabilidades se dan por riesgo, nivel y mes del año; un mes que no aparece vale cero.",
    _PROBABILIDADES,
    _de_probabilidades,
    OPCIONES,
    ("riesgo", "nivel", "mes"),
    ejemplo(
        _PROBABILIDADES,
        lambda: [
            ("helada", "alto", 1, 10),
            ("helada", "medio", 1, 20),
            ("helada", "alto", 2, 5),
            ("helada", "bajo", 12, 30),
            ("sequia", "alto", 2, 8),
            ("inundacion", "alto", 10, 4),
        ],
    ),
    INVENTADO,
)
