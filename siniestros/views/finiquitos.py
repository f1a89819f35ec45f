"""Issuing, reading and accepting a finiquito."""

from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.informe import Cifra, Informe
from nucleo.permisos import puede
from nucleo.web.paginas import accion
from siniestros.calculo.finiquito import compensable
from siniestros.documentos.expediente import contexto_de_finiquito
from siniestros.forms.tramite import texto
from siniestros.models import Estado, Finiquito
from siniestros.permisos import APROBAR, RESPONDER, VER
from siniestros.selectors.finiquitos import acreencias_de, cuadro_de_partes, prima_por_compensar, proyectar_finiquito
from siniestros.selectors.siniestros import ajuste_aprobado, finiquito_en_curso, puede_responder
from siniestros.services import finiquitos, ordenes
from siniestros.views.comun import papel_de, papeles_de, pedir_datos, siniestro_de


@requiere(APROBAR)
def finiquitar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    ajuste = ajuste_aprobado(siniestro)
    if ajuste is None or siniestro.estado not in finiquitos.FINIQUITABLES:
        messages.error(request, "El siniestro no tiene un ajuste aprobado que esté por finiquitar.")
        return redirect(siniestro)
    acreencias = acreencias_de(siniestro, ajuste)
    acreedores = {f"adeudo_{n}": uno for n, uno in enumerate(sorted({una.acreedor for una in acreencias} - {""}))}
    ayuda = "Como beneficiario preferente cobra primero, hasta este importe."
    esquema = [Campo(clave, f"Adeudo con {nombre}", Tipo.DINERO, ayuda=ayuda) for clave, nombre in acreedores.items()]
    if pendiente := compensable(acreencias, prima_por_compensar(siniestro)):
        ayuda = f"Hasta {formato.dinero(pendiente, siniestro.moneda)}, con los recibos que aún no vencen."
        esquema.append(
            Campo("compensar", "Prima pendiente que se descuenta", Tipo.DINERO, defecto=pendiente, ayuda=ayuda)
        )
    corrige = siniestro.estado != Estado.APROBADO
    esquema.append(texto("motivo", "Motivo de la corrección" if corrige else "Observaciones", requerido=corrige))

    def adeudos(datos: dict[str, Any]) -> dict[str, Decimal]:
        return {nombre: datos[clave] for clave, nombre in acreedores.items()}

    def previa(**datos: Any) -> Informe:
        proyecto = proyectar_finiquito(siniestro, ajuste, adeudos(datos), datos.get("compensar"))
        neto = Cifra("Neto a pagar", proyecto.importe)
        return Informe(
            "Finiquito", [neto], [cuadro_de_partes(proyecto.partes)], proyecto.memoria, moneda=siniestro.moneda
        )

    return pedir_datos(
        request,
        siniestro,
        esquema,
        lambda **datos: finiquitos.emitir_finiquito(
            request.user, siniestro, adeudos(datos), datos.get("compensar"), datos["motivo"]
        ),
        titulo="Corregir el finiquito" if corrige else "Emitir el finiquito",
        descripcion="Se envía al asegurado, y desde entonces obliga a la aseguradora.",
        previa=previa,
        previa_sin=["motivo"],
        destino=None,
        exito=lambda finiquito: f"Se emitió el finiquito {finiquito.folio}.",
    )


@requiere(VER)
def finiquito(request: Peticion, token: UUID) -> HttpResponseBase:
    finiquito = papel_de(request, Finiquito.objects.all(), token)
    siniestro = finiquito.siniestro
    en_curso = finiquito == finiquito_en_curso(siniestro)
    contexto = {
        "acepta": en_curso and siniestro.estado == Estado.POR_ACEPTAR and puede_responder(request.user, siniestro),
        "ordena": en_curso and siniestro.estado == Estado.ACEPTADO and puede(request.user, APROBAR),
        "documentos": papeles_de(request, finiquito),
    }
    return render(request, "siniestros/finiquito.html", contexto_de_finiquito(finiquito) | contexto)


@requiere(RESPONDER)
def aceptar(request: Peticion, token: UUID) -> HttpResponseBase:
    finiquito = papel_de(request, Finiquito.objects.all(), token)
    siniestro, personal = finiquito.siniestro, request.user.es_personal
    importe = formato.dinero(finiquito.importe, siniestro.moneda)
    ayuda = "Agregue después al siniestro el finiquito firmado."
    return pedir_datos(
        request,
        siniestro,
        [Campo("aceptante", "Quién firmó", defecto=siniestro.asegurado.nombre, ayuda=ayuda)] if personal else [],
        partial(finiquitos.aceptar_finiquito, request.user, finiquito),
        titulo="Registrar la firma" if personal else "Aceptar el finiquito",
        descripcion=f"Aceptar el finiquito {finiquito.folio} es estar de acuerdo con el pago de {importe}.",
        volver=finiquito,
        destino=finiquito if personal else siniestro,
        exito="El finiquito quedó aceptado.",
    )


@requiere(APROBAR)
def ordenar(request: Peticion, token: UUID) -> HttpResponseBase:
    finiquito = papel_de(request, Finiquito.objects.all(), token)
    hacer = partial(ordenes.ordenar_pago, request.user, finiquito)
    return accion(request, hacer, volver=finiquito, destino=finiquito.siniestro, exito="Se ordenó el pago.")
