"""Cover, and its papers, between a solicitud's acceptance and its policy."""

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Documento
from polizas.entradas import IncisoPropuesto
from polizas.services.emision import emitir
from polizas.services.papeleria import constar_cobertura
from polizas.services.solicitudes import aceptar, retirar
from siniestros.services.avisos import anotar_provisional
from tests.polizas import fabricas
from tests.ramos.autos.cartera import INICIO, a_las, auto, version

pytestmark = pytest.mark.django_db


@pytest.fixture
def solicitud(equipo):
    incisos = [auto(placas="UNO-1"), IncisoPropuesto(auto(placas="DOS-2"), fabricas.persona("Berta Conductora"))]
    aprobada = version()
    with reloj.situado_en(INICIO):
        return fabricas.solicitud(incisos, INICIO, aprobada)


def test_aceptar_da_la_nota_y_cada_vehiculo_puede_tener_su_certificado(client, equipo, solicitud):
    with pytest.raises(ErrorDeNegocio, match="Solo ampara"):
        constar_cobertura(equipo["capturista"], solicitud)
    aceptar(equipo["suscriptor"], solicitud)
    nota = Documento.objects.get(tipo="nota_de_cobertura")
    assert "UNO-1" in nota.html and "DOS-2" in nota.html
    assert constar_cobertura(equipo["capturista"], solicitud) == nota
    client.force_login(equipo["capturista"])
    client.post(reverse("polizas:certificado_provisional", args=[solicitud.token, 2]))
    certificado = Documento.objects.get(tipo="certificado_provisional").html
    assert [certificado.count(texto) for texto in ("UNO-1", "Berta Conductora")] == [0, 1]
    retirar(equipo["capturista"], solicitud)
    with pytest.raises(ErrorDeNegocio, match="Solo ampara"):
        constar_cobertura(equipo["capturista"], solicitud, 1)


def test_un_choque_entre_la_aceptacion_y_la_emision_se_vuelve_siniestro(equipo, solicitud):
    jefe, choque = equipo["jefe_siniestros"], a_las(INICIO, 15)
    with reloj.situado_en(a_las(INICIO, 18)):
        with pytest.raises(ErrorDeNegocio, match="no tiene cobertura"):
            anotar_provisional(jefe, solicitud, [2], choque, "colision")
        aceptar(equipo["suscriptor"], solicitud)
        with pytest.raises(DatosInvalidos, match="empezó el 01/03/2025 12:00"):
            anotar_provisional(jefe, solicitud, [2], a_las(INICIO, 9), "colision")
        anotar_provisional(jefe, solicitud, [2], choque, "colision")
        assert emitir(equipo["suscriptor"], solicitud).siniestros.get().ocurrencia == choque
