from datetime import date
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from polizas.selectors.cobranza import cuenta_de
from polizas.services.borradores import emitir_borrador
from polizas.services.cancelacion import cancelar
from polizas.services.emision import emitir
from ramos.agricola.demo.pasos import poner_en_vigor
from ramos.agricola.models import Sobrante, UsoDeBonificacion
from ramos.agricola.selectors.cartera import experiencia, resultados
from ramos.agricola.selectors.sobrante import Bolsa, con_saldo, reservas
from ramos.agricola.services import endosos
from ramos.agricola.services.ciclos import cerrar_ciclo, imprimir_devolucion
from reservas.selectors.conciliacion import fallas
from tests.apoyo import a_la_vez, texto_de_pdf
from tests.ramos.agricola import fabricas as f

pytestmark = pytest.mark.usefixtures("en_la_siembra")

BOLSA = Bolsa("maíz", "San Luis Potosí", "primavera_verano", 2027, "MXN")
CREDITO = D("26308.80")  # 10 ha with no loss: 50,112 less 25 % of expenses, and 70 % of that
OTRA_SIEMBRA = date(2028, 5, 10)


@pytest.fixture
def version(equipo):
    return f.producto(inspeccion_previa=False)


def cerrar(equipo, anio=2027):
    with reloj.situado_en(date(anio + 1, 3, 15)):
        cierre = cerrar_ciclo(equipo["actuario"], BOLSA._replace(anio=anio))
        f.terminar_trabajos(cierre)
    return cierre


def saldos():
    return [uno.saldo for uno in con_saldo(Sobrante.objects.all()).order_by("pk")]


def reserva(corte):
    return {una.clave: una.saldo for una in reservas(corte)}


def test_el_cierre_reparte_lo_que_sobro_y_lo_imprime(equipo, version):
    poliza = f.poliza(equipo, version, {"Pedro Muestra": 10, "Rosa Muestra": 10}, contratante="Ejido El Ejemplo")
    with reloj.situado_en(date(2027, 7, 20)):
        f.siniestro(equipo, poliza, lote=f.lote_perdido(2, inversiones=47_584))
    cierre = cerrar(equipo)
    pedro, rosa = cierre.sobrantes.order_by("pk")
    assert (pedro.resultado, rosa.resultado) == (37_584, -10_000)
    assert (pedro.prevision, pedro.bonificacion, rosa.bonificacion) == (D("8275.20"), D("19308.80"), 0)
    assert (cierre.endosos.get().movimiento.clase, cuenta_de(poliza).a_favor) == ("B", 0)
    texto = texto_de_pdf(imprimir_devolucion(equipo["suscriptor"], pedro))
    assert "19,308.80" in texto and "Pedro Muestra" in texto and "Rosa" not in texto
    with pytest.raises(Conflicto):
        cerrar(equipo)
    with reloj.situado_en(OTRA_SIEMBRA):
        (anio,) = experiencia("MXN")
        assert [
            anio[clave] for clave in ("anio", "superficie_asegurada", "superficie_siniestrada", "indemnizacion")
        ] == [2027, 20, 10, 47_584]
        assert resultados("MXN") == [{"anio": 2027, "prima": 20 * f.PRIMA_POR_HA, "indemnizacion": 47_584}]


def test_no_se_cierra_con_polizas_en_vigor_ni_con_siniestros_abiertos(equipo, version):
    poliza = f.poliza(equipo, version)
    with pytest.raises(SinPermiso):
        cerrar_ciclo(equipo["suscriptor"], BOLSA)
    with pytest.raises(ErrorDeNegocio, match="en vigor"):
        cerrar_ciclo(equipo["actuario"], BOLSA)
    with reloj.situado_en(date(2027, 7, 20)):
        f.siniestro(equipo, poliza, hasta="en_ajuste")
    with pytest.raises(ErrorDeNegocio, match="Siniestros abiertos: 1"):
        cerrar(equipo)


def test_una_prima_que_no_se_pago_no_deja_sobrante(equipo, version):
    f.poliza(equipo, version, pagar=False)
    assert cerrar(equipo).bonificacion == 0


