"""What the actuary chooses for each ramo, and for each currency's solvency margin."""

from typing import Any

from nucleo.campos import Campo, Cuando, Datos, Esquema, Tipo, validar
from reservas.calculo.conceptos import Concepto, Segmento
from reservas.calculo.riesgos_en_curso import GASTOS_MAXIMOS_DE_UN_FONDO_PCT

METODOS_EN_CURSO = {
    "retenida": "Prima retenida no devengada, menos comisión",
    "estatutario": "Estatutario mexicano: mejor estimación más margen de riesgo",
    "fondo": "Fondo de Aseguramiento: cuotas netas de reaseguro y gastos",
    "colombia": "Colombia: prima no devengada e insuficiencia de primas",
}
METODOS_IBNR = {
    "adoptado": "El último importe que adoptó el actuario",
    "cadena": "Chain ladder sobre los siniestros ocurridos, en cada cierre",
    "porcentaje": "Un porcentaje de la prima devengada en doce meses",
    "estatutario": "Estatutario mexicano: índice y factores de cinco años",
}
PERIODOS = {"12": "Años", "3": "Trimestres", "1": "Meses"}
FACTORES_DE_SONR = [f"sonr_{anio}_pct" for anio in range(1, 6)]
RAMOS_CATASTROFICOS = ("070", "080")

_EN_CURSO, _IBNR, _OTRAS = "Riesgos en curso", "Siniestros ocurridos y no reportados", "Reservas acumulativas"


def _si(metodo: str, valores: str, clave: str, etiqueta: str, tipo: Tipo = Tipo.PORCENTAJE, **mas: Any) -> Campo:
    seccion = _EN_CURSO if metodo == "en_curso" else _IBNR
    return Campo(clave, etiqueta, tipo, cuando=Cuando(metodo, tuple(valores.split())), seccion=seccion, **mas)


def _aportacion(concepto: Concepto, **mas: Any) -> Campo:
    etiqueta = f"{concepto.etiqueta}: aportación"
    return Campo(f"{concepto}_pct", etiqueta, Tipo.PORCENTAJE, defecto=0, maximo=100, seccion=_OTRAS, **mas)


DE_UN_RAMO: Esquema = (
    Campo("en_curso", "Método", Tipo.OPCION, opciones=METODOS_EN_CURSO, seccion=_EN_CURSO),
    _si("en_curso", "estatutario", "siniestralidad_pct", "Índice de siniestralidad última"),
    _si("en_curso", "estatutario colombia", "administracion_pct", "Gastos de administración", defecto=0, maximo=100),
    _si("en_curso", "estatutario", "capital", "Base de capital", Tipo.DINERO),
    _si("en_curso", "estatutario", "duracion", "Duración", Tipo.DECIMAL, unidad="años", maximo=100),
    _si("en_curso", "estatutario", "costo_de_capital_pct", "Costo de capital", defecto=10, maximo=100),
    _si("en_curso", "fondo", "gastos_pct", "Gastos", defecto=25, maximo=GASTOS_MAXIMOS_DE_UN_FONDO_PCT),
    _si("en_curso", "fondo", "rendimiento_pct", "Rendimiento acumulado", defecto=0, maximo=100),
    _si("en_curso", "colombia", "expedicion_pct", "Gastos de expedición", defecto=0, maximo=100),
    Campo("ibnr", "Método del IBNR", Tipo.OPCION, defecto="adoptado", opciones=METODOS_IBNR, seccion=_IBNR),
    _si("ibnr", "cadena", "meses", "Periodos del triángulo", Tipo.OPCION, defecto="3", opciones=PERIODOS),
    _si("ibnr", "porcentaje estatutario", "ibnr_pct", "Índice sobre la prima devengada", maximo=1000),
    *(
        _si("ibnr", "estatutario", clave, f"Factor por desarrollar del año {anio}", defecto=0, maximo=100)
        for anio, clave in enumerate(FACTORES_DE_SONR, 1)
    ),
    _si("ibnr", "estatutario", "capital_sonr", "Base de capital del SONR", Tipo.DINERO, defecto=0),
    _si(
        "ibnr", "estatutario", "duracion_sonr", "Duración del SONR", Tipo.DECIMAL, defecto=1, unidad="años", maximo=100
    ),
    _si("ibnr", "estatutario", "costo_sonr_pct", "Costo de capital del SONR", defecto=10, maximo=100),
    _aportacion(Concepto.CATASTROFICA, ayuda="Las aportaciones son sobre la prima retenida que se devenga en el mes."),
    Campo(
        "pml",
        "Pérdida máxima probable",
        Tipo.DINERO,
        requerido=False,
        seccion=_OTRAS,
        ayuda="Limita la reserva catastrófica al terminar el año.",
    ),
    *map(_aportacion, (Concepto.PREVISION, Concepto.DESVIACION, Concepto.PARA_DIVIDENDOS, Concepto.CONTINGENCIA)),
)

