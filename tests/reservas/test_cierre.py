from collections import Counter
from datetime import date
from decimal import Decimal as D
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, transaction

from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import ValorDeSerie
from nucleo.reloj import situado_en
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.meses import ultimo_mes_cerrado
from nucleo.services.trabajos import encolar
from polizas.models import Poliza
from polizas.selectors.cobranza import cuenta_de
from polizas.services.cobranza.pagos import registrar_pago, revertir_pago
from polizas.services.endosos import endosar
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Segmento, total
from reservas.calculo.diario import diario
from reservas.calculo.resultados import Resultados
from reservas.models import Valuacion
from reservas.puntos import SaldoDeReserva, reservas_de_ramo
from reservas.selectors import informes
from reservas.services.criterios import apuntar, fijar_criterio, guardar_cuenta
from reservas.services.valuaciones import aprobar_cierre, cierre_mensual, correr_cierre, pedir_informe
from tests.apoyo import texto_de_pdf
from tests.polizas import fabricas
from tests.polizas.fabricas import sistema
from tests.reservas.apoyo import cerrar, correr

ENERO, FEBRERO, MARZO = (date(2027, mes, 1) for mes in (1, 2, 3))
DIVERSOS, GENERAL = Segmento("MXN", "110"), Segmento("MXN", "")


def aumentar(poliza, dia):
    return endosar(sistema(), poliza, dia, "Aumento", incisos={1: {"suma": 730_000}})


def test_reserva_sobre_prima_retenida_menos_comision(equipo):
    with situado_en(date(2002, 10, 1)):
        fabricas.poliza(version=fabricas.version_minima(comision_pct=12), agente=equipo["agente"].persona)
    saldos = correr(equipo, date(2002, 12, 1)).libro[DIVERSOS]
    assert (saldos[C.EMITIDA] - saldos[C.NO_DEVENGADA], saldos[C.COMISION], saldos[C.EN_CURSO]) == (
        920,
        438,
        D("2402.40"),
    )


def test_el_resultado_del_mes_es_la_diferencia_con_el_cierre_anterior(equipo, negocio):
    enero, febrero = cerrar(equipo, ENERO), cerrar(equipo, FEBRERO)
    primero = Resultados(total(enero.cambios_desde(None), "MXN"))
    assert (primero.retenida, primero.siniestros_retenidos, primero.adquisicion) == (2190, 600, 438 - 365)
    segundo = Resultados(total(febrero.cambios_desde(enero), "MXN"))
    assert (segundo.retenida, segundo.devengada_de_tarifa, segundo.tecnica) == (0, 168, D("147.84"))
    assert "$147.84" in texto_de_pdf(pedir_informe(equipo["auditor"], febrero))


def test_lo_que_llega_tarde_va_al_mes_abierto_y_el_cierre_se_repite_igual(equipo, negocio):
    enero = cerrar(equipo, ENERO)
    assert aumentar(negocio, date(2027, 1, 10)).mes == FEBRERO
    assert apuntar(equipo["actuario"], GENERAL, ENERO, C.OPERACION, D(5), "Tardío").mes == FEBRERO
    fijar_criterio(equipo["actuario"], DIVERSOS, ENERO, {"en_curso": "fondo"})
    repeticion = correr(equipo, ENERO)
    assert (repeticion.estado, repeticion.importes) == ("repeticion", enero.importes)
    with pytest.raises(IntegrityError), transaction.atomic():
        Valuacion.objects.filter(pk=enero.pk).update(importes=[])


def test_no_se_aprueba_un_cierre_que_ya_no_refleja_los_libros(equipo, negocio):
    cierre = correr(equipo, ENERO)
    with pytest.raises(ErrorDeNegocio, match="persona distinta"):
        aprobar_cierre(equipo["actuario"], cierre)
    with pytest.raises(SinPermiso):
        aprobar_cierre(equipo["auditor"], cierre)
    aumentar(negocio, date(2027, 1, 10))
    with pytest.raises(Conflicto, match="otra vez"):
        aprobar_cierre(equipo["direccion"], cierre)
    correr(equipo, ENERO)
    with pytest.raises(ErrorDeNegocio, match="más reciente"):
        aprobar_cierre(equipo["direccion"], cierre)
    with pytest.raises(ErrorDeNegocio, match="no termina"):
        cerrar(equipo, MARZO)
    assert ultimo_mes_cerrado() is None


def test_no_se_aprueba_con_diferencias_ni_se_salta_un_mes(equipo, negocio):
    cerrar(equipo, ENERO)
    with pytest.raises(DatosInvalidos, match="febrero de 2027"):
        correr_cierre(equipo["actuario"], MARZO)
    Poliza.objects.update(prima=1)
    with pytest.raises(ErrorDeNegocio, match="diferencias"):
        cerrar(equipo, FEBRERO)


def test_el_diario_cuadra_y_su_deudor_es_lo_que_falta_cobrar(equipo, negocio):
    with situado_en(date(2027, 1, 25)):
        aumentar(negocio, date(2027, 1, 25))
        registrar_pago(sistema(), negocio, D(500), avisar=False)
        revertir_pago(sistema(), registrar_pago(sistema(), negocio, D(70), avisar=False), "Sin fondos")
    cierre, saldos = correr(equipo, ENERO), Counter()
    for renglon in diario(cierre.cambios_desde(None), "MXN"):
        saldos[renglon.cuenta] += renglon.cargo - renglon.abono
    assert (saldos.total(), saldos["deudores"]) == (0, cuenta_de(negocio).por_cobrar)
    guardar_cuenta(equipo["administrador"], "bancos", "102-01", "Bancos nacionales")
    assert "102-01" in {fila[2] for fila in informes.informe_del_diario(cierre, "MXN").bloques[0].filas}


