"""Reserves, payments on account, expenses, recoveries and reinstatements."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Cuando, Esquema, Tipo
from nucleo.dinero import CERO
from nucleo.informe import Cifra, Informe
from siniestros.calculo.finiquito import Calidad
from siniestros.forms.tramite import dia
from siniestros.models import Afectacion, Clase, OrdenDePago, Recuperacion, Siniestro
from siniestros.permisos import AJUSTAR, APROBAR, PAGAR, REINSTALAR
from siniestros.selectors.saldos import saldos_por_cobertura
from siniestros.services import ordenes, recuperaciones, reinstalaciones, reservas
from siniestros.views.comun import pedir_datos, siniestro_de

_IMPORTE = Campo("importe", "Importe", Tipo.DINERO, positivo=True)
_CUENTA = Campo("cuenta", "CLABE o cuenta bancaria", requerido=False)
_CONCEPTO = Campo("concepto", "Concepto", requerido=False)
_ORDEN_EMITIDA: dict[str, Any] = {
    "boton": "Emitir la orden de pago",
    "destino": None,
    "exito": "Se emitió la orden de pago.",
}


def _por_cobertura(
    request: Peticion,
    siniestro: Siniestro,
    esquema: Esquema,
    servicio: Callable[..., Any],
    *,
    admite: Callable[[Afectacion], Any] = bool,
    previa: Callable[..., Any] | None = None,
    **pagina: Any,
) -> HttpResponseBase:
    """A form that first asks which of the claim's covers it is about."""
    todas = siniestro.afectaciones.select_related("inciso")
    afectaciones = {f"{una.inciso.numero}-{una.cobertura}": una for una in todas if admite(una)}
    if not afectaciones:
        messages.error(request, f"{pagina['titulo']}: ninguna cobertura de este siniestro lo admite.")
        return redirect(siniestro)
    nombres = {clave: str(una) for clave, una in afectaciones.items()}
    if siniestro.poliza.coaseguro:
        nota = "En coaseguro, escriba el importe de todas las aseguradoras juntas: nuestra parte se calcula sola."
        pagina["descripcion"] = f"{pagina.get('descripcion', '')} {nota}".lstrip()
    return pedir_datos(
        request,
        siniestro,
        [Campo("afectacion", "Cobertura", Tipo.OPCION, opciones=nombres, defecto=next(iter(nombres))), *esquema],
        lambda afectacion, **datos: servicio(request.user, afectaciones[afectacion], **datos),
        previa=(lambda afectacion, **datos: previa(afectaciones[afectacion], **datos)) if previa else None,
        **pagina,
    )


@requiere(AJUSTAR)
def estimar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    ayuda = "El daño entero, antes de deducibles. La reserva se calcula con las condiciones de la póliza."
    return pedir_datos(
        request,
        siniestro,
        [
            Campo("perdida", "Pérdida estimada", Tipo.DINERO, defecto=siniestro.perdida_estimada, ayuda=ayuda),
            Campo("motivo", "En qué se basa", requerido=False),
        ],
        lambda **datos: reservas.estimar(request.user, siniestro, **datos),
        titulo="Estimar la pérdida",
        exito="Se actualizó la reserva.",
    )


@requiere(AJUSTAR)
def reservar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    saldos = saldos_por_cobertura(siniestro)

    def previa(afectacion: Afectacion, clase: str, importe: Decimal, motivo: str) -> Informe:
        actual = abs(saldos[afectacion.pk, clase].reserva)
        return Informe("Reserva", [Cifra("Hoy", actual), Cifra("Cambio", importe - actual)], moneda=siniestro.moneda)

    return _por_cobertura(
        request,
        siniestro,
        [
            Campo("clase", "Concepto", Tipo.OPCION, opciones=reservas.RESERVABLES, defecto=Clase.INDEMNIZACION.value),
            Campo("importe", "Lo que falta por pagar o por cobrar", Tipo.DINERO),
            Campo("motivo", "Motivo"),
        ],
        lambda usuario, una, importe, **datos: reservas.reservar(usuario, siniestro, {una: importe}, **datos),
        previa=previa,
        previa_sin=["motivo"],
        titulo="Cambiar una reserva",
        exito="Se actualizó la reserva.",
    )


