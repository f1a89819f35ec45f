from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from polizas import puntos
from polizas.selectors.polizas import estado_de
from polizas.selectors.vigor import cubre, primas_de
from polizas.services.avisos import dar_por_atendido, plazos_por_atender, registrar_aviso
from polizas.services.borradores import revertir
from polizas.services.cancelacion import cancelar, extinguir, rehabilitar
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.endosos import endosar
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import presentar
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema, version_minima

pytestmark = pytest.mark.django_db
ENERO, DIA_100, JULIO = date(2027, 1, 1), date(2027, 4, 11), date(2027, 7, 1)


@pytest.fixture(autouse=True)
def _al_empezar_2027():
    with reloj.situado_en(ENERO):
        yield


@pytest.fixture
def con_siniestros(monkeypatch):
    def poner(*pagos):
        siniestros = [
            puntos.SiniestroDeInciso(n, f"S{i}", reloj.ahora(), "danos", D(p)) for i, (n, p) in enumerate(pagos)
        ]
        monkeypatch.setattr(puntos.siniestralidad, "registrados", [lambda _: siniestros])

    return poner


def pagada(*args, **campos):
    poliza = fabricas.poliza(*args, **campos)
    pagar_todo(sistema(), poliza)
    return poliza


def amparo(poliza, dia, inciso=1):
    return cubre(poliza.incisos.get(numero=inciso), poliza.instante(dia))


@pytest.mark.parametrize(
    ("causa", "devuelto"), [("aseguradora", "871232.88"), ("mutuo", "871232.88"), ("asegurado", "720000")]
)
def test_la_revocacion_colombiana_devuelve_segun_quien_la_pide(causa, devuelto):
    poliza = pagada([{"suma": 120_000_000}], version=version_minima("CO"))
    movimiento = cancelar(sistema(), poliza, DIA_100, causa)
    assert (movimiento.clase, -movimiento.prima) == ("D", D(devuelto))
    assert poliza.momento(poliza.cancelada) == "11/04/2027 24:00"
    assert amparo(poliza, DIA_100 - timedelta(days=1)) and "cancelada" in amparo(poliza, DIA_100).motivo


@pytest.mark.parametrize(("pais", "primero"), [("MX", date(2027, 1, 16)), ("CO", date(2027, 1, 18))])
def test_la_aseguradora_da_preaviso(pais, primero):
    poliza = pagada(version=version_minima(pais))
    with pytest.raises(DatosInvalidos, match=f"lo más pronto es el {primero:%d/%m/%Y}"):
        cancelar(sistema(), poliza, primero - timedelta(days=1), "aseguradora")
    assert cancelar(sistema(), poliza, primero, "aseguradora").prima < 0


def test_desde_el_inicio_se_devuelve_todo_con_sus_endosos_y_se_puede_revertir():
    poliza = pagada([{"rc": True}])
    endosar(sistema(), poliza, JULIO, "Aumento", incisos={1: {"suma": 730_000}})
    cancelacion = cancelar(sistema(), poliza, None, "inicio")
    assert (poliza.prima, estado_de(poliza), bool(amparo(poliza, JULIO))) == (0, "cancelada", False)
    revertir(sistema(), cancelacion, "Era otra póliza")
    poliza.refresh_from_db()
    assert (poliza.prima, poliza.cancelada, amparo(poliza, JULIO).coberturas) == (5855, None, ("danos", "rc"))


def test_la_cobertura_obligatoria_no_termina_antes_de_tiempo():
    poliza = pagada([{"rc": True}])
    with pytest.raises(ErrorDeNegocio, match="obligatoria"):
        endosar(sistema(), poliza, JULIO, "Sin RC", incisos={1: {"rc": False}})
    with pytest.raises(DatosInvalidos, match="no puede acortarse"):
        endosar(sistema(), poliza, DIA_100, "Más corta", fin=JULIO)
    assert cancelar(sistema(), poliza, JULIO, "mutuo").prima == -1840
    assert amparo(poliza, date(2027, 12, 1)).coberturas == ("rc",)


def test_un_endoso_anterior_a_la_cancelacion_solo_cobra_hasta_ella():
    poliza = pagada()
    cancelar(sistema(), poliza, JULIO, "mutuo")
    assert endosar(sistema(), poliza, DIA_100, "Aumento", incisos={1: {"suma": 730_000}}).prima == 810
    with pytest.raises(DatosInvalidos, match="no está en vigor"):
        endosar(sistema(), poliza, JULIO, "Tarde", incisos={1: {"suma": 1}})


def test_lo_indemnizado_gana_su_prima(con_siniestros):
    with reloj.situado_en(date(2028, 1, 1)):
        poliza = pagada([{"suma": 120_000_000}], version=version_minima("CO"))
        con_siniestros((1, 30_000_000))
        assert cancelar(sistema(), poliza, date(2028, 7, 2), "mutuo").prima == -450_000


def test_tras_una_perdida_total_se_devuelven_las_coberturas_no_afectadas():
    poliza = pagada([{"robo": True}])
    instante = poliza.instante(JULIO)
    assert extinguir(sistema(), poliza, [1], instante, [(1, "danos")], "Pérdida total").prima == -920
    assert primas_de(poliza) == {(1, "danos"): 3650, (1, "robo"): 905}
    assert amparo(poliza, JULIO) and not amparo(poliza, JULIO + timedelta(days=1))
    with reloj.situado_en(date(2027, 8, 1)):
        assert estado_de(poliza) == "terminada"


