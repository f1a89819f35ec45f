"""Triangles and earned premium from the ledgers."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import F, Min, Q
from django.db.models.functions import TruncMonth

from nucleo.dinero import CIEN
from nucleo.models import suma
from reservas.calculo.conceptos import Segmento
from reservas.calculo.indicacion import AJUSTE
from reservas.calculo.triangulo import Triangulo, de_movimientos
from reservas.selectors.partidas import (
    devengada_por_periodo,
    directas,
    finales_de_periodo,
    segmentos,
    versiones_emitidas,
)
from siniestros.models import Asiento, Clase
from tarifas.selectors.versiones import tarifa_de

BASES = {"ocurridos": "Ocurridos", "pagados": "Pagados"}


@dataclass(frozen=True)
class Cartera:
    """An accounting ramo in one currency, or a product. ``filtro`` suits posted lines and claim entries alike."""

    nombre: str
    moneda: str
    filtro: Q
    segmento: Segmento | None = None


def de_segmento(segmento: Segmento) -> Cartera:
    filtro = Q(moneda=segmento.moneda, ramo_contable=segmento.ramo)
    return Cartera(f"Ramo {segmento}", segmento.moneda, filtro, segmento)


def carteras() -> dict[str, Cartera]:
    productos = {version.producto for version in versiones_emitidas()}
    return {segmento.clave: de_segmento(segmento) for segmento in segmentos()} | {
        uno.clave: Cartera(f"Producto {uno.nombre}", uno.moneda, Q(poliza__version__producto=uno))
        for uno in sorted(productos, key=str)
    }


def triangulo_de(cartera: Cartera, corte: date, meses: int, base: str = "ocurridos") -> Triangulo:
    """By date of loss and accounting month, so a closed month's diagonal never changes. Late interest is left out."""
    importe = F("pagado") if base == "pagados" else F("pagado") + F("reserva")
    asientos = Asiento.objects.filter(cartera.filtro, mes__lte=corte).exclude(clase=Clase.MORA)
    return de_movimientos(asientos.values_list(TruncMonth("ocurrido"), "mes").annotate(t=suma(importe)), corte, meses)


def _a_tarifa_actual() -> dict[int, Decimal]:
    """By version: the general rate changes that its product has had since."""
    versiones = sorted(versiones_emitidas(), key=lambda version: version.numero)
    niveles = {version: CIEN + tarifa_de(version).parametros[AJUSTE] for version in versiones}
    actuales = {version.producto_id: nivel for version, nivel in niveles.items()}
    return {version.pk: actuales[version.producto_id] / nivel for version, nivel in niveles.items()}


def primer_dia(cartera: Cartera, corte: date) -> date | None:
    """When its first premium began to earn."""
    primero: date | None = directas(corte).filter(cartera.filtro).aggregate(dia=Min("desde"))["dia"]
    return primero


def primas_de(cartera: Cartera, corte: date, meses: int, periodos: int, nivelar: bool = False) -> list[Decimal]:
    """Gross premium earned in each of the last periods, oldest first."""
    finales = finales_de_periodo(corte, meses, periodos)
    return devengada_por_periodo(cartera.filtro, finales, _a_tarifa_actual() if nivelar else None)
