"""The German model as a study: a gross rate for each libro, spread over its classes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, en_seccion, opcional, tanto
from nucleo.dinero import CIEN, MIL, razon
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.formato import Unidad, numero
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas.muestras import cargar_csv
from ramos.beneficios.calculo import modelo_aleman as modelo
from ramos.beneficios.calculo.modelo_aleman import Clase, Libro
from ramos.beneficios.estudios.suficiencia import ANIO
from ramos.beneficios.muestras import DATOS
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

CHI2_AL_95 = Decimal("3.84")
_LIBRO = Campo("libro", "Libro", defecto="Único")
_SUMA = Campo("suma_asegurada", "Suma asegurada", Tipo.DINERO, positivo=True)
COLUMNAS = (
    _LIBRO,
    ANIO,
    _SUMA,
    Campo("siniestros", "Siniestros", Tipo.DINERO),
    opcional("num_riesgos", "Pólizas", Tipo.DECIMAL),
    opcional("num_siniestros", "Número de siniestros", Tipo.ENTERO),
    opcional("prima", "Prima", Tipo.DINERO),
    opcional("chi2", "Ji cuadrada del libro", Tipo.DECIMAL),
)
_CLASES = (
    _LIBRO,
    Campo("fraccion", "Fracción", alias=("clase",)),
    _SUMA,
    Campo("siniestros_base", "Siniestros base", Tipo.DINERO),
    Campo("cuota_experiencia_millar", "Cuota por su experiencia", Tipo.MILLAR),
    Campo("cuota_actual_millar", "Cuota actual", Tipo.MILLAR),
)
_RECTA = {
    "pendiente": ("Pendiente", "0.9559"),
    "ordenada": ("Ordenada", "0.1263"),
    "ordenada_inferior": ("Ordenada inferior, al 95 %", "-0.3308"),
    "ordenada_superior": ("Ordenada superior, al 95 %", "0.5834"),
}
OPCIONES = (
    Campo("tendencia", "Factor de tendencia (β)", Tipo.DECIMAL, minimo=1, maximo=10, ayuda="Por ejemplo, 1.05."),
    tanto("gastos_pct", "Gastos y comisión (γ)"),
    Campo("coeficiente", "Desviaciones hasta el tope (a)", Tipo.DECIMAL, defecto=Decimal(1)),
    tanto("confianza_pct", "Confianza, a una cola", defecto=Decimal(95), minimo=50, maximo=Decimal("99.99")),
    opcional("t", "Valor de t, si no se toma de la confianza", Tipo.DECIMAL),
    opcional(
        "clases",
        "Clases de cada libro",
        Tipo.FILAS,
        columnas=_CLASES,
        ayuda="Para repartir la cuota del libro entre sus fracciones.",
    ),
    *en_seccion(
        "Recta entre los logaritmos de la media y la desviación (Alemania, 1956 a 1969)",
        *(
            Campo(clave, etiqueta, Tipo.DECIMAL, defecto=Decimal(valor), minimo=-5, maximo=5)
            for clave, (etiqueta, valor) in _RECTA.items()
        ),
        plegado=True,
    ),
)
_RESUMEN = {
    "media_millar": Columna("Media", Unidad.MILLAR),
    "desviacion_millar": Columna("Desviación", Unidad.MILLAR),
    "media_base_millar": Columna("Media base", Unidad.MILLAR),
    "desviacion_base_millar": Columna("Desviación base", Unidad.MILLAR),
    "topes_pct": Columna("Topes", Unidad.PORCENTAJE),
    "tendencia_millar": Columna("Tendencia anual", Unidad.MILLAR),
    "t": Columna("t", Unidad.NUMERO),
    "cuota_bruta_millar": Columna("Cuota bruta", Unidad.MILLAR),
}


def _t(opciones: Datos, anios: int) -> Decimal:
    if opciones["t"] is not None:
        return Decimal(opciones["t"])
    from scipy.special import stdtrit

    return Decimal(str(stdtrit(anios - 1, float(opciones["confianza_pct"]) / 100)))


def _resultado(nombre: str, filas: Sequence[Datos], libro: Libro, topes: Decimal, opciones: Datos) -> dict[str, Any]:
    t = _t(opciones, len(filas))
    cuota = libro.cuota_bruta(t, topes, opciones["tendencia"], opciones["gastos_pct"])
    suyas = [fila for fila in opciones["clases"] if fila["libro"] == nombre]
    clases = [Clase(*(fila[campo.clave] for campo in _CLASES[2:])) for fila in suyas]
    reparto = modelo.repartir_entre_clases(cuota, clases)
    return {
        "media_millar": libro.media,
        "desviacion_millar": libro.desviacion,
        "media_base_millar": libro.media_base,
        "desviacion_base_millar": libro.desviacion_base,
        "topes_pct": razon(libro.media - libro.media_base, libro.media, CIEN),
        "tendencia_millar": modelo.tendencia([fila["anio"] for fila in filas], libro.cuotas)[0],
        "t": t,
        "cuota_bruta_millar": cuota,
        "alfa": reparto.alfa if clases else None,
        "alfa_libre": reparto.libre if clases else None,
        "clases": [
            {
                "fraccion": fila["fraccion"],
                "indice": indice,
                "cuota_actual_millar": fila["cuota_actual_millar"],
                "cuota_millar": nueva,
            }
            for fila, indice, nueva in zip(suyas, reparto.indices, reparto.cuotas, strict=True)
        ],
    }


def _avisos(nombre: str, filas: Sequence[Datos], resultado: Datos, opciones: Datos) -> Iterator[str]:
    if any((fila["chi2"] or 0) >= CHI2_AL_95 for fila in filas):
        yield f"{nombre}: la ji cuadrada no es menor que {CHI2_AL_95}; no se acepta que las cuotas base sean normales."
    if resultado["alfa"] != resultado["alfa_libre"]:
        yield f"{nombre}: α resultó {numero(resultado['alfa_libre'])} y se llevó a {numero(resultado['alfa'])}."
    if not resultado["media_millar"]:
        yield f"{nombre}: no tuvo siniestros, así que el modelo no le da cuota."
        return
    baja, alta = (
        modelo.desviacion_esperada(resultado["media_millar"], opciones[k], opciones["pendiente"])
        for k in ("ordenada_inferior", "ordenada_superior")
    )
    if not baja <= resultado["desviacion_millar"] <= alta:
        tipica = modelo.desviacion_esperada(resultado["media_millar"], opciones["ordenada"], opciones["pendiente"])
        yield (
            f"{nombre}: la desviación sale de la banda alemana, de {numero(baja)} a {numero(alta)} ‰ (típica: "
            f"{numero(tipica)} ‰)."
        )


def _bloques(nombre: str, filas: Sequence[Datos], libro: Libro, resultado: Datos) -> Iterator[Bloque]:
    anios = [fila["anio"] for fila in filas]
    pendiente, ordenada = modelo.tendencia(anios, libro.cuotas)
    etiquetas = list(map(str, anios))
    series = [
        Serie("Base", list(zip(etiquetas, libro.bases, strict=True)), "apiladas"),
        Serie("Topes", [(e, q - b) for e, q, b in zip(etiquetas, libro.cuotas, libro.bases, strict=True)], "apiladas"),
        Serie("Tendencia", [(str(anio), ordenada + pendiente * anio) for anio in anios], "discontinua"),
    ]
    yield Grafica(f"{nombre}: cuota de siniestros", series, "Año", unidad_y=Unidad.MILLAR)
    columnas = [
        Columna("Año"),
        Columna("Pólizas", Unidad.NUMERO),
        *(Columna(titulo, Unidad.DINERO) for titulo in ("Suma asegurada", "Prima", "Siniestros")),
        Columna("Frecuencia", Unidad.PORCENTAJE),
        *(Columna(titulo, Unidad.MILLAR) for titulo in ("Cuota cobrada", "Cuota de siniestros")),
    ]
    renglones = [
        [
            str(f["anio"]),
            f["num_riesgos"],
            f["suma_asegurada"],
            f["prima"],
            f["siniestros"],
            razon(f["num_siniestros"], f["num_riesgos"], CIEN),
            razon(f["prima"], f["suma_asegurada"], MIL),
            cuota,
        ]
        for f, cuota in zip(filas, libro.cuotas, strict=True)
    ]
    yield Cuadro(f"{nombre}, por año", columnas, renglones)
    if resultado["clases"]:
        columnas = [
            Columna("Fracción"),
            Columna("Índice", Unidad.FACTOR),
            Columna("Cuota actual", Unidad.MILLAR),
            Columna("Cuota nueva", Unidad.MILLAR),
        ]
        nota = (
            f"α = {numero(resultado['alfa'], 6)}: es la parte de la cuota del libro que paga una clase sin siniestros."
        )
        yield Cuadro(
            f"{nombre}, por clase", columnas, [list(clase.values()) for clase in resultado["clases"]], nota=nota
        )


def _referencia() -> Iterator[Cuadro]:
    tablas = {
        "alemania_libros": ("Libros alemanes", {"chi2": "Ji cuadrada", "pct_siniestros_topes": "Topes, %"}),
        "alemania_estabilidad": (
            "Estabilidad de cuatro libros alemanes",
            {
                "anio_desde": "Desde",
                "anio_hasta": "Hasta",
                "media_base": "Media base, ‰",
                "desviacion_base": "Desviación base, ‰",
            },
        ),
    }
    for archivo, (titulo, columnas) in tablas.items():
        esquema = [Campo(clave, etiqueta) for clave, etiqueta in {"libro": "Libro", **columnas}.items()]
        filas = [list(fila.values()) for fila in cargar_csv(DATOS / f"{archivo}.csv", esquema)]
        yield Cuadro(
            f"Referencia histórica: {titulo[0].lower()}{titulo[1:]}",
            [Columna(c.etiqueta) for c in esquema],
            filas,
            nota="Según la tesis de 1986; no se pudieron cotejar.",
        )


def _proponer(libros: Mapping[str, Datos], tarifa: Tarifa) -> Propuesta:
    """A libro with no classes becomes a fracción of its own."""
    if tarifa.parametros["tarificacion"] not in ("meses", "contribucion"):
        raise ErrorDeNegocio("Esta forma no usa una cuota básica que el modelo pueda sustituir.")
    filas = {fila["fraccion"]: fila for fila in tarifa.tablas["fracciones"]}
    for nombre, libro in libros.items():
        for clase in libro["clases"] or [{"fraccion": nombre, "cuota_millar": libro["cuota_bruta_millar"]}]:
            previa = filas.get(clase["fraccion"], {"fraccion": clase["fraccion"], "actividad": nombre})
            filas[clase["fraccion"]] = {**previa, "cuota_millar": round(clase["cuota_millar"], 4) or None}
    return Propuesta(tablas={"fracciones": list(filas.values())})


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    grupos: dict[str, list[Datos]] = defaultdict(list)
    for fila in sorted(filas, key=lambda una: una["anio"]):
        grupos[fila["libro"]].append(fila)
    if cortos := [nombre for nombre, suyas in grupos.items() if len({fila["anio"] for fila in suyas}) < 2]:
        raise ErrorDeNegocio(f"Cada libro necesita al menos dos años: {', '.join(cortos)}.")
    if not any(fila["siniestros"] for fila in filas):
        raise ErrorDeNegocio("No hay siniestros: el modelo no puede dar una cuota.")
    if ajenos := {fila["libro"] for fila in opciones["clases"]} - grupos.keys():
        raise DatosInvalidos({"clases": f"La experiencia no tiene el libro {', '.join(sorted(ajenos))}."})
    libros = {
        n: Libro.de([f["suma_asegurada"] for f in g], [f["siniestros"] for f in g], opciones["coeficiente"])
        for n, g in grupos.items()
    }
    topes = modelo.recargo_por_topes(list(libros.values()))
    resultados = {
        nombre: _resultado(nombre, grupos[nombre], libro, topes, opciones) for nombre, libro in libros.items()
    }
    resumen = Cuadro(
        "Cuota por libro",
        [Columna("Libro"), *_RESUMEN.values()],
        [[n, *(r[k] for k in _RESUMEN)] for n, r in resultados.items()],
    )
    informe = Informe(
        "Modelo alemán de tarificación",
        [
            Cifra("Recargo por topes", topes, Unidad.FACTOR),
            *(Cifra(n, r["cuota_bruta_millar"], Unidad.MILLAR, "Cuota bruta") for n, r in resultados.items()),
        ],
        [
            resumen,
            *(bloque for n, r in resultados.items() for bloque in _bloques(n, grupos[n], libros[n], r)),
            *_referencia(),
        ],
        avisos=[
            aviso
            for nombre, resultado in resultados.items()
            for aviso in _avisos(nombre, grupos[nombre], resultado, opciones)
        ],
    )
    return Resultado(informe, {"recargo_por_topes": topes, "libros": resultados}, partial(_proponer, resultados))


METODO = Metodo(
    "modelo-aleman",
    "Modelo alemán de pérdida de beneficios",
    "Por libro, recorta las cuotas anuales de siniestros en la media más una desviación, añade un margen de Student y "
    "recarga topes, tendencia y gastos. La cuota se reparte entre las clases según sus siniestros base, con una parte "
    "fija α. En el borrador, esas cuotas sustituyen a la cuota básica de cada fracción.",
    COLUMNAS,
    calcular,
    OPCIONES,
    ("libro", "anio"),
    lambda: cargar_csv(DATOS / "libros_inventados.csv", COLUMNAS),
    "Cifras inventadas.",
)
