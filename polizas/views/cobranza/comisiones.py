"""Commissions and agents' statements."""

from typing import Any
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Persona
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import documentos_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario
from polizas.documentos.cobranza import RENGLONES_IMPRESOS
from polizas.forms.cobranza import CorteForm
from polizas.permisos import COBRAR, VER_COMISIONES
from polizas.selectors.cartera_por_cobrar import (
    comisiones_por_liquidar,
    comisiones_visibles,
    cuadro_de_comisiones,
    liquidaciones_visibles,
)
from polizas.services.cobranza.comisiones import liquidar_comisiones


def _lista(request: Peticion, registros: Any, columnas: list[Col], **opciones: Any) -> HttpResponseBase:
    rutas = {"Por liquidar": "comisiones", "Detalle": "detalle_de_comisiones", "Estados de cuenta": "liquidaciones"}
    return pagina_de_lista(
        request,
        registros,
        columnas,
        titulo="Comisiones",
        descripcion="Se ganan sobre la prima neta cobrada.",
        pestanas=[Enlace(texto, reverse(f"polizas:{ruta}")) for texto, ruta in rutas.items()],
        **opciones,
    )


@requiere(VER_COMISIONES)
def comisiones(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Agente", "nombre"),
        Col("Prima cobrada", "cobrada", Unidad.DINERO, moneda="moneda"),
        Col("Comisión", "ganada", Unidad.DINERO, moneda="moneda"),
    ]

    def url(fila: dict[str, Any]) -> str:
        return reverse("polizas:liquidar_comisiones", args=[fila["clave"], fila["moneda"]])

    if puede(request.user, COBRAR):
        columnas.append(Col("", lambda fila: "Liquidar" if fila["ganada"] > 0 else "", enlace=url))
    return _lista(request, comisiones_por_liquidar(request.user), columnas, vacio="No hay comisiones por liquidar.")


@requiere(VER_COMISIONES)
def detalle(request: Peticion) -> HttpResponseBase:
    return _lista(
        request,
        comisiones_visibles(request.user),
        [
            Col("Fecha", "fecha", Unidad.FECHA),
            Col("Agente", "agente.nombre"),
            Col("Póliza", "recibo.poliza.numero"),
            Col("Recibo", "recibo.folio"),
            Col("Prima cobrada", "prima", Unidad.DINERO, moneda="moneda"),
            Col("Tasa", "recibo.comision_pct", Unidad.PORCENTAJE),
            Col("Comisión", "comision", Unidad.DINERO, moneda="moneda"),
            Col("Estado de cuenta", "liquidacion.folio", enlace="liquidacion.get_absolute_url"),
        ],
        vacio="Aún no se ha cobrado prima de pólizas con agente.",
        buscar=("agente__nombre", "recibo__folio", "recibo__poliza__numero"),
        filtros=[Filtro("desde", "Desde", aplicar="fecha__gte"), Filtro("hasta", "Hasta", aplicar="fecha__lte")],
    )


@requiere(VER_COMISIONES)
def liquidaciones(request: Peticion) -> HttpResponseBase:
    return _lista(
        request,
        liquidaciones_visibles(request.user),
        [
            Col("Folio", "folio", enlace=True),
            Col("Agente", "agente.nombre"),
            Col("Corte", "corte", Unidad.FECHA),
            Col("Prima cobrada", "prima", Unidad.DINERO, moneda="moneda"),
            Col("Comisión e IVA", "total", Unidad.DINERO, moneda="moneda"),
        ],
        vacio="Aún no hay estados de cuenta. Se expiden al liquidar las comisiones.",
        buscar=("folio", "agente__nombre"),
    )


@requiere(VER_COMISIONES)
def liquidacion(request: Peticion, token: UUID) -> HttpResponseBase:
    liquidacion = get_object_or_404(liquidaciones_visibles(request.user), token=token)
    if "exportar" in request.GET:
        return respuesta_xlsx(exportar_cuadros([cuadro_de_comisiones(liquidacion)]), str(liquidacion))
    contexto = {
        "liquidacion": liquidacion,
        "comisiones": cuadro_de_comisiones(liquidacion, RENGLONES_IMPRESOS),
        "documentos": documentos_de(request.user, liquidacion),
    }
    return render(request, "polizas/cobranza/liquidacion.html", contexto)


@requiere(COBRAR)
def liquidar(request: Peticion, token: UUID, moneda: str) -> HttpResponseBase:
    agente = get_object_or_404(Persona, token=token)
    formulario = CorteForm(request.POST or None, initial={"corte": reloj.hoy()})
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Liquidar las comisiones de {agente}",
        descripcion=f"Se expide su estado de cuenta en {moneda} y las comisiones quedan como pagadas.",
        boton="Liquidar",
        volver="polizas:comisiones",
        guardar=lambda: liquidar_comisiones(request.user, agente, moneda, formulario.cleaned_data["corte"]),
        exito="Se liquidaron las comisiones.",
    )
