import threading
from datetime import timedelta
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.candados import sin_candados
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.fechas import sumar_meses
from polizas.selectors.siniestralidad import siniestros_por_inciso
from polizas.services.borradores import prever
from polizas.services.cancelacion import cancelar
from polizas.services.endosos import endosar, preparar_endoso
from siniestros import puntos
from siniestros.demo.pasos import continuar
from siniestros.models import Afectacion, Asiento, OrdenDePago
from siniestros.selectors.conciliacion import descuadres, limites_rebasados
from siniestros.selectors.saldos import Limites, saldos_de
from siniestros.services import expediente
from siniestros.services.ajustes import aprobar_ajuste
from siniestros.services.ordenes import anticipar
from siniestros.services.pagos import registrar_pago
from siniestros.services.reinstalaciones import reinstalar
from siniestros.services.resoluciones import desistir, rechazar
from tests.apoyo import a_la_vez
from tests.polizas import fabricas as polizas
from tests.siniestros.fabricas import hace, poliza_en_curso, siniestro


def queda(poliza, suma=365_000):
    inciso = poliza.incisos.get()
    return Limites([inciso.pk]).disponible(inciso.pk, "danos", D(suma), reloj.ahora())


def test_cada_pago_resta_del_limite_y_el_ultimo_siniestro_cobra_lo_que_queda(equipo):
    poliza = poliza_en_curso([{"suma": 600_000}])
    siniestro(equipo, poliza, 120_000, ocurrencia=hace(3))
    assert queda(poliza, 600_000) == 480_000
    assert saldos_de(siniestro(equipo, poliza, 500_000)).pagado == 480_000
    assert limites_rebasados() == descuadres() == []


def test_un_ajuste_que_otro_siniestro_dejo_sin_limite_debe_rehacerse(equipo, jefe):
    poliza = poliza_en_curso()
    primero, segundo = (siniestro(equipo, poliza, 300_000, hasta="por_aprobar") for _ in range(2))
    aprobar_ajuste(jefe, primero.ajustes.get())
    with pytest.raises(Conflicto, match=r"\$65,000.00"):
        aprobar_ajuste(jefe, segundo.ajustes.get())
    with pytest.raises(ErrorDeNegocio, match=r"solo quedan \$65,000.00"):
        anticipar(jefe, segundo.afectaciones.get(), D(65_001))
    desistir(jefe, primero, "Lo cubrió el proveedor")
    assert saldos_de(continuar(equipo, segundo)).pagado == 300_000


def test_un_pago_parcial_no_pasa_de_lo_aprobado(equipo, jefe):
    caso = siniestro(equipo, hasta="aprobado")
    assert anticipar(jefe, caso.afectaciones.get(), D(50_000)).tipo == "parcial"
    with pytest.raises(DatosInvalidos, match=r"\$30,000.00"):
        anticipar(jefe, caso.afectaciones.get(), D(30_001))
    assert saldos_de(continuar(equipo, caso)).pagado == 80_000


def test_la_reinstalacion_cobra_prima_y_devuelve_la_suma(equipo, sin_bisiesto):
    poliza, suscriptor = poliza_en_curso(dias=165), equipo["suscriptor"]
    afectacion = siniestro(equipo, poliza, 73_000, ocurrencia=hace(4)).afectaciones.get()
    with pytest.raises(DatosInvalidos, match="sin reinstalar"):
        reinstalar(suscriptor, afectacion, D(73_001), reloj.hoy())
    movimiento = reinstalar(suscriptor, afectacion, D(73_000), reloj.hoy()).movimiento
    assert movimiento.prima == 400  # 3,650 × 20 % × 200 / 365
    with reloj.situado_en(hace(-2)):
        assert queda(poliza) == 365_000
        assert saldos_de(siniestro(equipo, poliza, 400_000)).pagado == 365_000
    assert limites_rebasados() == []


def test_no_se_reinstala_hacia_atras_para_cubrir_un_siniestro_ya_conocido(equipo):
    poliza = poliza_en_curso()
    afectacion = siniestro(equipo, poliza, ocurrencia=hace(4)).afectaciones.get()
    siniestro(equipo, poliza, hasta="avisado")
    with pytest.raises(DatosInvalidos, match="ya ocurrió"):
        reinstalar(equipo["suscriptor"], afectacion, D(80_000), reloj.hoy() - timedelta(days=2))


def test_el_siniestro_se_ajusta_con_la_suma_que_regia_cuando_ocurrio(equipo):
    poliza = poliza_en_curso()
    endosar(polizas.sistema(), poliza, reloj.hoy() - timedelta(days=2), "Aumento", incisos={1: {"suma": 900_000}})
    assert saldos_de(siniestro(equipo, poliza, 500_000, ocurrencia=hace(4))).pagado == 365_000


