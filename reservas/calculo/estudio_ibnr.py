"""The IBNR study: a triangle in, factors, ultimates and their range out."""

import re
import warnings
from collections.abc import Sequence
from decimal import Decimal

from nucleo.campos import Campo, Datos, Tipo
from nucleo.errores import DatosInvalidos
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from reservas.calculo.ibnr import Estimacion, Razon, estimar, percentil
from reservas.calculo.triangulo import Triangulo, de_celdas, leer_origen
from tarifas.contrato.estudio import Metodo, Resultado

PERCENTILES = (5, 25, 50, 75, 95, 99.5)

COLUMNAS = (
    Campo("origen", "Origen", alias=("origin", "año", "año de origen", "periodo", "accident year", "ocurrencia")),
    Campo(
        "desarrollo",
        "Desarrollo",
        Tipo.ENTERO,
        maximo=2400,
        alias=("development_months", "development", "meses", "meses de desarrollo", "edad"),
    ),
    Campo("acumulado", "Acumulado", Tipo.DECIMAL, minimo=None, alias=("cumulative", "importe", "values", "monto")),
    Campo("prima", "Prima devengada", Tipo.DECIMAL, requerido=False, alias=("premium",)),
)
SELECCION = (
    Campo(
        "excluir",
        "Factores que se excluyen",
        Tipo.TEXTO_LARGO,
        requerido=False,
        ayuda="Origen y meses desde los que parte cada factor, separados por comas: 2021:12, 2023:24.",
    ),
    Campo("cola", "Factor de cola", Tipo.DECIMAL, defecto=1, minimo=1, maximo=10),
    Campo("motivo", "Motivo", requerido=False, ayuda="Obligatorio si excluye un factor o fija una cola."),
    Campo(
        "siniestralidad_pct",
        "Siniestralidad a priori",
        Tipo.PORCENTAJE,
        requerido=False,
        positivo=True,
        maximo=1000,
        ayuda="Con ella y la prima devengada de cada origen se calcula también Bornhuetter-Ferguson.",
    ),
    Campo(
        "sigma",
        "Última sigma",
        Tipo.OPCION,
        defecto="mack",
        opciones={"mack": "Regla de Mack", "log-linear": "Extrapolación log-lineal"},
    ),
)
LECTURA = (
    Campo(
        "corte",
        "Periodo de corte",
        requerido=False,
        ayuda="Escrito como los orígenes. Sin él, todos los orígenes deben llegar a una misma última diagonal.",
    ),
    Campo("incremental", "Los importes son de cada periodo, no acumulados", Tipo.BOOLEANO, defecto=False),
)


def _excluidas(triangulo: Triangulo, opciones: Datos) -> set[Razon]:
    razones = {
        f"{origen}:{edad}": (i, k)
        for i, (origen, fila) in enumerate(zip(triangulo.origenes, triangulo.filas, strict=True))
        for k, edad in enumerate(triangulo.edades[: len(fila) - 1])
    }
    pedidas = re.findall(r"[^,;\s]+", re.sub(r"\s*:\s*", ":", opciones["excluir"].upper()))
    if desconocida := next((pedida for pedida in pedidas if pedida not in razones), None):
        raise DatosInvalidos({"excluir": f"El triángulo no tiene el factor «{desconocida[:40]}»."})
    if (pedidas or opciones["cola"] != 1) and not opciones["motivo"]:
        raise DatosInvalidos({"motivo": "Escriba el motivo de las exclusiones o de la cola."})
    return {razones[pedida] for pedida in pedidas}


def _esperados(triangulo: Triangulo, filas: Sequence[Datos], siniestralidad_pct: Decimal | None) -> list[float] | None:
    if siniestralidad_pct is None:
        return None
    primas = {leer_origen(fila["origen"])[0]: fila["prima"] for fila in filas if fila.get("prima") is not None}
    for periodo, origen in enumerate(triangulo.origenes, triangulo.primero):
        if periodo not in primas:
            falta = f"Bornhuetter-Ferguson necesita la columna «Prima devengada»; falta la del origen {origen}."
            raise DatosInvalidos({"siniestralidad_pct": falta})
    return [float(primas[triangulo.primero + i] * siniestralidad_pct / 100) for i in range(len(triangulo.filas))]


