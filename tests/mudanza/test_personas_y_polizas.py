from datetime import date

import pytest
from django.urls import reverse

from nucleo.errores import SinPermiso
from nucleo.models import Persona, Trabajo
from nucleo.services import avances
from nucleo.services.importaciones import confirmar
from polizas.models import Poliza
from polizas.selectors.vigor import inciso_en
from reservas.selectors.conciliacion import fallas
from tests.apoyo import vaciar_cola
from tests.mudanza.apoyo import BODEGA, PERSONAS, cargar, cifras, ensayar, errores
from tests.polizas import fabricas


def test_las_personas_entran_una_vez_con_su_tipo_y_su_cedula(admin):
    assert cifras(cargar(admin, "personas", PERSONAS))["Ya estaban cargadas"] == "3"
    molinos = Persona.objects.get(identificacion="MEJ010101AB1")
    assert (molinos.tipo, molinos.es_agente) == ("moral", False)
    assert Persona.objects.get(nombre="Beto Ejemplo").es_agente


def test_una_persona_que_difiere_se_senala_o_se_corrige_sin_borrar_lo_demas(admin):
    cambiada = [{"Clave": "c-1", "Nombre": "Ana Ejemplo", "Correo": "otra@example.com"}]
    [(fila, columna, mensaje)] = errores(admin, "personas", cambiada)
    assert (fila, columna) == (2, "Correo electrónico")
    assert "«ana@example.com» y aquí viene con «otra@example.com»" in mensaje
    cargar(admin, "personas", cambiada, actualizar=True)
    assert Persona.objects.get(correo="otra@example.com").domicilio == "Calle Ficticia 1"


def test_dos_tocayas_con_distinta_clave_son_dos_personas_y_su_nombre_ya_no_basta(admin):
    cargar(admin, "personas", [PERSONAS[0] | {"Clave": "C-9"}])
    [(_, columna, mensaje)] = errores(admin, "polizas", [BODEGA | {"Contratante": "ANA EJEMPLO"}])
    assert (columna, mensaje) == ("Contratante", "«ANA EJEMPLO» corresponde a 2 personas. Escriba su clave.")


def test_una_persona_mala_o_repetida_detiene_a_todas(admin):
    filas = [{"Nombre": "Eva Ejemplo"}, {"Nombre": "Leo Ejemplo", "RFC": "123"}, {"Nombre": "Eva  ejemplo"}]
    assert [error[:2] for error in errores(admin, "personas", filas)] == [
        (3, "RFC o NIT"),
        (4, "Nombre o razón social"),
    ]
    assert not Persona.objects.filter(nombre="Eva Ejemplo").exists()


def test_el_ensayo_da_totales_y_no_guarda_nada(admin):
    filas = [
        BODEGA | {"Inciso": 3, "Agente": "A-1"},
        BODEGA | {"Inciso": 7, "Prima neta": "1,234.56", "Asegurado del inciso": "MEJ010101AB1"},
        BODEGA | {"Póliza": "V-0", "Inicio": "01/01/2026", "Fin": "01/01/2027"},
    ]
    ensayo = ensayar(admin, "polizas", filas)
    assert cifras(ensayo)["Pólizas nuevas"] == "2"
    assert "9,234.56" in cifras(ensayo)["Su prima neta"]
    assert not Poliza.objects.exists()
    confirmar(admin, ensayo)
    poliza = Poliza.objects.get(numero="V-1")
    assert (str(poliza.prima), poliza.agente.nombre) == ("5234.56", "Beto Ejemplo")
    assert [(uno.numero, uno.titular.nombre) for uno in poliza.incisos.order_by("numero")] == [
        (3, "Ana Ejemplo"),
        (7, "Molinos Ejemplo, S.A."),
    ]
    assert cifras(cargar(admin, "polizas", filas[::-1]))["Ya estaban cargadas"] == "2"
    assert Poliza.objects.count() == 2


def test_una_poliza_que_difiere_de_la_cargada_se_senala(admin):
    filas = [BODEGA | {"Inciso": 1}, BODEGA | {"Inciso": 2}]
    cargar(admin, "polizas", filas)
    [(fila, columna, mensaje)] = errores(admin, "polizas", [filas[0], filas[1] | {"Prima neta": "4100"}])
    assert (fila, columna) == (3, "Prima neta")
    assert "4,000.00" in mensaje
    assert "con 2 filas y aquí viene con 1" in errores(admin, "polizas", filas[:1])[0][2]
    assert "no venía" in errores(admin, "polizas", [*filas, BODEGA | {"Inciso": 3}])[0][2]
    assert "ya se cargó en" in errores(admin, "polizas", filas, fabricas.version_minima("CO"))[0][2]


