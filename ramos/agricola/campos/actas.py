"""What each inspection report of a crop asks."""

from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Cuando, Tipo
from ramos.agricola.calculo import programa
from ramos.agricola.campos.producto import BANANO
from tarifas.contrato.liquidacion import Muestreo, TipoDeActa
from tarifas.contrato.tarifa import Tarifa

IMPEDIMENTOS = {
    "no_sembrado": "No se sembró",
    "otro_cultivo": "Se sembró otro cultivo",
    "fuera_de_periodo": "Se sembró fuera del periodo autorizado",
    "poblacion_baja": "La población es menor que la mínima asegurable",
    "ya_danado": "El cultivo ya está dañado",
    "riesgo_inminente": "Está expuesto a un riesgo inminente o inevitable",
    "experimental": "Es un cultivo experimental",
    "sin_acceso": "No hay acceso al predio",
}


def _nota(clave: str, etiqueta: str, seccion: str = "", plegado: bool = False) -> Campo:
    return Campo(clave, etiqueta, Tipo.TEXTO_LARGO, requerido=False, seccion=seccion, plegado=plegado)


def _hectareas(clave: str, etiqueta: str, **mas: Any) -> Campo:
    return Campo(clave, etiqueta, Tipo.DECIMAL, maximo=100_000, unidad="ha", **mas)


def toneladas(clave: str, etiqueta: str, **mas: Any) -> Campo:
    return Campo(clave, etiqueta, Tipo.DECIMAL, maximo=10_000_000, unidad="t", **mas)


def _conteos(clave: str, etiqueta: str, **mas: Any) -> Campo:
    return Campo(clave, etiqueta, Tipo.FILAS, columnas=(Campo("plantas", "Plantas", Tipo.ENTERO, maximo=1000),), **mas)


INCISO = Campo("inciso", "Certificado", Tipo.ENTERO, positivo=True)
LOTE = Campo("lote", "Lote", defecto="Único")
SUPERFICIE = _hectareas("hectareas", "Superficie del lote", positivo=True)


def _lotes(*columnas: Campo) -> Campo:
    return Campo("lotes", "Lotes", Tipo.FILAS, columnas=(INCISO, LOTE, SUPERFICIE, *columnas))


_POBLACION = Campo("poblacion_pct", "Población respecto de la normal", Tipo.PORCENTAJE, maximo=100)
_OBSERVACIONES = Campo("observaciones", "Observaciones", requerido=False)
_CLIMA = _nota("datos_meteorologicos", "Datos meteorológicos oficiales consultados")
_PREDIO = (
    _nota("acceso", "Ubicación y cómo llegar", "Predio y manejo", True),
    Campo(
        "cultivo_encontrado", "Cultivo y variedad encontrados", requerido=False, seccion="Predio y manejo", plegado=True
    ),
    Campo("fecha_de_siembra", "Fecha de siembra", Tipo.FECHA, requerido=False, seccion="Predio y manejo", plegado=True),
    *(
        _nota(clave, etiqueta, "Predio y manejo", True)
        for clave, etiqueta in (
            ("terreno", "Terreno y suelo"),
            ("densidad", "Densidad de siembra"),
            ("obras", "Riego, drenaje y obras de protección"),
            ("manejo", "Administración, asistencia técnica y comercialización"),
            ("produccion", "Rendimiento esperado, destino y valor"),
            ("sanidad", "Estado fitosanitario"),
            ("antecedentes", "Siniestros anteriores"),
        )
    ),
)
_OPINION = (
    Campo(
        "dictamen",
        "Opinión del inspector",
        Tipo.OPCION,
        opciones={"asegurable": "Asegurable", "no_asegurable": "No asegurable"},
    ),
    Campo(
        "impedimentos", "Motivos", Tipo.OPCIONES, opciones=IMPEDIMENTOS, cuando=Cuando("dictamen", ("no_asegurable",))
    ),
)
_DESTRUYO = Campo(
    "destruyo_sin_permiso", "El cultivo se destruyó antes de la visita o sin consentimiento", Tipo.BOOLEANO
)

