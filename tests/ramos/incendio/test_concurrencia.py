from datetime import date

import pytest

from ramos.incendio.demo.pasos import danos, siniestrar
from siniestros.demo.pasos import continuar
from siniestros.selectors.saldos import saldos_de
from tests.ramos.incendio.cartera import incendio


@pytest.mark.parametrize(
    ("otra_suma", "perdida", "pagado", "por_repetir"),
    [
        (400_000, 300_000, 300_000, 120_000),
        (400_000, 700_000, 600_000, 180_000),
        (100_000, 300_000, 225_000, 0),
    ],
    ids=["toda la pérdida", "hasta su suma", "entre ambos no llegan al valor"],
)
def test_si_las_sumas_rebasan_el_valor_cada_aseguradora_responde_sin_proporcion(
    equipo, otra_suma, perdida, pagado, por_repetir
):
    poliza = incendio(equipo, {"valor": 600_000})
    ajuste = danos((800_000, perdida))
    caso = siniestrar(equipo, poliza, date(2025, 7, 1), ajuste, hasta="en_ajuste")
    otros = {"otros_seguros": [{"aseguradora": "Otra", "suma": otra_suma}]}
    continuar(equipo, caso, ajuste, "aprobado", otros)
    assert (caso.ajustes.get().importe, saldos_de(caso, "recuperacion").reserva) == (pagado, -por_repetir)