@pytest.mark.parametrize(
    ("criterio", "bruta", "cedida"),
    [
        (
            {
                "en_curso": "estatutario",
                "siniestralidad_pct": 65,
                "administracion_pct": 8,
                "capital": 1500,
                "duracion": 1,
            },
            "2588.20",
            "975.28",
        ),
        ({"en_curso": "fondo"}, "1503", "0"),
        # 310 earned against 1,000 of claims and 37.20 of commission
        ({"en_curso": "colombia"}, "11174.99", "1336"),
    ],
)
def test_metodos_de_riesgos_en_curso(equipo, negocio, criterio, bruta, cedida):
    fijar_criterio(equipo["actuario"], DIVERSOS, ENERO, criterio)
    saldos = correr(equipo, ENERO).libro[DIVERSOS]
    assert (saldos[C.EN_CURSO], saldos[C.EN_CURSO_CEDIDA]) == (D(bruta), D(cedida))


def test_metodos_del_ibnr(equipo, negocio):
    def ibnr(**criterio):
        fijar_criterio(equipo["actuario"], DIVERSOS, ENERO, {"en_curso": "retenida", **criterio})
        cierre = correr(equipo, ENERO)
        return cierre.libro[DIVERSOS][C.IBNR], cierre.libro[DIVERSOS][C.IBNR_CEDIDO], " ".join(cierre.avisos)

    assert ibnr(ibnr="porcentaje", ibnr_pct=10)[:2] == (31, D("12.40"))
    assert ibnr(ibnr="estatutario", ibnr_pct=10, sonr_1_pct=50, capital_sonr=100)[0] == D("25.50")
    assert "historia suficiente" in ibnr(ibnr="cadena")[2]
    apuntar(equipo["actuario"], DIVERSOS, ENERO, C.IBNR, D(777), "Juicio del actuario")
    assert ibnr(ibnr="cadena")[0] == 777


def test_la_reserva_catastrofica_rueda_con_los_cetes(equipo, negocio):
    fijar_criterio(equipo["actuario"], DIVERSOS, ENERO, {"en_curso": "retenida", "catastrofica_pct": 35})
    apuntar(equipo["actuario"], DIVERSOS, ENERO, C.CATASTROFICA, D("934.90"), "Saldo inicial")
    assert cerrar(equipo, ENERO).libro[DIVERSOS][C.CATASTROFICA] == 1000
    assert "CETES" in ejecutar_ahora(trabajos_de(correr_cierre(equipo["actuario"], FEBRERO)).get()).error
    ValorDeSerie.objects.create(serie="cetes", fecha=FEBRERO, valor=D("7.2"), fuente="Inventado")
    assert correr(equipo, FEBRERO).libro[DIVERSOS][C.CATASTROFICA] == D("1064.80")


def test_un_ramo_aporta_sus_propias_reservas(equipo, negocio, monkeypatch):
    saldos = [SaldoDeReserva("bonificaciones", "Créditos sin usar", "110", "MXN", D(3500))]
    monkeypatch.setattr(reservas_de_ramo, "registrados", [lambda corte: saldos])
    assert Resultados(correr(equipo, ENERO).libro[DIVERSOS]).dividendos == 3500


def test_las_monedas_no_se_mezclan_y_cada_una_tiene_su_margen(equipo, negocio):
    with situado_en(ENERO):
        fabricas.poliza([{"suma": 100_000_000}], version=fabricas.version_minima("CO"))
    fijar_criterio(equipo["actuario"], GENERAL, ENERO, {"tramo": 3000, "patrimonio": 100, "primario": 100})
    cierre = correr(equipo, ENERO)
    assert [total(cierre.libro, moneda)[C.EMITIDA] for moneda in cierre.monedas] == [3650, 1_000_000]
    assert informes.informe_de_solvencia(cierre, "MXN").cifras[0].valor == D("386.40")  # (540 + 104) × 60 %
    assert all(texto in " ".join(cierre.avisos) for texto in ("«UVR»", "no cubre el margen"))


def test_remanente_de_un_fondo(equipo, negocio):
    apuntar(equipo["actuario"], GENERAL, ENERO, C.FINANCIEROS, D(200_487), "Inversiones")
    informe = informes.informe_de_remanente(correr(equipo, ENERO), "MXN", None)
    assert [cifra.valor for cifra in informe.cifras] == [200_000, 50_000, 140_000, 10_000]


def test_la_tarea_mensual_corre_el_cierre_una_vez(equipo, negocio):
    for _ in range(2):
        ejecutar_ahora(encolar(cierre_mensual, sistema(), "Cierre"))
    assert Valuacion.objects.get().mes == FEBRERO


def test_el_comando_cierra_y_repite(equipo, negocio):
    salida = StringIO()
    call_command("cierre", "2027-01", "--aprobar", "direccion@example.com", stdout=salida)
    call_command("cierre", "2027-01", stdout=salida)
    assert "$3,340.00" in salida.getvalue() and "mismas cifras" in salida.getvalue()
    with pytest.raises(CommandError, match="AAAA-MM"):
        call_command("cierre", "enero")
