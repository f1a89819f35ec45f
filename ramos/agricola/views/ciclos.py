"""Closing cycles, and the bonificaciones that they leave."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.informe import Cifra
from nucleo.permisos import puede
from nucleo.selectors.documentos import documentos_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.texto import plegar
from nucleo.web.listas import Col, Filtro, Lista, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_confirmacion
from ramos.agricola.documentos import contexto_de_devolucion
from ramos.agricola.models import CierreDeCiclo
from ramos.agricola.permisos import CERRAR_CICLOS, IMPRIMIR_BONIFICACIONES, VER, VER_BONIFICACIONES
from ramos.agricola.selectors.sobrante import (
    Bolsa,
    ciclos_abiertos,
    disponible,
    polizas_de,
    repartos_de,
    sobrantes_visibles,
)
from ramos.agricola.services.ciclos import IMPORTES, cerrar_ciclo, imprimir_devolucion

TITULOS = ("Prima pagada", "Indemnizaciones", "Gastos", "A la reserva de previsión", "Bonificación")


def url_de_cierre(bolsa: Bolsa) -> str:
    return f"{reverse('agricola:cerrar_ciclo')}?{urlencode(bolsa._asdict())}"


def _importes(moneda: str) -> list[Col]:
    return [
        Col(titulo, importe, Unidad.DINERO, moneda=moneda) for titulo, importe in zip(TITULOS, IMPORTES, strict=True)
    ]


def _cifras(importes: Sequence[Decimal]) -> list[Cifra]:
    return [Cifra(titulo, importe) for titulo, importe in zip(TITULOS, importes, strict=True)]


def _buscar(sobrantes: Any, texto: str) -> Any:
    return sobrantes.filter(productor__busqueda__contains=plegar(texto))


@requiere(VER)
def ciclos(request: Peticion) -> HttpResponseBase:
    cierra = puede(request.user, CERRAR_CICLOS)
    return pagina_de_lista(
        request,
        CierreDeCiclo.objects.all(),
        [Col("Ciclo cerrado", str, enlace=True), *_importes("moneda")],
        titulo="Ciclos y sobrantes",
        descripcion=(
            "Al cerrar un ciclo, lo que sobró de cada certificado se reparte entre la reserva de previsión y el "
            "productor."
        ),
        vacio="Aún no se ha cerrado ningún ciclo.",
        buscar=("cultivo", "estado"),
        plantilla="agricola/ciclos.html",
        contexto={"abiertos": [(ciclo, url_de_cierre(ciclo.bolsa) if cierra else "") for ciclo in ciclos_abiertos()]},
    )


@requiere(CERRAR_CICLOS)
def cerrar(request: Peticion) -> HttpResponseBase:
    pedida = [request.GET.get(campo, "") for campo in Bolsa._fields]
    bolsa = next((ciclo.bolsa for ciclo in ciclos_abiertos() if list(map(str, ciclo.bolsa)) == pedida), None)
    if bolsa is None:
        cerrado = next(
            (
                uno
                for uno in CierreDeCiclo.objects.order_by("-pk")[:50]
                if [str(getattr(uno, campo)) for campo in Bolsa._fields] == pedida
            ),
            None,
        )
        if cerrado is None:
            raise Http404
        return redirect(cerrado)
    repartos = repartos_de(polizas_de(bolsa))
    filas = [
        (cuenta.prima, cuenta.indemnizacion, cuenta.gastos, reparto.prevision, reparto.bonificacion)
        for _, cuenta, reparto in repartos
    ]
    return pagina_de_confirmacion(
        request,
        titulo=f"Cerrar el ciclo: {bolsa}",
        descripcion=(
            f"Certificados: {len(filas):,}. Un cierre no se deshace: abona las bonificaciones y emite sus endosos de "
            "devolución."
        ),
        boton="Cerrar el ciclo",
        volver="agricola:ciclos",
        guardar=lambda: cerrar_ciclo(request.user, bolsa),
        exito="Se cerró el ciclo.",
        plantilla="agricola/cerrar_ciclo.html",
        contexto={
            "cifras": _cifras([sum(columna, Decimal(0)) for columna in zip(*filas, strict=True)]),
            "moneda": bolsa.moneda,
        },
    )


@requiere(VER)
def cierre(request: Peticion, token: UUID) -> HttpResponseBase:
    cierre = get_object_or_404(CierreDeCiclo, token=token)
    columnas = [
        Col("Certificado", "inciso.folio", enlace=True),
        Col("Productor", "productor.nombre"),
        *_importes("cierre.moneda"),
    ]
    lista = Lista(
        request,
        sobrantes_visibles(request.user).filter(cierre=cierre).order_by("pk"),
        columnas,
        titulo=str(cierre),
        buscar=_buscar,
    )
    contexto = {
        "cierre": cierre,
        "lista": lista,
        "cifras": _cifras([getattr(cierre, importe) for importe in IMPORTES]),
        "trabajos": [uno for uno in trabajos_de(cierre) if uno.activo or uno.error],
    }
    return lista.exportacion() or render(request, "agricola/cierre.html", contexto)


@requiere(VER_BONIFICACIONES)
def bonificaciones(request: Peticion) -> HttpResponseBase:
    def filtrar(sobrantes: Any, situacion: str) -> Any:
        return sobrantes.filter(
            saldo__gt=0, **{"caduca__gt" if situacion == "disponible" else "caduca__lte": reloj.hoy()}
        )

    del_personal = puede(request.user, VER)
    return pagina_de_lista(
        request,
        sobrantes_visibles(request.user).filter(bonificacion__gt=0).order_by("-pk"),
        [
            Col("Ciclo", lambda uno: str(uno.cierre), enlace=True),
            *([Col("Productor", "productor.nombre")] if del_personal else []),
            Col("Bonificación", "bonificacion", Unidad.DINERO, moneda="cierre.moneda"),
            Col("Disponible", disponible, Unidad.DINERO, moneda="cierre.moneda"),
            Col("Caduca", "caduca", Unidad.FECHA),
        ],
        titulo="Bonificaciones",
        descripcion=(
            "Se descuentan solas de la prima del siguiente seguro del mismo cultivo en el mismo estado. No se pagan "
            "en efectivo."
        ),
        vacio="No hay bonificaciones. Nacen al cerrar un ciclo con sobrante.",
        buscar=_buscar if del_personal else (),
        filtros=[
            Filtro("situacion", "Situación", {"disponible": "Con saldo", "caducada": "Caducó sin usarse"}, filtrar)
        ],
    )


@requiere(VER_BONIFICACIONES)
def sobrante(request: Peticion, token: UUID) -> HttpResponseBase:
    sobrante = get_object_or_404(sobrantes_visibles(request.user), token=token)
    if request.method == "POST":
        return accion(request, lambda: imprimir_devolucion(request.user, sobrante), volver=request.path)
    propio = {
        "disponible": disponible(sobrante),
        "usos": sobrante.usos.select_related("inciso__poliza", "movimiento").order_by("pk"),
        "documentos": documentos_de(request.user, sobrante),
        "imprime": sobrante.bonificacion and puede(request.user, IMPRIMIR_BONIFICACIONES),
    }
    return render(request, "agricola/sobrante.html", contexto_de_devolucion(sobrante) | propio)
