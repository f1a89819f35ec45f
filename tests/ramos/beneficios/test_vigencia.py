from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Feriado, Plazo, Trabajo, referencia
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.services.avisos import registrar_aviso
from polizas.services.borradores import emitir_borrador, prever, revertir
from polizas.services.cancelacion import cancelar
from polizas.services.emision import emitir
from polizas.services.endosos import endosar, preparar_endoso
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import presentar, solicitar
from ramos.beneficios.muestras import muestra
from ramos.beneficios.selectors import experiencia
from ramos.beneficios.services import vigilancia
from ramos.beneficios.services.vinculos import actualizar
from ramos.beneficios.tasks import abonar_bajas, revisar_requisitos
from ramos.incendio.demo.pasos import asegurar, cliente, danos, poner_en_vigor, proponer, siniestrar
from reservas.selectors.conciliacion import fallas
from siniestros.demo.pasos import continuar
from siniestros.services.reinstalaciones import reinstalar
from tarifas.services.edicion import editar_parametros
from tarifas.services.versiones import aprobar_version, copiar_version
from tests.ramos.beneficios.casos import tramo, vinculo
from tests.ramos.beneficios.test_prima import GANANCIAS, UTILIDAD, tercero
from tests.ramos.incendio.cartera import ENERO, beneficios, de_beneficios, de_incendio, hace, incendio, version
from tests.ramos.incendio.casos import relativo

ABRIL, JULIO, OCTUBRE = (date(2025, mes, 1) for mes in (4, 7, 10))
AJENA = vinculo(inicio=ENERO, fin=date(2026, 6, 1))
EN_REGLA = {"registros": "si", "resguardo": "si"}
PARO = {
    "siniestro_de_danos": "Ajeno 1",
    "fin": JULIO,
    "tramos": [tramo(ABRIL, date(2025, 6, 30), 4_000_000)],
    "ventas_anuales": 20_000_000,
    "utilidad": 10_000_000,
    "gastos_fijos": 0,
    "jornales": 0,
}


def con_otra_aseguradora(equipo, inciso=UTILIDAD, inicio=ENERO, ajena=AJENA, **datos):
    datos = {"negocio": "Planta", "domicilio": "Calle Ejemplo 1", "vinculos": [ajena], **datos}
    producto = version("beneficios", muestra("utilidades"))
    return asegurar(
        equipo, proponer(producto, inicio, [inciso], datos=datos, contratante=cliente(equipo, "Ana Ejemplo"))
    )


def test_el_cambio_de_la_cuota_de_incendio_se_cobra_a_prorrata(equipo):
    poliza = con_otra_aseguradora(equipo)
    borrador = actualizar(equipo["suscriptor"], poliza, {"vinculos": [{**AJENA, "prima": 200_000}]}, JULIO)
    assert emitir_borrador(equipo["suscriptor"], borrador).prima == D("4032.88")


def test_la_aseguradora_cancela_con_quince_dias_de_aviso(equipo):
    poliza = con_otra_aseguradora(equipo)
    with reloj.situado_en(ABRIL):
        with pytest.raises(ErrorDeNegocio, match="16/04/2025"):
            cancelar(equipo["suscriptor"], poliza, ABRIL, "aseguradora", "Rescisión")
        assert cancelar(equipo["suscriptor"], poliza, date(2025, 4, 16), "aseguradora", "Rescisión").prima == D(
            "-22794.52"
        )


@pytest.mark.parametrize("riesgos", [[], ["huracan_granizo"]])
def test_reinstalar_lo_pagado_cuesta_la_cuota_entera(equipo, riesgos):
    ajena = {**AJENA, "riesgos": ["incendio_rayo", *riesgos], "prima_catastrofica": 40_000 if riesgos else None}
    siniestro = siniestrar(equipo, con_otra_aseguradora(equipo, ajena=ajena, riesgos=riesgos), ABRIL, PARO, demora=100)
    with reloj.situado_en(OCTUBRE):
        assert reinstalar(
            equipo["suscriptor"], siniestro.afectaciones.get(), D(2_000_000), OCTUBRE
        ).movimiento.prima == D("1613.15")
    assert fallas() == []


def test_la_prima_pagada_se_devenga_por_dias(equipo):
    con_otra_aseguradora(equipo, {**UTILIDAD, "importe_anual": 11_406_250}, OCTUBRE)
    filas = list(experiencia.estadistica(None, {"desde": 2025, "hasta": 2026, "moneda": "MXN"}))
    assert [(fila["prima_pagada"], fila["prima_devengada"]) for fila in filas] == [(36_500, 9200), (0, 27_300)]


