"""From the ledger to triangles, and on to a reserve or a rate change."""

from dataclasses import replace
from typing import Any

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.dinero import CERO, CIEN
from nucleo.errores import ErrorDeNegocio
from nucleo.fechas import nombre_de_mes
from nucleo.formato import Unidad
from nucleo.informe import Cifra, Informe
from nucleo.permisos import puede
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_tabla
from nucleo.web.formularios import FormularioDeEsquema, anotar_error
from nucleo.web.paginas import accion, pagina_de_formulario
from reservas.calculo.estudio_ibnr import COLUMNAS, cuadro_del_triangulo
from reservas.calculo.ibnr import HistoriaInsuficiente
from reservas.calculo.indicacion import INDICACION
from reservas.forms import AnalisisForm
from reservas.models import Apunte
from reservas.permisos import VALUAR, VER_RESERVAS
from reservas.selectors.experiencia import carteras
from reservas.services.triangulos import Analisis, adoptar_ibnr, guardar_analisis, indicar_tarifa


def _informe(analisis: Analisis) -> Informe:
    informe, prima = analisis.resultado.informe, sum(analisis.primas(), CERO)
    ultima = round(sum(analisis.ultimos, CERO) / prima * CIEN, 2) if prima > 0 else None
    cifras = [*informe.cifras, Cifra("Siniestralidad última", ultima, Unidad.PORCENTAJE)]
    return replace(informe, cifras=cifras, moneda=analisis.cartera.moneda)


@requiere(VER_RESERVAS)
def triangulos(request: Peticion) -> HttpResponseBase:
    formulario = AnalisisForm(carteras(), request.GET or None)
    contexto: dict[str, Any] = {"formulario": formulario, "puede_valuar": puede(request.user, VALUAR)}
    if formulario.is_valid():
        analisis = contexto["analisis"] = formulario.analisis
        try:
            if "exportar" in request.GET:
                return respuesta_xlsx(exportar_tabla(COLUMNAS, analisis.filas, "Triángulo"), str(analisis))
            contexto["informe"] = _informe(analisis)
        except HistoriaInsuficiente as error:
            contexto["insuficiente"] = str(error)
            contexto["triangulo"] = analisis.triangulo.filas and cuadro_del_triangulo(analisis.triangulo)
        except ErrorDeNegocio as error:
            anotar_error([formulario], error)
    return render(request, "reservas/triangulos.html", contexto)


def _analisis(request: Peticion) -> tuple[Analisis, str]:
    """The analysis that the address describes, and the address of its page."""
    formulario = AnalisisForm(carteras(), request.GET)
    if not formulario.is_valid():
        raise Http404
    return formulario.analisis, f"{reverse('reservas:triangulos')}?{request.GET.urlencode()}"


@requiere(VALUAR)
def guardar(request: Peticion) -> HttpResponseBase:
    analisis, volver = _analisis(request)
    return accion(request, lambda: guardar_analisis(request.user, analisis), volver=volver, destino=lambda uno: uno)


def _adoptado(apunte: Apunte) -> str:
    importe = formato.dinero(apunte.importe, apunte.moneda)
    return f"El IBNR de {apunte.segmento} será de {importe} en el cierre de {nombre_de_mes(apunte.mes)}."


@requiere(VALUAR)
def adoptar(request: Peticion) -> HttpResponseBase:
    analisis, volver = _analisis(request)
    return accion(
        request,
        lambda: adoptar_ibnr(request.user, analisis),
        volver=volver,
        exito=_adoptado,
        destino="reservas:apuntes",
    )


@requiere(VALUAR)
def indicar(request: Peticion) -> HttpResponseBase:
    analisis, volver = _analisis(request)
    formulario = FormularioDeEsquema(INDICACION.opciones, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Indicar un cambio de tarifa",
        descripcion=f"{analisis}. Del estudio que resulte podrá iniciar un borrador y ver su impacto en la cartera.",
        boton="Calcular el cambio",
        volver=volver,
        guardar=lambda: indicar_tarifa(request.user, analisis, formulario.datos),
    )
