import threading

import pytest
from django.db import connection

from nucleo import reloj
from polizas import puntos
from polizas.services.emision import emitir
from reaseguro.models import PrimaCedida
from reaseguro.services import aplicacion
from tests.apoyo import a_la_vez
from tests.polizas import fabricas
from tests.reaseguro.fabricas import contrato


def alguien_espera_un_cerrojo():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
            " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
        )
        return cursor.fetchone()


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("espera", [False, True])
def test_un_contrato_que_entra_en_vigor_durante_una_emision_la_alcanza(monkeypatch, espera):
    """Without the wait the issue sees no contract and the contract sees no policy: the race is real."""
    usuario, solicitud, hoy = fabricas.sistema(), fabricas.solicitud(), reloj.hoy()
    cedida, aplicado = threading.Event(), threading.Event()

    class Demorar(puntos.Reaccion):
        orden = 99

        def aplicar(self, efecto):
            cedida.set()
            while not aplicado.wait(0.05) and not alguien_espera_un_cerrojo():
                pass

    def contratar():
        try:
            assert cedida.wait(60)
            return contrato("cuota_parte", {"cesion_pct": 40}, desde=hoy, hasta=hoy)
        finally:
            aplicado.set()

    monkeypatch.setattr(puntos.reacciones, "registrados", [*puntos.reacciones.registrados, Demorar()])
    if not espera:
        monkeypatch.setattr(aplicacion, "esperar_asientos", lambda: None)
    resultados = a_la_vez(lambda: emitir(usuario, solicitud), contratar)
    assert [type(uno).__name__ for uno in resultados] == ["Poliza", "Contrato"]
    assert PrimaCedida.objects.exists() == espera
