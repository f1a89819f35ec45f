import re
from datetime import date, timedelta

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.models import Documento
from polizas.models import Borrador
from polizas.services.emision import emitir
from ramos.agricola.demo.pasos import inspeccionar
from ramos.agricola.mapa import Parcela, dibujar_mapa
from ramos.agricola.models import (
    AvisoDeCultivo,
    CierreDeCiclo,
    EscenarioDePerdida,
    LimiteDeCumulo,
    PerdidaRegional,
    Suspension,
)
from siniestros.demo.actas import levantar
from tests.apoyo import texto_de_pdf
from tests.ramos.agricola import fabricas as f

pytestmark = pytest.mark.usefixtures("en_la_siembra")


@pytest.fixture
def version(equipo):
    return f.producto(inspeccion_previa=False)


def ruta(nombre, *args):
    return reverse(f"agricola:{nombre}", args=args)


def test_el_auditor_consulta_y_no_cambia_nada(como, equipo, version):
    f.poliza(equipo, version)
    for nombre in ("cumulos", "mapa", "escenarios", "zonas", "comite", "regionales", "ciclos", "bonificaciones"):
        assert [como(rol).get(ruta(nombre)).status_code for rol in ("auditor", "agente")] == [200, 403], nombre
    for nombre in ("nuevo_limite", "suspender", "nombrar_comite", "sortear", "declarar_regional", "cerrar_ciclo"):
        assert como("auditor").post(ruta(nombre)).status_code == 403, nombre


def test_el_programa_se_imprime_con_las_fechas_de_su_anio(como):
    version = f.producto("costos-directos")
    url = ruta("programa", version.producto.clave, 1, "otono_invierno", 2027)
    assert url in como("agente").get(ruta("programas")).text
    assert como("auditor").post(url).status_code == 403
    como("agente").post(url)
    texto = texto_de_pdf(Documento.objects.get(tipo="agricola.programa"))
    assert [
        dato for dato in ("29/02/2028", "31/08/2028", "12,92", "20.000.000,00", "Tarifa inventada") if dato not in texto
    ] == []


def test_limites_escenarios_y_suspensiones_desde_la_pantalla(como, equipo, version):
    f.poliza(equipo, version, latitud="21.9", longitud="-100", parcela="<b>Loma")
    f.poliza(equipo, version)
    cliente = como("actuario")
    cliente.post(
        ruta("nuevo_limite"), {"nombre": "Centro", "moneda": "MXN", "importe": "150,000", "zonas": ["San Luis Potosí"]}
    )
    assert "Rebasado" in cliente.get(ruta("cumulos")).text
    limite = LimiteDeCumulo.objects.get()
    assert 'value="150,000.00"' in cliente.get(ruta("editar_limite", limite.token)).text
    cliente.post(ruta("quitar_limite", limite.token))
    assert not LimiteDeCumulo.objects.exists()
    assert cliente.get(ruta("cumulos"), {"exportar": "xlsx", "dia": "no es fecha"}).content.startswith(b"PK")
    mapa = cliente.get(ruta("mapa")).text
    assert "Se dibujan 1 de 2" in mapa and "&lt;b&gt;Loma" in mapa
    cliente.post(
        ruta("nuevo_escenario"),
        {"nombre": "Sequía", "moneda": "MXN", "danos-0-cultivo": "maíz", "danos-0-dano_pct": 25},
    )
    escenario = EscenarioDePerdida.objects.get()
    assert "$45,000.00" in cliente.get(escenario.get_absolute_url()).text
    assert 'value="25"' in cliente.get(ruta("editar_escenario", escenario.token)).text
    cliente.post(ruta("suspender"), {"zona": "Jalisco", "motivo": "Sequía"})
    assert "Reabierta" in cliente.post(ruta("reabrir", Suspension.objects.get().token), follow=True).text


def test_el_mapa_pone_el_norte_arriba_y_el_este_a_la_derecha():
    svg = dibujar_mapa([Parcela(22, -101, "maíz", 2, "noroeste"), Parcela(21, -100, "maíz", 1, "sureste")])
    noroeste, sureste = (
        tuple(map(float, par)) for par in re.findall(r'<circle cx="([\d.]+)" cy="([\d.]+)"[^>]*><title>', svg)
    )
    assert noroeste[0] < sureste[0] and noroeste[1] < sureste[1]


