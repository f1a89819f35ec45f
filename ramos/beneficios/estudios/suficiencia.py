"""The sufficiency study: the premium that each tipo de riesgo needed, against the premium it paid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from statistics import median
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, opcional, tanto
from nucleo.dinero import MIL
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas.muestras import cargar_csv
from nucleo.texto import como_clave
from ramos.beneficios.calculo.suficiencia import prima_de_riesgo, siniestralidad_pct, suficiencia
from ramos.beneficios.muestras import DATOS, TESIS
from ramos.incendio.calculo.experiencia import Experiencia
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

VECES_ATIPICO = 2
_IMPORTES = {
    "prima_emitida": "Prima emitida",
    "siniestros": "Importe de siniestros",
    "suma_asegurada": "Suma asegurada",
}
ANIO = Campo("anio", "Año", Tipo.ENTERO, minimo=1900, maximo=2199)
COLUMNAS = (
    Campo("tipo_riesgo", "Tipo de riesgo"),
    ANIO,
    Campo("num_riesgos", "Número de riesgos", Tipo.DECIMAL, alias=("riesgos",)),
    Campo("num_siniestros", "Número de siniestros", Tipo.ENTERO),
    *(opcional(clave, titulo, Tipo.DECIMAL, minimo=None) for clave, titulo in _IMPORTES.items()),
    *(opcional(f"{clave}_miles", f"{titulo}, miles", Tipo.DECIMAL, minimo=None) for clave, titulo in _IMPORTES.items()),
    opcional("indice", "Índice de precios", Tipo.DECIMAL, positivo=True),
    opcional("nota", "Nota"),
)
GASTOS = (
    tanto(
        "adquisicion_pct", "Gastos de adquisición", defecto=Decimal(30), ayuda="Los valores propuestos son los de 1986."
    ),
    tanto("administracion_pct", "Gastos de administración", defecto=Decimal(15)),
    tanto("utilidad_pct", "Utilidad", defecto=Decimal(5)),
)
INTERES = Campo("interes_pct", "Interés anual", Tipo.PORCENTAJE, defecto=Decimal(20))
OPCIONES = (
    *GASTOS,
    INTERES,
    Campo("historico", "Redondear las cuotas como en la publicación de 1986", Tipo.BOOLEANO),
    opcional("excluir", "Años que se excluyen", ayuda="Separados por comas."),
    opcional("anio_base", "Reexpresar a precios del año", Tipo.ENTERO, ayuda="Pide la columna del índice de precios."),
    Campo(
        "correccion",
        "Factor para el borrador",
        Tipo.OPCION,
        opciones={"por_tipo": "El de cada tipo de riesgo", "conjunta": "El ponderado de todos"},
        defecto="por_tipo",
    ),
)
_POR_ANIO = {
    "prima_emitida": Columna("Prima", Unidad.DINERO),
    "prima_de_riesgo": Columna("Prima de riesgo", Unidad.DINERO),
    "siniestros": Columna("Siniestros", Unidad.DINERO),
    "frecuencia_pct": Columna("Frecuencia", Unidad.PORCENTAJE),
    "siniestro_medio": Columna("Siniestro medio", Unidad.DINERO),
    "siniestralidad_pct": Columna("Siniestralidad", Unidad.PORCENTAJE),
    "pico": Columna("Pico"),
}
_RESUMEN = {
    "prima_pura_por_riesgo": Columna("Prima pura por riesgo", Unidad.DINERO),
    "cuota_pura_millar": Columna("Cuota pura", Unidad.MILLAR),
    "cuota_descontada_millar": Columna("Descontada medio año", Unidad.MILLAR),
    "cuota_tarifa_millar": Columna("Cuota de tarifa", Unidad.MILLAR),
    "prima_requerida": Columna("Prima requerida", Unidad.DINERO),
    "excedente": Columna("Sobró o faltó", Unidad.DINERO),
    "factor": Columna("Factor", Unidad.FACTOR),
}


def gastos_de(opciones: Datos) -> Decimal:
    gastos = sum((opciones[campo.clave] for campo in GASTOS), Decimal(0))
    if gastos >= 100:
        raise DatosInvalidos({"adquisicion_pct": "Los gastos y la utilidad deben sumar menos de 100 %."})
    return gastos


def _importe(fila: Datos, clave: str) -> Decimal:
    """In units. The column's name says whether it comes in thousands, so a unit is never guessed."""
    unidades, miles = fila[clave], fila[f"{clave}_miles"]
    if (unidades is None) == (miles is None):
        raise ErrorDeNegocio(
            f"{fila['tipo_riesgo']}, {fila['anio']}: indique «{_IMPORTES[clave]}» una sola vez, en pesos o en miles."
        )
    return Decimal(unidades if miles is None else miles * MIL)