def test_bajar_el_seguro_de_incendio_avisa_y_abre_una_causa_que_la_reversion_subsana(equipo):
    soporte, suscriptor = incendio(equipo, relativo(80), inicio=hace(30)), equipo["suscriptor"]
    poliza = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS)
    assert (poliza.prima, poliza.causales.count()) == (D("27562.50"), 0)
    borrador = preparar_endoso(suscriptor, soporte, hace(0), "Baja el límite", incisos={1: {"primer_riesgo_pct": "70"}})
    assert any(poliza.numero in aviso and "70.00" in aviso for aviso in prever(suscriptor, borrador).previsto.avisos)
    endoso = emitir_borrador(suscriptor, borrador)
    causal = poliza.causales.get(estado="abierta")
    assert Plazo.objects.get(clave=vigilancia.CUOTA).cumplido is None
    with pytest.raises(DatosInvalidos, match="Aún no"):
        vigilancia.decidir(suscriptor, causal, estado="subsanada", resolucion="Ya")
    revertir(suscriptor, endoso, "Error")
    assert poliza.causales.get().estado == "subsanada"
    assert Plazo.objects.get(clave=vigilancia.CUOTA).cumplido


def test_cancelar_en_cadena_abre_causas_y_cancelar_la_poliza_las_cierra(equipo):
    soporte, suscriptor = incendio(equipo, inicio=hace(20)), equipo["suscriptor"]
    ganancias = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS)
    contingente = beneficios(equipo, ganancias, "contingente", GANANCIAS, terceros=[tercero(6, 100)])
    cancelar(suscriptor, soporte, hace(-5), "asegurado", "Se va")
    revisar_requisitos.funcion(Trabajo())
    assert (ganancias.causales.get().estado, ganancias.causales.get().desde) == ("abierta", hace(-5))
    cancelar(suscriptor, ganancias, hace(-5), "asegurado", "Se va")
    assert (ganancias.causales.get().estado, contingente.causales.get().estado) == ("rescindida", "abierta")


def test_la_revision_diaria_ve_el_impago_y_no_insiste_en_lo_decidido(equipo):
    with reloj.situado_en(hace(60)):
        soporte = emitir(equipo["suscriptor"], solicitar(equipo["capturista"], de_incendio(equipo, inicio=reloj.hoy())))
    poliza = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS, ultimo_inventario=hace(60))
    revisar_requisitos.funcion(Trabajo())
    vigilancia.decidir(equipo["suscriptor"], poliza.causales.get(), estado="descartada", resolucion="Paga mañana")
    revisar_requisitos.funcion(Trabajo())
    assert poliza.causales.get().detalle == "No hay una póliza de incendio en vigor."


def test_una_poliza_vencida_hace_meses_no_deja_plazos_en_el_inicio(equipo):
    poliza = beneficios(equipo, incendio(equipo, inicio=hace(30)), "ganancias_brutas", GANANCIAS)
    abiertos = Plazo.objects.filter(objeto=referencia(poliza), clave__in=vigilancia.PLAZOS, cumplido=None)
    with reloj.situado_en(hace(-300)):
        revisar_requisitos.funcion(Trabajo())
    assert abiertos.exists()
    with reloj.situado_en(hace(-500)):
        revisar_requisitos.funcion(Trabajo())
    assert not abiertos.exists()


def test_no_se_emite_con_cifras_alteradas_ni_sobre_la_poliza_de_otro(equipo):
    propuesta = de_beneficios(equipo, incendio(equipo, inicio=hace(1)), "ganancias_brutas", GANANCIAS)
    ajena = solicitar(
        equipo["capturista"], replace(propuesta, contratante=cliente(equipo, "Otro Ejemplo"), asegurado=None)
    )
    with pytest.raises(ErrorDeNegocio, match="mismo contratante"):
        emitir(equipo["suscriptor"], ajena)
    barata = {**propuesta.datos, "vinculos": [{**propuesta.datos["vinculos"][0], "prima": 1}]}
    solicitud = solicitar(equipo["capturista"], replace(propuesta, datos=barata))
    with pytest.raises(ErrorDeNegocio, match="no son los actuales"):
        emitir(equipo["suscriptor"], solicitud)
    poliza = emitir(equipo["suscriptor"], actualizar(equipo["capturista"], solicitud, {}))
    assert poliza.prima == 24_500
    with pytest.raises(ErrorDeNegocio, match="no son los actuales"):
        endosar(equipo["suscriptor"], poliza, hace(0), "Rebaja", datos=barata)


