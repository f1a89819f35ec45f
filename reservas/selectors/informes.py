"""A valuation's reports, one currency at a time, for the page, the workbook and the PDF."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.html import format_html

from nucleo import formato
from nucleo.dinero import CERO
from nucleo.fechas import nombre_de_mes
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.memoria import Linea, Memoria, memoria_de_json
from reservas.calculo.conceptos import ACUMULATIVAS, SIN_RAMO, Libro, Saldos, Segmento, nombre_de_ramo, total
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.diario import diario
from reservas.calculo.resultados import Resultados
from reservas.calculo.solvencia import repartir_remanente
from reservas.models import Valuacion
from reservas.selectors.cierres import cierres_aprobados, cuentas_contables
from reservas.selectors.estimaciones import SOLVENCIA

Celda = Callable[[C, str | None, Decimal], Any]
"""How a figure is shown, given its concept and its ramo, or None for all."""

OTRAS = (*ACUMULATIVAS, C.PREVISION_DEL_RAMO, C.BONIFICACIONES)
RESERVAS = (C.EN_CURSO, C.PENDIENTES, C.IBNR, *OTRAS)
RECUPERABLES = (C.EN_CURSO_CEDIDA, C.PENDIENTES_CEDIDOS, C.IBNR_CEDIDO)
DE_REASEGURADORES = (C.NO_DEVENGADA_CEDIDA, *RECUPERABLES)
SALDOS = (C.NO_DEVENGADA, C.NO_DEVENGADA_CEDIDA, C.COMISION_NO_DEVENGADA, *RESERVAS, *RECUPERABLES)
FLUJOS = tuple(concepto for concepto in C if concepto not in SALDOS)
_NOTA_DE_INDICES = (
    "Netos de reaseguro y con el IBNR. El combinado suma adquisición y operación, y resta las comisiones de reaseguro."
)


def sin_enlace(concepto: C, ramo: str | None, importe: Decimal) -> Decimal:
    return importe


def _por_ramo(libro: Libro, moneda: str, conceptos: Sequence[C]) -> dict[str | None, Saldos]:
    """The ramos that have any of these figures, then the total."""
    ramos = sorted((s.ramo for s in libro if s.moneda == moneda), key=lambda ramo: (ramo == SIN_RAMO, ramo))
    columnas: dict[str | None, Saldos] = {ramo: libro[Segmento(moneda, ramo)] for ramo in ramos}
    con_cifras = {ramo: saldos for ramo, saldos in columnas.items() if any(saldos[uno] for uno in conceptos)}
    return con_cifras | {None: total(libro, moneda)}


def _columnas(ramos: dict[str | None, Saldos], unidad: Unidad = Unidad.DINERO) -> list[Columna]:
    return [
        Columna("Concepto"),
        *(Columna("Total" if ramo is None else nombre_de_ramo(ramo), unidad) for ramo in ramos),
    ]


def _cuadro(titulo: str, libro: Libro, moneda: str, conceptos: Sequence[C], celda: Celda, neto: str = "") -> Cuadro:
    """``neto`` names a last row, which takes the reinsurers' figures from the others."""
    ramos = _por_ramo(libro, moneda, conceptos)
    restas = [concepto for concepto in conceptos if concepto in DE_REASEGURADORES]
    filas = [
        [
            f"Menos: {concepto.etiqueta}" if concepto in restas else concepto.etiqueta,
            *(celda(concepto, ramo, saldos[concepto]) for ramo, saldos in ramos.items()),
        ]
        for concepto in conceptos
        if any(saldos[concepto] for saldos in ramos.values())
    ]
    netos = (saldos.de(*conceptos) - 2 * saldos.de(*restas) for saldos in ramos.values())
    return Cuadro(titulo, _columnas(ramos), filas, [neto, *netos] if neto else ())


def cifras_clave(valuacion: Valuacion, moneda: str) -> list[Cifra]:
    saldos = total(valuacion.libro, moneda)
    basicas = [
        Cifra("Prima no devengada", saldos[C.NO_DEVENGADA]),
        Cifra("Siniestros pendientes", saldos[C.PENDIENTES]),
    ]
    if not valuacion.mes:
        return basicas
    resultados = Resultados(total(valuacion.cambios_desde(valuacion.anterior), moneda))
    return [
        *basicas,
        Cifra("Reservas técnicas", saldos.de(*RESERVAS)),
        Cifra("Utilidad técnica del periodo", resultados.tecnica),
    ]


