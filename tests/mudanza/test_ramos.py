"""Each ramo's old book comes in, is ceded, and lives on."""

from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.models import Documento, Trabajo, suma
from nucleo.tablas.archivo import abrir
from nucleo.tablas.exportar import plantilla
from nucleo.tablas.lector import ubicar
from nucleo.tablas.tipos import Indicaciones
from polizas.models import Poliza
from polizas.selectors.cobranza import cesada_el, cuenta_de
from polizas.services.emision import emitir
from polizas.services.endosos import endosar
from polizas.services.mudanza.columnas import columnas_de
from polizas.services.papeleria import imprimir_poliza
from polizas.services.renovacion import impedimento, ofrecer_renovacion
from polizas.services.solicitudes import presentar
from reaseguro.models import PrimaCedida, SiniestroCedido
from reservas.selectors.conciliacion import fallas
from siniestros.models import Asiento, Siniestro
from siniestros.selectors.saldos import saldos_de
from siniestros.services.avisos import avisar
from tests.apoyo import texto_de_pdf
from tests.mudanza.apoyo import HOY, POLIZA, avisos, cargar, cifras, errores
from tests.polizas.fabricas import sistema
from tests.reaseguro.fabricas import contrato
from tests.reservas.apoyo import cerrar
from tests.tarifas.constructores import version_aprobada

AUTO = {"Clave": "12", "Año": 2022, "Estado": "Jalisco", "Valor de nuevo": 100_000, "Valor comercial": 80_000}
SEGURO_DE_DANOS = {
    "aseguradora": "Otra Ejemplo",
    "numero": "I-1",
    "inicio": "01/01/2027",
    "fin": "01/01/2030",
    "suma": 40_000_000,
    "valor_reposicion": 40_000_000,
    "prima": 160_000,
}
CASOS = {
    "agricola": (
        {"Inicio": "10/05/2027", "Fin": "10/12/2027", "Zona": "San Luis Potosí", "Modalidad": "Temporal"}
        | {"Ciclo": "Primavera-verano", "Fecha de siembra": "10/05/2027", "Hectáreas": 10, "Productor": "C-2"},
        {"hectareas": 12},
        "granizo",
    ),
    "autos": (AUTO | {"Serie": "1M8GDM9AXKP042788"}, {"deducible_dm": "10"}, "colision"),
    "incendio": (
        {"Domicilio": "Calle Ejemplo 1", "Protección municipal": "A", "Giro": "30.2", "Valor": 1_000_000},
        {"valor": 1_500_000},
        "incendio_rayo",
    ),
    "beneficios": (
        {"Negocio": "Planta", "Domicilio": "Calle Ejemplo 1", "importe_anual": 1_250_000, "contribucion_pct": "80"}
        | {f"poliza_vinculos.1.{clave}": valor for clave, valor in SEGURO_DE_DANOS.items()},
        {"importe_anual": 1_500_000},
        "incendio_rayo",
    ),
}


@pytest.mark.parametrize("ramo", CASOS)
def test_la_cartera_de_cada_ramo_entra_se_cede_y_sigue_viva(admin, ramo):
    riesgo, cambio, causa = CASOS[ramo]
    version = version_aprobada(ramo)
    contrato("cuota_parte", {"cesion_pct": 40, "comision_pct": 25})
    trabajos = Trabajo.objects.count()
    cargar(admin, "polizas", [POLIZA | riesgo], version, recibos="archivo")
    recibo = {"Póliza": "V-1", "Recibo": "R-5001", "Vence": "10/05/2027", "Prima neta": 4000, "Total": 4000}
    cargar(admin, "recibos", [recibo])
    cargar(admin, "pagos", [{"Póliza": "V-1", "Fecha": "12/05/2027", "Importe": 4000}])
    siniestro = {"Siniestro": "S-1", "Póliza": "V-1", "Fecha del siniestro": "20/05/2027", "Causa": causa}
    movimiento = {"Estado": "Abierto", "Fecha del movimiento": "01/06/2027", "Pagado": 3000, "Reserva": 2000}
    cargar(admin, "siniestros", [siniestro | movimiento])

    poliza = Poliza.objects.get(numero="V-1")
    assert (poliza.prima, cuenta_de(poliza).por_cobrar, cesada_el(poliza)) == (4000, 0, None)
    assert abs(PrimaCedida.objects.exclude(contrato=None).aggregate(s=suma("importe"))["s"] - 1600) <= D("0.02")
    assert SiniestroCedido.objects.exclude(contrato=None).aggregate(s=suma("incurrido"))["s"] == 2000
    assert (Documento.objects.count(), Trabajo.objects.count()) == (0, trabajos)
    assert fallas() == []

    assert "V-1" in texto_de_pdf(imprimir_poliza(admin, poliza))
    assert avisar(sistema(), poliza, [1], reloj.ahora() - timedelta(hours=1), causa).afectaciones.exists()
    assert 0 < abs(endosar(sistema(), poliza, HOY, "Cambio", incisos={1: cambio}).prima) < 2000
    if ramo == "agricola":
        assert "no se renueva" in impedimento(poliza)
    else:
        with reloj.situado_en(date(2027, 12, 20)):
            oferta = presentar(sistema(), ofrecer_renovacion(sistema(), poliza))
            assert emitir(sistema(), oferta).anterior == poliza
    assert fallas() == []