def test_el_credito_baja_la_siguiente_prima_y_se_gasta_una_vez(equipo, version):
    f.poliza(equipo, version)
    cerrar(equipo)
    with reloj.situado_en(OTRA_SIEMBRA):
        assert f.solicitud(equipo, version, datos={"zona": "Jalisco"}).prima == D("22752.00")
        assert f.solicitud(equipo, version, contratante="Otro Ejemplo").prima == 10 * f.PRIMA_POR_HA
        chica, grande = f.solicitud(equipo, version, {"Ana Ejemplo": 2}), f.solicitud(equipo, version)
        assert (chica.prima, grande.prima) == (0, 10 * f.PRIMA_POR_HA - CREDITO)
        assert poner_en_vigor(equipo, chica).prima == 0
        assert saldos() == [CREDITO - 2 * f.PRIMA_POR_HA]
        assert poner_en_vigor(equipo, grande).prima == 12 * f.PRIMA_POR_HA - CREDITO
        assert saldos() == [0]
        assert fallas() == []


def test_se_gasta_primero_el_mas_antiguo(equipo, version):
    f.poliza(equipo, version)
    with reloj.situado_en(OTRA_SIEMBRA):
        f.poliza(equipo, version)
    cerrar(equipo)
    cerrar(equipo, 2028)
    with reloj.situado_en(date(2029, 5, 10)):
        f.poliza(equipo, version, {"Ana Ejemplo": 6})
    assert saldos() == [0, 2 * CREDITO - 6 * f.PRIMA_POR_HA]


def test_una_devolucion_regresa_el_credito_y_nunca_lo_vuelve_efectivo(equipo, version):
    f.poliza(equipo, version)
    cerrar(equipo)
    with reloj.situado_en(OTRA_SIEMBRA):
        poliza = f.poliza(equipo, version)
        pagado = poliza.prima
        menos = endosos.preparar(equipo["suscriptor"], poliza, {"clase": "superficie", "hectareas": 4})
        emitir_borrador(equipo["suscriptor"], menos)
        assert (cuenta_de(poliza).a_favor, saldos()) == (pagado, [CREDITO - 4 * f.PRIMA_POR_HA])
        cancelar(equipo["suscriptor"], poliza, None, "inspeccion")
        assert (cuenta_de(poliza).a_favor, saldos()) == (pagado, [CREDITO])
        assert fallas() == []


def test_a_los_cinco_anios_lo_no_usado_pasa_a_la_prevision(equipo, version):
    f.poliza(equipo, version)
    cerrar(equipo)
    with reloj.situado_en(OTRA_SIEMBRA):
        f.poliza(equipo, version, {"Ana Ejemplo": 1})
    prevision, resto = D("11275.20"), CREDITO - f.PRIMA_POR_HA
    assert reserva(date(2028, 2, 29)) == {}
    assert reserva(date(2028, 4, 30)) == {"prevision": prevision, "bonificaciones": CREDITO}
    assert reserva(date(2033, 2, 28)) == {"prevision": prevision, "bonificaciones": resto}
    assert reserva(date(2033, 3, 31)) == {"prevision": prevision + resto, "bonificaciones": 0}
    with reloj.situado_en(date(2033, 3, 15)):
        assert f.solicitud(equipo, version).prima == 10 * f.PRIMA_POR_HA


def test_cada_productor_ve_solo_su_saldo(equipo, version, client):
    f.poliza(equipo, version, {"Pedro Muestra": 10, "Rosa Muestra": 4}, contratante="Ejido El Ejemplo")
    pedro, rosa = cerrar(equipo).sobrantes.order_by("pk")
    client.force_login(equipo.dar_acceso("pedro", pedro.productor))
    for url in ("/", reverse("agricola:bonificaciones"), pedro.get_absolute_url()):
        pagina = client.get(url, follow=True).text
        assert "26,308.80" in pagina and "Rosa" not in pagina
    assert client.get(rosa.get_absolute_url()).status_code == client.post(rosa.get_absolute_url()).status_code == 404
    assert client.get(pedro.cierre.get_absolute_url()).status_code == 403


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_dos_emisiones_a_la_vez_no_gastan_el_mismo_credito(equipo, version):
    f.poliza(equipo, version)
    cerrar(equipo)
    with reloj.situado_en(OTRA_SIEMBRA):
        solicitudes = [f.solicitud(equipo, version) for _ in range(2)]

    def emision(solicitud):
        def emitirla():
            with reloj.situado_en(OTRA_SIEMBRA):
                return emitir(equipo["suscriptor"], solicitud)

        return emitirla

    a_la_vez(*map(emision, solicitudes))
    assert [uso.importe for uso in UsoDeBonificacion.objects.all()] == [CREDITO]
