"""The two-rate method: each group's risk premium as a rate on the price new and another on the market value."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo.campos import Campo, Datos, tanto
from nucleo.dinero import CERO, CIEN, razon
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.texto import plegar
from ramos.autos.calculo.comerciales import alza_de_refacciones
from ramos.autos.calculo.cuotas import dos_cuotas
from ramos.autos.calculo.estadistica import mas
from ramos.autos.campos.producto import CASI_TODO, GRUPO, dinero, entero, pct
from ramos.autos.campos.producto import filas as renglones
from ramos.autos.estudios import comun
from ramos.autos.muestras import leer
from tarifas.calculo.gastos import cuota_de_tarifa
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

MARCA = Campo("marca", "Marca")
PERDIDAS = (comun.COBERTURA, MARCA, tanto("perdida_total_pct", "Parte del costo en pérdidas totales"))
TODAS = "Total"
SINIESTROS_CREIBLES = 11  # with fewer, the credibility table gives none
Partes = dict[tuple[str, str], Decimal]


def _perdidas(filas: Sequence[Datos], opciones: Datos) -> tuple[list[Datos], str]:
    """The total-loss share of the cost by make, and where it comes from."""
    if opciones["perdidas"]:
        return list(opciones["perdidas"]), "De la tabla cargada."
    con_dato = [fila for fila in filas if fila["monto_perdida_total"] is not None]
    if not con_dato:
        return list(leer("perdida_total_marca", PERDIDAS)), comun.FUENTE_DE_1993
    partes = comun.partir(con_dato, lambda fila: (fila["cobertura"], fila["marca"] or TODAS))
    partes |= comun.partir(con_dato, lambda fila: (fila["cobertura"], TODAS))
    return [
        {
            "cobertura": cobertura,
            "marca": marca,
            "perdida_total_pct": min(CIEN, comun.sumar(suyas, "monto_perdida_total") * CIEN / monto),
        }
        for (cobertura, marca), suyas in sorted(partes.items())
        if (monto := comun.sumar(suyas, "monto_siniestros"))
    ], "De la misma experiencia."


def _media(valores: Sequence[tuple[Decimal | None, Decimal]]) -> Decimal | None:
    conocidos = [(valor, peso) for valor, peso in valores if valor is not None]
    return razon(sum((valor * peso for valor, peso in conocidos), CERO), sum((peso for _, peso in conocidos), CERO))


def _de_grupo(filas: Sequence[Datos], partes: Partes, opciones: Datos) -> dict[str, Any] | None:
    cobertura, medida = filas[0]["cobertura"], comun.medir(filas, opciones)
    v1, v2 = (_media([(fila[valor], fila["unidades_expuestas"]) for fila in filas]) for valor in ("v1", "v2"))
    general = partes.get((cobertura, plegar(TODAS)))
    total = _media([(partes.get((cobertura, plegar(f["marca"])), general), f["unidades_expuestas"]) for f in filas])
    riesgo = medida.prima_de_riesgo
    if not v1 or not v2 or total is None or riesgo is None or medida.siniestros < opciones["siniestros_minimos"]:
        return None
    t1, t2 = dos_cuotas(riesgo, total, v1, v2)
    con_alza = t1 * mas(opciones["incremento_refacciones_pct"])
    return {
        "cobertura": cobertura,
        "grupo": filas[0]["grupo"],
        **comun.como_datos(medida),
        "v1": v1,
        "v2": v2,
        "perdida_total_pct": total,
        "t1_pct": t1,
        "t2_pct": t2,
        "control": (t1 * v1 + t2 * v2) / CIEN,
        "t1_con_alza_pct": con_alza,
        "t1_de_tarifa_pct": cuota_de_tarifa(con_alza, opciones["alfa_pct"]),
        "t2_de_tarifa_pct": cuota_de_tarifa(t2, opciones["alfa_pct"]),
    }


def indicadas(filas: Sequence[Datos], opciones: Datos) -> tuple[list[Datos], list[str], Cuadro]:
    """The groups that can be rated, a note on those that cannot, and the shares used."""
    de_casco = [fila for fila in comun.filtrar(filas, opciones) if fila["cobertura"] in comun.CASCO]
    utiles = [
        f for f in de_casco if f["grupo"] is not None and f["clave"] != comun.SIN_CLASIFICAR and not f["otro_deducible"]
    ]
    perdidas, fuente = _perdidas(utiles, opciones)
    partes = {(fila["cobertura"], plegar(fila["marca"])): fila["perdida_total_pct"] for fila in perdidas}
    grupos = sorted(comun.partir(utiles, lambda fila: (fila["cobertura"], fila["grupo"])).items())
    calculados: list[Datos] = [uno for _, suyas in grupos if (uno := _de_grupo(suyas, partes, opciones))]
    avisos = []
    if len(calculados) < len(grupos):
        faltan = len(grupos) - len(calculados)
        avisos.append(f"Grupos que conservan su cuota por falta de valores medios o de siniestros: {faltan}.")
    if pocos := sum(uno["num_siniestros"] < SINIESTROS_CREIBLES for uno in calculados):
        avisos.append(f"Cuotas que descansan en menos de {SINIESTROS_CREIBLES} siniestros: {pocos}. Conviene toparlas.")
    if len(utiles) < len(de_casco):
        avisos.append("Se omiten los vehículos sin clasificar y los que no tienen el deducible base.")
    cuadro = Cuadro(
        "Pérdidas totales y parciales por marca",
        [Columna("Cobertura"), Columna("Marca"), *(Columna(t, Unidad.PORCENTAJE) for t in ("Totales", "Parciales"))],
        [
            (f["cobertura"], f["marca"], round(f["perdida_total_pct"], 2), CIEN - round(f["perdida_total_pct"], 2))
            for f in perdidas
        ],
        nota=fuente,
    )
    return calculados, avisos, cuadro


def _proponer(grupos: Sequence[Datos], opciones: Datos, tarifa: Tarifa) -> Propuesta:
    tabla = comun.tabla_de_cuotas(opciones["clase"])
    cuotas = {fila["grupo"]: dict(fila) for fila in tarifa.tablas.get(tabla, ())}
    de_la_tarifa = alza_de_refacciones(tarifa, camion=tabla != "cuotas_autos")
    for grupo in grupos:
        fila = cuotas.setdefault(grupo["grupo"], {"grupo": grupo["grupo"]})
        for cuota, indicada in (("t1", grupo["t1_con_alza_pct"] / de_la_tarifa), ("t2", grupo["t2_pct"])):
            columna = f"{grupo['cobertura'].lower()}_{cuota}_pct"
            fila[columna] = comun.acotar(fila.get(columna), indicada, opciones["tope_pct"])
    return Propuesta(tablas={tabla: list(cuotas.values())})


def _cuadro(titulo: str, grupos: Sequence[Datos], columnas: Sequence[tuple[str, str, Unidad]]) -> Cuadro:
    return Cuadro(
        titulo,
        [Columna("Cobertura"), Columna("Grupo"), *(Columna(nombre, unidad) for _, nombre, unidad in columnas)],
        [(grupo["cobertura"], str(grupo["grupo"]), *(grupo[clave] for clave, _, _ in columnas)) for grupo in grupos],
    )


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    grupos, avisos, perdidas = indicadas(filas, opciones)
    if not grupos:
        raise ErrorDeNegocio("Ningún grupo tiene valor de nuevo medio, valor comercial medio y siniestros suficientes.")
    de_riesgo = [
        ("num_siniestros", "Siniestros", Unidad.ENTERO),
        ("prima_de_riesgo", "Prima de riesgo", Unidad.DINERO),
        ("v1", "V1", Unidad.DINERO),
        ("v2", "V2", Unidad.DINERO),
        ("perdida_total_pct", "Pérdidas totales", Unidad.PORCENTAJE),
        ("t1_pct", "T1", Unidad.PORCENTAJE),
        ("t2_pct", "T2", Unidad.PORCENTAJE),
        ("control", "T1 × V1 + T2 × V2", Unidad.DINERO),
    ]
    comerciales = [
        ("t1_con_alza_pct", "T1 con alza de refacciones", Unidad.PORCENTAJE),
        ("t1_de_tarifa_pct", "T1 de tarifa", Unidad.PORCENTAJE),
        ("t2_de_tarifa_pct", "T2 de tarifa", Unidad.PORCENTAJE),
    ]
    series = [
        Serie(cuota.upper(), [(f"{uno['cobertura']} {uno['grupo']}", uno[f"{cuota}_pct"]) for uno in grupos], "barras")
        for cuota in ("t1", "t2")
    ]
    bloques: list[Bloque] = [
        Grafica("Cuotas de riesgo", series, "Cobertura y grupo", "Cuota", Unidad.PORCENTAJE),
        _cuadro("Cuotas de riesgo por grupo", grupos, de_riesgo),
        _cuadro("Cuotas comerciales", grupos, comerciales),
        perdidas,
    ]
    cifras = [
        Cifra("Cuotas calculadas", len(grupos), Unidad.ENTERO),
        Cifra("Alza de refacciones", opciones["incremento_refacciones_pct"], Unidad.PORCENTAJE),
        Cifra("Gastos y utilidad", opciones["alfa_pct"], Unidad.PORCENTAJE),
    ]
    informe = Informe("Cuotas T1 y T2", cifras, bloques, avisos=avisos, moneda="MXN")
    return Resultado(informe, {"grupos": grupos}, partial(_proponer, grupos, opciones))


def _ejemplo() -> list[Datos]:
    medios = {
        fila["grupo"]: fila
        for fila in leer("valores_medios_1993", (GRUPO, MARCA, dinero("v1", "V1"), dinero("v2", "V2")))
    }
    return [{**fila, **medios[fila["grupo"]]} for fila in comun.experiencia_de_1993() if fila["grupo"] in medios]


METODO = Metodo(
    clave="autos-cuotas",
    nombre="Cuotas T1 y T2 de autos",
    descripcion=(
        "Las pérdidas parciales siguen el precio de las refacciones y las totales el valor del vehículo usado. Con PT "
        "como la parte del costo en pérdidas totales, T1 = (1 − PT) × prima de riesgo ÷ V1 y T2 = PT × prima de riesgo "
        "÷ V2, por grupo, con el deducible base. El alza de refacciones multiplica solo T1. La cuota de tarifa divide "
        "entre uno menos gastos y utilidad. El borrador guarda cuotas de riesgo, con T1 ajustada para que el alza que "
        "ya tiene la versión no se aplique dos veces."
    ),
    columnas=comun.COLUMNAS,
    calcular=calcular,
    opciones=(
        *comun.FILTROS,
        *comun.CARGAS,
        pct("incremento_refacciones_pct", "Alza de refacciones", defecto="32.2", minimo=-99),
        pct("alfa_pct", "Gastos y utilidad", defecto=32, maximo=CASI_TODO),
        entero("siniestros_minimos", "Siniestros mínimos por grupo", defecto=1, positivo=True),
        comun.TOPE,
        renglones("perdidas", "Pérdidas totales por marca", columnas=PERDIDAS, requerido=False),
    ),
    ejemplo=_ejemplo,
    fuente_del_ejemplo=f"{comun.FUENTE_DE_1993} Solo los dos grupos cuyos valores medios se conservan.",
)
