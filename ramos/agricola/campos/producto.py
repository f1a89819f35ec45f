"""What a crop product is made of: its parameters and its tables."""

from decimal import Decimal

from nucleo.campos import Campo, Cuando, Tipo
from tarifas.contrato.tarifa import DefinicionDeTabla

COBERTURA = "inversiones"
INTEGRAL, COSTOS_DIRECTOS, BANANO = "integral", "costos_directos", "banano"
ESQUEMAS = {INTEGRAL: "Integral", COSTOS_DIRECTOS: "Costos directos", BANANO: "Costos directos de banano"}
CICLOS = {"primavera_verano": "Primavera-verano", "otono_invierno": "Otoño-invierno", "perenne": "Perenne"}
MODALIDADES = {"temporal": "Temporal", "humedad": "Humedad", "medio_riego": "Medio riego", "riego": "Riego"}
CLASES = {"baja": "Baja", "media": "Media", "alta": "Alta"}
UNIDADES_DE_PLAZO = {"horas": "Horas", "dias": "Días naturales", "dias_habiles": "Días hábiles"}
RIESGOS = {
    "sequia": "Sequía",
    "exceso_de_humedad": "Exceso de humedad",
    "helada": "Helada",
    "bajas_temperaturas": "Bajas temperaturas",
    "plagas": "Plagas y depredadores",
    "enfermedades": "Enfermedades",
    "vientos": "Vientos fuertes o huracanados",
    "inundacion": "Inundación",
    "granizo": "Granizo",
    "onda_calida": "Onda cálida",
    "incendio": "Incendio",
    "deslizamiento": "Deslizamiento",
    "no_nacencia": "No nacencia",
    "baja_poblacion": "Baja población",
    "imposibilidad_de_sembrar": "Imposibilidad de sembrar",
    "exceso_de_cobertura": "Exceso de cobertura en zona marginal",
    "otras_causas": "Otras causas no imputables al productor",
}
PLAZOS = {
    "aviso": "Aviso de siniestro",
    "acuse": "Acuse del aviso con la fecha de inspección",
    "visita": "Visita de inspección",
    "visita_por_vientos": "Visita de inspección por vientos",
    "comprobacion": "Comprobación de las inversiones",
    "dictamen": "Dictamen",
    "apelacion": "Inconformidad con el dictamen",
    "agravacion": "Aviso de agravación del riesgo",
    "recoleccion": "Anticipación del aviso de recolección",
    "suspension": "Aviso de suspensión de la cosecha",
    "retiro_del_agua": "Ajuste después de que se retira el agua",
    "extraprima": "Pago de la extraprima del comité",
}


def porcentaje(clave: str, etiqueta: str, defecto: int | str, seccion: str = "", cuando: Cuando | None = None) -> Campo:
    return Campo(clave, etiqueta, Tipo.PORCENTAJE, defecto=Decimal(defecto), maximo=100, seccion=seccion, cuando=cuando)


_TOPE = "Tope de la cobertura sobre el valor de la cosecha esperada"
_BONIFICA, _EN_BANANO = Cuando("bonifica"), Cuando("esquema", (BANANO,))
GASTOS = Campo(
    "gastos_pct", "Gastos", Tipo.PORCENTAJE, defecto=Decimal(25), maximo=95, ayuda="Parte de la prima de tarifa."
)

