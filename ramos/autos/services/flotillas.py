"""Settling a fleet's plan, and renewing it on its own experience."""

from dataclasses import replace

from nucleo import formato
from nucleo.dinero import repartir
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.transacciones import bloquear, servicio
from polizas.models import Movimiento, Poliza, Solicitud
from polizas.permisos import SUSCRIBIR
from polizas.services.cargos import ajustar_prima
from polizas.services.renovacion import ofrecer_renovacion
from polizas.services.solicitudes import modificar, propuesta_de
from ramos.autos.calculo import claves as c
from ramos.autos.selectors import flotillas
from ramos.autos.selectors.polizas import modalidad_de


def _tomar(usuario: Usuario, poliza: Poliza) -> None:
    exigir(usuario, SUSCRIBIR)
    if modalidad_de(bloquear(poliza)) != c.FLOTILLA:
        raise ErrorDeNegocio(f"La póliza {poliza.numero} no es de una flotilla.")


@servicio
def liquidar_plan(usuario: Usuario, poliza: Poliza) -> Movimiento:
    """Post what the dividend or the retrospective premium still owes, spread over the premium that it rests on."""
    _tomar(usuario, poliza)
    plan = flotillas.plan_de(poliza)
    if plan is None:
        raise ErrorDeNegocio("La póliza no pactó dividendo ni prima retrospectiva.")
    if razon := flotillas.impedimento(poliza, plan):
        raise ErrorDeNegocio(razon)
    llaves = flotillas.partidas_de_riesgo(poliza).values_list("inciso__numero", "cobertura")
    sumas = llaves.annotate(total=suma("importe")).order_by("inciso__numero", "cobertura")
    primas = {(numero, cobertura): prima for numero, cobertura, prima in sumas if prima > 0}
    if not primas:
        raise ErrorDeNegocio("La póliza no devengó prima.")
    importes = dict(zip(primas, repartir(plan.saldo, list(primas.values())), strict=True))
    concepto, motivo = flotillas.CONCEPTOS[poliza.datos["plan"]], f"{plan.nombre} de la flotilla."
    return ajustar_prima(usuario, poliza, importes, concepto, motivo, memoria=plan.memoria)


@servicio
def renovar_con_experiencia(usuario: Usuario, poliza: Poliza, metodo: str) -> Solicitud:
    """The renewal offer, with the adjustment that one method indicates today."""
    _tomar(usuario, poliza)
    calculo = flotillas.historial_de(poliza).ajustes.get(metodo)
    if calculo is None:
        raise ErrorDeNegocio("La flotilla aún no tiene experiencia para ese método.")
    oferta, ajuste = ofrecer_renovacion(usuario, poliza), round(calculo.ajuste_pct, 2)
    propuesta = propuesta_de(oferta)
    datos = {**propuesta.datos, "experiencia": "pactada", "experiencia_pct": ajuste}
    modificar(usuario, oferta, replace(propuesta, datos=datos))
    anotar(usuario, oferta, "Aplicó la experiencia", f"{flotillas.METODOS[metodo]}: {formato.porcentaje(ajuste)}.")
    return oferta
