from datetime import date, timedelta
from decimal import Decimal as D
from random import Random

import pytest

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.services.transacciones import RequiereAprobacion
from polizas.selectors.cobranza import cesada_el
from polizas.selectors.vigor import cubre
from polizas.services.borradores import emitir_borrador
from polizas.services.emision import emitir
from polizas.services.endosos import endosar
from polizas.services.solicitudes import modificar, pendientes_de, propuesta_de
from ramos.agricola.demo.pasos import inspeccionar, votar_a_favor
from ramos.agricola.models import EscenarioDePerdida, LimiteDeCumulo
from ramos.agricola.selectors.cumulos import exposiciones, pml_bruta, pml_neta
from ramos.agricola.services import comite, cumulos, endosos
from siniestros.demo.actas import levantar
from tests.ramos.agricola import fabricas as f
from tests.reaseguro.fabricas import contrato

pytestmark = pytest.mark.usefixtures("en_la_siembra")


@pytest.fixture
def libre(equipo):
    return f.producto(inspeccion_previa=False)


@pytest.fixture
def costos(equipo):
    comite.nombrar(equipo["administrador"], [equipo["suscriptor"], equipo["actuario"]])
    return f.producto("costos-directos")


def test_solo_se_acepta_lo_que_la_inspeccion_hallo_asegurable(equipo):
    solicitud = f.solicitud(equipo, f.producto())

    def previa(*lotes, **dictamen):
        filas = [
            {"inciso": 1, "lote": str(i), "hectareas": ha, "poblacion_pct": pct} for i, (ha, pct) in enumerate(lotes)
        ]
        levantar(equipo["ajustador"], solicitud, "previa", {"lotes": filas, "dictamen": "asegurable", **dictamen})
        return " ".join(pendientes_de(solicitud))

    with pytest.raises(ErrorDeNegocio, match="inspección previa"):
        emitir(equipo["suscriptor"], solicitud)
    assert "ya está dañado" in previa((10, 90), dictamen="no_asegurable", impedimentos=["ya_danado"])
    assert "pide 10 ha y la inspección halló 7 ha" in previa((7, 75), (3, 74))
    assert previa((7, 75), (3, 80)) == ""
    poliza = emitir(equipo["suscriptor"], solicitud)
    assert poliza.inicio == solicitud.recibida
    assert poliza.vigencia.endswith("28/02/2028 24:00")


def test_los_certificados_suman_la_poliza(equipo, libre):
    poliza = f.poliza(equipo, libre, {"A Ejemplo": "1.3333", "B Ejemplo": "2.0007", "C Ejemplo": "0.77"})
    assert sum(partida.importe for partida in poliza.partidas.all()) == poliza.prima == D("20565.96")
    assert poliza.suma_asegurada == D("4.104") * 9000


def test_un_segundo_seguro_del_mismo_predio_pide_aprobacion(equipo, libre):
    f.poliza(equipo, libre, datos=f.MAIZ | {"predio": "La Milpa"})
    with pytest.raises(RequiereAprobacion, match="ya asegura este cultivo"):
        f.poliza(equipo, libre, datos=f.MAIZ | {"predio": "la milpa"})


def test_el_comite_acepta_solo_por_unanimidad(equipo, costos):
    solicitud, actuario = f.solicitud(equipo, costos, datos=f.PAPA), equipo["actuario"]
    with pytest.raises(ErrorDeNegocio, match="inspección previa"):
        votar_a_favor(solicitud, [actuario])
    inspeccionar(equipo, solicitud)
    with pytest.raises(SinPermiso):
        votar_a_favor(solicitud, [equipo["reaseguro"]])
    votar_a_favor(solicitud, [equipo["suscriptor"]])
    assert pendientes_de(solicitud) == ["Falta el voto de Arturo Muestra en el comité técnico."]
    ficha = dict.fromkeys(("clima", "terreno", "manejo", "antecedentes"), "malo")
    comite.votar(actuario, solicitud, ficha | {"voto": "rechazar", "comentario": "Hiela cada año."})
    with pytest.raises(ErrorDeNegocio, match="no es unánime"):
        emitir(equipo["suscriptor"], solicitud)
    votar_a_favor(solicitud, [actuario])
    assert pendientes_de(solicitud) == []
    modificar(equipo["capturista"], solicitud, propuesta_de(solicitud))
    assert "Arturo Muestra, Susana Ejemplo" in pendientes_de(solicitud)[0]


def visita_hecha(equipo, costos):
    polizas = [f.poliza(equipo, costos, datos=f.PAPA, contratante=f"Papero {i}") for i in range(2)]
    jefe = equipo["jefe_siniestros"]
    with pytest.raises(ErrorDeNegocio, match="alguien distinto"):
        comite.sortear_visitas(jefe, 1, equipo["ajustador"])
    (visita,) = comite.sortear_visitas(jefe, 1, jefe, Random(1))
    assert visita.poliza in polizas and visita.perito == equipo["ajustador"]
    lote = {"inciso": 1, "hectareas": 10, "poblacion_pct": 80, "labores": "Siembra"}
    levantar(jefe, visita.poliza, "labores", {"lotes": [lote], "dictamen": "asegurable"})
    return visita


