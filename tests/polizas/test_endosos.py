from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.db import DatabaseError, transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nucleo import reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import suma
from nucleo.services.meses import cerrar_mes
from polizas.entradas import IncisoPropuesto
from polizas.models import Cambio, Movimiento, Partida, Tramo
from polizas.selectors.vigor import cubre, inciso_en, poliza_en, primas_de
from polizas.services import borradores
from polizas.services.cargos import ajustar_prima, fraccion_por_correr
from polizas.services.endosos import agregar, endosar, preparar_endoso, quitar
from tarifas.services.edicion import editar_parametros
from tarifas.services.versiones import aprobar_version, copiar_version
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, sistema, version_minima
from tests.tarifas.constructores import actuario

pytestmark = pytest.mark.django_db
ENERO, ABRIL, JULIO, OCTUBRE = (date(2027, mes, 1) for mes in (1, 4, 7, 10))


@pytest.fixture(autouse=True)
def _al_empezar_2027():
    with reloj.situado_en(ENERO):
        yield


@pytest.fixture
def poliza():
    return fabricas.poliza()


def cambiar(poliza, dia, inciso=1, **datos):
    return endosar(sistema(), poliza, dia, "Cambio pedido", incisos={inciso: datos})


def suma_el(poliza, dia, **opciones):
    return inciso_en(poliza.incisos.get(numero=1), poliza.instante(dia), **opciones).suma_asegurada


def test_el_signo_de_la_prima_da_la_clase(poliza):
    movimientos = [
        cambiar(poliza, ABRIL, suma=730_000),
        cambiar(poliza, JULIO, domicilio="Otra calle 2"),
        cambiar(poliza, OCTUBRE, suma=365_000),
    ]
    assert [(uno.clase, uno.prima) for uno in movimientos] == [("A", 2750), ("B", 0), ("D", -920)]
    assert [uno.folio for uno in movimientos] == ["END-000001", "END-000002", "END-000003"]
    assert poliza.prima == 5480 == poliza.partidas.aggregate(total=suma("importe"))["total"]


def test_un_endoso_fuera_de_secuencia_vuelve_a_aplicar_el_posterior(poliza):
    assert poliza.prima == 3650
    assert cambiar(poliza, JULIO, suma=730_000).prima == 1840
    segundo = cambiar(poliza, ABRIL, cuota_pct="1.5")
    assert (segundo.prima, poliza.prima) == (2295, 7785)
    assert list(segundo.partidas.order_by("desde").values_list("desde", "importe")) == [(ABRIL, 1375), (JULIO, 920)]


@pytest.mark.parametrize(("prevalece", "en_octubre", "prima"), [(True, 547_500, 5025), (False, 730_000, 5945)])
def test_si_dos_endosos_tocan_el_mismo_dato_una_persona_elige(poliza, prevalece, en_octubre, prima):
    cambiar(poliza, JULIO, suma=730_000)
    borrador = preparar_endoso(sistema(), poliza, ABRIL, "Avalúo", incisos={1: {"suma": 547_500}})
    with pytest.raises(ErrorDeNegocio, match="elija qué valor queda"):
        borradores.emitir_borrador(sistema(), borrador)
    (choque,) = borradores.prever(sistema(), borrador).choques
    borradores.resolver_choques(sistema(), borrador, {choque.clave: prevalece})
    previsto = borradores.prever(sistema(), borrador).efecto.prima
    assert borradores.emitir_borrador(sistema(), borrador).prima == previsto
    poliza.refresh_from_db()
    assert (suma_el(poliza, ABRIL), suma_el(poliza, OCTUBRE), poliza.prima) == (547_500, en_octubre, prima)


@settings(max_examples=8, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    dias=st.lists(st.integers(0, 364), min_size=4, max_size=4),
    centavos=st.integers(1, 10**9),
    orden=st.permutations(range(4)),
)
def test_endosos_que_no_chocan_dan_la_misma_prima_en_cualquier_orden(dias, centavos, orden):
    cambios = [{"suma": D(centavos) / 100}, {"cuota_pct": "1.37"}, {"robo": True}, {"domicilio": "Otra calle"}]
    resultados = []
    for secuencia in (range(4), orden):
        poliza = fabricas.poliza()
        for i in secuencia:
            cambiar(poliza, ENERO + timedelta(days=dias[i]), **cambios[i])
        resultados.append((primas_de(poliza), poliza.prima))
    assert resultados[0] == resultados[1]


