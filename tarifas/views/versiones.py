"""A version's page, its comparison, and the steps of its life."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.informe import Cuadro
from nucleo.permisos import puede
from nucleo.selectors.documentos import historia_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import cuadro_de_tabla, exportar_cuadros
from nucleo.web.paginas import accion, pagina_de_confirmacion, pagina_de_formulario
from tarifas.calculo.contenido import CLAUSULAS, COBERTURAS, tablas_editables
from tarifas.extensiones.importaciones import columnas_de_parametros, filas_de_parametros
from tarifas.forms.versiones import ConSello, CopiaForm, RetiroForm
from tarifas.models import Version
from tarifas.permisos import APROBAR_VERSIONES, EDITAR_PRODUCTOS, VER_PRODUCTOS
from tarifas.selectors.comparacion import diferencias, impacto_de, medicion_de
from tarifas.selectors.productos import es_autor, situacion, versiones_instaladas
from tarifas.selectors.versiones import faltas_de, tablas_de_version
from tarifas.services import versiones as servicios
from tarifas.services.impacto import medir_impacto
from tarifas.views.productos import TONOS

CAMBIOS_EN_PANTALLA = 200


def version_pedida(clave: str, numero: int) -> Version:
    return get_object_or_404(versiones_instaladas(), producto__clave=clave, numero=numero)


def url_de(version: Version, ruta: str, *resto: Any) -> str:
    return reverse(f"tarifas:{ruta}", args=[version.producto.clave, version.numero, *resto])


def marco(request: Peticion, version: Version) -> dict[str, Any]:
    """What the heading and tabs of every page of a version need."""
    return {
        "version": version,
        "estado": situacion(version),
        "tono": TONOS.get(situacion(version), ""),
        "editable": version.es_borrador and puede(request.user, EDITAR_PRODUCTOS),
        "secciones": [
            ("Resumen y tablas", version.get_absolute_url()),
            ("Parámetros", url_de(version, "parametros")),
            ("Coberturas", url_de(version, "tabla", COBERTURAS.clave)),
            ("Cláusulas", url_de(version, "tabla", CLAUSULAS.clave)),
            ("Leyendas", url_de(version, "leyendas")),
            ("Cambios y efecto", url_de(version, "cambios")),
        ],
    }


@requiere(VER_PRODUCTOS)
def version(request: Peticion, clave: str, numero: int) -> HttpResponse:
    una = version_pedida(clave, numero)
    filas = tablas_de_version(una)
    contexto = {
        "tablas": [
            (tabla, len(filas[tabla.clave]), url_de(una, "tabla", tabla.clave))
            for tabla in tablas_editables(una.ramo).values()
            if tabla not in (COBERTURAS, CLAUSULAS)
        ],
        "faltas": faltas_de(una) if una.es_borrador else (),
        "es_autor": es_autor(request.user, una),
        "historia": historia_de(una)[:30],
    }
    return render(request, "tarifas/version.html", marco(request, una) | contexto)


@requiere(VER_PRODUCTOS)
def libro(request: Peticion, clave: str, numero: int) -> HttpResponse:
    una = version_pedida(clave, numero)
    filas = tablas_de_version(una)
    cuadros = [
        cuadro_de_tabla(columnas_de_parametros(una), filas_de_parametros(una), "Parámetros"),
        *(
            cuadro_de_tabla(tabla.columnas, filas[tabla.clave], tabla.nombre)
            for tabla in tablas_editables(una.ramo).values()
        ),
    ]
    nota = una.advertencia and f"{una.advertencia}. {una.fuente}"
    return respuesta_xlsx(exportar_cuadros(replace(cuadro, nota=nota) for cuadro in cuadros), str(una))


def _recortado(cuadro: Cuadro) -> Cuadro:
    if len(cuadro.filas) <= CAMBIOS_EN_PANTALLA:
        return cuadro
    nota = f"Se muestran {CAMBIOS_EN_PANTALLA} de {len(cuadro.filas):,} cambios; la descarga los trae todos."
    return replace(cuadro, filas=cuadro.filas[:CAMBIOS_EN_PANTALLA], nota=nota)


@requiere(VER_PRODUCTOS)
def cambios(request: Peticion, clave: str, numero: int) -> HttpResponse:
    una = version_pedida(clave, numero)
    otras = list(una.producto.versiones.exclude(pk=una.pk).order_by("-numero"))
    base = next((otra for otra in otras if str(otra.numero) == request.GET.get("contra")), una.base)
    cuadros = diferencias(base, una) if base else []
    if cuadros and "exportar" in request.GET:
        return respuesta_xlsx(exportar_cuadros(cuadros), f"Cambios de {una}")
    medicion = medicion_de(una)
    contexto = {
        "base": base,
        "otras": [otra for otra in otras if otra != base],
        "cuadros": [_recortado(cuadro) for cuadro in cuadros],
        "medicion": medicion,
        "impacto": impacto_de(una, medicion),
        "aprobable": una.es_borrador and puede(request.user, APROBAR_VERSIONES) and not es_autor(request.user, una),
    }
    return render(request, "tarifas/cambios.html", marco(request, una) | contexto)


@requiere(APROBAR_VERSIONES)
def medir(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    return accion(request, lambda: medir_impacto(request.user, una), volver=url_de(una, "cambios"))


@requiere(APROBAR_VERSIONES)
def aprobar(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    form = ConSello(una, (), request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo=f"¿Aprobar {una}?",
        descripcion=f"Ya no podrá cambiar. Se venderá desde el {formato.fecha(una.vigente_desde)} en lugar de las "
        "versiones anteriores. Las pólizas emitidas conservan la suya.",
        boton="Aprobar",
        guardar=lambda: servicios.aprobar_version(request.user, una, form.cleaned_data["sello"]),
        exito="Se aprobó la versión.",
        volver=una,
        plantilla="tarifas/aprobar.html",
        contexto={
            "version": una,
            "cuadros": [_recortado(cuadro) for cuadro in diferencias(una.base, una)] if una.base else [],
            "impacto": impacto_de(una, medicion_de(una)),
        },
    )


@requiere(APROBAR_VERSIONES)
def retirar(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    form = RetiroForm(request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo=f"¿Retirar {una}?",
        descripcion="Deja de venderse hoy, y ninguna versión anterior toma su lugar. Sus pólizas la conservan.",
        boton="Retirar",
        peligro=True,
        guardar=lambda: servicios.retirar_version(request.user, una, form.cleaned_data["motivo"]),
        exito="Se retiró la versión.",
        destino=una,
        volver=una,
    )


@requiere(EDITAR_PRODUCTOS)
def copiar(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    form = CopiaForm(request.POST or None, initial={"vigente_desde": reloj.hoy()})
    return pagina_de_formulario(
        request,
        form,
        titulo=f"Nueva versión a partir de {una}",
        boton="Crear el borrador",
        guardar=lambda: servicios.copiar_version(request.user, una, **form.cleaned_data),
        exito="Se creó el borrador.",
        volver=una,
    )


@requiere(EDITAR_PRODUCTOS)
def descartar(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Descartar {una}?",
        descripcion="El borrador se elimina y no podrá recuperarse.",
        boton="Descartar",
        peligro=True,
        guardar=lambda: servicios.descartar_borrador(request.user, una),
        exito="Se descartó el borrador.",
        destino="tarifas:productos",
        volver=una,
    )