def informe_de_reservas(valuacion: Valuacion, moneda: str, celda: Celda = sin_enlace) -> Informe:
    libro = valuacion.libro
    primas = _cuadro("Prima no devengada", libro, moneda, (C.NO_DEVENGADA, C.NO_DEVENGADA_CEDIDA), celda, "Retenida")
    nota = "La prima no devengada es la base de la reserva de riesgos en curso; no es esa reserva."
    titulo = "Reservas técnicas" if valuacion.mes else "Siniestros pendientes"
    reservas = _cuadro(titulo, libro, moneda, (*RESERVAS, *RECUPERABLES), celda, "Neto de reaseguro")
    return Informe(
        str(valuacion), cifras_clave(valuacion, moneda), [replace(primas, nota=nota), reservas], moneda=moneda
    )


def nombre_del_periodo(cierre: Valuacion, inicial: Valuacion | None) -> str:
    mes = nombre_de_mes(cierre.corte)
    if inicial is None:
        return f"desde el inicio de operaciones hasta {mes}"
    return f"de {mes}" if inicial == cierre.anterior else f"posterior a {nombre_de_mes(inicial.corte)}, hasta {mes}"


def _fila_de_estado(lineas: Sequence[Linea], moneda: str, en_html: bool) -> list[Any]:
    fila = [lineas[0].etiqueta, *(linea.resultado for linea in lineas)]
    if lineas[0].total and en_html:
        return [format_html("<strong>{}</strong>", formato.cifra(valor, Unidad.DINERO, moneda)) for valor in fila]
    return fila


def informe_de_resultados(
    cierre: Valuacion, moneda: str, inicial: Valuacion | None, celda: Celda = sin_enlace, en_html: bool = True
) -> Informe:
    cambios, periodo = cierre.cambios_desde(inicial), nombre_del_periodo(cierre, inicial)
    ramos = _por_ramo(cambios, moneda, tuple(C))
    resultados = [Resultados(saldos) for saldos in ramos.values()]
    filas = [
        _fila_de_estado(lineas, moneda, en_html)
        for lineas in zip(*(uno.estado() for uno in resultados), strict=True)
        if lineas[0].total or any(linea.resultado for linea in lineas)
    ]
    con_prima = {ramo: saldos for ramo, saldos in ramos.items() if ramo != SIN_RAMO}
    indices = [
        ["Siniestralidad", *(Resultados(saldos).siniestralidad_pct for saldos in con_prima.values())],
        ["Índice combinado", *(Resultados(saldos).combinado_pct for saldos in con_prima.values())],
    ]
    todo = resultados[-1]
    return Informe(
        f"Resultados {periodo}",
        [
            Cifra("Prima devengada", todo.devengada),
            Cifra("Utilidad técnica", todo.tecnica),
            Cifra("Siniestralidad", todo.siniestralidad_pct, Unidad.PORCENTAJE),
            Cifra("Índice combinado", todo.combinado_pct, Unidad.PORCENTAJE),
        ],
        [
            Cuadro(f"Estado de resultados {periodo}", _columnas(ramos), filas[:-1], filas[-1]),
            Cuadro(
                "Índices sobre la prima devengada",
                _columnas(con_prima, Unidad.PORCENTAJE),
                indices,
                nota=_NOTA_DE_INDICES,
            ),
            _cuadro("Movimientos del periodo", cambios, moneda, FLUJOS, celda),
        ],
        moneda=moneda,
    )


def informe_del_diario(cierre: Valuacion, moneda: str) -> Informe:
    cuentas, renglones = cuentas_contables(), list(diario(cierre.cambios_desde(cierre.anterior), moneda))
    filas = [
        [uno.concepto.etiqueta, nombre_de_ramo(uno.ramo), *cuentas[uno.cuenta], uno.cargo or None, uno.abono or None]
        for uno in renglones
    ]
    sumas = sum((uno.cargo for uno in renglones), CERO), sum((uno.abono for uno in renglones), CERO)
    columnas = [
        *map(Columna, ("Concepto", "Ramo", "Cuenta", "Nombre")),
        *(Columna(t, Unidad.DINERO) for t in ("Cargo", "Abono")),
    ]
    cuadro = Cuadro("Póliza de diario", columnas, filas, ["Sumas iguales", "", "", "", *sumas])
    return Informe("Póliza de diario", bloques=[cuadro], moneda=moneda)


