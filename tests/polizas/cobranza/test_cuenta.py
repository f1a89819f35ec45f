from datetime import date, datetime, timedelta
from decimal import Decimal as D
from zoneinfo import ZoneInfo

import pytest
from django.core import mail
from django.db import IntegrityError, transaction

from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Limite, Trabajo, ValorDeSerie, suma
from nucleo.reloj import situado_en
from nucleo.services.transacciones import RequiereAprobacion
from polizas.models import Poliza
from polizas.models.cobranza import PrimaCobrada
from polizas.selectors.cartera_por_cobrar import antiguedad_de_saldos, polizas_con_saldo_a_favor
from polizas.selectors.cobranza import cesada_el, con_cesacion, cuenta_de, en_impago, recibos_de, reembolsable
from polizas.services.borradores import emitir_borrador, preparar_reversion, prever
from polizas.services.cancelacion import cancelar, rehabilitar
from polizas.services.cobranza import pagos
from polizas.services.cobranza.avisos import enviar_avisos
from polizas.services.cobranza.comisiones import liquidar_comisiones
from polizas.services.cobranza.recibos import contar_desde_la_entrega, prorrogar
from polizas.services.emision import importar
from polizas.services.endosos import endosar, preparar_endoso
from tests.apoyo import a_la_vez, texto_de_pdf, vaciar_cola
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema

MEXICO = ZoneInfo("America/Mexico_City")
CESE = datetime(2027, 2, 14, 12, tzinfo=MEXICO)
MINUTO = timedelta(minutes=1)


def saldos(poliza):
    return [recibo.estado.saldo for recibo in poliza.recibos.order_by("pk")]


def comision():
    return PrimaCobrada.objects.aggregate(total=suma("comision"))["total"]


def test_la_emision_expide_los_recibos_del_plan(trimestral):
    assert [(recibo.total, recibo.vence.month) for recibo in recibos_de(trimestral)] == [
        (3712, 1),
        (3132, 4),
        (3132, 7),
        (3132, 10),
    ]
    with pytest.raises(IntegrityError), transaction.atomic():
        trimestral.recibos.update(total=1)


def test_el_recibo_llega_por_correo_con_su_pdf(trimestral):
    vaciar_cola()
    (correo,) = (uno for uno in mail.outbox if uno.subject.startswith("Recibo"))
    texto = texto_de_pdf(correo.attachments[0].content)
    assert all(dato in texto for dato in ("$3,712.00", "$512.00", "14/02/2027 12:00", "tres mil setecientos doce"))


def test_cesa_al_mediodia_del_ultimo_dia(trimestral, cajera):
    pagos.registrar_pago(cajera, trimestral, D("3711.99"))
    with situado_en(CESE - MINUTO):
        assert cesada_el(trimestral) is None
    with situado_en(CESE + MINUTO):
        pagos.registrar_pago(cajera, trimestral, D("0.01"))
        assert cesada_el(trimestral) == con_cesacion(Poliza.objects.all()).get().cesa_el == CESE
        assert en_impago(trimestral, CESE) and not en_impago(trimestral, CESE - MINUTO)


def test_un_pago_a_tiempo_que_se_registra_tarde_conserva_la_cobertura(trimestral, cajera):
    with situado_en(date(2027, 3, 1)):
        pagos.registrar_pago(cajera, trimestral, D(3712), fecha=date(2027, 2, 14))
        assert cesada_el(trimestral) is None


def test_un_cheque_devuelto_hace_cesar_la_poliza_y_quita_la_comision(trimestral, cajera):
    pago = pagos.registrar_pago(cajera, trimestral, D(3712), forma="cheque")
    assert comision() == 250
    with situado_en(date(2027, 3, 1)):
        pagos.revertir_pago(cajera, pago, "Sin fondos")
        assert (cesada_el(trimestral), saldos(trimestral)[0], comision()) == (CESE, 3712, 0)
        with pytest.raises(Conflicto):
            pagos.revertir_pago(cajera, pago, "Otra vez")


