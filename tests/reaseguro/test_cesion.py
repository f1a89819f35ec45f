from datetime import date, timedelta
from decimal import Decimal as D
from io import BytesIO

import openpyxl
import pytest
from django.db import IntegrityError, transaction
from django.db.models import F
from django.urls import reverse

from nucleo import reloj
from nucleo.candados import sin_candados
from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Aprobacion, Documento, suma
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.transacciones import RequiereAprobacion
from polizas.services.borradores import emitir_borrador, preparar_reversion, prever
from polizas.services.cancelacion import cancelar
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.endosos import endosar, preparar_endoso
from reaseguro.calculo.estudio import estudiar
from reaseguro.models import Contrato, PrimaCedida, Reasegurador, SiniestroCedido
from reaseguro.selectors.cuadre import descuadres
from reaseguro.selectors.cuentas import renglones_de, saldo
from reaseguro.selectors.historia import historia_propia
from reaseguro.selectors.neto import neto_de_escenario
from reaseguro.services import contratos, cuentas
from siniestros.demo.pasos import continuar, llevar
from siniestros.services.eventos import crear_evento, vincular
from siniestros.services.resoluciones import desistir
from tests.apoyo import texto_de_pdf
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato, panel, por_contrato

M = D(1_000_000)
ENERO, JULIO = date(2027, 1, 1), date(2027, 7, 1)
CUOTA = {"cesion_pct": 40, "comision_pct": 25}
EXCEDENTE = {"retencion": 2 * M, "plenos": 4}
CAPA = {"prioridad": M, "limite": 4 * M, "prima_deposito": 200_000, "reinstalaciones": 1}


@pytest.fixture(autouse=True)
def _en_diciembre(equipo):
    with reloj.situado_en(ENERO):
        fabricas.version_minima()
    with reloj.situado_en(date(2027, 12, 1)):
        yield
    assert list(descuadres()) == []


def poliza(suma_asegurada=M, cuota_pct=1, inicio=ENERO, **campos):
    with reloj.situado_en(inicio):
        nueva = fabricas.poliza([{"suma": suma_asegurada, "cuota_pct": cuota_pct}], inicio, **campos)
        pagar_todo(sistema(), nueva)
    return nueva


def siniestro(equipo, poliza, perdida, dia=JULIO, **opciones):
    return llevar(equipo, poliza, poliza.instante(dia), "incendio", {"perdida": perdida}, **opciones)


def test_la_emision_cede_la_cuota_y_gana_su_comision():
    contrato("cuota_parte", CUOTA)
    poliza()
    assert por_contrato(PrimaCedida.objects) == {"cuota_parte": 4000, "retenido": 6000}
    assert por_contrato(PrimaCedida.objects, "comision") == {"cuota_parte": 1000}


def test_un_contrato_no_toma_lo_que_esta_fuera_de_su_alcance():
    contrato("cuota_parte", CUOTA, ramos=["autos"])
    contrato("cuota_parte", CUOTA, orden=2, zonas=["Norte"])
    contrato("cuota_parte", CUOTA, orden=3, desde=JULIO)
    contrato("cuota_parte", CUOTA, orden=4, moneda="COP")
    poliza()
    assert not PrimaCedida.objects.exists()


def test_un_riesgo_sin_capacidad_espera_su_facultativo(equipo):
    contrato("excedente", EXCEDENTE)
    with reloj.situado_en(ENERO):
        solicitud = fabricas.solicitud([{"suma": 12 * M, "cuota_pct": D("0.3")}], ENERO)
        with pytest.raises(RequiereAprobacion, match=r"capacidad del reaseguro en \$2,000,000.00"):
            emitir(equipo["suscriptor"], solicitud)
        with pytest.raises(SinPermiso):
            contratos.colocar_facultativo(equipo["suscriptor"], solicitud, "Inciso 1", {"suma_cedida": 2 * M}, panel())
        contratos.colocar_facultativo(equipo["reaseguro"], solicitud, "Inciso 1", {"suma_cedida": 2 * M}, panel())
        emitida = emitir(equipo["suscriptor"], solicitud)
        pagar_todo(sistema(), emitida)
    assert por_contrato(PrimaCedida.objects) == {"retenido": 6000, "excedente": 24000, "facultativo": 6000}
    siniestro(equipo, emitida, 3 * M)
    assert por_contrato(SiniestroCedido.objects, "pagado") == {
        "retenido": M / 2,
        "excedente": 2 * M,
        "facultativo": M / 2,
    }


