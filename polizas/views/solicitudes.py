"""Quotes and solicitudes: their lists, their page, and the decisions on them."""

from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.importaciones import url_de_importacion
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.autoridad import aprobaciones_de
from nucleo.selectors.documentos import documentos_de, historia_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.services.trabajos import encolar
from nucleo.texto import plegar
from nucleo.web.listas import Col, Filtro, Lista, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_confirmacion, pagina_de_formulario
from polizas import puntos
from polizas.forms.movimientos import CorreoForm, RechazoForm
from polizas.importaciones import INCISOS
from polizas.models import Poliza, Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.presentacion import riesgos
from polizas.presentacion.alternativas import alternativas_de, cuadro_de_alternativas
from polizas.selectors.polizas import solicitudes_visibles
from polizas.services import emision, papeleria, solicitudes
from polizas.tasks.polizas import emitir_en_segundo_plano
from polizas.views.comun import columnas_de_incisos, extensiones, filtro_de_producto, personas, revision_vista

Estado = Solicitud.Estado
EN_DETALLE = 3
EMISION_EN_LINEA = 500  # incisos; more than this are issued by a job


def _solicitud(request: Peticion, token: UUID) -> Solicitud:
    return get_object_or_404(solicitudes_visibles(request.user), token=token)


def _buscar(todas: QuerySet[Solicitud], texto: str) -> QuerySet[Solicitud]:
    for palabra in texto.split():
        folios = Q(folio__icontains=palabra) | Q(folio_de_cotizacion__icontains=palabra)
        todas = todas.filter(
            folios | Q(prospecto__icontains=palabra) | Q(contratante__busqueda__contains=plegar(palabra))
        )
    return todas


def _lista(request: Peticion, cotizaciones: bool) -> HttpResponseBase:
    estados = (
        [Estado.COTIZACION, Estado.RETIRADA] if cotizaciones else [uno for uno in Estado if uno != Estado.COTIZACION]
    )
    return pagina_de_lista(
        request,
        solicitudes_visibles(request.user).filter(recibida__isnull=cotizaciones),
        [
            Col("Folio", "folio", enlace=True),
            Col("Cliente", "cliente", orden="contratante__busqueda"),
            Col("Producto", "version.producto.nombre"),
            Col("Válida hasta", "valida_hasta", Unidad.FECHA)
            if cotizaciones
            else Col("Recibida", "recibida", Unidad.FECHA),
            Col("Prima neta", "prima", Unidad.DINERO, moneda="moneda"),
            Col("Estado", "situacion", tonos=Solicitud.TONOS, orden="estado"),
        ],
        titulo="Cotizaciones" if cotizaciones else "Solicitudes",
        vacio="Todavía no hay ninguna. Empiece por cotizar.",
        buscar=_buscar,
        filtros=[Filtro("estado", "Estado", [(uno.value, uno.label) for uno in estados]), filtro_de_producto()],
        acciones=[Enlace("Cotizar", reverse("polizas:productos"))] if puede(request.user, CAPTURAR) else [],
    )


@requiere(VER_POLIZAS)
def cotizaciones(request: Peticion) -> HttpResponseBase:
    return _lista(request, cotizaciones=True)


@requiere(VER_POLIZAS)
def lista(request: Peticion) -> HttpResponseBase:
    return _lista(request, cotizaciones=False)


def _incisos(request: Peticion, solicitud: Solicitud) -> Lista:
    return Lista(
        request,
        solicitud.incisos.select_related("asegurado").defer("datos", "memoria", "coberturas"),
        columnas_de_incisos(
            solicitud.moneda,
            lambda uno: reverse("polizas:inciso_solicitado", args=[solicitud.token, uno.numero]),
            "suma_asegurada",
            solicitud.incisos.exclude(asegurado=None).exists(),
        ),
        titulo=f"Incisos de {solicitud.folio}",
        buscar=("descripcion", "asegurado__nombre"),
    )