def test_un_numero_que_perdio_sus_ceros_no_duplica_la_poliza(admin):
    cargar(admin, "polizas", [BODEGA | {"Póliza": "00451"}])
    assert "«00451» y aquí viene con «451»" in errores(admin, "polizas", [BODEGA | {"Póliza": "451"}])[0][2]


@pytest.mark.parametrize(("incluido", "ultimo"), [(True, date(2027, 12, 31)), (False, date(2027, 12, 30))])
def test_si_el_producto_empieza_a_medianoche_se_pregunta_si_el_fin_esta_cubierto(admin, incluido, ultimo):
    cargar(
        admin, "polizas", [BODEGA | {"Fin": "31/12/2027"}], fabricas.version_minima(hora_inicio=0), ultimo_dia=incluido
    )
    assert Poliza.objects.get().ultimo_dia == ultimo


def test_cada_falla_se_ubica_en_su_fila_y_su_columna(admin):
    filas = [
        BODEGA,
        BODEGA | {"Póliza": "V-2", "Contratante": "Nadie"},
        BODEGA | {"Póliza": "V-3"},
        BODEGA | {"Póliza": "V-3", "Fin": "01/02/2028"},
        BODEGA | {"Póliza": "V-4", "Fin": "01/01/2026"},
        BODEGA | {"Póliza": "V-5", "Suma asegurada de control": 400_000},
        BODEGA | {"Póliza": "MIN-000001"},
        BODEGA | {"Póliza": "V-6", "Agente": "C-1"},
        BODEGA | {"Póliza": "V-7", "Baja del inciso": "01/01/2030"},
    ]
    assert [error[:2] for error in errores(admin, "polizas", filas)] == [
        (3, "Contratante"),
        (5, "Fin de vigencia"),
        (6, "Fin de vigencia"),
        (7, "Suma asegurada de control"),
        (8, "Póliza"),
        (9, "Agente"),
        (10, "Baja del inciso"),
    ]
    assert not Poliza.objects.exists()


def test_renovaciones_bajas_y_cancelaciones_llegan_sin_mover_prima(admin):
    filas = [
        BODEGA | {"Póliza anterior": "V-0", "Cancelada desde": "01/05/2027", "Causa de la cancelación": "venta"},
        BODEGA | {"Baja del inciso": "01/03/2027"},
        BODEGA | {"Póliza": "V-0", "Inicio": "01/01/2026", "Fin": "01/01/2027"},
    ]
    cargar(admin, "polizas", filas)
    poliza = Poliza.objects.get(numero="V-1")
    primero, segundo = poliza.incisos.order_by("numero")
    assert (poliza.prima, poliza.dia(poliza.cancelada), poliza.causa) == (8000, date(2027, 5, 1), "venta")
    assert primero.identidad == poliza.anterior.incisos.get().identidad
    assert [bool(inciso_en(uno, poliza.instante(date(2027, 4, 1)))) for uno in (primero, segundo)] == [True, False]
    assert fallas() == []


def test_un_archivo_grande_lo_atiende_un_trabajo_que_informa_su_avance(admin, client, monkeypatch):
    monkeypatch.setattr(avances, "SEGUNDOS_ENTRE_AVISOS", 0)
    client.force_login(admin)
    ensayo = ensayar(admin, "polizas", [BODEGA | {"Póliza": f"V-{n % 2}", "bien": "Bodega " * 30} for n in range(40)])
    assert confirmar(admin, ensayo).estado == "confirmada"
    trabajo = ensayo.trabajo
    Trabajo.objects.filter(pk=trabajo.pk).update(estado="en_curso")
    with avances.avance_visible(trabajo) as avisar:
        avisar(20, 40)
        assert "20 de 40" in client.get(trabajo.get_absolute_url()).text
    assert "20 de 40" not in client.get(trabajo.get_absolute_url()).text
    vaciar_cola()
    assert Poliza.objects.count() == 2


@pytest.mark.parametrize(
    ("tipo", "rol"),
    [("personas", "agente"), ("polizas", "capturista"), ("recibos", "suscriptor"), ("pagos", "auditor")],
)
def test_cada_paso_exige_su_permiso(equipo, tipo, rol):
    with pytest.raises(SinPermiso):
        ensayar(equipo[rol], tipo, [BODEGA])


def test_la_pagina_ofrece_a_cada_quien_sus_pasos_y_dice_lo_cargado(admin, equipo, client):
    cargar(admin, "polizas", [BODEGA], recibos="archivo")
    client.force_login(equipo["cobranza"])
    pagina = client.get(reverse("polizas:mudanza")).text
    assert "4,000.00" in pagina
    assert "esperan sus recibos" in pagina
    assert reverse("nucleo:importar", args=["recibos"]) in pagina
    assert reverse("nucleo:importar", args=["polizas"]) not in pagina
    client.force_login(equipo["agente"])
    assert client.get(reverse("polizas:mudanza")).status_code == 403
