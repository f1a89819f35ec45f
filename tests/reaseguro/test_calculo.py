from datetime import date, datetime, timedelta
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nucleo.campos import validar
from nucleo.errores import ErrorDeNegocio
from reaseguro.calculo import estudio, programa
from reaseguro.calculo.excesos import Perdida, recuperar, recuperar_en_capa, recuperar_stop_loss
from reaseguro.calculo.pactos import Capa, Comision, Forma, Pacto, StopLoss, revisar_programa
from reaseguro.calculo.proporcional import ceder, comision_definitiva, rebanar, repartir_riesgo
from reaseguro.calculo.terminos import alcance

M = D(1_000_000)
CUOTA = Pacto(1, "Cuota", Forma.CUOTA_PARTE, 1, cesion=D("0.4"), comision=Comision(D("0.25")))
EXCEDENTE = Pacto(2, "Excedente", Forma.EXCEDENTE, 2, retencion=2 * M, plenos=D(4))
FACULTATIVO = Pacto(3, "Facultativo", Forma.FACULTATIVO, 0, suma_cedida=2 * M)
ENERO = datetime.fromisoformat("2027-01-01T00:00")


def test_cuota_parte_cede_cuatro_mil_y_gana_mil():
    assert dict(ceder(D(10_000), repartir_riesgo([CUOTA], M, M).cuotas)) == {None: 6_000, 1: 4_000}
    assert comision_definitiva(CUOTA.comision, D(4_000), D(0)) == (1_000, 0)


def test_un_riesgo_de_doce_millones_necesita_dos_de_facultativo():
    assert repartir_riesgo([EXCEDENTE], 12 * M, 12 * M).sin_capacidad == 2 * M
    colocado = repartir_riesgo([FACULTATIVO, EXCEDENTE], 12 * M, 12 * M)
    assert colocado.sin_capacidad == 0
    assert dict(ceder(D(36_000), colocado.cuotas)) == {None: 6_000, 2: 24_000, 3: 6_000}
    assert dict(ceder(3 * M, colocado.cuotas)) == {None: M / 2, 2: 2 * M, 3: M / 2}


def test_cada_contrato_trabaja_sobre_lo_que_deja_el_anterior_y_lo_no_colocado_se_queda():
    a_medias = Pacto(1, "Cuota", Forma.CUOTA_PARTE, 1, cesion=D("0.4"), colocado=D("0.5"))
    assert dict(ceder(10 * M, repartir_riesgo([a_medias, EXCEDENTE], 10 * M, M).cuotas)) == {
        1: 2 * M,
        2: 6 * M,
        None: 2 * M,
    }


def test_el_excedente_sobre_pml_mide_el_riesgo_por_su_perdida_maxima():
    sobre_pml = Pacto(2, "Excedente", Forma.EXCEDENTE, 2, retencion=2 * M, plenos=D(4), sobre_pml=True)
    assert repartir_riesgo([sobre_pml], 100 * M, 8 * M) == (((2, D("0.75")),), 0)


def test_la_comision_escalonada_interpola_y_la_utilidad_va_despues():
    comision = Comision(D("0.25"), [(D("0.4"), D("0.35")), (D("0.7"), D("0.2"))], D("0.2"), D("0.05"))
    assert comision_definitiva(comision, D(1000), D(500)) == (300, 30)
    assert comision_definitiva(comision, D(1000), D(100))[0] == 350
    assert comision_definitiva(comision, D(1000), D(900)) == (200, 0)


@given(st.integers(-(10**12), 10**12), st.integers(1, 10**11), st.integers(1, 364))
def test_cedido_mas_retenido_es_el_bruto(centavos, suma, dias):
    inicio, importe = date(2027, 1, 1), D(centavos) / 100
    cuotas = repartir_riesgo([FACULTATIVO, CUOTA, EXCEDENTE], D(suma), D(suma)).cuotas
    rebanadas = rebanar(importe, inicio, date(2028, 1, 1), [(inicio, ()), (inicio + timedelta(dias), cuotas)])
    assert sum(parte for _, _, monto, suyas in rebanadas for _, parte in ceder(monto, suyas)) == importe


def test_cuatro_millones_en_exceso_de_uno_con_una_reinstalacion():
    resultados = list(recuperar_en_capa(Capa(M, 4 * M, reinstalaciones=1), [3 * M, 6 * M, D("4.5") * M]))
    assert [recuperado for recuperado, _ in resultados] == [2 * M, 4 * M, 2 * M]
    assert [200_000 * costo for _, costo in resultados] == [100_000, 100_000, 0]


