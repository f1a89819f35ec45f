from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.db import DatabaseError, transaction

from nucleo import reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Documento, Limite, ValorDeSerie
from nucleo.series import SerieSinValor
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.documentos import puede_ver_documento
from nucleo.services.transacciones import RequiereAprobacion
from polizas.entradas import IncisoPropuesto
from polizas.selectors.cobranza import adeudo, cuenta_de
from polizas.selectors.vigor import cubre
from polizas.services.cobranza.pagos import pagar_lo_vencido
from polizas.services.cobranza.pagos import registrar_pago as pagar_prima
from siniestros import puntos
from siniestros.demo.pasos import continuar
from siniestros.models import Asiento, Finiquito
from siniestros.selectors.saldos import saldos_de
from siniestros.services.ajustes import ajustar, aprobar_ajuste, devolver_ajuste
from siniestros.services.finiquitos import aceptar_finiquito, emitir_finiquito
from siniestros.services.ordenes import anticipar, anular_orden, ordenar_gasto, ordenar_pago
from siniestros.services.pagos import registrar_pago
from siniestros.services.reservas import estimar, reservar
from siniestros.services.resoluciones import reabrir
from tarifas.contrato.liquidacion import Indemnizacion, Liquidacion
from tarifas.contrato.registro import ramo
from tests.apoyo import texto_de_pdf
from tests.polizas import fabricas as polizas
from tests.siniestros.fabricas import hace, libro, lineas, poliza_en_curso, siniestro
from tests.tarifas.constructores import version_aprobada


def pagos(siniestro):
    return list(siniestro.ordenes.filter(estado="pagada").values_list("beneficiario", "pagado"))


def test_del_aviso_al_cierre_el_libro_cuenta_cada_paso(equipo, jefe, ajustador):
    caso = siniestro(equipo, hasta="en_ajuste", perdida_estimada=D(50_000))
    estimar(ajustador, caso, D(90_000))
    registrar_pago(jefe, anticipar(jefe, caso.afectaciones.get(), D(20_000)))
    continuar(equipo, caso, {"perdida": D("81000.50")})
    assert libro(caso) == [
        ("indemnizacion", "estimacion", 50_000, 0),
        ("indemnizacion", "ajuste", 40_000, 0),
        ("indemnizacion", "anticipo", -20_000, 20_000),
        ("indemnizacion", "ajuste", D("-8999.50"), 0),
        ("indemnizacion", "final", D("-61000.50"), D("61000.50")),
    ]
    assert caso.estado == "cerrado"
    texto = texto_de_pdf(Documento.objects.get(tipo="finiquito"))
    for esperado in ("Anticipos y pagos anteriores -$20,000.00", "$61,000.50", "sesenta y un mil pesos 50/100 M.N."):
        assert esperado in texto


def test_ni_el_libro_ni_el_finiquito_se_pueden_alterar(equipo):
    siniestro(equipo)
    for cambio in (lambda: Asiento.objects.update(pagado=1), lambda: Finiquito.objects.update(importe=1)):
        with pytest.raises(DatabaseError), transaction.atomic():
            cambio()


def test_quien_propone_el_ajuste_no_lo_aprueba_y_un_ajustador_no_toca_lo_ajeno(equipo, jefe, ajustador):
    sin_asignar = siniestro(equipo, hasta="avisado")
    with pytest.raises(SinPermiso, match="no está asignado"):
        estimar(ajustador, sin_asignar, D(1))
    ajuste = ajustar(jefe, continuar(equipo, sin_asignar, hasta="en_ajuste"), {"perdida": 100})
    for usuario in (jefe, ajustador):
        with pytest.raises(SinPermiso):
            aprobar_ajuste(usuario, ajuste)
    devolver_ajuste(equipo["direccion"], ajuste, "Falta la factura")
    with pytest.raises(Conflicto):
        aprobar_ajuste(equipo["direccion"], ajuste)


def test_la_facultad_de_pago_es_acumulada_por_siniestro(equipo, jefe):
    Limite.objects.filter(usuario=jefe, facultad="pago").update(importe=30_000)
    caso = siniestro(equipo, hasta="en_ajuste")
    anticipar(jefe, caso.afectaciones.get(), D(20_000))
    with pytest.raises(RequiereAprobacion) as espera:
        anticipar(jefe, caso.afectaciones.get(), D(20_000))
    assert caso.ordenes.count() == 1
    resolver_aprobacion(equipo["direccion"], espera.value.aprobacion, True)
    assert anticipar(jefe, caso.afectaciones.get(), D(20_000)).folio == "OP-000002"
    with pytest.raises(RequiereAprobacion):
        aprobar_ajuste(jefe, ajustar(equipo["ajustador"], caso, {"perdida": 45_000}))


