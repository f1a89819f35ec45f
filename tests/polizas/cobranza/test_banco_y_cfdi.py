import uuid
from datetime import date
from decimal import Decimal as D

import pytest

from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.reloj import situado_en
from nucleo.tablas.lector import leer_tabla
from polizas.models.cobranza import DepositoBancario, Pago
from polizas.selectors.cfdi import datos_de_cfdi, limite_del_complemento, movimientos_por_timbrar, pagos_por_timbrar
from polizas.selectors.cobranza import cuenta_de
from polizas.services.cancelacion import cancelar
from polizas.services.cobranza import banco
from polizas.services.cobranza.cfdi import cancelar_cfdi, registrar_cfdi
from polizas.services.cobranza.pagos import pagar_todo, registrar_pago
from tests.polizas import fabricas

ESTADO_DE_CUENTA = """Banco Ejemplo
Fecha;Descripción;Cargos;Depósitos;Saldo
15/01/2027;SPEI rec 1 ANA EJEMPLO;;3,712.00;3712
15/01/2027;Comisión por manejo de cuenta;50.00;;3662
15/01/2027;Pago póliza MIN-000001;;6,264.00;9926
15/01/2027;REC-000004;;3,000.00;12926
15/01/2027;Ventanilla;;100.00;13026
15/01/2027;Ventanilla;;100.00;13126
""".encode("cp1252")


def cargar(usuario, contenido=ESTADO_DE_CUENTA):
    return banco.cargar_estado_de_cuenta(usuario, leer_tabla(contenido, banco.COLUMNAS).filas, "MXN")


def xml(total, folio, cabecera=""):
    return (
        f'{cabecera}<cfdi:Comprobante xmlns:cfdi="c" Total="{total}" TipoDeComprobante="I" MetodoPago="PPD">'
        f'<tfd:TimbreFiscalDigital xmlns:tfd="t" UUID="{folio}"/></cfdi:Comprobante>'
    ).encode()


def test_el_mismo_estado_de_cuenta_no_paga_dos_veces(trimestral, cajera):
    assert cargar(cajera) == (2, 3, 0, 1)
    assert cargar(cajera, ESTADO_DE_CUENTA + b"15/01/2027;Ventanilla;;100.00;13226\n") == (0, 1, 5, 1)
    assert (Pago.objects.count(), cuenta_de(trimestral).por_cobrar) == (2, 3132)


def test_lo_que_no_coincide_espera_con_su_motivo(trimestral, cajera):
    cargar(cajera)
    corto, ajeno, _ = DepositoBancario.objects.filter(estado="en_espera").order_by("pk")
    assert "$3,132.00" in corto.motivo and "no cita" in ajeno.motivo
    banco.aplicar_deposito(cajera, corto, trimestral)
    banco.descartar_deposito(cajera, ajeno, "Renta de un local")
    for resuelto in (corto, ajeno):
        with pytest.raises(Conflicto):
            banco.aplicar_deposito(cajera, resuelto, trimestral)
    assert cuenta_de(trimestral).por_cobrar == 132


def test_un_deposito_por_el_importe_del_subsidio_se_abona_al_subsidio(cajera):
    fabricas.poliza(subsidio_pct=D(40), subsidiante="Programa Ejemplo")
    cargar(cajera, b"Fecha,Referencia,Abono\n15/01/2027,REC-000001,1460\n")
    assert Pago.objects.get().parte == "subsidio"


def test_un_archivo_sin_abonos_se_rechaza(cajera):
    with pytest.raises(ErrorDeNegocio, match="ningún abono"):
        cargar(cajera, b"Fecha,Referencia,Cargo\n15/01/2027,REC-000001,1460\n")


def test_una_prima_fraccionada_es_un_cfdi_con_un_complemento_por_pago(trimestral, cajera):
    emision = movimientos_por_timbrar().get()
    datos = datos_de_cfdi(emision)
    assert (datos["total"], datos["metodo_de_pago"], datos["forma_de_pago"]) == (13108, "PPD", "99")
    assert (datos["receptor"]["rfc"], datos["traslados"][0]["importe"]) == ("XAXX010101000", 1808)
    cfdi = registrar_cfdi(cajera, emision, xml=xml("13108.00", uuid.uuid4()))
    registrar_pago(cajera, trimestral, D(3712))
    with situado_en(date(2027, 4, 20)):
        segundo = registrar_pago(cajera, trimestral, D(3132))
        nota = cancelar(fabricas.sistema(), trimestral, date(2027, 4, 20), "mutuo")
    assert (list(movimientos_por_timbrar()), pagos_por_timbrar().count()) == ([nota], 2)
    complemento = datos_de_cfdi(segundo)
    (documento,) = complemento["pago"]["documentos"]
    assert (documento["parcialidad"], documento["saldo_anterior"]) == (2, 9396)
    assert complemento["timbrar_antes_de"] == date(2027, 5, 5)
    egreso = datos_de_cfdi(nota)
    assert (egreso["tipo"], egreso["relacionados"]) == (
        "E",
        [{"tipo_de_relacion": "01", "uuid": str(cfdi.uuid).upper()}],
    )


def test_pagada_en_el_mes_va_en_una_exhibicion(cajera):
    poliza = fabricas.poliza(contratante=fabricas.persona(identificacion="EJAN800101AA1"))
    pagar_todo(cajera, poliza)
    datos = datos_de_cfdi(poliza.movimientos.get())
    assert (datos["metodo_de_pago"], datos["forma_de_pago"]) == ("PUE", "03")
    assert "código postal de Ana Ejemplo" in datos["faltantes"]


@pytest.mark.parametrize(("dia", "metodo"), [(17, "PUE"), (18, "PPD")])
def test_los_dias_del_cfdi_son_del_producto(cajera, dia, metodo):
    poliza = fabricas.poliza(
        version=fabricas.version_minima(cfdi_dia_de_una_exhibicion=17, cfdi_dia_del_complemento=10)
    )
    with situado_en(date(2027, 2, dia)):
        pago = pagar_todo(cajera, poliza)
    assert datos_de_cfdi(poliza.movimientos.get())["metodo_de_pago"] == metodo
    assert limite_del_complemento(pago) == date(2027, 3, 10)


@pytest.mark.parametrize(
    "contenido",
    [b"no es xml", xml("1.00", uuid.uuid4()), xml("13108.00", uuid.uuid4(), "<!DOCTYPE a>"), xml("13108", "x")],
)
def test_un_xml_que_no_corresponde_no_se_guarda(trimestral, cajera, contenido):
    with pytest.raises(DatosInvalidos):
        registrar_cfdi(cajera, trimestral.movimientos.get(), xml=contenido)


def test_un_cfdi_se_sustituye_despues_de_cancelarlo(trimestral, cajera):
    emision = trimestral.movimientos.get()
    primero = registrar_cfdi(cajera, emision, str(uuid.uuid4()))
    with pytest.raises(Conflicto):
        registrar_cfdi(cajera, emision, str(uuid.uuid4()))
    cancelar_cfdi(cajera, primero, "RFC equivocado")
    assert datos_de_cfdi(emision)["relacionados"][0]["tipo_de_relacion"] == "04"
    assert registrar_cfdi(cajera, emision, str(uuid.uuid4())) != primero
