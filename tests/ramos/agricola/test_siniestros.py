from datetime import date, timedelta
from decimal import Decimal as D
from random import Random

import pytest

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from nucleo.selectors.autoridad import plazos_de
from ramos.agricola.services import avisos, regional
from siniestros.demo.actas import levantar
from siniestros.demo.pasos import continuar
from siniestros.services.resoluciones import cerrar
from siniestros.services.tramite import asignar, requerir
from tests.ramos.agricola import fabricas as f

pytestmark = pytest.mark.usefixtures("en_la_siembra")

JULIO = date(2027, 7, 21)  # a Wednesday


@pytest.fixture
def integral(equipo):
    return f.producto(inspeccion_previa=False)


@pytest.fixture
def costos(equipo):
    return f.producto("costos-directos", inspeccion_previa=False, comite_tecnico=False)


def abiertos(objeto, zona):
    return {plazo.titulo: plazo.vence.astimezone(zona).date() for plazo in plazos_de(objeto) if not plazo.cumplido}


def test_los_relojes_de_una_perdida_parcial_integral(equipo, integral):
    poliza, ajustador = f.poliza(equipo, integral), equipo["ajustador"]
    with reloj.situado_en(JULIO):
        siniestro = f.siniestro(equipo, poliza, hasta="avisado")
        assert siniestro.limite_de_aviso - siniestro.ocurrencia == timedelta(hours=72)
        assert abiertos(siniestro, poliza.zona) == {"Acuse del aviso con la fecha de inspección": date(2027, 7, 24)}
        assert f.siniestro(equipo, poliza, "helada", hasta="avisado").limite_de_aviso.astimezone(
            poliza.zona
        ).date() == date(2027, 7, 26)
        asignar(equipo["jefe_siniestros"], siniestro, ajustador)
        lote = {
            "inciso": 1,
            "hectareas": 10,
            "hectareas_parcial": 10,
            "cosecha_esperada_t": 20,
            "inversiones": 60_000,
            "por_invertir": 15_000,
        }
        levantar(ajustador, siniestro, "siniestro", {"lotes": [lote]})
        requerir(ajustador, siniestro, "Facturas de insumos")
        assert abiertos(siniestro, poliza.zona) == {"Comprobación de las inversiones": date(2027, 9, 1)}
    with reloj.situado_en(date(2027, 11, 1)):
        avisos.avisar(equipo["capturista"], poliza.incisos.get(), "recoleccion", reloj.ahora() + timedelta(days=9))
        assert siniestro.inspecciones.get(estado="asignada").tipo == "recoleccion"
    with reloj.situado_en(date(2027, 11, 10)):
        cosecha = {"inciso": 1, "hectareas": 10, "cosecha_t": 20, "precio_t": 2400, "posteriores": 15_000}
        levantar(ajustador, siniestro, "recoleccion", {"lotes": [cosecha]})
        assert abiertos(siniestro, poliza.zona)["Dictamen"] == date(2027, 12, 10)
        assert continuar(equipo, siniestro).finiquitos.get().importe == 27_000


def test_tras_una_inundacion_se_verifica_y_se_ajusta_al_retirarse_el_agua(equipo, costos):
    poliza, ajustador = f.poliza(equipo, costos, datos=f.PAPA), equipo["ajustador"]
    with reloj.situado_en(JULIO):
        with pytest.raises(ErrorDeNegocio, match="inundación"):
            avisos.avisar(ajustador, poliza.incisos.get(), "retiro_del_agua", reloj.ahora())
        siniestro = f.siniestro(equipo, poliza, "inundacion", hasta="en_ajuste")
        assert abiertos(siniestro, poliza.zona) == {"Visita de inspección": date(2027, 7, 24)}
        levantar(
            ajustador, siniestro, "verificacion", {"lotes": [{"inciso": 1, "hectareas": 10, "hectareas_inundadas": 10}]}
        )
        assert abiertos(siniestro, poliza.zona) == {}
    with reloj.situado_en(date(2027, 8, 2)):
        avisos.avisar(ajustador, poliza.incisos.get(), "retiro_del_agua", reloj.ahora())
        assert abiertos(siniestro, poliza.zona) == {"Ajuste después de que se retira el agua": date(2027, 8, 12)}
        levantar(ajustador, siniestro, "siniestro", {"lotes": [f.lote_perdido() | {"hectareas_total": 10}]})
        assert abiertos(siniestro, poliza.zona) == {}


