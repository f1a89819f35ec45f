import threading
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.core.mail import EmailMessage

from nucleo import reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Aprobacion, Documento, Trabajo, suma
from nucleo.services.autoridad import resolver_aprobacion
from nucleo.services.ejecucion import ejecutar
from nucleo.services.transacciones import RequiereAprobacion
from polizas import puntos
from polizas.entradas import IncisoPropuesto
from polizas.models import Borrador, Partida, Poliza, Solicitud
from polizas.selectors.impacto import recalcular_cartera
from polizas.selectors.polizas import incisos_visibles, polizas_visibles
from polizas.services import borradores, solicitudes
from polizas.services.borradores import emitir_borrador, revertir
from polizas.services.emision import emitir, importar
from polizas.services.endosos import endosar, preparar_endoso
from tests.apoyo import a_la_vez
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, propuesta, sistema, version_minima

pytestmark = pytest.mark.django_db


def test_una_cotizacion_no_necesita_cliente_pero_la_solicitud_si():
    cotizacion = solicitudes.cotizar(sistema(), propuesta(contratante=None))
    with pytest.raises(DatosInvalidos, match="quién contrata"):
        solicitudes.presentar(sistema(), cotizacion)
    solicitud = solicitudes.presentar(sistema(), cotizacion, contratante=persona())
    assert (solicitud.folio, solicitud.folio_de_cotizacion, solicitud.prima) == ("SOL-000001", "COT-000001", 3650)
    assert emitir(sistema(), solicitud) == emitir(sistema(), solicitud) == Poliza.objects.get(numero="MIN-000001")


def test_una_cotizacion_vencida_no_se_presenta():
    cotizacion = solicitudes.cotizar(sistema(), propuesta())
    with reloj.situado_en(reloj.hoy() + timedelta(days=31)), pytest.raises(ErrorDeNegocio, match="venció"):
        solicitudes.presentar(sistema(), cotizacion)


def test_un_rechazo_lleva_motivos_y_no_se_emite():
    solicitud = fabricas.solicitud()
    with pytest.raises(DatosInvalidos, match="Explique"):
        solicitudes.rechazar(sistema(), solicitud, ["otro"])
    assert solicitudes.rechazar(sistema(), solicitud, ["capacidad"], "Zona saturada").motivos[-1] == "Zona saturada"
    with pytest.raises(Conflicto, match="Rechazada"):
        emitir(sistema(), solicitud)


def test_un_requisito_o_un_veto_detienen_la_emision_sin_gastar_folio(monkeypatch):
    class Falla(puntos.Reaccion):
        def aplicar(self, efecto):
            raise ErrorDeNegocio("Sin capacidad.")

    solicitud = fabricas.solicitud()
    for punto, obstaculo in ((puntos.requisitos, lambda _: ["Sin capacidad."]), (puntos.reacciones, Falla())):
        with monkeypatch.context() as parche, pytest.raises(ErrorDeNegocio, match="Sin capacidad"):
            parche.setattr(punto, "registrados", [*punto.registrados, obstaculo])
            emitir(sistema(), solicitud)
    assert not Partida.objects.exists()
    assert emitir(sistema(), solicitud).numero == "MIN-000001"


def test_con_cobertura_provisional_la_poliza_empieza_al_recibir_la_solicitud():
    version = version_minima(cobertura_provisional=True, hora_inicio=0)
    with reloj.situado_en(date(2027, 3, 1)):
        solicitud = fabricas.solicitud(inicio=date(2027, 3, 9), fin=date(2027, 10, 1), version=version)
    with reloj.situado_en(date(2027, 3, 5)):
        assert emitir(sistema(), solicitud).vigencia == "Del 01/03/2027 10:00 al 30/09/2027 24:00"


def test_cambiar_una_solicitud_anula_su_aprobacion(equipo):
    solicitud = fabricas.solicitud(datos={"descuento_pct": 40})
    with pytest.raises(RequiereAprobacion, match="Descuento"):
        solicitudes.aceptar(equipo["suscriptor"], solicitud)
    resolver_aprobacion(equipo["direccion"], Aprobacion.objects.get(), aprobar=True)
    solicitudes.aceptar(equipo["suscriptor"], solicitud)
    solicitudes.modificar(equipo["capturista"], solicitud, replace(solicitudes.propuesta_de(solicitud), plan="mensual"))
    with pytest.raises(RequiereAprobacion):
        emitir(equipo["suscriptor"], solicitud)


