from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.errores import ErrorDeNegocio
from nucleo.models import Trabajo
from polizas.models import Pago, Poliza
from polizas.selectors.cobranza import cesada_el, cuenta_de
from polizas.services.cobranza.avisos import enviar_avisos
from polizas.services.cobranza.banco import recibos_citados
from polizas.services.cobranza.comisiones import liquidar_comisiones
from polizas.services.endosos import endosar
from polizas.services.mudanza.recibos import pedir_recibos_del_plan
from reservas.selectors.conciliacion import fallas
from tests.apoyo import vaciar_cola
from tests.mudanza.apoyo import BODEGA, HOY, avisos, cargar, cifras, errores
from tests.polizas import fabricas


def recibo(numero, vence, neta, derecho=0, **resto):
    iva = D(neta + derecho) * D("0.16")
    importes = {"Prima neta": neta, "Derecho": derecho, "IVA": iva, "Total": neta + derecho + iva}
    return {"Póliza": "V-1", "Recibo": numero, "Vence": vence, **importes, **resto}


def pago(fecha, importe, **resto):
    return {"Póliza": "V-1", "Fecha de pago": fecha, "Importe": importe, **resto}


RECIBOS = [
    recibo("A-7001", "05/01/2027", 2500, 300),
    recibo("A-7002", "10/05/2027", 1000, **{"Último día para pagar": "12/06/2027"}),
    recibo("3/3", "10/09/2027", 500),
]


@pytest.fixture
def poliza(admin):
    cargar(admin, "polizas", [BODEGA | {"robo": "sí", "Agente": "A-1", "Comisión (%)": 10}], recibos="archivo")
    return Poliza.objects.get()


def test_el_saldo_y_la_cesacion_son_los_del_sistema_anterior(admin, poliza):
    assert any("sus recibos" in falla for falla in fallas())
    cargar(admin, "recibos", RECIBOS)
    cargados = cargar(admin, "pagos", [pago("20/01/2027", "3,248.00", Recibo="A-7001")])
    assert [(uno.folio, uno.vence, uno.estado.saldo) for uno in poliza.recibos.order_by("numero")] == [
        ("A-7001", date(2027, 1, 5), 0),
        ("A-7002", date(2027, 5, 10), 1160),
        ("V-1-R3/3", date(2027, 9, 10), 580),
    ]
    assert poliza.momento(cesada_el(poliza)) == "12/06/2027 12:00"
    assert "Quedan cesadas por falta de pago: V-1" in avisos(cargados)
    assert [uno.folio for uno in recibos_citados("Pago recibo a-7002")] == ["A-7002"]
    enviar_avisos(fabricas.sistema())
    assert not Trabajo.objects.exists()
    assert fallas() == []


@pytest.mark.parametrize("tardios", [True, False])
def test_un_pago_tardio_que_se_acepto_no_deja_cesada_la_poliza(admin, poliza, tardios):
    cargar(admin, "recibos", RECIBOS)
    cargar(admin, "pagos", [pago("15/06/2027", 1160), pago("20/03/2027", 3248)], tardios=tardios)
    assert (cesada_el(poliza) is None) == tardios
    assert cuenta_de(poliza).por_cobrar == 580
    assert fallas() == []


def test_la_comision_ya_pagada_no_se_paga_otra_vez(admin, equipo, poliza):
    cargar(admin, "recibos", RECIBOS)
    cargar(admin, "pagos", [pago("20/01/2027", 3248)])
    with pytest.raises(ErrorDeNegocio, match="no tiene comisiones"):
        liquidar_comisiones(equipo["cobranza"], poliza.agente, "MXN", HOY)
    cargar(admin, "pagos", [pago("20/05/2027", 1160)], comisiones=False)
    assert liquidar_comisiones(equipo["cobranza"], poliza.agente, "MXN", HOY).comision == 100


def test_una_nota_de_credito_baja_el_saldo_y_un_endoso_va_a_los_recibos_por_vencer(admin, equipo, poliza):
    cargar(admin, "recibos", [*RECIBOS[:2], recibo("3/3", "10/09/2027", 700), recibo("N-12", "01/04/2027", -200)])
    cargar(admin, "pagos", [pago("20/01/2027", 3248), pago("20/05/2027", 1160)])
    assert cuenta_de(poliza).por_cobrar == 580
    endoso = endosar(equipo["suscriptor"], poliza, HOY, "Más suma", incisos={1: {"suma": 730_000}})
    assert [uno.vence for uno in endoso.recibos.all()] == [date(2027, 9, 10)]
    assert fallas() == []


def test_recibos_que_no_cuadran_se_rechazan(admin, poliza):
    assert "suman $3,500.00" in errores(admin, "recibos", RECIBOS[:2])[0][2]
    malos = [RECIBOS[0] | {"Total": 3000}, RECIBOS[1], RECIBOS[2] | {"Recibo": "A-7002"}, RECIBOS[0] | {"Póliza": "X"}]
    assert [error[:2] for error in errores(admin, "recibos", malos)] == [(2, "Total"), (4, "Recibo"), (5, "Póliza")]
    assert "aún no tiene recibos" in errores(admin, "pagos", [pago("20/01/2027", 100)])[0][2]
    assert not poliza.recibos.exists()


def test_repetir_no_agrega_y_lo_que_difiere_se_senala(admin, poliza):
    pagos = [pago("20/01/2027", 1000), pago("20/01/2027", 1000)]
    for _ in range(2):
        cargar(admin, "recibos", RECIBOS)
        ultima = cargar(admin, "pagos", pagos)
    assert (poliza.recibos.count(), Pago.objects.count(), cifras(ultima)["Ya estaban cargados"]) == (3, 2, "2")
    assert errores(admin, "pagos", [pagos[0], pago("20/01/2027", 1001)])[0][:2] == (3, "Importe")
    assert errores(admin, "recibos", [*RECIBOS[:2], RECIBOS[2] | {"Vence": "11/09/2027"}])[0][:2] == (4, "Vence")


def test_los_pagos_de_una_poliza_emitida_aqui_no_se_importan(admin):
    propia = fabricas.poliza()
    assert "se emitió aquí" in errores(admin, "pagos", [pago("20/01/2027", 1) | {"Póliza": propia.numero}])[0][2]


def test_los_recibos_que_no_llegan_se_calculan_con_el_plan(admin, poliza):
    pedir_recibos_del_plan(admin)
    vaciar_cola()
    assert [(uno.folio, uno.neta) for uno in poliza.recibos.all()] == [("REC-000001", 4000)]
    assert "ya tiene recibos calculados" in errores(admin, "recibos", RECIBOS)[0][2]
    assert fallas() == []
