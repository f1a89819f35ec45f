"""The cases that a book repeats: motor policies over 29 months, billed, paid and ceded, and a claim on every other."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random
from typing import Any

from django.db import transaction

from amparo.demostracion import crear_escenario
from nucleo import reloj
from nucleo.demostracion import Escenario
from nucleo.fechas import fin_de_mes
from nucleo.models import Documento, Persona, Trabajo
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.models import Poliza
from polizas.services.cobranza.pagos import pagar_lo_vencido, pagar_todo
from polizas.services.solicitudes import cotizar, solicitar
from ramos.autos.calculo.revision import digito_verificador
from ramos.autos.demo.pasos import Taller, valuacion
from reaseguro.calculo.pactos import Forma
from reaseguro.services import contratos, cuentas
from reservas.selectors.cierres import mes_pasado
from reservas.selectors.partidas import segmentos
from reservas.services.criterios import fijar_criterio
from siniestros.demo.pasos import continuar
from siniestros.models import Estado
from siniestros.services.avisos import avisar
from tarifas.demo import carga as series_inventadas
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version

SEMILLA = 1983
POLIZAS = 40
AGENTES = 50
DIAS = 880  # leaves 40 % of the vehicles in force
# Each copy puts its own surname, and its own number in plates and serial numbers, where these stand.
APELLIDO, CIFRA = "Molde", "XXXXX"
NOMBRES = ("Ana", "Beto", "Carmen", "Darío", "Elena", "Fermín", "Gloria", "Hugo", "Inés", "Julián")
PROGRAMA: tuple[tuple[Forma, dict[str, Any]], ...] = (
    (Forma.CUOTA_PARTE, {"cesion_pct": 40, "comision_pct": 25}),
    # With no annual limit, a copy of a claim recovers what the original does.
    (Forma.XL_RIESGO, {"capas": [{"prioridad": 15_000, "limite": 500_000, "prima_deposito": 900_000}]}),
)


def _reasegurar(equipo: Escenario, primer_anio: int) -> None:
    usuario = equipo["reaseguro"]
    panel = [(cuentas.guardar_reasegurador(usuario, None, "Reaseguradora Ejemplo"), Decimal(100))]
    for anio in range(primer_anio, equipo.hoy.year + 1):
        for orden, (forma, terminos) in enumerate(PROGRAMA, 1):
            desde, hasta = date(anio, 1, 1), date(anio, 12, 31)
            generales = contratos.Generales(f"Contrato {orden} de {anio}", "MXN", desde, hasta, orden=orden)
            with reloj.situado_en(desde):
                contrato = contratos.crear_contrato(usuario, forma, generales, terminos, panel)
                ejecutar_ahora(contratos.poner_en_vigor(usuario, contrato))


def vehiculo(taller: Taller, cifra: str = CIFRA) -> dict[str, Any]:
    numero = next(taller.numeros)
    serie = f"3ZZ{cifra}0L{numero:07d}"
    return taller.auto(serie=f"{serie[:8]}{digito_verificador(serie)}{serie[9:]}", placas=f"{cifra}-{numero:03d}")


def _propuesta(taller: Taller, version: Version, numero: int) -> Any:
    cliente = taller.persona(f"{NOMBRES[numero % len(NOMBRES)]} {APELLIDO} Ejemplo {numero}")
    vehiculos = [vehiculo(taller) for _ in range(2 + numero % 2)]
    plan = "semestral" if numero % 4 == 3 else "contado"
    return taller.propuesta(version, reloj.hoy(), vehiculos, contratante=cliente, plan=plan)


def _siniestro(taller: Taller, poliza: Poliza, corte: date) -> None:
    """Reported within weeks and paid within months, above the first estimate. Later steps are left undone."""
    equipo, azar, inicio = taller.escenario, taller.azar, poliza.dia(poliza.inicio)
    dia = inicio + timedelta(days=azar.randint(0, min(150, (corte - inicio).days)))
    aviso = min(corte, dia + timedelta(days=azar.randint(1, 40)))
    pago, costo = aviso + timedelta(days=azar.randint(15, 170)), taller.alrededor(35_000, 50)
    with reloj.situado_en(poliza.instante(aviso) + timedelta(hours=2)):
        siniestro = avisar(
            equipo["jefe_siniestros"],
            poliza,
            [1],
            poliza.instante(dia) + timedelta(hours=1),
            "colision",
            conocido=reloj.ahora(),
            perdida_estimada=Decimal(costo * 7 // 10),
        )
        continuar(equipo, siniestro, hasta=Estado.EN_AJUSTE)
    if pago <= corte:
        with reloj.situado_en(pago):
            continuar(equipo, siniestro, {"valuacion": valuacion(azar, costo)})


@transaction.atomic
def crear(polizas: int) -> None:
    """All of it is posted by the end of last month, which is the month that the benchmarks value and close."""
    equipo, corte = crear_escenario(), fin_de_mes(mes_pasado())
    for numero in range(2, AGENTES + 1):
        Persona.objects.create(creado_por=equipo["administrador"], nombre=f"Agente Ejemplo {numero}", es_agente=True)
    series_inventadas.preparar(equipo)
    _reasegurar(equipo, (corte - timedelta(days=DIAS)).year)
    taller, version = Taller(equipo, Random(SEMILLA)), producto_de_muestra("autos", comision_pct=10)

    for numero in range(polizas):
        with reloj.situado_en(corte - timedelta(days=DIAS * (polizas - 1 - numero) // polizas)):
            poliza = taller.vender(_propuesta(taller, version, numero), pagada=False)
            (pagar_todo if numero < polizas * 0.85 else pagar_lo_vencido)(equipo["cobranza"], poliza)
        if numero % 2 == 0:
            _siniestro(taller, poliza, corte)
    for numero, capturar in enumerate((cotizar, solicitar), polizas):
        capturar(equipo["capturista"], _propuesta(taller, version, numero))
    for segmento in segmentos():
        fijar_criterio(equipo["actuario"], segmento, mes_pasado(), {"en_curso": "retenida", "ibnr": "cadena"})

    Documento.objects.all().delete()
    Trabajo.objects.all().delete()
