"""Random business, in any order, through the real services. After every step the books must reconcile."""

import os
from collections import Counter
from contextlib import ExitStack, contextmanager
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from nucleo import reloj
from nucleo.errores import ErrorDeNegocio
from nucleo.models import suma
from nucleo.services.ejecucion import ejecutar_ahora
from nucleo.services.transacciones import transaccion
from polizas.entradas import IncisoPropuesto
from polizas.services import borradores, cancelacion, endosos
from polizas.services.cobranza import pagos
from reaseguro.models import SiniestroCedido
from reaseguro.services.contratos import anular_contrato
from reservas.calculo.diario import diario
from reservas.selectors.cierres import mes_por_cerrar
from reservas.selectors.conciliacion import fallas
from reservas.selectors.informes import repite_al_aprobado
from siniestros.demo.pasos import continuar, llevar
from siniestros.services.recuperaciones import registrar_recuperacion
from siniestros.services.resoluciones import reabrir
from tests.polizas import fabricas
from tests.reaseguro.fabricas import contrato
from tests.reservas.apoyo import cerrar, correr

INICIO = date(2027, 1, 4)
CORRIDAS = int(os.environ.get("AMPARO_CORRIDAS", "5"))
TRATADOS = {
    "cuota_parte": {"cesion_pct": "33.33", "comision_pct": "27.5"},
    "excedente": {"retencion": 70_000, "plenos": 30, "comision_pct": 30},
    "xl_riesgo": {"capas": [{"prioridad": 9000, "limite": 40_000, "prima_deposito": 777, "reinstalaciones": 1}]},
    "stop_loss": {"prioridad_pct": 80, "limite_pct": 300},
}

EN_CADA_CORRIDA = (
    "endosar",
    "fuera_de_secuencia",
    "choque",
    "a_un_mes_cerrado",
    "cancelar",
    "pagar",
    "siniestrar",
    "tratado",
    "cerrar_el_mes",
    "gemelas",
)

cual = st.integers(0, 99)
dias = st.integers(0, 364)
sumas = st.decimals(10_000, 900_000, places=2)
cambios = st.one_of(
    st.fixed_dictionaries({"suma": sumas}),
    st.fixed_dictionaries({"cuota_pct": st.decimals("0.1", 9, places=3)}),
    st.fixed_dictionaries({"robo": st.booleans()}),
)


def uno(lista, indice):
    return lista[indice % len(lista)]


