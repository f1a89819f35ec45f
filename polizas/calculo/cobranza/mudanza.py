"""Spreading over a policy's covers the recibos that another system issued only as totals."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from nucleo.dinero import CERO, repartir
from nucleo.errores import DatosInvalidos
from polizas.calculo.cobranza.cargo import Cargo, Concepto
from tarifas.contrato.tarifa import Cobertura


class Importes(NamedTuple):
    neta: Decimal
    recargo: Decimal
    derecho: Decimal
    iva: Decimal


def desglosar(
    recibos: Sequence[Importes], primas: Mapping[str, Decimal], coberturas: Mapping[str, Cobertura]
) -> list[Cargo]:
    """Each recibo keeps its amounts, and each cover ends with exactly its premium. Credit notes must come first.

    IVA goes only to the covers that bear it.
    """
    cubiertas = [coberturas[clave] for clave in sorted(primas)]
    pesos = [primas[una.clave] for una in cubiertas]
    gravados = [peso * (una.iva_pct or 0) for una, peso in zip(cubiertas, pesos, strict=True)]
    faltan, cargos = pesos, []
    for recibo in recibos:
        if recibo.iva and not any(gravados):
            raise DatosInvalidos({"iva": "Las coberturas de esta póliza no causan IVA."})
        netas = repartir(recibo.neta, faltan if any(faltan) else pesos)
        faltan = [falta - neta for falta, neta in zip(faltan, netas, strict=True)]
        ivas = repartir(recibo.iva, gravados) if recibo.iva else [CERO] * len(pesos)
        partes = zip(netas, repartir(recibo.recargo, pesos), repartir(recibo.derecho, pesos), ivas, strict=True)
        conceptos = (
            Concepto(una.clave, una.nombre, una.iva_pct, una.clave_sat, una.obligatoria, *importes)
            for una, importes in zip(cubiertas, partes, strict=True)
        )
        cargos.append(Cargo(tuple(uno for uno in conceptos if uno.total or uno.neta)))
    return cargos