def test_deducible_y_limite_agregados():
    capa = Capa(M, 4 * M, deducible_agregado=3 * M, limite_agregado=5 * M)
    assert [uno for uno, _ in recuperar_en_capa(capa, [3 * M, 6 * M, 9 * M])] == [0, 3 * M, 2 * M]


def test_stop_loss_paga_hasta_el_menor_de_sus_limites():
    terminos = StopLoss(D("0.8"), D("0.4"), D("3.5") * M)
    assert recuperar_stop_loss(terminos, 10 * M, 13 * M) == D("3.5") * M
    assert recuperar_stop_loss(terminos, 10 * M, 7 * M) == 0


def test_la_clausula_de_horas_parte_el_evento_y_el_de_riesgo_beneficia_al_de_evento():
    por_riesgo = Pacto(1, "Riesgo", Forma.XL_RIESGO, 1, capas=[Capa(2 * M, 10 * M)])
    por_evento = Pacto(2, "Evento", Forma.XL_EVENTO, 2, capas=[Capa(M, 10 * M)])
    perdidas = [
        Perdida(importe * M, ENERO + timedelta(hours=horas), ENERO.date(), numero, evento="Sismo")
        for numero, (importe, horas) in enumerate([(5, 0), (1, 71), (2, 72)])
    ]
    recobros = recuperar([por_evento, por_riesgo], perdidas, lambda _: D(0))
    assert [(uno.pacto.id, uno.importe) for uno in recobros] == [(1, 3 * M), (2, 2 * M), (2, M)]
    assert sum(perdida.neto for perdida in perdidas) == 2 * M


def test_un_contrato_no_paga_fuera_de_su_alcance_ni_de_su_vigencia():
    terminos = {"capas": [Capa(M, M)], "desde": date(2027, 1, 1), "alcance": alcance(["incendio"], [], ["Querétaro"])}
    ocurrencia = Pacto(1, "A", Forma.XL_RIESGO, 1, por_ocurrencia=True, **terminos)
    suscripcion = Pacto(2, "B", Forma.XL_RIESGO, 1, **terminos)

    def paga(pacto, ramo="incendio", zona="QUERETARO"):
        return bool(recuperar([pacto], [Perdida(5 * M, ENERO, date(2026, 6, 1), 1, ramo=ramo, zona=zona)], D))

    assert paga(ocurrencia)
    assert not any([paga(suscripcion), paga(ocurrencia, ramo="autos"), paga(ocurrencia, zona="Sonora")])


def test_dos_contratos_del_mismo_orden_no_se_traslapan():
    autos = Pacto(1, "Autos", Forma.CUOTA_PARTE, 1, alcance=alcance(["autos"], [], []))
    revisar_programa([autos, Pacto(2, "Incendio", Forma.CUOTA_PARTE, 1, alcance=alcance(["incendio"], [], []))])
    with pytest.raises(ErrorDeNegocio, match="se traslapan"):
        revisar_programa([autos, CUOTA])


def simular(riesgos, contratos):
    filas = [validar(estudio.COLUMNAS, fila) for fila in riesgos]
    return estudio.METODO.calcular(filas, {"programa": [validar(programa.COLUMNAS, fila) for fila in contratos]}).datos


def test_la_simulacion_empieza_cada_anio_con_la_capa_entera():
    riesgos = [
        {"anio": anio, "suma_asegurada": 10 * M, "prima": M, "perdida": perdida * M}
        for anio, perdida in [(2024, 5), (2024, 10), (2024, D("7.5")), (2025, 5), (2026, 0)]
    ]
    datos = simular(
        riesgos,
        [
            {"forma": "Cuota parte", "cesion_pct": 40, "comision_pct": 25},
            {"forma": "xl_riesgo", "prioridad": M, "limite": 4 * M, "prima_deposito": 200_000, "reinstalaciones": 1},
        ],
    )
    cuota, capa = datos["contratos"]
    assert (cuota["prima"], cuota["comision"], cuota["recuperado"]) == (2 * M, M / 2, 11 * M)
    assert (capa["prima"], capa["reinstalacion"], capa["recuperado"]) == (600_000, 300_000, 10 * M)
    assert round(capa["burning_cost_pct"], 2) == D("333.33")
    assert [anio["perdida_neta"] for anio in datos["anios"]] == [D("5.5") * M, M, 0]


@pytest.mark.parametrize(
    ("contrato", "mensaje"),
    [({"forma": "excedente", "retencion": M}, "Falta «Plenos»"), ({"forma": "cuota_parte", "plenos": 4}, "no aplica")],
)
def test_un_programa_mal_escrito_dice_que_contrato_falla(contrato, mensaje):
    with pytest.raises(ErrorDeNegocio, match=f"contrato «.*{mensaje}"):
        simular([{"suma_asegurada": M, "prima": 1}], [contrato])
