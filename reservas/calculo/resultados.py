"""The estado de resultados of a period, from how each balance changed in it."""

from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.memoria import Linea, Memoria
from reservas.calculo.conceptos import Concepto as C
from reservas.calculo.conceptos import Saldos
from reservas.calculo.riesgos_en_curso import GASTOS_MAXIMOS_DE_UN_FONDO_PCT


class Resultados(NamedTuple):
    cambio: Saldos

    @property
    def retenida(self) -> Decimal:
        return self.cambio[C.EMITIDA] - self.cambio[C.CEDIDA]

    @property
    def incremento_en_curso(self) -> Decimal:
        return self.cambio[C.EN_CURSO] - self.cambio[C.EN_CURSO_CEDIDA]

    @property
    def devengada(self) -> Decimal:
        return self.retenida - self.incremento_en_curso

    @property
    def devengada_de_tarifa(self) -> Decimal:
        """Retained and earned by days, whatever the method of riesgos en curso."""
        return self.retenida - self.cambio[C.NO_DEVENGADA] + self.cambio[C.NO_DEVENGADA_CEDIDA]

    @property
    def ocurridos(self) -> Decimal:
        return self.cambio.de(C.PAGADO, C.PENDIENTES)

    @property
    def siniestros_retenidos(self) -> Decimal:
        return self.ocurridos - self.cambio.de(C.PAGADO_CEDIDO, C.PENDIENTES_CEDIDOS)

    @property
    def incremento_ibnr(self) -> Decimal:
        return self.cambio[C.IBNR] - self.cambio[C.IBNR_CEDIDO]

    @property
    def dividendos(self) -> Decimal:
        return self.cambio.de(C.DIVIDENDOS, C.PARA_DIVIDENDOS, C.BONIFICACIONES)

    @property
    def adquisicion(self) -> Decimal:
        return self.cambio.de(C.COMISION, C.OTRA_ADQUISICION, C.NO_PROPORCIONAL) - self.cambio[C.COMISION_CEDIDA]

    @property
    def incremento_otras(self) -> Decimal:
        return self.cambio.de(C.PREVISION, C.PREVISION_DEL_RAMO, C.CATASTROFICA, C.DESVIACION, C.CONTINGENCIA)

    @property
    def tecnica(self) -> Decimal:
        costos = self.siniestros_retenidos + self.dividendos + self.adquisicion
        return self.devengada - costos - self.incremento_ibnr - self.incremento_otras

    @property
    def operacion(self) -> Decimal:
        return self.cambio.de(C.OPERACION, C.APORTACIONES) - self.cambio.de(C.DERECHOS)

    @property
    def antes_de_impuestos(self) -> Decimal:
        return self.tecnica + self.cambio.de(C.FINANCIEROS, C.RECARGOS) - self.operacion

    @property
    def neta(self) -> Decimal:
        return self.antes_de_impuestos - self.cambio.de(C.ISR, C.PTU)

    @property
    def siniestralidad_pct(self) -> Decimal | None:
        return self._indice(self.siniestros_retenidos + self.incremento_ibnr)

    @property
    def combinado_pct(self) -> Decimal | None:
        return self._indice(self.siniestros_retenidos + self.incremento_ibnr + self.adquisicion + self.operacion)

    def _indice(self, costo: Decimal) -> Decimal | None:
        return round(costo / self.devengada * CIEN, 2) if self.devengada > 0 else None

    def estado(self) -> list[Linea]:
        """Costs are negative, so each subtotal is the sum of the lines since the one before."""
        cambio = self.cambio
        return [
            Linea("Primas directas", cambio[C.EMITIDA]),
            Linea("Primas cedidas", -cambio[C.CEDIDA]),
            Linea("Primas retenidas", self.retenida, total=True),
            Linea("Incremento de la reserva de riesgos en curso", -self.incremento_en_curso),
            Linea("Prima devengada", self.devengada, total=True),
            Linea("Siniestros ocurridos", -self.ocurridos),
            Linea("Siniestros a cargo de reaseguradores", self.ocurridos - self.siniestros_retenidos),
            Linea("Dividendos y bonificaciones", -self.dividendos),
            Linea("Comisiones y otros gastos de adquisición", -cambio.de(C.COMISION, C.OTRA_ADQUISICION)),
            Linea("Comisiones y participaciones de reaseguro", cambio[C.COMISION_CEDIDA]),
            Linea("Costo del reaseguro no proporcional", -cambio[C.NO_PROPORCIONAL]),
            Linea("Incremento del IBNR", -self.incremento_ibnr),
            Linea("Incremento de otras reservas", -self.incremento_otras),
            Linea("Utilidad técnica", self.tecnica, total=True),
            Linea("Productos financieros y recargos", cambio.de(C.FINANCIEROS, C.RECARGOS)),
            Linea("Gastos de operación, menos derechos", -self.operacion),
            Linea("Utilidad antes de impuestos", self.antes_de_impuestos, total=True),
            Linea("ISR y PTU", -cambio.de(C.ISR, C.PTU)),
            Linea("Utilidad neta", self.neta, total=True),
        ]

    @property
    def exceso_de_gastos(self) -> Decimal:
        """What a Fondo spent beyond a quarter of its cuotas net of reinsurance, plus its reinsurance commissions."""
        cambio = self.cambio
        netas = self.retenida - cambio[C.NO_PROPORCIONAL]
        tope = redondear(netas * GASTOS_MAXIMOS_DE_UN_FONDO_PCT / CIEN) + cambio[C.COMISION_CEDIDA]
        return max(cambio.de(C.OPERACION, C.COMISION, C.OTRA_ADQUISICION) - max(tope, CERO), CERO)

    def remanente(self) -> Memoria:
        """A Fondo's surplus. Ceded cuotas are already out of the retained ones, so they are not deducted again."""
        cambio = self.cambio
        partidas = {
            "Cuotas retenidas devengadas": self.devengada_de_tarifa,
            "Productos financieros": cambio[C.FINANCIEROS],
            "Comisiones y bonos de reaseguro": cambio[C.COMISION_CEDIDA],
            "Gastos de administración y operación": -cambio.de(C.OPERACION, C.COMISION, C.OTRA_ADQUISICION),
            "Cuotas a organismos integradores": -cambio[C.APORTACIONES],
            "Costo del reaseguro no proporcional": -cambio[C.NO_PROPORCIONAL],
            "Siniestros netos de reaseguro": -self.siniestros_retenidos,
        }
        lineas = (Linea(etiqueta, importe) for etiqueta, importe in partidas.items())
        return (*lineas, Linea("Remanente", sum(partidas.values(), CERO), total=True))
