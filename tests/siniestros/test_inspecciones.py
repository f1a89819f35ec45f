"""Inspections work for any ramo; these use the crop's actas because they are the richest."""

import json
from datetime import timedelta
from io import BytesIO
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.urls import reverse
from PIL import Image

from nucleo import reloj
from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Usuario
from nucleo.services.archivos import leer_archivo
from siniestros.demo.actas import firma_de_muestra, levantar
from siniestros.models import Acta, ImagenDeCampo
from siniestros.selectors.inspecciones import actas_firmadas
from siniestros.services.inspecciones import asignacion
from siniestros.services.inspecciones.actas import firmar
from siniestros.services.resoluciones import cerrar
from siniestros.services.tramite import asignar
from tests.apoyo import a_la_vez
from tests.ramos.agricola import fabricas as f

LOTE = f.lote_perdido() | {"hectareas_total": 10}


@pytest.fixture
def siniestro(equipo):
    with reloj.situado_en(reloj.hoy() - timedelta(days=20)):
        poliza = f.poliza(equipo, f.producto(inspeccion_previa=False))
    return f.siniestro(equipo, poliza, hasta="en_ajuste")


@pytest.fixture
def colega(equipo):
    return Usuario.objects.create(
        email="colega@example.com", nombre="Otra Ejemplo", roles=["ajustador"], registro="M-2"
    )


class Telefono:
    def __init__(self, client, usuario, siniestro):
        self.client, self.inspeccion = client, siniestro.inspecciones.first()
        client.force_login(usuario)

    def imagen(self, contenido=None, clave=None, **campos):
        url = reverse("siniestros:campo_imagen", args=[self.inspeccion.token, clave or uuid4()])
        return self.client.post(
            url, {"imagen": SimpleUploadedFile("foto.jpg", contenido or firma_de_muestra(5)), **campos}
        )

    def sobre(self, **cambios):
        firma = self.imagen(firma="1").json()["imagen"]
        base = {
            "tipo": "siniestro",
            "visita": reloj.ahora().isoformat(),
            "firma_del_inspector": firma,
            "sin_firma": "No estaba",
        }
        return base | {"datos": {"lotes": [LOTE]}} | cambios

    def enviar(self, sobre, clave=None):
        url = reverse("siniestros:campo_acta", args=[self.inspeccion.token, clave or uuid4()])
        return self.client.post(url, json.dumps(sobre), "application/json")

    def asignaciones(self):
        return self.client.get(reverse("siniestros:campo_asignaciones")).json()["asignaciones"]


@pytest.fixture
def telefono(client, equipo, siniestro):
    return Telefono(client, equipo["ajustador"], siniestro)


def test_asignar_un_siniestro_abre_su_visita_y_reasignarlo_la_mueve(equipo, siniestro, telefono, colega):
    (visita,) = telefono.asignaciones()
    assert (visita["tipo"], visita["bienes"][0]["datos"]["hectareas"]) == ("siniestro", "10")
    asignar(equipo["jefe_siniestros"], siniestro, colega)
    assert telefono.asignaciones() == []
    assert siniestro.inspecciones.get().inspector == colega


def test_repetir_un_envio_no_duplica_nada(telefono):
    clave, sobre = uuid4(), telefono.sobre()
    assert telefono.imagen(clave=sobre["firma_del_inspector"]).status_code == 200
    assert telefono.enviar(sobre, clave).json() == telefono.enviar(sobre, clave).json()
    assert (Acta.objects.count(), ImagenDeCampo.objects.count()) == (1, 1)
    assert telefono.enviar(sobre | {"notas": "Otra cosa"}, clave).status_code == 409
    assert telefono.enviar(sobre | {"notas": "Otra cosa", "corrige": str(clave)}).status_code == 200
    assert Acta.objects.get(token=clave).correccion.notas == "Otra cosa"


def test_el_acta_llega_aunque_el_siniestro_se_haya_reasignado_y_cerrado(equipo, siniestro, telefono, colega):
    asignar(equipo["jefe_siniestros"], siniestro, colega)
    cerrar(equipo["jefe_siniestros"], siniestro, "Sin daño")
    assert "se reasignó a Otra Ejemplo" in telefono.enviar(telefono.sobre()).json()["incidencia"]


def test_quien_nunca_tuvo_la_visita_no_envia_nada(client, siniestro, colega):
    ajeno = Telefono(client, colega, siniestro)
    assert ajeno.imagen().status_code == ajeno.enviar({"datos": {}}).status_code == 404


