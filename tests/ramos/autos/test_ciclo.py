"""Motor cases through the shared machinery: billing, lapse, claims and renewal."""

from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Documento
from nucleo.selectors.autoridad import plazos_de
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.trabajos import encolar
from polizas.entradas import IncisoPropuesto
from polizas.selectors.cobranza import adeudo, cuenta_de, reembolsable
from polizas.selectors.polizas import estado_de
from polizas.selectors.vigor import cubre, primas_de
from polizas.services.cancelacion import cancelar, rehabilitar
from polizas.services.cobranza.pagos import devolver, pagar_lo_vencido, pagar_todo
from polizas.services.endosos import endosar
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import cotizar, presentar
from ramos.autos.calculo.descuentos import permisible_pct
from ramos.autos.services import retenciones
from siniestros.demo.actas import levantar
from siniestros.demo.pasos import llevar
from siniestros.selectors.conciliacion import descuadres, limites_rebasados
from siniestros.selectors.saldos import Limites
from siniestros.services.ajustes import ajustar, aprobar_ajuste
from siniestros.services.pagos import registrar_pago
from siniestros.services.recuperaciones import registrar_recuperacion
from tests.apoyo import enviar
from tests.polizas import fabricas
from tests.ramos.autos.cartera import FIN, INICIO, a_las, auto, flotilla, poliza, version
from tests.ramos.autos.casos import reparacion

pytestmark = pytest.mark.django_db
ABRIL = date(2025, 4, 10)


def siniestro(equipo, de, ajuste, causa="colision", dia=ABRIL, **opciones):
    with reloj.situado_en(dia):
        return llevar(equipo, de, a_las(dia), causa, ajuste, **opciones)


def test_se_cotiza_sin_serie_y_no_se_solicita_sin_ella(equipo):
    cotizacion = cotizar(equipo["capturista"], fabricas.propuesta([auto(serie="")], version=version()))
    with pytest.raises(DatosInvalidos, match="número de serie"):
        presentar(equipo["capturista"], cotizacion)


def test_hoy_se_vende_con_el_iva_de_hoy(equipo):
    datos = {"estado": "Ciudad de México", "alcaldia": "Coyoacán", "nacimiento": "1989-06-01", "garaje_casa": True}
    emitida = poliza([auto(valor_comercial=70_000, rc_limite=500_000, **datos)], pagada=False)
    assert (emitida.prima, adeudo(emitida)) == (D("4593.19"), D("5328.10"))


@pytest.mark.parametrize(
    ("prorrogar", "fin", "prima"), [(True, date(2003, 3, 11), 7_300), (False, date(2003, 3, 1), 7_100)]
)
def test_cesa_a_los_treinta_dias_y_se_rehabilita_con_su_hueco(equipo, prorrogar, fin, prima):
    inciso = IncisoPropuesto(auto(modelo=2000, paquete="rc"), prima_pactada=D(7_300))
    emitida = poliza([inciso], date(2002, 3, 1), pagada=False)
    with reloj.situado_en(a_las(date(2002, 4, 10), 13)):
        pagar_todo(equipo["cobranza"], emitida)
        rehabilitar(equipo["suscriptor"], emitida, date(2002, 4, 10), prorrogar)
        instantes = [
            emitida.instante(dia) + timedelta(minutes=m)
            for dia in (date(2002, 3, 31), date(2002, 4, 10))
            for m in (-1, 0)
        ]
        assert [bool(cubre(emitida.incisos.get(), instante)) for instante in instantes] == [True, False, False, True]
    assert (emitida.dia(emitida.fin), emitida.prima) == (fin, prima)


def test_el_seguro_obligatorio_paga_al_tercero_aunque_la_poliza_cese(equipo):
    emitida = poliza([auto(rc_obligatoria=True)], pagada=False)
    pagado = siniestro(equipo, emitida, {"terceros": [{"nombre": "Teresa", "importe": 30_000}]})
    assert [una.cobertura for una in pagado.afectaciones.all()] == ["rc_obligatoria"]
    assert [(orden.beneficiario, orden.pagado) for orden in pagado.ordenes.all()] == [("Teresa", 30_000)]


def test_el_seguro_obligatorio_sobrevive_a_la_cancelacion_y_no_se_quita_por_endoso(equipo):
    emitida = poliza([auto(rc_obligatoria=True)])
    with reloj.situado_en(ABRIL):
        with pytest.raises(ErrorDeNegocio, match="obligatori"):
            endosar(equipo["suscriptor"], emitida, ABRIL, "Ya no la quiere", incisos={1: {"rc_obligatoria": False}})
        cancelar(equipo["suscriptor"], emitida, ABRIL, "asegurado")
        assert cubre(emitida.incisos.get(), a_las(date(2025, 12, 1))).coberturas == ("rc_obligatoria",)
    assert primas_de(emitida)[1, "rc_obligatoria"] == D("567.55")


