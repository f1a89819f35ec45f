from datetime import date, datetime, timedelta
from decimal import Decimal as D
from zoneinfo import ZoneInfo

import pytest
from django.core import mail
from django.db import connection
from django.test.utils import CaptureQueriesContext

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio, SinPermiso
from nucleo.selectors.autoridad import plazos_abiertos
from nucleo.selectors.documentos import archivos_de
from polizas.entradas import IncisoPropuesto
from polizas.services.cancelacion import cancelar, rehabilitar
from polizas.services.emision import emitir
from siniestros.demo.pasos import continuar
from siniestros.models import Siniestro
from siniestros.selectors.caso import verificar
from siniestros.selectors.saldos import saldos_de
from siniestros.selectors.siniestros import siniestros_visibles
from siniestros.selectors.terminos import limite_de_aviso, prescripcion, vencimiento_del_pago
from siniestros.services.ajustes import ajustar
from siniestros.services.avisos import anotar_provisional, avisar
from siniestros.services.plazos import marcar
from siniestros.services.tramite import asignar, mover_prescripcion, recibir_documentacion, requerir
from tarifas.contrato.liquidacion import Termino
from tests.apoyo import texto_de_pdf, vaciar_cola
from tests.polizas import fabricas as polizas
from tests.siniestros.fabricas import foto, hace, olvidar_trabajos, poliza_en_curso, siniestro

MEXICO = ZoneInfo("America/Mexico_City")


def test_el_asegurado_avisa_con_una_foto_y_recibe_su_acuse(equipo):
    ana = polizas.persona(correo="ana@example.com")
    poliza = poliza_en_curso(contratante=ana)
    olvidar_trabajos()
    aviso = avisar(
        equipo.dar_acceso("ana", ana),
        poliza,
        [1],
        hace(horas=2),
        "incendio",
        "Ardió <b>todo</b>",
        adjuntos=[("a.jpg", foto())],
    )
    vaciar_cola()
    assert (aviso.folio, aviso.canal, aviso.tardio) == ("SIN-000001", "portal", False)
    assert [archivo.tipo for archivo in archivos_de(aviso)] == ["image/jpeg"]
    [correo] = mail.outbox
    assert correo.to == ["ana@example.com"]
    assert "Ardió <b>todo</b>" in texto_de_pdf(correo.attachments[0][1])


@pytest.mark.parametrize(
    ("cambio", "campo"),
    [
        (lambda: {"ocurrencia": hace(101)}, "ocurrencia"),
        (lambda: {"ocurrencia": hace(-1)}, "ocurrencia"),
        (lambda: {"avisado": hace(2)}, "avisado"),
        (lambda: {"causa": "meteorito"}, "causa"),
        (lambda: {"incisos": [7]}, "incisos"),
        (lambda: {"perdida_estimada": D(-1)}, "perdida_estimada"),
        (lambda: {"adjuntos": [("foto.jpg", b"no soy una foto")]}, "adjuntos"),
    ],
)
def test_un_aviso_mal_dado_senala_el_campo_y_no_guarda_nada(jefe, cambio, campo):
    with pytest.raises(DatosInvalidos) as error:
        avisar(jefe, poliza_en_curso(), **{"incisos": [1], "ocurrencia": hace(1), "causa": "incendio"} | cambio())
    assert list(error.value.errores) == [campo]
    assert not Siniestro.objects.exists()


def test_un_segundo_aviso_del_mismo_inciso_y_dia_se_senala(jefe):
    poliza, cuando = poliza_en_curso(2), hace(2)
    primero, otro_inciso, repetido = (avisar(jefe, poliza, [numero], cuando, "incendio") for numero in (1, 2, 1))
    assert (otro_inciso.posible_duplicado, repetido.posible_duplicado) == (None, primero)


def test_un_aviso_tardio_se_marca_y_solo_cuesta_el_perjuicio_que_causo(equipo):
    tardio = siniestro(equipo, ocurrencia=hace(10), comunes={"perjuicio": D(5_000)})
    assert tardio.tardio
    assert saldos_de(tardio).pagado == 75_000


