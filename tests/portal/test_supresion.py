from datetime import date, timedelta

import pytest
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from nucleo.fechas import sumar_meses
from nucleo.models import Anotacion, Archivo, Documento, Empresa, Expediente, Persona, Trabajo, Usuario
from nucleo.services.autoridad import huella_de
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.expedientes import expediente_de, guardar_expediente
from portal.selectors.conservacion import retenciones_de, suprimible_desde
from portal.selectors.privacidad import bloqueo_de
from portal.services.escritos import cumplir_escrito, recibir_escrito, responder_escrito
from portal.services.privacidad import aviso_de_muestra, consentir, publicar_aviso
from portal.services.supresion import suprimir_persona
from portal.services.vulneraciones import avisar_vulneracion
from reservas.selectors.conciliacion import fallas
from siniestros.models.siniestro import Estado
from siniestros.services.resoluciones import desistir
from tests.apoyo import enviar, vaciar_cola
from tests.polizas.fabricas import persona, poliza
from tests.siniestros.fabricas import foto, poliza_en_curso, siniestro

VULNERACION = {"hechos": "Robaron un disco.", "datos": "Nombres.", "medidas": "Denunciamos.", "consejos": "Llámenos."}


@pytest.fixture
def admin(equipo):
    return equipo["administrador"]


def escribir(admin, quien, tipo):
    return recibir_escrito(admin, quien, {"tipo": tipo, "texto": "Sí.", "canal": "oficina", "recibido": reloj.hoy()})


def cancelar(admin, quien):
    escrito = escribir(admin, quien, "cancelacion")
    responder_escrito(admin, escrito, {"sentido": "favorable", "respuesta": "Procede."})
    return cumplir_escrito(admin, escrito, {"cumplimiento": "Hecho."})


def integrar(admin, quien):
    version = huella_de(expediente_de(quien))
    guardar_expediente(admin, quien, {"ocupacion": "Apicultora"}, version, [("credencial.jpg", foto())])
    return Archivo.objects.latest("pk")


def desde(quien):
    return suprimible_desde(retenciones_de(quien))


@pytest.mark.parametrize(("pais", "primer_dia"), [("MX", date(2029, 6, 2)), ("CO", date(2032, 6, 2))])
def test_quien_nunca_fue_cliente_solo_espera_la_prescripcion(admin, pais, primer_dia):
    quien = persona(pais=pais)
    with pytest.raises(ErrorDeNegocio, match="Solo se suprimen los datos bloqueados"):
        suprimir_persona(admin, quien)
    with reloj.situado_en(date(2027, 6, 1)):
        cancelar(admin, quien)
    assert desde(quien) == primer_dia
    with reloj.situado_en(primer_dia - timedelta(days=1)), pytest.raises(ErrorDeNegocio, match="prescripción"):
        suprimir_persona(admin, quien)
    with reloj.situado_en(primer_dia):
        assert suprimir_persona(admin, quien).suprimida == primer_dia
        with pytest.raises(Conflicto):
            suprimir_persona(admin, quien)


