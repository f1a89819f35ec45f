from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.models import Persona
from nucleo.services.importaciones import confirmar, subir_archivo
from nucleo.tablas.exportar import exportar_tabla
from polizas.importaciones import INCISOS, POR_ARCHIVO, Endosable
from polizas.models import Borrador
from polizas.selectors.vigor import primas_de
from polizas.services.borradores import emitir_borrador
from polizas.services.emision import emitir
from polizas.services.solicitudes import cotizar
from tests.polizas import fabricas
from tests.polizas.fabricas import persona, sistema

ENCABEZADO = "Productor;RFC;Suma asegurada;Cuota;Correo\n"


@pytest.fixture
def subir(equipo):
    def subir(tipo, destino, contenido, **opciones):
        archivo = ("lista.csv", contenido.encode()) if isinstance(contenido, str) else ("lista.xlsx", contenido)
        return subir_archivo(equipo["capturista"], tipo, *archivo, destino=str(destino.token), opciones=opciones)

    return subir


@pytest.fixture
def endosar_con(subir, equipo):
    def endosar(que, poliza, contenido):
        importacion = subir(POR_ARCHIVO[que], poliza, contenido, efecto=reloj.hoy(), motivo="Por archivo")
        assert importacion.estado == "lista", importacion.revision
        assert not Borrador.objects.filter(estado="abierto").exists()
        confirmar(equipo["capturista"], importacion)
        return emitir_borrador(sistema(), Borrador.objects.get(estado="abierto"))

    return endosar


def test_una_colectiva_se_carga_con_el_asegurado_de_cada_fila(subir, equipo):
    conocida = persona("Pía Ficticia", identificacion="FIPI800101AAA")
    cotizacion = cotizar(sistema(), fabricas.propuesta(0))
    filas = "Pia Ficticia;fipi-800101-aaa;100000;1;\nBeto Muestra;;33333.33;1.5;beto@example.com\n;;1000;1;\n"
    importacion = subir(INCISOS, cotizacion, ENCABEZADO + filas, presentar=True)
    assert not Persona.objects.filter(nombre="Beto Muestra").exists()
    confirmar(equipo["capturista"], importacion)
    poliza = emitir(sistema(), cotizacion)
    assert [uno.titular.nombre for uno in poliza.incisos.order_by("numero")] == [
        conocida.nombre,
        "Beto Muestra",
        "Ana Ejemplo",
    ]
    assert poliza.prima == sum(primas_de(poliza).values()) == D("1510.00")


@pytest.mark.parametrize(
    ("fila", "mensaje"),
    [
        ("Beto;;10;60;", "no puede pasar de 50"),
        ("Beto;;10;1;sin arroba", "no es un correo"),
        (";EEAA800101AAA;10;1;", "Falta el nombre"),
    ],
)
def test_una_fila_mala_se_nombra_y_no_se_guarda_nada(subir, fila, mensaje):
    cotizacion = cotizar(sistema(), fabricas.propuesta(0))
    importacion = subir(INCISOS, cotizacion, f"{ENCABEZADO}Pía;;10;1;\n{fila}\n")
    assert importacion.estado == "rechazada" and mensaje in str(importacion.revision)
    assert [error[0] for error in importacion.revision["errores"]] == [3]
    assert not cotizacion.incisos.exists() and not Persona.objects.filter(nombre="Pía").exists()


def test_altas_cambios_y_bajas_por_archivo(endosar_con, subir):
    poliza = fabricas.poliza([{"serie": "AB-1", "robo": True}, {"serie": "AB-2"}])
    assert endosar_con("archivo_altas", poliza, ENCABEZADO + "Beto Muestra;;100000;1;\n").prima == 1000
    cambios = POR_ARCHIVO["archivo_cambios"]
    filas = [dict(fila) for fila in cambios.ejemplo(Endosable(poliza))]
    filas[1]["suma"] *= 2
    movimiento = endosar_con(
        "archivo_cambios", poliza, exportar_tabla(cambios.esquema(Endosable(poliza)), filas, "Incisos")
    )
    assert (movimiento.prima, movimiento.cambios.count()) == (3650, 1)
    desconocida = subir(POR_ARCHIVO["archivo_bajas"], poliza, "Serie\nZZ-9\n", efecto=reloj.hoy(), motivo="Venta")
    assert "no corresponde a ningún inciso" in str(desconocida.revision)
    assert endosar_con("archivo_bajas", poliza, "Inciso,Serie\n,ab 2\n3,\n").prima == -8300


def test_un_rfc_ajeno_no_asegura_a_otra_persona_ni_la_muestra_a_un_agente(subir, equipo):
    persona("Pía Ficticia", identificacion="FIPI800101AAA")
    cotizacion, archivo = cotizar(equipo["agente"], fabricas.propuesta(0)), f"{ENCABEZADO}Beto;FIPI800101AAA;10;1;\n"
    assert "es de «Pía Ficticia», no de «Beto»" in str(subir(INCISOS, cotizacion, archivo).revision)
    del_agente = subir_archivo(equipo["agente"], INCISOS, "a.csv", archivo.encode(), destino=str(cotizacion.token))
    assert "no es cliente suyo" in str(del_agente.revision) and "Pía" not in str(del_agente.revision)


def test_un_rfc_mal_escrito_se_senala_con_su_fila_y_su_columna(subir):
    filas = "Ana Ejemplo;;1000;1;\nBeto Muestra;MUBE801301AAA;1000;1;\n"
    importacion = subir(INCISOS, cotizar(sistema(), fabricas.propuesta(0)), ENCABEZADO + filas)
    ((fila, columna, mensaje),) = importacion.revision["errores"]
    assert (fila, columna, "no tiene la forma correcta" in mensaje) == (3, "RFC o NIT", True)
