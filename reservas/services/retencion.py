"""Legal limits on retained risk. A movement that raises a sum insured beyond one needs a second person's approval."""

from decimal import Decimal

from nucleo import formato, reloj
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.models import Empresa, Pais
from polizas.puntos import Efecto, Previsto, Reaccion
from reaseguro.selectors.retencion import cartera_con, riesgos_que_retienen_mas_de
from reservas.calculo.conceptos import SIN_RAMO, Segmento
from reservas.calculo.riesgos_en_curso import GASTOS_MAXIMOS_DE_UN_FONDO_PCT, de_un_fondo, resultado
from reservas.selectors.cierres import criterio_de

_NOMBRADOS = 10


def _por_riesgo(efecto: Efecto, solvencia: Datos) -> Previsto | None:
    if solvencia["patrimonio"] is None:
        return None
    pct, moneda = solvencia["por_riesgo_pct"], efecto.poliza.moneda
    netos = riesgos_que_retienen_mas_de(efecto, redondear(solvencia["patrimonio"] * pct / CIEN))
    return Previsto(
        referencias=[
            f"De «{riesgo}» se retendrían {formato.dinero(netos[riesgo], moneda)}, más del {formato.porcentaje(pct)}"
            " del patrimonio técnico: ceda la diferencia o pida aprobación."
            for riesgo in sorted(netos, key=lambda uno: -netos[uno])[:_NOMBRADOS]
        ]
    )


def _de_un_fondo(efecto: Efecto, solvencia: Datos) -> Previsto | None:
    """The figures move with every issue, so they stay out of the reason: a change in it would void the approval."""
    poliza, cartera, contingencia = efecto.poliza, cartera_con(efecto), solvencia["contingencia_comprometida"]
    ramo = next(iter(poliza.tarifa.coberturas.values())).ramo_contable
    gastos: Decimal | None = criterio_de(Segmento(poliza.moneda, ramo), reloj.hoy())["gastos_pct"]
    en_curso = de_un_fondo(
        cartera.primas, cartera.reaseguro, GASTOS_MAXIMOS_DE_UN_FONDO_PCT if gastos is None else gastos
    )
    respaldo = max(resultado(en_curso), CERO) + (contingencia or CERO)
    if cartera.retenido <= respaldo:
        return None
    retenido, tope = (formato.dinero(importe, poliza.moneda) for importe in (cartera.retenido, respaldo))
    aviso = f"El Fondo retendría {retenido} en toda su cartera, y sus reservas respaldan {tope}."
    if contingencia is None:
        aviso += " Anote la contingencia comprometida en «Criterios» para que se exija este límite."
    motivo = (
        "El riesgo retenido excedería la reserva de riesgos en curso más la contingencia comprometida:"
        " ceda la diferencia o pida aprobación."
    )
    return Previsto(
        avisos=[aviso] if efecto.usuario.es_personal else [], referencias=[] if contingencia is None else [motivo]
    )


class LimitesDeRetencion(Reaccion):
    orden = 25

    def prever(self, efecto: Efecto) -> Previsto | None:
        poliza = efecto.poliza
        revisar = _por_riesgo if poliza.pais == Pais.CO else _de_un_fondo if Empresa.actual().es_fondo else None
        if revisar is None or efecto.aumento_de_suma <= 0:
            return None
        return revisar(efecto, criterio_de(Segmento(poliza.moneda, SIN_RAMO), reloj.hoy()))
