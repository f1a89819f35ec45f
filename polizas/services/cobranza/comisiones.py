"""Settling agents' commissions."""

from datetime import date

from nucleo import formato, reloj
from nucleo.errores import DatosInvalidos, ErrorDeNegocio
from nucleo.models import Persona, Usuario, suma
from nucleo.permisos import exigir
from nucleo.services.bitacora import anotar
from nucleo.services.correo import enviar_correo
from nucleo.services.documentos import pedir_documento
from nucleo.services.folios import tomar_folio
from nucleo.services.meses import mes_contable
from nucleo.services.transacciones import bloquear, servicio
from polizas.documentos.cobranza import ESTADO_DE_AGENTE
from polizas.models.cobranza import LiquidacionDeAgente, PrimaCobrada
from polizas.permisos import COBRAR


@servicio
def liquidar_comisiones(usuario: Usuario, agente: Persona, moneda: str, corte: date) -> LiquidacionDeAgente:
    """Everything earned up to ``corte`` and not yet settled. A negative balance waits for the next statement."""
    exigir(usuario, COBRAR)
    if corte > reloj.hoy():
        raise DatosInvalidos({"corte": "La fecha de corte no puede ser futura."})
    pendientes = PrimaCobrada.objects.filter(agente=bloquear(agente), moneda=moneda, liquidacion=None, fecha__lte=corte)
    renglones = PrimaCobrada.objects.filter(pk__in=list(pendientes.values_list("pk", flat=True)))
    totales = renglones.aggregate(p=suma("prima"), c=suma("comision"), i=suma("iva_de_comision"))
    if totales["c"] <= 0:
        raise ErrorDeNegocio(f"{agente} no tiene comisiones a su favor en {moneda} al {formato.fecha(corte)}.")
    liquidacion = LiquidacionDeAgente.objects.create(
        creado_por=usuario,
        agente=agente,
        moneda=moneda,
        corte=corte,
        prima=totales["p"],
        comision=totales["c"],
        iva=totales["i"],
        mes=mes_contable(),
        folio=tomar_folio("COM"),
    )
    renglones.update(liquidacion=liquidacion)
    anotar(usuario, liquidacion, "Liquidó las comisiones", formato.dinero(liquidacion.total, moneda))
    documento = pedir_documento(usuario, ESTADO_DE_AGENTE, liquidacion)
    cuerpo = f"Le enviamos su estado de cuenta de comisiones al {formato.fecha(corte)}."
    enviar_correo(usuario, agente.correo, str(liquidacion), cuerpo, [documento], objeto=liquidacion)
    return liquidacion