_CON_SINIESTROS = Cuando("por_siniestros")
DE_SOLVENCIA: Esquema = (
    Campo("en_uvr", "Los tramos están en UVR del 31 de diciembre anterior", Tipo.BOOLEANO),
    Campo("tramo", "Primer tramo de primas", Tipo.DINERO, requerido=False, ayuda="Vacío: todas van a la primera tasa."),
    Campo("primas_pct", "Tasa del primer tramo de primas", Tipo.PORCENTAJE, defecto=18, maximo=100),
    Campo("resto_primas_pct", "Tasa del resto de las primas", Tipo.PORCENTAJE, defecto=16, maximo=100),
    Campo("por_siniestros", "Calcular también el margen por siniestros", Tipo.BOOLEANO),
    Campo("tramo_de_siniestros", "Primer tramo de siniestros", Tipo.DINERO, cuando=_CON_SINIESTROS),
    Campo("siniestros_pct", "Tasa de ese tramo", Tipo.PORCENTAJE, defecto=27, maximo=100, cuando=_CON_SINIESTROS),
    Campo("resto_siniestros_pct", "Tasa del resto", Tipo.PORCENTAJE, defecto=24, maximo=100, cuando=_CON_SINIESTROS),
    Campo("retencion_pct", "Retención mínima", Tipo.PORCENTAJE, defecto=50, maximo=100),
    Campo("patrimonio", "Patrimonio técnico", Tipo.DINERO, requerido=False),
    Campo("primario", "De ello, capital primario", Tipo.DINERO, requerido=False),
    Campo(
        "por_riesgo_pct",
        "Retención máxima en un riesgo",
        Tipo.PORCENTAJE,
        defecto=10,
        maximo=100,
        ayuda="Del patrimonio técnico. Una póliza colombiana que retenga más pide aprobación.",
    ),
    Campo(
        "contingencia_comprometida",
        "Contingencia comprometida, en un Fondo",
        Tipo.DINERO,
        requerido=False,
        ayuda="Retener más que esto y los riesgos en curso pide aprobación. Vacío: solo se advierte.",
    ),
)


def esquema_de(segmento: Segmento) -> Esquema:
    return DE_UN_RAMO if segmento.ramo else DE_SOLVENCIA


def por_defecto(segmento: Segmento, es_fondo: bool) -> Datos:
    """What applies until the actuary chooses: methods that need no figure of the insurer's own."""
    colombia = segmento.moneda == "COP"
    if not segmento.ramo:
        en_uvr = {"en_uvr": True, "tramo": 41_000_000, "por_siniestros": True, "tramo_de_siniestros": 25_000_000}
        return validar(DE_SOLVENCIA, en_uvr if colombia else {})
    catastrofico = segmento.ramo in RAMOS_CATASTROFICOS and not colombia and not es_fondo
    metodo = "colombia" if colombia else "fondo" if es_fondo else "retenida"
    return validar(DE_UN_RAMO, {"en_curso": metodo, "catastrofica_pct": 35 if catastrofico else 0})
