from datetime import date
from decimal import Decimal as D

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from nucleo import reloj
from nucleo.candados import sin_candados
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import ValorDeSerie
from polizas.selectors.cobranza import adeudo, reembolsable
from reservas.selectors.conciliacion import fallas
from siniestros.demo.pasos import continuar
from siniestros.models import Asiento, Clase, OrdenDePago
from siniestros.selectors.conciliacion import descuadres
from siniestros.selectors.saldos import saldos_de
from siniestros.services.ajustes import ajustar, aprobar_ajuste
from siniestros.services.ordenes import anticipar, ordenar_gasto
from siniestros.services.pagos import registrar_pago
from siniestros.services.resoluciones import reabrir
from siniestros.services.reversos import revertir_pago
from tests.reaseguro.fabricas import contrato
from tests.siniestros.fabricas import libro, lineas, poliza_en_curso, siniestro

SERIES = {
    "udi": {date(2025, 3, 31): "8.421934", date(2025, 5, 15): "8.463251", date(2025, 5, 31): "8.5"},
    "ccp_udis": {date(2025, 4, 1): "4.0", date(2025, 5, 1): "4.2"},
}


@pytest.fixture
def vencido(equipo):
    """100,000 approved, due on 31 March 2025."""
    for serie, valores in SERIES.items():
        ValorDeSerie.objects.bulk_create(ValorDeSerie(serie=serie, fecha=d, valor=v) for d, v in valores.items())
    with reloj.situado_en(date(2025, 3, 1)):
        return siniestro(equipo, poliza_en_curso([{"suma": 500_000}], dias=20), 100_000, hasta="aprobado")


def abonar(jefe, caso, importe, dia=date(2025, 5, 15)):
    with reloj.situado_en(dia):
        return registrar_pago(jefe, anticipar(jefe, caso.afectaciones.get(), D(importe)))


def test_un_abono_tardio_va_a_intereses_luego_a_actualizacion_y_al_final_a_la_deuda(equipo, jefe, vencido):
    abono = abonar(jefe, vencido, 30_000)
    partes = lineas(abono.memoria_del_pago)
    assert (abono.pagado, partes["Intereses por mora"], partes["Actualización por mora"], abono.principal) == (
        30_000,
        D("630.68"),
        D("490.59"),
        D("28878.73"),
    )
    with reloj.situado_en(date(2025, 5, 31)):
        continuar(equipo, vencido)
    # 71,121.27 × 8.5 / 8.463251 × (1 + 1.25 × 4.2 % × 16 / 365)
    assert vencido.ordenes.last().pagado == vencido.finiquitos.get().importe == D("71594.48")
    assert (saldos_de(vencido, Clase.INDEMNIZACION).pagado, fallas()) == (100_000, [])


def test_pagar_en_partes_el_mismo_dia_cuesta_lo_mismo_que_pagar_de_una_vez(equipo, jefe, vencido):
    with pytest.raises(DatosInvalidos, match=r"mayor que la mora, \$1,121.27"):
        abonar(jefe, vencido, 1_000)
    assert [abonar(jefe, vencido, importe).pagado for importe in (30_000, 20_000)] == [30_000, 20_000]
    with reloj.situado_en(date(2025, 5, 15)):
        continuar(equipo, vencido)
    assert saldos_de(vencido).pagado == D("101121.27")


def test_lo_que_un_ajuste_agrega_despues_del_abono_debe_mora_desde_el_vencimiento(equipo, jefe, ajustador, vencido):
    abonar(jefe, vencido, 30_000)
    with reloj.situado_en(date(2025, 5, 15)):
        aprobar_ajuste(jefe, ajustar(ajustador, vencido, {"perdida": D(200_000)}))
        continuar(equipo, vencido)
    assert saldos_de(vencido, Clase.MORA).pagado == 2 * D("1121.27")


