"""The privacy notice, consent, erasure and the notice of a breach."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from nucleo import formato
from nucleo.acceso import Peticion, publica, requiere
from nucleo.campos import Esquema
from nucleo.models import Empresa, Persona
from nucleo.selectors.personas import personas_con_pagina, personas_visibles
from nucleo.services.fichas import ficha_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_confirmacion, pagina_de_formulario
from portal.forms import FormularioDeConsentimiento
from portal.models import AvisoDePrivacidad
from portal.permisos import AVISAR_VULNERACION, PUBLICAR_AVISO, RECABAR_CONSENTIMIENTO, SUPRIMIR_DATOS, USAR_PORTAL
from portal.selectors.conservacion import retenciones_de
from portal.selectors.privacidad import aviso_vigente, consentimiento_de, correos_de_personas, personas_sin_correo
from portal.services import privacidad as servicios
from portal.services.supresion import suprimir_persona
from portal.services.vulneraciones import DATOS_DE_VULNERACION, avisar_vulneracion
from portal.views.titular import titular_de


@publica
def aviso(request: HttpRequest, version: int | None = None) -> HttpResponse:
    pedido = aviso_vigente() if version is None else get_object_or_404(AvisoDePrivacidad, version=version)
    return render(request, "portal/aviso.html", {"aviso": pedido})


@requiere(PUBLICAR_AVISO)
def publicar(request: Peticion) -> HttpResponseBase:
    vigente = aviso_vigente()
    textos = ficha_de(servicios.DATOS_DE_AVISO, vigente) if vigente else servicios.aviso_de_muestra(Empresa.actual())
    formulario = FormularioDeEsquema(servicios.DATOS_DE_AVISO, request.POST or None, initial=textos)
    nota = f"Está vigente la versión {vigente.version}." if vigente else "Aún no hay aviso: este texto es una muestra."
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Aviso de privacidad",
        descripcion=f"{nota} Revíselo con su abogado. Cada cambio es una versión nueva, que el portal pide leer.",
        boton="Publicar",
        guardar=lambda: servicios.publicar_aviso(request.user, formulario.datos),
        exito="Se publicó el aviso.",
        destino="portal:aviso",
    )


def _consentir(request: Peticion, persona: Persona, esquema: Esquema, **textos: str) -> HttpResponseBase:
    vigente = aviso_vigente()
    if vigente is None:
        return redirect("portal:aviso")
    formulario = FormularioDeConsentimiento(esquema, vigente, consentimiento_de(persona), request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=textos["titulo"],
        descripcion=textos["descripcion"],
        guardar=lambda: servicios.consentir(
            request.user, persona, formulario.cleaned_data["version"], formulario.datos
        ),
        exito="Se guardó la respuesta al aviso de privacidad.",
        destino=textos["volver"],
        volver=textos["volver"],
        plantilla="portal/consentimiento.html",
    )


@requiere(USAR_PORTAL)
def mi_privacidad(request: Peticion) -> HttpResponseBase:
    return _consentir(
        request,
        titular_de(request),
        servicios.PERMISOS_EN_LINEA,
        titulo="Mis datos personales",
        descripcion="Su seguro no depende de estos permisos. Puede cambiarlos cuando quiera.",
        volver="nucleo:inicio",
    )


@requiere(RECABAR_CONSENTIMIENTO)
def recabar(request: Peticion, token: str) -> HttpResponseBase:
    persona = get_object_or_404(personas_visibles(request.user), token=token)
    return _consentir(
        request,
        persona,
        servicios.PERMISOS_EN_PAPEL,
        titulo=f"Consentimiento de {persona}",
        descripcion="Registre lo que marcó en el aviso que firmó, y agregue ese papel a su expediente.",
        volver=persona.get_absolute_url(),
    )


@requiere(SUPRIMIR_DATOS)
def suprimir(request: Peticion, token: str) -> HttpResponseBase:
    persona = get_object_or_404(personas_con_pagina(request.user), token=token)
    if persona.suprimida:
        return redirect(persona)
    retenciones = retenciones_de(persona)
    return pagina_de_confirmacion(
        request,
        titulo=f"Suprimir los datos de {persona}",
        descripcion="No se puede deshacer. Si hay un juicio o un requerimiento de una autoridad, espere a que termine.",
        boton="Suprimir sus datos",
        peligro=True,
        guardar=lambda: suprimir_persona(request.user, persona),
        exito="Se suprimieron los datos.",
        volver=persona,
        plantilla="portal/suprimir.html",
        contexto={"retenciones": retenciones, "suprimible": not any(una.vigente for una in retenciones)},
    )


@requiere(AVISAR_VULNERACION)
def vulneracion(request: Peticion) -> HttpResponseBase:
    formulario = FormularioDeEsquema(DATOS_DE_VULNERACION, request.POST or None)
    con, sin = formato.numero(len(correos_de_personas())), formato.numero(personas_sin_correo().count())
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Avisar de una vulneración de datos",
        descripcion=f"Este texto va por correo a todas las personas registradas. Direcciones: {con}. "
        f"Personas sin correo, a quienes debe avisar por otro medio: {sin}.",
        boton="Enviar a todas",
        peligro=True,
        guardar=lambda: avisar_vulneracion(request.user, formulario.datos),
        exito="Los correos se están enviando. Si alguno falla, aparecerá en Trabajos.",
        volver="portal:escritos",
    )
