from django.urls import reverse

from nucleo import reloj
from nucleo.models import Documento
from nucleo.services.documentos import puede_ver_documento
from polizas.services.certificados import pedir_certificado
from polizas.services.endosos import endosar
from polizas.services.papeleria import imprimir_poliza
from tests.polizas.fabricas import persona, sistema
from tests.siniestros.fabricas import hace, poliza_en_curso, siniestro


def visibles(usuario):
    return {uno for uno in Documento.objects.all() if puede_ver_documento(usuario, uno)}


def test_quien_compra_el_bien_no_ve_los_papeles_ni_los_siniestros_del_titular_anterior(equipo, client):
    poliza = poliza_en_curso()
    inciso, recibo = poliza.incisos.get(), poliza.recibos.get()
    with reloj.situado_en(hace(20)):
        caso = siniestro(equipo, poliza)
        pedir_certificado(sistema(), inciso)
    vendedora = equipo.dar_acceso("ana", poliza.contratante)
    anteriores = visibles(vendedora)
    assert {"poliza", "certificado", "finiquito"} <= {uno.tipo for uno in anteriores}

    comprador = equipo.dar_acceso("beto", persona("Beto Muestra"))
    endosar(
        sistema(), poliza, reloj.hoy(), "Venta", partes=dict.fromkeys(("contratante", "asegurado"), comprador.persona)
    )
    poliza.refresh_from_db()
    nuevos = {imprimir_poliza(comprador, poliza), pedir_certificado(comprador, poliza.incisos.get())}
    assert [("Beto Muestra" in uno.html, "Ana Ejemplo" in uno.html) for uno in nuevos] == [(True, False)] * 2
    assert visibles(comprador) == {*nuevos, Documento.objects.get(tipo="endoso")}

    client.force_login(comprador)
    assert client.get(caso.get_absolute_url()).status_code == 404
    assert caso.folio not in client.get(reverse("portal:poliza", args=[poliza.token])).text
    assert "titular anterior" in client.get(recibo.get_absolute_url()).text
    assert (
        client.post(reverse("polizas:imprimir_recibo", args=[recibo.token]), follow=True).get("Content-Type")
        != "application/pdf"
    )
    assert "finiquito" in {uno.tipo for uno in visibles(vendedora)}


def test_quien_toma_un_certificado_no_ve_el_del_titular_anterior(colectiva):
    poliza, nueva = colectiva.poliza, colectiva.ajeno
    anterior = pedir_certificado(colectiva.ana, poliza.incisos.get(numero=1))
    endosar(sistema(), poliza, reloj.hoy(), "Venta", partes_de_incisos={1: {"asegurado": nueva.persona}})
    assert visibles(nueva) == set()
    suyo = pedir_certificado(nueva, poliza.incisos.get(numero=1))
    assert visibles(nueva) == {suyo}
    assert anterior in visibles(colectiva.grupo)
