import pytest

from nucleo import reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Empresa
from polizas.entradas import IncisoPropuesto
from polizas.services.asiento import Vetado
from polizas.services.endosos import endosar
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, sistema
from tests.ramos.agricola import fabricas as cultivos


@pytest.fixture(autouse=True)
def _fondo(equipo):
    Empresa.objects.update(es_fondo=True)


def test_un_fondo_solo_asegura_a_sus_socios():
    socia, ajeno = persona("Socia Ejemplo", es_socio=True), persona("Ajeno Ejemplo")
    with pytest.raises(Vetado, match="Ajeno Ejemplo"):
        fabricas.poliza(contratante=ajeno)
    colectiva = fabricas.poliza([IncisoPropuesto({"suma": 1000}, socia)], contratante=ajeno)
    with pytest.raises(Vetado, match="Ajeno Ejemplo"):
        endosar(sistema(), colectiva, reloj.hoy(), "Alta", altas=[IncisoPropuesto({"suma": 1000}, ajeno)])


def test_un_fondo_solo_asegura_en_los_municipios_de_sus_estatutos(equipo):
    Empresa.objects.update(municipios="Ríoverde\r\nCerritos")
    with reloj.situado_en(cultivos.SIEMBRA):
        version = cultivos.producto(inspeccion_previa=False)
        assert cultivos.poliza(equipo, version, datos=cultivos.MAIZ | {"municipio": "rioverde"}).prima
        for contratante, municipio, mensaje in (
            ("Bruno Ejemplo", "Matehuala", "no incluyen Matehuala"),
            ("Carla Ejemplo", "", "Indique"),
        ):
            with pytest.raises(ErrorDeNegocio, match=mensaje):
                cultivos.poliza(
                    equipo, version, contratante=contratante, datos=cultivos.MAIZ | {"municipio": municipio}
                )