@pytest.mark.parametrize(
    ("cambio", "campo"),
    [
        ({"datos": {"lotes": [LOTE | {"hectareas": 11}]}}, "datos.lotes.0.hectareas"),
        ({"datos": {"lotes": [LOTE | {"inciso": 2}]}}, "datos.lotes.0.inciso"),
        ({"datos": []}, ""),
        ({"tipo": "previa"}, "tipo"),
        ({"visita": "2001-01-01T10:00"}, "visita"),
        ({"visita": "2190-01-01T10:00"}, "visita"),
        ({"sin_firma": ""}, "firma_del_asegurado"),
        ({"fotos": [{"imagen": "no-enviada"}]}, "fotos"),
        ({"latitud": "22"}, "latitud"),
    ],
)
def test_lo_que_el_servidor_rechaza_nombra_su_campo(telefono, cambio, campo):
    respuesta = telefono.enviar(telefono.sobre(**cambio))
    assert (respuesta.status_code, list(respuesta.json()["errores"])) == (422, [campo])
    assert not Acta.objects.exists()


def test_las_fotografias_se_revisan_se_enderezan_y_se_encogen(telefono):
    assert "no es una imagen" in telefono.imagen(b"<svg></svg>").json()["errores"][""]
    acostada, exif = BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (3200, 1000)).save(acostada, "JPEG", exif=exif)
    telefono.imagen(acostada.getvalue())
    assert Image.open(BytesIO(leer_archivo(ImagenDeCampo.objects.get().archivo))).size == (500, 1600)


def test_un_acta_firmada_no_cambia_y_se_corrige_con_otra(equipo, siniestro, colega):
    ajustador = equipo["ajustador"]
    acta = levantar(ajustador, siniestro, "siniestro", {"lotes": [LOTE]})
    with pytest.raises(DatabaseError), transaction.atomic():
        Acta.objects.update(notas="Retoque")
    with pytest.raises(SinPermiso):
        asignacion.pedir_correccion(colega, acta, "No es mía")
    asignacion.pedir_correccion(ajustador, acta, "Las inversiones eran otras")
    nueva = levantar(ajustador, siniestro, "siniestro", {"lotes": [LOTE | {"inversiones": 5000}]})
    assert (nueva.corrige, nueva.motivo) == (acta, "Las inversiones eran otras")
    assert [una.datos["lotes"][0]["inversiones"] for una in actas_firmadas(siniestro)] == [5000]
    with pytest.raises(ErrorDeNegocio, match="ya fue corregida"):
        asignacion.pedir_correccion(ajustador, acta, "Otra vez")


def test_el_ajustador_solo_se_programa_en_su_siniestro(equipo, siniestro, colega):
    for quien, inspector in ((colega, colega), (equipo["ajustador"], colega)):
        with pytest.raises(SinPermiso):
            asignacion.programar(quien, siniestro, "recoleccion", inspector)
    dos_veces = {
        asignacion.programar(equipo["ajustador"], siniestro, "recoleccion", equipo["ajustador"]) for _ in range(2)
    }
    assert len(dos_veces) == 1


def test_el_acta_y_sus_fotos_son_solo_de_su_asegurado(equipo, siniestro, client):
    acta = levantar(equipo["ajustador"], siniestro, "siniestro", {"lotes": [LOTE]}, 1, notas="<b>ojo</b>")
    urls = acta.get_absolute_url(), reverse("nucleo:archivo", args=[acta.fotografias.get().archivo.token])
    client.force_login(equipo.dar_acceso("ana", siniestro.asegurado))
    assert "&lt;b&gt;ojo" in client.get(urls[0]).text
    assert client.get(urls[1]).status_code == 200
    for ajeno in (equipo.dar_acceso("otro", f.persona(equipo, "Otro Ejemplo")), equipo["agente"]):
        client.force_login(ajeno)
        assert {client.get(url).status_code for url in urls} <= {403, 404}


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_envios_simultaneos_dejan_un_acta(equipo, siniestro, telefono):
    sobre, clave = telefono.sobre(), uuid4()
    datos = sobre.pop("datos")

    def enviar():
        return firmar(equipo["ajustador"], siniestro.inspecciones.get(), clave, sobre, datos)

    assert a_la_vez(enviar, enviar) == [Acta.objects.get()] * 2


def test_el_siguiente_paso_del_ajustador_es_su_visita_mientras_no_la_haga(client, equipo, siniestro):
    def enlaces(rol):
        client.force_login(equipo[rol])
        return [enlace.url for enlace in client.get(siniestro.get_absolute_url()).context["paso"].enlaces]

    visita, ajustar = siniestro.inspecciones.get().url_de_campo, reverse("siniestros:ajustar", args=[siniestro.token])
    assert enlaces("ajustador") == [visita, ajustar]
    assert visita not in enlaces("jefe_siniestros")
    siniestro.inspecciones.update(estado="realizada")
    assert enlaces("ajustador") == [ajustar]