def test_con_aprobacion_el_exceso_se_retiene_y_un_endoso_que_no_lo_agranda_no_espera(equipo):
    contrato("excedente", EXCEDENTE)
    with reloj.situado_en(ENERO):
        solicitud = fabricas.solicitud([{"suma": 12 * M, "cuota_pct": D("0.3")}], ENERO)
        with pytest.raises(RequiereAprobacion):
            emitir(equipo["suscriptor"], solicitud)
        resolver_aprobacion(equipo["direccion"], Aprobacion.objects.get(), True)
        emitida = emitir(equipo["suscriptor"], solicitud)
        endosar(equipo["suscriptor"], emitida, JULIO, "Mudanza", incisos={1: {"domicilio": "Calle Ficticia 2"}})
    assert por_contrato(PrimaCedida.objects) == {"retenido": 12000, "excedente": 24000}


def test_un_facultativo_a_media_vigencia_no_toma_la_prima_ni_los_siniestros_de_antes(equipo):
    contrato("excedente", {"retencion": 365_000, "plenos": 1})
    una, octubre = poliza(730_000), date(2027, 10, 1)
    antes = siniestro(equipo, una, 1000, date(2027, 3, 1))
    for dia, suma_asegurada in ((JULIO, 1_095_000), (octubre, 1_460_000)):
        borrador = preparar_endoso(sistema(), una, dia, "Ampliación", incisos={1: {"suma": suma_asegurada}})
        with pytest.raises(RequiereAprobacion, match=r"\$365,000.00"):
            emitir_borrador(equipo["suscriptor"], borrador)
        colocacion = (equipo["reaseguro"], borrador, "Inciso 1", {"suma_cedida": 365_000}, panel())
        contratos.colocar_facultativo(*colocacion, dia)
        assert not Aprobacion.objects.filter(estado="pendiente").exists()
        endoso = emitir_borrador(equipo["suscriptor"], borrador)
        assert por_contrato(PrimaCedida.objects.filter(movimiento=endoso))["facultativo"] == endoso.prima
    primas = por_contrato(PrimaCedida.objects)
    assert (primas["facultativo"], primas["retenido"] + primas["excedente"]) == (1840 + 920, 7300)
    assert por_contrato(SiniestroCedido.objects.filter(siniestro=antes), "pagado") == {
        "retenido": 500,
        "excedente": 500,
    }
    with pytest.raises(ErrorDeNegocio, match="desde el mismo día"):
        contratos.colocar_facultativo(*colocacion, octubre)
    with pytest.raises(ErrorDeNegocio, match="La póliza va del"):
        contratos.colocar_facultativo(*colocacion, date(2026, 12, 31))


def test_el_endoso_cambia_las_cuotas_desde_su_fecha_y_la_reversion_las_devuelve(equipo):
    contrato("excedente", {"retencion": 365_000, "plenos": 4})
    una = poliza(365_000)
    antes, despues = (siniestro(equipo, una, 1000, dia) for dia in (JULIO - timedelta(1), JULIO))
    borrador = preparar_endoso(sistema(), una, JULIO, "Ampliación", incisos={1: {"suma": 730_000}})
    previsto = next(uno for uno in prever(sistema(), borrador).previsto.bloques if uno.titulo == "Cesión al reaseguro")
    endoso = emitir_borrador(sistema(), borrador)
    assert [fila[1] for fila in previsto.filas] == [1840, 0]
    assert por_contrato(PrimaCedida.objects) == {"retenido": 3650, "excedente": 1840}
    assert set(PrimaCedida.objects.exclude(contrato=None).values_list("desde", flat=True)) == {JULIO}
    assert por_contrato(SiniestroCedido.objects.filter(siniestro=antes), "pagado") == {"retenido": 1000}
    assert por_contrato(SiniestroCedido.objects.filter(siniestro=despues), "pagado") == {
        "retenido": 500,
        "excedente": 500,
    }
    emitir_borrador(sistema(), preparar_reversion(sistema(), endoso, "Error"))
    assert por_contrato(PrimaCedida.objects) == {"retenido": 3650}
    assert por_contrato(SiniestroCedido.objects, "pagado") == {"retenido": 2000}


def test_por_ocurrencia_se_ceden_solo_los_dias_del_contrato_y_la_cancelacion_los_devuelve():
    contrato("cuota_parte", CUOTA, desde=JULIO, por_ocurrencia=True)
    una = poliza(365_000)
    assert por_contrato(PrimaCedida.objects)["cuota_parte"] == 736
    cancelar(sistema(), una, date(2027, 7, 11), "asegurado")
    assert por_contrato(PrimaCedida.objects)["cuota_parte"] == 40