def test_la_vista_previa_de_un_endoso_muestra_los_siniestros_que_toca(equipo):
    poliza, suscriptor = poliza_en_curso(), equipo["suscriptor"]
    caso = siniestro(equipo, poliza, ocurrencia=hace(4))

    def tocados(dias):
        efecto = reloj.hoy() - timedelta(days=dias)
        prevision = prever(
            suscriptor, preparar_endoso(suscriptor, poliza, efecto, "Baja", incisos={1: {"suma": 50_000}})
        )
        filas = [
            fila for bloque in prevision.previsto.bloques if "Siniestros" in bloque.titulo for fila in bloque.filas
        ]
        return [(fila[0], *fila[3:]) for fila in filas], any(
            caso.folio in una for una in prevision.previsto.referencias
        )

    assert tocados(2) == ([], False)
    assert tocados(10) == ([(caso.folio, 365_000, 50_000, 80_000)], True)


def test_en_colombia_lo_indemnizado_devenga_su_parte_de_la_prima(equipo):
    inicio = (reloj.hoy() - timedelta(days=220)).replace(day=1)
    version = polizas.version_minima("CO", devolucion_asegurado="prorrata", prorrateo="meses")
    with reloj.situado_en(inicio):
        poliza = poliza_en_curso([{"suma": 120_000_000}], dias=0, version=version)
    with reloj.situado_en(inicio + timedelta(days=20)):
        siniestro(equipo, poliza, 30_000_000)
    with reloj.situado_en(sumar_meses(inicio, 6)):
        assert cancelar(polizas.sistema(), poliza, reloj.hoy(), "asegurado").prima == -450_000


def test_la_renovacion_cuenta_los_siniestros_que_no_se_rechazaron(equipo, jefe):
    poliza = poliza_en_curso(2)
    siniestro(equipo, poliza)
    rechazar(jefe, siniestro(equipo, poliza, hasta="avisado", incisos=[2]), ["exclusion"], "Dolo")
    assert siniestros_por_inciso(poliza) == {1: 1}


def test_la_conciliacion_nombra_el_limite_rebasado_y_la_reserva_olvidada(equipo):
    poliza = poliza_en_curso()
    siniestro(equipo, poliza, 300_000, ocurrencia=hace(2))
    segundo = siniestro(equipo, poliza, 65_000)
    with sin_candados():
        Asiento.objects.filter(siniestro=segundo, tipo="final").update(pagado_total=D("65000.01"), reserva=0)
    assert limites_rebasados() == [f"Siniestro {segundo.folio}: lo pagado por «Daños» rebasa su límite en $0.01."]
    assert [falla.partition(":")[0] for falla in descuadres()] == [
        f"Siniestro {segundo.folio}",
        "Orden de pago OP-000002",
    ]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("con_cerrojo", "aprobados"), [(False, 2), (True, 1)])
def test_dos_personas_a_la_vez_no_rebasan_un_limite(equipo, jefe, monkeypatch, con_cerrojo, aprobados):
    """Without the policy's lock both approvals pass, which shows that the race is real."""
    poliza = poliza_en_curso()
    ajustes = [siniestro(equipo, poliza, 300_000, hasta="por_aprobar").ajustes.get() for _ in range(2)]
    ajustes = [type(ajuste).objects.get(pk=ajuste.pk) for ajuste in ajustes]
    if not con_cerrojo:
        ambos = threading.Barrier(2, timeout=20)
        monkeypatch.setattr(expediente, "bloquear", lambda objeto: objeto)
        monkeypatch.setattr(puntos.al_asentar, "registrados", [lambda *_: ambos.wait()])
    resultados = a_la_vez(
        lambda: aprobar_ajuste(jefe, ajustes[0]), lambda: aprobar_ajuste(equipo["direccion"], ajustes[1])
    )
    assert sum(isinstance(uno, Conflicto) for uno in resultados) == 2 - aprobados
    assert sum(una.comprometido for una in poliza.incisos.get().afectaciones.all()) == 300_000 * aprobados


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_anticipos_o_dos_pagos_a_la_vez_pagan_una_sola_vez(equipo, jefe):
    poliza, direccion = poliza_en_curso(), equipo["direccion"]
    for _ in range(2):
        siniestro(equipo, poliza, hasta="en_ajuste")
    una, otra = Afectacion.objects.all()
    a_la_vez(lambda: anticipar(jefe, una, D(300_000)), lambda: anticipar(direccion, otra, D(300_000)))
    orden, la_misma = OrdenDePago.objects.get(), OrdenDePago.objects.get()
    resultados = a_la_vez(lambda: registrar_pago(jefe, orden), lambda: registrar_pago(direccion, la_misma))
    assert sorted(type(uno).__name__ for uno in resultados) == ["Conflicto", "OrdenDePago"]
    assert saldos_de(orden.siniestro).pagado == 300_000
