"""Working out an ajuste as it is typed, and deciding on it."""

from functools import partial
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio, SinPermiso
from nucleo.permisos import puede
from nucleo.selectors.autoridad import aprobaciones_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import accion, pagina_de_formulario
from siniestros.documentos.expediente import detalle_del_ajuste
from siniestros.forms.tramite import texto
from siniestros.models import Ajuste
from siniestros.permisos import AJUSTAR, APROBAR, VER_EXPEDIENTE
from siniestros.selectors.caso import verificar
from siniestros.selectors.siniestros import puede_ajustar
from siniestros.selectors.tasacion import campos_comunes, cuadro_de, informe_de, renglones_de, tasar
from siniestros.selectors.terminos import momento_de
from siniestros.services import ajustes
from siniestros.views.comun import papel_de, papeles_de, pedir_datos, siniestro_de


@requiere(AJUSTAR)
def ajustar(request: Peticion, token: UUID) -> HttpResponseBase:
    """It starts from the last ajuste or, if there is none or an acta is newer, from what the ramo proposes."""
    siniestro = siniestro_de(request, token)
    if not puede_ajustar(request.user, siniestro):
        raise SinPermiso("Este siniestro no está asignado a usted.")
    verificacion, ramo = verificar(siniestro), siniestro.poliza.ramo
    try:
        verificacion.exigir_cobertura()
        esquema, inicial = ramo.campos_ajuste(verificacion.caso), ramo.proponer_ajuste(verificacion.caso)
    except ErrorDeNegocio as error:
        messages.error(request, str(error))
        return redirect(siniestro)
    anterior, acta = siniestro.ajustes.last(), momento_de(siniestro, "acta")
    if anterior:
        inicial = {**anterior.datos, **inicial} if acta and acta > anterior.creado else anterior.datos
    enviado = request.POST if request.method == "POST" else None
    propio = FormularioDeEsquema(esquema, enviado, prefix="ajuste", initial=inicial, moneda=siniestro.moneda)
    comun = FormularioDeEsquema(
        campos_comunes(siniestro, verificacion),
        enviado,
        prefix="comun",
        initial=anterior.comunes if anterior else None,
        moneda=siniestro.moneda,
    )
    return pagina_de_formulario(
        request,
        [propio, comun],
        titulo=f"Ajustar · {siniestro.folio}",
        descripcion=f"{siniestro.nombre_de_causa} · {siniestro.asegurado} · Indique la pérdida entera.",
        boton="Enviar a aprobación",
        volver=siniestro,
        destino=siniestro,
        vista_previa=lambda: informe_de(siniestro, tasar(siniestro, verificacion, propio.datos, comun.datos)),
        guardar=lambda: ajustes.ajustar(request.user, siniestro, propio.datos, comun.datos),
        exito="El ajuste espera la aprobación de otra persona.",
    )


@requiere(VER_EXPEDIENTE)
def ajuste(request: Peticion, token: UUID) -> HttpResponseBase:
    ajuste = papel_de(request, Ajuste.objects.all(), token)
    siniestro, pendiente = ajuste.siniestro, ajuste.estado == Ajuste.Estado.PROPUESTO
    contexto = {
        "ajuste": ajuste,
        "siniestro": siniestro,
        "cuadro": cuadro_de(siniestro, renglones_de(ajuste)),
        "decide": pendiente and puede(request.user, APROBAR),
        "indicacion": "Otra persona debe aprobarlo."
        if ajuste.creado_por_id == request.user.pk
        else "Revise el cálculo y decida.",
        "aprobacion": aprobaciones_de(ajuste).first(),
        "documentos": papeles_de(request, ajuste),
    }
    verificacion = verificar(siniestro)
    try:
        tasacion = ajustes.tasar_de_nuevo(ajuste, verificacion)
    except ErrorDeNegocio as error:
        contexto["caduco"] = str(error) if pendiente else ""
    else:
        contexto |= detalle_del_ajuste(siniestro, verificacion, tasacion) | {
            "avisos": informe_de(siniestro, tasacion).avisos
        }
    return render(request, "siniestros/ajuste.html", contexto)


@requiere(APROBAR)
def aprobar(request: Peticion, token: UUID) -> HttpResponseBase:
    ajuste = papel_de(request, Ajuste.objects.all(), token)
    hacer = partial(ajustes.aprobar_ajuste, request.user, ajuste)
    return accion(request, hacer, volver=ajuste, destino=ajuste.siniestro, exito="Se aprobó el ajuste.")


@requiere(APROBAR)
def devolver(request: Peticion, token: UUID) -> HttpResponseBase:
    ajuste = papel_de(request, Ajuste.objects.all(), token)
    return pedir_datos(
        request,
        ajuste.siniestro,
        [texto("comentario", "Qué debe corregirse")],
        partial(ajustes.devolver_ajuste, request.user, ajuste),
        titulo="Devolver al ajustador",
        volver=ajuste,
        exito="Se devolvió el ajuste.",
    )
