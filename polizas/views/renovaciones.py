"""Renewing one policy, or all those that a list shows."""

from uuid import UUID

from django.db.models import OuterRef, Subquery
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.models import Trabajo
from nucleo.permisos import exigir, puede
from nucleo.services.trabajos import encolar
from nucleo.web.listas import Col, Filtro, Lista
from nucleo.web.paginas import accion
from polizas.models import Solicitud
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.selectors.renovaciones import por_renovar
from polizas.services.renovacion import ofrecer_renovacion
from polizas.tasks.polizas import renovar_en_lote
from polizas.views.comun import filtro_de_producto
from polizas.views.polizas import COLUMNAS, buscar_polizas, poliza_visible


@requiere(CAPTURAR)
def renovar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    return accion(
        request, lambda: ofrecer_renovacion(request.user, poliza), volver=poliza, destino=lambda oferta: oferta
    )


def _en_lote(request: Peticion, lista: Lista) -> Trabajo:
    emitir = request.POST.get("paso") == "emitir"
    exigir(request.user, SUSCRIBIR if emitir else CAPTURAR)
    polizas = list(lista.registros.values_list("pk", flat=True)) if lista.filtros.is_valid() else []
    if not polizas:
        raise ErrorDeNegocio("La lista no tiene pólizas por renovar.")
    argumentos = {"polizas": polizas, "enviar": request.POST.get("paso") == "enviar", "emitir": emitir}
    descripcion = f"{'Renovación' if emitir else 'Ofertas de renovación'} de {len(polizas):,} pólizas"
    return encolar(renovar_en_lote, request.user, descripcion, argumentos, url=request.get_full_path())


@requiere(VER_POLIZAS)
def lista(request: Peticion) -> HttpResponseBase:
    ofertas = Solicitud.objects.filter(renueva=OuterRef("pk"), estado__in=Solicitud.ABIERTAS).order_by("-pk")
    polizas = por_renovar(request.user).annotate(
        **{f"oferta_{campo}": Subquery(ofertas.values(campo)[:1]) for campo in ("token", "folio", "prima")}
    )
    lista = Lista(
        request,
        polizas,
        [
            *(columna for columna in COLUMNAS if columna.titulo not in ("Inicio", "Estado")),
            Col("Oferta", "oferta_folio", enlace=lambda una: reverse("polizas:solicitud", args=[una.oferta_token])),
            Col("Prima ofrecida", "oferta_prima", Unidad.DINERO, moneda="moneda"),
        ],
        titulo="Renovaciones",
        vacio="Ninguna póliza renovable vence en los próximos 60 días ni venció en los últimos 30.",
        buscar=buscar_polizas,
        filtros=[filtro_de_producto(), Filtro("hasta", "Vencen hasta el", aplicar="fin__date__lte")],
    )
    if request.method == "POST":
        return accion(request, lambda: _en_lote(request, lista), volver=request.get_full_path())
    contexto = {
        "lista": lista,
        "trabajo": Trabajo.objects.filter(usuario=request.user, tarea=renovar_en_lote.nombre).order_by("pk").last(),
        "captura": puede(request.user, CAPTURAR),
        "suscribe": puede(request.user, SUSCRIBIR),
    }
    return lista.exportacion() or render(request, "polizas/renovaciones.html", contexto)
