from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from nucleo.models import Documento, Empresa, Plazo, Usuario
from nucleo.services.autoridad import huella_de
from nucleo.services.expedientes import expediente_de, fijar_regla, guardar_expediente
from portal.models import Escrito
from portal.selectors.escritos import informe_trimestral
from portal.selectors.privacidad import consentimiento_de
from portal.services.escritos import cumplir_escrito, recibir_escrito, responder_escrito
from portal.services.privacidad import aviso_de_muestra, consentir, publicar_aviso
from tests.polizas.fabricas import persona, poliza

PROCEDE = {"sentido": "favorable", "respuesta": "Tiene razón."}
HECHO = {"cumplimiento": "Hecho."}


@pytest.fixture
def admin(equipo):
    publicar_aviso(equipo["administrador"], aviso_de_muestra(Empresa.actual()))
    return equipo["administrador"]


@pytest.fixture
def ana(equipo):
    return equipo.dar_acceso("ana", persona())


def escribir(cuenta, tipo):
    return recibir_escrito(cuenta, cuenta.persona, {"tipo": tipo, "texto": "Por favor."})


def test_los_plazos_se_cuentan_en_dias_habiles(admin, ana):
    with reloj.situado_en(date(2027, 6, 1)):
        queja, acceso = escribir(ana, "queja"), escribir(ana, "acceso")
    assert (queja.folio, queja.vence) == ("UNE-000001", date(2027, 7, 13))
    assert (acceso.folio, acceso.vence) == ("ARCO-000001", date(2027, 6, 29))
    with reloj.situado_en(date(2027, 6, 10)):
        assert responder_escrito(admin, acceso, PROCEDE).vence == date(2027, 7, 1)
    abiertos = Plazo.objects.filter(cumplido=None).order_by("vence")
    assert [plazo.titulo.partition(":")[0] for plazo in abiertos] == ["Cumplir", "Responder"]


def test_en_colombia_los_plazos_son_mas_cortos_y_responder_no_abre_otro(equipo, admin):
    cuenta = equipo.dar_acceso("luz", persona(pais="CO"))
    with reloj.situado_en(date(2027, 9, 1)):
        escritos = [escribir(cuenta, tipo) for tipo in ("queja", "acceso", "rectificacion")]
        responder_escrito(admin, escritos[2], PROCEDE)
    assert [(uno.folio, uno.vence) for uno in escritos] == [
        ("PQR-000001", date(2027, 9, 22)),
        ("DAT-000001", date(2027, 9, 15)),
        ("DAT-000002", date(2027, 9, 22)),
    ]


def test_una_queja_del_portal_llega_al_administrador_y_su_respuesta_solo_a_quien_la_puso(client, equipo, admin, ana):
    client.force_login(ana)
    url = client.post("/portal/escritos/nuevo/", {"tipo": "queja", "texto": "<b>Nadie contesta"}).url
    assert client.post(f"{url}responder/", PROCEDE).status_code == 403
    client.force_login(admin)
    assert "Responder: Queja o reclamación UNE-000001" in client.get("/").text
    client.post(f"{url}responder/", PROCEDE)
    assert "ya se respondió" in client.post(f"{url}responder/", PROCEDE).text
    carta = Documento.objects.get()
    assert "&lt;b&gt;Nadie contesta" in carta.html
    client.force_login(ana)
    assert "Tiene razón." in client.get(url).text
    client.force_login(equipo.dar_acceso("otro", persona("Otro Ejemplo")))
    assert [client.get(una).status_code for una in (url, carta.get_absolute_url())] == [404, 404]
    with pytest.raises(DatabaseError), transaction.atomic():
        Escrito.objects.update(respuesta="Otra cosa")


def test_nadie_escribe_ni_consiente_por_otro(admin, ana):
    otra = persona("Otra Ejemplo")
    with pytest.raises(SinPermiso):
        recibir_escrito(ana, otra, {"tipo": "cancelacion", "texto": "x"})
    with pytest.raises(SinPermiso):
        consentir(ana, otra, 1, {})


