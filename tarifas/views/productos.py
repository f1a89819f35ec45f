"""The product catalogue."""

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Empresa, Pais
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from tarifas.contrato import registro
from tarifas.forms.versiones import ProductoForm
from tarifas.models import Version
from tarifas.permisos import EDITAR_PRODUCTOS, VER_PRODUCTOS
from tarifas.selectors.productos import productos_con_resumen, productos_instalados, situacion
from tarifas.services.versiones import crear_producto

TONOS = {"En venta": "exito", "Aprobada": "info", "Borrador": "atencion"}


@requiere(VER_PRODUCTOS)
def productos(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Producto", "nombre", enlace=True),
        Col("Ramo", "nombre_del_ramo", orden="ramo"),
        Col("País", "pais"),
        Col("Moneda", lambda uno: uno.moneda),
        Col("En venta", lambda uno: f"Versión {uno.en_venta}" if uno.en_venta else "No"),
        Col("Cifras", lambda uno: Version.PROCEDENCIAS.get(uno.procedencia, "")),
        Col("Borradores", lambda uno: uno.borradores or None, Unidad.ENTERO, orden="borradores"),
    ]
    nuevo = [Enlace("Nuevo producto", reverse("tarifas:nuevo_producto"))]
    return pagina_de_lista(
        request,
        productos_con_resumen(),
        columnas,
        titulo="Productos",
        buscar=("nombre",),
        filtros=[
            Filtro("ramo", "Ramo", {ramo.clave: ramo.nombre for ramo in registro.ramos()}),
            Filtro("pais", "País", Pais.choices),
        ],
        acciones=nuevo if puede(request.user, EDITAR_PRODUCTOS) else (),
        vacio="Aún no hay productos. Un actuario crea el primero a partir de una muestra y otra persona lo aprueba.",
    )


@requiere(EDITAR_PRODUCTOS)
def nuevo(request: Peticion) -> HttpResponseBase:
    form = ProductoForm(request.POST or None)

    def crear() -> Version:
        ramo, _, muestra = form.cleaned_data["muestra"].partition("/")
        return crear_producto(
            request.user,
            registro.ramo(ramo),
            muestra,
            nombre=form.cleaned_data["nombre"],
            moneda=form.cleaned_data["divisa"],
            leyendas_de_muestra=Empresa.actual().demostracion,
        )

    return pagina_de_formulario(
        request,
        form,
        titulo="Nuevo producto",
        descripcion="Un producto sigue los plazos y los impuestos del país de su muestra, aunque cambie la moneda.",
        boton="Crear el borrador",
        guardar=crear,
        exito="Se creó el producto, con su primera versión en borrador.",
        volver="tarifas:productos",
    )


@requiere(VER_PRODUCTOS)
def producto(request: Peticion, clave: str) -> HttpResponseBase:
    uno = get_object_or_404(productos_instalados(), clave=clave)
    versiones = uno.versiones.select_related("creado_por", "aprobada_por").order_by("-numero")
    columnas = [
        Col("Versión", lambda una: f"Versión {una.numero}", enlace=True, orden="numero"),
        Col("Estado", situacion, tonos=TONOS),
        Col("Desde", "vigente_desde", Unidad.FECHA),
        Col("Deja de venderse", "vigente_hasta", Unidad.FECHA),
        Col("Cifras", "procedencia"),
        Col("La elaboró", "creado_por.nombre"),
        Col("La aprobó", "aprobada_por.nombre"),
        Col("Qué cambia", lambda una: una.motivo[:120]),
    ]
    return pagina_de_lista(
        request,
        versiones,
        columnas,
        titulo=uno.nombre,
        descripcion=f"{uno.nombre_del_ramo} · {uno.get_pais_display()} · {uno.moneda}",
        contexto={"volver": reverse("tarifas:productos")},
    )
