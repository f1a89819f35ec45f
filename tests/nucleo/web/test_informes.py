from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from xml.etree import ElementTree

import pytest
from django.template import Context, Template
from pypdf import PdfReader

from nucleo.graficas.series import dibujar_series
from nucleo.impresion import a_pdf
from nucleo.informe import Grafica, Serie
from nucleo.memoria import memoria_a_json
from nucleo.models import Documento, Empresa
from tests.nucleo.web.muestrario import INFORME


def dibujar(plantilla, **contexto):
    return Template(plantilla).render(Context(contexto))


def figuras(grafica, nombre):
    return ElementTree.fromstring(dibujar_series(grafica)).findall(f"{{*}}{nombre}")


def test_el_texto_del_usuario_sigue_siendo_texto_en_tablas_y_graficas():
    html = dibujar("{% informe i %}", i=INFORME)
    assert "Prima &lt;base&gt;" in html
    assert "Renglón 3 &lt;b&gt;" in html
    assert "<b>" not in html
    assert "style=" not in html


def test_la_memoria_guardada_se_dibuja_igual_que_la_recien_calculada():
    guardada = dibujar("{% memoria m 'COP' %}", m=memoria_a_json(INFORME.memoria))
    assert guardada == dibujar("{% memoria m 'COP' %}", m=INFORME.memoria)
    assert "$200.000,00" in guardada


def test_un_instante_se_escribe_en_la_hora_local_y_un_cero_no_es_un_vacio():
    instante = datetime(2027, 1, 1, 3, tzinfo=UTC)
    assert (
        dibujar("{{ i|fecha }}|{{ c|dinero }}|{{ n|dinero }}", i=instante, c=Decimal(0), n=None)
        == "31/12/2026 21:00|$0.00|"
    )


def test_las_barras_son_proporcionales_y_las_apiladas_se_suman():
    series = [Serie(nombre, [("a", valor)], "apiladas") for nombre, valor in (("Uno", 10), ("Dos", 30))]
    baja, alta = [barra.attrib for barra in figuras(Grafica("G", series), "rect") if len(barra)]
    assert float(alta["height"]) == pytest.approx(3 * float(baja["height"]), abs=0.2)
    assert float(alta["y"]) + float(alta["height"]) == pytest.approx(float(baja["y"]), abs=0.2)


def test_un_dato_que_falta_corta_la_linea():
    (linea,) = figuras(Grafica("G", [Serie("S", [(1, 1), (2, 2), (3, None), (4, 0), (5, float("nan"))])]), "path")
    assert linea.get("d").count("M") == 2


@pytest.mark.parametrize(
    "puntos", [[(1, 0)], [(date(2027, 1, 1), -5)], [(0.5, 1e-7), (0.75, 1e-7)], [("a", 1), (2, 3)]]
)
@pytest.mark.parametrize("trazo", ["linea", "barras"])
def test_una_serie_degenerada_se_dibuja(puntos, trazo):
    marcas = figuras(Grafica("G", [Serie("S", puntos, trazo)]), "rect" if trazo == "barras" else "circle")
    assert len(marcas) == len(puntos)


def test_sin_datos_la_grafica_lo_dice():
    assert "No hay datos" in dibujar("{% grafica g %}", g=Grafica("G", [Serie("S", [(1, None)])]))


def test_el_pdf_repite_membrete_y_encabezados_sin_perder_renglones():
    html = dibujar(
        '{% extends "pdf/base.html" %}{% block contenido %}{% informe i %}{% firmas "El asegurado" %}{% endblock %}',
        i=INFORME,
        empresa=Empresa(nombre="Aseguradora Ejemplo"),
        documento=Documento(titulo="Nota técnica", folio="EST-000001", forma="NT-1"),
    )
    hojas = [" ".join(hoja.extract_text().split()) for hoja in PdfReader(BytesIO(a_pdf(html))).pages]
    for numero, hoja in enumerate(hojas, 1):
        assert f"Página {numero} de {len(hojas)}" in hoja
        assert "EST-000001" in hoja
    con_renglones = [hoja for hoja in hojas if "Renglón" in hoja]
    assert len(con_renglones) > 1
    assert all("Año Zona Pagado" in hoja for hoja in con_renglones)
    assert all(f"Renglón {n} <b>" in " ".join(hojas) for n in range(45))
    assert " ".join(hojas).count("$990,000.00") == 1