def test_una_reserva_no_pasa_de_la_facultad_ni_del_limite(equipo, ajustador):
    Limite.objects.filter(usuario=ajustador).update(importe=10_000)
    caso = siniestro(equipo, hasta="en_ajuste")
    with pytest.raises(RequiereAprobacion):
        estimar(ajustador, caso, D(10_001))
    with pytest.raises(DatosInvalidos, match="quedan"):
        reservar(equipo["direccion"], caso, {caso.afectaciones.get(): D(365_001)}, motivo="Prueba")
    assert libro(caso) == []


def test_la_prima_pendiente_se_compensa_al_pagar(equipo):
    poliza = poliza_en_curso([{"suma": 540_000}], dias=10, pagada=False)
    caso = siniestro(equipo, poliza)
    assert lineas(caso.finiquitos.get().memoria)["Prima pendiente de pago"] == -6_264
    assert (pagos(caso), adeudo(poliza), saldos_de(caso).pagado) == ([("Ana Ejemplo", 73_736)], 0, 80_000)


def test_la_prima_que_se_pago_despues_del_finiquito_ya_no_se_descuenta(equipo):
    poliza = poliza_en_curso([{"suma": 540_000}], dias=10, pagada=False)
    caso = siniestro(equipo, poliza, hasta="por_pagar")
    pagar_prima(equipo["cobranza"], poliza, D(6_000))
    assert pagos(continuar(equipo, caso)) == [("Ana Ejemplo", 79_736)]
    assert cuenta_de(poliza).a_favor == 0


def test_a_un_productor_solo_se_le_descuenta_su_parte_de_la_prima_del_grupo(equipo):

    incisos = [
        IncisoPropuesto({"suma": D(suma)}, asegurado=polizas.persona(f"Socio {suma}")) for suma in (100_000, 300_000)
    ]
    poliza = poliza_en_curso(incisos, dias=10, pagada=False)
    assert pagos(siniestro(equipo, poliza, 10_000)) == [("Socio 100000", 8_840)]
    assert pagos(siniestro(equipo, poliza, 10_000)) == [("Socio 100000", 10_000)]
    assert pagos(siniestro(equipo, poliza, 10_000, incisos=[2])) == [("Socio 300000", 6_520)]


def test_el_acreedor_cobra_primero_hasta_su_adeudo(equipo):
    poliza = poliza_en_curso(beneficiario=polizas.persona("Banco Ficticio", cuenta_bancaria="032180000118359719"))
    caso = siniestro(equipo, poliza, adeudos={"Banco Ficticio": D(50_000)})
    assert pagos(caso) == [("Banco Ficticio", 50_000), ("Ana Ejemplo", 30_000)]
    assert caso.ordenes.first().cuenta == "032180000118359719"


def test_los_terceros_cobran_directo_y_entre_todos_no_rebasan_el_limite(equipo, minimo):
    terceros = [
        Indemnizacion(1, "rc", D(importe), tercero=nombre) for nombre, importe in (("Luis", 600_000), ("Eva", 400_000))
    ]
    minimo(liquidar=lambda caso, ajuste: Liquidacion(terceros, ()))
    poliza = poliza_en_curso([{"rc": True}], dias=10, pagada=False)
    assert pagos(siniestro(equipo, poliza, causa="choque")) == [("Luis", 300_000), ("Eva", 200_000)]
    assert saldos_de(siniestro(equipo, poliza, causa="choque")).pagado == 500_000  # this limit is per claim


def test_la_perdida_total_termina_el_inciso_y_devuelve_las_coberturas_no_afectadas(equipo, sin_bisiesto):
    poliza = poliza_en_curso([{"robo": True}, {}], dias=165)
    with reloj.situado_en(poliza.inicio + timedelta(days=165, hours=2)):
        cuando = hace(horas=1)
        caso = siniestro(equipo, poliza, 365_000, total=True, ocurrencia=cuando)
    devuelta = D("1160.00")  # 200 of the 365 days of theft's 1,825, with IVA
    assert lineas(caso.finiquitos.get().memoria)["Devolución de la prima no devengada"] == devuelta
    assert (pagos(caso), cuenta_de(poliza).a_favor) == ([("Ana Ejemplo", 365_000 + devuelta)], 0)
    assert [bool(cubre(inciso, cuando + timedelta(hours=1))) for inciso in poliza.incisos.order_by("numero")] == [
        False,
        True,
    ]
    assert saldos_de(caso).pagado == 365_000


def test_en_la_perdida_total_se_descuentan_tambien_los_recibos_por_vencer(equipo):
    poliza = poliza_en_curso([{"robo": True}], dias=40, pagada=False, plan="trimestral")
    with reloj.situado_en(hace(39)):
        pagar_lo_vencido(equipo["cobranza"], poliza)
    debia = adeudo(poliza)
    caso = siniestro(equipo, poliza, 365_000, total=True)
    cuentas = lineas(caso.finiquitos.get().memoria)
    assert cuentas["Prima pendiente de pago"] == -debia
    assert pagos(caso) == [("Ana Ejemplo", 365_000 - debia + cuentas["Devolución de la prima no devengada"])]
    assert adeudo(poliza) == 0


