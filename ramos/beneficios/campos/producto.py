"""A form of cover is configuration: these parameters choose its worksheet, rate, period and settlement."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from nucleo.campos import Campo, Cuando, Tipo, en_seccion, opcional, tanto
from ramos.beneficios.calculo.perdida import METODOS
from ramos.beneficios.calculo.vinculos import REQUISITOS
from ramos.incendio.calculo.catalogo import RUBROS
from ramos.incendio.campos.producto import ZONAS_SISMICAS
from tarifas.contrato.tarifa import DefinicionDeTabla

IMPORTES_REQUERIDOS = {
    "anual": "Importe anual verdadero al siniestro",
    "desde_inicio": "Lo que se habría ganado en los doce meses desde el inicio de la póliza",
    "antes": "Lo ganado en los doce meses anteriores al siniestro",
    "despues": "Lo que se habría ganado en los doce meses posteriores al siniestro",
    "existencias": "Valor de venta de todo el producto terminado al siniestro",
    "ninguno": "No hay proporción indemnizable",
}
ENDOSOS = {
    "periodo_extendido": "Período extendido hasta recuperar las ventas",
    "sin_proporcion": "Cubre el faltante de contribución",
}


def _opcion(clave: str, etiqueta: str, opciones: Mapping[str, str]) -> Campo:
    """The first option is the default."""
    return Campo(clave, etiqueta, Tipo.OPCION, opciones=opciones, defecto=next(iter(opciones)))


def _si(clave: str, etiqueta: str, defecto: bool = False) -> Campo:
    return Campo(clave, etiqueta, Tipo.BOOLEANO, defecto=defecto)


def _plazo(clave: str, etiqueta: str, unidad: str, requerido: bool = True) -> Campo:
    return Campo(clave, etiqueta, Tipo.ENTERO, requerido, positivo=True, maximo=730, unidad=unidad)


_HOJAS = {
    "ninguna": "Ninguna: el importe se declara",
    "ganancias_brutas": "Hoja combinada de ganancias brutas",
    "comercial": "Ingresos de un comercio",
    "rentas": "Rentas",
    "beneficio_bruto": "Utilidad, gastos y jornales",
}
_TARIFICACIONES = {
    "manual": "La fija el suscriptor",
    "meses": "Cuota básica por el factor de los meses",
    "contribucion": "Cuota básica por el factor de la contribución",
    "contingente": "La del tercero de cuota más alta",
}

PARAMETROS = (
    *en_seccion(
        "Forma",
        Campo("forma", "Nombre de la forma en la estadística"),
        _si("habilitada", "Se puede cotizar", True),
        Campo("interes", "Qué se asegura"),
        Campo("bienes", "Bienes cuyo daño da lugar al pago"),
        _opcion("hoja", "Hoja de trabajo", _HOJAS),
        _opcion("tarificacion", "Cuota", _TARIFICACIONES),
        tanto("factor_contingente", "Parte de la cuota del tercero", cuando=Cuando("tarificacion", ("contingente",))),
        _si("terceros", "El daño ocurre en terceros listados en la póliza"),
        opcional(
            "dias_de_nomina",
            "Días de nómina limitada que se ofrecen",
            Tipo.OPCIONES,
            opciones={str(d): f"{d} días" for d in range(30, 361, 30)},
            ayuda="Sin ninguno, no hay endosos de nómina.",
        ),
        opcional("endosos", "Endosos que se ofrecen", Tipo.OPCIONES, opciones=ENDOSOS),
    ),
    *en_seccion(
        "Seguro de daños",
        _opcion("requisito", "Exige en vigor", {clave: nombre.capitalize() for clave, nombre in REQUISITOS.items()}),
        tanto(
            "minimo_seguro_incendio",
            "Suma mínima, sobre el valor de reposición",
            cuando=Cuando("requisito", ("incendio",)),
        ),
        Campo(
            "rubros",
            "Rubros que cuentan para el mínimo y la cuota",
            Tipo.OPCIONES,
            opciones=RUBROS,
            defecto=tuple(RUBROS),
        ),
        _si("sigue_riesgos", "Cubre los riesgos que el seguro de daños tenga el día del siniestro"),
    ),
    *en_seccion(
        "Indemnización",
        _opcion("perdida", "Cómo se mide la pérdida", METODOS),
        Campo("solo_paro_total", "Solo paga el paro total", Tipo.BOOLEANO, cuando=Cuando("perdida", ("valuada",))),
        _opcion("importe_requerido", "La suma se compara con", IMPORTES_REQUERIDOS),
        _plazo("meses_max", "Período máximo que se puede contratar", "meses", requerido=False),
        _opcion(
            "fin_periodo",
            "El período termina",
            {"reparacion": "Con el tiempo de reparación", "afectacion": "Cuando el negocio deja de estar afectado"},
        ),
        _plazo("reposicion_dias", "Tiempo para reponer existencias, hasta", "días", requerido=False),
        _opcion("reposicion_unidad", "Esos días son", {"dias": "Naturales", "dias_habiles": "Laborables"}),
        _plazo("acceso_dias", "Acceso prohibido por la autoridad, hasta", "días", requerido=False),
        _opcion(
            "gastos_para_reducir",
            "Gastos para reducir la pérdida",
            {
                "no": "No se pagan",
                "con_proporcion": "Se pagan en proporción",
                "sin_proporcion": "Se pagan sin proporción",
            },
        ),
        _opcion(
            "deducible",
            "Deducible",
            {"ninguno": "Ninguno", "tiempo": "En días o en dinero", "porcentaje": "Porcentaje del importe anual"},
        ),
        Campo(
            "deducible_maquinaria_minimo",
            "Deducible mínimo",
            Tipo.ENTERO,
            unidad="horas",
            cuando=Cuando("deducible", ("tiempo",)),
        ),
        Campo(
            "deducible_maquinaria_usual",
            "Deducible que se propone",
            Tipo.ENTERO,
            unidad="días",
            cuando=Cuando("deducible", ("tiempo",)),
        ),
    ),
    *en_seccion(
        "Obligaciones del asegurado",
        _si("cambio_de_cuota", "Debe avisar los cambios en la cuota de incendio", True),
        _si("rescision", "Aplican las causas de rescisión", True),
        _opcion(
            "libros",
            "Garantía de libros",
            {
                "ley": "Su incumplimiento se rige por la ley",
                "nulidad": "Su incumplimiento anula el seguro",
                "no": "No se exige",
            },
        ),
        _plazo("inventario_inicial", "Primer inventario, si no hay uno reciente", "días"),
        _plazo("inventario_periodicidad", "Inventario y revisión de la hoja, cada", "meses"),
        _plazo("clausura_rescision", "Cierre que permite rescindir", "días"),
        _plazo("aviso_agravacion", "Aviso de una agravación", "horas"),
        _plazo("aviso_siniestro", "Aviso de siniestro", "horas"),
        _plazo("documentos_siniestro", "Documentos del siniestro", "días"),
        _plazo("nombramiento_perito", "Meses para nombrar perito", ""),
    ),
)

_DE_LA_ZONA = ("zona", "participacion_pct", "dias_espera")
_FACTOR = Campo("pct_cuota_basica", "Parte de la cuota básica", Tipo.PORCENTAJE, positivo=True)
TABLAS = {
    tabla.clave: tabla
    for tabla in (
        DefinicionDeTabla(
            "factores_periodo",
            "Factores por período de indemnización",
            (
                Campo("meses_mas_de", "Más de, meses", Tipo.ENTERO),
                Campo("meses_hasta", "Hasta, meses", Tipo.ENTERO),
                _FACTOR,
            ),
            ("meses_hasta",),
            "No se interpola.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "contribuciones",
            "Factores por contribución",
            (
                tanto("pct_contribucion", "Contribución", positivo=True),
                opcional(_FACTOR.clave, _FACTOR.etiqueta, Tipo.PORCENTAJE, positivo=True),
                _si("sin_endoso", "Se ofrece con la nómina incluida"),
                _si("con_nomina", "Se ofrece con la nómina excluida o limitada"),
            ),
            ("pct_contribucion",),
            "Si la cuota sale de esta tabla, una contribución sin factor no se vende.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "riesgos",
            "Riesgos",
            (
                Campo("clave", "Clave"),
                Campo("nombre", "Nombre"),
                Campo("peligro", "Clave en el seguro de daños"),
                _si("extiende", "Se extiende sin autorización especial"),
                opcional("nota", "Nota"),
            ),
            ("clave",),
            "El primero es el riesgo básico.",
        ),
        DefinicionDeTabla(
            "tipos_riesgo",
            "Tipos de riesgo",
            (
                Campo("clave", "Clave"),
                Campo("nombre", "Nombre"),
                Campo("factor", "Factor a la cuota", Tipo.DECIMAL, defecto=Decimal(1), positivo=True),
            ),
            ("clave",),
            "El estudio de suficiencia propone los factores.",
        ),
        DefinicionDeTabla(
            "fracciones",
            "Fracciones",
            (
                opcional("tipo_riesgo", "Tipo de riesgo"),
                Campo("fraccion", "Fracción"),
                Campo("actividad", "Actividad"),
                opcional("cuota_millar", "Cuota básica propia", Tipo.MILLAR, positivo=True),
            ),
            ("fraccion",),
            "Una cuota propia, como las del modelo alemán, sustituye a la del seguro de daños.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "gastos",
            "Clasificación de gastos",
            (
                Campo("concepto", "Concepto"),
                _si("continua", "Continúa tras el siniestro"),
                _si("salario", "Es salario o jornal"),
            ),
            ("concepto",),
            "Solo se aseguran los que continúan.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "etiquetas",
            "Renglones de la hoja de trabajo",
            (Campo("clave", "Clave"), Campo("etiqueta", "Texto")),
            ("clave",),
            "Adapte los textos a la contabilidad de sus clientes.",
            requerida=False,
        ),
        DefinicionDeTabla(
            "exclusiones",
            "Exclusiones",
            (Campo("clave", "Clave"), Campo("texto", "Texto")),
            ("clave",),
            requerida=False,
        ),
        replace(ZONAS_SISMICAS, columnas=[uno for uno in ZONAS_SISMICAS.columnas if uno.clave in _DE_LA_ZONA]),
    )
}
