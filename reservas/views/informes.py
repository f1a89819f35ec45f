"""One valuation's pages: its reports, and the lines behind each figure."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.html import format_html

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.dinero import CERO
from nucleo.formato import Unidad
from nucleo.informe import Informe
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.selectors.documentos import documentos_de
from nucleo.selectors.trabajos import trabajos_de
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Lista
from reservas.calculo.conceptos import Concepto, Saldos, Segmento, nombre_de_ramo, total
from reservas.models import Valuacion
from reservas.permisos import APROBAR_CIERRE, VALUAR, VER_RESERVAS
from reservas.selectors import informes
from reservas.selectors.cierres import cierres_aprobados
from reservas.selectors.libros import FUENTES, Fuente, lineas_de
from reservas.services.valuaciones import impedimento
from tarifas.selectors.versiones import tarifa_de

VISTAS = {
    "reservas": "Reservas",
    "resultados": "Resultados",
    "diario": "Póliza de diario",
    "solvencia": "Solvencia",
    "remanente": "Remanente de un Fondo",
}
_SUMA_DEL_CICLO = Campo(
    "suma_asegurada",
    "Suma asegurada del ciclo",
    Tipo.DINERO,
    requerido=False,
    ayuda="Solo si la asamblea manda al Fondo Social lo que exceda la meta de contingencia.",
)


def _con(request: Peticion, **cambios: str) -> str:
    return f"{request.path}?{urlencode(request.GET.dict() | cambios)}"


def elegir_moneda(request: Peticion, valuacion: Valuacion) -> tuple[str, list[Enlace]]:
    """The currency asked for, and a link to each if there are several."""
    monedas = valuacion.monedas
    moneda = pedida if (pedida := request.GET.get("moneda", "")) in monedas else next(iter(monedas), "")
    return moneda, [Enlace(una, _con(request, moneda=una)) for una in monedas if len(monedas) > 1]


def enlazador(valuacion: Valuacion, moneda: str, inicial: Valuacion | None = None) -> informes.Celda:
    def celda(concepto: Concepto, ramo: str | None, importe: Decimal) -> Any:
        consulta = {"moneda": moneda} | ({} if ramo is None else {"ramo": ramo})
        consulta |= {"desde": inicial.corte.isoformat()} if inicial else {}
        url = f"{reverse('reservas:detalle', args=[valuacion.token, concepto])}?{urlencode(consulta)}"
        return importe and format_html('<a href="{}">{}</a>', url, formato.dinero(importe, moneda, codigo=False))

    return celda


def _periodo(request: Peticion, cierre: Valuacion, *otros: Campo) -> tuple[FormularioDeEsquema, Valuacion | None]:
    anteriores = {uno.corte.isoformat(): uno for uno in cierres_aprobados().filter(mes__lt=cierre.mes).reverse()[:23]}
    opciones = {clave: f"Cierre {uno.corte:%m/%Y}" for clave, uno in anteriores.items()}
    opciones["inicio"] = "El inicio"
    campo = Campo("desde", "A partir de", Tipo.OPCION, defecto=next(iter(opciones)), opciones=opciones)
    formulario = FormularioDeEsquema([campo, *otros], request.GET if "desde" in request.GET else None)
    return formulario, anteriores.get(formulario.datos["desde"]) if formulario.is_valid() else cierre.anterior


def _informe(request: Peticion, valuacion: Valuacion, vista: str, moneda: str) -> tuple[Informe, Any]:
    """The report, and the form that chooses its period if it has one."""
    en_pantalla = "exportar" not in request.GET
    if vista == "resultados":
        formulario, inicial = _periodo(request, valuacion)
        celda = enlazador(valuacion, moneda, inicial) if en_pantalla else informes.sin_enlace
        return informes.informe_de_resultados(valuacion, moneda, inicial, celda, en_pantalla), formulario
    if vista == "remanente":
        formulario, inicial = _periodo(request, valuacion, _SUMA_DEL_CICLO)
        suma = formulario.datos["suma_asegurada"] if formulario.is_valid() else None
        return informes.informe_de_remanente(valuacion, moneda, inicial, suma), formulario
    if vista == "diario":
        return informes.informe_del_diario(valuacion, moneda), None
    if vista == "solvencia":
        return informes.informe_de_solvencia(valuacion, moneda), None
    celda = enlazador(valuacion, moneda) if en_pantalla else informes.sin_enlace
    return informes.informe_de_reservas(valuacion, moneda, celda), None


@requiere(VER_RESERVAS)
def valuacion(request: Peticion, token: UUID, vista: str = "reservas") -> HttpResponseBase:
    usuario, valuacion = request.user, get_object_or_404(Valuacion, token=token)
    if vista not in VISTAS or (vista != "reservas" and not valuacion.mes):
        raise Http404
    moneda, monedas = elegir_moneda(request, valuacion)
    informe, periodo = _informe(request, valuacion, vista, moneda) if moneda else (None, None)
    if informe and "exportar" in request.GET:
        libro = exportar_informe(replace(informe, avisos=[*informe.avisos, *valuacion.avisos]))
        return respuesta_xlsx(libro, f"{valuacion.folio} {vista} {moneda}")
    rutas = {clave: f"{reverse('reservas:informe', args=[token, clave])}?moneda={moneda}" for clave in VISTAS}
    por_aprobar = bool(valuacion.mes) and valuacion.estado == Valuacion.Estado.CALCULADA
    contexto = {
        "valuacion": valuacion,
        "informe": informe,
        "periodo": periodo,
        "moneda": moneda,
        "monedas": monedas,
        "pestanas": [Enlace(VISTAS[clave], url) for clave, url in rutas.items() if valuacion.mes and informe],
        "actual": rutas[vista],
        "exportar": _con(request, exportar="xlsx"),
        "trabajo": trabajos_de(valuacion).filter(tarea="reservas.valuar").first(),
        "documentos": documentos_de(usuario, valuacion),
        "por_aprobar": por_aprobar,
        "impedimento": por_aprobar and impedimento(usuario, valuacion),
        "coincide": valuacion.estado == Valuacion.Estado.REPETICION and informes.repite_al_aprobado(valuacion),
        "puede_aprobar": puede(usuario, APROBAR_CIERRE),
        "puede_valuar": puede(usuario, VALUAR),
    }
    return render(request, "reservas/valuacion.html", contexto)


def _columnas(fuente: Fuente, moneda: str) -> list[Col]:
    campos = {campo.name for campo in fuente.filas(date.min).model._meta.concrete_fields}

    def documento(fila: Any) -> Any:
        return getattr(fila, fuente.documento) if fuente.documento else fila

    def url(fila: Any) -> str:
        return getattr(documento(fila), "get_absolute_url", str)()

    tarifa = cache(tarifa_de)

    def cobertura(fila: Any) -> str:
        return tarifa(fila.poliza.version_id).coberturas[fila.cobertura].nombre

    opcionales = {
        "siniestro": Col("Siniestro", "siniestro.folio") if fuente.documento != "siniestro" else None,
        "poliza": Col("Póliza", "poliza.numero"),
        "inciso": Col("Inciso", "inciso.numero"),
        "cobertura": Col("Cobertura", cobertura, orden="cobertura") if "poliza" in campos else None,
        "dia_desde": Col("Desde", "desde", Unidad.FECHA),
        "dia_hasta": Col("Hasta", "hasta", Unidad.FECHA),
        "fecha": Col("Fecha", "fecha", Unidad.FECHA),
        "motivo": Col("Motivo", "motivo"),
        "propio": Col("Prima", "propio", Unidad.DINERO, moneda=lambda _: moneda),
    }
    return [
        Col("Documento", lambda fila: str(documento(fila)), enlace=url),
        *(columna for campo, columna in opcionales.items() if columna and campo in campos),
        Col("Mes contable", lambda fila: f"{fila.mes:%m/%Y}", orden="mes"),
        Col("Importe", "aporte", Unidad.DINERO, moneda=lambda _: moneda),
    ]


@requiere(VER_RESERVAS)
def detalle(request: Peticion, token: UUID, concepto: str) -> HttpResponseBase:
    """A figure from the ledgers lists its lines; an estimate shows its memoria de cálculo."""
    valuacion = get_object_or_404(Valuacion, token=token)
    if concepto not in set(Concepto):
        raise Http404
    concepto, (moneda, _), ramo = Concepto(concepto), elegir_moneda(request, valuacion), request.GET.get("ramo")
    segmentos = [uno for uno in valuacion.libro if uno.moneda == moneda and ramo in (None, uno.ramo)]
    if not segmentos:
        raise Http404
    inicial = next((uno for uno in cierres_aprobados() if uno.corte.isoformat() == request.GET.get("desde")), None)
    libro = valuacion.cambios_desde(inicial)
    saldos = total(libro, moneda) if ramo is None else libro.get(Segmento(moneda, ramo), Saldos())
    fuentes = {clave: una for clave, una in FUENTES.items() if concepto in una.importes(valuacion.corte)}
    memorias = [(nombre_de_ramo(uno.ramo), informes.memoria_de(valuacion, uno, concepto)) for uno in segmentos]
    contexto: dict[str, Any] = {
        "valuacion": valuacion,
        "titulo": concepto.etiqueta,
        "subtitulo": f"{valuacion}, {'todos los ramos' if ramo is None else nombre_de_ramo(ramo)}",
        "importe": saldos.get(concepto, CERO),
        "moneda": moneda,
        "memorias": [(nombre, memoria) for nombre, memoria in memorias if memoria],
    }
    if fuentes:
        clave = pedida if (pedida := request.GET.get("fuente", "")) in fuentes else next(iter(fuentes))
        lineas = lineas_de(fuentes[clave], concepto, valuacion.corte, moneda, ramo)
        lista = Lista(
            request,
            lineas.filter(mes__gt=inicial.corte) if inicial else lineas,
            _columnas(fuentes[clave], moneda),
            titulo=concepto.etiqueta,
            vacio="No hay renglones de esta clase.",
        )
        if descarga := lista.exportacion():
            return descarga
        pestanas = {otra: Enlace(fuente.nombre, _con(request, fuente=otra)) for otra, fuente in fuentes.items()}
        contexto |= {"lista": lista, "pestanas": list(pestanas.values()), "actual": pestanas[clave].url}
    return render(request, "reservas/detalle.html", contexto)