_DE_TODO_CULTIVO = (
    TipoDeActa("previa", "Inspección previa al aseguramiento", "solicitud", (_lotes(_POBLACION), *_OPINION, *_PREDIO)),
    TipoDeActa(
        "labores",
        "Inspección de labores",
        "vigencia",
        (
            _lotes(
                _POBLACION,
                Campo("labores", "Labores realizadas"),
                Campo("inversiones", "Inversiones efectuadas", Tipo.DINERO, requerido=False),
            ),
            *_OPINION,
            *_PREDIO,
        ),
    ),
    TipoDeActa(
        "agravacion",
        "Inspección de circunstancias que agravan el riesgo",
        "vigencia",
        (
            Campo("circunstancias", "Circunstancias encontradas", Tipo.TEXTO_LARGO),
            Campo("imputable", "Las causó el asegurado, o dejó que otros las causaran", Tipo.BOOLEANO),
            _nota("medidas", "Medidas que debe tomar el asegurado"),
            _lotes(_POBLACION),
            *_OPINION,
            *_PREDIO,
        ),
    ),
)
_VERIFICACION = TipoDeActa(
    "verificacion",
    "Acta de verificación de inundación",
    "siniestro",
    (
        _lotes(_hectareas("hectareas_inundadas", "Superficie inundada"), _OBSERVACIONES),
        _CLIMA,
    ),
)
_SINIESTRO = (
    _lotes(
        _hectareas("hectareas_total", "Con daño total", defecto=Decimal(0)),
        _hectareas("hectareas_parcial", "Con daño parcial", defecto=Decimal(0)),
        toneladas("cosecha_esperada_t", "Cosecha que aún se espera del lote"),
        Campo("inversiones", "Inversiones efectuadas hasta el siniestro", Tipo.DINERO),
        Campo("por_invertir", "Inversiones que faltan para cosechar", Tipo.DINERO),
        Campo(
            "plantas",
            "Daño de cada planta muestreada",
            Tipo.FILAS,
            requerido=False,
            columnas=(Campo("dano_pct", "Daño", Tipo.PORCENTAJE, maximo=100),),
            ayuda="Diez plantas por sector, en el orden del recorrido.",
        ),
        _OBSERVACIONES,
    ),
    _nota("labores_hechas", "Labores efectuadas"),
    _nota("labores_pendientes", "Labores pendientes"),
    _CLIMA,
    _DESTRUYO,
)
_RECOLECCION = TipoDeActa(
    "recoleccion",
    "Acta de recolección",
    "siniestro",
    (
        _lotes(
            toneladas("cosecha_t", "Cosecha medida"),
            Campo("precio_t", "Precio por tonelada", Tipo.DINERO, requerido=False, ayuda="Vacío: el del programa."),
            Campo("posteriores", "Inversiones autorizadas después del siniestro", Tipo.DINERO, requerido=False),
            _OBSERVACIONES,
        ),
        Campo("cosecho_sin_aviso", "Se cosechó sin dar el aviso de recolección", Tipo.BOOLEANO),
    ),
)
_RESIEMBRA = TipoDeActa(
    "resiembra",
    "Acta de resiembra",
    "siniestro",
    (
        _lotes(
            Campo("costo_de_resiembra", "Costo autorizado", Tipo.DINERO, positivo=True),
            Campo("sustituto", "Cultivo sustituto", requerido=False, ayuda="Vacío si se resiembra el mismo cultivo."),
        ),
        Campo("fecha_limite", "Fecha límite para resembrar", Tipo.FECHA),
    ),
)
_CONTEO = _lotes(
    Campo(
        "metodo",
        "Cómo se midió",
        Tipo.OPCION,
        opciones={
            "conteo": "Conteo de todas las plantas dañadas",
            "danadas": "Pogos: plantas dañadas (daño menor de 50 %)",
            "sanas": "Pogos: plantas sanas (daño de 50 % o más)",
        },
    ),
    Campo("plantas_danadas", "Plantas dañadas", Tipo.ENTERO, cuando=Cuando("metodo", ("conteo",))),
    _conteos("pogos", "Plantas en cada pogo", cuando=Cuando("metodo", ("danadas", "sanas"))),
    _OBSERVACIONES,
)


def tipos(tarifa: Tarifa) -> tuple[TipoDeActa, ...]:
    parametros = tarifa.parametros
    if parametros["esquema"] != BANANO:
        plan = Muestreo(
            "lotes",
            "hectareas",
            ((None, parametros["sectores_por_hectarea"]),),
            "sectores",
            instruccion="Recorra el lote en zigzag y califique 10 plantas al azar en cada sector.",
        )
        return (
            *_DE_TODO_CULTIVO,
            TipoDeActa("siniestro", "Acta de siniestro", "siniestro", _SINIESTRO, plan),
            _RECOLECCION,
            _RESIEMBRA,
            _VERIFICACION,
        )
    excepcion = (
        f"Un pogo mide 1/50 de hectárea. En un lote de hasta {formato.numero(parametros['conteo_hectareas'])} ha con "
        f"menos de {formato.numero(parametros['conteo_dano_pct'])} % de daño, cuente todas las plantas dañadas."
    )
    fincas = Campo(
        "lotes",
        "Fincas",
        Tipo.FILAS,
        columnas=(
            INCISO,
            _hectareas("hectareas", "Superficie de la finca", positivo=True),
            _conteos("pogos", "Plantas en cada pogo"),
        ),
    )
    return (
        *_DE_TODO_CULTIVO,
        TipoDeActa(
            "conteo",
            "Acta de siniestro",
            "siniestro",
            (_CONTEO, _CLIMA, _DESTRUYO),
            Muestreo("lotes", "hectareas", programa.tramos_de_pogos(tarifa, "dano"), "pogos", instruccion=excepcion),
        ),
        TipoDeActa(
            "densidad",
            "Acta de verificación de densidad",
            "siniestro",
            (fincas,),
            Muestreo(
                "lotes",
                "hectareas",
                programa.tramos_de_pogos(tarifa, "densidad"),
                "pogos",
                instruccion="Cuente todas las plantas de cada pogo.",
            ),
        ),
        _VERIFICACION,
    )