def test_la_perdida_total_descuenta_la_prima_pendiente_y_devuelve_las_coberturas_no_afectadas(equipo):
    emitida = poliza(plan="semestral", pagada=False)
    with reloj.situado_en(INICIO):
        pagar_lo_vencido(equipo["cobranza"], emitida)
    debia, antes = adeudo(emitida), primas_de(emitida)
    perdido = siniestro(equipo, emitida, reparacion(60_001))
    despues, lineas = (
        primas_de(emitida),
        {una["etiqueta"]: D(una["resultado"]) for una in perdido.finiquitos.get().memoria},
    )
    assert despues == {
        llave: prima if llave[1] == "dm" else round(prima * 40 / 365, 2) for llave, prima in antes.items()
    }
    devolucion = lineas["Devolución de la prima no devengada"]
    assert abs(devolucion - (sum(antes.values()) - sum(despues.values())) * D("1.03") * D("1.16")) < D("0.02")
    assert lineas["Prima pendiente de pago"] == -debia
    assert perdido.ordenes.get().pagado == 76_000 - debia + devolucion
    emitida.refresh_from_db()
    assert (adeudo(emitida), cuenta_de(emitida).a_favor, estado_de(emitida)) == (0, 0, "terminada")


def test_el_auto_robado_aparece_y_el_sobrante_de_su_venta_es_del_asegurado(equipo):
    robado = siniestro(equipo, poliza(), {"denuncia": "CI-1", "fecha_de_denuncia": ABRIL}, "robo_total")
    venta = registrar_recuperacion(
        equipo["cobranza"], robado.afectaciones.get(cobertura="rt"), "salvamento", D(75_000), "Lote"
    )
    assert venta.del_asegurado == 3_000


def test_las_sumas_se_reinstalan_solas_salvo_la_del_equipo(equipo):
    emitida = poliza([auto(equipo=[{"articulo": "Radio", "valor": 8_000, "factura": "A1"}])])
    siniestro(equipo, emitida, reparacion(20_000) | {"equipo": [{"articulo": "1", "importe": 5_000}]})
    inciso, despues = emitida.incisos.get(), a_las(date(2025, 6, 1))
    assert [
        Limites([inciso.pk]).disponible(inciso.pk, clave, D(suma), despues)
        for clave, suma in (("dm", 80_000), ("ee", 8_000))
    ] == [
        80_000,
        5_000,
    ]


def test_la_renovacion_mueve_el_historial_de_cada_vehiculo(equipo):
    emitida = poliza([auto(anios_sin_siniestro=3), auto(anios_sin_siniestro=3)])
    siniestro(equipo, emitida, reparacion(20_000))
    with reloj.situado_en(FIN):
        oferta = ofrecer_renovacion(equipo["capturista"], emitida)
    assert [uno.datos["anios_sin_siniestro"] for uno in oferta.incisos.order_by("numero")] == [0, 4]


def test_un_endoso_no_vuelve_a_declaracion_una_poliza_de_vehiculos(equipo):
    with reloj.situado_en(ABRIL), pytest.raises(ErrorDeNegocio, match="Unidades amparadas"):
        endosar(equipo["suscriptor"], poliza(), ABRIL, "Cambio", datos={"modalidad": "declaracion", "base": "ingresos"})


def test_una_empresa_no_contrata_la_extension_de_rc_en_una_poliza_individual(equipo):
    with pytest.raises(ErrorDeNegocio, match="conductores nombrados"):
        poliza([auto(adicionales=["extension_rc"])], contratante=fabricas.persona("Empresa Ejemplo", tipo="moral"))


def test_el_plazo_de_valuacion_corre_hasta_el_acta_de_valuacion(equipo):
    abierto = siniestro(equipo, poliza(), None, hasta="en_ajuste")
    plazo = plazos_de(abierto).filter(titulo="Valuar el vehículo")
    assert plazo.get().vence == abierto.avisado + timedelta(hours=72)
    levantar(equipo["ajustador"], abierto, "accidente", {"relato": "Un alcance."})
    assert plazo.get().cumplido is None
    levantar(equipo["ajustador"], abierto, "valuacion", {"valuacion": reparacion(9_000)["valuacion"]})
    assert plazo.get().cumplido
    assert Documento.objects.get(titulo="Acta de valuación").html.count("Golpe") == 1
    assert ajustar(equipo["ajustador"], abierto, {}).importe == 6_440


