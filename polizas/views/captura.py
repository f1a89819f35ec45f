"""From nothing to a quote, a solicitud or an issued policy, on one screen."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.importaciones import url_de_importacion
from nucleo.permisos import puede
from nucleo.services.transacciones import RequiereAprobacion
from nucleo.tablas.valores import leer_fecha
from nucleo.web.paginas import pagina_de_formulario
from polizas.entradas import IncisosInvalidos
from polizas.forms.captura import EN_PANTALLA, SIN_EFECTO_EN_LA_PRIMA, Captura
from polizas.importaciones import INCISOS
from polizas.models import Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.presentacion.alternativas import alternativas_de, cuadro_de_alternativas
from polizas.presentacion.riesgos import cargo_cotizado, cuadro_de_coberturas
from polizas.selectors.polizas import solicitudes_visibles
from polizas.services import propuestas, solicitudes
from polizas.services.emision import emitir
from polizas.views.comun import revision_vista
from tarifas.models import Producto, Version
from tarifas.selectors.versiones import version_vigente, versiones_en_venta

EN_VIVO = 200  # incisos; more are not rated again at every keystroke


@requiere(CAPTURAR)
def productos(request: Peticion) -> HttpResponseBase:
    versiones = sorted(versiones_en_venta(), key=lambda version: version.ramo.nombre)
    return render(request, "polizas/productos.html", {"versiones": versiones})


def _version_para(request: Peticion, producto: Producto, actual: Version | None) -> Version:
    """The version on sale on the start date typed, or failing that today. A live quote keeps its own."""
    if actual:
        return actual
    try:
        inicio = leer_fecha(request.POST.get("inicio", ""))
    except ValueError:
        inicio = reloj.hoy()
    return versiones_en_venta(inicio).filter(producto=producto).first() or version_vigente(producto)


def _vista_previa(request: Peticion, captura: Captura) -> str:
    try:
        cotizado = propuestas.calcular(request.user, captura.propuesta())
    except IncisosInvalidos as error:
        if len(captura.incisos) == 1:
            raise ErrorDeNegocio(" ".join(error.errores.values())) from error
        raise
    solicitud, incisos = cotizado.solicitud, cotizado.incisos
    alternativas = alternativas_de(request.user, solicitud, incisos[0]) if len(incisos) == 1 else []
    faltantes = {mensaje: None for suyos in cotizado.efecto.faltantes.values() for mensaje in suyos.values()}
    contexto = {
        "solicitud": solicitud,
        "cargo": (cargo := cargo_cotizado(solicitud)),
        "totales": cargo.memoria(solicitud.moneda),
        "avisos": [
            *solicitud.avisos,
            *(f"Puede cotizarse, pero aún no solicitarse. {mensaje}" for mensaje in faltantes),
        ],
        "alternativas": alternativas,
        "comparacion": cuadro_de_alternativas(solicitud, alternativas),
        "incisos": [(uno, cuadro_de_coberturas(solicitud, uno)) for uno in incisos[:EN_PANTALLA]],
        "prorrateo": solicitud.prima != sum(una.prima for tramo in cotizado.efecto.tramos for una in tramo.amparos)
        and cotizado.efecto.movimiento.memoria,
    }
    return render_to_string("polizas/partes/cotizacion_en_vivo.html", contexto)


def _elegir_alternativa(request: Peticion, captura: Captura, nombre: str) -> None:
    if len(captura.incisos) != 1 or not captura.se_puede_cotizar():
        return
    try:
        cotizado = propuestas.calcular(request.user, captura.propuesta())
    except ErrorDeNegocio:
        return
    for alternativa in alternativas_de(request.user, cotizado.solicitud, cotizado.incisos[0]):
        if alternativa.nombre == nombre:
            captura.elegir(alternativa.cambios)


def _emitir_de_una_vez(request: Peticion, solicitud: Solicitud) -> Any:
    """What stops the issue does not lose the solicitud."""
    try:
        poliza = emitir(request.user, solicitud)
    except ErrorDeNegocio as error:
        prefijo = "" if isinstance(error, RequiereAprobacion) else "Aún no puede emitirse. "
        messages.warning(request, f"Se guardó la solicitud. {prefijo}{error}")
        return solicitud
    messages.success(request, f"Se emitió la póliza {poliza.numero}.")
    return poliza


def _guardar(request: Peticion, captura: Captura, anterior: Solicitud | None) -> Any:
    paso, usuario, propuesta = request.POST.get("_paso"), request.user, captura.propuesta()
    recibir = paso in ("solicitar", "emitir")
    try:
        if anterior:
            solicitud = solicitudes.modificar(
                usuario, anterior, propuesta, recibir=recibir, revision=revision_vista(request)
            )
        else:
            solicitud = (solicitudes.solicitar if recibir else solicitudes.cotizar)(usuario, propuesta)
    except IncisosInvalidos as error:
        raise captura.anotar(error) from error
    if paso == "archivo":
        return url_de_importacion(INCISOS, solicitud.token)
    if paso == "emitir":
        return _emitir_de_una_vez(request, solicitud)
    messages.success(request, f"Se guardó: {solicitud}.")
    return solicitud


def _capturar(request: Peticion, version: Version, anterior: Solicitud | None = None) -> HttpResponseBase:
    previa = solicitudes.propuesta_de(anterior) if anterior else None
    recibida = bool(anterior and anterior.recibida)
    captura = Captura(request.user, version, request.POST or None, previa, recibida)
    orden, _, cual = request.POST.get("_recargar", "").partition(":")
    if orden == "alternativa":
        _elegir_alternativa(request, captura, cual)
        captura = Captura(request.user, version, captura.data, previa, recibida)
    if request.POST.get("_paso") == "archivo":
        captura.omitir_incisos_incompletos()
    return pagina_de_formulario(
        request,
        captura.formularios,
        titulo=f"Cambiar {anterior.folio}" if anterior else f"Cotizar: {version.producto}",
        descripcion=str(version) if anterior else "",
        volver=anterior or reverse("polizas:productos"),
        guardar=lambda: _guardar(request, captura, anterior),
        vista_previa=(lambda: _vista_previa(request, captura)) if len(captura.ocultos) <= EN_VIVO else None,
        previa_sin=SIN_EFECTO_EN_LA_PRIMA,
        plantilla="polizas/captura.html",
        contexto={
            "captura": captura,
            "ramo": version.ramo,
            "version": version,
            "anterior": anterior,
            "revision": request.POST.get("revision", anterior.revision) if anterior else "",
            "recibida": recibida,
            "emite": puede(request.user, SUSCRIBIR) and not captura.ocultos,
            "cabe_otro": len(captura.incisos) < EN_PANTALLA and not captura.ocultos,
        },
    )


@requiere(CAPTURAR)
def cotizar(request: Peticion, producto: str) -> HttpResponseBase:
    return _capturar(request, _version_para(request, get_object_or_404(Producto, clave=producto), None))


@requiere(CAPTURAR)
def editar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = get_object_or_404(solicitudes_visibles(request.user), token=token)
    if not solicitud.abierta and "_envio" not in request.POST:
        return redirect(solicitud)
    version = _version_para(request, solicitud.version.producto, None if solicitud.vencida else solicitud.version)
    return _capturar(request, version, solicitud)
