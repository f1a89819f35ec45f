from datetime import timedelta
from decimal import Decimal as D

import pytest

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Documento, Usuario
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.importaciones import confirmar, subir_archivo
from polizas.entradas import IncisoPropuesto
from siniestros.demo.pasos import continuar
from siniestros.extensiones.mudanza import SINIESTROS
from siniestros.models import Siniestro
from siniestros.selectors.experiencia import exposicion_de_ramo, siniestros_de_ramo
from siniestros.selectors.saldos import saldos_de
from siniestros.services.eventos import asignar_en_masa, avisar_en_masa, crear_evento, editar_evento, vincular
from siniestros.services.importacion import MovimientoImportado, importar_siniestro
from siniestros.services.resoluciones import rechazar
from tests.polizas import fabricas as polizas
from tests.siniestros.fabricas import hace, libro, poliza_en_curso, siniestro


def dia(atras):
    return reloj.hoy() - timedelta(days=atras)


def test_un_evento_avisa_a_cada_asegurado_cubierto_una_sola_vez_y_reparte_el_trabajo(equipo, jefe, ajustador):
    socios = [
        IncisoPropuesto({"suma": D(1000), "robo": robo}, asegurado=polizas.persona(f"Socio {n}"))
        for n, robo in enumerate([True, True, True, False])
    ]
    poliza, cuando = poliza_en_curso(socios), hace(2)
    adelantado = siniestro(equipo, poliza, hasta="avisado", causa="robo", ocurrencia=cuando)
    evento = crear_evento(jefe, "Saqueo", hace(3), hace(1))
    for _ in range(2):
        assert (
            ejecutar_ahora(avisar_en_masa(jefe, evento, poliza.version.producto, "robo", cuando)).estado == "terminado"
        )
    assert list(evento.siniestros.order_by("pk").values_list("folio", "asegurado__nombre")) == [
        ("SIN-000002", "Socio 1"),
        ("SIN-000003", "Socio 2"),
    ]
    vincular(jefe, adelantado, evento)
    otro = Usuario.objects.create(email="otro@example.com", nombre="Otro", roles=["ajustador"], registro="X")
    ejecutar_ahora(asignar_en_masa(jefe, evento, [ajustador, otro]))
    assert [uno.ajustador for uno in evento.siniestros.order_by("pk")] == [ajustador, otro, ajustador]


def test_un_evento_solo_agrupa_siniestros_de_sus_fechas(equipo, jefe):
    evento, caso = crear_evento(jefe, "Helada", hace(3), hace(2)), siniestro(equipo, hasta="avisado")
    with pytest.raises(DatosInvalidos, match="no ocurrió durante"):
        vincular(jefe, caso, evento)
    vincular(jefe, caso, editar_evento(jefe, evento, "Helada", hace(3), hace()))
    with pytest.raises(ErrorDeNegocio, match=caso.folio):
        editar_evento(jefe, evento, "Helada", hace(3), hace(2))


def test_un_siniestro_abierto_importado_sigue_su_tramite_y_descuenta_lo_ya_pagado(equipo, jefe):
    movimientos = [MovimientoImportado(dia(40), pagado=D(30_000)), MovimientoImportado(dia(50), reserva=D(100_000))]
    caso, nuevo = importar_siniestro(jefe, poliza_en_curso(), "A-1", hace(55), "Incendio", movimientos)
    assert libro(caso) == [("indemnizacion", "estimacion", 100_000, 0), ("indemnizacion", "pago", -30_000, 30_000)]
    assert [asiento.mes for asiento in caso.asientos.order_by("pk")] == [dia(50).replace(day=1), dia(40).replace(day=1)]
    assert nuevo
    assert not Documento.objects.filter(tipo="acuse_de_aviso").exists()
    assert continuar(equipo, caso, {"perdida": 90_000}).finiquitos.get().importe == 60_000


def test_el_archivo_de_siniestros_se_carga_entero_o_nada_y_repetirlo_no_agrega(equipo, jefe):
    poliza = poliza_en_curso()

    def archivo(pagado):
        comunes = f"{poliza.numero};{dia(50):%d/%m/%Y};Incendio;Cerrado"
        return "\n".join(
            [
                "Siniestro;Póliza;Fecha del siniestro;Causa;Estado;"
                "Fecha del movimiento;Concepto;Pagado o cobrado;Reserva que quedó",
                f"A-1;{comunes};{dia(49):%d/%m/%Y};Indemnización;;50000",
                f"A-1;{comunes};{dia(30):%d/%m/%Y};Indemnización;45000;",
                f"A-1;{comunes};{dia(20):%d/%m/%Y};Salvamento;5000;",
                f"A-2;{comunes};{dia(10):%d/%m/%Y};Indemnización;{pagado};",
            ]
        ).encode()

    excesiva = subir_archivo(jefe, SINIESTROS, "s.csv", archivo(320_001))
    assert excesiva.estado == "rechazada"
    assert not Siniestro.objects.exists()
    for contenido in (archivo(1_000), archivo(1_000) + b"\n"):
        confirmar(jefe, subir_archivo(jefe, SINIESTROS, "s.csv", contenido))
    saldos = [(uno.estado, saldos_de(uno).pagado, saldos_de(uno).reserva) for uno in Siniestro.objects.order_by("pk")]
    assert saldos == [("cerrado", 40_000, 0), ("cerrado", 1_000, 0)]


def test_la_experiencia_propia_trae_la_perdida_entera_y_la_exposicion(equipo, jefe, django_assert_max_num_queries):
    poliza = poliza_en_curso(2)
    siniestro(equipo, poliza, 400_000, ocurrencia=hace(3))
    siniestro(equipo, poliza, hasta="avisado", incisos=[2], ocurrencia=hace(3), perdida_estimada=D(700))
    rechazar(
        jefe, siniestro(equipo, poliza, hasta="avisado", incisos=[2], perdida_estimada=D(5)), ["duplicado"], "Repetido"
    )
    with django_assert_max_num_queries(3):
        filas = list(siniestros_de_ramo("minimo", dia(30), dia(0)))
    assert [(una.perdida, una.pagado, una.reserva, una.datos["bien"]) for una in filas] == [
        (400_000, 365_000, 0, "Bodega 1"),
        (700, 0, 700, "Bodega 2"),
    ]
    expuestos = list(exposicion_de_ramo("minimo", dia(74), dia(2)))
    assert [(uno.anios, uno.prima_devengada) for uno in expuestos] == [(D("0.2"), 730)] * 2
