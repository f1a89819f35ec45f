"""Taking a claim through the real services, each step by the person whose job it is."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from nucleo.campos import Datos
from nucleo.demostracion import Escenario
from nucleo.models import Facultad
from nucleo.permisos import Rol
from nucleo.services.autoridad import excesos
from polizas.models import Poliza
from siniestros.models import Estado, OrdenDePago, Siniestro
from siniestros.selectors.saldos import aprobado_sin_ordenar
from siniestros.services.ajustes import ajustar, aprobar_ajuste
from siniestros.services.avisos import avisar
from siniestros.services.finiquitos import aceptar_finiquito, emitir_finiquito
from siniestros.services.ordenes import ordenar_pago
from siniestros.services.pagos import registrar_pago
from siniestros.services.resoluciones import cerrar
from siniestros.services.tramite import asignar


def _dar_un_paso(
    equipo: Escenario, siniestro: Siniestro, datos: Datos, comunes: Datos, adeudos: Mapping[str, Decimal]
) -> None:
    jefe, ajustador = equipo[Rol.JEFE_SINIESTROS], equipo[Rol.AJUSTADOR]
    match siniestro.estado:
        case Estado.AVISADO:
            asignar(jefe, siniestro, ajustador)
        case Estado.EN_AJUSTE:
            ajustar(siniestro.ajustador or jefe, siniestro, datos, comunes)
        case Estado.POR_APROBAR:
            ajuste = siniestro.ajustes.latest("numero")
            le_toca = ajuste.creado_por_id != jefe.pk and not excesos(
                jefe, {Facultad.PAGO: ajuste.importe}, siniestro.moneda
            )
            aprobar_ajuste(jefe if le_toca else equipo["direccion"], ajuste)
        case Estado.APROBADO if aprobado_sin_ordenar(siniestro):
            emitir_finiquito(jefe, siniestro, adeudos)
        case Estado.POR_ACEPTAR:
            aceptar_finiquito(jefe, siniestro.finiquitos.latest("pk"))
        case Estado.ACEPTADO:
            ordenar_pago(jefe, siniestro.finiquitos.latest("pk"))
        case Estado.POR_PAGAR:
            for orden in siniestro.ordenes.filter(estado=OrdenDePago.Estado.EMITIDA):
                registrar_pago(equipo[Rol.COBRANZA], orden, referencia="Transferencia de muestra")
        case Estado.APROBADO:
            cerrar(jefe, siniestro, "La pérdida no supera lo que queda a cargo del asegurado.")
        case _:
            cerrar(jefe, siniestro)


def continuar(
    equipo: Escenario,
    siniestro: Siniestro,
    ajuste: Datos | None = None,
    hasta: str = Estado.CERRADO,
    comunes: Datos | None = None,
    adeudos: Mapping[str, Decimal] | None = None,
) -> Siniestro:
    """Stops at the state named, or when the claim ends."""
    siniestro.refresh_from_db(fields=["estado"])
    while siniestro.estado != hasta and siniestro.abierto:
        _dar_un_paso(equipo, siniestro, ajuste or {}, comunes or {}, adeudos or {})
    return siniestro


def llevar(
    equipo: Escenario,
    poliza: Poliza,
    ocurrencia: datetime,
    causa: str,
    ajuste: Datos | None = None,
    incisos: Sequence[int] = (1,),
    hasta: str = Estado.CERRADO,
    comunes: Datos | None = None,
    adeudos: Mapping[str, Decimal] | None = None,
    **aviso: Any,
) -> Siniestro:
    siniestro = avisar(equipo[Rol.JEFE_SINIESTROS], poliza, incisos, ocurrencia, causa, **aviso)
    return continuar(equipo, siniestro, ajuste, hasta, comunes, adeudos)
