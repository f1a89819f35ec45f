"""Workbooks. Text is always written as text, so it never becomes a formula or a link."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from nucleo.campos import UNIDADES, Campo, Datos, Esquema, Tipo, mostrar
from nucleo.formato import Unidad
from nucleo.informe import Columna, Cuadro, Grafica, Informe
from nucleo.tablas.columnas import aplanar, es_necesaria, titulos
from nucleo.tablas.tipos import HOJA_DE_INSTRUCCIONES

TIPO_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
RENGLONES_DE_PLANTILLA = 3
_CIFRAS_DE_EXCEL = 15
_PRIMERA_FECHA_DE_EXCEL = date(1900, 3, 1)
# Rates hold the printed figure, so the sign is a literal: Excel's own % format would multiply them by 100.
_FORMATOS = {
    Unidad.TEXTO: "General",
    Unidad.DINERO: "#,##0.00",
    Unidad.PORCENTAJE: '0.00##" %"',
    Unidad.MILLAR: '0.00##" ‰"',
    Unidad.FECHA: "dd/mm/yyyy",
}
_QUE_ESCRIBIR = {
    Tipo.ENTERO: "Número entero",
    Tipo.DECIMAL: "Número",
    Tipo.DINERO: "Importe",
    Tipo.PORCENTAJE: "Porcentaje: 25 es 25 %",
    Tipo.MILLAR: "Al millar: 2.2 es 2.2 ‰",
    Tipo.FECHA: "Fecha: 31/01/2027",
    Tipo.BOOLEANO: "Sí o No",
    Tipo.OPCION: "Una opción",
    Tipo.OPCIONES: "Opciones separadas por punto y coma",
}


class _Libro:
    def __init__(self) -> None:
        import xlsxwriter

        self.salida = io.BytesIO()
        self.libro = xlsxwriter.Workbook(self.salida, {"constant_memory": True, "remove_timezone": True})
        self.nombres: set[str] = set()
        self.formatos: dict[tuple[str, bool], Any] = {}
        self.encabezado = self.libro.add_format(
            {"bold": True, "bg_color": "#E8EEF4", "bottom": 1, "text_wrap": True, "valign": "top"}
        )

    def formato(self, codigo: str, negrita: bool = False) -> Any:
        if (codigo, negrita) not in self.formatos:
            self.formatos[codigo, negrita] = self.libro.add_format({"num_format": codigo, "bold": negrita})
        return self.formatos[codigo, negrita]

    def hoja(self, titulo: str) -> Any:
        base = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", titulo).split())[:31].strip() or "Datos"
        nombre, numero = base, 1
        while nombre.lower() in self.nombres:
            numero += 1
            nombre = f"{base[:27]} {numero}"
        self.nombres.add(nombre.lower())
        return self.libro.add_worksheet(nombre)

    def celda(self, hoja: Any, fila: int, columna: int, valor: Any, unidad: Unidad, negrita: bool = False) -> None:
        if valor is None or valor == "":
            return
        if isinstance(valor, bool):
            valor = "Sí" if valor else "No"
        if isinstance(valor, datetime):
            hoja.write_datetime(fila, columna, valor, self.formato("dd/mm/yyyy hh:mm", negrita))
        elif isinstance(valor, date) and valor >= _PRIMERA_FECHA_DE_EXCEL:
            hoja.write_datetime(fila, columna, valor, self.formato(_FORMATOS[Unidad.FECHA], negrita))
        elif isinstance(valor, int | float | Decimal) and math.isfinite(valor):
            codigo = "General" if unidad is Unidad.FECHA else _FORMATOS.get(unidad, "General")
            hoja.write_number(fila, columna, float(valor), self.formato(codigo, negrita))
        else:
            # XlsxWriter takes text shaped like <r>…</r> for its own rich-text markup and writes it unescaped.
            texto = f"{valor} " if str(valor).startswith("<r>") else str(valor)
            hoja.write_string(fila, columna, texto, self.formato("@", negrita))

    def cuadro(self, cuadro: Cuadro) -> Any:
        hoja = self.hoja(cuadro.titulo)
        unidades = [columna.unidad for columna in cuadro.columnas]
        for lugar, columna in enumerate(cuadro.columnas):
            es_texto = columna.unidad is Unidad.TEXTO
            ancho = min(max(len(columna.titulo) + 2, 26 if es_texto else 15), 40)
            hoja.set_column(lugar, lugar, ancho, self.formato("@" if es_texto else "General"))
            hoja.write_string(0, lugar, columna.titulo, self.encabezado)
        hoja.freeze_panes(1, 0)
        ultima = 0
        for ultima, fila in enumerate(cuadro.filas, 1):
            for lugar, (valor, unidad) in enumerate(zip(fila, unidades, strict=False)):
                self.celda(hoja, ultima, lugar, valor, unidad)
        for lugar, (valor, unidad) in enumerate(zip(cuadro.totales, unidades, strict=False)):
            self.celda(hoja, ultima + 1, lugar, valor, unidad, negrita=True)
        if cuadro.nota:
            self.celda(hoja, ultima + 3, 0, f"Nota: {cuadro.nota}", Unidad.TEXTO)
        return hoja

    def cerrar(self) -> bytes:
        self.libro.close()
        return self.salida.getvalue()


def exportar_cuadros(cuadros: Iterable[Cuadro]) -> bytes:
    """A sheet for each. Rows are streamed, so they may come from a generator."""
    libro = _Libro()
    for cuadro in cuadros:
        libro.cuadro(cuadro)
    return libro.cerrar()


def _nombre_de_opcion(campo: Campo, clave: str) -> str:
    """The label, unless it would not read back as the same option."""
    etiqueta = campo.opciones.get(clave)
    try:
        return etiqueta if etiqueta and not set(etiqueta) & set(";|") and campo.opcion(etiqueta) == clave else clave
    except ValueError:
        return clave


def valor_de_celda(campo: Campo, fila: Datos) -> Any:
    valor = fila.get(campo.clave)
    if campo.clave not in fila and campo.clave.count(".") == 2:
        grupo, numero, clave = campo.clave.split(".")
        renglones = fila.get(grupo) or ()
        valor = renglones[int(numero) - 1].get(clave) if int(numero) <= len(renglones) else None
    if valor is None:
        return None
    if campo.tipo is Tipo.OPCION:
        return _nombre_de_opcion(campo, valor)
    if campo.tipo is Tipo.OPCIONES:
        return "; ".join(_nombre_de_opcion(campo, clave) for clave in valor)
    if isinstance(valor, Decimal) and len(valor.normalize().as_tuple().digits) > _CIFRAS_DE_EXCEL:
        return f"{valor:f}"
    return valor


def cuadro_de_tabla(esquema: Esquema, filas: Sequence[Datos], titulo: str = "Datos") -> Cuadro:
    """Typed rows laid out the way the reader takes them back."""
    campos = _campos(esquema, filas)
    columnas = [
        Columna(nombre, UNIDADES.get(campo.tipo, Unidad.TEXTO))
        for campo, nombre in zip(campos, titulos(campos), strict=True)
    ]
    return Cuadro(titulo, columnas, [[valor_de_celda(campo, fila) for campo in campos] for fila in filas])


def _campos(esquema: Esquema, filas: Sequence[Datos]) -> list[Campo]:
    renglones = {
        campo.clave: max((len(fila.get(campo.clave) or ()) for fila in filas), default=RENGLONES_DE_PLANTILLA)
        for campo in esquema
        if campo.tipo is Tipo.FILAS
    }
    return aplanar(esquema, renglones)


def exportar_tabla(esquema: Esquema, filas: Iterable[Datos], titulo: str = "Datos") -> bytes:
    return exportar_cuadros([cuadro_de_tabla(esquema, list(filas), titulo)])


def instrucciones(esquema: Esquema) -> Cuadro:
    campos = _campos(esquema, ())
    filas = [
        (
            nombre,
            "Sí" if es_necesaria(campo) else "Si aplica" if campo.requerido and campo.cuando else "No",
            _QUE_ESCRIBIR.get(campo.tipo, "Texto"),
            "; ".join(list(campo.opciones.values())[:40]) + ("…" if len(campo.opciones) > 40 else ""),
            mostrar(campo, campo.defecto) if not isinstance(campo.defecto, str) or campo.opciones else campo.defecto,
            campo.ayuda,
        )
        for campo, nombre in zip(campos, titulos(campos), strict=True)
    ]
    nombres = ("Columna", "Obligatoria", "Qué escribir", "Opciones admitidas", "Si se deja vacía", "Indicaciones")
    return Cuadro(HOJA_DE_INSTRUCCIONES, [Columna(nombre) for nombre in nombres], filas)


def plantilla(esquema: Esquema, titulo: str = "Datos", filas: Sequence[Datos] = ()) -> bytes:
    """A sheet to fill in, with drop-down lists, and another that explains each column."""
    libro = _Libro()
    hoja = libro.cuadro(cuadro_de_tabla(esquema, filas, titulo))
    for lugar, campo in enumerate(_campos(esquema, filas)):
        opciones = [_nombre_de_opcion(campo, clave) for clave in campo.opciones] if campo.tipo is Tipo.OPCION else []
        opciones = ["Sí", "No"] if campo.tipo is Tipo.BOOLEANO else opciones
        lista = ",".join(opciones)
        if 0 < len(lista) < 255 and lista.count(",") == len(opciones) - 1 and '"' not in lista:  # Excel's limits
            hoja.data_validation(1, lugar, 20_000, lugar, {"validate": "list", "source": opciones, "show_error": False})
    libro.cuadro(instrucciones(esquema))
    return libro.cerrar()


def cuadro_de_grafica(grafica: Grafica) -> Cuadro:
    series = [dict(serie.puntos) for serie in grafica.series]
    if any(len(puntos) < len(serie.puntos) for puntos, serie in zip(series, grafica.series, strict=True)):
        columnas = [
            Columna("Serie"),
            Columna(grafica.eje_x or "x", Unidad.NUMERO),
            Columna(grafica.eje_y or "y", grafica.unidad_y),
        ]
        return Cuadro(
            grafica.titulo, columnas, [(serie.nombre, *punto) for serie in grafica.series for punto in serie.puntos]
        )
    abscisas = dict.fromkeys(x for puntos in series for x in puntos)
    columnas = [Columna(grafica.eje_x or "x"), *(Columna(serie.nombre, grafica.unidad_y) for serie in grafica.series)]
    return Cuadro(grafica.titulo, columnas, [(x, *(puntos.get(x) for puntos in series)) for x in abscisas])


def exportar_informe(informe: Informe, anexos: Sequence[Cuadro] = ()) -> bytes:
    """A summary sheet, then a sheet for each table, for the points of each chart and for each annex."""
    libro = _Libro()
    hoja = libro.hoja("Resumen")
    hoja.set_column(0, 0, 55)
    hoja.set_column(1, 4, 24)
    libro.celda(hoja, 0, 0, informe.titulo, Unidad.TEXTO, negrita=True)
    libro.celda(hoja, 1, 0, informe.moneda and f"Importes en {informe.moneda}", Unidad.TEXTO)
    lineas: list[tuple[Sequence[Any], Unidad, bool]] = [
        *(((cifra.etiqueta, cifra.valor, cifra.nota), cifra.unidad, False) for cifra in informe.cifras),
        *(((aviso,), Unidad.TEXTO, False) for aviso in informe.avisos),
    ]
    if informe.memoria:
        lineas += [
            ((), Unidad.TEXTO, False),
            (("Memoria de cálculo", "Resultado", "Datos", "Factor", "Fuente"), Unidad.TEXTO, True),
        ]
        lineas += [
            ((una.etiqueta, una.resultado, una.entradas, una.factor, una.fuente), una.unidad, una.total)
            for una in informe.memoria
        ]
    for fila, (valores, unidad, negrita) in enumerate(lineas, 2):
        for lugar, valor in enumerate(valores):
            libro.celda(hoja, fila, lugar, valor, unidad if lugar == 1 else Unidad.TEXTO, negrita)
    for bloque in (*informe.bloques, *anexos):
        if isinstance(bloque, Cuadro | Grafica):
            libro.cuadro(bloque if isinstance(bloque, Cuadro) else cuadro_de_grafica(bloque))
    return libro.cerrar()