def test_un_auto_que_se_vuelve_antiguo_se_renueva_con_lo_que_esa_tarifa_ofrece(equipo):
    emitida = poliza([auto(modelo=2011, deducible_dm="10", paquete="perdida_total")])
    with reloj.situado_en(FIN):
        datos = ofrecer_renovacion(equipo["capturista"], emitida).incisos.get().datos
    assert (datos["paquete"], datos["deducible_dm"]) == ("amplia", "base")


def test_una_flotilla_que_encoge_se_renueva_sin_el_descuento_que_ya_no_alcanza(equipo):
    emitida = flotilla(15, descuento_flotilla_pct=10)
    with reloj.situado_en(ABRIL):
        endosar(equipo["suscriptor"], emitida, ABRIL, "Venta", bajas=[1])
    with reloj.situado_en(FIN):
        datos = ofrecer_renovacion(equipo["capturista"], emitida).datos
    assert (datos["unidades"], D(datos["descuento_flotilla_pct"])) == (14, 0)


@pytest.mark.parametrize(("camiones", "permisible"), [(1, D(68)), (2, D("71.4"))])
def test_la_siniestralidad_permisible_es_la_de_la_mayoria_de_las_unidades(equipo, camiones, permisible):
    unidades = [auto(vehiculo="C05", uso="carga") if n < camiones else auto() for n in range(3)]
    solicitud = fabricas.solicitud(unidades, version=version(), datos={"modalidad": "flotilla"})
    assert permisible_pct(solicitud.tarifa, solicitud.contrato().datos) == permisible


def test_el_plazo_de_valuacion_espera_a_que_la_autoridad_libere_el_vehiculo(client, equipo):
    abierto, ajustador = siniestro(equipo, poliza(), None, hasta="en_ajuste"), equipo["ajustador"]
    plazo, url = plazos_de(abierto).filter(titulo="Valuar el vehículo"), reverse("autos:retener", args=[abierto.token])
    with pytest.raises(ErrorDeNegocio, match="no consta como retenido"):
        retenciones.liberar(ajustador, abierto)
    client.force_login(ajustador)
    assert url in client.get(abierto.get_absolute_url()).content.decode()
    enviar(client, url, autoridad="Ministerio Público")
    assert not plazo.exists()
    enviar(client, reverse("autos:liberar", args=[abierto.token]), dia="20/04/2025")
    assert (plazo.get().vence, plazo.get().cumplido) == (a_las(date(2025, 4, 23), 0), None)


def test_el_traslado_que_no_cabe_en_la_suma_se_reembolsa_aparte_y_una_sola_vez(equipo):
    ajuste = reparacion(70_000) | {"traslado": 9_000}
    perdido = siniestro(equipo, poliza(), ajuste, hasta="aprobado")
    with reloj.situado_en(ABRIL):
        assert (
            aprobar_ajuste(equipo["jefe_siniestros"], ajustar(equipo["ajustador"], perdido, ajuste)).importe == 80_000
        )
        assert registrar_pago(equipo["cobranza"], perdido.ordenes.get(tipo="gasto")).pagado == 5_000
    assert (descuadres(), limites_rebasados()) == ([], [])


def test_lo_cobrado_al_responsable_no_devuelve_otra_vez_un_deducible_exento(equipo):
    pagado = siniestro(equipo, poliza([auto(adicionales=["exencion_deducible"])]), reparacion(20_000))
    danos = pagado.afectaciones.get(cobertura="dm")
    assert registrar_recuperacion(equipo["cobranza"], danos, "subrogacion", D(20_000), "Otra").del_asegurado == 0
    cobros = pagado.asientos.filter(tipo="cobro").values_list("cobertura", "pagado")
    assert dict(cobros) == {"dm": -16_000, "exencion_deducible": -4_000}


@pytest.mark.parametrize("devuelta", [True, False])
def test_la_cancelacion_de_la_aseguradora_solo_queda_si_devuelve_la_prima_al_avisar(equipo, devuelta):
    emitida, sistema = poliza(), fabricas.sistema()
    with reloj.situado_en(ABRIL):
        cancelar(equipo["suscriptor"], emitida, ABRIL + timedelta(days=15), "aseguradora")
        ejecutar_ahora(encolar("polizas.devoluciones", sistema, "El mismo día"))
        devolver(sistema, emitida, reembolsable(emitida) - (0 if devuelta else 1))
        assert plazos_de(emitida).filter(rol="cobranza", cumplido=None).exists() != devuelta
    with reloj.situado_en(ABRIL + timedelta(days=1)):
        ejecutar_ahora(encolar("polizas.devoluciones", sistema, "Al día siguiente"))
    emitida.refresh_from_db()
    assert bool(emitida.cancelada) == devuelta
    assert not plazos_de(emitida).filter(cumplido=None).exists()
