"""The periods of a declaration policy, and what has been reported for each."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nucleo import reloj
from polizas.models import Inciso, Poliza, Tramo
from ramos.autos.calculo import claves as c
from ramos.autos.calculo.declaracion import Periodo, cantidad_anual, periodos
from ramos.autos.models import Declaracion
from ramos.autos.selectors.polizas import fin_real


@dataclass(frozen=True)
class Renglon:
    periodo: Periodo
    abierto: bool  # it can be reported by now
    declarada: Decimal | None
    tarificada: Decimal  # what the premium rests on


@dataclass(frozen=True)
class Hoja:
    inciso: Inciso
    base: str
    renglones: list[Renglon]

    @property
    def faltan(self) -> list[Periodo]:
        return [uno.periodo for uno in self.renglones if uno.declarada is None]

    @property
    def definitiva(self) -> Decimal | None:
        """The year's figure, once every month is in. Dealers have none: each quarter stands by itself."""
        declaradas = {uno.periodo: uno.declarada for uno in self.renglones if uno.declarada is not None}
        completa = declaradas and not self.faltan and self.base != c.INVENTARIO
        return cantidad_anual(self.base, declaradas) if completa else None

    @property
    def por_ajustar(self) -> bool:
        definitiva = self.definitiva
        return definitiva is not None and any(uno.tarificada != definitiva for uno in self.renglones)


def se_declara_desde(base: str, periodo: Periodo) -> date:
    """Units held are reported as the quarter starts; the rest, once the month has ended."""
    return periodo.desde if base == c.INVENTARIO else periodo.hasta


def hojas_de(poliza: Poliza) -> list[Hoja]:
    """One for each inciso, with the periods in which it was in force."""
    base, hoy = poliza.datos["base"], reloj.hoy()
    declaraciones = Declaracion.objects.filter(inciso__poliza=poliza).order_by("pk")
    declaradas = {(una.inciso_id, una.periodo): una.cantidad for una in declaraciones}
    tramos = Tramo.objects.filter(poliza=poliza, solo_obligatorias=False).actuales().select_related("inciso")
    por_inciso: dict[Inciso, list[Tramo]] = {}
    for tramo in tramos.defer("memoria").order_by("inciso__numero", "desde"):
        por_inciso.setdefault(tramo.inciso, []).append(tramo)
    hojas = []
    for inciso, suyos in por_inciso.items():
        renglones = []
        for periodo in periodos(base, poliza.dia(suyos[0].desde), min(fin_real(poliza), poliza.dia(suyos[-1].hasta))):
            tramo = next(uno for uno in suyos if poliza.dia(uno.hasta) > periodo.desde)
            declarada, abierto = declaradas.get((inciso.pk, periodo.desde)), se_declara_desde(base, periodo) <= hoy
            renglones.append(Renglon(periodo, abierto, declarada, Decimal(tramo.datos["cantidad"])))
        hojas.append(Hoja(inciso, base, renglones))
    return hojas