@requiere(APROBAR)
def anticipar(request: Peticion, token: UUID) -> HttpResponseBase:
    con_nombre, con_factura = (
        Cuando("calidad", (Calidad.TERCERO, Calidad.PROVEEDOR)),
        Cuando("calidad", (Calidad.PROVEEDOR,)),
    )
    esquema = [
        Campo(
            "calidad", "A quién se paga", Tipo.OPCION, opciones=OrdenDePago.CALIDADES, defecto=Calidad.ASEGURADO.value
        ),
        Campo("beneficiario", "Nombre", cuando=con_nombre, ayuda="El de un tercero, tal como irá en el ajuste."),
        _IMPORTE,
        Campo("iva", "IVA de la factura", Tipo.DINERO, defecto=CERO, cuando=con_factura, ayuda="Se suma al importe."),
        _CUENTA,
        _CONCEPTO,
    ]
    return _por_cobertura(
        request,
        siniestro_de(request, token),
        esquema,
        lambda usuario, una, iva, **datos: ordenes.anticipar(usuario, una, iva=iva or CERO, **datos),
        titulo="Pagar a cuenta",
        descripcion="Un anticipo, un pago parcial o la factura de una reparación. El finiquito lo descontará. "
        "En México, un pago parcial fuera de plazo cubre primero la mora.",
        **_ORDEN_EMITIDA,
    )


@requiere(APROBAR)
def gasto(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    iva = Campo("iva", "IVA de la factura", Tipo.DINERO, defecto=CERO, ayuda="Se suma al importe.")
    esquema = [Campo("beneficiario", "A quién se paga"), _IMPORTE, iva, _CUENTA, _CONCEPTO]
    pagina: dict[str, Any] = _ORDEN_EMITIDA | {
        "titulo": "Pagar gastos de ajuste",
        "descripcion": "Honorarios, peritajes y defensa. No consumen la suma asegurada.",
    }
    if siniestro.afectaciones.exists():
        return _por_cobertura(request, siniestro, esquema, ordenes.ordenar_gasto, **pagina)
    return pedir_datos(request, siniestro, esquema, partial(ordenes.ordenar_gasto, request.user, siniestro), **pagina)


@requiere(PAGAR)
def recuperar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    saldos = saldos_por_cobertura(siniestro)

    def previa(afectacion: Afectacion, origen: str, importe: Decimal, **_: Any) -> Informe:
        reparto = recuperaciones.reparto_de(afectacion, origen, importe)
        cifras = [Cifra("Para la aseguradora", reparto.aseguradora), Cifra("Para el asegurado", reparto.asegurado)]
        return Informe("Reparto", cifras, moneda=siniestro.moneda)

    ayuda = "No se cobra al cónyuge del asegurado, a sus parientes hasta el segundo grado ni a quienes dependen de él."
    return _por_cobertura(
        request,
        siniestro,
        [
            Campo("origen", "Origen", Tipo.OPCION, opciones=dict(Recuperacion.Origen.choices)),
            _IMPORTE,
            Campo("pagador", "Quién pagó", ayuda=ayuda if siniestro.poliza.pais == "MX" else ""),
            dia("fecha", "Fecha del cobro"),
        ],
        recuperaciones.registrar_recuperacion,
        admite=lambda una: saldos[una.pk, Clase.INDEMNIZACION].pagado > 0,
        previa=previa,
        previa_sin=["pagador"],
        titulo="Registrar salvamento o recuperación",
        boton="Registrar",
        exito="Se registró la recuperación.",
    )


@requiere(REINSTALAR)
def reinstalar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    maximos, automaticas = reinstalaciones.reinstalables(siniestro), reinstalaciones.automaticas(siniestro)
    if not maximos:
        messages.info(request, "Este siniestro no tiene pagos sin reinstalar.")
        return redirect(siniestro)
    afectaciones = {f"suma_{una.inciso.numero}_{una.cobertura}": una for una in maximos}

    def campo(clave: str, una: Afectacion) -> Campo:
        ayuda = f"Hasta {formato.dinero(maximos[una], siniestro.moneda)}; cero para no reinstalarla."
        ayuda += " La póliza la reinstala sin necesidad de acuerdo." if una in automaticas else ""
        return Campo(clave, str(una), Tipo.DINERO, defecto=maximos[una], maximo=maximos[una], ayuda=ayuda)

    def sumas(importes: dict[str, Decimal]) -> dict[Afectacion, Decimal]:
        return {afectaciones[clave]: importe for clave, importe in importes.items() if importe}

    def previa(desde: date, **importes: Decimal) -> Informe:
        primas, memoria = reinstalaciones.cotizar_reinstalacion(siniestro, sumas(importes), desde)
        cifras = [Cifra("Prima neta", sum(primas.values(), CERO))]
        return Informe("Reinstalación", cifras, memoria=memoria, moneda=siniestro.moneda)

    return pedir_datos(
        request,
        siniestro,
        [
            dia("desde", "A partir del", "Cuando los bienes quedaron reparados o repuestos."),
            *(campo(clave, una) for clave, una in afectaciones.items()),
        ],
        lambda desde, **importes: reinstalaciones.reinstalar_sumas(request.user, siniestro, sumas(importes), desde),
        previa=previa,
        titulo="Reinstalar la suma asegurada",
        descripcion="Se emite un endoso con su recibo.",
        exito="Se reinstaló la suma asegurada.",
    )
