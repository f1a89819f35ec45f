from datetime import timedelta

import pytest
import time_machine
from django.core import mail
from django.db import transaction
from django.utils import timezone

from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.models import Oficina, Trabajo
from nucleo.services import ejecucion
from nucleo.services.correo import enviar_correo
from nucleo.services.trabajos import TAREAS, encolar, reintentar, tarea
from tests.apoyo import a_la_vez, vaciar_cola


@pytest.fixture
def pasos(monkeypatch):
    """Tasks for the test alone: ``paso`` logs its name and fails while ``fallas`` holds an error for it."""
    for nombre in list(TAREAS):
        if TAREAS[nombre].cada:
            monkeypatch.delitem(TAREAS, nombre)
    hechos, fallas = [], {}

    @tarea("prueba.paso", atomica=True)
    def paso(trabajo, nombre):
        Oficina.objects.create(nombre=nombre)
        if nombre in fallas:
            raise fallas[nombre]
        hechos.append(nombre)

    @tarea("prueba.lote")
    def lote(trabajo):
        for nombre, etapa in (("unir", 1), ("a", 0), ("b", 0)):
            encolar(paso, trabajo.usuario, nombre, {"nombre": nombre}, padre=trabajo, etapa=etapa)

    yield hechos, fallas
    for nombre in [nombre for nombre in TAREAS if nombre.startswith("prueba.")]:
        del TAREAS[nombre]


def un_paso(equipo, **opciones):
    return encolar("prueba.paso", equipo["actuario"], "Paso", {"nombre": "a"}, **opciones)


def test_un_trabajo_se_va_con_su_transaccion_y_su_clave_no_se_repite(equipo, pasos):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        un_paso(equipo)
        raise ZeroDivisionError
    assert un_paso(equipo, clave="x") == un_paso(equipo, clave="x")
    vaciar_cola()
    assert pasos[0] == ["a"]


def test_la_segunda_etapa_espera_a_la_primera_y_el_reintento_conserva_lo_hecho(equipo, pasos):
    hechos, fallas = pasos
    fallas["a"] = ErrorDeNegocio("Falta la UDI del 31/03/2025.")
    lote = encolar("prueba.lote", equipo["actuario"], "Lote")
    vaciar_cola()
    lote.refresh_from_db()
    assert (hechos, lote.estado, lote.error, lote.porcentaje) == (["b"], "fallido", "Falta la UDI del 31/03/2025.", 33)
    fallas.clear()
    with pytest.raises(SinPermiso):
        reintentar(equipo["auditor"], lote)
    reintentar(equipo["actuario"], lote)
    vaciar_cola()
    lote.refresh_from_db()
    assert (hechos, lote.estado, lote.error) == (["b", "a", "unir"], "terminado", "")


def test_una_falla_tecnica_se_reintenta_hasta_rendirse_sin_dejar_nada_a_medias(equipo, pasos):
    pasos[1]["a"] = OSError("disco lleno")
    trabajo = un_paso(equipo)
    with time_machine.travel(timezone.now() + timedelta(seconds=1)) as reloj:
        for _ in range(ejecucion.INTENTOS):
            assert ejecucion.ejecutar_siguiente()
            assert not ejecucion.ejecutar_siguiente()
            reloj.shift(timedelta(minutes=5))
    trabajo.refresh_from_db()
    assert trabajo.estado == "fallido"
    assert "disco lleno" in trabajo.error
    assert not Oficina.objects.filter(nombre="a").exists()


def test_otro_retoma_el_trabajo_de_un_proceso_muerto_y_el_primero_ya_no_escribe(equipo, pasos):
    perdido = ejecucion._tomar(un_paso(equipo).pk)
    assert not ejecucion.ejecutar_siguiente()
    with time_machine.travel(timezone.now() + timedelta(minutes=1)):
        vaciar_cola()
    perdido.argumentos = {"nombre": "tarde"}
    with pytest.raises(ejecucion._ArriendoPerdido):
        ejecucion._correr(perdido)
    assert list(Oficina.objects.filter(nombre__in=["a", "tarde"]).values_list("nombre", flat=True)) == ["a"]


@pytest.mark.django_db(transaction=True)
def test_dos_procesos_no_toman_el_mismo_trabajo(equipo, pasos):
    trabajo = un_paso(equipo)
    assert sorted(a_la_vez(*[lambda: ejecucion.ejecutar(trabajo.pk)] * 4)) == [False, False, False, True]
    assert pasos[0] == ["a"]


def test_el_barrido_encola_lo_periodico_una_vez_por_periodo(db, pasos):
    tarea("prueba.diaria", cada="dia", descripcion="Diaria")(lambda trabajo: None)
    ejecucion.barrer()
    ejecucion.barrer()
    with time_machine.travel(timezone.now() + timedelta(days=1)):
        ejecucion.barrer()
    assert Trabajo.objects.filter(tarea="prueba.diaria").count() == 2


def test_el_texto_de_un_usuario_no_agrega_cabeceras_al_correo(equipo):
    enviar_correo(equipo["cobranza"], "ana@example.com", "Recibo\nBcc: otro@example.com", "Hola")
    vaciar_cola()
    assert [(uno.subject, uno.recipients()) for uno in mail.outbox] == [
        ("Recibo Bcc: otro@example.com", ["ana@example.com"])
    ]