def test_el_comite_de_principio_a_fin(como, equipo):
    solicitud = f.solicitud(equipo, f.producto("costos-directos"), datos=f.PAPA)
    como("administrador").post(ruta("nombrar_comite"), {"miembros": [equipo["suscriptor"].pk]})
    inspeccionar(equipo, solicitud)
    cliente, jefe = como("suscriptor"), equipo["jefe_siniestros"]
    assert "Votar la solicitud" in cliente.get("/").text
    ficha = dict.fromkeys(("clima", "terreno", "manejo", "antecedentes"), "bueno") | {"voto": "aceptar"}
    assert "A favor" in cliente.post(ruta("votar", solicitud.token), ficha, follow=True).text
    assert "Votar la solicitud" not in cliente.get("/").text
    poliza = emitir(equipo["suscriptor"], solicitud)
    assert "Por visitar" in cliente.post(ruta("sortear"), {"por_perito": 1, "inspector": jefe.pk}, follow=True).text
    lote = {"inciso": 1, "hectareas": 10, "poblacion_pct": 80, "labores": "Siembra"}
    levantar(jefe, poliza, "labores", {"lotes": [lote], "dictamen": "asegurable"})
    resolver = ruta("resolver_visita", poliza.visitas_de_control.get().token)
    assert resolver in cliente.get("/").text
    assert (
        "se conservan las condiciones"
        in cliente.post(resolver, {"decision": "conserva", "motivo": "En orden"}, follow=True).text
    )


def test_endoso_y_avisos_desde_la_poliza(como, equipo, version, client):
    poliza = f.poliza(equipo, version, {"Pedro Muestra": 3, "Rosa Muestra": 4}, contratante="Ejido El Ejemplo")
    url = ruta("endosar", poliza.token)
    assert url in como("capturista").get(poliza.get_absolute_url()).text
    assert "no tiene el certificado 9" in client.post(url, {"clase": "superficie", "inciso": 9, "hectareas": 5}).text
    assert (
        client.post(url, {"clase": "superficie", "inciso": 2, "hectareas": 5}).url
        == Borrador.objects.get().get_absolute_url()
    )
    client.force_login(equipo.dar_acceso("rosa", f.persona(equipo, "Rosa Muestra")))
    assert ruta("avisar", poliza.token) in client.get("/").text
    respuesta = client.post(
        ruta("avisar", poliza.token),
        {"inciso": 1, "tipo": "recoleccion", "cuando_paso": "2027-11-10T08:00"},
        follow=True,
    )
    assert (respuesta.status_code, AvisoDeCultivo.objects.get().inciso.numero) == (200, 2)
    client.force_login(equipo.dar_acceso("otro", f.persona(equipo, "Otro Ejemplo")))
    assert client.get(ruta("avisar", poliza.token)).status_code == 404


def test_se_declara_una_perdida_regional(como, equipo, version):
    f.poliza(equipo, version, latitud="21.9", longitud="-100")
    f.poliza(equipo, version, latitud="22.5", longitud="-100")
    with reloj.situado_en(f.SIEMBRA + timedelta(days=30)):
        datos = {
            "nombre": "Granizada",
            "ocurrencia": "2027-06-08T17:00",
            "ajustador": equipo["ajustador"].pk,
            "causa": "granizo",
        }
        area = f.MAIZ | {"cultivo": "maíz", "muestra": 3, "latitud": "21.95", "longitud": "-100", "radio_km": 10}
        cliente = como("jefe_siniestros")
        cliente.post(ruta("declarar_regional"), datos | area)
        perdida = PerdidaRegional.objects.get()
        f.terminar_trabajos(perdida)
        assert perdida.fincas.get().siniestro.folio in cliente.get(perdida.get_absolute_url()).text
        assert "Faltan ajustes" in cliente.post(perdida.get_absolute_url(), follow=True).text


def test_el_actuario_cierra_un_ciclo_una_sola_vez(como, equipo, version):
    f.poliza(equipo, version)
    with reloj.situado_en(date(2028, 3, 15)):
        cliente = como("actuario")
        ((_, url),) = cliente.get(ruta("ciclos")).context["abiertos"]
        assert "Revisar y cerrar un ciclo" in cliente.get("/").text
        assert "$26,308.80" in cliente.get(url).text
        assert cliente.post(url).url == cliente.post(url).url == CierreDeCiclo.objects.get().get_absolute_url()
