from datetime import date
from decimal import Decimal as D

import pytest
from django.urls import reverse

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.models import Documento, Plazo, Trabajo
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.services.borradores import emitir_borrador
from polizas.services.emision import emitir
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import cotizar, presentar
from ramos.incendio.demo.pasos import danos, siniestrar
from ramos.incendio.selectors import experiencia
from ramos.incendio.selectors.existencias import cortes_de
from ramos.incendio.selectors.exposicion import ubicaciones_en
from ramos.incendio.services import ajustes, declaraciones
from reservas.selectors.conciliacion import fallas
from siniestros.demo.pasos import continuar
from siniestros.selectors.caso import verificar
from siniestros.selectors.ficha import cuadro_de_limites
from siniestros.selectors.tasacion import renglones_de
from siniestros.services.reinstalaciones import reinstalar
from tarifas.services.edicion import editar_parametros
from tarifas.services.versiones import aprobar_version, copiar_version
from tests.apoyo import texto_de_pdf
from tests.ramos.incendio.cartera import de_incendio, hace, incendio
from tests.ramos.incendio.casos import absoluto, relativo

JULIO = date(2025, 7, 1)


def test_una_declaracion_de_valores_responde_la_peticion_y_cobra_a_prorrata(equipo):
    poliza, suscriptor = incendio(equipo, absoluto(800_000)), equipo["suscriptor"]
    peticion = declaraciones.pedir_valores(suscriptor, poliza, date(2025, 6, 1), date(2025, 6, 5))
    assert poliza.dia(Plazo.objects.get(clave="respuesta").vence) == date(2025, 7, 5)
    declaracion = declaraciones.declarar_valores(equipo["capturista"], poliza, JULIO, {1: D(1_600_000)})
    assert declaracion.pk == peticion.pk
    assert Plazo.objects.get(clave="respuesta").cumplido
    # From 80 % of 1,000,000 (3,178.00 a year) to 50 % of 1,600,000 (4,631.20), for 184 days.
    assert emitir_borrador(suscriptor, declaracion.borrador).prima == D("732.57")
    assert "1,600,000.00" in texto_de_pdf(Documento.objects.get(tipo="declaracion_de_incendio"))


@pytest.mark.parametrize(("inciso", "pedidas"), [(absoluto(800_000), 1), ({}, 0)])
def test_renovar_a_primer_riesgo_absoluto_con_los_mismos_valores_los_pide_de_nuevo(equipo, inciso, pedidas):
    poliza, suscriptor = incendio(equipo, inciso), equipo["suscriptor"]
    with reloj.situado_en(date(2025, 12, 15)):
        renovada = emitir(suscriptor, presentar(suscriptor, ofrecer_renovacion(suscriptor, poliza)))
    assert renovada.declaraciones_de_incendio.filter(respondida=None).count() == pedidas


def test_una_declaracion_que_deja_corto_el_limite_no_se_guarda(equipo):
    poliza = incendio(equipo, absoluto(300_000))
    with pytest.raises(DatosInvalidos, match="al menos"):
        declaraciones.declarar_valores(equipo["capturista"], poliza, JULIO, {1: D(2_000_000)})
    with pytest.raises(SinPermiso):
        declaraciones.declarar_valores(equipo["agente"], poliza, JULIO, {1: D(1_100_000)})
    assert not poliza.declaraciones_de_incendio.exists()


def test_las_existencias_se_ajustan_al_vencer_y_una_sola_vez(equipo):
    poliza, suscriptor = incendio(equipo, {"rubro": "existencias", "formas": ["declaracion"]}, {}), equipo["suscriptor"]
    for corte in cortes_de(poliza)[:6]:
        declaraciones.declarar_existencias(suscriptor, poliza, corte, {1: D(200_000)})
    with reloj.situado_en(JULIO), pytest.raises(ErrorDeNegocio, match="termina"):
        ajustes.ajustar_existencias(suscriptor, poliza)
    assert ajustes.ajustar_existencias(suscriptor, poliza).prima == 2100 - 2625
    assert ajustes.ajustar_existencias(suscriptor, poliza) is None
    assert Plazo.objects.get(clave=ajustes.PLAZO_DE_AJUSTE).cumplido
    assert fallas() == []


