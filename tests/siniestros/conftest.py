import pytest

from tarifas.contrato.registro import ramo


@pytest.fixture
def jefe(equipo):
    return equipo["jefe_siniestros"]


@pytest.fixture
def ajustador(equipo):
    return equipo["ajustador"]


@pytest.fixture
def minimo(monkeypatch):
    """Gives the minimal ramo other methods for one test."""

    def cambiar(**metodos):
        for nombre, metodo in metodos.items():
            monkeypatch.setattr(ramo("minimo"), nombre, metodo)

    return cambiar
