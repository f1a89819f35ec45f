"""A solicitud or a policy as a ramo's arithmetic sees it."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from nucleo import reloj
from nucleo.campos import Datos, de_json
from polizas.models import Poliza, Solicitud
from polizas.selectors.vigor import poliza_en
from tarifas.contrato.tarificacion import Contrato

Terminos = Poliza | Solicitud


def dentro_de_la_vigencia(poliza: Poliza, dia: date | None = None) -> datetime:
    """That day, or now, moved to the nearer end of the term if it falls outside."""
    instante = poliza.instante(dia) if dia else reloj.ahora()
    return max(min(instante, poliza.fin_efectivo - timedelta(seconds=1)), poliza.inicio)


def riesgo_de(terminos: Terminos, dia: date | None = None) -> tuple[Contrato, dict[int, Datos]]:
    """The contract with its incisos, and those same incisos by number."""
    if isinstance(terminos, Solicitud):
        contrato, guardados = terminos.contrato(), terminos.incisos.order_by("numero").values_list("numero", "datos")
    else:
        instante = dentro_de_la_vigencia(terminos, dia)
        contrato = poliza_en(terminos, instante).contrato
        tramos = terminos.tramos.filter(sustituido=None, desde__lte=instante, hasta__gt=instante)
        guardados = tramos.order_by("inciso__numero").values_list("inciso__numero", "datos")  # type: ignore[assignment]
    esquema = terminos.ramo.campos_inciso(contrato.tarifa, contrato.datos)
    incisos: dict[int, Datos] = {numero: de_json(esquema, datos) for numero, datos in guardados}
    return replace(contrato, incisos=list(incisos.values())), incisos