def test_la_rehabilitacion_deja_un_hueco(trimestral, cajera):
    with situado_en(date(2027, 3, 1)):
        pagos.pagar_lo_vencido(cajera, trimestral)
        vuelta = rehabilitar(sistema(), trimestral).efecto
    with situado_en(date(2027, 3, 5)):
        assert cesada_el(trimestral) is None
        assert en_impago(trimestral, vuelta - MINUTO) and not en_impago(trimestral, vuelta)
    with situado_en(date(2027, 6, 1)):
        assert cesada_el(trimestral) == datetime(2027, 5, 15, 12, tzinfo=MEXICO)


def test_el_exceso_pasa_a_los_recibos_siguientes_y_luego_se_devuelve(trimestral, cajera):
    pagos.registrar_pago(cajera, trimestral, D(4000))
    assert saldos(trimestral) == [0, 2844, 3132, 3132]
    pago = pagos.registrar_pago(cajera, trimestral, D(9208))
    assert polizas_con_saldo_a_favor().get().a_favor == cuenta_de(trimestral).a_favor == 100
    with pytest.raises(DatosInvalidos, match="saldo a favor"):
        pagos.devolver(cajera, trimestral, D(101))
    pagos.devolver(cajera, trimestral, D(100))
    assert (cuenta_de(trimestral).a_favor, cuenta_de(trimestral).pagado, comision()) == (0, 13108, 1000)
    with pytest.raises(ErrorDeNegocio, match="ya se devolvió"):
        pagos.revertir_pago(cajera, pago, "Sin fondos")


def test_devolver_sin_facultad_pide_aprobacion(trimestral, cajera):
    pagos.registrar_pago(cajera, trimestral, D(20000))
    Limite.objects.filter(usuario=cajera).delete()
    with pytest.raises(RequiereAprobacion):
        pagos.devolver(cajera, trimestral, D(100))


def test_un_endoso_se_reparte_entre_los_recibos_por_vencer_como_en_su_vista_previa(trimestral, cajera):
    pagos.pagar_todo(cajera, trimestral)
    with situado_en(date(2027, 5, 1)):
        borrador = preparar_endoso(sistema(), trimestral, date(2027, 5, 1), "Aumento", incisos={1: {"suma": 2_000_000}})
        previstos = [fila[-1] for fila in prever(sistema(), borrador).previsto.bloques[0].filas]
        endoso = emitir_borrador(sistema(), borrador)
    recibos = list(endoso.recibos.order_by("pk"))
    assert [(uno.vence.month, uno.total) for uno in recibos] == list(zip((7, 10), previstos, strict=True))
    assert sum(uno.neta for uno in recibos) == endoso.prima


def test_revertir_un_endoso_sin_pagar_deshace_su_cese(cajera):
    poliza = fabricas.poliza()
    pagos.pagar_todo(cajera, poliza)
    endoso = endosar(sistema(), poliza, date(2027, 1, 15), "Aumento", incisos={1: {"suma": 730_000}})
    with situado_en(date(2027, 3, 1)):
        assert cesada_el(poliza) == CESE
        reversion = emitir_borrador(sistema(), preparar_reversion(sistema(), endoso, "Error"))
        assert reversion.recibos.get().anula == endoso.recibos.get()
        assert (cesada_el(poliza), saldos(poliza)) == (None, [0, 0, 0])


def test_cancelar_salda_los_ultimos_recibos_y_recupera_la_comision(trimestral, cajera):
    pagos.registrar_pago(cajera, trimestral, D(6844))
    with situado_en(date(2027, 5, 1)):
        nota = cancelar(sistema(), trimestral, date(2027, 5, 1), "mutuo").recibos.get()
    assert (nota.neta, nota.derecho, saldos(trimestral)) == (D("-7095.89"), 0, [0] * 5)
    assert reembolsable(trimestral) == -nota.total - 2 * 3132
    assert comision() == D("290.41")
    with situado_en(date(2027, 12, 1)):
        assert cesada_el(trimestral) is None


