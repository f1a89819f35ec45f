"""The pages of the import flow. Each type's own permission is checked on top of signing in."""

from contextlib import suppress
from typing import Any

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from nucleo.acceso import Peticion, requiere
from nucleo.campos import a_json, convertir
from nucleo.errores import Conflicto, ErrorDeFila
from nucleo.formato import Unidad
from nucleo.forms.importaciones import ColumnasForm, SubidaForm
from nucleo.importaciones import TIPOS, TipoDeImportacion, segun, url_de_importacion
from nucleo.informe import Columna, Cuadro
from nucleo.models import Importacion
from nucleo.permisos import ENTRAR, puede
from nucleo.selectors.importaciones import destino_de, importaciones_visibles
from nucleo.services import importaciones as servicios
from nucleo.services.catalogos import VER_CATALOGOS
from nucleo.tablas import exportar
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.lector import ERRORES_MAXIMOS
from nucleo.tablas.vista_previa import informe_de_json
from nucleo.web.listas import Col, Filtro, Lista, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario

Estado = Importacion.Estado
TONOS: dict[str, str] = {
    Estado.TERMINADA: "exito",
    Estado.RECHAZADA: "error",
    Estado.LISTA: "info",
    Estado.COLUMNAS: "atencion",
    Estado.PREGUNTA: "atencion",
}


@requiere(VER_CATALOGOS)
def importaciones(request: Peticion) -> HttpResponseBase:
    grupos: dict[str, list[dict[str, str]]] = {}
    for tipo in TIPOS.values():
        if tipo.grupo and puede(request.user, tipo.permiso):
            oferta = {"nombre": segun(tipo.nombre, None), "url": url_de_importacion(tipo)}
            grupos.setdefault(tipo.grupo, []).append(oferta)
    return pagina_de_lista(
        request,
        importaciones_visibles(request.user).defer("revision"),
        [
            Col("Importación", "nombre", enlace=True),
            Col("Archivo", "archivo.nombre"),
            Col("Estado", "estado", tonos=TONOS),
            Col("Lo subió", "creado_por.nombre"),
            Col("Fecha", "creado", Unidad.FECHA),
        ],
        titulo="Importaciones",
        descripcion="Los archivos que se han subido, y en qué quedó cada uno.",
        buscar=("nombre", "archivo__nombre"),
        filtros=[Filtro("estado", "Estado", Estado.choices)],
        vacio="Todavía no ha subido archivos. Cada página que admite uno tiene su botón para importar.",
        plantilla="nucleo/importaciones/lista.html",
        contexto={"grupos": list(grupos.items())},
    )


def _tipo_y_destino(request: Peticion, clave: str) -> tuple[TipoDeImportacion, Any]:
    if clave not in TIPOS:
        raise Http404
    return TIPOS[clave], destino_de(request.user, TIPOS[clave], request.GET.get("destino", ""))


@requiere(ENTRAR)
def importar(request: Peticion, clave: str) -> HttpResponseBase:
    tipo, destino = _tipo_y_destino(request, clave)
    nombre, esquema = segun(tipo.nombre, destino), segun(tipo.esquema, destino)
    if "plantilla" in request.GET:
        filas = list(tipo.ejemplo(destino)) if tipo.ejemplo else []
        return respuesta_xlsx(exportar.plantilla(esquema, nombre, filas), nombre)
    opciones, iniciales = segun(tipo.opciones, destino), {}
    for campo in opciones:  # the page that leads here may have asked already
        if campo.clave in request.GET:
            with suppress(ValueError):
                iniciales[campo.clave] = convertir(campo, request.GET[campo.clave])
    form = SubidaForm(opciones, request.POST or None, request.FILES or None, initial=a_json(iniciales))

    def subir() -> Importacion:
        archivo, contenido = form.cleaned_data["archivo"]
        return servicios.subir_archivo(
            request.user, tipo, archivo, contenido, request.GET.get("destino", ""), form.datos
        )

    return pagina_de_formulario(
        request,
        form,
        titulo=nombre if destino else f"Importar: {nombre}",
        descripcion=segun(tipo.ayuda, destino),
        boton="Revisar el archivo",
        volver=segun(tipo.volver, destino),
        guardar=subir,
        plantilla="nucleo/importaciones/subir.html",
        contexto={"instrucciones": exportar.instrucciones(esquema)},
    )


