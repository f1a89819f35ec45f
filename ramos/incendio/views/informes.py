"""Exposure by seismic zone, and statistics drawn from the system's own records."""

from dataclasses import replace
from datetime import time

from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Datos, Esquema, Tipo, validar
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Lista
from ramos.incendio.permisos import VER_EXPOSICION
from ramos.incendio.selectors.exposicion import MEDIDAS, por_zona, ubicaciones_en
from tarifas.contrato.comunes import MONEDA
from tarifas.contrato.registro import metodos
from tarifas.permisos import HACER_ESTUDIOS, VER_ESTUDIOS
from tarifas.puntos import fuentes_de


def _criterios(request: Peticion, esquema: Esquema) -> tuple[FormularioDeEsquema, Datos | None]:
    """The defaults until the person asks for something else; None if what was asked is faulty."""
    if not any(campo.clave in request.GET for campo in esquema):
        return FormularioDeEsquema(esquema), validar(esquema, {})
    formulario = FormularioDeEsquema(esquema, request.GET)
    return formulario, formulario.datos if formulario.is_valid() else None


@requiere(VER_EXPOSICION)
def exposicion(request: Peticion) -> HttpResponseBase:
    formulario, criterios = _criterios(request, (Campo("dia", "En vigor el", Tipo.FECHA, defecto=reloj.hoy()), MONEDA))
    contexto: dict[str, object] = {"formulario": formulario, "titulo": "Exposición de incendio"}
    if criterios:
        instante = reloj.a_las(criterios["dia"], time.max)
        ubicaciones = ubicaciones_en(request.user, instante, criterios["moneda"])
        columnas = [
            Col("Póliza", "poliza", enlace=True),
            Col("Ubicación", "nombre"),
            Col("Zona", "zona"),
            *(Col(titulo, clave, Unidad.DINERO) for clave, titulo in MEDIDAS.items()),
            Col("Facultativo", lambda lugar: "Gran riesgo" if lugar.gran_riesgo else ""),
        ]
        lista = Lista(
            request, ubicaciones, columnas, titulo="Ubicaciones", vacio="No hay pólizas de incendio en vigor ese día."
        )
        if libro := lista.exportacion():
            return libro
        contexto |= {"informe": por_zona(ubicaciones, criterios["moneda"]), "lista": lista}
    return render(request, "incendio/informe.html", contexto)


@requiere(VER_ESTUDIOS)
def estadistica(request: Peticion, clave: str) -> HttpResponseBase:
    """A study run on the spot with its default options, and kept nowhere."""
    metodo, fuente = metodos()[clave], fuentes_de(clave)[0]
    formulario, criterios = _criterios(request, fuente.filtros())
    contexto = {"formulario": formulario, "titulo": metodo.nombre, "estudio": reverse("tarifas:metodo", args=[clave])}
    if criterios:
        try:
            filas = [validar(metodo.columnas, fila) for fila in fuente.obtener(request.user, criterios)]
            informe = replace(metodo.calcular(filas, validar(metodo.opciones, {})).informe, moneda=criterios["moneda"])
        except ErrorDeNegocio as error:
            return render(request, "incendio/informe.html", {**contexto, "rechazo": str(error)})
        if "libro" in request.GET:
            return respuesta_xlsx(exportar_informe(informe), clave)
        contexto |= {"informe": informe, "libro": f"?{request.GET.urlencode()}&libro=1"}
    return render(request, "incendio/informe.html", contexto)


@requiere(HACER_ESTUDIOS)
def estudio(request: Peticion, clave: str) -> HttpResponseBase:
    return redirect("tarifas:metodo", clave)
