"""Reading and editing a version's parameters, legends and tables."""

from functools import partial
from itertools import groupby
from typing import Any

from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from nucleo.acceso import Peticion, requiere
from nucleo.campos import UNIDADES, Campo, Esquema, Tipo, mostrar
from nucleo.errores import ErrorDeNegocio, FilasInvalidas
from nucleo.formato import Unidad
from nucleo.importaciones import url_de_importacion
from nucleo.models import Empresa
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import plantilla
from nucleo.texto import plegar
from nucleo.web.listas import Col, Lista
from nucleo.web.paginas import accion, pagina_de_formulario
from tarifas.calculo.contenido import tablas_editables
from tarifas.contrato.composicion import esquema_de_parametros, leyendas_de_muestra
from tarifas.contrato.comunes import CLAVES_DE_LEYENDA, DEL_REGISTRO, leyendas
from tarifas.contrato.tarifa import DefinicionDeTabla
from tarifas.extensiones.importaciones import PARAMETROS, TABLA, clave_de_destino
from tarifas.forms.versiones import ConSello
from tarifas.models import Version
from tarifas.permisos import EDITAR_PRODUCTOS, VER_PRODUCTOS
from tarifas.selectors.versiones import tablas_de_version, tarifa_de
from tarifas.services import edicion
from tarifas.views.versiones import marco, url_de, version_pedida


@requiere(EDITAR_PRODUCTOS)
def ficha(request: Peticion, clave: str, numero: int) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    form = ConSello(una, edicion.FICHA, request.POST or None, edicion.ficha_de_version(una))
    return pagina_de_formulario(
        request,
        form,
        titulo="Fechas y origen",
        descripcion=str(una),
        guardar=lambda: edicion.editar_ficha(request.user, una, form.datos, form.cleaned_data["sello"]),
        exito="Se guardaron los cambios.",
        destino=una,
        volver=una,
    )


def _esquema(version: Version, de_leyendas: bool) -> Esquema:
    pais = version.producto.pais
    if de_leyendas:
        return leyendas(pais)
    todos = esquema_de_parametros(version.ramo, pais)
    return [campo for campo in todos if campo.clave not in CLAVES_DE_LEYENDA and not campo.calculado]


@requiere(VER_PRODUCTOS)
def parametros(request: Peticion, clave: str, numero: int, de_leyendas: bool = False) -> HttpResponse:
    una = version_pedida(clave, numero)
    valores, moneda = tarifa_de(una).parametros, una.producto.moneda
    aplican = (campo for campo in _esquema(una, de_leyendas) if not campo.cuando or campo.cuando.se_cumple(valores))
    contexto = {
        "grupos": [
            (
                seccion or una.ramo.nombre,
                [(uno.etiqueta, mostrar(uno, valores[uno.clave], moneda) or "—") for uno in campos],
            )
            for seccion, campos in groupby(aplican, lambda campo: campo.seccion)
        ],
        "editar": url_de(una, "editar_leyendas" if de_leyendas else "editar_parametros"),
        "importar": url_de_importacion(PARAMETROS, clave_de_destino(una)),
    }
    return render(request, "tarifas/parametros.html", marco(request, una) | contexto)


@requiere(EDITAR_PRODUCTOS)
def editar_parametros(request: Peticion, clave: str, numero: int, de_leyendas: bool = False) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    valores = dict(tarifa_de(una).parametros)
    muestras = leyendas_de_muestra(una.producto.pais) if de_leyendas else {}
    en_blanco = {clave: texto for clave, texto in muestras.items() if not valores[clave] and clave not in DEL_REGISTRO}
    con_muestras = "muestras" in request.GET
    form = ConSello(
        una, _esquema(una, de_leyendas), request.POST or None, valores | (en_blanco if con_muestras else {})
    )
    salvo = ", salvo el registro y su leyenda" if Empresa.actual().es_fondo else ""
    volver = url_de(una, "leyendas" if de_leyendas else "parametros")
    return pagina_de_formulario(
        request,
        form,
        titulo="Leyendas" if de_leyendas else "Parámetros",
        descripcion=f"{una}. Puede guardarlas poco a poco; para aprobar se necesitan todas{salvo}."
        if de_leyendas
        else str(una),
        guardar=lambda: edicion.editar_parametros(request.user, una, form.datos, form.cleaned_data["sello"]),
        exito="Se guardaron los cambios.",
        destino=una if de_leyendas else volver,
        volver=volver,
        plantilla="tarifas/editar_parametros.html",
        contexto={"ofrecer_muestras": en_blanco and not con_muestras},
    )