PARAMETROS = (
    Campo("esquema", "Forma de indemnizar", Tipo.OPCION, defecto=INTEGRAL, opciones=ESQUEMAS),
    GASTOS,
    Campo("comite_tecnico", "La aceptación requiere el voto unánime del comité técnico", Tipo.BOOLEANO),
    porcentaje("poblacion_minima_pct", "Población mínima asegurable", 75),
    Campo(
        "distancia_maxima_km",
        "Distancia máxima entre parcelas de un predio",
        Tipo.DECIMAL,
        defecto=Decimal(1),
        unidad="km",
    ),
    porcentaje("tope_basico_pct", "Sin riego ni fertilizante", 100, _TOPE),
    porcentaje("tope_intermedio_pct", "Con riego o con fertilizante", 100, _TOPE),
    porcentaje("tope_tecnificado_pct", "Con riego y fertilizante", 100, _TOPE),
    porcentaje("deducible_pct", "Deducible", 0, "Siniestros"),
    Campo(
        "deducible_sobre",
        "El deducible se calcula sobre",
        Tipo.OPCION,
        defecto="perdida",
        seccion="Siniestros",
        opciones={"perdida": "La pérdida", "suma": "La suma asegurada"},
    ),
    porcentaje(
        "destruccion_total_pct",
        "Es pérdida total si se destruye más de",
        80,
        "Siniestros",
        Cuando("esquema", (COSTOS_DIRECTOS,)),
    ),
    Campo(
        "sectores_por_hectarea",
        "Sectores de muestreo por hectárea",
        Tipo.DECIMAL,
        defecto=Decimal("0.2"),
        positivo=True,
        seccion="Siniestros",
    ),
    porcentaje("tolerancia_de_densidad_pct", "Tolerancia de la densidad declarada", 10, "Siniestros", _EN_BANANO),
    porcentaje(
        "conteo_dano_pct", "Un lote mediano se cuenta entero si su daño es menor de", 10, "Siniestros", _EN_BANANO
    ),
    Campo(
        "conteo_hectareas",
        "Superficie máxima de ese lote",
        Tipo.DECIMAL,
        defecto=Decimal(20),
        unidad="ha",
        seccion="Siniestros",
        cuando=_EN_BANANO,
    ),
    Campo("bonifica", "El sobrante del ciclo se bonifica", Tipo.BOOLEANO, seccion="Sobrante"),
    porcentaje("prevision_baja_pct", "A la reserva de previsión, siniestralidad baja", 20, "Sobrante", _BONIFICA),
    porcentaje("prevision_media_pct", "A la reserva de previsión, siniestralidad media", 30, "Sobrante", _BONIFICA),
    porcentaje("prevision_alta_pct", "A la reserva de previsión, siniestralidad alta", 50, "Sobrante", _BONIFICA),
    Campo(
        "anios_de_bonificacion",
        "La bonificación caduca a los",
        Tipo.ENTERO,
        defecto=5,
        positivo=True,
        maximo=50,
        unidad="años",
        seccion="Sobrante",
        cuando=_BONIFICA,
    ),
)

ZONA = Campo("zona", "Zona", alias=("región",))
CULTIVO = Campo("cultivo", "Cultivo")
MODALIDAD = Campo("modalidad", "Modalidad", Tipo.OPCION, opciones=MODALIDADES)
RIESGO = Campo("riesgo", "Riesgo", Tipo.OPCION, opciones=RIESGOS)
RECARGO = (
    Campo("concepto", "Concepto"),
    Campo("tipo", "Tipo", Tipo.OPCION, opciones={"recargo": "Recargo", "descuento": "Descuento"}),
    Campo("porcentaje_pct", "Porcentaje", Tipo.PORCENTAJE, maximo=100),
)
_ASEGURABLE = Cuando("asegurable")

