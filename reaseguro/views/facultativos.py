"""Placing one risk of a solicitud or a policy."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from polizas.models import Poliza, Solicitud, Tramo
from reaseguro.calculo.pactos import Forma
from reaseguro.calculo.terminos import TERMINOS
from reaseguro.forms import PanelForm
from reaseguro.models import Reasegurador
from reaseguro.permisos import OPERAR
from reaseguro.selectors.cesion import riesgo_de
from reaseguro.services.contratos import colocar_facultativo

MAYORES = 200


def _riesgos(negocio: Solicitud | Poliza) -> dict[str, str]:
    """The largest first."""
    filas: Iterable[tuple[int, str, Decimal]]
    if isinstance(negocio, Solicitud):
        filas = negocio.incisos.values_list("numero", "riesgo", "suma_asegurada")
    else:
        tramos = Tramo.objects.actuales().filter(poliza=negocio).order_by("desde")
        filas = tramos.values_list("inciso__numero", "riesgo", "suma_asegurada")
    sumas: dict[str, Decimal] = defaultdict(Decimal)
    for numero, (riesgo, suma) in {numero: (riesgo, suma) for numero, riesgo, suma in filas}.items():
        sumas[riesgo_de(riesgo, numero)] += suma
    mayores = sorted(sumas, key=lambda riesgo: -sumas[riesgo])[:MAYORES]
    return {riesgo: f"{riesgo}: {formato.dinero(sumas[riesgo], negocio.moneda)}" for riesgo in mayores}


@requiere(OPERAR)
def colocar(request: Peticion, token: UUID) -> HttpResponseBase:
    negocio = Poliza.objects.filter(token=token).first() or get_object_or_404(Solicitud, token=token)
    if not Reasegurador.objects.exists():
        return render(request, "reaseguro/sin_reaseguradores.html")
    riesgos = _riesgos(negocio)
    esquema = (Campo("riesgo", "Riesgo", Tipo.OPCION, opciones=riesgos, defecto=next(iter(riesgos), None)),)
    cual = FormularioDeEsquema(esquema, request.POST or None)
    terminos = FormularioDeEsquema(TERMINOS[Forma.FACULTATIVO], request.POST or None, moneda=negocio.moneda)
    panel = PanelForm(request.POST or None)
    return pagina_de_formulario(
        request,
        [cual, terminos, panel],
        titulo=f"Colocar un facultativo: {negocio}",
        descripcion="El facultativo toma su parte del riesgo antes que los contratos automáticos.",
        boton="Colocar",
        volver=negocio,
        destino=negocio,
        guardar=lambda: colocar_facultativo(request.user, negocio, cual.datos["riesgo"], terminos.datos, panel.panel),
        exito="Se colocó el facultativo.",
    )
