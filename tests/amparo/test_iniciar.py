"""What the first command asks, and the time zone that it leaves."""

import pytest

from amparo.instalacion import fijar_zona_horaria
from amparo.management.commands.iniciar import _pais_y_figura


@pytest.mark.parametrize(
    ("respuestas", "esperado"),
    [(["Perú", "México", "Sí"], ("MX", True)), (["mx", "no"], ("MX", False)), (["Colombia"], ("CO", False))],
)
def test_en_una_terminal_se_pregunta_el_pais_y_si_es_un_fondo(monkeypatch, respuestas, esperado):
    dichas = iter(respuestas)
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda _: next(dichas))
    assert _pais_y_figura(None, False) == esperado


def test_la_zona_horaria_no_pisa_la_que_eligio_el_operador(monkeypatch, settings, tmp_path):
    settings.AMPARO_DATA_DIR = tmp_path
    monkeypatch.setenv("AMPARO_ZONA_HORARIA", "America/Cancun")
    fijar_zona_horaria("America/Bogota")
    assert not (tmp_path / "amparo.env").exists()
    monkeypatch.delenv("AMPARO_ZONA_HORARIA")
    fijar_zona_horaria("America/Bogota")
    assert (tmp_path / "amparo.env").read_text().split() == ["AMPARO_ZONA_HORARIA=America/Bogota"]
