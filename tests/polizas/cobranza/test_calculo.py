from datetime import date, datetime, timedelta
from decimal import Decimal as D
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from polizas.calculo.cobranza.cargo import fraccionar, subsidios, totalizar
from polizas.calculo.cobranza.vencimientos import (
    Deuda,
    Hueco,
    Reanudacion,
    huecos,
    instante_de_cesacion,
    periodos,
    periodos_por_vencer,
)
from tarifas.contrato.tarifa import Cobertura

MEXICO = ZoneInfo("America/Mexico_City")
COBERTURAS = {
    cobertura.clave: cobertura
    for cobertura in (
        Cobertura("danos", "Daños", "incendio", D(16)),
        Cobertura("robo", "Robo", "diversos", D(16)),
        Cobertura("rc", "Responsabilidad civil", "autos", D(16), obligatoria=True),
        Cobertura("cultivo", "Cultivo", "agricola", None),
        Cobertura("tasa_cero", "Tasa cero", "diversos", D(0)),
        Cobertura("cultivo_co", "Cultivo", "agricola", D(5)),
        Cobertura("danos_co", "Daños", "incendio", D(19)),
    )
}
LIMITE = datetime(2027, 2, 14, 12, tzinfo=MEXICO)
DIA = timedelta(days=1)


def test_el_derecho_va_en_el_primer_recibo_trimestral():
    cargo = totalizar({"danos": D(10000)}, COBERTURAS, D(8), D(500))
    assert (cargo.recargo, cargo.iva, cargo.total) == (800, 1808, 13108)
    assert [parte.total for parte in fraccionar(cargo, 4)] == [3712, 3132, 3132, 3132]


def test_el_seguro_agricola_esta_exento_con_su_recargo_y_su_derecho():
    assert totalizar({"cultivo": D(10000)}, COBERTURAS, D(8), D(500)).total == 11300


def test_exento_no_es_tasa_cero():
    cargo = totalizar({"cultivo": D(100), "tasa_cero": D(100)}, COBERTURAS)
    assert [linea.etiqueta for linea in cargo.memoria()] == ["Prima neta", "Exento de IVA", "IVA 0\u00a0%", "Total"]


def test_iva_colombiano():
    assert totalizar({"cultivo_co": D(1000000)}, COBERTURAS).iva == 50000
    assert totalizar({"danos_co": D(1000000)}, COBERTURAS).iva == 190000


def test_la_cobertura_obligatoria_no_se_fracciona_ni_lleva_recargo():
    cargo = totalizar({"danos": D(1000), "rc": D(400)}, COBERTURAS, D(10))
    assert cargo.recargo == 100
    assert [parte.neta for parte in fraccionar(cargo, 2)] == [900, 500]


@settings(max_examples=60, deadline=None)
@given(
    st.dictionaries(st.sampled_from(list(COBERTURAS)), st.decimals(-99999, 99999, places=2)),
    st.decimals(0, 15, places=2),
    st.decimals(0, 900, places=2),
    st.integers(1, 12),
)
def test_las_fracciones_suman_el_cargo(primas, recargo_pct, derecho, pagos):
    cargo = totalizar(primas, COBERTURAS, recargo_pct, derecho)
    assert (cargo.neta, cargo.derecho) == (sum(primas.values()), derecho)
    for parte in ("neta", "recargo", "derecho", "iva", "total"):
        assert sum(getattr(fraccion, parte) for fraccion in fraccionar(cargo, pagos)) == getattr(cargo, parte)


def test_el_subsidio_de_las_fracciones_suma_el_de_la_poliza():
    partes = fraccionar(totalizar({"cultivo": D("100.01")}, COBERTURAS), 3)
    assert sum(subsidios(partes, D(35))) == D("35.00")


def test_los_trimestres_vencen_al_empezar():
    plan = periodos(date(2027, 1, 15), date(2028, 1, 15), 4)
    assert [periodo.desde for periodo in plan] == [date(2027, mes, 15) for mes in (1, 4, 7, 10)]
    assert [p.numero for p in periodos_por_vencer(plan, date(2027, 2, 1), date(2027, 5, 1))] == [3, 4]
    assert periodos_por_vencer(plan, date(2027, 11, 1), date(2027, 11, 1)) == [(4, date(2027, 11, 1), plan[3].hasta)]


def test_una_vigencia_irregular_se_parte_por_dias():
    assert [(p.hasta - p.desde).days for p in periodos(date(2027, 1, 1), date(2027, 4, 11), 2)] == [50, 50]


def test_cesa_al_mediodia_en_mexico_y_al_terminar_el_dia_en_colombia():
    assert instante_de_cesacion(date(2027, 2, 14), "MX", MEXICO) == LIMITE
    bogota = ZoneInfo("America/Bogota")
    assert instante_de_cesacion(date(2027, 4, 15), "CO", bogota) == datetime(2027, 4, 16, tzinfo=bogota)


def test_pagar_tarde_no_revive_la_poliza():
    assert huecos([Deuda(D(100), LIMITE, [(LIMITE - DIA, D(100))])]) == []
    assert huecos([Deuda(D(100), LIMITE, [(LIMITE - DIA, D(99)), (LIMITE, D(1))])]) == [Hueco(LIMITE, None)]


def test_la_rehabilitacion_cierra_el_hueco_y_da_otro_plazo():
    vuelta = Reanudacion(LIMITE + 10 * DIA, LIMITE + 10 * DIA, LIMITE + 40 * DIA)
    hueco = Hueco(LIMITE, vuelta.desde)
    assert huecos([Deuda(D(100), LIMITE, [(LIMITE + 9 * DIA, D(100))])], [vuelta]) == [hueco]
    assert huecos([Deuda(D(100), LIMITE)], [vuelta]) == [hueco, Hueco(vuelta.limite, None)]
