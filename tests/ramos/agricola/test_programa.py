import pytest

from nucleo.errores import DatosInvalidos
from ramos.agricola.calculo.programa import condiciones
from tarifas.selectors.versiones import tarifa_de
from tests.ramos.agricola import fabricas


@pytest.mark.django_db
def test_fuera_del_programa_el_mensaje_dice_que_se_asegura_en_la_zona():
    tarifa = tarifa_de(fabricas.producto("costos-directos"))
    pedido = {"zona": "Sabana de Bogotá", "modalidad": "riego", "ciclo": "primavera_verano", "fertilizado": True}
    with pytest.raises(DatosInvalidos, match=r"no incluye algodón de riego .* Sí incluye papa de temporal"):
        condiciones(tarifa, pedido | {"cultivo": "algodón"})
