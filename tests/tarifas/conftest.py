import pytest

from tarifas.contrato import registro
from tests.tarifas.ramo_de_prueba import Cristales


@pytest.fixture(autouse=True)
def cristales(monkeypatch):
    ramo = Cristales()
    monkeypatch.setitem(registro._ramos, ramo.clave, ramo)
    return ramo