def _sin_excluidos(filas: Sequence[Datos], texto: str) -> list[Datos]:
    excluidos = set(texto.replace(",", " ").replace(";", " ").split())
    if ajenos := excluidos - {str(fila["anio"]) for fila in filas}:
        raise DatosInvalidos({"excluir": f"La tabla no tiene el año {', '.join(sorted(ajenos))}."})
    return [fila for fila in filas if str(fila["anio"]) not in excluidos]


def _experiencias(filas: Sequence[Datos], opciones: Datos) -> dict[str, dict[int, Experiencia]]:
    indices, base = {fila["anio"]: fila["indice"] for fila in filas if fila["indice"]}, opciones["anio_base"]
    tipos: dict[str, dict[int, Experiencia]] = defaultdict(dict)
    for fila in sorted(_sin_excluidos(filas, opciones["excluir"]), key=lambda una: una["anio"]):
        if base and (faltan := {base, fila["anio"]} - indices.keys()):
            raise DatosInvalidos({"anio_base": f"Falta el índice de precios de {min(faltan)}."})
        factor = indices[base] / indices[fila["anio"]] if base else 1
        prima, siniestros, suma = (_importe(fila, clave) * factor for clave in _IMPORTES)
        anios = tipos[como_clave(fila["tipo_riesgo"])]
        if fila["anio"] in anios:
            raise ErrorDeNegocio(f"{fila['tipo_riesgo']} tiene dos renglones para {fila['anio']}.")
        anios[fila["anio"]] = Experiencia(fila["num_riesgos"], suma, prima, fila["num_siniestros"], siniestros)
    if not tipos:
        raise ErrorDeNegocio("No queda experiencia que estudiar.")
    return tipos


def _medidas(experiencia: Experiencia, gastos: Decimal) -> dict[str, Any]:
    siniestralidad = siniestralidad_pct(experiencia, gastos)
    return {
        "num_riesgos": experiencia.riesgos,
        "num_siniestros": experiencia.siniestros,
        "suma_asegurada": experiencia.suma_asegurada,
        "prima_emitida": experiencia.prima,
        "prima_de_riesgo": prima_de_riesgo(experiencia.prima, gastos),
        "siniestros": experiencia.importe,
        "frecuencia_pct": experiencia.frecuencia_pct,
        "siniestro_medio": experiencia.siniestro_medio,
        "prima_pura_por_riesgo": experiencia.prima_pura,
        "siniestralidad_pct": siniestralidad,
        "pico": (siniestralidad or 0) > 100,
    }


def _tipo(nombre: str, anios: Mapping[int, Experiencia], opciones: Datos) -> dict[str, Any]:
    total, gastos = Experiencia.total(anios.values()), gastos_de(opciones)
    if total.prima <= 0 or total.suma_asegurada <= 0:
        raise ErrorDeNegocio(f"«{nombre}» no tiene prima o suma asegurada positivas: no se puede medir su suficiencia.")
    resultado = suficiencia(total, gastos, opciones["interes_pct"], opciones["historico"])
    return {
        **_medidas(total, gastos),
        "intensidad_media_pct": total.severidad_pct,
        "cuota_pura_millar": resultado.pura,
        "cuota_descontada_millar": resultado.descontada,
        "cuota_tarifa_millar": resultado.de_tarifa,
        "prima_requerida": resultado.requerida,
        "excedente": resultado.excedente,
        "margen_pct": resultado.margen_pct,
        "diagnostico": "deficiente" if resultado.excedente < 0 else "excedida" if resultado.excedente else "justa",
        "factor": resultado.factor,
        "anios": [{"anio": anio, **_medidas(experiencia, gastos)} for anio, experiencia in anios.items()],
    }


def rarezas(nombre: str, anios: Mapping[int, Experiencia]) -> Iterator[str]:
    """Doubts about the data. None of them rejects it."""
    cuotas = {anio: e.prima / e.suma_asegurada for anio, e in anios.items() if e.prima > 0 and e.suma_asegurada > 0}
    for anio, experiencia in anios.items():
        if min(experiencia.prima, experiencia.importe, experiencia.suma_asegurada) < 0:
            yield f"{nombre}, {anio}: hay importes negativos."
        if anio in cuotas and not 1 / VECES_ATIPICO <= cuotas[anio] / median(cuotas.values()) <= VECES_ATIPICO:
            yield f"{nombre}, {anio}: la suma asegurada no guarda relación con la prima."


