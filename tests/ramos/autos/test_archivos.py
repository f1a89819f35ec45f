"""Fleets, the catalogue and the price guide from people's files."""

from decimal import Decimal as D
from io import BytesIO

import pytest
import xlsxwriter

from nucleo import reloj
from nucleo.services.importaciones import confirmar, subir_archivo
from nucleo.tablas.exportar import exportar_tabla
from nucleo.tablas.lector import leer_tabla
from polizas.importaciones import INCISOS, POR_ARCHIVO
from polizas.services.borradores import emitir_borrador
from polizas.services.emision import emitir
from ramos.autos.demo.pasos import serie_inventada
from ramos.autos.ramo import AUTOS
from tests.polizas import fabricas
from tests.ramos.autos.cartera import auto, version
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
    poliza, por_unidad = emitir(suscriptor, solicitud), D("2521.02") + D("941.56") + D("526.60") + D("59.91")
    assert (poliza.incisos.count(), poliza.datos["unidades"], poliza.prima) == (20, 20, 20 * por_unidad)
    movimientos = []
    for que, archivo in (("archivo_altas", libro(20, 23)), ("archivo_bajas", ("bajas.csv", b"Placa o serie\nflo 3\n"))):
        importar(capturista, POR_ARCHIVO[que], poliza, archivo, efecto=reloj.hoy(), motivo="Movimiento del mes")
        movimientos.append(emitir_borrador(suscriptor, poliza.borradores.get(estado="abierto")).prima)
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