TABLAS = (
    DefinicionDeTabla(
        "zonas",
        "Zonas",
        (
            ZONA,
            Campo("estado", "Estado o departamento"),
            Campo(
                "municipios",
                "Municipios",
                Tipo.TEXTO_LARGO,
                requerido=False,
                ayuda="Separados por punto y coma. Vacío: todos.",
            ),
            Campo("zona_similar", "Zona similar", requerido=False, ayuda="Presta su tasa cuando esta zona no tiene."),
            Campo(
                "mezcla_pct", "Parte de la cartera que supone la tarifa", Tipo.PORCENTAJE, requerido=False, maximo=100
            ),
        ),
        ("zona",),
    ),
    DefinicionDeTabla(
        "cultivos",
        "Cultivos",
        (
            CULTIVO,
            Campo("siniestralidad", "Siniestralidad", Tipo.OPCION, defecto="media", opciones=CLASES),
        ),
        ("cultivo",),
        "La clase de siniestralidad decide cómo se reparte el sobrante.",
    ),
    DefinicionDeTabla(
        "programa",
        "Programa de aseguramiento",
        (
            Campo("ciclo", "Ciclo", Tipo.OPCION, opciones=CICLOS),
            ZONA,
            CULTIVO,
            MODALIDAD,
            Campo("fertilizado", "Con fertilizante", Tipo.BOOLEANO),
            Campo("asegurable", "Asegurable", Tipo.BOOLEANO, defecto=True),
            Campo("cobertura_ha", "Cobertura por hectárea", Tipo.DINERO, positivo=True, cuando=_ASEGURABLE),
            Campo(
                "rendimiento_t_ha",
                "Rendimiento medio de tres ciclos",
                Tipo.DECIMAL,
                positivo=True,
                unidad="t/ha",
                cuando=_ASEGURABLE,
            ),
            Campo("precio_t", "Precio por tonelada", Tipo.DINERO, positivo=True, cuando=_ASEGURABLE),
            Campo("siembra_desde", "Siembra desde", cuando=_ASEGURABLE, ayuda="Día y mes: 15 de abril."),
            Campo("siembra_hasta", "Siembra hasta", cuando=_ASEGURABLE),
            Campo("cosecha_hasta", "Cosecha hasta", cuando=_ASEGURABLE),
            Campo("calendario", "Calendario de inversiones", cuando=_ASEGURABLE),
            Campo("sustitutos", "Cultivos sustitutos", requerido=False),
        ),
        ("ciclo", "zona", "cultivo", "modalidad", "fertilizado"),
        "Las fechas no llevan año: valen para cada año en que se venda la versión.",
    ),
    DefinicionDeTabla(
        "calendarios",
        "Calendarios de inversiones",
        (
            Campo("calendario", "Calendario"),
            Campo("mes", "Mes desde la siembra", Tipo.ENTERO, positivo=True, maximo=60),
            Campo("labores", "Labores", requerido=False),
            Campo("costo_acumulado_pct", "Inversión acumulada", Tipo.PORCENTAJE, maximo=100),
        ),
        ("calendario", "mes"),
    ),
    DefinicionDeTabla(
        "tasas",
        "Tasas por zona",
        (
            ZONA,
            CULTIVO,
            MODALIDAD,
            Campo("prima_base_pct", "Prima base", Tipo.PORCENTAJE, requerido=False),
            Campo("extra_prima_pct", "Extra-prima", Tipo.PORCENTAJE, requerido=False),
            Campo("prima_pura_total_pct", "Prima pura total", Tipo.PORCENTAJE),
        ),
        ("zona", "cultivo", "modalidad"),
        "Una sola tasa para todos los riesgos básicos. Se cobra la prima pura total.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "tasas_por_riesgo",
        "Tasas por riesgo",
        (
            ZONA,
            CULTIVO,
            RIESGO,
            Campo(
                "mes_de_siembra",
                "Mes de siembra",
                Tipo.ENTERO,
                defecto=0,
                maximo=12,
                ayuda="0 vale para cualquier mes.",
            ),
            Campo("tasa_pct", "Prima de riesgo", Tipo.PORCENTAJE),
        ),
        ("zona", "cultivo", "riesgo", "mes_de_siembra"),
        "Se suman cuando la zona no tiene una tasa única para el cultivo.",
        requerida=False,
    ),
    DefinicionDeTabla(
        "riesgos",
        "Riesgos cubiertos",
        (
            RIESGO,
            Campo("opcional", "Opcional", Tipo.BOOLEANO),
            Campo("tasa_pct", "Prima de riesgo adicional", Tipo.PORCENTAJE, cuando=Cuando("opcional")),
        ),
        ("riesgo",),
    ),
    DefinicionDeTabla("recargos", "Recargos y descuentos", RECARGO, ("concepto",), requerida=False),
    DefinicionDeTabla(
        "plazos",
        "Plazos del producto",
        (
            Campo("plazo", "Plazo", Tipo.OPCION, opciones=PLAZOS),
            Campo("cantidad", "Cantidad", Tipo.ENTERO, positivo=True, maximo=1000),
            Campo("unidad", "Unidad", Tipo.OPCION, opciones=UNIDADES_DE_PLAZO),
        ),
        ("plazo",),
        requerida=False,
    ),
    DefinicionDeTabla(
        "pogos",
        "Pogos por hectárea",
        (
            Campo("uso", "Uso", Tipo.OPCION, opciones={"densidad": "Densidad de la finca", "dano": "Daño del lote"}),
            Campo(
                "hasta_hectareas",
                "Hasta (ha)",
                Tipo.DECIMAL,
                positivo=True,
                ayuda="El último renglón vale también para superficies mayores.",
            ),
            Campo("pogos", "Pogos por hectárea", Tipo.DECIMAL, ayuda="0: se cuentan todas las plantas dañadas."),
        ),
        ("uso", "hasta_hectareas"),
        "Solo para banano. Un pogo mide 1/50 de hectárea.",
        requerida=False,
    ),
)
DEFINICIONES = {tabla.clave: tabla for tabla in TABLAS}
