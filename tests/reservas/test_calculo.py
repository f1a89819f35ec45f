from datetime import date
from decimal import Decimal as D

import pytest

from reservas.calculo import acumulativas, riesgos_en_curso
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Saldos
from reservas.calculo.devengo import no_devengada, patron_de
from reservas.calculo.resultados import Resultados
from reservas.calculo.riesgos_en_curso import resultado
from reservas.calculo.solvencia import Reparto, Tramos, cubre_el_margen, margen_de_solvencia, repartir_remanente

ANIO = (date(2027, 1, 1), date(2028, 1, 1))


def test_metodo_estatutario_con_265_dias_por_correr():
    prima = no_devengada(D(12000), *ANIO, date(2027, 4, 10))
    assert prima == D("8712.33")
    assert resultado(riesgos_en_curso.estatutaria(prima, D(65), D(8), D(1500), D("1.2"), D(10))) == 6540


def test_prima_retenida_menos_comision_al_cierre_del_anio():
    plazo = (date(2002, 10, 1), date(2003, 10, 1), date(2002, 12, 31))
    prima, comision = no_devengada(D(3650), *plazo), no_devengada(D(438), *plazo)
    assert 3650 - prima == 920
    assert resultado(riesgos_en_curso.retenida_menos_comision(prima, comision)) == D("2402.40")


@pytest.mark.parametrize(
    ("corte", "queda"), [(date(2026, 12, 31), 1000), (date(2027, 1, 25), 900), (date(2027, 3, 16), 400)]
)
def test_un_patron_devenga_por_tramos(corte, queda):
    patron = patron_de([{"transcurrido_pct": D(50), "devengado_pct": D(20)}])
    assert no_devengada(D(1000), date(2027, 1, 1), date(2027, 4, 11), corte, patron) == queda


def test_un_fondo_gasta_hasta_la_cuarta_parte():
    memoria = riesgos_en_curso.de_un_fondo(D(1000000), D(300000), D(25))
    assert (memoria[2].resultado, resultado(memoria)) == (-175000, 525000)


def test_gastos_de_un_fondo_por_encima_del_tope():
    cambio = Saldos({C.EMITIDA: D(1000000), C.CEDIDA: D(300000), C.OPERACION: D(175001)})
    assert Resultados(cambio).exceso_de_gastos == 1


def test_insuficiencia_de_primas():
    assert resultado(riesgos_en_curso.con_insuficiencia(D(500), D(0), D(1060), D(1000), D(1000))) == 530
    assert resultado(riesgos_en_curso.con_insuficiencia(D(500), D(0), D(900), D(1000), D(1000))) == 500


def test_la_reserva_catastrofica_rueda_y_se_limita_a_fin_de_anio():
    assert acumulativas.rodar(D(1000000), D(200000), D(35), D("0.6")).saldo == 1076000
    limite = acumulativas.limite_catastrofico([D(9000000), *[D(1100000)] * 4, D(850000)])
    assert acumulativas.rodar(D(1000000), D(200000), D(35), D("0.6"), limite=limite).liberado == 26000


def test_sonr_estatutaria():
    assert acumulativas.sonr_estatutaria([D(1000), D(800)], D(10), [D(100), D(25), D(5)], D(3)) == 123


def test_margen_de_solvencia_por_primas():
    margen = resultado(margen_de_solvencia(D(50000), Tramos(D(30000), D(18), D(16)), D(10), D(4)))
    assert margen == 4300
    assert cubre_el_margen(margen, D(4300), D(2150))
    assert not cubre_el_margen(margen, D(9000), D(2149))


def test_margen_colombiano_es_el_mayor_de_primas_y_siniestros():
    primas, siniestros = Tramos(D(41 * 400), D(18), D(16)), Tramos(D(25 * 400), D(27), D(24))
    memoria = margen_de_solvencia(D(30000), primas, D(10), D(4), D(18000), siniestros)
    assert (memoria[-2].resultado, resultado(memoria)) == (2310, 2564)


def test_reparto_del_remanente():
    assert repartir_remanente(D(200000)) == Reparto(50000, 140000, 10000)
    assert repartir_remanente(D(200000), D(130000), D(1000000), desviar=True) == Reparto(20000, 170000, 10000)
    assert repartir_remanente(D(-5)) == Reparto(0, 0, 0)


def test_estado_de_resultados_carga_el_ibnr_una_vez_y_el_exceso_de_perdida_en_adquisicion():
    cifras = {
        C.EMITIDA: 1000, C.CEDIDA: 200, C.EN_CURSO: 300, C.PAGADO: 100, C.PENDIENTES: 150, C.PAGADO_CEDIDO: 50,
        C.COMISION: 100, C.COMISION_CEDIDA: 40, C.NO_PROPORCIONAL: 20, C.IBNR: 30, C.CATASTROFICA: 10,
        C.DIVIDENDOS: 5, C.FINANCIEROS: 25, C.OPERACION: 40, C.ISR: 48, C.PTU: 16,
    }  # fmt: skip
    r = Resultados(Saldos({concepto: D(importe) for concepto, importe in cifras.items()}))
    assert (r.devengada, r.siniestros_retenidos, r.adquisicion, r.tecnica, r.neta) == (500, 200, 80, 175, 96)
    assert (r.siniestralidad_pct, r.combinado_pct) == (46, 70)
    suma = 0
    for linea in r.estado():
        if linea.total:
            assert linea.resultado == suma
        else:
            suma += linea.resultado