def test_el_informe_cuenta_el_trimestre_como_estaba_al_cierre(client, admin, ana):
    with reloj.situado_en(date(2027, 4, 5)):
        a_tiempo, tarde, despues = (escribir(ana, "queja") for _ in range(3))
        escribir(ana, "acceso")
    for escrito, dia in ((a_tiempo, date(2027, 4, 6)), (tarde, date(2027, 6, 30)), (despues, date(2027, 7, 1))):
        with reloj.situado_en(dia):
            responder_escrito(admin, escrito, PROCEDE)
    informe = informe_trimestral(date(2027, 4, 1))
    assert informe.bloques[0].totales[2:] == (3, 2, 0, 1, 1)
    assert informe.cifras[1].valor == "14/07/2027"
    client.force_login(admin)
    with reloj.situado_en(date(2027, 7, 2)):
        assert "Informar las quejas" in client.get("/").text
        assert client.get("/escritos/trimestre/?desde=2027-04-01&exportar=xlsx").content.startswith(b"PK")


def test_el_consentimiento_guarda_la_version_y_un_aviso_nuevo_se_pide_leer(client, admin, ana):
    client.force_login(ana)
    assert "Lea nuestro aviso" in client.get("/").text
    client.post("/portal/privacidad/", {"version": 1, "financieros": "on", "sensibles": "on"})
    dado = consentimiento_de(ana.persona)
    assert (dado.aviso.version, dado.financieros, dado.promocion, dado.sensibles) == (1, True, False, False)
    assert "Lea nuestro aviso" not in client.get("/").text
    assert not publicar_aviso(admin, {"simplificado": "Breve.", "integral": "Largo."}).muestra
    assert "Lea nuestro aviso" in client.get("/").text
    with pytest.raises(Conflicto):
        consentir(ana, ana.persona, 1, {})
    client.force_login(admin)
    assert "Breve." in client.get(reverse("nucleo:nueva_persona")).text
    client.logout()
    assert "Texto de muestra" in client.get("/privacidad/1/").text


def test_la_copia_de_los_datos_no_incluye_lo_reservado(admin, ana):
    for datos, reservado in (({"ocupacion": "Agricultora"}, False), ({"riesgo": "alto", "notas": "Sospecha"}, True)):
        guardar_expediente(admin, ana.persona, datos, huella_de(expediente_de(ana.persona, reservado)), (), reservado)
    cumplir_escrito(admin, responder_escrito(admin, escribir(ana, "acceso"), PROCEDE), HECHO)
    html = Documento.objects.get(tipo="datos_personales").html
    assert "Agricultora" in html
    assert "Sospecha" not in html


def test_cancelar_los_datos_espera_al_fin_de_la_poliza_y_luego_los_bloquea(admin, ana):
    suya = poliza(contratante=ana.persona)
    consentir(ana, ana.persona, 1, {"promocion": True})
    escrito = escribir(ana, "cancelacion")
    with pytest.raises(ErrorDeNegocio, match=suya.numero):
        responder_escrito(admin, escrito, PROCEDE)
    fin = suya.dia(suya.fin)
    with reloj.situado_en(fin + timedelta(days=30)):
        cumplir_escrito(admin, responder_escrito(admin, escrito, PROCEDE), HECHO)
        assert escrito.conservar_hasta.year == fin.year + 10
        assert not Usuario.objects.get(pk=ana.pk).is_active
        assert not consentimiento_de(ana.persona).promocion
        with pytest.raises(ErrorDeNegocio, match="canceló sus datos"):
            poliza(contratante=ana.persona)
        consentir(admin, ana.persona, 1, {})
        assert poliza(contratante=ana.persona).numero


def test_una_prima_sobre_el_umbral_no_se_emite_sin_expediente(admin):
    fijar_regla(admin, {"exigidos": ["ocupacion"], "umbral_mxn": 5000})
    assert poliza(1).prima == 3650
    with pytest.raises(ErrorDeNegocio, match="complete el expediente"):
        poliza(2)
