"""The inspection reports of a crop, and what each must satisfy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from nucleo import formato
from nucleo.campos import Campo, Cuando, Datos, Tipo
from nucleo.dinero import CIEN, redondear
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Columna, Cuadro
from nucleo.texto import plegar
from ramos.agricola.calculo import muestreo, programa
from ramos.agricola.campos.producto import BANANO
from tarifas.contrato.liquidacion import Muestreo, TipoDeActa
from tarifas.contrato.tarifa import Tarifa
from tarifas.contrato.tarificacion import Contrato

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


def fallas_de_lotes(lotes: Sequence[Datos], incisos: dict[int, Datos], medidos: bool = False) -> dict[str, str]:
    """Lots belong to the incisos at hand, once each, and fit in them. An inspection may find more than was declared."""
    errores: dict[str, str] = {}
    ocupado: dict[int, Decimal] = defaultdict(Decimal)
    vistos = set()
    for i, lote in enumerate(lotes):
        numero = lote["inciso"]
        if numero not in incisos:
            errores[f"lotes.{i}.inciso"] = f"El certificado {numero} no es parte de este expediente."
            continue
        if (nombre := (numero, plegar(lote.get("lote", "")))) in vistos:
            errores[f"lotes.{i}.{'lote' if 'lote' in lote else 'inciso'}"] = (
                "Este lote ya está en otro renglón; use otro nombre."
            )
        vistos.add(nombre)
        ocupado[numero] += lote["hectareas"]
        if not medidos and ocupado[numero] > incisos[numero]["hectareas"]:
            errores[f"lotes.{i}.hectareas"] = (
                f"Los lotes suman {formato.numero(ocupado[numero])} ha y el certificado {numero} asegura "
                f"{formato.numero(incisos[numero]['hectareas'])} ha."
            )
    return errores


def _fallas_del_lote(tarifa: Tarifa, tipo: str, lote: Datos, inciso: Datos) -> Iterator[tuple[str, str]]:
    if tipo == "siniestro":
        if lote["hectareas_total"] + lote["hectareas_parcial"] > lote["hectareas"]:
            yield "hectareas_parcial", "La superficie dañada no puede exceder la del lote."
        if len(lote["plantas"]) % muestreo.PLANTAS_POR_SECTOR:
            yield "plantas", f"Cada sector lleva 10 plantas; hay {len(lote['plantas'])} calificadas."
    elif tipo == "verificacion" and lote["hectareas_inundadas"] > lote["hectareas"]:
        yield "hectareas_inundadas", "La superficie inundada no puede exceder la del lote."
    elif tipo in ("conteo", "densidad"):
        pogos = muestreo.muestras(
            lote["hectareas"], programa.tramos_de_pogos(tarifa, "dano" if tipo == "conteo" else tipo)
        )
        if lote.get("metodo") == "conteo":
            leve = (
                lote["plantas_danadas"] * CIEN
                < tarifa.parametros["conteo_dano_pct"] * inciso["densidad"] * lote["hectareas"]
            )
            if pogos and not (leve and lote["hectareas"] <= tarifa.parametros["conteo_hectareas"]):
                yield "metodo", f"Por su tamaño y su daño, este lote se muestrea con {pogos} pogos."
        elif not pogos:
            yield "metodo", "En un lote de este tamaño se cuentan todas las plantas dañadas."
        elif len(lote["pogos"]) < pogos:
            yield "pogos", f"Se necesitan {pogos} pogos y hay {len(lote['pogos'])}."


def hectareas_asegurables(tarifa: Tarifa, lote: Datos) -> Decimal:
    return lote["hectareas"] if lote["poblacion_pct"] >= tarifa.parametros["poblacion_minima_pct"] else Decimal(0)


def _resumen(contrato: Contrato, tipo: str, lotes: Sequence[Datos]) -> list[Bloque]:
    fila = programa.condiciones(contrato.tarifa, contrato.datos)
    hectareas, dinero = Unidad.NUMERO, Unidad.DINERO
    asegurado = (Columna("Valor asegurado", dinero), lambda lote: redondear(lote["hectareas"] * fila["cobertura_ha"]))

    def valor(clave: str) -> Any:
        return lambda lote: redondear(
            lote[clave] * (fila["precio_t"] if lote.get("precio_t") is None else lote["precio_t"])
        )

    def media(lote: Datos) -> Decimal | None:
        return muestreo.densidad_medida([pogo["plantas"] for pogo in lote["pogos"]]) if lote["pogos"] else None

    calculos: list[tuple[Columna, Any]] = {
        "previa": [(Columna("Asegurable (ha)", hectareas), lambda lote: hectareas_asegurables(contrato.tarifa, lote))],
        "siniestro": [
            (Columna("En pie (ha)", hectareas), lambda lote: lote["hectareas"] - lote["hectareas_total"]),
            (Columna("Daño muestreado", Unidad.PORCENTAJE), dano_muestreado),
            asegurado,
            (Columna("Valor de la cosecha esperada", dinero), valor("cosecha_esperada_t")),
        ],
        "recoleccion": [asegurado, (Columna("Valor de la cosecha", dinero), valor("cosecha_t"))],
        "conteo": [asegurado, (Columna("Plantas contadas por ha", Unidad.ENTERO), media)],
        "densidad": [(Columna("Plantas por ha", Unidad.ENTERO), media)],
    }.get(tipo, [])
    if not calculos:
        return []
    columnas = [
        Columna("Certificado"),
        Columna("Lote"),
        Columna("Superficie (ha)", hectareas),
        *(columna for columna, _ in calculos),
    ]
    filas = [
        [lote["inciso"], lote.get("lote", ""), lote["hectareas"], *(calculo(lote) for _, calculo in calculos)]
        for lote in lotes
    ]
    totales = [
        sum(fila[i] for fila in filas) if columna.unidad in (hectareas, dinero) else ""
        for i, columna in enumerate(columnas)
    ]
    return [Cuadro("Resumen por lote", columnas, filas, ["Total", *totales[1:]])]


def dano_muestreado(lote: Datos) -> Decimal | None:
    return muestreo.dano_del_lote([planta["dano_pct"] for planta in lote["plantas"]]) if lote["plantas"] else None


def revisar(contrato: Contrato, incisos: Sequence[Datos], tipo: str, datos: Datos) -> list[Bloque]:
    numerados = {inciso.get("numero", i): inciso for i, inciso in enumerate(incisos, 1)}
    errores = fallas_de_lotes(datos["lotes"], numerados, medidos=tipo in ("previa", "labores", "agravacion"))
    for i, lote in enumerate(datos["lotes"]):
        if lote["inciso"] in numerados:
            fallas = _fallas_del_lote(contrato.tarifa, tipo, lote, numerados[lote["inciso"]])
            errores |= {f"lotes.{i}.{campo}": mensaje for campo, mensaje in fallas}
    if errores:
        raise DatosInvalidos(errores)
    return _resumen(contrato, tipo, datos["lotes"])
