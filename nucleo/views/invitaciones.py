"""Inviting an insured, and accepting any invitation."""

from allauth.account.utils import perform_login
from django.contrib.auth import logout
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from nucleo.acceso import Peticion, publica, requiere
from nucleo.forms.administracion import ContrasenaNueva, InvitacionAlPortal
from nucleo.models import Usuario
from nucleo.permisos import INVITAR_ASEGURADOS
from nucleo.selectors.personas import personas_visibles
from nucleo.services import invitaciones as servicios
from nucleo.web.paginas import pagina_de_formulario


def recordar_enlace(request: HttpRequest, invitado: servicios.Invitado) -> None:
    """Keep the link for the next page, so that it can be handed over where there is no mail."""
    request.session[f"invitacion:{invitado.cuenta.pk}"] = request.build_absolute_uri(invitado.ruta)


def enlace_recien_creado(request: HttpRequest, cuenta: Usuario) -> str:
    return str(request.session.pop(f"invitacion:{cuenta.pk}", ""))


@requiere(INVITAR_ASEGURADOS)
def invitar_asegurado(request: Peticion, token: str) -> HttpResponseBase:
    persona = get_object_or_404(personas_visibles(request.user), token=token)
    formulario = InvitacionAlPortal(request.POST or None, initial={"email": persona.correo})

    def guardar() -> None:
        recordar_enlace(request, servicios.invitar_asegurado(request.user, persona, formulario.cleaned_data["email"]))

    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Invitar a {persona} al portal",
        descripcion="Podrá descargar sus pólizas y recibos, y reportar y seguir sus siniestros.",
        boton="Enviar la invitación",
        guardar=guardar,
        exito="Se creó la invitación.",
        destino=persona,
        volver=persona,
    )


@publica
@never_cache
@sensitive_post_parameters()
def aceptar(request: HttpRequest, secreto: str) -> HttpResponseBase:
    """Opening the link spends nothing, because mail programs open links by themselves."""
    invitacion = servicios.invitacion_vigente(secreto)
    if invitacion is None:
        contexto = {"titulo": "El enlace ya no sirve", "mensaje": servicios.ENLACE_GASTADO}
        return render(request, "error.html", contexto, status=404)
    formulario = ContrasenaNueva(request.POST or None)

    def guardar() -> HttpResponseBase:
        cuenta = servicios.aceptar_invitacion(secreto, formulario.cleaned_data["password1"])
        logout(request)
        entrada: HttpResponseBase = perform_login(request, cuenta)  # asks for the second factor, if there is one
        return entrada

    return pagina_de_formulario(
        request,
        formulario,
        titulo="Elija su contraseña",
        descripcion=f"Hola, {invitacion.usuario}. Entrará con {invitacion.usuario.email}.",
        boton="Guardar y entrar",
        guardar=guardar,
        plantilla="nucleo/persona_formulario.html" if invitacion.usuario.persona_id else "formulario.html",
    )
