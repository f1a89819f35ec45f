from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.errores import DatosInvalidos, SinPermiso
from nucleo.models import Documento, suma
from nucleo.services.documentos import pedir_documento
from polizas.documentos.cobranza import RECIBO
from polizas.models.cobranza import PrimaCobrada
from polizas.selectors.comision_cedida import reduccion_de, reduccion_del_recibo
from polizas.services import solicitudes
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.endosos import endosar
from tests.apoyo import texto_de_pdf
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema


@pytest.fixture
def cedida(equipo, cajera):
    """Tariff 10,000; of a commission of 15 % the agent gives up 5."""
    agente = equipo["agente"].persona
    return {"incisos": [{"suma": 1_000_000}], "agente": agente, "comision_pct": D(15), "comision_cedida_pct": D(5)}


def test_lo_que_cede_el_agente_baja_la_prima_y_consta_en_la_poliza_y_en_los_recibos(cajera, cedida):
    cotizacion = solicitudes.cotizar(sistema(), fabricas.propuesta(plan="trimestral", **cedida))
    assert (cotizacion.prima, reduccion_de(cotizacion)) == (9500, 500)
    poliza = emitir(sistema(), solicitudes.presentar(sistema(), cotizacion))
    pagar_todo(cajera, poliza)
    assert PrimaCobrada.objects.aggregate(prima=suma("prima"), comision=suma("comision")) == {
        "prima": 9500,
        "comision": 1000,
    }
    assert [reduccion_del_recibo(recibo) for recibo in poliza.recibos.all()] == [125] * 4
    assert "$500.00" in texto_de_pdf(Documento.objects.get(tipo="poliza"))
    assert "$125.00 MXN, ya descontados" in texto_de_pdf(pedir_documento(cajera, RECIBO, poliza.recibos.first()))


def test_un_endoso_lleva_la_misma_reduccion(cedida):
    poliza = fabricas.poliza(**cedida)
    endoso = endosar(sistema(), poliza, date(2027, 1, 15), "Aumento", incisos={1: {"suma": 1_200_000}})
    assert (endoso.prima, reduccion_del_recibo(endoso.recibos.get()), reduccion_de(poliza)) == (1900, 100, 600)


@pytest.mark.parametrize(
    ("cambio", "mensaje"), [({"comision_cedida_pct": D(16)}, "más que su"), ({"agente": None}, "Sin agente")]
)
def test_no_se_cede_una_comision_que_no_hay(cedida, cambio, mensaje):
    with pytest.raises(DatosInvalidos, match=mensaje):
        fabricas.solicitud(**cedida | cambio)


def test_la_cesion_la_anota_el_personal(equipo, cajera):
    with pytest.raises(SinPermiso):
        solicitudes.cotizar(equipo["agente"], fabricas.propuesta(contratante=None, comision_cedida_pct=D(1)))
