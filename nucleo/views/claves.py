"""The administrator's page of API keys."""

from uuid import UUID

from django import forms
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import ClaveDeApi, Usuario
from nucleo.permisos import ADMINISTRAR, AUDITAR, Rol, puede
from nucleo.puntos import Enlace
from nucleo.services.claves import CAMPOS, crear_clave, revocar_clave
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import pagina_de_confirmacion, pagina_de_formulario


class ClaveForm(FormularioDeEsquema):
    titular = forms.ModelChoiceField(
        Usuario.objects.con_rol(*(set(Rol) - {Rol.ASEGURADO})),
        label="Actúa a nombre de",
        empty_label="Elija…",
        help_text="La clave nunca puede más que esa persona, y lo que haga queda a su nombre.",
    )


@requiere(AUDITAR)
def claves(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Sistema", "nombre"),
        Col("A nombre de", "usuario.nombre"),
        Col("Alcances", lambda clave: ", ".join(clave.alcances)),
        Col("Último uso", "minuto", Unidad.FECHA),
        Col("Vence", "vence", Unidad.FECHA),
        Col("Estado", lambda clave: "Activa" if clave.activa else "Sin efecto"),
    ]
    acciones = [Enlace("Documentación", reverse("api:docs"))]
    if puede(request.user, ADMINISTRAR):
        acciones.insert(0, Enlace("Nueva clave", reverse("nucleo:nueva_clave")))
        columnas.append(
            Col(
                "Acción",
                lambda clave: "Revocar" if clave.activa else "",
                enlace=lambda clave: reverse("nucleo:revocar_clave", args=[clave.token]) if clave.activa else "",
            )
        )
    return pagina_de_lista(
        request,
        ClaveDeApi.objects.select_related("usuario").order_by("-pk"),
        columnas,
        titulo="Claves de API",
        vacio="Aún no hay claves. Cree una para cada sistema que deba conectarse.",
        acciones=acciones,
    )


@requiere(ADMINISTRAR)
@never_cache
def nueva(request: Peticion) -> HttpResponseBase:
    formulario = ClaveForm(CAMPOS, request.POST or None)

    def guardar() -> HttpResponseBase:
        clave, secreto = crear_clave(request.user, formulario.cleaned_data["titular"], **formulario.datos)
        return render(request, "nucleo/clave_nueva.html", {"clave": clave, "secreto": secreto})

    return pagina_de_formulario(
        request, formulario, titulo="Nueva clave de API", boton="Crear", volver="nucleo:claves", guardar=guardar
    )


@requiere(ADMINISTRAR)
def revocar(request: Peticion, token: UUID) -> HttpResponseBase:
    clave = get_object_or_404(ClaveDeApi, token=token)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Revocar la clave «{clave.nombre}»?",
        descripcion="El sistema que la usa dejará de conectarse en el acto.",
        boton="Revocar",
        peligro=True,
        volver="nucleo:claves",
        destino="nucleo:claves",
        guardar=lambda: revocar_clave(request.user, clave),
    )
