"""Orders of payment: the list, each one's page, paying, voiding and reversing."""

from datetime import date
from functools import partial
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import render

from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Informe
from nucleo.permisos import puede
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from siniestros.documentos.expediente import contexto_de_orden
from siniestros.forms.tramite import dia
from siniestros.models import OrdenDePago
from siniestros.permisos import APROBAR, PAGAR, VER_EXPEDIENTE
from siniestros.selectors.finiquitos import desembolso_de
from siniestros.services.expediente import dia_entre
from siniestros.services.ordenes import anular_orden
from siniestros.services.pagos import registrar_pago
from siniestros.services.reversos import revertir_pago
from siniestros.views.comun import papel_de, papeles_de, pedir_datos


@requiere(VER_EXPEDIENTE)
def lista(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        OrdenDePago.objects.select_related("siniestro").order_by("-pk"),
        [
            Col("Folio", "folio", enlace=True),
            Col("Siniestro", "siniestro.folio", enlace="siniestro.get_absolute_url"),
            Col("Concepto", "tipo"),
            Col("Beneficiario", "beneficiario"),
            Col("Cuenta", "cuenta"),
            Col("Importe", "importe_final", Unidad.DINERO, moneda="siniestro.moneda", orden="principal"),
            Col("Estado", "estado", tonos=OrdenDePago.TONOS),
            Col("Pagada", "pagada", Unidad.FECHA),
        ],
        titulo="Órdenes de pago",
        buscar=("folio", "siniestro__folio", "beneficiario", "referencia"),
        filtros=[
            Filtro("estado", "Estado", OrdenDePago.Estado.choices),
            Filtro("tipo", "Concepto", OrdenDePago.Tipo.choices),
        ],
        vacio="Aún no hay órdenes de pago. Salen de un finiquito aceptado, de un anticipo o de un gasto.",
    )


@requiere(VER_EXPEDIENTE)
def orden(request: Peticion, token: UUID) -> HttpResponseBase:
    orden = papel_de(request, OrdenDePago.objects.all(), token)
    pendiente = orden.estado == OrdenDePago.Estado.EMITIDA
    contexto = {
        "paga": pendiente and puede(request.user, PAGAR),
        "anula": pendiente and puede(request.user, APROBAR) and orden.tipo != OrdenDePago.Tipo.REMANENTE,
        "revierte": orden.estado == OrdenDePago.Estado.PAGADA and puede(request.user, PAGAR),
        "documentos": papeles_de(request, orden),
    }
    return render(request, "siniestros/orden.html", contexto_de_orden(orden) | contexto)


@requiere(PAGAR)
def pagar(request: Peticion, token: UUID) -> HttpResponseBase:
    orden = papel_de(request, OrdenDePago.objects.all(), token)

    def previa(fecha: date, referencia: str) -> Informe:
        desembolso = desembolso_de(orden, dia_entre("fecha", fecha, orden.creado, "a la orden"))
        avisos = [] if desembolso.importe == orden.importe else ["El importe cambió desde que se emitió la orden."]
        cifra = Cifra("Importe a entregar", desembolso.importe, nota=orden.beneficiario)
        return Informe("Pago", [cifra], (), desembolso.memoria, avisos, orden.siniestro.moneda)

    return pedir_datos(
        request,
        orden.siniestro,
        [dia("fecha", "Fecha del pago"), Campo("referencia", "Referencia", ayuda="De la transferencia o del cheque.")],
        partial(registrar_pago, request.user, orden),
        titulo="Registrar el pago",
        descripcion=f"{orden}, a {orden.beneficiario}",
        previa=previa,
        previa_sin=["referencia"],
        volver=orden,
        exito="Se registró el pago.",
    )


@requiere(APROBAR)
def anular(request: Peticion, token: UUID) -> HttpResponseBase:
    orden = papel_de(request, OrdenDePago.objects.all(), token)
    return pedir_datos(
        request,
        orden.siniestro,
        [Campo("motivo", "Motivo")],
        partial(anular_orden, request.user, orden),
        titulo="Anular la orden",
        descripcion=f"{orden}, a {orden.beneficiario}",
        peligro=True,
        volver=orden,
        exito="Se anuló la orden.",
    )


@requiere(PAGAR)
def revertir(request: Peticion, token: UUID) -> HttpResponseBase:
    orden = papel_de(request, OrdenDePago.objects.all(), token)
    prima = " La prima que se descontó vuelve a deberse, y la póliza puede cesar." if orden.compensado else ""
    return pedir_datos(
        request,
        orden.siniestro,
        [Campo("motivo", "Motivo", ayuda="Por ejemplo: el banco devolvió la transferencia.")],
        partial(revertir_pago, request.user, orden),
        titulo="Revertir el pago",
        descripcion=f"{orden} ({orden.beneficiario}). Contará como no hecho; para pagar hará falta otra orden.{prima}",
        peligro=True,
        volver=orden,
        exito="Se revirtió el pago.",
    )
