"""The company and its offices."""

from django.db.models import Count, Q
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.forms.administracion import FormularioDeEmpresa
from nucleo.forms.fichas import FormularioDeFicha
from nucleo.models import Empresa, Oficina
from nucleo.permisos import ADMINISTRAR
from nucleo.puntos import Enlace
from nucleo.services.organizacion import DATOS_DE_OFICINA, editar_empresa, guardar_oficina
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario


@requiere(ADMINISTRAR)
def empresa(request: Peticion) -> HttpResponseBase:
    actual = Empresa.actual()
    formulario = FormularioDeEmpresa(actual, request.POST or None, request.FILES or None)

    def guardar() -> None:
        limpios = formulario.cleaned_data
        logo = (limpios["logo"].name, limpios["logo"].read()) if limpios["logo"] else None
        editar_empresa(request.user, formulario.datos, limpios["version"], logo, limpios.get("quitar_logo", False))

    return pagina_de_formulario(
        request,
        formulario,
        titulo="Compañía",
        descripcion="Estos datos encabezan los documentos nuevos. Los ya expedidos no cambian.",
        guardar=guardar,
        exito="Se guardaron los datos de la compañía.",
        plantilla="nucleo/empresa.html",
        contexto={"logo": actual.logo},
    )


@requiere(ADMINISTRAR)
def oficinas(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Oficina", "nombre", enlace=lambda una: reverse("nucleo:oficina", args=[una.token])),
        Col("Ciudad", "ciudad"),
        Col("Teléfono", "telefono"),
        Col("Usuarios", "usuarios", Unidad.ENTERO),
        Col("Abierta", "activa", tonos={True: "exito"}),
    ]
    return pagina_de_lista(
        request,
        Oficina.objects.annotate(usuarios=Count("usuario", filter=Q(usuario__is_active=True))).order_by("nombre"),
        columnas,
        titulo="Oficinas",
        acciones=[Enlace("Agregar oficina", reverse("nucleo:nueva_oficina"))],
        vacio="Todavía no hay oficinas. Agregue la oficina matriz.",
    )


@requiere(ADMINISTRAR)
def oficina(request: Peticion, token: str | None = None) -> HttpResponseBase:
    una = get_object_or_404(Oficina, token=token) if token else Oficina()
    formulario = FormularioDeFicha(DATOS_DE_OFICINA, una, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=una.nombre or "Agregar oficina",
        guardar=lambda: guardar_oficina(request.user, una, formulario.datos, formulario.cleaned_data["version"]),
        exito="Se guardó la oficina.",
        destino="nucleo:oficinas",
        volver="nucleo:oficinas",
    )
