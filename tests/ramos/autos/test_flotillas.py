"""Fleets, declaration policies, seguro automático and the system's own experience."""

from datetime import date, timedelta
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.fechas import sumar_meses
from nucleo.models import ValorDeSerie
from nucleo.services.documentos import pedir_documento
from polizas.documentos.certificados import CERTIFICADO
from polizas.documentos.polizas import POLIZA
from polizas.selectors.cobranza import cuenta_de
from polizas.selectors.vigor import cubre
from polizas.services.borradores import emitir_borrador
from polizas.services.cobranza.pagos import pagar_todo
from polizas.services.emision import emitir
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import presentar
from ramos.autos.selectors import flotillas, fuentes, pendientes
from ramos.autos.services.automatico import avisar_adquisicion
from ramos.autos.services.declaraciones import declarar, preparar_ajuste_final
from ramos.autos.services.flotillas import liquidar_plan, renovar_con_experiencia
from reservas.selectors.conciliacion import fallas
from siniestros.demo.pasos import continuar, llevar
from tarifas.puntos import fuentes_de
from tarifas.selectors.estudios import resultado_de
from tarifas.selectors.versiones import faltas_de
from tarifas.services.estudios import calcular_estudio, iniciar_borrador, preparar_con_datos_propios
from tests.apoyo import texto_de_pdf
from tests.ramos.autos.cartera import FIN, INICIO, a_las, auto, flotilla, poliza, version
from tests.ramos.autos.casos import reparacion

pytestmark = pytest.mark.django_db
ABRIL = date(2025, 4, 10)
DESPUES = FIN + timedelta(days=5)


def choque(equipo, de, costo, dia=ABRIL, ajuste=None, **opciones):
    with reloj.situado_en(dia):
        return llevar(equipo, de, a_las(dia), "colision", reparacion(costo) | (ajuste or {}), **opciones)


def a_declaracion(base, cantidad):
    inciso = {
        "descripcion": "Sitio",
        "estado": "Jalisco",
        "vehiculos": 9,
        "valor_maximo": 200_000,
        "cantidad": cantidad,
    }
    return poliza([inciso], datos={"modalidad": "declaracion", "base": base})


def test_el_certificado_de_un_vehiculo_no_imprime_el_plan_que_pacto_el_contratante(equipo):
    emitida = flotilla(plan="dividendo", dividendo_pct=50)
    papeles = ((POLIZA, emitida), (CERTIFICADO, emitida.incisos.first()))
    textos = [texto_de_pdf(pedir_documento(equipo["suscriptor"], *papel)) for papel in papeles]
    assert ["Dividendo por buena" in texto for texto in textos] == [True, False]


def test_el_dividendo_espera_al_vencimiento_y_a_los_siniestros_y_se_abona_una_vez(equipo):
    emitida, suscriptor = flotilla(plan="dividendo", dividendo_pct=50), equipo["suscriptor"]
    prima, abierto = emitida.prima, choque(equipo, emitida, 14_000, hasta="aprobado")
    with reloj.situado_en(ABRIL), pytest.raises(ErrorDeNegocio, match="al terminar la vigencia"):
        liquidar_plan(suscriptor, emitida)
    with reloj.situado_en(DESPUES), pytest.raises(ErrorDeNegocio, match="siniestros abiertos"):
        liquidar_plan(suscriptor, emitida)
    with reloj.situado_en(ABRIL):
        continuar(equipo, abierto)
    with reloj.situado_en(DESPUES):
        assert list(pendientes.con_plan_por_liquidar(suscriptor)) == [emitida]
        with pytest.raises(SinPermiso):
            liquidar_plan(equipo["capturista"], emitida)
        dividendo = -liquidar_plan(suscriptor, emitida).prima
        assert dividendo == round((prima * D("0.68") - 10_000) / 2, 2)
        assert abs(cuenta_de(emitida).a_favor - dividendo * D("1.16")) < D("0.01")
        assert not pendientes.con_plan_por_liquidar(suscriptor)
        with pytest.raises(ErrorDeNegocio, match="nada por liquidar"):
            liquidar_plan(suscriptor, emitida)
    reservas = [
        [una.saldo for una in flotillas.dividendos_por_abonar(corte)]
        for corte in (date(2025, 3, 31), date(2026, 2, 28), date(2026, 3, 31))
    ]
    assert reservas == [[round(round(prima * 31 / 365, 2) * D("0.34"), 2)], [dividendo], [0]]
    assert fallas() == []