def test_la_renovacion_se_apoya_en_la_renovacion_de_incendio(equipo):
    soporte, capturista = incendio(equipo, inicio=hace(360)), equipo["capturista"]
    poliza = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS)
    nuevo = poner_en_vigor(equipo, presentar(capturista, ofrecer_renovacion(capturista, soporte)))
    renovada = poner_en_vigor(equipo, presentar(capturista, ofrecer_renovacion(capturista, poliza)))
    assert renovada.soportes.get().soporte == nuevo


def test_ganancias_brutas_cubre_un_riesgo_que_incendio_agrego_despues(equipo):
    soporte = incendio(equipo)
    poliza = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS)
    endosar(equipo["suscriptor"], soporte, ABRIL, "Agrega derrame", incisos={1: {"adicionales": ["derrame_pci"]}})
    material = siniestrar(equipo, soporte, JULIO, danos((1_000_000, 1000)), causa="derrame_pci", hasta="avisado")
    ajuste = {"fin": OCTUBRE, "tramos": [tramo(JULIO, date(2025, 7, 31), 90_000)], "importe_verdadero": 12_500_000}
    pagado = siniestrar(equipo, poliza, JULIO, ajuste, causa="derrame_pci", hasta="aprobado").ajustes.get()
    assert (pagado.importe, pagado.datos["siniestro_de_danos"]) == (90_000, material.folio)
    with pytest.raises(ErrorDeNegocio, match="no cubría"):
        siniestrar(equipo, poliza, date(2025, 2, 1), {**ajuste, "siniestro_de_danos": "Ninguno"}, causa="derrame_pci")


def test_sin_inventario_reciente_hay_treinta_dias_para_levantarlo(equipo):
    poliza = con_otra_aseguradora(equipo)
    assert poliza.dia(Plazo.objects.get(clave=vigilancia.INVENTARIO).vence) == date(2025, 1, 31)
    vigilancia.registrar_inventario(equipo["capturista"], poliza, fecha=date(2025, 1, 20), **EN_REGLA)
    assert Plazo.objects.get(clave=vigilancia.INVENTARIO).cumplido


@pytest.mark.parametrize("forma", ["utilidades", "contingente", "rentas", "rotura_maquinaria", "precio_neto"])
def test_la_cotizacion_guiada_abre_y_calcula_con_cada_hoja(equipo, client, forma):
    url = reverse("beneficios:cotizar", args=[version("beneficios", muestra(forma)).producto.clave])
    client.force_login(equipo["agente"])
    assert "Guardar la cotización" in client.get(url).text
    assert "Falta" in client.post(url, {"_vista_previa": 1}).text


def test_una_hoja_nueva_cambia_los_tres_incisos_por_endoso(equipo, client):
    poliza = beneficios(
        equipo, incendio(equipo, inicio=hace(0)), "utilidades", *({**UTILIDAD, "concepto": k} for k in ("I", "II"))
    )
    client.force_login(equipo["suscriptor"])
    hoja = {
        "hoja-utilidad_estimado": "12,000,000",
        "hoja-alquileres_estimado": "10,000,000",
        "inciso-hoja_cierre": hace(9),
        "inciso-hoja_elaboro": "C.P. Ejemplo",
    }
    client.post(reverse("beneficios:hoja_de_poliza", args=[poliza.token]), {"efecto": hace(0), **hoja})
    assert emitir_borrador(equipo["suscriptor"], poliza.borradores.get()).prima == 5600
    client.post(
        reverse("beneficios:senalar", args=[poliza.token]),
        {"clave": "clausura", "desde": hace(0), "detalle": "Cerrada"},
    )
    assert "Cierre de 20 días" in client.get(poliza.causales.get().get_absolute_url()).text
    for ruta in (reverse("beneficios:causales"), reverse("beneficios:vinculos_de_poliza", args=[poliza.token]), "/"):
        assert poliza.numero in client.get(ruta).text
    assert "Pérdida de utilidades" in client.get(reverse("beneficios:estadistica")).text