def test_pagar_tarde_agrega_la_mora_hasta_el_dia_del_pago(equipo):
    with reloj.situado_en(date(2025, 3, 1)):
        caso = siniestro(equipo, poliza_en_curso(dias=20), 100_000, hasta="por_pagar")
    valores = [
        ("udi", date(2025, 3, 31), "8.421934"),
        ("ccp_udis", date(2025, 4, 1), "4.0"),
        ("ccp_udis", date(2025, 5, 1), "4.2"),
    ]
    ValorDeSerie.objects.bulk_create(ValorDeSerie(serie=serie, fecha=dia, valor=valor) for serie, dia, valor in valores)
    with reloj.situado_en(date(2025, 5, 15)):
        with pytest.raises(SerieSinValor, match=r"UDI.*15/05/2025"):
            continuar(equipo, caso)
        ValorDeSerie.objects.create(serie="udi", fecha=date(2025, 5, 15), valor="8.463251")
        continuar(equipo, caso)
    assert pagos(caso) == [("Ana Ejemplo", D("101121.27"))]
    assert libro(caso)[-1] == ("mora", "pago", 0, D("1121.27"))


def test_en_colombia_el_finiquito_tardio_trae_los_intereses_con_la_ultima_tasa_publicada(equipo):
    with reloj.situado_en(date(2025, 9, 1)):
        poliza = poliza_en_curso([{"suma": 20_000_000}], dias=20, version=polizas.version_minima("CO"))
        caso = siniestro(equipo, poliza, 10_000_000, hasta="aprobado")
    ValorDeSerie.objects.create(serie="interes_bancario", fecha=date(2025, 10, 1), valor=17)
    with reloj.situado_en(date(2025, 11, 30)):
        continuar(equipo, caso)
    assert round(lineas(caso.finiquitos.get().memoria)["Intereses por mora"]) == 380_432
    assert pagos(caso) == [("Ana Ejemplo", caso.finiquitos.get().importe)]


@pytest.mark.parametrize(("pais", "pagado", "por_cobrar"), [("MX", 300_000, -120_000), ("CO", 180_000, 0)])
def test_con_otro_seguro_mexico_paga_todo_y_repite_y_colombia_paga_su_parte(equipo, pais, pagado, por_cobrar):
    poliza = poliza_en_curso([{"suma": 600_000}], version=polizas.version_minima(pais))
    otros = {"otros_seguros": [{"aseguradora": "Otra", "suma": 400_000}]}
    caso = siniestro(equipo, poliza, 300_000, hasta="pagado", comunes=otros)
    assert (saldos_de(caso).pagado, saldos_de(caso).reserva) == (pagado, por_cobrar)


@pytest.mark.parametrize(("lider", "desembolso"), [(False, D("100000.01")), (True, D("60000.01"))])
def test_en_coaseguro_el_libro_lleva_nuestra_parte_y_solo_la_lider_paga_todo(equipo, lider, desembolso):
    poliza = poliza_en_curso(coaseguro=[{"aseguradora": "Otra", "participacion_pct": D(40), "lider": lider}])
    caso = siniestro(equipo, poliza, "100000.01", perdida_estimada=D("33333.33"))
    saldo = saldos_de(caso)
    assert (saldo.pagado, saldo.pagado_propio, saldo.reserva_propia) == (D("100000.01"), D("60000.01"), 0)
    assert pagos(caso) == [("Ana Ejemplo", desembolso)]


@pytest.mark.parametrize(("acreditable", "costo"), [(False, 58_000), (True, 50_000)])
def test_el_iva_de_una_reparacion_es_costo_del_siniestro_si_no_se_acredita(equipo, jefe, acreditable, costo):
    poliza = poliza_en_curso(version=polizas.version_minima(iva_acreditable_en_siniestros=acreditable))
    caso = siniestro(equipo, poliza, hasta="en_ajuste")
    registrar_pago(jefe, anticipar(jefe, caso.afectaciones.get(), D(50_000), "proveedor", "Taller", iva=D(8_000)))
    assert (pagos(caso), saldos_de(caso).pagado) == ([("Taller", 58_000)], costo)


