"""Cession follows every movement of a policy and every peso of a claim, in the same transaction."""

from nucleo import formato, reloj
from nucleo.dinero import CERO
from nucleo.models import Usuario
from nucleo.services.meses import mes_contable
from polizas.puntos import Efecto, Previsto, Reaccion, reacciones
from reaseguro.selectors.cesion import plan_de_movimiento
from reaseguro.selectors.resumen import cuadro_de_plan
from reaseguro.services.cesiones import asentar_cesion
from reaseguro.services.recuperaciones import ceder_asientos, ceder_siniestros_de, recuperar_por
from siniestros.models import Evento, Siniestro
from siniestros.puntos import al_asentar, al_cambiar_de_evento

SIN_CAPACIDAD = "excede la capacidad del reaseguro"
_NOMBRADOS = 10


class Ceder(Reaccion):
    orden = 20

    def prever(self, efecto: Efecto) -> Previsto | None:
        plan = plan_de_movimiento(efecto)
        if plan is None:
            return None
        cuadro = cuadro_de_plan(plan, sum((partida.propio for partida in efecto.partidas), CERO))
        excesos = sorted(plan.sin_capacidad().items(), key=lambda par: -par[1])
        referencias = [
            f"«{riesgo}» {SIN_CAPACIDAD} en {formato.dinero(exceso, efecto.poliza.moneda)}: "
            "coloque un facultativo o pida aprobación para retenerlo."
            for riesgo, exceso in excesos[:_NOMBRADOS]
        ]
        if len(excesos) > _NOMBRADOS:
            referencias.append(f"Otros {len(excesos) - _NOMBRADOS} riesgos también la exceden.")
        return Previsto([cuadro] if cuadro and efecto.usuario.es_personal else [], referencias=referencias)

    def aplicar(self, efecto: Efecto) -> None:
        if plan := plan_de_movimiento(efecto):
            asentar_cesion(plan, efecto.poliza, efecto.movimiento)
        if efecto.tramos_anteriores or (efecto.tramos and efecto.movimiento.numero):
            # Shares may stay as they were while a claim's zone or risk, and so its excess contracts, change.
            ceder_siniestros_de(efecto.poliza, plan.incisos if plan else efecto.incisos)


reacciones.registrar(Ceder())
al_asentar.registrar(lambda usuario, siniestro, asientos: ceder_asientos(siniestro, asientos))


@al_cambiar_de_evento.registrar
def _reagrupar(usuario: Usuario, siniestro: Siniestro, anterior: Evento | None) -> None:
    recuperar_por(siniestro, reloj.hoy(), mes_contable())
