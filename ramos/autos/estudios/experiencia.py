"""Premiums and claims by group, make, state, deductible, limit or year."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CIEN, redondear
from nucleo.formato import Unidad
from nucleo.informe import Bloque, Cifra, Columna, Cuadro, Grafica, Informe, Serie
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.descuentos import alfa_pct
from ramos.autos.calculo.estadistica import mas, menos
from ramos.autos.calculo.flotilla import credibilidad_pct, modificacion_pct
from ramos.autos.campos.producto import decimal, opcion
from ramos.autos.estudios import comun
from tarifas.contrato.estudio import Metodo, Propuesta, Resultado
from tarifas.contrato.tarifa import Tarifa

CORTES = {
    "grupo": "Grupo",
    "clave": "Clave",
    "marca": "Marca",
    "estado": "Estado",
    "deducible": "Deducible",
    "limite": "Límite",
    "anio": "Año",
}
BARRAS_MAXIMAS = 60


def _corte(por: str, fila: Datos) -> Any:
    """Unclassified vehicles stay out of the groups."""
    if por == "grupo" and fila["clave"] == comun.SIN_CLASIFICAR:
        return None
    return None if fila[por] == "" else fila[por]


def _rotulo(por: str, valor: Any) -> str:
    if valor is None:
        return "Sin clasificar"
    return formato.dinero(valor) if por == "limite" else formato.numero(valor) if por == "deducible" else str(valor)


def _graficas(nombre: str, por: str, renglones: Sequence[tuple[str, Datos]]) -> list[Bloque]:
    if not 1 < len(renglones) <= BARRAS_MAXIMAS:
        return []
    return [
        Grafica(
            f"{nombre}: {titulo.lower()}",
            [Serie(titulo, [(rotulo, datos[clave]) for rotulo, datos in renglones], "barras")],
            CORTES[por],
            titulo,
            unidad,
        )
        for clave, titulo, unidad in (
            ("frecuencia_pct", "Frecuencia", Unidad.PORCENTAJE),
            ("severidad", "Severidad", Unidad.DINERO),
        )
    ]


def _factor(tarifa: Tarifa, opciones: Datos, filas: Sequence[Datos]) -> Decimal:
    """The loss ratio against the permitted one, as far as the number of claims makes it credible."""
    medida = comun.medir(filas, opciones)
    real = medida.siniestralidad_pct
    if real is None:
        return Decimal(1)
    if filas[0]["cobertura"] not in comun.CASCO:
        real *= mas(opciones["gasto_ajuste_pct"])
    permisible = CIEN - alfa_pct(tarifa, opciones["clase"] != c.AUTO)
    credibilidad = credibilidad_pct(tarifa.tablas["credibilidad"], medida.siniestros)
    return menos(modificacion_pct(permisible, real * mas(opciones["reinstalacion_pct"]), credibilidad))


def _proponer(por_cobertura: Mapping[str, Sequence[Datos]], opciones: Datos, tarifa: Tarifa) -> Propuesta:
    autos, tabla = opciones["clase"] == c.AUTO, comun.tabla_de_cuotas(opciones["clase"])
    cuotas = {fila["grupo"]: dict(fila) for fila in tarifa.tablas.get(tabla, ())}
    parametros: dict[str, Decimal] = {}
    tablas: dict[str, Sequence[Datos]] = {tabla: list(cuotas.values())}
    for cobertura, filas in por_cobertura.items():
        if cobertura in comun.CASCO:
            for grupo, suyas in comun.partir(filas, partial(_corte, "grupo")).items():
                fila, factor = cuotas.get(grupo, {}), _factor(tarifa, opciones, suyas)
                for columna in (f"{cobertura.lower()}_t1_pct", f"{cobertura.lower()}_t2_pct"):
                    if fila.get(columna) is not None:
                        fila[columna] = comun.acotar(fila[columna], fila[columna] * factor, opciones["tope_pct"])
        elif autos or cobertura == "RC":
            factor = comun.acotar(Decimal(1), _factor(tarifa, opciones, filas), opciones["tope_pct"])
            por_limite = "gmo_por_limite" if cobertura == "GMO" else "rc_por_limite" if autos else "rc_camiones"
            if actuales := tarifa.tablas.get(por_limite):
                tablas[por_limite] = [{**f, "prima_riesgo": redondear(f["prima_riesgo"] * factor)} for f in actuales]
            elif autos:
                claves = ("gmo_prima_riesgo",) if cobertura == "GMO" else ("rc_prima_base", "rc_incremento")
                parametros |= {clave: redondear(tarifa.parametros[clave] * factor) for clave in claves}
    return Propuesta(parametros, tablas)


def calcular(filas: Sequence[Datos], opciones: Datos) -> Resultado:
    por, elegidas = opciones["por"], comun.filtrar(filas, opciones)
    partes = comun.partir(elegidas, lambda fila: fila["cobertura"])
    por_cobertura = {cobertura: partes[cobertura] for cobertura in comun.COBERTURAS if cobertura in partes}
    cifras, renglones, totales = [], [], {}
    bloques: list[Bloque] = []
    for cobertura, suyas in por_cobertura.items():
        nombre, total = comun.COBERTURAS[cobertura], comun.medir(suyas, opciones)
        cortes = comun.partir(suyas, partial(_corte, por))
        orden = sorted(cortes, key=lambda valor: (valor is None, valor if valor is not None else 0))
        medidas = {valor: comun.medir(cortes[valor], opciones) for valor in orden}
        totales[cobertura] = comun.como_datos(total)
        renglones += [{"cobertura": cobertura, por: valor, **comun.como_datos(una)} for valor, una in medidas.items()]
        frecuencia = "" if total.frecuencia_pct is None else f"Frecuencia {formato.porcentaje(total.frecuencia_pct, 2)}"
        cifras.append(Cifra(f"Prima de riesgo: {nombre.lower()}", comun.celda(total.prima_de_riesgo), nota=frecuencia))
        bloques += _graficas(
            nombre, por, [(_rotulo(por, valor), comun.como_datos(una)) for valor, una in medidas.items()]
        )
        bloques.append(
            Cuadro(
                f"{nombre}: primas y siniestros",
                [Columna(CORTES[por]), *comun.MEDIDAS],
                [(_rotulo(por, valor), *comun.como_celdas(una)) for valor, una in medidas.items()],
                ("Total", *comun.como_celdas(total)),
                "El monto incluye gastos de ajuste; la severidad y la prima de riesgo, la reinstalación automática."
                if cobertura in comun.CASCO
                else "Sin gastos de ajuste ni reinstalación: se cargan al cotizar.",
            )
        )
    informe = Informe("Experiencia de automóviles", cifras, bloques, moneda="MXN")
    return Resultado(informe, {"filas": renglones, "totales": totales}, partial(_proponer, por_cobertura, opciones))


METODO = Metodo(
    clave="autos-experiencia",
    nombre="Frecuencia y severidad de autos",
    descripcion=(
        "La frecuencia es el número de siniestros entre las unidades expuestas; la severidad, el monto entre el "
        "número; la prima de riesgo, su producto. Los renglones se agrupan sumando, nunca promediando razones. En "
        "daños y robo el monto se carga con los gastos de ajuste, y la severidad con la reinstalación automática. El "
        "borrador de tarifa mueve las cuotas de cada grupo según su siniestralidad frente a la permisible, ponderada "
        "por credibilidad; supone que la prima devengada se cobró con la versión que se copia."
    ),
    columnas=comun.COLUMNAS,
    calcular=calcular,
    opciones=(
        opcion("por", "Un renglón por", opciones=CORTES, defecto="grupo"),
        *comun.FILTROS,
        decimal("deducible", "Solo el deducible", requerido=False),
        *comun.CARGAS,
        comun.TOPE,
    ),
    ejemplo=comun.experiencia_de_1993,
    fuente_del_ejemplo=comun.FUENTE_DE_1993,
)