def test_un_endoso_no_rebasa_las_facultades_poco_a_poco(equipo):
    poliza, hoy = fabricas.poliza([{"suma": 90_000_000}, {}]), reloj.hoy()
    with pytest.raises(RequiereAprobacion, match="Suma asegurada"):
        endosar(equipo["suscriptor"], poliza, hoy, "Aumento", incisos={2: {"suma": 20_000_000}})
    resolver_aprobacion(equipo["direccion"], Aprobacion.objects.get(), aprobar=True)
    emitir_borrador(equipo["suscriptor"], Borrador.objects.get())
    assert endosar(equipo["suscriptor"], poliza, hoy, "Mudanza", incisos={1: {"domicilio": "Otra"}}).clase == "B"


def test_cada_quien_ve_y_hace_solo_lo_suyo(equipo):
    agente, productora = equipo["agente"], persona("Pía Ficticia")
    propia = emitir(sistema(), fabricas.solicitud(usuario=agente))
    ajena = fabricas.poliza([IncisoPropuesto({"suma": 1000}, productora), {}])
    asegurada = equipo.dar_acceso("productora", productora)
    assert list(polizas_visibles(agente)) == [propia] and not polizas_visibles(asegurada).exists()
    assert [inciso.folio for inciso in incisos_visibles(asegurada)] == [f"{ajena.numero}/1"]
    for prohibido in (
        lambda: preparar_endoso(agente, ajena, reloj.hoy(), "Ajena"),
        lambda: endosar(agente, propia, reloj.hoy(), "Sin emitir"),
        lambda: solicitudes.cotizar(agente, propuesta(comision_pct=D(90))),
        lambda: solicitudes.cotizar(
            equipo["capturista"], propuesta([IncisoPropuesto({"suma": 9}, prima_pactada=D(0))])
        ),
        lambda: solicitudes.cotizar(equipo["auditor"], propuesta()),
    ):
        with pytest.raises(SinPermiso):
            prohibido()


def test_el_lider_de_un_coaseguro_cobra_todo_y_reserva_su_parte():
    poliza = fabricas.poliza(coaseguro=[{"aseguradora": "Otra Ejemplo", "participacion_pct": "33.33"}])
    movimiento = endosar(sistema(), poliza, reloj.hoy(), "Aumento", incisos={1: {"suma": "365001.50"}})
    assert poliza.partidas.aggregate(a=suma("importe"), b=suma("propio")) == {"a": D("3650.02"), "b": D("2433.47")}
    revertir(sistema(), movimiento, "Error")
    assert poliza.partidas.aggregate(propio=suma("propio"))["propio"] == D("2433.46")
    assert poliza.repartir_coaseguro(D(1000)) == [("Participación propia", D("666.70")), ("Otra Ejemplo", D("333.30"))]


def test_la_seguidora_de_un_coaseguro_cobra_solo_su_parte():
    poliza = fabricas.poliza(coaseguro=[{"aseguradora": "Otra Ejemplo", "participacion_pct": 60, "lider": True}])
    assert list(poliza.partidas.values_list("importe", "propio")) == [(1460, 1460)]
    with pytest.raises(DatosInvalidos, match="no queda participación"):
        fabricas.solicitud(coaseguro=[{"aseguradora": "Otra Ejemplo", "participacion_pct": 100}])


def test_una_poliza_importada_conserva_numero_y_prima_y_no_genera_papeles():
    vieja = propuesta([IncisoPropuesto({"suma": 365_000}, prima_pactada=D("3000.01"), numero=7)])
    poliza = importar(sistema(), vieja, "AU/95-123")
    assert (poliza.prima, poliza.incisos.get().numero, Documento.objects.count()) == (D("3000.01"), 7, 0)
    for numero, mensaje in (("AU/95-123", "Ya existe"), ("MIN-000009", "folios nuevos")):
        with pytest.raises(DatosInvalidos, match=mensaje):
            importar(sistema(), vieja, numero)