def test_una_baja_de_tarifa_se_abona_una_vez(equipo):
    poliza = incendio(equipo)
    with reloj.situado_en(date(2025, 6, 1)):
        borrador = copiar_version(equipo["actuario"], poliza.version, "Baja", JULIO)
        editar_parametros(equipo["actuario"], borrador, {"ajuste_general_pct": -10})
        aprobar_version(equipo["direccion"], borrador)
    assert ajustes.bonificar_baja_de_tarifa(equipo["suscriptor"], poliza).prima == D("-176.44")
    with pytest.raises(ErrorDeNegocio, match="No hay"):
        ajustes.bonificar_baja_de_tarifa(equipo["suscriptor"], poliza)


def test_el_limite_compartido_se_agota_entre_siniestros_y_se_reinstala(equipo):
    poliza = incendio(equipo, absoluto(1_000_000, "poliza"), absoluto(None, "poliza", ubicacion="Sucursal"))
    primero = siniestrar(equipo, poliza, date(2025, 3, 1), danos((1_000_000, 700_000)))
    with reloj.situado_en(JULIO):
        reinstalacion = reinstalar(equipo["suscriptor"], primero.afectaciones.get(), D(200_000), JULIO)
    # A fifth of the limit, whose annual premium is 5,789.00, for 184 days.
    assert reinstalacion.movimiento.prima == D("583.66")
    segundo = siniestrar(equipo, poliza, date(2025, 7, 20), danos((1_000_000, 900_000), primero=2))
    assert segundo.ajustes.get().importe == 500_000
    limites = cuadro_de_limites(verificar(segundo), renglones_de(segundo.ajustes.get()))
    assert limites.filas[0][1:] == [1_000_000, 500_000, 0]
    assert fallas() == []


def test_el_terremoto_de_un_primer_riesgo_relativo_se_reinstala_y_se_acumula_por_su_propia_suma(equipo):
    poliza = incendio(equipo, relativo(50, zona_sismica="G", adicionales=["terremoto"]))
    sismo, fuego = (poliza.tramos.get().coberturas.get(cobertura=clave) for clave in ("terremoto", "incendio_rayo"))
    caso = siniestrar(equipo, poliza, date(2025, 3, 1), danos((1_000_000, 500_000)), causa="terremoto")
    with reloj.situado_en(JULIO):
        reinstalacion = reinstalar(equipo["suscriptor"], caso.afectaciones.get(), D(70_000), JULIO)
    # A tenth of the earthquake sum, and 70,000 of the fire limit that it also wore down.
    anuales = (sismo.prima / 10, fuego.prima * 70_000 / 500_000)
    assert reinstalacion.movimiento.prima == sum(round(anual * 184 / 365, 2) for anual in anuales)
    (lugar,) = ubicaciones_en(equipo["reaseguro"], poliza.inicio, "MXN")
    assert (lugar.suma, lugar.terremoto) == (500_000, 700_000)


def test_no_se_reinstala_el_limite_compartido_para_cubrir_lo_ya_ocurrido_en_otro_inciso(equipo):
    poliza = incendio(equipo, absoluto(1_000_000, "poliza"), absoluto(None, "poliza", ubicacion="Sucursal"))
    primero = siniestrar(equipo, poliza, date(2025, 3, 1), danos((1_000_000, 700_000)))
    siniestrar(equipo, poliza, date(2025, 7, 20), danos((1_000_000, 900_000), primero=2), hasta="avisado")
    with reloj.situado_en(date(2025, 7, 21)), pytest.raises(DatosInvalidos, match="ya ocurrió"):
        reinstalar(equipo["suscriptor"], primero.afectaciones.get(), D(700_000), JULIO)