def test_un_contrato_tardio_se_aplica_a_lo_ya_suscrito_y_anularlo_lo_devuelve(equipo):
    siniestro(equipo, poliza(), 50_000)
    tardio = contrato("cuota_parte", CUOTA, partes=(30, 20))
    assert por_contrato(PrimaCedida.objects) == {"cuota_parte": 2000, "retenido": 8000}
    assert por_contrato(SiniestroCedido.objects, "pagado") == {"cuota_parte": 10_000, "retenido": 40_000}
    with pytest.raises(IntegrityError), transaction.atomic():
        tardio.panel.update(porcentaje=1)
    ejecutar_ahora(contratos.anular_contrato(equipo["reaseguro"], tardio, "Error de captura"))
    assert por_contrato(PrimaCedida.objects) == {"retenido": 10_000}
    assert por_contrato(SiniestroCedido.objects, "pagado") == {"retenido": 50_000}


def test_dos_contratos_del_mismo_orden_no_entran_en_vigor():
    contrato("cuota_parte", CUOTA)
    with pytest.raises(ErrorDeNegocio, match="se traslapan"):
        contrato("excedente", EXCEDENTE, orden=1)
    assert Contrato.objects.filter(estado="vigente").count() == 1


def test_el_exceso_recupera_en_orden_de_ocurrencia_sobre_lo_incurrido_y_lo_pagado(equipo):
    capa = contrato("xl_riesgo", {"capas": [CAPA | {"tasa_pct": 100, "prima_minima": 160_000}]}, por_ocurrencia=True)
    tercero = siniestro(equipo, poliza(10 * M), D("4.5") * M, date(2027, 9, 1), hasta="aprobado")
    assert capa.siniestros.aggregate(p=suma("pagado"), i=suma("incurrido")) == {"p": 0, "i": D("3.5") * M}
    assert not capa.cargos.filter(concepto="reinstalacion").exists()
    primero, segundo = (siniestro(equipo, poliza(10 * M), n * M, date(2027, n, 1)) for n in (3, 6))
    continuar(equipo, tercero)
    pagado = dict(capa.siniestros.values_list("siniestro").annotate(total=suma("pagado")))
    assert pagado == {primero.pk: 2 * M, segundo.pk: 4 * M, tercero.pk: 2 * M}
    assert dict(capa.cargos.values_list("concepto").annotate(t=suma("importe"))) == {
        "deposito": 200_000,
        "reinstalacion": 200_000,
    }
    with pytest.raises(ErrorDeNegocio, match="cuando termina su vigencia"):
        contratos.ajustar_contrato(equipo["reaseguro"], capa)
    with reloj.situado_en(date(2028, 1, 15)):
        for _ in range(2):
            contratos.ajustar_contrato(equipo["reaseguro"], capa)
    cargos = dict(capa.cargos.values_list("concepto").annotate(t=suma("importe")))
    assert cargos == {"deposito": 200_000, "ajuste": 100_000, "reinstalacion": 300_000}


def test_un_siniestro_que_baja_de_la_prioridad_devuelve_lo_recuperado(equipo):
    capa = contrato("xl_riesgo", {"capas": [CAPA]}, por_ocurrencia=True)
    grande = siniestro(equipo, poliza(10 * M), M / 2, hasta="en_ajuste", perdida_estimada=3 * M)
    assert capa.siniestros.aggregate(i=suma("incurrido")) == {"i": 2 * M}
    continuar(equipo, grande, {"perdida": M / 2})
    assert capa.siniestros.aggregate(p=suma("pagado"), i=suma("incurrido")) == {"p": 0, "i": 0}


def test_los_siniestros_de_un_evento_se_recuperan_juntos(equipo):
    catastrofico = contrato("xl_evento", {"capas": [CAPA]}, por_ocurrencia=True)
    polizas = [poliza(), poliza()]
    casos = [siniestro(equipo, una, 800_000) for una in polizas]
    assert not catastrofico.siniestros.exists()
    instante = casos[0].ocurrencia
    evento = crear_evento(sistema(), "Sismo", instante - timedelta(1), instante + timedelta(1))
    for caso in casos:
        vincular(sistema(), caso, evento)
    assert por_contrato(catastrofico.siniestros, "pagado") == {"xl_evento": 600_000}
    assert neto_de_escenario([(una.tramos.get(), M) for una in polizas], instante, "MXN") == M


def test_un_siniestro_desistido_no_abre_la_ventana_de_su_evento(equipo):
    catastrofico = contrato("xl_evento", {"capas": [CAPA]}, por_ocurrencia=True)
    vacio = siniestro(equipo, poliza(), 1000, hasta="en_ajuste", perdida_estimada=1000)
    casos = [siniestro(equipo, poliza(), 800_000, JULIO + timedelta(dias)) for dias in (2, 4)]
    evento = crear_evento(sistema(), "Huracán", vacio.ocurrencia, vacio.ocurrencia + timedelta(5))
    for caso in (vacio, *casos):
        vincular(sistema(), caso, evento)
    assert not por_contrato(catastrofico.siniestros, "pagado")
    desistir(equipo["jefe_siniestros"], vacio, "No hubo daños")
    assert por_contrato(catastrofico.siniestros, "pagado") == {"xl_evento": 600_000}