class Aseguradora(RuleBasedStateMachine):
    def __init__(self, equipo, logrados):
        super().__init__()
        self.equipo, self.logrados, self.yo = equipo, logrados, fabricas.sistema()
        self.polizas, self.pagos, self.siniestros, self.cierres, self.tratados = [], [], [], [], {}
        self.en_esta, self.pila = Counter(), ExitStack()
        self.pila.enter_context(transaction.atomic())
        self.pila.enter_context(reloj.situado_en(INICIO))

    def teardown(self):
        self.en_esta["recuperar_exceso"] += SiniestroCedido.objects.filter(capa__gt=0).count()
        self.logrados += self.en_esta
        try:
            for cierre in self.cierres:
                assert repite_al_aprobado(correr(self.equipo, cierre.mes))
        finally:
            transaction.set_rollback(True)
            self.pila.close()

    @contextmanager
    def intento(self, nombre):
        """A refusal with a message is a fair outcome; any other error is a failure."""
        try:
            with transaccion():
                yield
        except ErrorDeNegocio:
            return
        self.en_esta[nombre] += 1

    def poliza(self, indice):
        poliza = uno(self.polizas, indice)
        poliza.refresh_from_db()
        return poliza

    @initialize(
        formas=st.sets(st.sampled_from(list(TRATADOS)), min_size=1),
        # A sum below the first claim would be referred, not issued.
        montos=st.lists(st.decimals(100_000, 360_000, places=2), min_size=2, max_size=2, unique=True),
        cambio=cambios,
        dia=st.integers(1, 25),
    )
    def empezar(self, formas, montos, cambio, dia):
        """Hypothesis leaves whole rules out of a run, so each starts with the hard cases, and goes on at random."""
        for forma in sorted(formas | {"xl_riesgo"}):
            self.tratado(forma, False)
        self.emitir([Decimal(365_000), Decimal(100_000)], "contado", 0, False, True)
        self.avanzar(30)
        self.siniestrar(0, 48, Decimal(60_000), False, "aprobado")
        self.cerrar_el_mes()
        self.endosar(0, 200 + dia, 0, {"suma": montos[0]}, "cambio")
        self.endosar(0, 100 + dia, 0, cambio, "alta")
        self.endosar(0, dia, 0, {"suma": montos[1]}, "cambio")
        self.pagar(0, Decimal(9000), "pago")
        self.seguir_siniestro(0, Decimal(70_000), False)
        self.emitir(montos, "trimestral", 2, bool(dia % 2), True)
        self.endosar(1, 150 + dia, 1, {"suma": montos[0]}, "cambio")
        self.cancelar(1, 60 + dia, "mutuo")

    @rule(cuantos=st.integers(1, 45))
    def avanzar(self, cuantos):
        self.pila.enter_context(reloj.situado_en(reloj.hoy() + timedelta(cuantos)))

    @precondition(lambda self: self.en_esta["tratado"] < 5)
    @rule(forma=st.sampled_from(list(TRATADOS)), por_ocurrencia=st.booleans())
    def tratado(self, forma, por_ocurrencia):
        if forma in self.tratados:
            assert ejecutar_ahora(anular_contrato(self.yo, self.tratados.pop(forma), "Prueba")).estado == "terminado"
        else:
            self.tratados[forma] = contrato(forma, TRATADOS[forma], (50, "33.3"), por_ocurrencia=por_ocurrencia)
        self.en_esta["tratado"] += 1

    @precondition(lambda self: len(self.polizas) < 3)
    @rule(
        montos=st.lists(sumas, min_size=1, max_size=3),
        plan=st.sampled_from(["contado", "trimestral", "mensual"]),
        atras=st.integers(0, 3),
        coaseguro=st.booleans(),
        pagada=st.booleans(),
    )
    def emitir(self, montos, plan, atras, coaseguro, pagada):
        otras = [{"aseguradora": "Otra", "participacion_pct": Decimal("33.3"), "lider": False}] * coaseguro
        incisos = [{"suma": monto, "robo": bool(numero % 2)} for numero, monto in enumerate(montos)]
        venta = {"agente": self.equipo["agente"].persona, "comision_pct": Decimal("12.5"), "comision_cedida_pct": atras}
        poliza = fabricas.poliza(incisos, reloj.hoy() - timedelta(atras), plan=plan, coaseguro=otras, **venta)
        self.polizas.append(poliza)
        if pagada:
            self.pagos.append(pagos.pagar_todo(self.yo, poliza))
        self.en_esta["emitir"] += 1

    @rule(indice=cual, dia=dias, inciso=cual, cambio=cambios, que=st.sampled_from(["cambio"] * 3 + ["alta", "baja"]))
    def endosar(self, indice, dia, inciso, cambio, que):
        poliza = self.poliza(indice)
        numero = 1 + inciso % poliza.incisos.count()
        pedido = {
            "cambio": {"incisos": {numero: cambio}},
            "alta": {"altas": [IncisoPropuesto({"suma": 50_000} | cambio)]},
            "baja": {"bajas": [numero]},
        }[que]
        with self.intento("endosar"):
            borrador = endosos.preparar_endoso(
                self.yo, poliza, poliza.dia(poliza.inicio) + timedelta(dia), "Prueba", **pedido
            )
            choques = borradores.prever(self.yo, borrador).choques
            borradores.resolver_choques(self.yo, borrador, {choque.clave: bool(dia % 2) for choque in choques})
            previsto = borradores.prever(self.yo, borrador).efecto.prima
            endoso = borradores.emitir_borrador(self.yo, borrador)
            assert endoso.prima == previsto
            self.en_esta["fuera_de_secuencia"] += poliza.movimientos.filter(efecto__gt=endoso.efecto).exists()
            self.en_esta["choque"] += bool(choques)
            self.en_esta["a_un_mes_cerrado"] += any(poliza.dia(endoso.efecto) <= uno.corte for uno in self.cierres)

    @rule(indice=cual)
    def revertir(self, indice):
        poliza = self.poliza(indice)
        ultimo = poliza.movimientos.latest("numero")
        with self.intento("revertir"):
            assert borradores.revertir(self.yo, ultimo, "Prueba").prima == -ultimo.prima

    @rule(indice=cual, dia=dias, causa=st.sampled_from(["asegurado", "mutuo", "impago", "inicio"]))
    def cancelar(self, indice, dia, causa):
        poliza = self.poliza(indice)
        with self.intento("cancelar"):
            cancelacion.cancelar(self.yo, poliza, poliza.dia(poliza.inicio) + timedelta(dia), causa, "Prueba")

    @rule(indice=cual, prorrogar=st.booleans())
    def rehabilitar(self, indice, prorrogar):
        with self.intento("rehabilitar"):
            cancelacion.rehabilitar(self.yo, self.poliza(indice), prorrogar=prorrogar)

    @rule(indice=cual, importe=st.decimals("0.01", 9000, places=2), que=st.sampled_from(["pago", "pago", "devolucion"]))
    def pagar(self, indice, importe, que):
        with self.intento("pagar"):
            if que == "pago":
                self.pagos.append(pagos.registrar_pago(self.yo, self.poliza(indice), importe))
            else:
                pagos.devolver(self.yo, self.poliza(indice), importe)

    @rule(indice=cual)
    def rebotar(self, indice):
        with self.intento("rebotar"):
            pagos.revertir_pago(self.yo, uno(self.pagos, indice), "Sin fondos")

    @rule(
        indice=cual,
        atras=st.integers(1, 600),
        perdida=sumas,
        total=st.sampled_from([False] * 4 + [True]),
        hasta=st.sampled_from(["aprobado", "por_pagar", "cerrado", "cerrado"]),
    )
    def siniestrar(self, indice, atras, perdida, total, hasta):
        poliza, ajuste = self.poliza(indice), {"perdida": perdida, "total": total}
        ocurrencia = max(poliza.inicio, reloj.ahora() - timedelta(hours=atras))
        with self.intento("siniestrar"):
            caso = llevar(self.equipo, poliza, ocurrencia, "incendio", ajuste, hasta=hasta)
            self.siniestros.append(caso)

    @precondition(lambda self: self.siniestros)
    @rule(indice=cual, importe=sumas, recuperar=st.booleans())
    def seguir_siniestro(self, indice, importe, recuperar):
        caso = uno(self.siniestros, indice)
        caso.refresh_from_db()
        with self.intento("seguir_siniestro"):
            if recuperar:
                registrar_recuperacion(self.yo, caso.afectaciones.first(), "salvamento", importe // 20, "Comprador")
                return
            if not caso.abierto:
                reabrir(self.yo, caso, "Daño oculto")
            continuar(self.equipo, caso, {"perdida": importe})

    @precondition(lambda self: mes_por_cerrar() < reloj.hoy().replace(day=1))
    @rule()
    def cerrar_el_mes(self):
        cierre = cerrar(self.equipo, mes_por_cerrar())
        renglones = list(diario(cierre.cambios_desde(cierre.anterior), "MXN"))
        assert sum(renglon.cargo for renglon in renglones) == sum(renglon.abono for renglon in renglones)
        self.cierres.append(cierre)
        self.en_esta["cerrar_el_mes"] += 1

    @initialize(
        suma_nueva=sumas,
        cuota=st.decimals("1.5", 9, places=3),
        fechas=st.tuples(dias, dias, dias),
        orden=st.permutations(range(3)).filter(lambda orden: orden != [0, 1, 2]),
    )
    def endosar_gemelas_en_otro_orden(self, suma_nueva, cuota, fechas, orden):
        pedidos = [
            {"suma": suma_nueva + Decimal("0.01") * (suma_nueva == fabricas.SUMA)},
            {"cuota_pct": cuota},
            {"robo": True},
        ]
        totales = []
        for secuencia in (range(3), orden):
            gemela = fabricas.poliza()
            for paso in secuencia:
                endosos.endosar(
                    self.yo, gemela, reloj.hoy() + timedelta(fechas[paso]), "Prueba", incisos={1: pedidos[paso]}
                )
            totales.append(gemela.partidas.aggregate(total=suma("importe")))
        assert totales[0] == totales[1]
        self.en_esta["gemelas"] += 1

    @invariant()
    def los_libros_concilian(self):
        assert list(fallas()) == []


def test_los_libros_concilian_tras_cualquier_secuencia_de_operaciones(equipo):
    logrados = Counter()
    with reloj.situado_en(date(2027, 1, 1)):
        fabricas.version_minima()

    @seed(int(os.environ.get("AMPARO_SEMILLA", "1983")))
    def maquina():
        return Aseguradora(equipo, logrados)

    opciones = {
        "deadline": None,
        "database": None,
        "phases": [Phase.generate],
        "suppress_health_check": list(HealthCheck),
    }
    run_state_machine_as_test(maquina, settings=settings(max_examples=CORRIDAS, stateful_step_count=20, **opciones))
    assert {nombre: logrados[nombre] for nombre in EN_CADA_CORRIDA if logrados[nombre] < CORRIDAS} == {}
