"""Rating with the version's general adjustment, which no ramo needs to know about."""

from dataclasses import replace
from decimal import Decimal

from nucleo import formato
from nucleo.campos import Datos
from nucleo.dinero import CERO, CIEN, redondear
from nucleo.memoria import Linea
from tarifas.contrato.ramo import Ramo
from tarifas.contrato.tarificacion import Contrato, Tarificacion


def _ajuste_pct(contrato: Contrato) -> Decimal:
    return contrato.tarifa.parametros.get("ajuste_general_pct") or CERO


def prima_de(ramo: Ramo, contrato: Contrato, inciso: Datos) -> Decimal:
    """The total of ``tarificar``, for rating a whole book, where nobody reads the steps."""
    factor = 1 + _ajuste_pct(contrato) / CIEN
    return sum((redondear(una.prima * factor) for una in ramo.tarificar(contrato, inciso).coberturas), CERO)


def tarificar(ramo: Ramo, contrato: Contrato, inciso: Datos) -> Tarificacion:
    """What the rest of the system calls instead of ``ramo.tarificar``."""
    base = ramo.tarificar(contrato, inciso)
    ajuste = _ajuste_pct(contrato)
    if not ajuste:
        return base
    factor = 1 + ajuste / CIEN
    ajustada = replace(base, coberturas=[replace(una, prima=redondear(una.prima * factor)) for una in base.coberturas])
    entradas = f"{formato.porcentaje(ajuste)} sobre {formato.dinero(base.prima, contrato.tarifa.moneda, codigo=False)}"
    linea = Linea(
        "Prima con el ajuste general de la tarifa", ajustada.prima, entradas=entradas, factor=factor, total=True
    )
    return replace(ajustada, memoria=(*base.memoria, linea))