def test_cada_productor_de_una_colectiva_avisa_y_ve_solo_lo_suyo(equipo, jefe):
    luis, eva = polizas.persona("Luis Muestra"), polizas.persona("Eva Muestra")
    poliza = poliza_en_curso([IncisoPropuesto({"suma": D(1000)}, asegurado=uno) for uno in (luis, eva)])
    usuario = equipo.dar_acceso("luis", luis)
    suyo, de_eva = avisar(usuario, poliza, [1], hace(1), "incendio"), avisar(jefe, poliza, [2], hace(1), "incendio")
    assert list(siniestros_visibles(usuario)) == [suyo]
    assert de_eva.asegurado == eva
    assert not siniestros_visibles(equipo["agente"]).exists()
    with pytest.raises(DatosInvalidos, match="inciso 2"):
        avisar(usuario, poliza, [2], hace(1), "incendio")
    with pytest.raises(DatosInvalidos, match="asegurados distintos"):
        avisar(jefe, poliza, [1, 2], hace(1), "incendio")
    with pytest.raises(SinPermiso):
        avisar(usuario, poliza_en_curso(), [1], hace(1), "incendio")
    with pytest.raises(SinPermiso):
        avisar(usuario, poliza, [1], hace(9), "incendio", avisado=hace(8))


def test_siniestro_en_el_hueco_de_una_rehabilitacion_no_se_cubre(equipo, jefe, ajustador):
    poliza, sistema = poliza_en_curso(), polizas.sistema()
    with reloj.situado_en(hace(20)):
        cancelar(sistema, poliza, reloj.hoy(), "asegurado")
    rehabilitar(sistema, poliza, reloj.hoy() - timedelta(days=10))
    en_el_hueco = asignar(jefe, avisar(jefe, poliza, [1], hace(15), "incendio"), ajustador)
    with pytest.raises(ErrorDeNegocio, match="rehabilitación no cubre"):
        ajustar(ajustador, en_el_hueco, {"perdida": 100})
    assert verificar(avisar(jefe, poliza, [1], hace(5), "incendio")).responden == [(1, "danos")]


def test_una_poliza_cesada_solo_responde_por_el_seguro_obligatorio_y_por_lo_ocurrido_en_la_gracia(jefe):
    poliza = poliza_en_curso([{"rc": True}], pagada=False)
    en_gracia, cesada, choque = (
        verificar(avisar(jefe, poliza, [1], hace(dias), causa))
        for dias, causa in ((90, "incendio"), (1, "incendio"), (1, "choque"))
    )
    assert (en_gracia.responden, cesada.responden, choque.responden) == ([(1, "danos")], [], [(1, "rc")])
    assert "falta de pago" in cesada.reparos[0]


def test_una_causa_sin_cobertura_contratada_se_registra_con_su_reparo(jefe):
    robo = avisar(jefe, poliza_en_curso(), [1], hace(1), "robo", perdida_estimada=D(500))
    assert verificar(robo).reparos == ["Ninguna cobertura contratada ampara la causa «Robo»."]
    assert not robo.asientos.exists()


def test_la_perdida_del_aviso_se_reserva_cuando_la_ve_alguien_con_facultad(equipo, jefe, ajustador):
    aviso = avisar(equipo["capturista"], poliza_en_curso(), [1], hace(1), "incendio", perdida_estimada=D(900_000))
    assert saldos_de(aviso).reserva == 0
    assert saldos_de(asignar(jefe, aviso, ajustador)).reserva == 365_000


def test_una_perdida_bajo_cobertura_provisional_se_vuelve_siniestro_al_emitir(equipo, jefe):
    with reloj.situado_en(hace(10)):
        solicitud = polizas.solicitud(version=polizas.version_minima(cobertura_provisional=True))
    with pytest.raises(DatosInvalidos, match="cobertura provisional empezó"):
        anotar_provisional(jefe, solicitud, [1], hace(11), "incendio")
    cuando = hace(8)
    with reloj.situado_en(hace(7)):
        anotar_provisional(jefe, solicitud, [1], cuando, "incendio")
    [abierto] = emitir(polizas.sistema(), solicitud).siniestros.all()
    assert (abierto.ocurrencia, abierto.tardio, abierto.canal) == (cuando, False, "solicitud")
    assert continuar(equipo, abierto, {"perdida": 10_000}).estado == "cerrado"


def test_el_plazo_de_aviso_es_el_mas_largo_entre_la_ley_y_el_producto(equipo, minimo):
    mexicana, colombiana = poliza_en_curso(), poliza_en_curso(version=polizas.version_minima("CO"))
    viernes = datetime(2027, 1, 8, 9, tzinfo=MEXICO)

    def limite(poliza):
        return limite_de_aviso(poliza, "incendio", viernes, viernes)

    assert limite(colombiana).date() == date(2027, 1, 14)  # Monday the 11th is a holiday
    del_producto = Termino("Aviso", "ocurrencia", "aviso", 72, "horas", "asegurado")
    minimo(terminos=lambda tarifa, causa: [del_producto])
    assert limite(mexicana).date() == date(2027, 1, 13)
    granizo = Termino("Aviso", "ocurrencia", "aviso", 24, "horas", "asegurado", legal=True)
    minimo(terminos=lambda tarifa, causa: [del_producto, granizo])
    assert limite(mexicana) == viernes + timedelta(hours=72)