def test_un_pago_devuelto_se_revierte_con_asientos_nuevos_y_se_paga_otra_vez(equipo, client):
    contrato("cuota_parte", {"cesion_pct": 40, "comision_pct": 25}, desde=date(2020, 1, 1), hasta=date(2099, 1, 1))
    caso = siniestro(equipo)
    orden, antes = caso.ordenes.get(), libro(caso)
    with pytest.raises(SinPermiso):
        revertir_pago(equipo["ajustador"], orden, "Error")
    client.force_login(equipo["cobranza"])
    url = reverse("siniestros:revertir_pago", args=[orden.token])
    assert url in client.get(orden.get_absolute_url()).text
    assert "Pago revertido" in client.post(url, {"motivo": "Cuenta cancelada"}, follow=True).text
    caso.refresh_from_db()
    assert libro(caso) == [*antes, ("indemnizacion", "reverso", 80_000, -80_000)]
    assert (caso.estado, caso.afectaciones.get().comprometido, fallas()) == ("aceptado", 80_000, [])
    with pytest.raises(Conflicto, match="Pago revertido"):
        revertir_pago(equipo["cobranza"], orden, "Otra vez")
    with pytest.raises(IntegrityError), transaction.atomic():
        OrdenDePago.objects.update(pagado=1)

    continuar(equipo, caso)
    assert list(caso.ordenes.values_list("estado", "pagado")) == [("revertida", 80_000), ("pagada", 80_000)]
    assert (caso.estado, saldos_de(caso).pagado, saldos_de(caso).reserva, fallas()) == ("cerrado", 80_000, 0, [])


def test_la_mora_sigue_corriendo_tras_un_pago_revertido(equipo, jefe, vencido):
    with reloj.situado_en(date(2025, 3, 20)):
        continuar(equipo, vencido)
    with reloj.situado_en(date(2025, 5, 15)):
        revertir_pago(jefe, vencido.ordenes.get(), "Cheque devuelto")
        vencido.refresh_from_db()
        continuar(equipo, vencido)
    assert vencido.ordenes.last().pagado == D("101121.27")


def test_al_revertir_vuelve_a_deberse_la_prima_descontada(equipo, jefe):
    poliza = poliza_en_curso(dias=10, pagada=False)
    prima, caso = adeudo(poliza), siniestro(equipo, poliza)
    revertir_pago(jefe, caso.ordenes.get(), "Error de captura")
    assert (adeudo(poliza), fallas()) == (prima, [])
    caso.refresh_from_db()
    continuar(equipo, caso)
    assert (adeudo(poliza), caso.ordenes.last().pagado, fallas()) == (0, 80_000 - prima, [])


def test_al_revertir_el_asegurado_no_pierde_la_prima_que_se_le_devolvia(equipo, jefe):
    poliza = poliza_en_curso([{"suma": 80_000, "robo": True}])
    caso = siniestro(equipo, poliza, total=True)
    primera = caso.ordenes.get()
    revertir_pago(jefe, primera, "Cuenta cancelada")
    assert reembolsable(poliza) == primera.devolucion > 0
    caso.refresh_from_db()
    continuar(equipo, caso)
    assert (caso.ordenes.last().pagado, reembolsable(poliza), fallas()) == (primera.pagado, 0, [])


def test_un_anticipo_ya_descontado_solo_se_revierte_tras_reabrir(equipo, jefe):
    caso = siniestro(equipo, hasta="en_ajuste")
    anticipo = registrar_pago(jefe, anticipar(jefe, caso.afectaciones.get(), D(10_000)))
    continuar(equipo, caso, {"perdida": D(80_000)})
    with pytest.raises(ErrorDeNegocio, match="reabra el siniestro"):
        revertir_pago(jefe, anticipo, "No llegó")
    reabrir(jefe, caso, "El anticipo no llegó")
    revertir_pago(jefe, anticipo, "No llegó")
    continuar(equipo, caso, {"perdida": D(80_000)})
    assert (caso.ordenes.last().pagado, saldos_de(caso).pagado, fallas()) == (10_000, 80_000, [])


def test_los_abonos_tardios_se_revierten_del_ultimo_al_primero(jefe, vencido):
    primero, segundo = abonar(jefe, vencido, 30_000), abonar(jefe, vencido, 20_000, date(2025, 5, 31))
    with pytest.raises(ErrorDeNegocio, match=segundo.folio):
        revertir_pago(jefe, primero, "Error")
    for abono in (segundo, primero):
        revertir_pago(jefe, abono, "Error")
    assert (saldos_de(vencido).pagado, saldos_de(vencido).reserva) == (0, 100_000)


def test_revertir_un_gasto_no_reabre_el_siniestro_y_conciliar_vigila_el_reverso(equipo, jefe):
    caso = siniestro(equipo)
    gasto = registrar_pago(jefe, ordenar_gasto(jefe, caso, D(2_000), "Peritos Ejemplo"))
    revertir_pago(jefe, gasto, "Factura duplicada")
    caso.refresh_from_db()
    assert (caso.estado, saldos_de(caso, Clase.GASTO).incurrido, fallas()) == ("cerrado", 0, [])
    with sin_candados():
        Asiento.objects.filter(tipo="reverso").update(pagado_total=D(-1))
    assert gasto.folio in descuadres()[0]