def test_la_prima_retrospectiva_se_recalcula_cuando_llega_otro_siniestro(equipo):
    emitida = flotilla(plan="retrospectiva", retro_basica_pct=20, retro_conversion="1.12", retro_maxima_pct=150)
    de_tarifa = emitida.prima
    choque(equipo, emitida, 14_000)
    with reloj.situado_en(DESPUES):
        assert liquidar_plan(equipo["suscriptor"], emitida).prima < 0
        assert emitida.prima == round(de_tarifa * D("0.2") + 11_200, 2)
        llevar(equipo, emitida, a_las(FIN), "colision", reparacion(50_000), incisos=[2])
        liquidar_plan(equipo["suscriptor"], emitida)
    assert emitida.prima == round(de_tarifa * D("1.5"), 2)


def test_la_flotilla_se_renueva_con_su_burning_cost(equipo):
    emitida = flotilla()
    choque(equipo, emitida, 25_000)
    with reloj.situado_en(date(2025, 12, 1)):
        oferta = renovar_con_experiencia(equipo["suscriptor"], emitida, "burning_cost")
    assert D(oferta.datos["experiencia_pct"]) == round((40_000 / emitida.prima - 1) * 100, 2)


def test_el_historial_lleva_la_vigencia_anterior_a_precios_de_hoy(equipo):
    anterior = flotilla()
    choque(equipo, anterior, 14_000)
    with reloj.situado_en(FIN):
        actual = emitir(
            equipo["suscriptor"], presentar(equipo["capturista"], ofrecer_renovacion(equipo["capturista"], anterior))
        )
        pagar_todo(equipo["cobranza"], actual)
    with reloj.situado_en(DESPUES):
        assert "sin actualizar" in flotillas.historial_de(actual).avisos[0]
        for dia, valor in ((INICIO, 100), (FIN, 110)):
            ValorDeSerie.objects.create(serie="inpc", fecha=dia, valor=valor, fuente="Inventado")
        historial = flotillas.historial_de(actual)
    assert [(fila["anio"], fila["monto_siniestros"]) for fila in historial.filas] == [(2026, 0), (2025, 11_000)]


def test_el_promedio_de_conductores_se_ajusta_al_vencer_con_las_cuotas_iniciales(equipo):
    emitida, capturista = a_declaracion("conductores_promedio", 6), equipo["capturista"]
    with reloj.situado_en(ABRIL):
        assert pendientes.con_declaraciones_atrasadas(capturista) == [emitida]
        declarar(capturista, emitida, 1, INICIO, D(99))
        assert pendientes.con_declaraciones_atrasadas(capturista) == []
        with pytest.raises(DatosInvalidos, match="todavía no"):
            declarar(capturista, emitida, 1, date(2025, 4, 1), D(7))
    with reloj.situado_en(DESPUES):
        with pytest.raises(ErrorDeNegocio, match="01/04/2025"):
            preparar_ajuste_final(capturista, emitida, 1)
        for mes in range(12):
            declarar(capturista, emitida, 1, sumar_meses(INICIO, mes), D(7 + mes % 2))
        ajuste = emitir_borrador(equipo["suscriptor"], preparar_ajuste_final(capturista, emitida, 1))
        assert ajuste.prima == D("1.5") * 16_520
        with pytest.raises(ErrorDeNegocio, match="nada que ajustar"):
            preparar_ajuste_final(capturista, emitida, 1)


def test_una_agencia_fija_su_prima_cada_trimestre_y_una_perdida_total_no_la_termina(equipo):
    emitida, junio = a_declaracion("inventario", 1_000_000), date(2025, 6, 1)
    assert (
        choque(equipo, emitida, 90_000, ajuste={"unidad": "Jetta", "valor": 100_000, "fuente_del_valor": "Guía"}).tipo
        == "Pérdida total"
    )
    with reloj.situado_en(junio):
        endoso = emitir_borrador(equipo["suscriptor"], declarar(equipo["capturista"], emitida, 1, junio, D(2_000_000)))
    assert abs(endoso.prima - D(29_400) * 273 / 365) < D("0.03")


def test_el_seguro_automatico_cubre_desde_la_entrega_con_las_mismas_condiciones(equipo):
    emitida = poliza([auto(deducible_dm="10")])
    nuevo = {"vehiculo": "40", "modelo": 2025, "serie": auto()["serie"]}
    with reloj.situado_en(ABRIL + timedelta(days=31)), pytest.raises(DatosInvalidos, match="venció el 10/05/2025"):
        avisar_adquisicion(equipo["capturista"], emitida, nuevo, ABRIL, 1, True)
    with reloj.situado_en(ABRIL + timedelta(days=30)):
        with pytest.raises(DatosInvalidos, match="sustituye a otro"):
            avisar_adquisicion(equipo["capturista"], emitida, nuevo, ABRIL, 1, False)
        emitir_borrador(equipo["suscriptor"], avisar_adquisicion(equipo["capturista"], emitida, nuevo, ABRIL, 1, True))
        vendido, adquirido = (cubre(inciso, a_las(ABRIL)) for inciso in emitida.incisos.order_by("numero"))
    assert not vendido and adquirido.tramo.datos["deducible_dm"] == "10"