def test_el_impacto_de_una_tarifa_recalcula_lo_que_esta_en_vigor():
    poliza = fabricas.poliza(3, inicio=reloj.hoy() - timedelta(days=9))
    endosar(sistema(), poliza, reloj.hoy() - timedelta(days=2), "Cambios", bajas=[3], incisos={2: {"robo": True}})
    tarifa = replace(poliza.tarifa, parametros={**poliza.tarifa.parametros, "ajuste_general_pct": D(10)})
    recalculos = recalcular_cartera(poliza.version.producto, tarifa, lambda *_: None)
    assert [(uno.antes, uno.despues) for uno in recalculos] == [(3650, 4015), (5475, D("6022.50"))]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_personas_a_la_vez_no_repiten_folio_ni_poliza():
    usuario, una, otra = sistema(), fabricas.solicitud(), fabricas.solicitud()
    resultados = a_la_vez(
        *(lambda pk=pk: emitir(usuario, Solicitud.objects.get(pk=pk)) for pk in (una.pk, una.pk, otra.pk))
    )
    assert resultados[0] == resultados[1]
    assert sorted(poliza.numero for poliza in resultados[1:]) == ["MIN-000001", "MIN-000002"]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_de_dos_borradores_emitidos_a_la_vez_el_segundo_queda_viejo():
    usuario, poliza = sistema(), fabricas.poliza()
    llaves = [
        preparar_endoso(usuario, poliza, reloj.hoy(), "Aumento", incisos={1: {"suma": s}}).pk for s in (1000, 2000)
    ]
    resultados = a_la_vez(*(lambda pk=pk: emitir_borrador(usuario, Borrador.objects.get(pk=pk)) for pk in llaves))
    assert sorted(type(resultado).__name__ for resultado in resultados) == ["Conflicto", "Movimiento"]
    poliza.refresh_from_db()
    assert poliza.prima == poliza.partidas.aggregate(total=suma("importe"))["total"] == poliza.suma_asegurada / 100


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_sin_cerrojos_los_dos_borradores_se_dan_por_buenos_y_solo_la_base_de_datos_detiene_al_segundo(monkeypatch):
    """Which shows that the race of the test above is real."""
    usuario, poliza, ambos = sistema(), fabricas.poliza(), threading.Barrier(2, timeout=20)
    dos = [preparar_endoso(usuario, poliza, reloj.hoy(), "Aumento", incisos={1: {"suma": s}}).pk for s in (1000, 2000)]
    monkeypatch.setattr(borradores, "bloquear", lambda objeto: objeto)
    monkeypatch.setattr(borradores, "_exigir_facultades", lambda *_: ambos.wait())
    resultados = a_la_vez(*(lambda pk=pk: emitir_borrador(usuario, Borrador.objects.get(pk=pk)) for pk in dos))
    assert sorted(type(resultado).__name__ for resultado in resultados) == ["IntegrityError", "Movimiento"]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_sin_el_cerrojo_de_la_solicitud_dos_personas_la_emiten_y_solo_la_base_de_datos_detiene_a_la_segunda(
    monkeypatch,
):
    usuario, solicitud, ambos = sistema(), fabricas.solicitud(), threading.Barrier(2, timeout=20)
    monkeypatch.setattr(solicitudes, "bloquear", lambda objeto: objeto)
    monkeypatch.setattr(solicitudes, "exigir_facultades", lambda *_: ambos.wait())
    resultados = a_la_vez(*[lambda: emitir(usuario, Solicitud.objects.get(pk=solicitud.pk))] * 2)
    assert sorted(type(resultado).__name__ for resultado in resultados) == ["IntegrityError", "Poliza"]
    monkeypatch.undo()
    assert fabricas.poliza().numero == "MIN-000002"  # the folio that the loser took came back


def test_una_falla_del_correo_no_deshace_la_emision_y_el_aviso_sigue_en_la_cola(monkeypatch):
    def fallar(mensaje):
        raise ConnectionRefusedError

    monkeypatch.setattr(EmailMessage, "send", fallar)
    poliza = fabricas.poliza(contratante=persona(correo="ana@example.com"))
    correo = Trabajo.objects.filter(tarea="nucleo.enviar_correo").earliest("pk")
    ejecutar(correo.pk)
    correo.refresh_from_db()
    assert (correo.estado, correo.intentos) == ("pendiente", 1)
    assert Poliza.objects.get().recibos.get().poliza == poliza
