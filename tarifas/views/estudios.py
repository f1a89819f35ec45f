"""Choosing a method and its data, and reading, printing and using the result."""

from dataclasses import replace

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.importaciones import url_de_importacion
from nucleo.informe import Columna, Cuadro
from nucleo.models import Empresa
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import documentos_de
from nucleo.services.documentos import pedir_documento
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import cuadro_de_tabla, exportar_informe, instrucciones
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from tarifas.contrato import registro
from tarifas.contrato.estudio import Metodo
from tarifas.extensiones.documentos import NOTA_TECNICA
from tarifas.extensiones.importaciones import ESTUDIO
from tarifas.forms.estudios import BorradorForm, OpcionesForm
from tarifas.models import Estudio, Version
from tarifas.permisos import EDITAR_PRODUCTOS, HACER_ESTUDIOS, VER_ESTUDIOS
from tarifas.puntos import fuentes_de
from tarifas.selectors.estudios import estudios_instalados, ficha_de, filas_de, metodo_de, resultado_de
from tarifas.services import estudios as servicios


def _metodo(clave: str) -> Metodo:
    try:
        return metodo_de(clave)
    except ErrorDeNegocio:
        raise Http404 from None


def _calculado(token: str) -> Estudio:
    return get_object_or_404(estudios_instalados(), token=token, calculado=True)


@requiere(VER_ESTUDIOS)
def estudios(request: Peticion) -> HttpResponseBase:
    nombres = {clave: uno.nombre for clave, uno in registro.metodos().items()}
    columnas = [
        Col("Estudio", "titulo", enlace=True),
        Col("Folio", "folio"),
        Col("Datos", lambda uno: uno.origen[:90] + "…" * (len(uno.origen) > 90)),
        Col("Estado", lambda uno: "Calculado" if uno.calculado else "Por calcular", tonos={"Calculado": "exito"}),
        Col("Lo hizo", "creado_por.nombre"),
        Col("Fecha", "creado", Unidad.FECHA),
    ]
    return pagina_de_lista(
        request,
        estudios_instalados().defer("filas", "opciones").select_related("creado_por"),
        columnas,
        titulo="Estudios",
        buscar=("titulo", "origen"),
        filtros=[Filtro("metodo", "Método", nombres)],
        acciones=[Enlace("Nuevo estudio", reverse("tarifas:metodos"))] if puede(request.user, HACER_ESTUDIOS) else (),
        vacio="Aún no hay estudios. Un actuario elige un método y le da un archivo o la experiencia del sistema.",
    )


@requiere(HACER_ESTUDIOS)
def metodos(request: Peticion) -> HttpResponse:
    grupos = [(ramo.nombre, list(ramo.estudios())) for ramo in registro.ramos()]
    de_un_ramo = {uno.clave for _, propios in grupos for uno in propios}
    grupos.append(("Todos los ramos", [uno for uno in registro.metodos().values() if uno.clave not in de_un_ramo]))
    return render(request, "tarifas/metodos.html", {"grupos": [grupo for grupo in grupos if grupo[1]]})


@requiere(HACER_ESTUDIOS)
def metodo(request: Peticion, clave: str) -> HttpResponse:
    uno = _metodo(clave)
    contexto = {
        "metodo": uno,
        "con_ejemplo": uno.ejemplo is not None,
        "fuentes": [fuente.nombre for fuente in fuentes_de(clave)],
        "importar": url_de_importacion(ESTUDIO, clave),
        "columnas": replace(instrucciones(uno.columnas), titulo="Columnas del archivo"),
    }
    return render(request, "tarifas/metodo.html", contexto)


@requiere(HACER_ESTUDIOS)
def con_ejemplo(request: Peticion, clave: str) -> HttpResponseBase:
    volver = reverse("tarifas:metodo", args=[_metodo(clave).clave])
    return accion(
        request, lambda: servicios.preparar_con_el_ejemplo(request.user, clave), volver=volver, destino=lambda uno: uno
    )


