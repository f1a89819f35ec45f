"""Insured value in one place at one time, against limits, the tariff's mix and loss scenarios."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.db.models import Count, Q, QuerySet

from nucleo.dinero import CERO, CIEN, redondear
from nucleo.models import suma
from polizas.models import Tramo
from polizas.selectors.cobranza import con_cesacion
from ramos.agricola.calculo.programa import riesgos_cubiertos
from ramos.agricola.models import EscenarioDePerdida, LimiteDeCumulo, Suspension
from ramos.agricola.models.cumulos import Ambito
from ramos.agricola.selectors.cartera import polizas_agricolas
from reaseguro.selectors.neto import neto_de_escenario
from tarifas.selectors.versiones import tarifa_de


@dataclass(frozen=True)
class Exposicion:
    version: int
    zona: str
    cultivo: str
    riesgos: Sequence[str]
    suma: Decimal
    predios: int = 1

    def cae_en(self, ambito: Ambito, cultivo: str = "") -> bool:
        en_la_zona = not ambito.zonas or self.zona in ambito.zonas
        return en_la_zona and ambito.riesgo in ("", *self.riesgos) and cultivo in ("", self.cultivo)


def tramos_expuestos(instante: datetime, moneda: str) -> QuerySet[Tramo]:
    """In force, and not lapsed for non-payment."""
    polizas = con_cesacion(polizas_agricolas().filter(version__producto__moneda=moneda, fin__gt=instante))
    al_corriente = polizas.filter(Q(cesa_el=None) | Q(cesa_el__gt=instante))
    return Tramo.objects.actuales().en(instante).filter(poliza__in=al_corriente.values("pk"))


def _riesgos(version: int, opcionales: Sequence[str] | None) -> list[str]:
    return riesgos_cubiertos(tarifa_de(version), {"riesgos_opcionales": opcionales or ()})


def exposiciones(instante: datetime, moneda: str) -> list[Exposicion]:
    grupos = tramos_expuestos(instante, moneda).values_list(
        "poliza__version", "zona", "clase", "poliza__datos__riesgos_opcionales"
    )
    return [
        Exposicion(version, zona, cultivo, _riesgos(version, opcionales), total, predios)
        for version, zona, cultivo, opcionales, total, predios in grupos.annotate(
            total=suma("suma_asegurada"), predios=Count("pk")
        )
    ]


def usado(limite: LimiteDeCumulo, expuesto: Iterable[Exposicion]) -> Decimal:
    return sum((una.suma for una in expuesto if una.cae_en(limite, limite.cultivo)), CERO)


def suspension_de(zona: str, cultivo: str) -> Suspension | None:
    return Suspension.objects.filter(reabierta=None, zona=zona, cultivo__in=("", cultivo)).first()


@dataclass(frozen=True)
class Pml:
    """``cultivos`` holds each crop's insured value, damage share and loss."""

    cultivos: Sequence[tuple[str, Decimal, Decimal, Decimal]]

    @property
    def bruta(self) -> Decimal:
        return sum((perdida for *_, perdida in self.cultivos), CERO)


def _danos(escenario: EscenarioDePerdida) -> dict[str, Decimal]:
    return {fila["cultivo"]: Decimal(fila["dano_pct"]) for fila in escenario.danos}


def pml_bruta(escenario: EscenarioDePerdida, expuesto: Iterable[Exposicion]) -> Pml:
    sumas: dict[str, Decimal] = defaultdict(Decimal)
    for una in expuesto:
        if una.cae_en(escenario):
            sumas[una.cultivo] += una.suma
    return Pml(
        [
            (cultivo, sumas[cultivo], dano, redondear(sumas[cultivo] * dano / CIEN))
            for cultivo, dano in _danos(escenario).items()
        ]
    )


def pml_neta(escenario: EscenarioDePerdida, instante: datetime) -> Decimal:
    danos = _danos(escenario)
    tramos = tramos_expuestos(instante, escenario.moneda).filter(clase__in=danos)
    polizas = tramos.values_list("poliza", "poliza__version", "poliza__datos__riesgos_opcionales").distinct()
    riesgos = {poliza: _riesgos(version, opcionales) for poliza, version, opcionales in polizas}
    perdidas = [
        (tramo, tramo.suma_asegurada * danos[tramo.clase] / CIEN)
        for tramo in tramos.only("poliza_id", "inciso_id", "zona", "clase", "suma_asegurada")
        if Exposicion(0, tramo.zona, tramo.clase, riesgos[tramo.poliza_id], tramo.suma_asegurada).cae_en(escenario)
    ]
    return neto_de_escenario(perdidas, instante, escenario.moneda)