def cuadro_del_triangulo(triangulo: Triangulo) -> Cuadro:
    edades = triangulo.edades
    return Cuadro(
        "Triángulo acumulado, por meses de desarrollo",
        [Columna("Origen"), *(Columna(str(edad), Unidad.ENTERO) for edad in edades)],
        [
            [origen, *fila, *[None] * (len(edades) - len(fila))]
            for origen, fila in zip(triangulo.origenes, triangulo.filas, strict=True)
        ],
    )


def _cuadro_de_factores(triangulo: Triangulo, estimacion: Estimacion, excluidas: set[Razon]) -> Cuadro:
    edades = triangulo.edades

    def razon(i: int, k: int) -> Decimal | str | None:
        fila = triangulo.filas[i]
        if k + 1 >= len(fila) or not fila[k]:
            return None
        valor = round(fila[k + 1] / fila[k], 4)
        return f"({valor})" if (i, k) in excluidas else valor

    return Cuadro(
        "Factores de desarrollo",
        [Columna("Origen"), *(Columna(f"{edad}–{edad + triangulo.meses}", Unidad.NUMERO) for edad in edades[:-1])],
        [[origen, *(razon(i, k) for k in range(len(edades) - 1))] for i, origen in enumerate(triangulo.origenes)],
        ["Ponderado", *estimacion.factores],
        "Los factores entre paréntesis se excluyeron." if excluidas else "",
    )


def _por_origen(triangulo: Triangulo, estimacion: Estimacion) -> list[dict[str, object]]:
    return [
        {
            "origen": origen,
            "acumulado": float(triangulo.ultimos[i]),
            "factor_al_ultimo": estimacion.al_ultimo[i],
            "ultimo": estimacion.ultimos[i],
            "ibnr": estimacion.ibnr[i],
            "error_estandar": estimacion.errores[i] if estimacion.errores else None,
            "ibnr_bornhuetter_ferguson": estimacion.ibnr_bf[i] if estimacion.ibnr_bf else None,
        }
        for i, origen in enumerate(triangulo.origenes)
    ]


def _resumen(datos: Datos) -> Cuadro:
    titulos = {"acumulado": "Acumulado", "factor_al_ultimo": "Factor al último", "ultimo": "Último", "ibnr": "IBNR"}
    opcionales = {"error_estandar": "Error estándar", "ibnr_bornhuetter_ferguson": "IBNR por Bornhuetter-Ferguson"}
    titulos |= {clave: titulo for clave, titulo in opcionales.items() if datos[clave] is not None}
    return Cuadro(
        "Estimación por periodo de origen",
        [Columna("Origen"), *(Columna(t, Unidad.DINERO if c in datos else Unidad.NUMERO) for c, t in titulos.items())],
        [[fila["origen"], *(fila[clave] for clave in titulos)] for fila in datos["origenes"]],
        ["Total", *(datos.get(clave) for clave in titulos)],
        "IBNR es el último menos el acumulado. El error total incluye la covarianza entre orígenes.",
    )