def test_la_poliza_se_ve_como_regia_y_como_se_conocia(poliza):
    with reloj.situado_en(OCTUBRE):
        cambiar(poliza, ABRIL, suma=730_000)
    assert (suma_el(poliza, ENERO), suma_el(poliza, JULIO)) == (365_000, 730_000)
    assert suma_el(poliza, JULIO, conocida=poliza.instante(JULIO)) == 365_000


def test_un_borrador_viejo_no_se_emite_y_al_ponerlo_al_dia_no_borra_al_otro(poliza):
    viejo = preparar_endoso(sistema(), poliza, JULIO, "Mudanza", incisos={1: {"domicilio": "Nueva 1", "suma": 365_000}})
    cambiar(poliza, ABRIL, suma=730_000)
    with pytest.raises(Conflicto, match="cambió después"):
        borradores.emitir_borrador(sistema(), viejo)
    borradores.actualizar(sistema(), viejo)
    movimiento = borradores.emitir_borrador(sistema(), viejo)
    assert (movimiento.clase, suma_el(poliza, OCTUBRE)) == ("B", 730_000)
    assert borradores.emitir_borrador(sistema(), viejo) == movimiento


def test_altas_y_bajas_de_incisos(poliza):
    alta = endosar(sistema(), poliza, JULIO, "Compra", altas=[IncisoPropuesto({"suma": 730_000, "serie": "AB-1"})])
    baja = endosar(sistema(), poliza, OCTUBRE, "Venta", bajas=[1])
    primero, segundo = poliza.incisos.order_by("numero")
    assert (alta.prima, baja.prima, poliza.suma_asegurada) == (3680, -920, 730_000)
    assert "entra en vigor" in cubre(segundo, poliza.instante(ABRIL)).motivo
    assert "dado de baja" in cubre(primero, poliza.instante(OCTUBRE)).motivo
    with pytest.raises(DatosInvalidos, match="No está en vigor"):
        cambiar(poliza, OCTUBRE, suma=1)


def test_un_borrador_junta_y_suelta_cambios():
    poliza = fabricas.poliza(2)
    borrador = preparar_endoso(sistema(), poliza, JULIO, "Varios", incisos={1: {"suma": 730_000}})
    agregar(sistema(), borrador, bajas=[2], altas=[IncisoPropuesto({"suma": 36_500})])
    assert borradores.prever(sistema(), borrador).efecto.prima == 1840 - 1840 + 184
    quitar(sistema(), borrador, 2)
    quitar(sistema(), borrador, 3)
    assert borradores.emitir_borrador(sistema(), borrador).prima == 1840


def test_un_dato_de_la_poliza_tarifica_todos_los_incisos_y_el_titular_ninguno():
    poliza, comprador = fabricas.poliza(2), persona("Beto Muestra")
    assert endosar(sistema(), poliza, JULIO, "Descuento", datos={"descuento_pct": 10}).prima == -368
    traspaso = endosar(sistema(), poliza, OCTUBRE, "Venta", partes={"contratante": comprador, "asegurado": comprador})
    assert (traspaso.clase, traspaso.tramos.count(), poliza.contratante) == ("B", 0, comprador)
    assert poliza_en(poliza, poliza.instante(JULIO)).contratante.nombre == "Ana Ejemplo"


def test_la_prorroga_cobra_los_dias_de_mas(poliza):
    assert endosar(sistema(), poliza, OCTUBRE, "Prórroga", fin=date(2028, 1, 31)).prima == 300
    assert poliza.dia(poliza.fin) == date(2028, 1, 31)
    assert Tramo.objects.actuales().get().hasta == poliza.fin


def test_una_prima_pactada_guarda_su_proporcion_con_la_tarifa():
    poliza = fabricas.poliza([IncisoPropuesto({"suma": 365_000, "robo": True}, prima_pactada=D("2737.51"))])
    assert poliza.prima == D("2737.51")
    assert cambiar(poliza, ABRIL, domicilio="Otra calle").prima == 0
    assert cambiar(poliza, JULIO, suma=730_000).prima == D("1380.01")


def test_un_cargo_fuera_de_tarifa_queda_como_se_emitio(poliza):
    importe = round(3650 * fraccion_por_correr(poliza, JULIO), 2)
    ajustar_prima(sistema(), poliza, {(1, "danos"): importe}, Partida.Concepto.REINSTALACION, "Reinstala", desde=JULIO)
    assert cambiar(poliza, ABRIL, domicilio="Otra calle").prima == 0
    assert (poliza.prima, primas_de(poliza)) == (3650 + 1840, {(1, "danos"): 3650})