def test_los_gastos_no_consumen_el_limite_y_pueden_llegar_tras_el_cierre(equipo, jefe):
    caso = siniestro(equipo, perdida=365_000)
    orden = ordenar_gasto(jefe, caso.afectaciones.get(), D(3_000), "Despacho Ficticio")
    assert saldos_de(caso, "gasto").reserva == 3_000
    anular_orden(jefe, ordenar_gasto(jefe, caso.afectaciones.get(), D(500), "Por error"), "Duplicada")
    registrar_pago(equipo["cobranza"], orden)
    assert (saldos_de(caso).pagado, saldos_de(caso).reserva) == (368_000, 0)


def test_un_finiquito_se_corrige_con_otro_que_lo_cita(equipo, jefe):
    caso = siniestro(equipo, poliza_en_curso(dias=10, pagada=False), hasta="aceptado")
    with pytest.raises(DatosInvalidos, match="Motivo"):
        emitir_finiquito(jefe, caso, compensar=D(0))
    primero, segundo = caso.finiquitos.get(), emitir_finiquito(jefe, caso, compensar=D(0), motivo="Pagará aparte")
    assert (segundo.corrige, segundo.importe, segundo.complementario) == (primero, 80_000, False)
    with pytest.raises(Conflicto, match="sin efecto"):
        ordenar_pago(jefe, primero)
    with pytest.raises(ErrorDeNegocio, match="aún no acepta"):
        ordenar_pago(jefe, segundo)


def test_solo_el_propio_asegurado_acepta_y_el_pago_se_ordena_y_se_registra_una_vez(equipo, jefe):
    caso = siniestro(equipo, hasta="por_aceptar")
    finiquito = caso.finiquitos.get()
    with pytest.raises(SinPermiso):
        aceptar_finiquito(equipo.dar_acceso("otro", polizas.persona("Otro")), finiquito)
    assert aceptar_finiquito(equipo.dar_acceso("ana", caso.asegurado), finiquito).aceptante == "Ana Ejemplo"
    [orden] = ordenar_pago(jefe, finiquito)
    with pytest.raises(Conflicto):
        ordenar_pago(jefe, finiquito)
    registrar_pago(jefe, orden)
    with pytest.raises(Conflicto, match="ya está pagada"):
        registrar_pago(jefe, orden)


def test_una_orden_anulada_se_emite_de_nuevo_sin_repetir_la_ya_pagada(equipo, jefe):
    poliza = poliza_en_curso(beneficiario=polizas.persona("Banco Ficticio"))
    caso = siniestro(equipo, poliza, hasta="por_pagar", adeudos={"Banco Ficticio": D(50_000)})
    al_banco, a_ana = caso.ordenes.all()
    registrar_pago(jefe, al_banco)
    anular_orden(jefe, a_ana, "Cuenta equivocada")
    assert pagos(continuar(equipo, caso)) == [("Banco Ficticio", 50_000), ("Ana Ejemplo", 30_000)]


def test_al_reabrir_se_paga_solo_el_complemento(equipo, jefe):
    caso = siniestro(equipo)
    reabrir(jefe, caso, "Aparecieron más daños")
    continuar(equipo, caso, {"perdida": 95_000})
    assert libro(caso)[-1] == ("indemnizacion", "complementario", -15_000, 15_000)
    assert caso.finiquitos.last().complementario


def test_una_reaccion_puede_vetar_el_pago_y_nada_queda_a_medias(equipo, monkeypatch):
    def vetar(usuario, siniestro, asientos):
        raise ErrorDeNegocio(f"Vetado: {asientos[0].pagado}")

    poliza = poliza_en_curso(dias=10, pagada=False)
    caso = siniestro(equipo, poliza, hasta="por_pagar")
    monkeypatch.setattr(puntos.al_asentar, "registrados", [vetar])
    with pytest.raises(ErrorDeNegocio, match="Vetado: 80000"):
        continuar(equipo, caso)
    assert (pagos(caso), adeudo(poliza)) == ([], 4_234)


def test_una_deuda_en_dolares_se_paga_en_pesos_al_cambio_del_dia(equipo):
    en_dolares = replace(ramo("minimo").muestras()[0], clave="minimo-usd", moneda="USD")
    ValorDeSerie.objects.create(serie="usd", fecha=reloj.hoy(), valor="18.25")
    caso = siniestro(equipo, poliza_en_curso(version=version_aprobada("minimo", en_dolares)), 1_000)
    assert lineas(caso.ordenes.get().memoria_del_pago)["Se entrega en pesos"] == 18_250
    assert saldos_de(caso).pagado == 1_000


def test_el_asegurado_no_ve_el_cuadro_de_ajuste_antes_que_el_finiquito(equipo):
    caso = siniestro(equipo, hasta="aprobado")
    ana, cuadro = equipo.dar_acceso("ana", caso.asegurado), Documento.objects.get(tipo="cuadro_de_ajuste")
    assert not puede_ver_documento(ana, cuadro)
    continuar(equipo, caso, hasta="por_aceptar")
    assert puede_ver_documento(ana, cuadro)