def test_una_extraprima_sin_pagar_en_tres_dias_habiles_termina_el_seguro(equipo, costos):
    visita = visita_hecha(equipo, costos)
    prima = visita.poliza.prima
    with reloj.situado_en(date(2027, 6, 4)):  # a Friday, before a Colombian holiday
        comite.resolver_visita(
            equipo["suscriptor"], visita, {"decision": "cambia", "extraprima_pct": 20, "motivo": "Mal drenaje"}
        )
    assert abs(visita.movimiento.prima - prima / 5) < 200
    with reloj.situado_en(date(2027, 6, 10)):
        assert cesada_el(visita.poliza) is None
    with reloj.situado_en(date(2027, 6, 11)):
        assert not cubre(visita.poliza.incisos.get(), reloj.ahora())


def test_el_comite_revoca_con_preaviso(equipo, costos):
    visita = visita_hecha(equipo, costos)
    comite.resolver_visita(equipo["suscriptor"], visita, {"decision": "revoca", "motivo": "Abandono"})
    assert visita.poliza.dia(visita.movimiento.efecto) == date(2027, 5, 24)


def test_una_zona_suspendida_no_recibe_ni_acepta_hasta_reabrirse(equipo, libre):
    anterior = f.solicitud(equipo, libre)
    with pytest.raises(SinPermiso):
        cumulos.suspender(equipo["capturista"], f.MAIZ | {"motivo": "Sequía"})
    suspension = cumulos.suspender(equipo["actuario"], f.MAIZ | {"motivo": "Sequía"})
    with pytest.raises(DatosInvalidos, match="suspendida: Sequía"):
        f.solicitud(equipo, libre)
    with pytest.raises(ErrorDeNegocio, match="suspendida"):
        emitir(equipo["suscriptor"], anterior)
    assert f.poliza(equipo, libre, datos={"zona": "Jalisco"}).numero
    cumulos.reabrir(equipo["actuario"], suspension)
    assert emitir(equipo["suscriptor"], anterior).numero


def test_rebasar_un_limite_de_cumulo_pide_aprobacion(equipo, libre):
    limite = {"nombre": "Centro", "zonas": ["San Luis Potosí", "Zacatecas"], "riesgo": "helada", "importe": 180_000}
    cumulos.guardar_ambito(equipo["actuario"], LimiteDeCumulo(), limite)
    for zona in ("San Luis Potosí", "Jalisco", "Zacatecas"):
        poliza = f.poliza(equipo, libre, datos={"zona": zona})
    with pytest.raises(RequiereAprobacion, match="«Centro»"):
        f.poliza(equipo, libre, {"Ana Ejemplo": "0.5"})
    with pytest.raises(RequiereAprobacion, match="«Centro»"):
        endosar(equipo["suscriptor"], poliza, f.SIEMBRA, "Aumento", incisos={1: {"hectareas": 11}})


def test_pml_bruta_y_neta(equipo, libre):
    contrato("cuota_parte", {"cesion_pct": 40, "comision_pct": 25})
    for zona in ("San Luis Potosí", "Jalisco"):
        f.poliza(equipo, libre, datos={"zona": zona})
    f.poliza(equipo, libre, pagar=False)
    datos = {
        "nombre": "Sequía",
        "zonas": ["San Luis Potosí"],
        "riesgo": "sequia",
        "danos": [{"cultivo": "maíz", "dano_pct": 50}],
    }
    escenario = cumulos.guardar_ambito(equipo["actuario"], EscenarioDePerdida(), datos)
    hoy, tras_el_impago = reloj.ahora(), reloj.ahora() + timedelta(days=60)
    assert pml_bruta(escenario, exposiciones(hoy, "MXN")).bruta == 90_000
    assert pml_bruta(escenario, exposiciones(tras_el_impago, "MXN")).bruta == 45_000
    assert pml_neta(escenario, tras_el_impago) == 27_000


def test_los_endosos_del_cultivo(equipo, libre):
    poliza, suscriptor = f.poliza(equipo, libre), equipo["suscriptor"]
    inciso = poliza.incisos.get()

    def emitido(**datos):
        movimiento = emitir_borrador(suscriptor, endosos.preparar(suscriptor, poliza, datos))
        poliza.refresh_from_db()
        return movimiento.clase, movimiento.prima

    with reloj.situado_en(date(2027, 7, 20)):
        assert emitido(clase="superficie", hectareas=12) == ("A", 2 * f.PRIMA_POR_HA)
        assert emitido(clase="superficie", hectareas=10) == ("D", -2 * f.PRIMA_POR_HA)
        assert emitido(clase="modificacion", variedad="H-50") == ("B", 0)
        assert emitido(clase="modificacion", modalidad="riego") == ("D", D("30912.00") - 10 * f.PRIMA_POR_HA)
        with pytest.raises(DatosInvalidos, match="pérdida parcial"):
            emitido(clase="salvamento", importe=5000)
        f.siniestro(equipo, poliza, hasta="en_ajuste")
        assert emitido(clase="salvamento", importe=5000) == ("A", 644)
        assert emitido(clase="prorroga", causa="exceso_de_humedad", ultimo_dia="2028-03-20") == ("B", 0)
        assert poliza.vigencia.endswith("20/03/2028 24:00")
        with pytest.raises(ErrorDeNegocio, match="no cambian por endoso"):
            endosar(suscriptor, poliza, reloj.hoy(), "Otra zona", datos={"zona": "Jalisco"})
    with reloj.situado_en(date(2027, 11, 20)):
        assert emitido(clase="cosecha", cosechado="2027-11-18") == ("B", 0)
        assert cubre(inciso, reloj.ahora() - timedelta(days=2)) and not cubre(inciso, reloj.ahora() - timedelta(days=1))
