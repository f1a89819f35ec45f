from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from nucleo.calendario import es_habil, sumar
from nucleo.errores import FilasInvalidas, SinPermiso
from nucleo.fechas import Calendario
from nucleo.models import Pais
from nucleo.series import SERIES, SerieSinValor, valor_de_serie
from nucleo.services.catalogos import guardar_feriados, guardar_valores, restablecer_dia


@pytest.mark.parametrize(
    ("pais", "inicio", "cantidad", "unidad", "fin"),
    [
        ("MX", date(2027, 1, 15), 30, "dias", date(2027, 2, 14)),
        ("MX", date(2027, 1, 31), 1, "meses", date(2027, 2, 28)),
        ("MX", date(2027, 3, 24), 1, "dias_habiles", date(2027, 3, 29)),
        ("MX", date(2027, 2, 2), -1, "dias_habiles", date(2027, 1, 29)),
        ("CO", date(2027, 3, 15), 1, "meses", date(2027, 4, 15)),
        ("CO", date(2026, 12, 11), 1, "meses", date(2027, 1, 12)),
    ],
)
def test_plazos(pais, inicio, cantidad, unidad, fin):
    assert Calendario(pais).sumar(inicio, cantidad, unidad) == fin


def test_las_horas_son_reales_aunque_cambie_el_horario():
    inicio = datetime(2027, 3, 13, 12, tzinfo=ZoneInfo("America/Tijuana"))
    assert Calendario("MX").sumar(inicio, 24, "horas").hour == 13
    assert Calendario("MX").sumar(inicio, 1, "dias").hour == 12


def test_la_compania_agrega_y_quita_feriados(equipo):
    cambios = [
        {"dia": date(2027, 6, 8), "nombre": "Elección"},
        {"dia": date(2027, 11, 2), "nombre": "Se abre", "habil": True},
    ]
    with pytest.raises(SinPermiso):
        guardar_feriados(equipo["auditor"], Pais.MX, cambios)
    guardar_feriados(equipo["administrador"], Pais.MX, cambios)
    assert sumar(date(2027, 6, 7), 1, "dias_habiles", "MX") == date(2027, 6, 9)
    assert es_habil(date(2027, 6, 8), "CO")
    assert es_habil(date(2027, 11, 2), "MX")
    restablecer_dia(equipo["administrador"], Pais.MX, date(2027, 11, 2))
    assert not es_habil(date(2027, 11, 2), "MX")


def test_la_uma_cambia_el_primero_de_febrero_y_no_se_arrastra_mas_de_un_anio(db):
    assert 5000 * valor_de_serie("uma", date(2026, 3, 1)) == 586_550
    assert valor_de_serie("uma", date(2026, 1, 31)) == Decimal("113.14")
    with pytest.raises(SerieSinValor, match="«UMA diaria» no tiene valor para el 01/02/2027"):
        valor_de_serie("uma", date(2027, 2, 1))


@pytest.mark.parametrize(
    ("clave", "ultimo_dia", "sin_valor"),
    [
        ("udi", date(2025, 3, 14), date(2025, 3, 15)),
        ("usd", date(2025, 3, 18), date(2025, 3, 19)),
        ("ccp_udis", date(2025, 3, 31), date(2025, 4, 1)),
    ],
)
def test_un_valor_rige_segun_la_frecuencia_de_su_serie(equipo, clave, ultimo_dia, sin_valor):
    guardar_valores(equipo["actuario"], SERIES[clave], [{"fecha": date(2025, 3, 14), "valor": "8.421934"}])
    assert valor_de_serie(clave, ultimo_dia) == Decimal("8.421934")
    with pytest.raises(SerieSinValor):
        valor_de_serie(clave, sin_valor)


def test_una_serie_mensual_no_admite_dos_valores_del_mismo_mes(equipo):
    with pytest.raises(FilasInvalidas, match="Repite"):
        guardar_valores(
            equipo["actuario"], SERIES["cetes"], [{"fecha": date(2025, 3, dia), "valor": 9} for dia in (1, 8)]
        )
