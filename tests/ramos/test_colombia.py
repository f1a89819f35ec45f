"""The ramos whose samples are Mexican, sold by a Colombian insurer."""

from datetime import date
from decimal import Decimal

import pytest

from nucleo import reloj
from polizas.selectors.cobranza import recibos_de
from tarifas.contrato import registro
from tarifas.contrato.muestras import muestras_del_ramo
from tests.polizas import fabricas
from tests.ramos.autos.cartera import auto
from tests.ramos.incendio.casos import BODEGA
from tests.tarifas.constructores import version_aprobada


def test_cada_ramo_tiene_muestras_en_los_dos_paises_y_solo_se_adaptan_las_que_faltan():
    assert all({una.pais for una in muestras_del_ramo(ramo)} == {"MX", "CO"} for ramo in registro.ramos())
    agricola = registro.ramo("agricola")
    assert muestras_del_ramo(agricola) == list(agricola.muestras())


@pytest.mark.parametrize(
    ("ramo", "muestra", "inciso", "unidad"),
    [("autos", "autos-1995-co", auto(), "unidad_de_cuenta"), ("incendio", "incendio-1994-co", BODEGA, "indice")],
)
def test_una_muestra_mexicana_se_vende_con_la_hora_el_iva_y_el_salario_de_colombia(db, ramo, muestra, inciso, unidad):
    with reloj.situado_en(date(2027, 3, 15)):
        poliza = fabricas.poliza([inciso], version=version_aprobada(ramo, muestra))
    cargo = recibos_de(poliza).get().cargo
    assert (poliza.moneda, poliza.version.procedencia, poliza.tarifa.parametros[unidad]) == (
        "COP",
        "inventada",
        "smdlv",
    )
    assert poliza.momento(poliza.inicio, final=True) == "15/03/2027 24:00"
    assert abs(cargo.iva - (cargo.total - cargo.iva) * Decimal("0.19")) < Decimal("0.05")
