"""The insurer's own history through contracts picked on screen, drafts included."""

from django.http.response import HttpResponseBase
from django.shortcuts import render

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.errores import ErrorDeNegocio
from nucleo.informe import Informe
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_informe
from nucleo.web.formularios import FormularioDeEsquema, anotar_error
from reaseguro.calculo.estudio import estudiar
from reaseguro.models import Contrato
from reaseguro.permisos import SIMULAR
from reaseguro.selectors.historia import historia_propia


def _simular(elegidos: list[Contrato]) -> Informe:
    moneda, *otras = {contrato.moneda for contrato in elegidos}
    if otras:
        raise ErrorDeNegocio("Elija contratos de una sola moneda.")
    return estudiar(list(historia_propia(moneda)), [contrato.pacto for contrato in elegidos], moneda).informe


@requiere(SIMULAR)
def simular(request: Peticion) -> HttpResponseBase:
    posibles = Contrato.objects.filter(riesgo="", hasta__gte=reloj.hoy()).exclude(estado=Contrato.Estado.ANULADO)
    contratos = {str(uno.token): uno for uno in posibles.prefetch_related("panel").order_by("moneda", "orden", "pk")}
    opciones = {clave: f"{uno} ({uno.get_estado_display().lower()}, {uno.moneda})" for clave, uno in contratos.items()}
    ayuda = (
        "Cada año de la cartera pasa por los contratos marcados. Para probar otros términos, guárdelos como borrador."
    )
    formulario = FormularioDeEsquema(
        [Campo("contratos", "Contratos", Tipo.OPCIONES, opciones=opciones, ayuda=ayuda)], request.GET or None
    )
    informe = None
    if formulario.is_valid():
        try:
            informe = _simular([contratos[clave] for clave in formulario.datos["contratos"]])
        except ErrorDeNegocio as error:
            anotar_error(formulario, error)
    if informe and "excel" in request.GET:
        return respuesta_xlsx(exportar_informe(informe), informe.titulo)
    contexto = {"titulo": "Simulación con la historia propia", "formulario": formulario, "boton": "Simular"}
    return render(request, "reaseguro/consulta.html", contexto | {"resultado": informe, "con_archivos": True})
