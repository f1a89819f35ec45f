"""Putting a worksheet's result into an open solicitud or, through a draft endoso, into a policy."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from nucleo.campos import Datos
from nucleo.models import Usuario
from nucleo.permisos import exigir
from polizas.entradas import Propuesta
from polizas.models import Borrador, Poliza, Solicitud
from polizas.permisos import CAPTURAR
from polizas.services.endosos import preparar_endoso
from polizas.services.solicitudes import modificar, propuesta_de
from ramos.incendio.calculo.comparacion import en_modalidad
from ramos.incendio.calculo.conjunto import Conjunto
from ramos.incendio.calculo.suscripcion import revisar_hoja_de_pme
from ramos.incendio.selectors.bienes import Terminos, dentro_de_la_vigencia, riesgo_de


def propuesta_con(solicitud: Solicitud, datos: Datos, incisos: Mapping[int, Datos]) -> Propuesta:
    propuesta = propuesta_de(solicitud)
    cambiados = [replace(uno, datos={**uno.datos, **incisos.get(uno.numero or 0, {})}) for uno in propuesta.incisos]
    return replace(propuesta, datos={**propuesta.datos, **datos}, incisos=cambiados)


def cambiar(
    usuario: Usuario,
    terminos: Terminos,
    motivo: str,
    *,
    datos: Datos | None = None,
    incisos: Mapping[int, Datos] | None = None,
    efecto: date | None = None,
    revision: int | None = None,
) -> Solicitud | Borrador:
    """``efecto`` and ``motivo`` are the endoso's; ``revision`` is the solicitud's, as the user saw it."""
    exigir(usuario, CAPTURAR)
    if isinstance(terminos, Poliza):
        efecto = efecto or terminos.dia(dentro_de_la_vigencia(terminos))
        return preparar_endoso(usuario, terminos, efecto, motivo, datos=datos or {}, incisos=incisos or {})
    return modificar(usuario, terminos, propuesta_con(terminos, datos or {}, incisos or {}), revision=revision)


def guardar_hoja_de_pme(
    usuario: Usuario, terminos: Terminos, hoja: Datos, efecto: date | None = None, revision: int | None = None
) -> Solicitud | Borrador:
    contrato = riesgo_de(terminos, efecto)[0]
    revisar_hoja_de_pme(Conjunto(replace(contrato, datos=hoja), contrato.incisos))
    return cambiar(
        usuario, terminos, "Nueva estimación de la pérdida máxima", datos=hoja, efecto=efecto, revision=revision
    )


def elegir_modalidad(
    usuario: Usuario, terminos: Terminos, modalidad: str, primer_riesgo_pct: Decimal
) -> Solicitud | Borrador:
    """For every inciso, each with a limit of its own."""
    incisos = {
        numero: en_modalidad(uno, modalidad, primer_riesgo_pct) for numero, uno in riesgo_de(terminos)[1].items()
    }
    return cambiar(usuario, terminos, "Cambio de modalidad", incisos=incisos)
