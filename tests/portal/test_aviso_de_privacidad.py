from django.urls import reverse

from nucleo.models import Empresa
from portal.services.privacidad import aviso_de_muestra, publicar_aviso


def test_la_cotizacion_y_el_aviso_de_siniestro_llevan_el_aviso_simplificado(equipo, colectiva, client):
    publicar_aviso(equipo["administrador"], aviso_de_muestra(Empresa.actual()))
    poliza = colectiva.poliza
    client.force_login(equipo["capturista"])
    for url in (
        reverse("polizas:cotizar", args=[poliza.version.producto.clave]),
        reverse("siniestros:avisar", query={"poliza": poliza.token}),
        reverse("siniestros:provisional", args=[poliza.solicitud.token]),
    ):
        assert "Lea el aviso integral" in client.get(url).text, url
