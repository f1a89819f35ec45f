"""The dashboard, valuations at a date, and closes."""

from typing import Any
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.fechas import nombre_de_mes
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_confirmacion, pagina_de_formulario
from reservas.forms import mes_abierto, mes_de
from reservas.models import TONOS, Valuacion
from reservas.permisos import APROBAR_CIERRE, VALUAR, VER_RESERVAS
from reservas.selectors import informes
from reservas.selectors.cierres import cierres_aprobados, mes_por_cerrar
from reservas.services import valuaciones as servicios
from reservas.views.informes import elegir_moneda, enlazador

MESES_EN_EL_TABLERO = 12


@requiere(VER_RESERVAS)
def tablero(request: Peticion) -> HttpResponseBase:
    cierres = list(cierres_aprobados().select_related("anterior").reverse()[:MESES_EN_EL_TABLERO])[::-1]
    contexto: dict[str, Any] = {
        "por_cerrar": nombre_de_mes(mes_por_cerrar()),
        "corrida": Valuacion.objects.filter(mes=mes_por_cerrar()).order_by("pk").last(),
        "puede_valuar": puede(request.user, VALUAR),
    }
    if cierres and (ultimo := cierres[-1]).monedas:
        moneda, monedas = elegir_moneda(request, ultimo)
        inicial = next((uno for uno in reversed(cierres) if uno.corte.year < ultimo.corte.year), None)
        inicial = inicial or cierres_aprobados().filter(mes__year__lt=ultimo.corte.year).last()
        acumulado = informes.informe_de_resultados(ultimo, moneda, inicial)
        contexto |= {
            "ultimo": ultimo,
            "moneda": moneda,
            "monedas": monedas,
            "reservas": informes.informe_de_reservas(ultimo, moneda, enlazador(ultimo, moneda)),
            "graficas": informes.graficas_de(cierres, moneda),
            "acumulado": acumulado,
            "indices": acumulado.bloques[1],
        }
    return render(request, "reservas/tablero.html", contexto)


def _lista(request: Peticion, de_cierres: bool, nueva: Enlace, **opciones: Any) -> HttpResponseBase:
    valuaciones = Valuacion.objects.filter(mes__isnull=not de_cierres).order_by("-corte", "-pk")
    return pagina_de_lista(
        request,
        valuaciones.select_related("creado_por", "aprobada_por").defer("importes", "memorias"),
        [
            Col("Corte", str, enlace=True, orden="corte"),
            Col("Estado", "situacion", tonos=TONOS, orden="estado"),
            Col("Calculó", "creado_por.nombre"),
            Col("Fecha", "creado", Unidad.FECHA),
            *([Col("Aprobó", "aprobada_por.nombre")] if de_cierres else []),
        ],
        acciones=[nueva] if puede(request.user, VALUAR) else [],
        **opciones,
    )


@requiere(VER_RESERVAS)
def valuaciones(request: Peticion) -> HttpResponseBase:
    return _lista(
        request,
        False,
        Enlace("Valuar a una fecha", reverse("reservas:valuar")),
        titulo="Valuaciones",
        descripcion="Prima no devengada y siniestros pendientes a cualquier fecha, sin cerrar el mes.",
        vacio="Aún no hay valuaciones.",
    )


@requiere(VER_RESERVAS)
def cierres(request: Peticion) -> HttpResponseBase:
    return _lista(
        request,
        True,
        Enlace("Correr un cierre", reverse("reservas:cerrar")),
        titulo="Cierres mensuales",
        vacio="Aún no hay cierres. El primero abarca todo lo anterior a él.",
        filtros=[Filtro("estado", "Estado", Valuacion.Estado.choices)],
    )


@requiere(VALUAR)
def valuar(request: Peticion) -> HttpResponseBase:
    campo = Campo("corte", "Fecha de valuación", Tipo.FECHA, ayuda="Se valúa al terminar ese día.")
    formulario = FormularioDeEsquema([campo], request.POST or None, initial={"corte": reloj.hoy()})
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Valuar a una fecha",
        boton="Valuar",
        volver="reservas:valuaciones",
        guardar=lambda: servicios.valuar(request.user, formulario.datos["corte"]),
    )


@requiere(VALUAR)
def cerrar(request: Peticion) -> HttpResponseBase:
    formulario = FormularioDeEsquema([mes_abierto("Mes")], request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Correr un cierre",
        descripcion="Concilia los libros y calcula reservas y resultados. El mes sigue abierto hasta que se apruebe.",
        boton="Correr el cierre",
        volver="reservas:cierres",
        guardar=lambda: servicios.correr_cierre(request.user, mes_de(formulario.datos)),
    )


@requiere(VALUAR)
def repetir(request: Peticion, token: UUID) -> HttpResponseBase:
    cierre = get_object_or_404(Valuacion, token=token, mes__isnull=False)
    return accion(
        request,
        lambda: servicios.correr_cierre(request.user, cierre.corte),
        volver=cierre,
        destino=lambda nuevo: nuevo,
    )


@requiere(APROBAR_CIERRE)
def aprobar(request: Peticion, token: UUID) -> HttpResponseBase:
    cierre = get_object_or_404(Valuacion, token=token, mes__isnull=False)
    return pagina_de_confirmacion(
        request,
        titulo=f"¿Aprobar el cierre de {nombre_de_mes(cierre.corte)}?",
        descripcion="No se puede deshacer. Lo que después se registre con fecha de ese mes irá al mes abierto.",
        boton="Aprobar el cierre",
        volver=cierre,
        guardar=lambda: servicios.aprobar_cierre(request.user, cierre),
        exito="El mes quedó cerrado.",
    )


@requiere(VER_RESERVAS)
def imprimir(request: Peticion, token: UUID) -> HttpResponseBase:
    valuacion = get_object_or_404(Valuacion, token=token)
    return accion(request, lambda: servicios.pedir_informe(request.user, valuacion), volver=valuacion)
