from datetime import date

import pytest

from nucleo import reloj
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


@pytest.fixture
def sin_bisiesto():
    """For amounts worked out by days: no term around this date holds a 29 February."""
    with reloj.situado_en(date(2026, 7, 1)):
        yield
