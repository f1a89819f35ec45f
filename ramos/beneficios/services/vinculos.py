"""Quoting on top of one of our own policies, and bringing the linked policies' figures up to date."""

from dataclasses import replace
from datetime import date

from nucleo.campos import Datos, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Usuario
from nucleo.permisos import exigir
from polizas.entradas import Propuesta
from polizas.models import Borrador, Poliza, Solicitud
from polizas.permisos import CAPTURAR
from ramos.beneficios.campos.riesgo import de_poliza
from ramos.beneficios.selectors.vinculos import al_dia
from ramos.incendio.selectors.bienes import Terminos, riesgo_de
from ramos.incendio.services.cambios import cambiar
from tarifas.contrato.tarificacion import Contrato
from tarifas.selectors.versiones import tarifa_de


def apoyada_en(usuario: Usuario, propuesta: Propuesta, soporte: Poliza, ubicacion: str = "") -> Propuesta:
    """The proposal with that policy's figures, parties and expiry. Other insurers' rows stay as given."""
    fin, fila = soporte.dia(soporte.fin), {"propia": True, "numero": soporte.numero, "ubicacion": ubicacion}
    datos = {**propuesta.datos, "vinculos": [fila]}
    contrato = Contrato(tarifa_de(propuesta.version), propuesta.inicio, fin, datos, soporte.contrato().serie)
    filas = [*al_dia(usuario, contrato, propuesta.inicio), *propuesta.datos.get("vinculos", ())]
    return replace(
        propuesta,
        datos={**datos, "vinculos": filas},
        fin=propuesta.fin or (fin if fin > propuesta.inicio else None),
        contratante=soporte.contratante,
        asegurado=soporte.asegurado,
        agente=soporte.agente,
    )


def actualizar(
    usuario: Usuario, terminos: Terminos, datos: Datos, efecto: date | None = None, revision: int | None = None
) -> Solicitud | Borrador:
    """Our own policies are read afresh. On a policy, the endoso charges or returns the change of rate pro rata."""
    exigir(usuario, CAPTURAR)
    contrato = riesgo_de(terminos, efecto)[0]
    pedido = replace(contrato, datos=validar(de_poliza(contrato.tarifa), {**contrato.datos, **datos}))
    nuevos = {**pedido.datos, "vinculos": tuple(al_dia(usuario, pedido, efecto or contrato.inicio))}
    if isinstance(terminos, Poliza) and nuevos == contrato.datos:
        raise ErrorDeNegocio("En esa fecha nada difiere de lo que ya dice la póliza.")
    return cambiar(usuario, terminos, "Cambio en el seguro de daños", datos=nuevos, efecto=efecto, revision=revision)
