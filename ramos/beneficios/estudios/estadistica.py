"""Experience by form, tipo de riesgo, peril group and year. Forms are never pooled unless the file pools them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo.campos import Campo, Datos, Tipo, opcional
from nucleo.dinero import CERO, CIEN, razon
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas.muestras import cargar_csv
from nucleo.texto import como_clave, plegar
from ramos.beneficios.calculo.suficiencia import prima_de_riesgo
from ramos.beneficios.estudios.suficiencia import ANIO, GASTOS, gastos_de, proponer_factores, rarezas
from ramos.beneficios.muestras import DATOS
from ramos.incendio.calculo.experiencia import Experiencia
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

SOLO_INCENDIO, SIN_SEPARAR = "Solo incendio", "Todas las formas"
GRAFICAS_DE_FRACCION = 12
_GRUPO = ("forma", "tipo_riesgo", "grupo_riesgos")


def _cifra(clave: str, etiqueta: str, tipo: Tipo = Tipo.DINERO) -> Campo:
    return Campo(clave, etiqueta, tipo, defecto=0, minimo=None if tipo is Tipo.DINERO else 0)


_CIFRAS = (
    Campo("num_riesgos", "Pólizas pagadas", Tipo.DECIMAL),
    Campo("suma_asegurada", "Suma asegurada", Tipo.DINERO, minimo=None),
    Campo("prima_pagada", "Prima pagada", Tipo.DINERO, minimo=None),
    Campo("prima_devengada", "Prima devengada", Tipo.DINERO, minimo=None),
    _cifra("num_pendientes", "Siniestros sin pagar", Tipo.ENTERO),
    _cifra("pendiente", "Importe pendiente"),
    Campo("num_menores", "Menores pagados", Tipo.ENTERO),
    Campo("menores", "Importe de los menores", Tipo.DINERO, minimo=None),
    _cifra("num_mayores", "Mayores pagados", Tipo.ENTERO),
    _cifra("mayores", "Importe de los mayores"),
)
COLUMNAS = (
    Campo("forma", "Forma", defecto=SIN_SEPARAR),
    Campo("tipo_riesgo", "Tipo de riesgo"),
    Campo("grupo_riesgos", "Grupo de riesgos", defecto="Sin separar"),
    opcional("fraccion", "Fracción"),
    ANIO,
    *_CIFRAS,
)
_BASES = {
    "base_prima": {"prima_devengada": "Prima devengada", "prima_pagada": "Prima pagada"},
    "base_siniestros": {"ocurridos": "Ocurridos: pagados y pendientes", "pagados": "Pagados"},
}
BASES = (
    Campo("base_prima", "Prima que se compara", Tipo.OPCION, opciones=_BASES["base_prima"], defecto="prima_devengada"),
    Campo(
        "base_siniestros",
        "Siniestros que se comparan",
        Tipo.OPCION,
        opciones=_BASES["base_siniestros"],
        defecto="ocurridos",
    ),
)
OPCIONES = (
    *GASTOS,
    *BASES,
    Campo(
        "minimo_riesgos",
        "Pólizas mínimas para graficar una fracción",
        Tipo.ENTERO,
        defecto=10,
        ayuda="En el primer año.",
    ),
    opcional("fraccion", "Ver solo la fracción"),
)


def _agrupar(filas: Sequence[Datos], clave: Callable[[Datos], Hashable]) -> dict[Any, list[Datos]]:
    grupos = defaultdict(list)
    for fila in filas:
        grupos[clave(fila)].append(fila)
    return dict(sorted(grupos.items()))


def _sumar(filas: Sequence[Datos], opciones: Datos) -> dict[str, Any]:
    total = {campo.clave: sum((fila[campo.clave] for fila in filas), Decimal(0)) for campo in _CIFRAS}
    siniestros = (
        total["menores"]
        + total["mayores"]
        + (total["pendiente"] if opciones["base_siniestros"] == "ocurridos" else CERO)
    )
    de_riesgo = prima_de_riesgo(total[opciones["base_prima"]], gastos_de(opciones))
    return {
        **total,
        "siniestros": siniestros,
        "prima_de_riesgo": de_riesgo,
        "siniestralidad_pct": razon(siniestros, de_riesgo, CIEN),
    }


def _por_anio(filas: Sequence[Datos], opciones: Datos) -> dict[int, dict[str, Any]]:
    return {anio: _sumar(suyas, opciones) for anio, suyas in _agrupar(filas, lambda fila: fila["anio"]).items()}


def _grafica(titulo: str, filas: Sequence[Datos], opciones: Datos, medidas: dict[str, str]) -> Grafica:
    anios = _por_anio(filas, opciones)
    series = [
        Serie(nombre, [(str(anio), total[k]) for anio, total in anios.items()], "barras")
        for k, nombre in medidas.items()
    ]
    return Grafica(titulo, series, "Año", unidad_y=Unidad.DINERO)


def _graficas(filas: Sequence[Datos], opciones: Datos) -> Iterator[Bloque]:
    for solo, suyas in _agrupar(filas, lambda fila: plegar(fila["grupo_riesgos"]) == plegar(SOLO_INCENDIO)).items():
        titulo = SOLO_INCENDIO if solo else "Incendio y riesgos adicionales"
        yield _grafica(titulo, suyas, opciones, {"prima_de_riesgo": "Prima de riesgo", "siniestros": "Siniestros"})
    primero = min(fila["anio"] for fila in filas)
    grandes = [
        (fraccion, suyas)
        for fraccion, suyas in _agrupar(filas, lambda fila: fila["fraccion"]).items()
        if fraccion
        and sum(fila["num_riesgos"] for fila in suyas if fila["anio"] == primero) >= opciones["minimo_riesgos"]
    ]
    for fraccion, suyas in sorted(grandes, key=lambda par: -sum(f["prima_pagada"] for f in par[1]))[
        :GRAFICAS_DE_FRACCION
    ]:
        yield _grafica(f"Fracción {fraccion}", suyas, opciones, {**_BASES["base_prima"], "siniestros": "Siniestros"})


def _avisos(filas: Sequence[Datos], opciones: Datos) -> Iterator[str]:
    ultimo, escasos = max(fila["anio"] for fila in filas), []
    for fraccion, suyas in _agrupar(filas, lambda fila: fila["fraccion"]).items():
        if fraccion and (visto := max(fila["anio"] for fila in suyas)) < ultimo:
            yield f"La fracción {fraccion} desaparece después de {visto}."
    for grupo, suyas in _agrupar(filas, lambda fila: tuple(fila[clave] for clave in _GRUPO)).items():
        nombre, anios = ", ".join(grupo), _por_anio(suyas, opciones)
        if excedidos := [
            str(anio) for anio, total in anios.items() if total["prima_devengada"] > total["prima_pagada"]
        ]:
            yield f"{nombre}: la prima devengada supera a la pagada en {', '.join(excedidos)}."
        if max(total["num_riesgos"] for total in anios.values()) < opciones["minimo_riesgos"]:
            escasos.append(nombre)
        yield from rarezas(
            nombre,
            {
                a: Experiencia(t["num_riesgos"], t["suma_asegurada"], t["prima_pagada"], CERO, t["siniestros"])
                for a, t in anios.items()
            },
        )
    if escasos:
        yield f"Hay muy pocas pólizas para sacar conclusiones en: {'; '.join(escasos)}."


def _proponer(filas: Sequence[Datos], opciones: Datos, tarifa: Tarifa) -> Propuesta:
    """Only the product's own form corrects its tariff."""
    suyas = [
        fila for fila in filas if plegar(fila["forma"]) in (plegar(tarifa.parametros["forma"]), plegar(SIN_SEPARAR))
    ]
    tipos = _agrupar(suyas, lambda fila: como_clave(fila["tipo_riesgo"]))
    return proponer_factores(
        {tipo: (_sumar(f, opciones)["siniestralidad_pct"] or CERO) / CIEN for tipo, f in tipos.items()}, tarifa
    )


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    filas = [fila for fila in filas if opciones["fraccion"] in ("", fila["fraccion"])]
    if not filas:
        raise ErrorDeNegocio("No hay experiencia que estudiar con esa selección.")
    llave = (*_GRUPO, "anio")
    grupos = [
        {**dict(zip(llave, clave, strict=True)), **_sumar(suyas, opciones)}
        for clave, suyas in _agrupar(filas, lambda fila: tuple(fila[parte] for parte in llave)).items()
    ]
    columnas = {
        campo.clave: Columna(campo.etiqueta, Unidad.DINERO if campo.tipo is Tipo.DINERO else Unidad.NUMERO)
        for campo in _CIFRAS
    }
    razones = {
        "prima_de_riesgo": Columna("Prima de riesgo", Unidad.DINERO),
        "siniestralidad_pct": Columna("Siniestralidad", Unidad.PORCENTAJE),
    }
    bases = "Bases: " + "; ".join(nombres[opciones[clave]].lower() for clave, nombres in _BASES.items()) + "."
    partes = (
        ("Primas", dict(list(columnas.items())[:4]) | razones, bases),
        (
            "Siniestros",
            dict(list(columnas.items())[4:]),
            "Es mayor el que pasa de la media más una desviación de su grupo.",
        ),
    )
    cuadros = [
        Cuadro(
            titulo,
            [Columna("Forma, tipo y riesgos"), Columna("Año"), *medidas.values()],
            [[", ".join(g[k] for k in _GRUPO), str(g["anio"]), *(g[m] for m in medidas)] for g in grupos],
            nota=nota,
        )
        for titulo, medidas, nota in partes
    ]
    total = _sumar(filas, opciones)
    cifras = [
        Cifra("Siniestros", total["siniestros"]),
        *(Cifra(c.titulo, total[k], c.unidad) for k, c in razones.items()),
    ]
    informe = Informe(
        "Estadística de pérdida de beneficios",
        cifras,
        [*cuadros, *_graficas(filas, opciones)],
        avisos=list(_avisos(filas, opciones)),
    )
    return Resultado(informe, {"grupos": grupos, "total": total}, partial(_proponer, filas, opciones))


METODO = Metodo(
    "beneficios-estadistica",
    "Estadística de pérdida de beneficios",
    "Primas y siniestros por forma, tipo de riesgo, grupo de riesgos y año, con detalle por fracción. La "
    "siniestralidad "
    "se mide sobre la prima de riesgo, y es el factor que el borrador aplica a cada tipo de riesgo de esa forma.",
    COLUMNAS,
    calcular,
    OPCIONES,
    (*_GRUPO, "fraccion", "anio"),
    lambda: cargar_csv(DATOS / "estadistica_inventada.csv", COLUMNAS),
    "Cifras inventadas.",
)