def _informe(triangulo: Triangulo, estimacion: Estimacion, excluidas: set[Razon], datos: Datos) -> Informe:
    cifras = [Cifra("Acumulado", datos["acumulado"]), Cifra("Último", datos["ultimo"]), Cifra("IBNR", datos["ibnr"])]
    series = [
        Serie(nombre, [(fila["origen"], fila[clave]) for fila in datos["origenes"]], "apiladas")
        for clave, nombre in (("acumulado", "Acumulado"), ("ibnr", "IBNR"))
    ]
    bloques: list[Bloque] = [
        _resumen(datos),
        Grafica("Siniestros últimos por origen", series, "Origen", unidad_y=Unidad.DINERO),
        cuadro_del_triangulo(triangulo),
        _cuadro_de_factores(triangulo, estimacion, excluidas),
    ]
    avisos = [f"Selección del actuario: {datos['motivo']}"] if datos["motivo"] else []
    if datos["cola"] != 1:
        avisos.append(f"Se aplicó una cola de {datos['cola']}; el error estándar no incluye su incertidumbre.")
    if estimacion.error_total is None:
        avisos.append(
            "No se calcula el error estándar de Mack: requiere cuatro periodos de desarrollo, dos factores por paso,"
            " y que ningún acumulado sea negativo ni crezca desde cero."
        )
    else:
        cifras.append(Cifra("Error estándar de Mack", estimacion.error_total))
        columnas = [Columna("Percentil"), Columna("IBNR", Unidad.DINERO)]
        filas = [[f"{nivel}\u00a0%", valor] for nivel, valor in datos["percentiles"].items()]
        bloques.insert(2, Cuadro("Rango del IBNR", columnas, filas, nota="Lognormal con esa media y ese error."))
    return Informe("IBNR por chain ladder", cifras, bloques, avisos=avisos)


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    celdas = ((fila["origen"], fila["desarrollo"], fila["acumulado"]) for fila in filas)
    triangulo = de_celdas(celdas, opciones.get("corte", ""), opciones.get("incremental", False))
    excluidas = _excluidas(triangulo, opciones)
    esperados = _esperados(triangulo, filas, opciones["siniestralidad_pct"])
    estimacion = estimar(triangulo, excluidas, float(opciones["cola"]), opciones["sigma"], esperados)
    ibnr, error = sum(estimacion.ibnr), estimacion.error_total
    datos = {
        "ibnr": ibnr,
        "error_estandar": error,
        "acumulado": float(sum(triangulo.ultimos)),
        "ultimo": sum(estimacion.ultimos),
        "ibnr_bornhuetter_ferguson": sum(estimacion.ibnr_bf) if estimacion.ibnr_bf else None,
        "factores": estimacion.factores,
        "cola": float(opciones["cola"]),
        "sigma": opciones["sigma"],
        "motivo": opciones["motivo"],
        "percentiles": {} if error is None else {str(p): percentil(ibnr, error, p / 100) for p in PERCENTILES},
        "origenes": _por_origen(triangulo, estimacion),
    }
    return Resultado(_informe(triangulo, estimacion, excluidas, datos), datos)


def como_filas(triangulo: Triangulo, primas: Sequence[Decimal] = ()) -> list[Datos]:
    """The long form that ``calcular`` reads."""
    return [
        {"origen": origen, "desarrollo": edad, "acumulado": importe, "prima": primas[i] if primas else None}
        for i, (origen, fila) in enumerate(zip(triangulo.origenes, triangulo.filas, strict=True))
        for edad, importe in zip(triangulo.edades, fila, strict=False)
    ]


def _ejemplo() -> list[Datos]:
    import chainladder

    with warnings.catch_warnings(action="ignore"):
        valores = chainladder.load_sample("genins").values[0, 0]
    filas = [[Decimal(int(valor)) for valor in fila[: len(valores) - i]] for i, fila in enumerate(valores)]
    return como_filas(Triangulo(2001, 12, filas))


IBNR = Metodo(
    clave="ibnr",
    nombre="IBNR por chain ladder, Mack y Bornhuetter-Ferguson",
    descripcion=(
        "Proyecta cada periodo de origen hasta su valor último con factores ponderados por volumen. El error estándar"
        " es el de Mack (1993). El triángulo puede venir con un renglón por celda, o con un renglón por origen y una"
        " columna por cada edad de desarrollo."
    ),
    columnas=COLUMNAS,
    calcular=calcular,
    opciones=(*SELECCION, *LECTURA),
    llave=("origen", "desarrollo"),
    ancho=("desarrollo", "acumulado"),
    ejemplo=_ejemplo,
    fuente_del_ejemplo="Triángulo histórico de Taylor y Ashe (1983), según la biblioteca chainladder.",
)