def test_el_pago_vence_a_los_treinta_dias_en_mexico_y_al_mes_en_colombia(equipo):
    def vence(poliza):
        recibida = datetime(2025, 3, 1, tzinfo=poliza.zona)
        return vencimiento_del_pago(Siniestro(poliza=poliza, momentos={"documentacion": recibida.isoformat()}))

    assert vence(poliza_en_curso()) == date(2025, 3, 31)
    assert vence(poliza_en_curso(version=polizas.version_minima("CO"))) == date(2025, 4, 1)


def test_la_accion_prescribe_en_dos_anios_y_en_colombia_nunca_despues_de_cinco(equipo):
    dia = date(2026, 6, 10)
    assert prescripcion(poliza_en_curso(), dia, dia) == date(2028, 6, 10)
    assert prescripcion(poliza_en_curso(version=polizas.version_minima("CO")), dia, date(2030, 6, 10)) == date(
        2031, 6, 10
    )


def test_la_prescripcion_se_interrumpe_o_se_suspende(jefe):
    aviso, hoy = avisar(jefe, poliza_en_curso(), [1], hace(50), "incendio"), reloj.hoy()
    original = aviso.prescribe
    mover_prescripcion(jefe, aviso, "Queja", hoy - timedelta(days=12), hoy)
    assert aviso.prescribe == original + timedelta(days=12)
    mover_prescripcion(jefe, aviso, "Peritos", hoy)
    assert aviso.prescribe == prescripcion(aviso.poliza, hoy, hoy)


def test_los_plazos_pasan_de_mano_en_mano(equipo, jefe, ajustador, minimo):
    minimo(
        terminos=lambda tarifa, causa: [
            Termino("Visitar", "aviso", "visita", 72, "horas", "ajustador"),
            Termino("Entregar", "requerimiento", "documentacion", 30, "dias_habiles", "asegurado"),
            Termino("Resolver", "acta", "dictamen", 30, "dias", "jefe_siniestros"),
        ]
    )
    aviso = avisar(jefe, poliza_en_curso(), [1], hace(1), "incendio")
    ana = equipo.dar_acceso("ana", aviso.asegurado)

    def pendientes():
        suyos = (plazos_abiertos(uno).filter(objeto__startswith="siniestros") for uno in (jefe, ajustador, ana))
        return [sorted(plazo.titulo for plazo in plazos) for plazos in suyos]

    assert pendientes() == [["Visitar"], [], []]
    asignar(jefe, aviso, ajustador)
    assert pendientes() == [[], ["Visitar"], []]
    marcar(aviso, "visita")
    marcar(aviso, "acta")
    requerir(ajustador, aviso, "Facturas\nFotografías")
    assert pendientes() == [["Resolver"], [], ["Entregar"]]
    recibir_documentacion(ajustador, aviso)
    assert pendientes() == [["Pago de la indemnización", "Resolver"], [], []]
    continuar(equipo, aviso, {"perdida": 100}, "aprobado")
    assert pendientes() == [["Pago de la indemnización"], [], []]
    continuar(equipo, aviso)
    assert pendientes() == [[], [], []]


def test_en_mexico_solo_se_asigna_a_un_ajustador_registrado(jefe, ajustador):
    ajustador.registro = ""
    with pytest.raises(DatosInvalidos, match="registro"):
        asignar(jefe, avisar(jefe, poliza_en_curso(), [1], hace(1), "incendio"), ajustador)
    colombiano = avisar(jefe, poliza_en_curso(version=polizas.version_minima("CO")), [1], hace(1), "incendio")
    assert asignar(jefe, colombiano, ajustador).estado == "en_ajuste"


def test_verificar_la_cobertura_cuesta_las_mismas_consultas_con_mas_incisos(jefe):
    poliza = poliza_en_curso(6)

    def consultas(incisos):
        aviso = avisar(jefe, poliza, incisos, hace(1), "incendio")
        with CaptureQueriesContext(connection) as hechas:
            assert len(verificar(aviso).responden) == len(incisos)
        return len(hechas)

    assert consultas([1]) == consultas([2, 3, 4, 5, 6])
