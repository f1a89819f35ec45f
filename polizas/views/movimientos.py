"""A draft with its one preview, and an issued movement."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from nucleo import formato, reloj
from nucleo.acceso import Peticion, requiere
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.models import referencia
from nucleo.permisos import puede
from nucleo.selectors.autoridad import aprobaciones_de
from nucleo.selectors.documentos import documentos_de, historia_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros
from nucleo.web.listas import Col, Lista, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas import puntos
from polizas.forms.movimientos import EntregaForm
from polizas.models import Borrador, Movimiento
from polizas.permisos import CAPTURAR, SUSCRIBIR, VER_POLIZAS
from polizas.presentacion.cambios import cambios_emitidos, cambios_previstos, describir_choques
from polizas.selectors.cobranza import cargo_de
from polizas.selectors.polizas import borradores_visibles, movimientos_visibles
from polizas.services import borradores, endosos, papeleria, reversion
from polizas.views.comun import revision_vista
from polizas.views.polizas import poliza_visible

QUITABLES = 12


def _borrador(request: Peticion, token: UUID) -> Borrador:
    return get_object_or_404(borradores_visibles(request.user), token=token)


@requiere(VER_POLIZAS)
def lista_de_borradores(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        borradores_visibles(request.user)
        .filter(estado=Borrador.Estado.ABIERTO)
        .select_related("creado_por")
        .defer("contenido"),
        [
            Col("Póliza", "poliza.numero", enlace=True),
            Col("Movimiento", "tipo"),
            Col("Efecto", lambda uno: uno.poliza.dia(uno.efecto), Unidad.FECHA, orden="efecto"),
            Col("Motivo", lambda uno: uno.motivo[:80]),
            Col("Preparó", "creado_por.nombre"),
            Col("Preparado", "creado", Unidad.FECHA),
        ],
        titulo="Endosos por emitir",
        vacio="No hay endosos en borrador. Se preparan desde la página de cada póliza.",
        buscar=("poliza__numero", "motivo"),
    )


def _quitables(borrador: Borrador) -> list[tuple[str, str]]:
    """The parts of an endoso that asks for several things."""
    contenido = borrador.contenido
    primero = endosos.primer_numero_libre(borrador.poliza, {})
    altas = range(primero, primero + len(contenido.get("altas", ())))
    numeros = sorted({*map(int, contenido.get("incisos", ())), *contenido.get("bajas", ()), *altas})
    partes = [(str(numero), f"Quitar el inciso {numero}") for numero in numeros]
    if any(contenido.get(clave) for clave in ("datos", "partes", "fin")):
        partes.insert(0, ("", "Quitar los cambios a la póliza"))
    return partes if 1 < len(partes) <= QUITABLES else []


@requiere(VER_POLIZAS)
def borrador(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador = _borrador(request, token)
    if borrador.movimiento:
        return redirect(borrador.movimiento)
    poliza = borrador.poliza
    contexto: dict[str, Any] = {
        "borrador": borrador,
        "poliza": poliza,
        "moneda": poliza.moneda,
        "efecto_desde": poliza.momento(borrador.efecto),
        "prima_de_hoy": formato.dinero(poliza.prima, poliza.moneda),
        "suma_de_hoy": formato.dinero(poliza.suma_asegurada, poliza.moneda),
        "captura": borrador.abierto and puede(request.user, CAPTURAR),
        "suscribe": borrador.abierto and puede(request.user, SUSCRIBIR),
        "nuevos": poliza.movimientos.filter(numero__gt=borrador.base) if borrador.desactualizado else (),
        "aprobaciones": aprobaciones_de(borrador).exclude(estado="anulada"),
        "historia": historia_de(borrador),
    }
    if borrador.abierto:
        de_otros = puntos.acciones_de_borrador.registrados
        contexto["acciones"] = [enlace for acciones in de_otros for enlace in acciones(request.user, borrador)]
        contexto["quitables"] = _quitables(borrador) if borrador.tipo == Movimiento.Tipo.ENDOSO else ()
        try:
            prevision = borradores.prever(request.user, borrador)
        except ErrorDeNegocio as error:
            contexto["error"] = str(error)
        else:
            choques = describir_choques(poliza, prevision.choques)
            contexto |= {
                "efecto": prevision.efecto,
                "previsto": prevision.previsto,
                "cambios": cambios_previstos(prevision.efecto),
                "choques": [uno | {"elegido": borrador.resoluciones.get(uno["clave"])} for uno in choques[:100]],
                "muchos_choques": len(choques) > 3 and len(choques),
            }
    return render(request, "polizas/borrador.html", contexto)


@requiere(CAPTURAR)
def resolver(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador = _borrador(request, token)

    def guardar() -> None:
        claves = [choque.clave for choque in borradores.prever(request.user, borrador).choques]
        elegidas = {clave: request.POST.get("todos") or request.POST.get(clave) for clave in claves}
        borradores.resolver_choques(
            request.user, borrador, {c: valor == "nuevo" for c, valor in elegidas.items() if valor}
        )

    return accion(request, guardar, volver=borrador)


@requiere(CAPTURAR)
def quitar(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador, numero = _borrador(request, token), request.POST.get("inciso", "")
    inciso = int(numero) if numero.isdecimal() and len(numero) < 8 else None
    return accion(request, lambda: endosos.quitar(request.user, borrador, inciso), volver=borrador)


@requiere(CAPTURAR)
def actualizar(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador = _borrador(request, token)
    return accion(
        request,
        lambda: borradores.actualizar(request.user, borrador),
        volver=borrador,
        exito="El borrador está al día.",
    )


@requiere(CAPTURAR)
def descartar(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador = _borrador(request, token)
    return accion(
        request,
        lambda: borradores.descartar(request.user, borrador),
        volver=borrador,
        destino=borrador.poliza,
        exito="Se descartó el borrador.",
    )


@requiere(SUSCRIBIR)
def emitir(request: Peticion, token: UUID) -> HttpResponseBase:
    borrador = _borrador(request, token)
    return accion(
        request,
        lambda: borradores.emitir_borrador(request.user, borrador, revision_vista(request)),
        volver=borrador,
        destino=lambda movimiento: movimiento,
        exito=lambda movimiento: f"Se emitió {movimiento.folio}.",
    )


@requiere(VER_POLIZAS)
def de_la_poliza(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    return pagina_de_lista(
        request,
        poliza.movimientos.select_related("autor").defer("memoria").order_by("-numero"),
        [
            Col("Folio", "folio", enlace=True),
            Col("Movimiento", "tipo"),
            Col("Clase", lambda uno: uno.clase, orden="clase"),
            Col("Efecto", lambda uno: poliza.dia(uno.efecto), Unidad.FECHA, orden="efecto"),
            Col("Registrado", "registrado", Unidad.FECHA),
            Col("Autor", "autor.nombre"),
            Col("Prima neta", "prima", Unidad.DINERO, moneda=lambda _: poliza.moneda),
        ],
        titulo=f"Movimientos de la póliza {poliza.numero}",
        contexto={"volver": poliza.get_absolute_url()},
    )


@requiere(VER_POLIZAS)
def movimiento(request: Peticion, token: UUID) -> HttpResponseBase:
    movimiento = get_object_or_404(movimientos_visibles(request.user), token=token)
    poliza = movimiento.poliza
    if "cambios" in request.GET:
        return respuesta_xlsx(exportar_cuadros([cambios_emitidos(movimiento, None)]), f"Cambios de {movimiento.folio}")
    partidas = Lista(
        request,
        movimiento.partidas.select_related("inciso").order_by("pk"),
        [
            Col("Inciso", lambda una: str(una.inciso.numero), orden="inciso__numero"),
            Col("Cobertura", lambda una: poliza.tarifa.coberturas[una.cobertura].nombre, orden="cobertura"),
            Col("Concepto", "concepto"),
            Col("Desde", "desde", Unidad.FECHA),
            Col("Hasta", "hasta", Unidad.FECHA),
            Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
        ],
        titulo=f"Partidas de {movimiento.folio}",
        vacio="Este movimiento no movió prima.",
    )
    dia = formato.fecha(poliza.dia(movimiento.efecto))
    cargo, suyo = cargo_de(movimiento), referencia(movimiento if movimiento.numero else poliza)
    contexto = {
        "movimiento": movimiento,
        "poliza": poliza,
        "moneda": poliza.moneda,
        "efecto_desde": poliza.momento(movimiento.efecto),
        "cambios": cambios_emitidos(movimiento),
        "cargo": cargo,
        "totales": cargo.memoria(poliza.moneda) if cargo.conceptos else (),
        "partidas": partidas,
        "comparacion": urlencode(
            {"dia": dia, "dia_antes": dia, "tras": movimiento.numero, "tras_antes": movimiento.numero - 1}
        ),
        "reversion": Movimiento.objects.filter(revierte=movimiento).first(),
        "impedimento": reversion.impedimento(movimiento),
        "rectificable": papeleria.rectificable_hasta(movimiento),
        "entregado": movimiento.entregado if movimiento.numero else poliza.entregada,
        "documentos": [uno for uno in documentos_de(request.user, poliza) if uno.objeto == suyo and not uno.clave],
        "captura": puede(request.user, CAPTURAR),
    }
    return partidas.exportacion() or render(request, "polizas/movimiento.html", contexto)


@requiere(CAPTURAR)
def entregar(request: Peticion, token: UUID) -> HttpResponseBase:
    movimiento = get_object_or_404(movimientos_visibles(request.user), token=token)
    formulario = EntregaForm(request.POST or None, initial={"dia": movimiento.poliza.dia(reloj.ahora())})
    volver = movimiento if movimiento.numero else movimiento.poliza
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Registrar la entrega de {movimiento.folio}",
        descripcion="Desde ese día corren los plazos que la ley cuenta a partir de la entrega.",
        boton="Registrar",
        volver=volver,
        guardar=lambda: papeleria.registrar_entrega(request.user, movimiento, formulario.cleaned_data["dia"]),
        destino=volver,
        exito="Se registró la entrega.",
    )
