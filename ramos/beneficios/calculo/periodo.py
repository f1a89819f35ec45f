"""The indemnity period. It starts with the damage and is never cut short by the policy's expiry."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.errores import DatosInvalidos
from nucleo.fechas import UN_DIA, Calendario, sumar_meses
from tarifas.contrato.tarifa import Tarifa


@dataclass(frozen=True)
class Lapso:
    """From ``desde`` up to, and not including, ``hasta``."""

    desde: date
    hasta: date

    @property
    def dias(self) -> int:
        return max((self.hasta - self.desde).days, 0)

    @property
    def meses(self) -> Decimal:
        """Whole calendar months, and the days left over as a share of the calendar months they fall in."""
        enteros = 0
        while sumar_meses(self.desde, enteros + 1) <= self.hasta:
            enteros += 1
        resto = Lapso(sumar_meses(self.desde, enteros), self.hasta)
        return enteros + sum((Decimal(mes.dias) / _mes_de(mes.desde).dias for mes in resto.por_meses()), Decimal(0))

    def por_meses(self) -> list["Lapso"]:
        partes, desde = [], self.desde
        while desde < self.hasta:
            partes.append(Lapso(desde, min(_mes_de(desde).hasta, self.hasta)))
            desde = partes[-1].hasta
        return partes

    def dentro_de(self, otro: "Lapso") -> "Lapso":
        return Lapso(max(self.desde, otro.desde), min(self.hasta, otro.hasta))

    def primeros(self, dias: int) -> "Lapso":
        return Lapso(self.desde, min(self.hasta, self.desde + timedelta(dias)))

    def dias_habiles(self, calendario: Calendario) -> int:
        return sum(calendario.es_habil(self.desde + timedelta(n)) for n in range(self.dias))

    @classmethod
    def del_tramo(cls, tramo: Datos) -> "Lapso":
        """People write a slice's last day, which it includes."""
        return cls(tramo["desde"], tramo["hasta"] + UN_DIA)


def _mes_de(dia: date) -> Lapso:
    return Lapso(dia.replace(day=1), sumar_meses(dia.replace(day=1), 1))


def de_indemnizacion(
    tarifa: Tarifa, inciso: Datos, siniestro: date, ajuste: Datos, calendario: Calendario
) -> tuple[Lapso, str]:
    """The period, and what ends it."""
    p, desde = tarifa.parametros, ajuste.get("inicio_interrupcion") or siniestro
    if desde < siniestro:
        raise DatosInvalidos({"inicio_interrupcion": "La interrupción no puede empezar antes del daño."})
    if ajuste["fin"] <= desde:
        raise DatosInvalidos({"fin": "Debe ser posterior al día en que empezó la interrupción."})
    natural = (ajuste["fin"], "fin del tiempo de reparación" if p["fin_periodo"] == "reparacion" else "reanudación")
    if dias := ajuste.get("reposicion_dias"):
        ultimo = calendario.sumar(ajuste["fin"] - UN_DIA, dias, p["reposicion_unidad"])  # the day of resuming counts
        natural = (ultimo + UN_DIA, "reposición de existencias")
    if ajuste.get("recuperacion"):
        natural = max(natural, (ajuste["recuperacion"], "recuperación de las ventas"))
    topes = [natural]
    if inciso.get("meses"):
        topes.append((sumar_meses(desde, inciso["meses"]), "meses contratados"))
    if ajuste["origen"] == "acceso":
        topes.append((desde + timedelta(p["acceso_dias"]), "días de acceso prohibido que cubre la póliza"))
    if ajuste["origen"] == "materia_prima":
        topes.append((desde + timedelta(ajuste["dias_de_materia"]), "días que habría durado la materia prima"))
    hasta, motivo = min(topes, key=lambda tope: tope[0])
    return Lapso(desde, hasta), motivo
