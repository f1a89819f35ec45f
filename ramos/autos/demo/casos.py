"""Motor cases that show one thing each, and work that waits for each role."""

from datetime import date, timedelta
from decimal import Decimal

from nucleo import reloj
from nucleo.fechas import sumar_meses
from polizas.services.cobranza.pagos import pagar_lo_vencido, pagar_todo
from polizas.services.endosos import endosar
from polizas.services.solicitudes import cotizar, solicitar
from ramos.autos.demo.pasos import Taller, valuacion
from ramos.autos.selectors.declaraciones import hojas_de
from ramos.autos.services.declaraciones import declarar
from siniestros.demo.actas import levantar
from siniestros.demo.pasos import continuar, llevar
from siniestros.models import Estado
from tarifas.models import Version


def _perdida_total_con_prima_pendiente(taller: Taller, version: Version) -> None:
    """The finiquito sets off the instalments to come and refunds the covers that were not affected."""
    equipo = taller.escenario
    conductora = taller.persona("Carmen Ejemplo", correo="conductora@example.com")
    equipo.dar_acceso("conductora", conductora)
    personal = {
        "nacimiento": date(1988, 5, 4),
        "garaje_casa": True,
        "estado": "Ciudad de México",
        "alcaldia": "Coyoacán",
    }
    with reloj.situado_en(taller.hace(60)):
        jetta = taller.auto(vehiculo="40", **personal)
        poliza = taller.vender(
            taller.propuesta(version, reloj.hoy(), [jetta], contratante=conductora, plan="trimestral"), False
        )
        pagar_lo_vencido(equipo["cobranza"], poliza)
        equipo_especial = [{"articulo": "Equipo de sonido", "valor": 12_000, "factura": "A-100"}]
        golf = taller.auto(
            vehiculo="39", equipo=equipo_especial, adicionales=["asistencia_vial", "auto_sustituto"], **personal
        )
        otra = taller.vender(taller.propuesta(version, reloj.hoy(), [golf], contratante=conductora))
    with reloj.situado_en(taller.hace(30)):
        endosar(
            equipo["suscriptor"], otra, reloj.hoy(), "Baja el deducible de daños.", incisos={1: {"deducible_dm": "3"}}
        )
        pagar_todo(equipo["cobranza"], otra)
    with reloj.situado_en(taller.hace(9)):
        relato = "Chocó por alcance contra otro auto en un crucero."
        siniestro = llevar(
            equipo,
            poliza,
            reloj.ahora() - timedelta(hours=2),
            "colision",
            hasta=Estado.EN_AJUSTE,
            descripcion=relato,
            perdida_estimada=Decimal(150_000),
        )
        acta = {
            "relato": relato,
            "responsable": "asegurado",
            "terceros": [{"nombre": "Teresa Ficticia", "concepto": "Cajuela y defensa", "importe": 38_000}],
            "ocupantes": [{"nombre": "Pablo Ejemplo", "importe": 12_500}],
        }
        levantar(equipo["ajustador"], siniestro, "accidente", acta)
    with reloj.situado_en(taller.hace(7)):
        levantar(
            equipo["ajustador"],
            siniestro,
            "valuacion",
            {"valuacion": valuacion(taller.azar, int(poliza.suma_asegurada) * 9 // 10)},
        )
        continuar(equipo, siniestro, hasta=Estado.POR_ACEPTAR)


def _cesada_con_seguro_obligatorio(taller: Taller, version: Version) -> None:
    """The policy has lapsed, and its compulsory liability still answers to the third party."""
    with reloj.situado_en(taller.hace(50)):
        camion = taller.auto(vehiculo="C04", uso="carga", tipo_de_carga="B", rc_obligatoria=True)
        fletes = taller.persona("Fletes Ficticios, S.A.", tipo="moral")
        poliza = taller.vender(taller.propuesta(version, reloj.hoy(), [camion], contratante=fletes), False)
    with reloj.situado_en(taller.hace(3)):
        ajuste = {"terceros": [{"nombre": "Ramón Muestra", "concepto": "Barda y portón", "importe": 64_000}]}
        llevar(
            taller.escenario, poliza, reloj.ahora() - timedelta(hours=3), "colision", ajuste, hasta=Estado.POR_APROBAR
        )


def _a_declaracion(taller: Taller, version: Version) -> None:
    inicio = sumar_meses(taller.hace(5), -4)
    with reloj.situado_en(inicio):
        sitio = {
            "descripcion": "Taxis del sitio",
            "estado": "Puebla",
            "vehiculos": 8,
            "valor_maximo": 220_000,
            "cantidad": 6,
        }
        datos = {"modalidad": "declaracion", "base": "conductores_promedio"}
        contratante = taller.persona("Sitio de Taxis Muestra, A.C.", tipo="moral")
        poliza = taller.vender(taller.propuesta(version, inicio, [sitio], datos=datos, contratante=contratante))
    for renglon, conductores in zip(hojas_de(poliza)[0].renglones, (6, 7, 7), strict=False):
        with reloj.situado_en(renglon.periodo.hasta):
            declarar(taller.escenario["capturista"], poliza, 1, renglon.periodo.desde, Decimal(conductores))


def _por_atender(taller: Taller, version: Version) -> None:
    equipo, hoy = taller.escenario, taller.escenario.hoy
    cotizar(equipo["agente"], taller.propuesta(version, hoy, [taller.auto(serie="")], prospecto="Luis Ejemplo"))
    clasico = taller.auto(vehiculo="27", modelo=1974, valor_comercial=180_000, fuente_del_valor="Avalúo de muestra")
    solicitar(
        equipo["capturista"], taller.propuesta(version, hoy, [clasico], contratante=taller.persona("Hugo Ficticio"))
    )
    with reloj.situado_en(taller.hace(100)):
        propuesta = taller.propuesta(
            version, reloj.hoy(), [taller.auto(), taller.auto()], contratante=taller.persona("Nora Muestra")
        )
        poliza = taller.vender(propuesta)
    with reloj.situado_en(taller.hace(1)):
        ocurrencia = reloj.ahora() - timedelta(hours=1)
        llevar(equipo, poliza, ocurrencia, "colision", hasta=Estado.EN_AJUSTE, perdida_estimada=Decimal(45_000))
        llevar(
            equipo,
            poliza,
            ocurrencia,
            "robo_total",
            incisos=[2],
            hasta=Estado.AVISADO,
            perdida_estimada=Decimal(200_000),
        )


def cargar(taller: Taller, version: Version) -> None:
    for caso in (_perdida_total_con_prima_pendiente, _cesada_con_seguro_obligatorio, _a_declaracion, _por_atender):
        caso(taller, version)
