"""Declaration policies and their reports."""

from datetime import date
from typing import Any
from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.models import Poliza
from polizas.permisos import CAPTURAR, VER_POLIZAS
from ramos.autos.calculo import claves as c
from ramos.autos.campos.producto import opcion
from ramos.autos.selectors.declaraciones import hojas_de
from ramos.autos.selectors.polizas import polizas_de_autos
from ramos.autos.services import declaraciones

QUE_SE_DECLARA = {
    c.INVENTARIO: "Valor de las unidades al empezar el trimestre",
    c.PROMEDIO: "Conductores en el mes",
    "ingresos": "Ingresos del mes",
    "kilometros": "Kilómetros del mes",
}


def url_de(poliza: Poliza) -> str:
    return reverse("autos:declaraciones", args=[poliza.token])


def _poliza(request: Peticion, token: UUID) -> Poliza:
    return get_object_or_404(polizas_de_autos(request.user, c.DECLARACION), token=token)


@requiere(VER_POLIZAS)
def lista(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        polizas_de_autos(request.user, c.DECLARACION).order_by("-pk"),
        [
            Col("Póliza", "numero", enlace=url_de),
            Col("Contratante", "contratante.nombre"),
            Col("Se tarifica por", lambda poliza: c.BASES[poliza.datos["base"]]),
            Col("Vence", lambda poliza: poliza.dia(poliza.fin), Unidad.FECHA, orden="fin"),
            Col("Prima neta", "prima", Unidad.DINERO, moneda="moneda"),
        ],
        titulo="Pólizas de autos a declaración",
        vacio="Aún no hay. Al cotizar un producto de automóviles, elija el tipo de póliza «A declaración».",
        buscar=("numero", "contratante__nombre"),
    )


@requiere(VER_POLIZAS)
def de_poliza(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = _poliza(request, token)
    base = poliza.datos["base"]
    contexto = {"poliza": poliza, "hojas": hojas_de(poliza), "base": c.BASES[base], "que": QUE_SE_DECLARA.get(base)}
    return render(request, "autos/declaraciones.html", contexto | {"trimestral": base == c.INVENTARIO})


@requiere(CAPTURAR)
def declarar(request: Peticion, token: UUID, inciso: int) -> HttpResponseBase:
    poliza = _poliza(request, token)
    hoja = next((una for una in hojas_de(poliza) if una.inciso.numero == inciso and una.renglones), None)
    if hoja is None:
        raise Http404
    periodos = {
        uno.periodo.desde.isoformat(): f"Del {formato.fecha(uno.periodo.desde)} al {formato.fecha(uno.periodo.hasta)}"
        + (" (corregir)" if uno.declarada is not None else "")
        for uno in hoja.renglones
        if uno.abierto
    }
    siguiente = next((uno.desde.isoformat() for uno in hoja.faltan if uno.desde.isoformat() in periodos), None)
    esquema = (opcion("periodo", "Periodo", opciones=periodos, defecto=siguiente), declaraciones.CANTIDAD)
    formulario = FormularioDeEsquema(esquema, request.POST or None)

    def guardar() -> Any:
        periodo, cantidad = date.fromisoformat(formulario.datos["periodo"]), formulario.datos["cantidad"]
        return declaraciones.declarar(request.user, poliza, inciso, periodo, cantidad) or url_de(poliza)

    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Declaración de la póliza {poliza.numero}",
        descripcion=f"{QUE_SE_DECLARA[hoja.base]}. Inciso {hoja.inciso}.",
        boton="Registrar la declaración",
        volver=url_de(poliza),
        guardar=guardar,
        exito="Se registró la declaración.",
    )


@requiere(CAPTURAR)
def ajustar(request: Peticion, token: UUID, inciso: int) -> HttpResponseBase:
    poliza = _poliza(request, token)
    return accion(
        request,
        lambda: declaraciones.preparar_ajuste_final(request.user, poliza, inciso),
        volver=url_de(poliza),
        destino=lambda borrador: borrador,
    )