def test_cancelar_desde_el_inicio_no_deja_nada_por_cobrar(trimestral):
    cancelar(sistema(), trimestral, date(2027, 1, 15), "inicio")
    assert cuenta_de(trimestral).facturado == cuenta_de(trimestral).por_cobrar == 0


def test_un_subsidio_atrasado_no_hace_cesar_la_poliza(cajera):
    poliza = fabricas.poliza(subsidio_pct=D(40), subsidiante="Programa Ejemplo")
    recibo = poliza.recibos.get()
    assert (recibo.subsidio, recibo.del_contratante) == (1460, 2774)
    pagos.pagar_lo_vencido(cajera, poliza)
    with situado_en(date(2027, 6, 1)):
        assert (cesada_el(poliza), recibos_de(poliza).get().estado.situacion) == (None, "Falta el subsidio")
        pagos.registrar_pago(cajera, poliza, D(1460), parte="subsidio")
        cancelar(sistema(), poliza, date(2027, 1, 15), "inicio")
    assert (reembolsable(poliza), reembolsable(poliza, "subsidio")) == (2774, 1460)


def test_una_compensacion_gana_comision_y_se_devuelve_como_un_pago(trimestral):
    pagos.compensar(sistema(), trimestral, D(3712), "SIN-000001")
    assert (cuenta_de(trimestral).adeudo, comision()) == (9396, 250)
    with pytest.raises(ErrorDeNegocio, match="solo debe"):
        pagos.compensar(sistema(), trimestral, D(9397), "SIN-000002")
    cancelar(sistema(), trimestral, date(2027, 1, 15), "inicio")
    assert reembolsable(trimestral) == 3712


def test_el_plazo_puede_correr_desde_la_entrega_en_dias_habiles(cajera):
    gracia = {"gracia_primer_recibo": 15, "gracia_primer_recibo_unidad": "dias_habiles"}
    poliza = fabricas.poliza(version=fabricas.version_minima(**gracia, gracia_primer_recibo_desde="entrega"))
    poliza.entregada = date(2027, 1, 25)
    contar_desde_la_entrega(sistema(), poliza)
    assert recibos_de(poliza).get().estado.ultimo_dia == date(2027, 2, 16)  # the 1st of February is a holiday


def test_en_colombia_hay_un_mes_desde_la_entrega(cajera):
    gracia = {"gracia_primer_recibo": 1, "gracia_primer_recibo_unidad": "meses"}
    with situado_en(date(2027, 3, 10)):
        poliza = fabricas.poliza(version=fabricas.version_minima("CO", **gracia, gracia_primer_recibo_desde="entrega"))
    poliza.entregada = date(2027, 3, 15)
    contar_desde_la_entrega(sistema(), poliza)
    assert recibos_de(poliza).get().estado.limite == datetime(2027, 4, 16, tzinfo=ZoneInfo("America/Bogota"))


def test_el_plazo_solo_se_amplia_mientras_corre(trimestral, cajera):
    recibo = recibos_de(trimestral)[0]
    prorrogar(cajera, recibo, date(2027, 2, 28), "Convenio")
    with situado_en(date(2027, 2, 20)):
        assert cesada_el(trimestral) is None
    with situado_en(date(2027, 3, 1)), pytest.raises(ErrorDeNegocio, match="rehabilitar"):
        prorrogar(cajera, recibo, date(2027, 3, 31), "Tarde")


def test_una_poliza_en_dolares_se_paga_en_pesos_al_cambio_del_dia(cajera):
    version = fabricas.version_minima(derecho_poliza=0)
    version.producto.moneda = "USD"
    version.producto.save()
    poliza = fabricas.poliza(version=version)
    with pytest.raises(ErrorDeNegocio, match="dólar"):
        pagos.registrar_pago(cajera, poliza, D(1850), moneda="MXN")
    ValorDeSerie.objects.create(serie="usd", fecha=date(2027, 1, 15), valor=D("18.5"), fuente="Inventado")
    assert pagos.registrar_pago(cajera, poliza, D(1850), moneda="MXN").importe == 100


