import io
import zipfile
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from nucleo.campos import Campo, Tipo, validar
from nucleo.errores import FilasInvalidas
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Columna, Cuadro, Grafica, Informe, Serie
from nucleo.tablas import libros
from nucleo.tablas.archivo import abrir
from nucleo.tablas.exportar import exportar_informe, exportar_tabla, plantilla
from nucleo.tablas.lector import leer_tabla
from nucleo.tablas.tipos import Ambiguedad, ArchivoIlegible, Indicaciones

CUOTAS = (Campo("zona", "Zona"), Campo("cuota_pct", "Cuota", Tipo.PORCENTAJE, requerido=False))
OPCIONES = {"a": "Granizo, helada", "b": "Sequía", "c": "Sequía"}
DE_TODO = (
    Campo("nombre", "Nombre"),
    Campo("clave", "Clave", digitos=5),
    Campo("suma", "Suma", Tipo.DINERO, minimo=None),
    Campo("cuota_pct", "Cuota", Tipo.PORCENTAJE),
    Campo("cuota_millar", "Cuota", Tipo.MILLAR, requerido=False),
    Campo("siembra", "Siembra", Tipo.FECHA),
    Campo("riego", "Riego", Tipo.BOOLEANO, defecto=True),
    Campo("riesgos", "Riesgos", Tipo.OPCIONES, opciones=OPCIONES, requerido=False),
    Campo("lotes", "Lotes", Tipo.FILAS, requerido=False, columnas=[Campo("area", "Área", Tipo.DECIMAL, unidad="ha")]),
)


def libro(llenar):
    salida = io.BytesIO()
    with xlsxwriter.Workbook(salida) as nuevo:
        hoja = nuevo.add_worksheet("Uno")
        hoja.write_row(0, 0, ["Zona", "Cuota"])
        hoja.write_row(1, 0, ["Norte", 1.4])
        llenar(nuevo, hoja)
    return salida.getvalue()


def cuotas(contenido, **indicaciones):
    return [tuple(fila.values()) for fila in leer_tabla(contenido, CUOTAS, (), Indicaciones(**indicaciones)).filas]


def test_se_lee_el_porcentaje_que_se_ve_y_sin_ruido_binario():
    contenido = libro(lambda nuevo, hoja: hoja.write_row(2, 0, ["Sur", 0.07], nuevo.add_format({"num_format": "0.0%"})))
    assert cuotas(contenido) == [("Norte", Decimal("1.4")), ("Sur", 7)]


def test_un_error_de_excel_no_pasa_por_celda_vacia():
    def llenar(_, hoja):
        hoja.write(2, 0, "Sur")
        hoja.write_formula(2, 1, "=1/0", None, "#DIV/0!")

    with pytest.raises(FilasInvalidas, match=r"Fila 3, columna «Cuota».*error de Excel"):
        cuotas(libro(llenar))


def test_un_rotulo_combinado_vale_para_cada_fila():
    def llenar(_, hoja):
        hoja.merge_range(2, 0, 3, 0, "Sur")
        hoja.write_column(2, 1, [2, 3])

    assert cuotas(libro(llenar))[1:] == [("Sur", 2), ("Sur", 3)]


def test_entre_dos_hojas_posibles_se_pregunta():
    def llenar(nuevo, _):
        nuevo.add_worksheet("Notas").write(0, 0, "Léame")
        otra = nuevo.add_worksheet("Dos")
        otra.write_column(0, 0, ["zona", "Sur"])

    with pytest.raises(Ambiguedad) as duda:
        cuotas(libro(llenar))
    assert list(duda.value.opciones) == ["Uno", "Dos"]
    assert cuotas(libro(llenar), hoja="dos") == [("Sur", None)]


def test_una_celda_lejana_se_rechaza_antes_de_reservar_memoria():
    with pytest.raises(ArchivoIlegible, match="más de 250,000 filas"):
        cuotas(libro(lambda _, hoja: hoja.write("XFD1048576", 1)))