def pagado_con_reinstalacion(equipo, *perdidas, **ajuste):
    poliza = incendio(equipo, *[{}] * len(perdidas), datos={"condiciones": ["reinstalacion"]})
    caso = siniestrar(equipo, poliza, date(2025, 6, 1), {**danos(*((1_000_000, p) for p in perdidas)), **ajuste})
    with reloj.situado_en(date(2025, 6, 2)):
        for trabajo in Trabajo.objects.filter(tarea="incendio.reinstalar"):
            ejecutar_ahora(trabajo)
    return poliza, caso


def test_hasta_la_decima_parte_la_suma_se_reinstala_sola_desde_la_reposicion(equipo):
    poliza, caso = pagado_con_reinstalacion(equipo, 100_000, 100_001, repuestos=JULIO)
    hecha, mayor = (una.reinstalaciones.first() for una in caso.afectaciones.all())
    # A tenth of 3,500.00, for 184 days.
    assert (hecha.importe, poliza.dia(hecha.desde), hecha.movimiento.prima, mayor) == (
        100_000,
        JULIO,
        D("176.44"),
        None,
    )
    assert fallas() == []


def test_sin_fecha_de_reposicion_se_pide_y_la_reinstalacion_automatica_alcanza_a_un_siniestro_posterior(equipo):
    poliza, caso = pagado_con_reinstalacion(equipo, 100_000)
    plazo = Plazo.objects.filter(clave__startswith="reinstalacion", cumplido=None)
    assert caso.folio in plazo.get().titulo
    segundo = siniestrar(equipo, poliza, date(2025, 7, 20), danos((1_000_000, 1_000_000)), hasta="avisado")
    with reloj.situado_en(date(2025, 7, 21)):
        reinstalar(equipo["suscriptor"], caso.afectaciones.get(), D(100_000), JULIO)
        assert verificar(segundo).disponibles == {(1, "incendio_rayo"): 1_000_000}
    assert not plazo.exists()


def test_el_sobreseguro_hallado_se_devuelve_desde_el_aviso_y_baja_el_limite_si_hace_falta(equipo, client):
    poliza, suscriptor = incendio(equipo, {"pme": 900_000}, absoluto(800_000)), equipo["suscriptor"]
    caso = siniestrar(equipo, poliza, date(2025, 6, 1), danos((600_000, 1000), (600_000, 1000)))
    with reloj.situado_en(JULIO):
        client.force_login(suscriptor)
        url = f"{reverse('incendio:declarar_valores', args=[poliza.token])}?siniestro={caso.folio}"
        assert url in client.get(caso.get_absolute_url()).text
        assert client.get(url).context["formularios"][1].initial == {"1": 600_000, "2": 600_000}
        declaracion = declaraciones.declarar_valores(suscriptor, poliza, JULIO, {1: D(600_000), 2: D(600_000)})
        # 3,500.00 × 40 %, and from 3,178.00 to 2,100.00, for 184 days.
        assert emitir_borrador(suscriptor, declaracion.borrador).prima == D("-705.75") + D("-543.43")
        assert url not in client.get(caso.get_absolute_url()).text


def test_dos_ajustes_a_la_vez_no_rebasan_el_limite_compartido(equipo):
    poliza = incendio(equipo, absoluto(1_000_000, "poliza"), absoluto(None, "poliza", ubicacion="Sucursal"))
    uno, otro = (
        siniestrar(equipo, poliza, JULIO, danos((1_000_000, 700_000), primero=n), hasta="por_aprobar") for n in (1, 2)
    )
    continuar(equipo, uno, hasta="aprobado")
    with pytest.raises(ErrorDeNegocio):
        continuar(equipo, otro, hasta="aprobado")


def test_la_experiencia_propia_alimenta_los_estudios(equipo):
    poliza = incendio(equipo, {}, {"rubro": "existencias"})
    siniestrar(equipo, poliza, JULIO, danos((1_250_000, 500_000)))
    criterios = {"desde": 2025, "hasta": 2026, "moneda": "MXN", "causa": None}
    (siniestro,) = experiencia.siniestros_con_su_valor(None, criterios)
    assert (siniestro["siniestro"], siniestro["valor_bienes"]) == (500_000, 2_250_000)
    assert experiencia.valor_de_la_cartera(criterios) == {"valor_cartera": 2_000_000}
    filas = list(experiencia.por_subramo(None, criterios))
    assert [sum(fila[k] for fila in filas) for k in ("num_riesgos", "prima", "siniestros")] == [1, 7000, 400_000]