def _definicion(version: Version, tabla: str) -> DefinicionDeTabla:
    if definicion := tablas_editables(version.ramo).get(tabla):
        return definicion
    raise Http404


@requiere(VER_PRODUCTOS)
def tabla(request: Peticion, clave: str, numero: int, tabla: str) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    definicion, filas, comun = _definicion(una, tabla), tablas_de_version(una)[tabla], marco(request, una)
    if "exportar" in request.GET:
        return respuesta_xlsx(plantilla(definicion.columnas, definicion.nombre, filas), f"{definicion.nombre} {una}")
    aqui = url_de(una, "tabla", tabla)

    def texto(campo: Campo, numerada: Any) -> str:
        return mostrar(campo, numerada[1][campo.clave], una.producto.moneda)

    def buscar(numeradas: Any, buscado: str) -> list[Any]:
        textos = (plegar(" ".join(texto(campo, una) for campo in definicion.columnas)) for una in numeradas)
        palabras = plegar(buscado).split()
        return [
            una for una, todo in zip(numeradas, textos, strict=True) if all(palabra in todo for palabra in palabras)
        ]

    columnas = [
        Col(
            campo.etiqueta,
            partial(texto, campo),
            Unidad.NUMERO if campo.tipo in UNIDADES.keys() - {Tipo.FECHA} else Unidad.TEXTO,
        )
        for campo in definicion.columnas
    ]
    if comun["editable"]:
        columnas.insert(
            0,
            Col(
                "Renglón",
                lambda numerada: f"Editar\u00a0{numerada[0]}",
                enlace=lambda numerada: f"{aqui}{numerada[0]}/",
            ),
        )
    contexto = {
        "definicion": definicion,
        "actual": aqui if aqui in dict(comun["secciones"]).values() else una.get_absolute_url(),
        "lista": Lista(
            request,
            list(enumerate(filas, 1)),
            columnas,
            titulo=definicion.nombre,
            buscar=buscar,
            vacio="La tabla está vacía.",
        ),
        "agregar": url_de(una, "nuevo_renglon", tabla),
        "importar": url_de_importacion(TABLA, clave_de_destino(una, tabla)),
    }
    return render(request, "tarifas/tabla.html", comun | contexto)


@requiere(EDITAR_PRODUCTOS)
def renglon(request: Peticion, clave: str, numero: int, tabla: str, lugar: int | None = None) -> HttpResponseBase:
    una = version_pedida(clave, numero)
    definicion, filas = _definicion(una, tabla), tablas_de_version(una)[tabla]
    if lugar is not None and not 1 <= lugar <= len(filas):
        raise Http404
    indice, volver = lugar - 1 if lugar else len(filas), url_de(una, "tabla", tabla)
    form = ConSello(una, definicion.columnas, request.POST or None, filas[indice] if lugar else None)

    def poner(*nuevas: Any) -> None:
        try:
            todas = [*filas[:indice], *nuevas, *filas[indice + 1 :]]
            edicion.reemplazar_tabla(request.user, una, tabla, todas, request.POST.get("sello", ""))
        except FilasInvalidas as error:
            raise ErrorDeNegocio(f"No se guardó. {error}") from error

    if lugar and "quitar" in request.POST:
        return accion(request, poner, volver=volver, exito="Se quitó el renglón.")
    return pagina_de_formulario(
        request,
        form,
        titulo=f"{definicion.nombre}: renglón {lugar or 'nuevo'}",
        descripcion=str(una),
        guardar=lambda: poner(form.datos),
        exito="Se guardó el renglón.",
        destino=volver,
        volver=volver,
        plantilla="formulario_con_quitar.html",
        contexto={"quitar": "Quitar el renglón" if lugar else ""},
    )