def test_quien_asegura_todos_sus_vehiculos_suma_otro_sin_sustituir(equipo, client):
    emitida = flotilla(2, todas_las_unidades=True)
    client.force_login(equipo["capturista"])
    datos = {
        "entrega": "10/04/2025",
        "aviso": "11/04/2025",
        "como": "2",
        "nuevo-vehiculo": "40",
        "nuevo-modelo": "2025",
    }
    url = reverse("autos:seguro_automatico", args=[emitida.token])
    assert "Falta «Número de serie»" in client.post(url, datos).text
    assert client.post(url, datos | {"nuevo-serie": auto()["serie"]}).status_code == 302
    contenido = emitida.borradores.get().contenido
    assert len(contenido["altas"]) == 1 and "bajas" not in contenido


def test_la_experiencia_propia_cuenta_dias_y_siniestros_por_cobertura(equipo):
    emitida = poliza([auto(nacimiento="1990-01-01"), auto(nacimiento="2003-01-01")])
    poliza(pagada=False)
    choque(equipo, emitida, 14_000, ajuste={"terceros": [{"nombre": "Teresa", "importe": 150_000}]})
    choque(equipo, emitida, 70_000, date(2026, 1, 10))
    elegidos = {"producto": version().producto.clave, "desde": date(2025, 1, 1), "hasta": date(2026, 6, 30)}
    filas = {(fila["anio"], fila["cobertura"]): fila for fila in fuentes.de_experiencia(equipo["actuario"], elegidos)}
    assert filas[2025, "DM"]["unidades_expuestas"] == round(D(306 + 306 + 30) / 365, 6)
    assert filas[2026, "DM"]["unidades_expuestas"] == round(D(9 + 59) / 365, 6)
    assert {
        llave: (fila["monto_siniestros"], fila["monto_perdida_total"])
        for llave, fila in filas.items()
        if fila["num_siniestros"]
    } == {
        (2025, "DM"): (10_000, 0),
        (2025, "RC"): (150_000, None),
        (2026, "DM"): (76_000, 76_000),
    }
    assert (filas[2025, "DM"]["v1"], filas[2025, "DM"]["v2"]) == (100_000, 80_000)
    for metodo in ("experiencia", "cuotas", "tendencia", "limite-rc", "revision", "clases"):
        estudio = preparar_con_datos_propios(equipo["actuario"], fuentes_de(f"autos-{metodo}")[0], elegidos)
        estudio = calcular_estudio(
            equipo["actuario"], estudio, {"tope_pct": 20} if metodo in ("cuotas", "revision") else {}
        )
        assert resultado_de(estudio).informe.bloques
        if metodo == "cuotas":
            assert faltas_de(iniciar_borrador(equipo["actuario"], estudio, version())) == []


def test_las_paginas_del_ramo_muestran_lo_suyo_a_quien_corresponde(equipo, client):
    de_flotilla, declarada = flotilla(plan="dividendo", dividendo_pct=50), a_declaracion("kilometros", 90_000)
    paginas = {
        reverse("autos:catalogo") + "?q=tsuru+2027": "$234,000.00",
        reverse("autos:cuotas"): "2.0545",
        reverse("autos:flotillas"): de_flotilla.numero,
        reverse("autos:flotilla", args=[de_flotilla.token]): "Siniestros permisibles",
        reverse("autos:a_declaracion"): declarada.numero,
        reverse("autos:declaraciones", args=[declarada.token]): "Por declarar",
        reverse("autos:declarar", args=[declarada.token, 1]): "Kilómetros del mes",
        reverse("autos:liquidar", args=[de_flotilla.token]): "Se abonan",
    }
    client.force_login(equipo["suscriptor"])
    assert [url for url, texto in paginas.items() if texto not in client.get(url).text] == []
    client.force_login(equipo["agente"])
    assert [client.get(url).status_code for url in paginas] == [200, 403, 403, 403, 200, 404, 404, 403]
    with pytest.raises(SinPermiso):
        declarar(equipo["agente"], declarada, 1, INICIO, D(1))