def test_la_exposicion_suma_por_ubicacion_y_separa_areas_de_fuego(equipo):
    sismo = {"zona_sismica": "G", "adicionales": ["terremoto"]}
    incendio(
        equipo,
        {**sismo, "pme": 300_000},
        {**sismo, "valor": "500000.10", "area_fuego": "Anexo", "separacion_m": 20},
        inicio=hace(10),
    )
    (lugar,) = ubicaciones_en(equipo["reaseguro"], reloj.ahora(), "MXN")
    assert (lugar.zona, lugar.valor, lugar.pme, lugar.mae, lugar.terremoto) == (
        "G",
        D("1500000.10"),
        D("800000.10"),
        1_000_000,
        D("1050000.07"),
    )


def test_se_compara_se_elige_y_se_llena_la_hoja_de_pme_en_pantalla(equipo, client):
    cotizacion = cotizar(equipo["capturista"], de_incendio(equipo, inicio=reloj.hoy()))
    client.force_login(equipo["capturista"])

    def url(nombre):
        return reverse(f"incendio:{nombre}_de_solicitud", args=[cotizacion.token])

    assert "$3,178.00" in client.get(url("comparar")).text
    client.post(url("elegir"), {"modalidad": "absoluto", "primer_riesgo_pct": "50"})
    cotizacion.refresh_from_db()
    assert (cotizacion.suma_asegurada, cotizacion.prima) == (500_000, D("2894.50"))
    escenario = {"nombre": "Horno", "ubicacion": "Principal", "inicio": "Horno"}
    area = {"escenario": "Horno", "area": "Nave", "rubro": "edificio", "valor": "800,000", "dano_pct": "70"}
    hoja = {f"escenarios-0-{k}": v for k, v in escenario.items()} | {f"areas-0-{k}": v for k, v in area.items()}
    assert "no alcanza la pérdida máxima" in client.post(url("pme"), {**hoja, "revision": 1}).text
    assert client.post(url("pme"), {**hoja, "revision": 1, "areas-0-dano_pct": "50"}).status_code == 302
    client.force_login(equipo["agente"])
    assert client.get(url("comparar")).status_code == 404


def test_las_paginas_de_una_poliza_y_los_informes_abren(equipo, client):
    poliza = incendio(equipo, {"rubro": "existencias", "formas": ["declaracion"]}, inicio=hace(40))
    client.force_login(equipo["direccion"])
    propias = (
        "declaraciones",
        "pedir_valores",
        "declarar_valores",
        "declarar_existencias",
        "ajustar_existencias",
        "baja_de_tarifa",
    )
    for nombre in (*propias, "comparar_de_poliza", "pme_de_poliza"):
        assert poliza.numero in client.get(reverse(f"incendio:{nombre}", args=[poliza.token]), follow=True).text
    client.post(
        reverse("incendio:declarar_existencias", args=[poliza.token]),
        {"corte": cortes_de(poliza)[0], "valor-1": "640,000"},
    )
    assert "$640,000.00" in client.get(reverse("incendio:declaraciones", args=[poliza.token])).text
    assert poliza.numero in client.get(reverse("incendio:exposicion")).text
    assert "Ordinarios" in client.get(reverse("incendio:estadistica")).text
    assert client.get(reverse("incendio:estadistica"), {"libro": 1}).getvalue()[:2] == b"PK"


def test_las_partes_de_un_limite_compartido_suman_el_limite_al_centavo(equipo):
    poliza = incendio(equipo, *[{"valor": 1_000_000, **absoluto(2_000_000, "ubicacion")}] * 3)
    assert poliza.suma_asegurada == 2_000_000