def _pedida(request: Peticion, token: str) -> Importacion:
    return get_object_or_404(importaciones_visibles(request.user), token=token)


@requiere(ENTRAR)
def importacion(request: Peticion, token: str) -> HttpResponseBase:
    una = _pedida(request, token)
    revision = una.revision
    errores = Lista(
        request,
        [ErrorDeFila(*error) for error in revision.get("errores", ())],
        [Col("Fila", "fila", Unidad.ENTERO), Col("Columna", "columna"), Col("Qué corregir", "mensaje")],
        titulo="Errores",
    )
    contexto = {
        "importacion": una,
        "revision": revision,
        "tono": TONOS.get(una.estado, ""),
        "propia": una.creado_por == request.user,
        "informe": informe_de_json(revision["informe"]) if "informe" in revision else None,
        "errores": errores,
        "hay_mas_errores": len(errores.registros) >= ERRORES_MAXIMOS,
        "otro_archivo": url_de_importacion(una.tipo, una.destino),
    }
    return errores.exportacion() or render(request, "nucleo/importaciones/importacion.html", contexto)


@requiere(ENTRAR)
def columnas(request: Peticion, token: str) -> HttpResponseBase:
    una = _pedida(request, token)
    if not (halladas := una.revision.get("columnas")):
        return redirect(una)
    form = ColumnasForm(halladas, request.POST or None)
    muestra = Cuadro(
        "Primeras filas del archivo", [Columna(uno) for uno in halladas["encabezados"]], halladas["ejemplos"]
    )
    return pagina_de_formulario(
        request,
        form,
        titulo="¿En qué columna viene cada dato?",
        descripcion=str(una.archivo),
        boton="Revisar con estas columnas",
        volver=una,
        guardar=lambda: servicios.responder(
            request.user, una, columnas=form.posiciones, encabezado=halladas["encabezado"], hoja=halladas["hoja"]
        ),
        plantilla="nucleo/importaciones/columnas.html",
        contexto={"importacion": una, "muestra": muestra, "encabezado": halladas["encabezado"]},
    )


def _respuesta(request: Peticion, una: Importacion) -> dict[str, Any]:
    """An answer to the reader's question, another header row, or nothing: review it again."""
    if "encabezado" in request.POST:
        fila = request.POST["encabezado"].strip()
        if not (fila.isdecimal() and len(fila) < 7):
            raise Conflicto("Escriba el número de la fila que tiene los encabezados.")
        return {"encabezado": int(fila), "columnas": None}
    if "respuesta" not in request.POST:
        return dict.fromkeys(una.indicaciones) if "olvidar" in request.POST else {}
    if request.POST["respuesta"] not in dict(una.revision.get("respuestas", ())):
        raise Conflicto("Esa pregunta ya se respondió.")
    return {una.revision["clave"]: request.POST["respuesta"]}


@requiere(ENTRAR)
def responder(request: Peticion, token: str) -> HttpResponseBase:
    una = _pedida(request, token)
    return accion(request, lambda: servicios.responder(request.user, una, **_respuesta(request, una)), volver=una)


@requiere(ENTRAR)
def confirmar(request: Peticion, token: str) -> HttpResponseBase:
    una = _pedida(request, token)

    def hecho(clave: str) -> str:
        return una.revision[clave] if una.estado == Estado.TERMINADA and una.revision["url"] else ""

    return accion(
        request,
        lambda: servicios.confirmar(request.user, una),
        volver=una,
        exito=lambda _: hecho("mensaje"),
        destino=lambda _: hecho("url") or una,
    )