def test_el_stop_loss_trabaja_sobre_lo_que_deja_la_cuota(equipo):
    contrato("cuota_parte", {"cesion_pct": 50})
    parada = contrato("stop_loss", {"prioridad_pct": 80, "limite_pct": 40, "limite": 3500})
    siniestro(equipo, poliza(2 * M), 26_000)
    assert por_contrato(parada.siniestros, "pagado") == {"stop_loss": 3500}


def test_la_cuenta_del_reasegurador_con_comision_escalonada(equipo, client):
    escala = [{"siniestralidad_pct": 40, "comision_pct": 35}, {"siniestralidad_pct": 70, "comision_pct": 20}]
    cuota = contrato("cuota_parte", CUOTA | {"escala": escala, "utilidad_pct": 10}, partes=(75, 25))
    una = poliza()
    siniestro(equipo, una, 5000)
    lider, usuario = Reasegurador.objects.get(nombre="Re 1"), equipo["reaseguro"]
    assert saldo(renglones_de(lider, "MXN")) == 3000 - 750 - 1500
    with reloj.situado_en(date(2028, 1, 15)):
        contratos.ajustar_contrato(usuario, cuota)
        estado = cuentas.emitir_estado(usuario, lider, "MXN", ENERO, reloj.hoy())
        cuentas.liquidar(usuario, lider, "MXN", estado.saldo, reloj.hoy(), "SPEI 1")
        client.force_login(usuario)
        periodo = {"moneda": "MXN", "desde": "2027-01-01", "hasta": "2027-12-01"}
        libro = client.get(reverse("reaseguro:bordereaux", args=[lider.token]), periodo)
    assert estado.saldo == 3000 - 900 - 1500 - 60
    assert "$540.00" in texto_de_pdf(Documento.objects.get(folio=estado.folio))
    assert saldo(renglones_de(lider, "MXN")) == 0
    primas, siniestros = (list(hoja.values) for hoja in openpyxl.load_workbook(BytesIO(libro.getvalue())))
    assert any(una.numero in fila for fila in primas)
    assert (primas[-1][-2:], siniestros[-1][-2]) == ((3000, 750), 1500)


def test_la_comision_y_la_utilidad_se_ajustan_solo_sobre_la_prima_devengada(equipo):
    escala = [{"siniestralidad_pct": 40, "comision_pct": 35}, {"siniestralidad_pct": 70, "comision_pct": 20}]
    cuota = contrato("cuota_parte", CUOTA | {"escala": escala, "utilidad_pct": 10}, hasta=date(2027, 6, 30))
    siniestro(equipo, poliza(365_000), 1400, date(2027, 3, 1))

    def cargos(dia):
        with reloj.situado_en(dia):
            contratos.ajustar_contrato(equipo["reaseguro"], cuota)
        return dict(cuota.cargos.values_list("concepto").annotate(t=suma("importe")))

    # After 200 days, 560 of claims on 800 earned is 70 %; on the whole 1,460 it is under 40 %.
    assert cargos(ENERO + timedelta(200)) == {"comision": 200 - 160, "utilidad": -8}
    assert cargos(date(2028, 1, 15)) == {"comision": 365 - 511, "utilidad": D("-38.90")}


def test_la_simulacion_con_la_historia_propia_da_lo_que_se_cedio(equipo):
    programa = [contrato("excedente", EXCEDENTE), contrato("xl_riesgo", {"capas": [CAPA]})]
    siniestro(equipo, poliza(8 * M), 6 * M)
    poliza()
    simulado = estudiar(list(historia_propia("MXN")), [uno.pacto for uno in programa]).datos["contratos"]
    assert [uno["recuperado"] for uno in simulado] == [D("4.5") * M, M / 2]
    assert por_contrato(SiniestroCedido.objects.exclude(contrato=None), "pagado") == {
        "excedente": D("4.5") * M,
        "xl_riesgo": M / 2,
    }
    assert simulado[0]["prima"] == por_contrato(PrimaCedida.objects)["excedente"] == 60_000


def test_el_cuadre_nombra_lo_que_se_altero(equipo):
    contrato("cuota_parte", CUOTA)
    caso = siniestro(equipo, poliza(), 5000)
    with transaction.atomic():
        with sin_candados():
            PrimaCedida.objects.filter(contrato=None).update(importe=F("importe") + 1)
            SiniestroCedido.objects.filter(contrato=None).delete()
        fallas = list(descuadres())
        transaction.set_rollback(True)
    assert [caso.poliza.numero in falla for falla in fallas] == [True, False, False]
    assert caso.folio in fallas[1]