@pytest.mark.parametrize(("dias", "tardio"), [(29, True), (31, False)])
def test_la_recoleccion_se_avisa_con_treinta_dias(equipo, costos, dias, tardio):
    inciso = f.poliza(equipo, costos, datos=f.PAPA).incisos.get()
    assert (
        avisos.avisar(equipo["capturista"], inciso, "recoleccion", reloj.ahora() + timedelta(days=dias)).tardio
        is tardio
    )


def test_la_agravacion_se_avisa_en_un_dia_y_espera_al_suscriptor(equipo, integral):
    poliza = f.poliza(equipo, integral, {"Pedro Muestra": 3, "Rosa Muestra": 4})
    suyo, ajeno = poliza.incisos.order_by("numero")
    pedro = equipo.dar_acceso("pedro", suyo.asegurado)
    with reloj.situado_en(JULIO):
        with pytest.raises(SinPermiso):
            avisos.avisar(pedro, ajeno, "agravacion", reloj.ahora(), "Bordo roto")
        assert not avisos.avisar(pedro, suyo, "agravacion", reloj.ahora() - timedelta(hours=23), "Bordo roto").tardio
        ayer = reloj.ahora() - timedelta(hours=25)
        aviso = avisos.avisar(pedro, suyo, "agravacion", ayer, "Bordo roto", avisado=ayer)
        assert aviso.tardio
        assert list(abiertos(aviso, poliza.zona).values()) == [date(2027, 8, 5)]
        avisos.atender(equipo["suscriptor"], aviso)
        assert abiertos(aviso, poliza.zona) == {}


def test_la_resiembra_se_paga_y_el_seguro_sigue_hasta_su_cobertura(equipo, integral):
    poliza = f.poliza(equipo, integral)
    with reloj.situado_en(date(2027, 5, 25)):
        siniestro = f.siniestro(equipo, poliza, hasta="en_ajuste")
        lote = {"inciso": 1, "hectareas": 10, "costo_de_resiembra": 25_000}
        levantar(equipo["ajustador"], siniestro, "resiembra", {"lotes": [lote], "fecha_limite": "2027-06-15"})
        assert continuar(equipo, siniestro).finiquitos.get().importe == 25_000
    with reloj.situado_en(date(2027, 10, 20)):
        assert f.siniestro(equipo, poliza, lote=f.lote_perdido(inversiones=88_000)).finiquitos.get().importe == 65_000


def test_una_perdida_regional_extrapola_el_dano_de_la_muestra(equipo, costos):
    f.poliza(equipo, costos, {"Uno Ejemplo": 1, "Dos Ejemplo": 3, "Tres Ejemplo": 2}, f.PAPA)
    f.poliza(equipo, costos, datos=f.PAPA | {"zona": "Altiplano boyacense"})
    jefe = equipo["jefe_siniestros"]
    with reloj.situado_en(JULIO):
        declaracion = (
            "Helada",
            reloj.ahora() - timedelta(hours=6),
            equipo["ajustador"],
            f.PAPA | {"causa": "helada", "muestra": 2},
        )
        perdida = regional.declarar(jefe, *declaracion, Random(4))
        f.terminar_trabajos(perdida)
        with pytest.raises(ErrorDeNegocio, match="ya están en la pérdida regional"):
            regional.declarar(jefe, *declaracion)
        with pytest.raises(ErrorDeNegocio, match="Faltan ajustes"):
            regional.extrapolar(jefe, perdida)
        una, dos, resto = perdida.fincas.order_by("-en_la_muestra", "pk")
        assert [finca.hectareas for finca in (una, dos, resto)] == [1, 3, 2]
        continuar(equipo, una.siniestro, {"lotes": [f.lote_perdido(1, 1, 20_000_000)]}, "aprobado")
        cerrar(jefe, dos.siniestro, "Sin daño")
        regional.extrapolar(jefe, perdida)
        f.terminar_trabajos(perdida)
        assert perdida.dano_pct == 25
        assert continuar(equipo, resto.siniestro).finiquitos.get().importe == 2 * 20_000_000 * D("0.62") * D(
            "0.25"
        ) * D("0.9")
        with pytest.raises(Conflicto):
            regional.extrapolar(jefe, perdida)