def test_a_los_diez_anios_se_borran_ficha_cuenta_y_expediente_y_los_libros_cuadran(client, equipo, admin):
    ana = persona("Ana Borrable", identificacion="GODE561231GR8", telefono="5550001111", correo="ana@example.com")
    cuenta, papel, ajeno = equipo.dar_acceso("ana", ana), integrar(admin, ana), integrar(admin, persona("Otra"))
    suya = poliza_en_curso(contratante=ana)
    caso = siniestro(equipo, suya)
    fin, url = suya.dia(suya.fin), reverse("portal:suprimir", args=[ana.token])
    with reloj.situado_en(fin + timedelta(days=30)):
        cancelar(admin, ana)
    Trabajo.objects.update(estado=Trabajo.Estado.TERMINADO)
    expedidos = list(Documento.objects.order_by("pk").values_list("pk", "html"))
    assert desde(ana) == sumar_meses(fin, 120) + timedelta(days=1)
    client.force_login(admin)
    assert f"a partir del {desde(ana):%d/%m/%Y}" in client.get(ana.get_absolute_url()).text
    assert "aún no se pueden suprimir" in client.post(url).text
    with reloj.situado_en(desde(ana)):
        with pytest.raises(SinPermiso):
            suprimir_persona(equipo["suscriptor"], ana)
        assert url in client.get("/").text
        pagina = enviar(client, url)
        assert url not in client.get("/").text
        assert fallas() == []
    assert "Suprimió los datos personales" in pagina
    paginas = [pagina, *(client.get(uno.get_absolute_url()).text for uno in (suya, cuenta))]
    trabajos = [uno for uno in Trabajo.objects.values() if equipo["ajustador"].email not in uno["descripcion"]]
    filas = [*Persona.objects.values(), *Usuario.objects.values(), *trabajos]
    for dato in ("Borrable", "borrable", "GODE561231GR8", "5550001111", "ana@example.com"):
        assert [fila for fila in filas if dato in str(fila)] == []
        assert dato not in paginas[0]
    assert all("Persona suprimida" in una for una in (*paginas, client.get(caso.get_absolute_url()).text))
    assert not Expediente.objects.filter(persona=ana).exists()
    assert client.get(papel.get_absolute_url()).status_code == 404
    ejecutar_ahora(Trabajo.objects.get(tarea="portal.borrar_papeles"))
    assert [default_storage.exists(uno.ruta) for uno in (papel, ajeno)] == [False, True]
    assert list(Documento.objects.order_by("pk").values_list("pk", "html")) == expedidos
    assert Anotacion.objects.filter(nombre="Ana Borrable").exists()
    for ruta in ("nucleo:editar_persona", "nucleo:expediente", "nucleo:invitar_asegurado"):
        assert client.get(reverse(ruta, args=[ana.token])).status_code == 404
    for modelo in (Expediente, Archivo):
        with pytest.raises(DatabaseError), transaction.atomic():
            modelo.objects.all().delete()


def test_un_siniestro_abierto_detiene_la_supresion_y_su_cierre_corre_el_plazo(equipo, admin):
    suya = poliza_en_curso()
    caso, quien = siniestro(equipo, suya, hasta=Estado.AVISADO), suya.contratante
    anio = suya.dia(suya.fin).year
    with reloj.situado_en(date(anio + 1, 6, 1)):
        cancelar(admin, quien)
    with reloj.situado_en(date(anio + 11, 6, 1)):
        with pytest.raises(ErrorDeNegocio, match=caso.folio):
            suprimir_persona(admin, quien)
        desistir(equipo["jefe_siniestros"], caso, "Ya no reclama.")
    assert desde(quien) == date(anio + 21, 6, 2)


def test_el_beneficiario_de_una_poliza_tambien_se_conserva_diez_anios(admin):
    acreedor = persona("Acreedor Ejemplo")
    suya = poliza(beneficiario=acreedor)
    cancelar(admin, acreedor)
    assert desde(acreedor) == sumar_meses(suya.dia(suya.fin), 120) + timedelta(days=1)


def test_solo_un_consentimiento_posterior_levanta_el_bloqueo(admin):
    publicar_aviso(admin, aviso_de_muestra(Empresa.actual()))
    quien = persona()
    consentir(admin, quien, 1, {})
    assert cancelar(admin, quien) == bloqueo_de(quien)
    consentir(admin, quien, 1, {})
    assert (bloqueo_de(quien), desde(quien)) == (None, None)


def test_una_vulneracion_se_avisa_una_vez_a_cada_direccion(client, equipo, admin, mailoutbox):
    equipo.dar_acceso("ana", persona(correo="Ana@example.com"))
    equipo.dar_acceso("beto", persona("Beto Ficticio"))
    with pytest.raises(SinPermiso):
        avisar_vulneracion(equipo["capturista"], VULNERACION)
    client.force_login(admin)
    enviar(client, reverse("portal:vulneracion"), **VULNERACION)
    vaciar_cola()
    Trabajo.objects.filter(tarea="portal.avisar_vulneracion").update(estado=Trabajo.Estado.PENDIENTE)
    vaciar_cola()
    destinos = [correo.to for correo in mailoutbox]
    assert (destinos.count(["ana@example.com"]), destinos.count(["beto@example.com"])) == (1, 1)
    assert [admin.email] not in destinos
    assert "Robaron un disco." in mailoutbox[0].body
    assert "Robaron un disco." in Anotacion.objects.get(accion="Avisó de una vulneración de datos").detalle