def test_sin_inventario_utilidades_no_paga_hasta_que_conste_que_se_levanto_a_tiempo(equipo, client):
    poliza = con_otra_aseguradora(equipo)
    for dia, causales in ((date(2025, 1, 31), 0), (date(2025, 2, 1), 1), (date(2025, 2, 2), 1)):
        with reloj.situado_en(dia):
            revisar_requisitos.funcion(Trabajo())
        assert poliza.causales.count() == causales
    siniestro = siniestrar(equipo, poliza, ABRIL, PARO, demora=100, hasta="por_aprobar")
    with pytest.raises(ErrorDeNegocio, match="garantía de libros"):
        continuar(equipo, siniestro, hasta="aprobado")
    client.force_login(equipo["jefe_siniestros"])
    assert poliza.causales.get().get_absolute_url() in client.get(siniestro.get_absolute_url()).text
    vigilancia.registrar_inventario(equipo["capturista"], poliza, fecha=date(2025, 1, 20), **EN_REGLA)
    assert continuar(equipo, siniestro, hasta="aprobado").estado == "aprobado"
    vigilancia.registrar_inventario(equipo["capturista"], poliza, fecha=JULIO, registros="si", resguardo="no")
    assert "No guarda" in poliza.causales.get(estado="abierta").detalle


def test_una_agravacion_avisada_tarde_en_incendio_libera_desde_que_vencio_el_aviso(equipo):
    soporte = incendio(equipo)
    poliza = beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS)
    for conocida in (date(2025, 6, 30), ABRIL):
        registrar_aviso(
            equipo["suscriptor"],
            soporte,
            "agravacion",
            "Solventes",
            soporte.instante(JULIO),
            soporte.instante(conocida),
        )
    assert [vigilancia.causales_que_liberan(poliza, date(2025, 4, dia)).count() for dia in (1, 2)] == [0, 1]
    vigilancia.decidir(equipo["suscriptor"], poliza.causales.get(), estado="descartada", resolucion="No influye")
    assert not vigilancia.causales_que_liberan(poliza, JULIO)


def test_la_baja_de_tarifa_se_abona_sola_al_vencer(equipo):
    poliza = con_otra_aseguradora(equipo)
    with reloj.situado_en(date(2025, 6, 1)):
        borrador = copiar_version(equipo["actuario"], poliza.version, "Baja", JULIO)
        editar_parametros(equipo["actuario"], borrador, {"ajuste_general_pct": -10})
        aprobar_version(equipo["direccion"], borrador)
    for dia, abonos in ((OCTUBRE, []), (date(2026, 1, 2), [D("-1613.15")]), (date(2026, 1, 3), [D("-1613.15")])):
        with reloj.situado_en(dia):
            abonar_bajas.funcion(Trabajo())
            for trabajo in Trabajo.objects.filter(tarea="beneficios.abonar_baja"):
                ejecutar_ahora(trabajo)
        assert [uno.prima for uno in poliza.movimientos.filter(tipo="cargo")] == abonos
    assert fallas() == []


def test_los_dias_para_reponer_siguen_el_calendario_de_la_aseguradora(equipo):
    Feriado.objects.create(pais="MX", dia=date(2025, 7, 2), habil=False)
    ajuste = {**PARO, "tramos": [tramo(JULIO, date(2025, 7, 31), 62_000)], "reposicion_dias": 2}
    siniestro = siniestrar(equipo, con_otra_aseguradora(equipo), ABRIL, ajuste, demora=130, hasta="por_aprobar")
    assert siniestro.ajustes.get().importe == 3 * 1000


def test_la_cuota_basica_toma_entera_la_de_las_existencias_en_declaracion(equipo):
    soporte = incendio(equipo, {"rubro": "existencias", "formas": ["declaracion"]})
    (fila,) = de_beneficios(equipo, soporte, "ganancias_brutas", GANANCIAS).datos["vinculos"]
    assert (soporte.prima, fila["prima"]) == (2625, 3500)


def test_ganancias_brutas_entra_en_la_estadistica_con_los_riesgos_que_toma_de_incendio(equipo):
    beneficios(equipo, incendio(equipo, {"adicionales": ["derrame_pci"]}), "ganancias_brutas", GANANCIAS)
    (fila,) = experiencia.estadistica(None, {"desde": 2025, "hasta": 2025, "moneda": "MXN"})
    assert fila["grupo_riesgos"] == "Incendio y otros riesgos"