def test_una_flotilla_lleva_sus_datos_en_una_fila_y_lo_que_no_aplica_se_avisa(admin):
    unidades = [POLIZA | AUTO | {"Prima neta": D("1000.01") * n} for n in range(1, 7)]
    unidades[0] |= {"Tipo de póliza": "flotilla"}
    individual = POLIZA | AUTO | {"Póliza": "V-2", "Descuento por volumen": 5}
    importacion = cargar(admin, "polizas", [*unidades, individual], version_aprobada("autos"))
    flotilla = Poliza.objects.get(numero="V-1")
    assert (flotilla.datos["modalidad"], flotilla.incisos.count(), flotilla.prima) == ("flotilla", 6, D("21000.21"))
    assert "«Descuento por volumen» no aplica, y no se usó, en las pólizas V-2" in avisos(importacion)


@pytest.mark.parametrize("ramo", CASOS)
def test_cada_columna_de_la_plantilla_se_reconoce_y_se_entiende(db, ramo):
    esquema = columnas_de(version_aprobada(ramo)).todas
    disposicion = ubicar(abrir(plantilla(esquema)), esquema, Indicaciones())
    assert sorted(disposicion.posiciones.values()) == list(range(len(disposicion.encabezados)))
    assert [titulo for titulo in disposicion.encabezados if "_" in titulo] == []


def test_un_siniestro_consume_su_limite_y_si_difiere_al_repetirlo_se_senala(admin):
    cargar(admin, "polizas", [POLIZA | {"bien": "Bodega", "suma": 365_000}])
    comunes = {"Póliza": "V-1", "Fecha del siniestro": "10/01/2027", "Causa": "Incendio", "Estado": "Cerrado"}
    pago = comunes | {"Siniestro": "S-1", "Fecha del movimiento": "01/03/2027", "Pagado": 300_000}
    filas = [pago, pago | {"Concepto": "Salvamento", "Pagado": 20_000}]
    cargar(admin, "siniestros", filas)
    assert cifras(cargar(admin, "siniestros", filas))["Ya estaban cargados"] == "1"
    assert saldos_de(Siniestro.objects.get()).pagado == 280_000
    assert errores(admin, "siniestros", [filas[0], filas[1] | {"Pagado": 2}])[0][:2] == (3, "Pagado o cobrado")
    assert "solo quedan $65,000.00" in errores(admin, "siniestros", [pago | {"Siniestro": "S-2"}])[0][2]


def test_los_movimientos_caen_en_su_diagonal_del_triangulo_y_el_mes_se_cierra(admin, equipo):
    cargar(admin, "polizas", [POLIZA | {"bien": "Bodega", "suma": 365_000, "Agente": "A-1", "Comisión (%)": 10}])
    cargar(admin, "pagos", [{"Póliza": "V-1", "Fecha": "15/01/2027", "Importe": 4640}])
    comunes = {"Siniestro": "S-1", "Póliza": "V-1", "Fecha del siniestro": "20/01/2027", "Causa": "Incendio"}
    movimientos = [("25/01/2027", "", 9000), ("14/02/2027", 2000, ""), ("30/03/2027", 4000, 1000)]
    filas = [
        comunes | {"Estado": "Abierto", "Fecha del movimiento": dia, "Pagado": pagado, "Reserva": reserva}
        for dia, pagado, reserva in movimientos
    ]
    cargar(admin, "siniestros", filas)
    por_mes = Asiento.objects.values_list("ocurrido", "mes").annotate(p=suma("pagado"), r=suma("reserva"))
    enero = date(2027, 1, 20)
    assert list(por_mes.order_by("mes")) == [
        (enero, date(2027, 1, 1), 0, 9000),
        (enero, date(2027, 2, 1), 2000, -2000),
        (enero, date(2027, 3, 1), 4000, -6000),
    ]
    cerrar(equipo, date(2027, 1, 1))
    assert fallas() == []
