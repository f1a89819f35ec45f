from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.models import Documento
from nucleo.selectors.documentos import historia_de
from siniestros.demo.pasos import continuar
from siniestros.selectors.saldos import saldos_de
from siniestros.services.ordenes import anticipar
from siniestros.services.pagos import registrar_pago
from siniestros.services.recuperaciones import registrar_recuperacion
from siniestros.services.reservas import reservar
from siniestros.services.resoluciones import apelar, cerrar, desistir, reabrir, rechazar, resolver_apelacion
from tarifas.contrato.liquidacion import Indemnizacion, Liquidacion, Termino
from tests.apoyo import texto_de_pdf
from tests.siniestros.fabricas import hace, libro, poliza_en_curso, siniestro


def test_un_rechazo_libera_la_reserva_y_se_comunica_con_sus_motivos(equipo, jefe):
    caso = siniestro(equipo, hasta="por_aprobar", perdida_estimada=D(9_000))
    with pytest.raises(DatosInvalidos, match="Motivos"):
        rechazar(jefe, caso, [], "Porque sí")
    rechazar(jefe, caso, ["dano_evitable"], "Se dejó una fogata encendida.")
    assert libro(caso)[-1] == ("indemnizacion", "liberacion", -9_000, 0)
    assert caso.ajustes.get().estado == "sustituido"
    carta = texto_de_pdf(Documento.objects.get(titulo="Carta de rechazo"))
    assert "El daño pudo evitarse" in carta
    assert "Se dejó una fogata encendida." in carta


def test_una_apelacion_confirma_el_rechazo_o_devuelve_el_siniestro_a_ajuste(equipo, jefe, minimo):
    minimo(terminos=lambda tarifa, causa: [Termino("Apelar", "dictamen", "apelacion", 15, "dias", "asegurado")])
    caso = siniestro(equipo, hasta="en_ajuste")
    ana = equipo.dar_acceso("ana", caso.asegurado)
    assert rechazar(jefe, caso, ["exclusion"], "Dolo").limite > hace(-14)
    apelar(ana, caso, "No fue dolo")
    with pytest.raises(Conflicto):
        cerrar(jefe, caso, "Sin contestar")
    reservar(jefe, caso, {caso.afectaciones.get(): D(500)}, motivo="Por si procede")
    resolver_apelacion(jefe, caso, False, "Sí lo fue")
    assert (caso.estado, saldos_de(caso).reserva) == ("rechazado", 0)
    with reloj.situado_en(hace(-17)):
        apelar(ana, caso, "Tengo un peritaje")
        assert historia_de(caso).first().accion == "Apeló fuera de plazo"
        resolver_apelacion(jefe, caso, True, "El peritaje convence")
        assert saldos_de(continuar(equipo, caso, {"perdida": 700})).pagado == 700


def test_apelar_un_finiquito_con_exito_lo_deja_sin_efecto(equipo, jefe):
    caso = siniestro(equipo, hasta="por_aceptar")
    apelar(jefe, caso, "Faltan daños")
    resolver_apelacion(jefe, caso, True, "Tiene razón")
    primero, segundo = continuar(equipo, caso, {"perdida": 90_000}).finiquitos.all()
    assert (primero.estado, segundo.corrige, saldos_de(caso).pagado) == ("sustituido", primero, 90_000)


def test_una_perdida_que_no_deja_nada_se_cierra_con_una_carta(equipo, jefe):
    caso = siniestro(equipo, perdida=0, perdida_estimada=D(500))
    assert (caso.estado, saldos_de(caso).incurrido, caso.cartas.get().tipo) == ("cerrado", 0, "sin_pago")
    with pytest.raises(ErrorDeNegocio, match="aprobados y sin pagar"):
        cerrar(jefe, siniestro(equipo, hasta="aprobado"), "Para no pagar")


def test_no_se_desiste_con_dinero_en_camino_ni_despues_de_cobrar(equipo, jefe):
    caso = siniestro(equipo, hasta="en_ajuste")
    orden = anticipar(jefe, caso.afectaciones.get(), D(100))
    with pytest.raises(ErrorDeNegocio, match=orden.folio):
        desistir(jefe, caso, "Ya no")
    registrar_pago(jefe, orden)
    with pytest.raises(ErrorDeNegocio, match="Ya se pagó"):
        desistir(jefe, caso, "Ya no")


def test_un_siniestro_desistido_se_reabre(equipo, jefe):
    caso = siniestro(equipo, hasta="avisado")
    desistir(jefe, caso, "Fue poco")
    reabrir(jefe, caso, "No fue tan poco")
    assert (caso.estado, caso.cerrado) == ("avisado", None)


def test_el_salvamento_paga_primero_a_la_aseguradora_si_solo_hubo_deducible(equipo, jefe, minimo):
    minimo(liquidar=lambda caso, ajuste: Liquidacion([Indemnizacion(1, "danos", D(80_000), deducible=D(8_000))], ()))
    caso = siniestro(equipo, hasta="aprobado")
    afectacion = caso.afectaciones.get()
    with pytest.raises(ErrorDeNegocio, match="Aún no se paga"):
        registrar_recuperacion(jefe, afectacion, "salvamento", D(1), "Chatarrero")
    reservar(jefe, caso, {afectacion: D(30_000)}, "salvamento", "Avalúo")
    assert saldos_de(continuar(equipo, caso, hasta="pagado")).incurrido == 42_000
    assert registrar_recuperacion(jefe, afectacion, "salvamento", D(75_000), "Chatarrero").del_asegurado == 3_000
    assert libro(caso)[-1] == ("salvamento", "cobro", 30_000, -72_000)
    assert registrar_pago(jefe, caso.ordenes.get(tipo="remanente")).pagado == 3_000
    assert (saldos_de(caso).incurrido, caso.cartas.get().tipo) == (0, "recuperacion")


def test_lo_cobrado_al_responsable_se_comparte_si_el_limite_dejo_parte_de_la_perdida(equipo, jefe):
    caso = siniestro(equipo, poliza_en_curso([{"suma": 80_000}]), 100_000)
    afectacion = caso.afectaciones.get()
    assert registrar_recuperacion(jefe, afectacion, "subrogacion", D(50_000), "Vecino").del_asegurado == 10_000
    assert saldos_de(caso).pagado == 40_000
    with pytest.raises(DatosInvalidos, match=r"\$40,000.00"):
        registrar_recuperacion(jefe, afectacion, "otro_seguro", D(40_001), "Otra")


def test_el_asegurado_no_desiste_por_un_tercero(equipo, jefe, minimo):
    minimo(liquidar=lambda caso, ajuste: Liquidacion([Indemnizacion(1, "rc", D(900), tercero="Luis")], ()))
    caso = siniestro(equipo, poliza_en_curso([{"rc": True}]), causa="choque", hasta="aprobado")
    with pytest.raises(ErrorDeNegocio, match="tercero"):
        desistir(jefe, caso, "Ya no")