def test_la_reversion_niega_lo_guardado_y_devuelve_los_datos(poliza):
    primero, segundo = cambiar(poliza, JULIO, suma=730_000), cambiar(poliza, ABRIL, cuota_pct="1.5")
    with pytest.raises(ErrorDeNegocio, match="END-000002 se calculó sobre"):
        borradores.revertir(sistema(), primero, "Error")
    assert [borradores.revertir(sistema(), uno, "Error").prima for uno in (segundo, primero)] == [-2295, -1840]
    poliza.refresh_from_db()
    assert (poliza.prima, poliza.suma_asegurada, suma_el(poliza, OCTUBRE)) == (3650, 365_000, 365_000)
    assert cambiar(poliza, OCTUBRE, domicilio="Otra calle").prima == 0
    with pytest.raises(ErrorDeNegocio, match="Ya se revirtió"):
        borradores.revertir(sistema(), primero, "Otra vez")


def test_se_revierte_un_endoso_anterior_si_los_demas_tocan_otros_incisos():
    poliza = fabricas.poliza(2)
    primero = cambiar(poliza, JULIO, suma=730_000)
    cambiar(poliza, JULIO, inciso=2, suma=730_000)
    borradores.revertir(sistema(), primero, "Error")
    assert primas_de(poliza) == {(1, "danos"): 3650, (2, "danos"): 5490}


def test_lo_retroactivo_a_un_mes_cerrado_se_contabiliza_en_el_abierto(poliza):
    cerrar_mes(sistema(), ABRIL)
    with reloj.situado_en(JULIO):
        movimiento = cambiar(poliza, ABRIL, suma=730_000)
    assert movimiento.mes == movimiento.partidas.get().mes == date(2027, 5, 1)


def test_sin_prorrateo_el_endoso_mueve_la_diferencia_entera():
    poliza = fabricas.poliza(2, version=version_minima(prorrateo="ninguno"))
    assert cambiar(poliza, OCTUBRE, suma=182_500).prima == -1825
    assert endosar(sistema(), poliza, OCTUBRE, "No sembró", bajas=[2]).prima == -3650


@pytest.mark.parametrize(
    ("dia", "datos", "mensaje"),
    [
        (date(2028, 1, 1), {"suma": 1}, "dentro de la vigencia"),
        (JULIO, {"suma": -1}, "mayor que cero"),
        (JULIO, {"cuota_pct": 51}, "no puede pasar de 50"),
        (JULIO, {"color": "rojo"}, "No existe el dato"),
    ],
)
def test_un_endoso_invalido_no_deja_nada(poliza, dia, datos, mensaje):
    with pytest.raises(DatosInvalidos, match=mensaje):
        cambiar(poliza, dia, **datos)
    assert (poliza.movimientos.count(), poliza.borradores.count()) == (1, 0)


def test_un_endoso_hace_las_mismas_consultas_con_cualquier_numero_de_incisos(django_assert_max_num_queries):
    chica, grande = fabricas.poliza(2), fabricas.poliza(120)
    cambiar(chica, ABRIL, suma=1000)
    with django_assert_max_num_queries(500) as pocas:
        cambiar(chica, JULIO, inciso=2, suma=730_000)
    with django_assert_max_num_queries(len(pocas)):
        movimiento = cambiar(grande, JULIO, inciso=2, suma=730_000)
    assert movimiento.tramos.count() == 2


@pytest.mark.parametrize(
    ("modelo", "cambio"),
    [(Movimiento, {"prima": 1}), (Partida, {"importe": 1}), (Cambio, {"inciso": 9}), (Tramo, {"zona": "X"})],
)
def test_la_base_de_datos_no_deja_reescribir_la_historia(poliza, modelo, cambio):
    with pytest.raises(DatabaseError, match="no se puede cambiar"), transaction.atomic():
        modelo.objects.update(**cambio)


def test_un_endoso_retroactivo_se_cobra_por_su_fecha_y_con_su_tarifa_aunque_hoy_rija_otra(poliza):
    nueva = copiar_version(actuario("autora"), poliza.version, "Aumento", ABRIL)
    editar_parametros(actuario("autora"), nueva, {"ajuste_general_pct": 50})
    aprobar_version(actuario("revisor"), nueva)
    with reloj.situado_en(date(2027, 11, 20)):
        endoso = endosar(fabricas.sistema(), poliza, JULIO, "Aumento", incisos={1: {"suma": 730_000}})
    assert endoso.prima == 1840
