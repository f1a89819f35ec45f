"""The demonstration's crop book. Every person, plot and loss in it is invented."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from nucleo import reloj
from nucleo.campos import Datos
from nucleo.demostracion import DOMINIO, Escenario
from nucleo.models import Persona
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.directorio import personas_de
from nucleo.services.ejecucion import ejecutar_ahora
from polizas.entradas import IncisoPropuesto
from polizas.models import Poliza
from ramos.agricola.demo.pasos import inspeccionar, pedir, poner_en_vigor, votar_a_favor
from ramos.agricola.models import EscenarioDePerdida, LimiteDeCumulo
from ramos.agricola.selectors.sobrante import ciclos_abiertos
from ramos.agricola.services import avisos, comite, cumulos, regional
from ramos.agricola.services.ciclos import cerrar_ciclo
from siniestros.demo.actas import levantar
from siniestros.demo.pasos import continuar, llevar
from siniestros.models import Estado
from siniestros.services.inspecciones.asignacion import programar
from tarifas.demo.pasos import producto_de_muestra
from tarifas.models import Version

PRODUCTORES = ("Pedro Muestra", "Lucía Ficticia", "Tomás Ejemplo", "Rosa Muestra", "Julián Ficticio", "Elena Ejemplo")
PAPEROS = ("Camilo Ejemplo", "Marcela Muestra", "Hernán Ficticio", "Gloria Ejemplo")
EJIDO = {"zona": "San Luis Potosí", "predio": "Ejido El Ejemplo", "municipio": "Rioverde", "variedad": "Criollo blanco"}
# The growers who lost their crop in each past year, and to what, oldest year first.
PASADO = (((2,), "sequia"), ((), ""), ((3, 6), "sequia"), ((5,), "granizo"), ((4,), "helada"))


def _hace(escenario: Escenario, dias: int) -> AbstractContextManager[None]:
    return reloj.situado_en(escenario.hoy - timedelta(days=dias))


def _personas(escenario: Escenario, nombres: Sequence[str], **comunes: Any) -> list[Persona]:
    filas = [{"nombre": nombre, "domicilio": f"Camino Ficticio {i}", **comunes} for i, nombre in enumerate(nombres, 1)]
    return personas_de(escenario["capturista"], filas)


def _parcelas(
    productores: Sequence[Persona | None], latitud: str, longitud: str, base: int, **datos: Any
) -> list[IncisoPropuesto]:
    return [
        IncisoPropuesto(
            {
                "parcela": f"Parcela {i + 1}",
                "hectareas": base + i % 4,
                "latitud": Decimal(latitud) + Decimal("0.005") * (i // 2),
                "longitud": Decimal(longitud) + Decimal("0.006") * (i % 2) + Decimal("0.002") * (i // 2),
                **datos,
            },
            productor,
        )
        for i, productor in enumerate(productores)
    ]


def _lote_perdido(poliza: Poliza, numero: int) -> dict[str, Any]:
    hectareas = Decimal(poliza.tramos.filter(inciso__numero=numero).latest("pk").datos["hectareas"])
    return {
        "inciso": numero,
        "hectareas": hectareas,
        "inversiones": 7000 * hectareas,
        "por_invertir": 2000 * hectareas,
        "cosecha_esperada_t": 0,
    }


def _cerrar_ciclos(escenario: Escenario) -> None:
    for ciclo in ciclos_abiertos():
        if not ciclo.impedimento:
            for trabajo in trabajos_de(cerrar_ciclo(escenario["actuario"], ciclo.bolsa)):
                ejecutar_ahora(trabajo)


def _pasado(escenario: Escenario, version: Version, ejido: Persona, parcelas: Sequence[IncisoPropuesto]) -> None:
    """Five spring cycles. The last is left for the actuary to close, and the one before leaves credits unspent."""
    ultimo = escenario.hoy.year - (1 if escenario.hoy >= date(escenario.hoy.year, 6, 1) else 2)
    for anio, (afectados, causa) in enumerate(PASADO, ultimo - len(PASADO) + 1):
        with reloj.situado_en(date(anio, 5, 12)):
            poliza = poner_en_vigor(escenario, pedir(escenario, version, ejido, parcelas, EJIDO))
            if anio == ultimo:
                _cerrar_ciclos(escenario)
        for numero in afectados:
            with reloj.situado_en(date(anio, 8, 3)):
                ajuste = {"lotes": [_lote_perdido(poliza, numero)]}
                siniestro = llevar(
                    escenario, poliza, reloj.ahora() - timedelta(days=1), causa, ajuste, [numero], Estado.APROBADO
                )
            with reloj.situado_en(date(anio, 8, 24)):
                continuar(escenario, siniestro)
        if anio < ultimo - 1:
            with reloj.situado_en(date(anio + 1, 3, 16)):
                _cerrar_ciclos(escenario)


def _mexico(escenario: Escenario) -> None:
    version = producto_de_muestra("agricola", "agricola-integral")
    lugar = {"municipio": "Rioverde", "estado": "San Luis Potosí", "codigo_postal": "79610"}
    (ana,) = _personas(escenario, ["Ana Ejemplo"], correo=f"asegurado@{DOMINIO}", **lugar)
    ejido, rancho, caja = _personas(
        escenario, ["Ejido El Ejemplo", "Rancho La Muestra, S.P.R.", "Caja Rural Ficticia"], tipo="moral", **lugar
    )
    productores = _personas(escenario, PRODUCTORES, **lugar)
    escenario.dar_acceso("asegurado", ana)
    escenario.dar_acceso("productor", productores[0])
    parcelas, agente = _parcelas(productores, "21.930", "-100.010", 4), escenario["agente"].persona
    _pasado(escenario, version, ejido, parcelas)
    de_ana = {"zona": "San Luis Potosí", "predio": "La Milpa", "municipio": "Rioverde"}
    with _hace(escenario, 75):
        propia = poner_en_vigor(
            escenario,
            pedir(escenario, version, ana, _parcelas([None], "21.990", "-100.080", 10), de_ana, agente=agente),
        )
        subsidio = {"subsidio_pct": Decimal(30), "subsidiante": "Programa de apoyo ficticio"}
        actuales = parcelas[1:] + _parcelas(productores[:1], "21.925", "-100.012", 1)
        colectiva = poner_en_vigor(escenario, pedir(escenario, version, ejido, actuales, EJIDO, **subsidio))
    with _hace(escenario, 12):
        siniestro = llevar(
            escenario,
            propia,
            reloj.ahora() - timedelta(hours=18),
            "granizo",
            hasta=Estado.EN_AJUSTE,
            descripcion="Granizó media hora.",
            lugar="La Milpa, Rioverde",
        )
    with _hace(escenario, 10):
        lote = _lote_perdido(propia, 1) | {
            "lote": "Norte",
            "hectareas": 4,
            "hectareas_total": 4,
            "inversiones": 28_000,
            "por_invertir": 8000,
        }
        levantar(
            escenario["ajustador"],
            siniestro,
            "siniestro",
            {"lotes": [lote]},
            3,
            latitud="21.990100",
            longitud="-100.080200",
            precision=6,
        )
        continuar(escenario, siniestro, hasta=Estado.POR_ACEPTAR)
    with _hace(escenario, 2):
        ayer = reloj.ahora() - timedelta(hours=20)
        llevar(
            escenario,
            colectiva,
            ayer,
            "helada",
            incisos=[2],
            hasta=Estado.EN_AJUSTE,
            descripcion="Amaneció quemada la parte baja.",
        )
        llevar(
            escenario,
            colectiva,
            ayer,
            "helada",
            incisos=[3],
            hasta=Estado.AVISADO,
            descripcion="Hojas quemadas en toda la parcela.",
        )
        avisos.avisar(
            escenario["capturista"],
            colectiva.incisos.get(numero=4),
            "agravacion",
            ayer,
            "Se rompió el bordo del arroyo.",
        )
        riego = {
            "zona": "Huasteca potosina",
            "predio": "La Muestra",
            "municipio": "Tamuín",
            "credito_ha": 7000,
        }
        poner_en_vigor(
            escenario,
            pedir(
                escenario,
                version,
                rancho,
                _parcelas([None] * 3, "22.000", "-98.790", 12),
                riego,
                beneficiario=caja,
                habilitador=caja,
                agente=agente,
            ),
            pagar=False,
        )
        lista = pedir(
            escenario,
            version,
            productores[2],
            _parcelas([None], "21.870", "-99.950", 5),
            {"zona": "San Luis Potosí", "predio": "El Llano"},
        )
        inspeccionar(escenario, lista, fotos=1)
        por_visitar = pedir(
            escenario,
            version,
            productores[3],
            _parcelas([None], "21.960", "-99.930", 3),
            {"zona": "San Luis Potosí", "predio": "Las Lomas"},
        )
        programar(
            escenario["suscriptor"], por_visitar, "previa", escenario["ajustador"], reloj.ahora() + timedelta(days=3)
        )
        pedir(
            escenario,
            version,
            productores[4],
            [IncisoPropuesto({"hectareas": 8})],
            {"zona": "Jalisco", "modalidad": "riego"},
        )


def _colombia(escenario: Escenario) -> None:
    costos, banano = (producto_de_muestra("agricola", f"agricola-{clave}") for clave in ("costos-directos", "banano"))
    comite.nombrar(escenario["administrador"], [escenario["suscriptor"], escenario["actuario"]])
    lugar = {"pais": "CO", "municipio": "Villapinzón", "estado": "Cundinamarca"}
    paperos = _personas(escenario, PAPEROS, **lugar)
    (gremio,) = _personas(
        escenario, ["Asociación Papera de Ejemplo"], tipo="moral", identificacion="9000000005", **lugar
    )
    (bananera,) = _personas(
        escenario, ["Bananera La Ficticia S.A.S."], tipo="moral", pais="CO", municipio="Apartadó", estado="Antioquia"
    )
    papa = {"zona": "Sabana de Bogotá", "cultivo": "papa", "municipio": "Villapinzón", "predio": "Vereda La Muestra"}
    with _hace(escenario, 70):
        poner_en_vigor(
            escenario,
            pedir(
                escenario,
                costos,
                gremio,
                _parcelas(paperos, "5.210", "-73.600", 2, recargos=["contratacion_por_gremio"]),
                papa,
            ),
        )
        de_banano = {"zona": "Urabá", "ciclo": "perenne", "municipio": "Apartadó", "predio": "Finca La Ficticia"}
        finca = poner_en_vigor(
            escenario,
            pedir(escenario, banano, bananera, _parcelas([None], "7.880", "-76.680", 30, densidad=1800), de_banano),
        )
    with _hace(escenario, 1):
        antes = reloj.ahora() - timedelta(hours=5)
        llevar(
            escenario,
            finca,
            antes,
            "vientos",
            hasta=Estado.EN_AJUSTE,
            descripcion="Un vendaval tumbó plantas en dos lotes.",
        )
        area = {"causa": "helada", "zona": papa["zona"], "cultivo": "papa", "muestra": 2}
        helada = regional.declarar(
            escenario["jefe_siniestros"],
            "Helada ficticia en la Sabana",
            antes,
            escenario["ajustador"],
            area,
            escenario.azar,
        )
        for trabajo in trabajos_de(helada):
            ejecutar_ahora(trabajo)
        de_maiz = {"zona": "Valle del Magdalena", "cultivo": "maíz", "municipio": "Espinal"}
        en_comite = pedir(escenario, costos, paperos[0], _parcelas([None], "4.150", "-74.880", 12), de_maiz)
        inspeccionar(escenario, en_comite)
        votar_a_favor(en_comite, [escenario["suscriptor"]])
        comite.sortear_visitas(escenario["suscriptor"], 1, escenario["jefe_siniestros"], escenario.azar)


def _politica(escenario: Escenario) -> None:
    actuario, altiplano = escenario["actuario"], ["San Luis Potosí", "Huasteca potosina", "Zacatecas"]
    limites: tuple[Datos, ...] = (
        {"nombre": "Centro norte", "zonas": altiplano, "importe": 5_000_000},
        {
            "nombre": "Heladas de la Sabana",
            "moneda": "COP",
            "zonas": ["Sabana de Bogotá"],
            "riesgo": "helada",
            "importe": 2_000_000_000,
        },
    )
    for datos in limites:
        cumulos.guardar_ambito(actuario, LimiteDeCumulo(), datos)
    escenarios: tuple[Datos, ...] = (
        {
            "nombre": "Sequía severa (inventada)",
            "zonas": altiplano,
            "riesgo": "sequia",
            "periodo_de_retorno": 50,
            "danos": [{"cultivo": "maíz", "dano_pct": 65}],
        },
        {
            "nombre": "Vendaval en Urabá (inventado)",
            "moneda": "COP",
            "zonas": ["Urabá"],
            "riesgo": "vientos",
            "danos": [{"cultivo": "banano", "dano_pct": 40}],
        },
    )
    for datos in escenarios:
        cumulos.guardar_ambito(actuario, EscenarioDePerdida(), datos)
    cumulos.suspender(actuario, {"zona": "Valle del Sinú", "motivo": "Pronóstico ficticio de crecientes"})


def cargar(escenario: Escenario) -> None:
    _mexico(escenario)
    _colombia(escenario)
    _politica(escenario)
