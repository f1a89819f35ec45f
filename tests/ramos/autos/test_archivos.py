"""Fleets, the catalogue and the price guide from people's files."""

from datetime import timedelta
from decimal import Decimal as D
from io import BytesIO

import pytest
import xlsxwriter
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.services.importaciones import confirmar, subir_archivo
from nucleo.tablas.exportar import exportar_tabla
from nucleo.tablas.lector import leer_tabla
from polizas.entradas import IncisoPropuesto
from polizas.importaciones import INCISOS, POR_ARCHIVO
from polizas.services.borradores import emitir_borrador
from polizas.services.emision import emitir
from polizas.services.endosos import endosar
from ramos.autos.demo.pasos import serie_inventada
from ramos.autos.ramo import AUTOS
from tests.polizas import fabricas
from tests.ramos.autos.cartera import auto, flotilla, poliza, version
from tests.ramos.autos.casos import contrato, tarifa, vehiculo


def libro(desde, hasta):
    """As a fleet manager writes it: names or keys, any case, and percentages as Excel keeps them."""
    salida = BytesIO()
    with xlsxwriter.Workbook(salida) as archivo:
        hoja, porcentaje = archivo.add_worksheet(), archivo.add_format({"num_format": "0%"})
        hoja.write_row(0, 0, ["Vehículo", "Año", "Entidad", "NIV", "Placa", "V1", "V2", "Deducible de daños"])
        for fila, n in enumerate(range(desde, hasta), 1):
            nombre = "nissan tsuru" if n % 2 else 12
            hoja.write_row(
                fila,
                0,
                [nombre, reloj.hoy().year - 3, "JALISCO", serie_inventada(9_000 + n), f"FLO-{n}", 100_000, 70_000],
            )
            hoja.write(fila, 7, 0.1, porcentaje)
    return "flotilla.xlsx", salida.getvalue()


def importar(usuario, tipo, destino, archivo, **opciones):
    importacion = subir_archivo(usuario, tipo, *archivo, destino=str(destino.token), opciones=opciones)
    assert importacion.estado == "lista", importacion.revision
    confirmar(usuario, importacion)


def test_una_flotilla_entra_por_archivo_y_sus_altas_y_bajas_tambien(equipo):
    capturista, suscriptor = equipo["capturista"], equipo["suscriptor"]
    datos = {"modalidad": "flotilla", "descuento_flotilla_pct": 10}
    solicitud = fabricas.solicitud([auto() for _ in range(15)], version=version(), datos=datos)
    importar(capturista, INCISOS, solicitud, libro(0, 20), conservar=False)
    emitida, por_unidad = emitir(suscriptor, solicitud), D("2521.02") + D("941.56") + D("526.60") + D("59.91")
    assert (emitida.incisos.count(), emitida.datos["unidades"], emitida.prima) == (20, 20, 20 * por_unidad)
    movimientos = []
    for que, archivo in (
        ("archivo_altas", libro(20, 23)),
        ("archivo_bajas", ("bajas.csv", "Número de serie\nflo 3\n".encode())),
    ):
        importar(capturista, POR_ARCHIVO[que], emitida, archivo, efecto=reloj.hoy(), motivo="Movimiento del mes")
        movimientos.append(emitir_borrador(suscriptor, emitida.borradores.get(estado="abierto")).prima)
    assert movimientos == [3 * por_unidad, -por_unidad]


@pytest.mark.parametrize(
    "clave", [tabla.clave for tabla in AUTOS.tablas if tarifa("autos-bonus-malus").tablas[tabla.clave]]
)
def test_cada_tabla_exportada_se_vuelve_a_cargar(clave):
    (tabla,) = [una for una in AUTOS.tablas if una.clave == clave]
    filas = tarifa("autos-bonus-malus").tablas[clave][:80]
    assert list(
        leer_tabla(exportar_tabla(tabla.columnas, filas, tabla.nombre), tabla.columnas, tabla.llave).filas
    ) == list(filas)


def test_un_vehiculo_exportado_se_vuelve_a_cargar():
    en = contrato()
    esquema = AUTOS.campos_inciso(en.tarifa, en.datos)
    datos = vehiculo(
        en, adicionales=["fianza", "multas_y_arrastre"], equipo=[{"articulo": "Radio", "valor": 9, "factura": "A"}]
    )
    assert list(leer_tabla(exportar_tabla(esquema, [datos], "Vehículos"), esquema).filas) == [datos]


def test_los_nombres_de_uso_comun_valen_por_los_del_catalogo():
    datos = vehiculo(contrato(), vehiculo="tsuru", estado="cdmx", alcaldia="Iztacalco")
    assert (datos["vehiculo"], datos["estado"]) == ("12", "Ciudad de México")


def test_la_fecha_del_endoso_llega_a_la_pagina_del_archivo(client, equipo):
    emitida, efecto = poliza(inicio=reloj.hoy()), formato.fecha(reloj.hoy() + timedelta(days=40))
    client.force_login(equipo["capturista"])
    url = client.post(reverse("polizas:endosar", args=[emitida.token]), {"que": "archivo_bajas", "efecto": efecto}).url
    assert f'value="{efecto}"' in client.get(url).content.decode()
    assert client.get(f"{url}&efecto=nunca").status_code == 200


def test_un_alta_no_repite_la_serie_de_otro_vehiculo_en_vigor(equipo):
    emitida, suscriptor = flotilla(2), equipo["suscriptor"]
    serie, nuevo = emitida.solicitud.incisos.get(numero=1).datos["serie"], IncisoPropuesto(auto())
    dia, repetido = emitida.dia(emitida.inicio) + timedelta(days=9), IncisoPropuesto(auto(serie=serie.lower()))
    with reloj.situado_en(dia):
        for altas, cuales in (([repetido], "incisos 1 y 3"), ([nuevo, nuevo], "incisos 3 y 4")):
            with pytest.raises(ErrorDeNegocio, match=cuales):
                endosar(suscriptor, emitida, dia, "Altas", altas=altas)
        endosar(suscriptor, emitida, dia, "Baja", bajas=[1])
        assert endosar(suscriptor, emitida, dia + timedelta(days=5), "Regresa", altas=[repetido]).prima > 0