@pytest.mark.parametrize(("prorrogar", "prima", "fin"), [(False, -100, date(2028, 1, 1)), (True, 0, date(2028, 1, 11))])
def test_el_hueco_de_una_rehabilitacion_nunca_se_cubre(prorrogar, prima, fin):
    poliza = fabricas.poliza()
    with reloj.situado_en(date(2027, 2, 10)):
        assert estado_de(poliza) == "cesada"
        with pytest.raises(ErrorDeNegocio, match="Antes debe pagarse"):
            rehabilitar(sistema(), poliza)
        pagar_todo(sistema(), poliza)
        assert rehabilitar(sistema(), poliza, prorrogar=prorrogar).prima == prima
        assert (estado_de(poliza), poliza.dia(poliza.fin)) == ("vigente", fin)
        assert amparo(poliza, date(2027, 1, 30)) and amparo(poliza, date(2027, 2, 10))
        assert "la rehabilitación no cubre" in amparo(poliza, date(2027, 2, 5)).motivo


def test_no_se_rehabilita_fuera_de_plazo_ni_lo_que_esta_en_vigor():
    poliza = fabricas.poliza()
    with pytest.raises(ErrorDeNegocio, match="Solo se rehabilita"):
        rehabilitar(sistema(), poliza)
    with reloj.situado_en(DIA_100), pytest.raises(DatosInvalidos, match="terminó el 02/03/2027"):
        rehabilitar(sistema(), poliza)


def test_la_cancelacion_por_falta_de_pago_cobra_hasta_la_cesacion():
    poliza = fabricas.poliza()
    with pytest.raises(DatosInvalidos, match="no ha cesado"):
        cancelar(sistema(), poliza, None, "impago")
    with reloj.situado_en(DIA_100):
        cancelar(sistema(), poliza, None, "impago")
    assert (poliza.prima, poliza.momento(poliza.cancelada)) == (300, "31/01/2027 12:00")


def test_una_agravacion_abre_quince_dias_para_rescindir():
    poliza, ahora = pagada(), reloj.ahora()
    plazo = registrar_aviso(sistema(), poliza, "agravacion", "Guarda pólvora.", ahora, ahora - timedelta(hours=25))
    assert poliza.dia(plazo.vence) == date(2027, 1, 16) and "fuera de plazo" in plazo.detalle
    with reloj.situado_en(date(2027, 1, 17)), pytest.raises(ErrorDeNegocio, match="plazo para rescindir"):
        cancelar(sistema(), poliza, JULIO, "agravacion")
    dar_por_atendido(sistema(), poliza, plazo.clave)
    registrar_aviso(sistema(), poliza, "omision", "Calló un incendio.", ahora)
    assert plazos_por_atender(poliza).count() == 1
    cancelar(sistema(), poliza, ENERO + timedelta(days=5), "omision")
    assert not plazos_por_atender(poliza).exists()


def test_la_renovacion_conserva_la_identidad_y_cuenta_los_siniestros(con_siniestros):
    poliza = pagada(3, plan="semestral")
    endosar(sistema(), poliza, JULIO, "Venta", bajas=[1], incisos={2: {"suma": 730_000}})
    con_siniestros((3, 0))
    oferta = ofrecer_renovacion(sistema(), poliza)
    assert ofrecer_renovacion(sistema(), poliza) == oferta
    nueva = emitir(sistema(), presentar(sistema(), oferta))
    assert (nueva.inicio, nueva.pagos, primas_de(nueva)) == (poliza.fin, 2, {(2, "danos"): 7300, (3, "danos"): 7300})
    assert nueva.incisos.get(numero=3).identidad == poliza.incisos.get(numero=3).identidad
    with pytest.raises(ErrorDeNegocio, match="ya se renovó"):
        ofrecer_renovacion(sistema(), poliza)


def test_tras_un_siniestro_se_rescinde_con_un_mes_de_preaviso(con_siniestros):
    poliza = pagada()
    with pytest.raises(DatosInvalidos, match="no ha tenido siniestros"):
        cancelar(sistema(), poliza, JULIO, "siniestro")
    con_siniestros((1, 0))
    with pytest.raises(DatosInvalidos, match="lo más pronto es el 01/02/2027"):
        cancelar(sistema(), poliza, date(2027, 1, 31), "siniestro")
    assert cancelar(sistema(), poliza, JULIO, "siniestro").prima == -1840


def test_una_baja_posterior_no_revive_lo_obligatorio_de_un_bien_perdido():
    poliza = pagada([{"rc": True}, {}])
    endosar(sistema(), poliza, JULIO, "Venta", bajas=[1])
    extinguir(sistema(), poliza, [1], poliza.instante(DIA_100), [(1, "danos")], "Pérdida total")
    assert not amparo(poliza, date(2027, 8, 1)) and poliza.cancelada is None
    assert primas_de(poliza, [1]) == {(1, "danos"): 3650, (1, "rc"): 100}