@pytest.mark.parametrize(
    ("importe", "opciones", "campo"),
    [
        (D(0), {}, "importe"),
        (D("1.005"), {}, "importe"),
        (D(1), {"fecha": date(2027, 1, 16)}, "fecha"),
        (D(1), {"parte": "subsidio"}, "parte"),
        (D(1), {"forma": "credito"}, "forma"),
        (D(1), {"moneda": "COP"}, "moneda"),
    ],
)
def test_un_pago_mal_capturado_no_se_guarda(trimestral, cajera, importe, opciones, campo):
    with pytest.raises(DatosInvalidos) as error:
        pagos.registrar_pago(cajera, trimestral, importe, **opciones)
    assert (list(error.value.errores), trimestral.cobros.count()) == ([campo], 0)


def test_solo_cobranza_cobra(trimestral, equipo):
    with pytest.raises(SinPermiso):
        pagos.registrar_pago(equipo["agente"], trimestral, D(1))


def test_una_poliza_importada_conserva_sus_fechas_y_sus_pagos_no_se_repiten(cajera):
    poliza = importar(sistema(), fabricas.propuesta(inicio=date(2026, 6, 1)), "VIEJA-1")
    assert cesada_el(poliza) == datetime(2026, 7, 1, 12, tzinfo=MEXICO)
    for _ in range(2):
        pagos.recibir_pago(sistema(), poliza, {"importe": 4234, "fecha": date(2026, 6, 9)}, clave="viejo:1")
    assert (cesada_el(poliza), poliza.cobros.count(), Trabajo.objects.count()) == (None, 1, 0)


def test_el_estado_de_cuenta_del_agente_liquida_una_sola_vez(trimestral, cajera):
    pagos.pagar_lo_vencido(cajera, trimestral)
    liquidacion = liquidar_comisiones(cajera, trimestral.agente, "MXN", date(2027, 1, 15))
    assert (liquidacion.prima, liquidacion.comision, liquidacion.iva) == (2500, 250, 40)
    with pytest.raises(ErrorDeNegocio, match="no tiene comisiones"):
        liquidar_comisiones(cajera, trimestral.agente, "MXN", date(2027, 1, 15))


def test_antiguedad_de_saldos(trimestral, equipo):
    fabricas.poliza()
    (fila,) = antiguedad_de_saldos(equipo["agente"], date(2027, 5, 16))["MXN"].filas
    assert fila[1:] == [6264, 0, 3132, 0, 3712, 13108, 0]


def test_cada_aviso_se_envia_una_vez(trimestral):
    antes = Trabajo.objects.filter(tarea="nucleo.enviar_correo", argumentos__para="ana@example.com")
    previos = list(antes.values_list("pk", flat=True))
    for dia in (10, 11, 15, 16):
        with situado_en(date(2027, 2, dia)):
            enviar_avisos(sistema())
    asuntos = [uno.argumentos["asunto"][:9] for uno in antes.exclude(pk__in=previos).order_by("pk")]
    assert asuntos == ["Está por ", "Cesó la p"]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_personas_no_devuelven_el_mismo_saldo():
    poliza = fabricas.poliza()
    pagos.registrar_pago(sistema(), poliza, D(4334), avisar=False)
    resultados = a_la_vez(*[lambda: pagos.devolver(sistema(), Poliza.objects.get(), D(100))] * 2)
    assert sorted(type(uno).__name__ for uno in resultados) == ["DatosInvalidos", "Devolucion"]


def test_el_derecho_no_gana_comision_aunque_una_nota_agote_su_recibo(equipo, cajera):
    version = fabricas.version_minima(derecho_poliza=500, comision_pct=10)
    poliza = fabricas.poliza(version=version, agente=equipo["agente"].persona)
    dia = date(2027, 1, 15)
    revertida = cancelar(sistema(), poliza, dia, "inicio")
    emitir_borrador(sistema(), preparar_reversion(sistema(), revertida, "Error"))
    endosar(sistema(), poliza, dia, "Aumento", incisos={1: {"suma": 730_000}})
    pagos.pagar_todo(cajera, poliza)
    cancelar(sistema(), poliza, date(2027, 1, 25), "mutuo")
    assert comision() == 20
