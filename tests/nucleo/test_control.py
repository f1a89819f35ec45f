from datetime import date
from decimal import Decimal as D

import pytest
from django.db import IntegrityError, transaction

from nucleo import reloj
from nucleo.errores import Conflicto, ErrorDeNegocio, SinPermiso
from nucleo.models import Anotacion, Aprobacion, Facultad, Oficina, Persona, Usuario
from nucleo.permisos import VER_PERSONAS, Rol
from nucleo.services.autoridad import exigir_autoridad, resolver_aprobacion
from nucleo.services.bitacora import anotar
from nucleo.services.directorio import personas_de
from nucleo.services.folios import tomar_folio
from nucleo.services.meses import cerrar_mes, mes_contable
from nucleo.services.transacciones import RequiereAprobacion, servicio, una_vez
from tests.apoyo import a_la_vez


def test_la_base_de_datos_no_deja_cambiar_ni_borrar_la_historia(equipo):
    anotar(equipo["auditor"], equipo["auditor"], "Entró")
    for intento in (lambda: Anotacion.objects.update(accion="Nada"), Anotacion.objects.all().delete):
        with pytest.raises(IntegrityError, match="no se puede cambiar"), transaction.atomic():
            intento()
    assert Anotacion.objects.get().accion == "Entró"


@pytest.mark.django_db(transaction=True)
def test_los_folios_no_se_repiten_ni_dejan_huecos():
    @servicio
    def emitir(falla):
        folio = tomar_folio("X")
        if falla:
            raise ErrorDeNegocio("No")
        return folio

    folios = a_la_vez(*[lambda n=n: emitir(n % 2) for n in range(6)])
    assert sorted(folio for folio in folios if isinstance(folio, str)) == ["X-000001", "X-000002", "X-000003"]


@pytest.mark.django_db(transaction=True)
def test_una_peticion_repetida_actua_una_vez(equipo):
    def pedir(huella=""):
        return una_vez(equipo["capturista"], "clave", lambda: tomar_folio("X"), huella)

    assert a_la_vez(pedir, pedir, pedir) == ["X-000001"] * 3
    with pytest.raises(Conflicto):
        pedir("otros datos")


def test_lo_capturado_para_un_mes_cerrado_va_al_abierto(equipo):
    with reloj.situado_en(date(2027, 3, 5)):
        assert mes_contable(date(2027, 1, 28)) == date(2027, 1, 1)
        cerrar_mes(equipo["actuario"], date(2027, 1, 1))
        assert mes_contable(date(2026, 11, 28)) == date(2027, 2, 1)
        assert mes_contable(date(2027, 9, 1)) == date(2027, 3, 1)


@servicio
def abrir_oficina(usuario, suma):
    Oficina.objects.create(nombre=f"Oficina de {suma}")
    importes = {Facultad.SUMA_ASEGURADA: D(suma)}
    exigir_autoridad(usuario, usuario, VER_PERSONAS, titulo="T", url="/", contenido=[], moneda="MXN", importes=importes)


def test_pasarse_del_limite_pide_aprobacion_a_otro_y_un_cambio_la_anula(equipo):
    sin_limite = equipo["capturista"]
    for suma in (100, 200, 200):
        with pytest.raises(RequiereAprobacion, match="supera el límite de Carlos Ficticio"):
            abrir_oficina(sin_limite, suma)
    assert list(Aprobacion.objects.order_by("pk").values_list("estado", flat=True)) == ["anulada", "pendiente"]
    assert Oficina.objects.count() == 1
    pedida = Aprobacion.objects.get(estado="pendiente")
    with pytest.raises(SinPermiso):
        resolver_aprobacion(sin_limite, pedida, True)
    with pytest.raises(ErrorDeNegocio, match="supera el límite de Concha"):
        resolver_aprobacion(equipo["cobranza"], pedida, True)
    resolver_aprobacion(equipo["suscriptor"], pedida, True)
    abrir_oficina(sin_limite, 200)
    with pytest.raises(RequiereAprobacion):
        abrir_oficina(sin_limite, 201)
    with pytest.raises(IntegrityError), transaction.atomic():
        Aprobacion.objects.filter(pk=pedida.pk).update(huella="otra")


def test_una_persona_se_registra_una_vez(equipo):
    filas = [
        {"nombre": "José Ejemplo", "identificacion": "eejj-800101-ab1"},
        {"nombre": "Pepe Ejemplo", "identificacion": "EEJJ800101AB1"},
        {"nombre": "Ana Muestra", "identificacion": "XAXX010101000"},
        {"nombre": "Eva Muestra", "identificacion": "XAXX010101000"},
        {"nombre": "Luz Ficticia", "domicilio": "Ejido Uno"},
        {"nombre": "Luz Ficticia", "domicilio": "Ejido Dos"},
    ]
    personas = personas_de(equipo["capturista"], filas)
    assert personas[0] == personas[1]
    assert personas_de(equipo["capturista"], filas) == personas
    assert Persona.objects.filter(es_agente=False).count() == 5


def test_los_usuarios_se_buscan_por_rol(equipo):
    assert list(Usuario.objects.con_rol(Rol.REASEGURO)) == [equipo["direccion"], equipo["reaseguro"]]
