"""Issuing a policy, or recording one that another system issued."""

import re

from nucleo import reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from nucleo.services.folios import tomar_folio
from nucleo.services.transacciones import bloquear, servicio
from polizas.efecto import Efecto, Previsto
from polizas.entradas import Propuesta
from polizas.models import IncisoSolicitado, Poliza, Solicitud
from polizas.permisos import IMPORTAR_CARTERA, SUSCRIBIR
from polizas.services import asiento, papeleria, propuestas, solicitudes
from polizas.services.valuacion import COLUMNAS
from tarifas.contrato.registro import ramos

Estado = Solicitud.Estado


def serie_de(ramo: str) -> str:
    return ramo[:3].upper()


def _heredar_identidades(efecto: Efecto, anterior: Poliza) -> None:
    """An inciso that keeps its number in a renewal is the same inciso."""
    bloquear(anterior)
    if renovacion := Poliza.objects.filter(anterior=anterior).first():
        raise ErrorDeNegocio(f"La póliza {anterior.numero} ya se renovó con la {renovacion.numero}.")
    for numero, identidad in anterior.incisos.values_list("numero", "identidad"):
        if numero in efecto.incisos:
            efecto.incisos[numero].identidad = identidad


def prever_emision(usuario: Usuario, solicitud: Solicitud) -> tuple[Efecto, Previsto]:
    exigir(usuario, SUSCRIBIR)
    efecto = solicitudes.efecto_de(usuario, solicitud).efecto
    return efecto, asiento.prever(efecto)


@servicio
def emitir(usuario: Usuario, solicitud: Solicitud, revision: int | None = None) -> Poliza:
    """A solicitud that is only received is accepted in the same act. Issuing again gives the same policy."""
    exigir(usuario, SUSCRIBIR)
    solicitudes.tomar(usuario, solicitud, Estado.RECIBIDA, Estado.ACEPTADA, Estado.EMITIDA, revision=revision)
    if solicitud.estado == Estado.EMITIDA:
        return Poliza.objects.get(solicitud=solicitud)
    solicitudes.exigir_requisitos(solicitud)
    primas_de_la_solicitud = dict(solicitud.incisos.values_list("numero", "prima"))
    cotizado = solicitudes.efecto_de(usuario, solicitud)
    efecto = cotizado.efecto
    if solicitud.renueva:
        _heredar_identidades(efecto, solicitud.renueva)
    previsto = asiento.exigir_sin_vetos(efecto)
    solicitudes.exigir_facultades(usuario, solicitud, efecto, previsto.referencias)
    distintos = [uno for uno in cotizado.incisos if uno.prima != primas_de_la_solicitud[uno.numero]]
    IncisoSolicitado.objects.bulk_update(distintos, [*COLUMNAS, "prima", "coberturas", "extras"], batch_size=100)
    solicitudes.resolver(usuario, solicitud, Estado.EMITIDA, "Aceptó la solicitud y emitió su póliza")
    efecto.poliza.numero = tomar_folio(serie_de(solicitud.ramo.clave))
    asiento.asentar(efecto)
    papeleria.documentar(efecto)
    return efecto.poliza


@servicio
def importar(
    usuario: Usuario, propuesta: Propuesta, numero: str, *, anterior: Poliza | None = None, facturar: bool = True
) -> Poliza:
    """A policy already on risk keeps its number and, through ``prima_pactada``, the premium really charged.

    It is not underwritten again, and no paper or notice goes out. Without ``facturar`` it waits for the recibos
    that it already had.
    """
    exigir(usuario, IMPORTAR_CARTERA)
    numero = numero.strip()
    if not 0 < len(numero) <= 40 or not numero.isprintable():
        raise DatosInvalidos({"numero": "El número de póliza lleva de 1 a 40 caracteres."})
    if any(re.fullmatch(rf"{serie_de(ramo.clave)}-\d{{6,}}", numero) for ramo in ramos()):
        raise DatosInvalidos({"numero": f"«{numero}» tiene la forma de los folios nuevos; agréguele un prefijo."})
    if Poliza.objects.filter(numero=numero).exists():
        raise DatosInvalidos({"numero": f"Ya existe la póliza {numero}."})
    if propuesta.contratante is None:
        raise DatosInvalidos({"contratante": "Indique quién contrata el seguro."})
    if propuesta.version.estado == propuesta.version.Estado.BORRADOR:
        raise ErrorDeNegocio(f"{propuesta.version} aún es un borrador.")
    efecto = propuestas.calcular(usuario, propuesta).efecto
    efecto.solicitud, poliza = None, efecto.poliza
    poliza.numero, poliza.importada, poliza.entregada = numero, True, min(propuesta.inicio, reloj.hoy())
    efecto.facturar, poliza.anterior = facturar, anterior
    if anterior:
        _heredar_identidades(efecto, anterior)
    asiento.asentar(efecto)
    return poliza
