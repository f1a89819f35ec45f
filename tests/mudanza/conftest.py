import pytest

from nucleo import reloj
from tests.mudanza.apoyo import HOY, PERSONAS, cargar


@pytest.fixture
def admin(equipo):
    """The administrator, on the day of the move, with the people already loaded."""
    with reloj.situado_en(HOY):
        cargar(equipo["administrador"], "personas", PERSONAS)
        yield equipo["administrador"]