def test_un_libro_que_crece_demasiado_al_descomprimirse_se_rechaza(monkeypatch):
    monkeypatch.setattr(libros, "BYTES_DESCOMPRIMIDOS", 1 << 20)
    contenido = io.BytesIO(libro(lambda *_: None))
    with zipfile.ZipFile(contenido, "a", zipfile.ZIP_DEFLATED) as paquete:
        paquete.writestr("xl/sharedStrings2.xml", b" " * (2 << 20))
    with pytest.raises(ArchivoIlegible, match="al descomprimirse"):
        cuotas(contenido.getvalue())


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    st.lists(
        st.fixed_dictionaries(
            {
                "nombre": st.sampled_from(["=1+1", "@Ana", "-2", "007", "<r>x</r>", 'Peña; "Ñu"', "{=A1}", "Total"]),
                "clave": st.integers(0, 99999).map(str),
                "suma": st.decimals(-(10**14), 10**14, places=2),
                "cuota_pct": st.decimals(0, 100, places=4) | st.just(Decimal(100) / 3),
                "cuota_millar": st.none() | st.decimals(0, 10, places=3),
                "siembra": st.dates(date(1900, 1, 1), date(2100, 1, 1)),
                "riego": st.booleans(),
                "riesgos": st.lists(st.sampled_from(list(OPCIONES))),
                "lotes": st.lists(st.fixed_dictionaries({"area": st.decimals(0, 999, places=3)}), max_size=3),
            }
        ),
        min_size=1,
        max_size=4,
    )
)
def test_lo_exportado_se_vuelve_a_cargar_igual(crudas):
    filas = [validar(DE_TODO, cruda) for cruda in crudas]
    assert leer_tabla(plantilla(DE_TODO, "Incisos: [todos]", filas), DE_TODO).filas == filas


def test_un_texto_nunca_se_vuelve_formula_ni_vinculo():
    contenido = exportar_tabla(CUOTAS, [{"zona": texto} for texto in ("=1+1", "{=A1}", "https://example.com")])
    xml = zipfile.ZipFile(io.BytesIO(contenido)).read("xl/worksheets/sheet1.xml")
    assert b"=1+1" in xml
    assert b"<f" not in xml
    assert b"<hyperlink" not in xml


def test_un_informe_lleva_una_hoja_por_cuadro_y_por_grafica():
    cuadro = Cuadro("Primas", [Columna("Zona"), Columna("Prima", Unidad.DINERO)], [("Sur", Decimal(5))], ("Total", 5))
    informe = Informe("Estudio", [Cifra("Prima", Decimal(5))], [cuadro, Grafica("Primas", [Serie("Real", [(1, 2)])])])
    hojas = {hoja.nombre: hoja.filas for hoja in abrir(exportar_informe(informe))}
    assert hojas["Resumen"][2] == ["Prima", 5]
    assert hojas["Primas"][1:] == [["Sur", 5], ["Total", 5]]
    assert hojas["Primas 2"] == [["x", "Real"], [1, 2]]


def test_un_texto_largo_repetido_en_muchas_celdas_cuenta_por_cada_una(monkeypatch):
    monkeypatch.setattr(libros, "BYTES_DESCOMPRIMIDOS", 1 << 20)
    with pytest.raises(ArchivoIlegible, match="al descomprimirse"):
        cuotas(libro(lambda _, hoja: hoja.write_column(2, 0, ["x" * 30_000] * 50)))


def test_un_libro_xls_da_porcentajes_y_fechas():
    tabla = leer_tabla(Path(__file__).with_name("cuotas.xls"), (*CUOTAS, Campo("desde", "Desde", Tipo.FECHA)))
    assert [tuple(fila.values()) for fila in tabla.filas] == [
        ("Michoacán", Decimal("1.4"), date(2027, 3, 1)),
        ("Sur", 7, date(2027, 3, 2)),
    ]
    assert tabla.numeros == [4, 5]