def proponer_factores(factores: Mapping[str, Decimal], tarifa: Tarifa) -> Propuesta:
    if tarifa.parametros["tarificacion"] == "manual":
        raise ErrorDeNegocio("Esta forma no tiene tarifa que corregir: su cuota la fija el suscriptor.")
    filas, corregidos = [], 0
    for fila in tarifa.tablas["tipos_riesgo"]:
        factor = factores.get(como_clave(fila["clave"]), factores.get(como_clave(fila["nombre"]), Decimal(0)))
        corregidos += factor > 0
        filas.append({**fila, "factor": round(fila["factor"] * factor, 6)} if factor > 0 else fila)
    if not corregidos:
        raise ErrorDeNegocio("Ningún tipo de riesgo del producto tiene siniestros en el estudio.")
    return Propuesta(tablas={"tipos_riesgo": filas})


def _nombre(clave: str) -> str:
    return clave.replace("_", " ").capitalize()


def _bloques(clave: str, tipo: Datos) -> list[Bloque]:
    filas = [[str(anio["anio"]), *(anio[medida] for medida in _POR_ANIO)] for anio in tipo["anios"]]
    totales = ["Total", *(None if medida == "pico" else tipo[medida] for medida in _POR_ANIO)]
    series = [
        Serie(_POR_ANIO[medida].titulo, [(str(anio["anio"]), anio[medida]) for anio in tipo["anios"]], "barras")
        for medida in ("prima_de_riesgo", "siniestros")
    ]
    nota = "La siniestralidad se mide sobre la prima de riesgo; un año es pico si pasa de 100 %."
    return [
        Grafica(f"{_nombre(clave)}: prima de riesgo y siniestros", series, "Año", unidad_y=Unidad.DINERO),
        Cuadro(f"{_nombre(clave)}, por año", [Columna("Año"), *_POR_ANIO.values()], filas, totales, nota),
    ]


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    experiencias = _experiencias(filas, opciones)
    tipos = {clave: _tipo(_nombre(clave), anios, opciones) for clave, anios in experiencias.items()}
    conjunto = sum(tipo["prima_requerida"] for tipo in tipos.values()) / sum(
        tipo["prima_emitida"] for tipo in tipos.values()
    )
    avisos = [aviso for clave, anios in experiencias.items() for aviso in rarezas(_nombre(clave), anios)]
    avisos += [
        f"{_nombre(f['tipo_riesgo'])}, {f['anio']}: {f['nota']}."
        for f in _sin_excluidos(filas, opciones["excluir"])
        if f["nota"]
    ]
    nota = "Cuotas redondeadas como en 1986. " if opciones["historico"] else ""
    nota += f"Importes a precios de {opciones['anio_base']}. " if opciones["anio_base"] else ""
    nota += f"El resultado vale, a lo más, por tantos años como se observaron: {min(map(len, experiencias.values()))}."
    resumen = [[_nombre(clave), *(tipo[medida] for medida in _RESUMEN)] for clave, tipo in tipos.items()]
    informe = Informe(
        "Suficiencia de la prima",
        [
            *(
                Cifra(f"Margen: {_nombre(k).lower()}", t["margen_pct"], Unidad.PORCENTAJE, f"Prima {t['diagnostico']}")
                for k, t in tipos.items()
            ),
            Cifra("Factor ponderado", conjunto, Unidad.FACTOR),
        ],
        [
            Cuadro("Suficiencia", [Columna("Tipo de riesgo"), *_RESUMEN.values()], resumen, nota=nota),
            *(b for k, t in tipos.items() for b in _bloques(k, t)),
        ],
        avisos=avisos,
    )
    factores: dict[str, Any] = {
        clave: conjunto if opciones["correccion"] == "conjunta" else tipo["factor"] for clave, tipo in tipos.items()
    }
    datos = {"historico": opciones["historico"], "tipos_de_riesgo": tipos, "factor_ponderado": conjunto}
    return Resultado(informe, datos, partial(proponer_factores, factores))


METODO = Metodo(
    "suficiencia",
    "Suficiencia de la prima de pérdida de beneficios",
    "Por tipo de riesgo: la cuota pura es siniestros entre suma asegurada; se descuenta medio año y se divide "
    "entre uno "
    "menos los gastos. El margen es lo que la prima cobrada excede a la requerida, sobre la cobrada. Los importes van "
    "en pesos o en miles, según la columna que se use.",
    COLUMNAS,
    calcular,
    OPCIONES,
    ("tipo_riesgo", "anio"),
    lambda: cargar_csv(DATOS / "mercado_1973_1979.csv", COLUMNAS),
    f"Mercado mexicano de 1973 a 1979 (AMIS), las cinco formas juntas, según {TESIS}. Histórico: no es la tarifa "
    "de ninguna forma.",
)