@requiere(VER_POLIZAS)
def detalle(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    lista_de_incisos, cuantos, contrato = _incisos(request, solicitud), solicitud.incisos.count(), solicitud.contrato()
    if exportacion := lista_de_incisos.exportacion():
        return exportacion
    incisos = list(solicitud.incisos.select_related("asegurado", "beneficiario")) if cuantos <= EN_DETALLE else []
    comparar = cuantos == 1 and solicitud.estado == Estado.COTIZACION
    en_curso = solicitud.estado in (Estado.RECIBIDA, Estado.ACEPTADA)
    cargo = riesgos.cargo_cotizado(solicitud) if cuantos else None
    contexto = {
        "solicitud": solicitud,
        "moneda": solicitud.moneda,
        "cuantos": cuantos,
        "poliza": Poliza.objects.filter(solicitud=solicitud).first(),
        "cargo": cargo,
        "totales": cargo and cargo.memoria(solicitud.moneda),
        "personas": personas(
            request,
            {
                "Contratante": solicitud.contratante,
                "Asegurado": solicitud.asegurado if solicitud.asegurado_id != solicitud.contratante_id else None,
                "Beneficiario preferente": solicitud.beneficiario,
                "Habilitador": solicitud.habilitador,
                "Agente": solicitud.agente,
            },
        ),
        "generales": [*riesgos.condiciones_de_pago(solicitud), *riesgos.datos_generales(solicitud, contrato)],
        "coaseguro": riesgos.cuadro_de_coaseguro(solicitud),
        "fichas": [riesgos.ficha_de(solicitud, contrato, uno) for uno in incisos],
        "lista": lista_de_incisos if cuantos > EN_DETALLE else None,
        "alternativas": comparar
        and cuadro_de_alternativas(solicitud, alternativas_de(request.user, solicitud, incisos[0])),
        "pendientes": solicitudes.pendientes_de(solicitud) if en_curso else (),
        "aprobaciones": aprobaciones_de(solicitud).exclude(estado="anulada") if solicitud.abierta else (),
        "trabajo": trabajos_de(solicitud).filter(tarea=emitir_en_segundo_plano.nombre).first() if en_curso else None,
        "documentos": documentos_de(request.user, solicitud),
        "historia": historia_de(solicitud),
        "captura": solicitud.abierta and puede(request.user, CAPTURAR),
        "suscribe": en_curso and puede(request.user, SUSCRIBIR),
        "url_de_carga": url_de_importacion(INCISOS, solicitud.token),
    }
    otras = extensiones(request, solicitud, puntos.paneles_de_solicitud, puntos.acciones_de_solicitud)
    return render(request, "polizas/solicitud.html", contexto | otras)


@requiere(VER_POLIZAS)
def inciso(request: Peticion, token: UUID, numero: int) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    ficha = riesgos.ficha_de(solicitud, solicitud.contrato(), get_object_or_404(solicitud.incisos, numero=numero))
    certifica = solicitud.ampara and puede(request.user, CAPTURAR)
    contexto = {"solicitud": solicitud, "ficha": ficha, "moneda": solicitud.moneda, "certifica": certifica}
    return render(request, "polizas/inciso_solicitado.html", contexto)


@requiere(CAPTURAR)
def constar_cobertura(request: Peticion, token: UUID, numero: int | None = None) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    return accion(
        request,
        lambda: papeleria.constar_cobertura(request.user, solicitud, numero),
        volver=solicitud,
        destino=lambda uno: uno,
    )


@requiere(CAPTURAR)
def presentar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    return accion(
        request,
        lambda: solicitudes.presentar(request.user, solicitud),
        volver=solicitud,
        exito="Se recibió la solicitud.",
    )


@requiere(SUSCRIBIR)
def aceptar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    return accion(
        request,
        lambda: solicitudes.aceptar(request.user, solicitud, revision_vista(request)),
        volver=solicitud,
        exito="Se aceptó la solicitud.",
    )


@requiere(SUSCRIBIR)
def rechazar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    formulario = RechazoForm(solicitudes.motivos_de_rechazo(solicitud), request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Rechazar la solicitud {solicitud.folio}",
        boton="Rechazar",
        peligro=True,
        volver=solicitud,
        guardar=lambda: solicitudes.rechazar(request.user, solicitud, **formulario.cleaned_data),
        exito="Se rechazó la solicitud.",
    )


@requiere(CAPTURAR)
def retirar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Retirar {solicitud.folio}?",
        descripcion="El cliente no sigue adelante. Se conserva para consulta, pero ya no podrá emitirse.",
        boton="Retirar",
        peligro=True,
        volver=solicitud,
        guardar=lambda: solicitudes.retirar(request.user, solicitud),
    )


@requiere(CAPTURAR)
def enviar(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    formulario = CorreoForm(request.POST or None, initial={"correo": getattr(solicitud.contratante, "correo", "")})
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Enviar la cotización {solicitud.folio}",
        boton="Enviar",
        volver=solicitud,
        guardar=lambda: papeleria.enviar_cotizacion(request.user, solicitud, formulario.cleaned_data["correo"]),
        destino=solicitud,
        exito="La cotización saldrá por correo en un momento.",
    )


def _emitir(request: Peticion, solicitud: Solicitud) -> Any:
    revision = revision_vista(request)
    if solicitud.incisos.count() <= EMISION_EN_LINEA:
        return emision.emitir(request.user, solicitud, revision)
    argumentos = {"solicitud": solicitud.pk, "revision": revision}
    encolar(
        emitir_en_segundo_plano,
        request.user,
        f"Emisión de {solicitud.folio}",
        argumentos,
        objeto=solicitud,
        prioridad=1,
    )
    return solicitud


@requiere(SUSCRIBIR)
def emitir(request: Peticion, token: UUID) -> HttpResponseBase:
    solicitud = _solicitud(request, token)
    if request.method == "POST":
        return accion(
            request,
            lambda: _emitir(request, solicitud),
            volver=solicitud,
            destino=lambda resultado: resultado,
            exito=lambda resultado: f"Se emitió la póliza {resultado.numero}." if isinstance(resultado, Poliza) else "",
        )
    if solicitud.estado not in (Estado.RECIBIDA, Estado.ACEPTADA):
        return redirect(solicitud)
    efecto, previsto = emision.prever_emision(request.user, solicitud)
    previsto.vetos = [*solicitudes.pendientes_de(solicitud), *previsto.vetos]
    if solicitud.estado == Estado.RECIBIDA:
        previsto.referencias = [*efecto.referencias, *previsto.referencias]
    contexto = {"solicitud": solicitud, "efecto": efecto, "previsto": previsto, "moneda": solicitud.moneda}
    return render(request, "polizas/emitir.html", contexto | {"cargo": riesgos.cargo_cotizado(solicitud)})