def memoria_de(valuacion: Valuacion, segmento: Segmento, concepto: str) -> Memoria:
    return memoria_de_json(valuacion.memorias.get(segmento.clave, {}).get(concepto, ()))


def informe_de_solvencia(cierre: Valuacion, moneda: str) -> Informe:
    memoria = memoria_de(cierre, Segmento(moneda, SIN_RAMO), SOLVENCIA)
    aviso = "Es el margen por tramos de primas y siniestros. No es el requerimiento de capital de solvencia mexicano."
    cifras = [Cifra(linea.etiqueta, linea.resultado) for linea in memoria if linea.total]
    avisos = [aviso if memoria else "No se calculó en este cierre; vea sus avisos."]
    return Informe("Margen de solvencia", cifras, memoria=memoria, avisos=avisos, moneda=moneda)


def informe_de_remanente(
    cierre: Valuacion, moneda: str, inicial: Valuacion | None, suma_asegurada: Decimal | None = None
) -> Informe:
    """With the cycle's sum insured, the assembly has voted to send on what exceeds the contingency goal."""
    resultados = Resultados(total(cierre.cambios_desde(inicial), moneda))
    memoria, exceso = resultados.remanente(), resultados.exceso_de_gastos
    contingencia, remanente = total(cierre.libro, moneda)[C.CONTINGENCIA], memoria[-1].resultado or CERO
    reparto = repartir_remanente(remanente, contingencia, suma_asegurada or CERO, suma_asegurada is not None)
    partes = (
        Linea("A la Reserva Especial de Contingencia", reparto.contingencia),
        Linea("Al Fondo Social", reparto.fondo_social),
        Linea("Al Fondo de Protección", reparto.fondo_de_proteccion),
    )
    return Informe(
        f"Remanente {nombre_del_periodo(cierre, inicial)}",
        [Cifra(linea.etiqueta, linea.resultado) for linea in (memoria[-1], *partes)],
        memoria=(*memoria, *partes),
        avisos=[f"Los gastos exceden en {formato.dinero(exceso, moneda)} el tope de un Fondo."] if exceso else [],
        moneda=moneda,
    )


def informes_de(valuacion: Valuacion, moneda: str) -> list[Informe]:
    """All that goes on paper."""
    informes = [informe_de_reservas(valuacion, moneda)]
    if valuacion.mes:
        informes += [
            informe_de_resultados(valuacion, moneda, valuacion.anterior),
            informe_de_solvencia(valuacion, moneda),
            informe_del_diario(valuacion, moneda),
        ]
    return informes


def repite_al_aprobado(cierre: Valuacion) -> bool:
    return cierres_aprobados().get(mes=cierre.mes).importes == cierre.importes


def graficas_de(cierres: Sequence[Valuacion], moneda: str) -> list[Grafica]:
    """A first close holds all that came before it, so it is left out of the monthly results."""
    saldos = [(f"{uno.corte:%m/%y}", total(uno.libro, moneda)) for uno in cierres]
    meses = [
        (f"{uno.corte:%m/%y}", Resultados(total(uno.cambios_desde(uno.anterior), moneda)))
        for uno in cierres
        if uno.anterior
    ]
    grupos = {"Riesgos en curso": [C.EN_CURSO], "Pendientes": [C.PENDIENTES], "IBNR": [C.IBNR], "Otras": list(OTRAS)}
    reservas = [Serie(n, [(mes, uno.de(*grupo)) for mes, uno in saldos], "apiladas") for n, grupo in grupos.items()]
    resultados = [
        Serie("Prima devengada", [(mes, uno.devengada) for mes, uno in meses], "barras"),
        Serie("Siniestros de retención", [(mes, uno.siniestros_retenidos) for mes, uno in meses], "barras"),
        Serie("Utilidad técnica", [(mes, uno.tecnica) for mes, uno in meses]),
    ]
    graficas = [Grafica("Reservas técnicas al cierre", reservas, unidad_y=Unidad.DINERO)]
    return graficas + ([Grafica("Resultado técnico de cada mes", resultados, unidad_y=Unidad.DINERO)] if meses else [])
