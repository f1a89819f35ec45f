import zipfile
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from nucleo import reloj
from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Archivo, Documento, Empresa, Trabajo
from nucleo.selectors.autoridad import plazos_de
from nucleo.services.archivos import leer_archivo, puede_descargar
from nucleo.services.documentos import puede_ver_documento
from nucleo.services.ejecucion import ejecutar_ahora
from polizas import puntos
from polizas.entradas import IncisoPropuesto
from polizas.models import Partida
from polizas.services import certificados
from polizas.services.cancelacion import cancelar
from polizas.services.papeleria import rectificable_hasta, registrar_entrega
from tests.apoyo import texto_de_pdf
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, sistema, version_minima


@pytest.fixture(autouse=True)
def _el_15_de_enero(equipo):
    with reloj.situado_en(date(2027, 1, 15)):
        yield


def correos():
    return [
        uno["para"] for uno in Trabajo.objects.filter(tarea="nucleo.enviar_correo").values_list("argumentos", flat=True)
    ]


def test_la_poliza_mexicana_trae_partes_importes_leyendas_y_condiciones():
    poliza = fabricas.poliza([{"bien": "<b>Bodega</b>", "rc": True}], contratante=persona(correo="ana@example.com"))
    texto = texto_de_pdf(Documento.objects.get(tipo="poliza"))
    for esperado in (
        "Ana Ejemplo Calle Ficticia 1",
        "del 15/01/2027 12:00 al 15/01/2028 12:00",
        "<b>Bodega</b>",
        "(seguro obligatorio)",
        "$4,015.00 $642.40 $4,657.40",
        "No se cubre el dolo.",
        *(
            poliza.tarifa.parametros[f"leyenda_{cual}"][:40]
            for cual in ("registro", "rectificacion", "comision", "une")
        ),
        "Folleto de derechos básicos",
    ):
        assert esperado in texto
    assert poliza.tarifa.parametros["leyenda_solicitud"][:40] in Documento.objects.get(tipo="solicitud").html
    assert "ana@example.com" in correos()


def test_la_poliza_colombiana_nombra_al_tomador_y_corre_el_plazo_de_entrega():
    poliza = fabricas.poliza(version=version_minima("CO"))
    html = Documento.objects.get(tipo="poliza").html
    assert "Tomador" in html and "por cuenta propia" in html and "15/01/2027 24:00" in html
    assert poliza.tarifa.parametros["leyenda_mora"][:40] in html
    assert poliza.dia(plazos_de(poliza).get().vence) == date(2027, 2, 5)
    registrar_entrega(sistema(), poliza.movimientos.get(), reloj.hoy())
    assert plazos_de(poliza).get().cumplido


def test_un_fondo_expide_una_constancia_a_su_socio():
    Empresa.objects.update(es_fondo=True)
    poliza, documento = fabricas.poliza(), Documento.objects.get(tipo="poliza")
    assert (
        documento.titulo == "Constancia de aseguramiento"
        and "Socio" in documento.html
        and "Cuota neta" in documento.html
    )
    assert poliza.dia(plazos_de(poliza).get().vence) == date(2027, 3, 16)


def test_se_puede_pedir_rectificacion_treinta_dias_desde_la_entrega():
    emision = fabricas.poliza().movimientos.get()
    with pytest.raises(DatosInvalidos, match="entre la emisión"):
        registrar_entrega(sistema(), emision, date(2027, 1, 16))
    registrar_entrega(sistema(), emision, date(2027, 1, 15))
    assert rectificable_hasta(emision) == date(2027, 2, 14)


def test_el_endoso_de_cancelacion_explica_la_devolucion_y_avisa_al_acreedor():
    poliza = fabricas.poliza(beneficiario=persona("Banco Ejemplo", correo="banco@example.com"))
    cancelar(sistema(), poliza, date(2027, 7, 15), "asegurado")
    html = Documento.objects.get(tipo="endoso").html
    assert "-$1,840.00" in html and "184 días" in html and "se calculó a prorrata" in html
    assert correos() == ["banco@example.com"]


def test_cada_productor_recibe_solo_su_certificado_y_todos_van_en_un_zip(equipo, monkeypatch):
    monkeypatch.setattr(certificados, "POR_LOTE", 2)
    productores = [persona(f"{nombre} Muestra", correo=f"{nombre}@example.com") for nombre in ("ada", "bea", "cid")]
    poliza = fabricas.poliza([IncisoPropuesto({"suma": 1000 * n}, uno) for n, uno in enumerate(productores, 1)])
    trabajo = Trabajo.objects.get(tarea="polizas.certificados")
    ejecutar_ahora(trabajo)
    paquete = Archivo.objects.get(tipo="application/zip")
    with zipfile.ZipFile(BytesIO(leer_archivo(paquete))) as abierto:
        nombres, texto = abierto.namelist(), texto_de_pdf(abierto.read(abierto.namelist()[1]))
    assert (len(nombres), trabajo.hijos.count(), len(correos())) == (3, 3, 3)
    assert "bea Muestra" in texto and "$2,000.00 $20.00" in texto and "ada Muestra" not in texto
    bea = equipo.dar_acceso("bea", productores[1])
    assert [uno.folio for uno in Documento.objects.all() if puede_ver_documento(bea, uno)] == [f"{poliza.numero}/2"]
    assert not puede_descargar(bea, paquete)
    with pytest.raises(SinPermiso):
        certificados.pedir_certificado(bea, poliza.incisos.get(numero=1))


def test_un_lote_de_certificados_se_compone_con_las_mismas_consultas_sea_del_tamano_que_sea(monkeypatch):
    monkeypatch.setattr(certificados, "imprimir", lambda documento: documento)

    def componer(cuantos):
        poliza = fabricas.poliza([IncisoPropuesto({"suma": 1000}, persona()) for _ in range(cuantos)])
        with CaptureQueriesContext(connection) as consultas:
            ejecutar_ahora(certificados.pedir_certificados(sistema(), poliza))
        return len(consultas)

    assert componer(2) == componer(4)
    assert Documento.objects.filter(tipo="certificado").count() == 6


def test_un_credito_fuera_de_tarifa_tiene_su_propio_renglon(monkeypatch):
    class Bonifica(puntos.Reaccion):
        def cargos(self, efecto):
            return [puntos.PrimaExtra(1, "danos", Decimal(-650), Partida.Concepto.BONIFICACION)]

    monkeypatch.setattr(puntos.reacciones, "registrados", [*puntos.reacciones.registrados, Bonifica()])
    certificados.pedir_certificado(sistema(), fabricas.poliza().incisos.get())
    for tipo in ("solicitud", "poliza", "certificado"):
        texto = " ".join(strip_tags(Documento.objects.get(tipo=tipo).html.replace("</td>", " ")).split())
        assert "$3,650.00 Bonificación -$650.00 Total $3,000.00" in texto