@requiere(HACER_ESTUDIOS)
def con_datos_propios(request: Peticion, clave: str, lugar: int) -> HttpResponseBase:
    uno, fuentes = _metodo(clave), fuentes_de(clave)
    if lugar >= len(fuentes):
        raise Http404
    form = FormularioDeEsquema(fuentes[lugar].filtros(), request.POST or None)
    return pagina_de_formulario(
        request,
        form,
        titulo=uno.nombre,
        descripcion=fuentes[lugar].nombre,
        boton="Tomar los datos",
        guardar=lambda: servicios.preparar_con_datos_propios(request.user, fuentes[lugar], form.datos),
        volver=reverse("tarifas:metodo", args=[clave]),
    )


@requiere(HACER_ESTUDIOS)
def opciones(request: Peticion, token: str) -> HttpResponseBase:
    uno = get_object_or_404(estudios_instalados(), token=token)
    elegido = metodo_de(uno.metodo)
    inicial = {**uno.opciones, "nombre_del_estudio": uno.titulo}
    form = OpcionesForm(elegido, request.POST or None, request.FILES or None, initial=inicial)
    conserva = " El estudio actual se conserva y se crea otro." if uno.calculado else ""

    def calcular() -> Estudio:
        calculado = servicios.calcular_estudio(request.user, uno, form.datos, form.cleaned_data["nombre_del_estudio"])
        for aviso in form.avisos:
            messages.warning(request, aviso)
        return calculado

    return pagina_de_formulario(
        request,
        form,
        titulo=elegido.nombre,
        descripcion=f"Filas de datos: {len(uno.filas):,}. {uno.origen.rstrip('.')}.{conserva}",
        boton="Calcular",
        guardar=calcular,
        volver=uno if uno.calculado else "tarifas:estudios",
    )


@requiere(VER_ESTUDIOS)
def estudio(request: Peticion, token: str) -> HttpResponseBase:
    uno = get_object_or_404(estudios_instalados(), token=token)
    if not uno.calculado and puede(request.user, HACER_ESTUDIOS):
        return redirect("tarifas:opciones_de_estudio", token)
    contexto = ficha_de(uno) | {
        "papeles": documentos_de(request.user, uno),
        "versiones": uno.versiones.select_related("producto"),
    }
    try:
        resultado = resultado_de(uno)
    except ErrorDeNegocio as error:
        contexto["rechazo"] = str(error)
    else:
        contexto |= {"informe": resultado.informe, "propone": resultado.proponer is not None}
    return render(request, "tarifas/estudio.html", contexto)


@requiere(VER_ESTUDIOS)
def libro(request: Peticion, token: str) -> HttpResponse:
    uno = _calculado(token)
    ficha = ficha_de(uno)
    anexos = [
        cuadro_de_tabla(metodo_de(uno.metodo).columnas, filas_de(uno), "Datos"),
        Cuadro("Origen y opciones", [Columna("Dato"), Columna("Valor")], [("Datos", uno.origen), *ficha["opciones"]]),
        *ficha["tablas_de_opciones"],
    ]
    return respuesta_xlsx(exportar_informe(resultado_de(uno).informe, anexos), f"{uno} {uno.folio}")


@requiere(HACER_ESTUDIOS)
def nota_tecnica(request: Peticion, token: str) -> HttpResponseBase:
    uno = _calculado(token)
    return accion(request, lambda: pedir_documento(request.user, NOTA_TECNICA, uno), volver=uno)


@requiere(EDITAR_PRODUCTOS)
def borrador(request: Peticion, token: str) -> HttpResponseBase:
    uno = _calculado(token)
    form = BorradorForm(uno, request.POST or None)

    def iniciar() -> Version:
        base = form.cleaned_data["base"]
        if base in form.versiones:
            return servicios.iniciar_borrador(request.user, uno, form.versiones[base])
        ramo, _, muestra = base.partition("/")
        return servicios.iniciar_producto(
            request.user, uno, registro.ramo(ramo), muestra, Empresa.actual().demostracion
        )

    return pagina_de_formulario(
        request,
        form,
        titulo="Llevar el estudio a una tarifa",
        descripcion=str(uno),
        boton="Crear el borrador",
        guardar=iniciar,
        exito="Se creó el borrador con lo que propone el estudio.",
        destino=lambda version: f"{version.get_absolute_url()}cambios/" if version.base else version,
        volver=uno,
    )
