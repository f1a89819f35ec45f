"""An invented programme, in force before the ramos write their business, and the accounts that follow."""

from datetime import date
from decimal import Decimal
from typing import Any

from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.fechas import sumar_meses
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.models import Solicitud
from reaseguro.calculo.pactos import Forma
from reaseguro.models import Contrato, Reasegurador
from reaseguro.selectors.cesion import riesgo_de
from reaseguro.selectors.cuentas import renglones_de, saldo
from reaseguro.services import contratos, cuentas

M = 1_000_000
ANIOS = 4
CAPACIDAD = 60 * M
DANOS = ("incendio", "beneficios")
REASEGURADORES = {"Reaseguradora Ejemplo": "México", "Muestra Re": "Suiza", "Ficticia de Reaseguros": "España"}


def _capa(prioridad: int, limite: int, prima: int) -> dict[str, Any]:
    precio = {"prima_deposito": prima, "prima_minima": prima * 8 // 10, "tasa_pct": 2}
    return {"prioridad": prioridad, "limite": limite, "reinstalaciones": 1, **precio}


ESCALA = [{"siniestralidad_pct": 45, "comision_pct": 30}, {"siniestralidad_pct": 75, "comision_pct": 20}]
PROGRAMA: tuple[tuple[str, Forma, tuple[str, ...], dict[str, Any]], ...] = (
    (
        "Cuota parte agrícola",
        Forma.CUOTA_PARTE,
        ("agricola",),
        {"cesion_pct": 40, "comision_pct": 25, "escala": ESCALA},
    ),
    (
        "Stop loss agrícola",
        Forma.STOP_LOSS,
        ("agricola",),
        {"prioridad_pct": 80, "limite_pct": 40, "prima_deposito": 9000, "tasa_pct": 5},
    ),
    (
        "Excedente de daños",
        Forma.EXCEDENTE,
        DANOS,
        {"retencion": 20 * M, "plenos": 2, "comision_pct": 15, "utilidad_pct": 5},
    ),
    (
        "Exceso por riesgo de daños",
        Forma.XL_RIESGO,
        DANOS,
        {"capas": [_capa(M, 4 * M, 9000), _capa(5 * M, 15 * M, 4000)]},
    ),
    ("Catastrófico", Forma.XL_EVENTO, (*DANOS, "autos"), {"capas": [_capa(3 * M, 20 * M, 12000)]}),
    ("Exceso por riesgo de autos", Forma.XL_RIESGO, ("autos",), {"capas": [_capa(250_000, 2 * M, 8000)]}),
)


def _panel() -> list[tuple[Reasegurador, Decimal]]:
    return list(zip(Reasegurador.objects.order_by("pk"), map(Decimal, (50, 30, 20)), strict=True))


def _borradores(escenario: Escenario, anio: int, programa: Any = PROGRAMA) -> list[Contrato]:
    return [
        contratos.crear_contrato(
            escenario["reaseguro"],
            forma,
            contratos.Generales(
                f"{nombre} {anio}",
                "MXN",
                date(anio, 1, 1),
                date(anio, 12, 31),
                orden=list(Forma).index(forma),
                por_ocurrencia=forma in (Forma.XL_RIESGO, Forma.XL_EVENTO),
                ramos=alcance,
            ),
            terminos,
            _panel(),
        )
        for nombre, forma, alcance, terminos in programa
    ]


def preparar(escenario: Escenario) -> None:
    for nombre, pais in REASEGURADORES.items():
        cuentas.guardar_reasegurador(escenario["reaseguro"], None, nombre, pais=pais, registro="Ficticio")
    for anio in range(escenario.hoy.year - ANIOS + 1, escenario.hoy.year + 1):
        with reloj.situado_en(date(anio, 1, 1)):
            for contrato in _borradores(escenario, anio):
                ejecutar_ahora(contratos.poner_en_vigor(escenario["reaseguro"], contrato))


def colocar_facultativo(escenario: Escenario, solicitud: Solicitud) -> None:
    """Place whatever each risk has beyond the programme's capacity."""
    sumas: dict[str, Decimal] = {}
    for inciso in solicitud.incisos.all():
        riesgo = riesgo_de(inciso.riesgo, inciso.numero)
        sumas[riesgo] = sumas.get(riesgo, 0) + inciso.suma_asegurada
    for riesgo, suma in sumas.items():
        if suma > CAPACIDAD:
            terminos = {"suma_cedida": suma - CAPACIDAD, "comision_pct": 10}
            panel = [(Reasegurador.objects.order_by("pk")[1], Decimal(100))]
            contratos.colocar_facultativo(escenario["reaseguro"], solicitud, riesgo, terminos, panel)


def cargar(escenario: Escenario) -> None:
    usuario, hoy = escenario["reaseguro"], escenario.hoy
    for contrato in Contrato.objects.filter(riesgo="", hasta__lt=date(hoy.year - 1, 1, 1)):
        contratos.ajustar_contrato(usuario, contrato)
    hasta = sumar_meses(hoy.replace(day=1), -2)
    for reasegurador in Reasegurador.objects.all():
        cuentas.emitir_estado(usuario, reasegurador, "MXN", sumar_meses(hasta, -2), hasta)
        if debido := saldo(renglones_de(reasegurador, "MXN"), hasta):
            cuentas.liquidar(usuario, reasegurador, "MXN", debido, hoy, "Transferencia ficticia")
    _borradores(escenario, hoy.year + 1, PROGRAMA[:1])
