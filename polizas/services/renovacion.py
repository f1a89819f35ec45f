"""Renewal offers: a quote for the next term, on the tariff and the values in force by then."""

from dataclasses import replace

from nucleo.campos import Datos, Esquema, de_json
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.services.transacciones import bloquear, servicio
from polizas.entradas import IncisoPropuesto, Propuesta
from polizas.models import Poliza, Solicitud, Tramo
from polizas.selectors.siniestralidad import siniestros_por_inciso
from polizas.services import borradores, solicitudes
from polizas.services.propuestas import fin_del_producto
from tarifas.selectors.versiones import tarifa_de, version_vigente


def impedimento(poliza: Poliza) -> str:
    """Why the policy cannot be renewed; empty if it can."""
    if not poliza.tarifa.parametros.get("renovable", True):
        return "El producto no se renueva: cada ciclo lleva una solicitud nueva."
    if poliza.cancelada:
        return f"La póliza {poliza.numero} no llega al fin de su vigencia."
    if renovacion := Poliza.objects.filter(anterior=poliza).first():
        return f"La póliza {poliza.numero} ya se renovó con la {renovacion.numero}."
    return ""


def _solo(esquema: Esquema, datos: Datos) -> Datos:
    return {campo.clave: datos[campo.clave] for campo in esquema if campo.clave in datos}


def _propuesta(poliza: Poliza) -> Propuesta:
    ramo, inicio = poliza.ramo, poliza.dia(poliza.fin)
    version = version_vigente(poliza.version.producto, inicio)
    tarifa, anterior = tarifa_de(version), poliza.contrato()
    fin = fin_del_producto(version, inicio, poliza.datos)
    contrato = replace(anterior, tarifa=tarifa, inicio=inicio, fin=fin)
    vigentes = Tramo.objects.filter(poliza=poliza, hasta=poliza.fin, solo_obligatorias=False).actuales()
    tramos = list(vigentes.select_related("inciso", "asegurado", "beneficiario").defer("memoria"))
    antes = ramo.campos_inciso(poliza.tarifa, anterior.datos)
    riesgos = [de_json(antes, tramo.datos) for tramo in tramos]
    contrato = replace(contrato, datos=ramo.renovar_poliza(replace(contrato, incisos=riesgos)))
    despues, siniestros = ramo.campos_inciso(tarifa, contrato.datos), siniestros_por_inciso(poliza)
    incisos = [
        IncisoPropuesto(
            _solo(despues, ramo.renovar(contrato, riesgo, siniestros[tramo.inciso.numero])),
            tramo.asegurado,
            tramo.beneficiario,
            numero=tramo.inciso.numero,
        )
        for tramo, riesgo in zip(tramos, riesgos, strict=True)
    ]
    return Propuesta(
        version,
        inicio,
        incisos,
        datos=_solo(ramo.campos_poliza(tarifa), contrato.datos),
        contratante=poliza.contratante,
        asegurado=poliza.asegurado,
        beneficiario=poliza.beneficiario,
        agente=poliza.agente,
        habilitador=poliza.habilitador,
        plan=poliza.plan if tarifa.filas("planes_de_pago", clave=poliza.plan) else "",
        coaseguro=poliza.coaseguro,
    )


@servicio
def ofrecer_renovacion(usuario: Usuario, poliza: Poliza) -> Solicitud:
    """An offer that is still open is returned rather than repeated."""
    borradores.exigir_acceso(usuario, poliza)
    if razon := impedimento(bloquear(poliza)):
        raise ErrorDeNegocio(razon)
    abierta = poliza.ofertas.filter(estado__in=Solicitud.ABIERTAS).last()
    if abierta and not abierta.vencida:
        return abierta
    return solicitudes.guardar(usuario, _propuesta(poliza), recibir=False, renueva=poliza)
