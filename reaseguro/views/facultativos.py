"""Placing one risk of a solicitud, of a policy, or of a policy as a draft endoso would leave it."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from uuid import UUID

from django.contrib import messages
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo, Tipo
from nucleo.dinero import CIEN, redondear
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Aprobacion, Usuario
from nucleo.selectors.autoridad import aprobaciones_de
from nucleo.web.formularios import FormularioDeEsquema
from nucleo.web.paginas import pagina_de_formulario
from polizas.models import Borrador, Poliza, Solicitud, Tramo
from polizas.services.borradores import prever
from reaseguro.calculo.pactos import Forma
from reaseguro.calculo.terminos import TERMINOS
from reaseguro.forms import PanelForm
from reaseguro.models import Reasegurador
from reaseguro.permisos import OPERAR
from reaseguro.selectors.cesion import riesgo_de, riesgos_tocados
from reaseguro.services.contratos import Colocable, colocar_facultativo

MAYORES = 200


def _incisos(usuario: Usuario, origen: Colocable) -> Iterable[tuple[int, str, Decimal]]:
    """Number, risk and sum insured. An inciso's latest come last."""
    if isinstance(origen, Solicitud):
        return origen.incisos.values_list("numero", "riesgo", "suma_asegurada")
    if isinstance(origen, Poliza):
        actuales = Tramo.objects.actuales().filter(poliza=origen).order_by("desde")
        return actuales.values_list("inciso__numero", "riesgo", "suma_asegurada")
    tramos = sorted(riesgos_tocados(prever(usuario, origen).efecto)[1], key=lambda tramo: tramo.desde)
    return [(tramo.inciso.numero, tramo.riesgo, tramo.suma_asegurada) for tramo in tramos]


def _riesgos(incisos: Iterable[tuple[int, str, Decimal]], negocio: Solicitud | Poliza) -> dict[str, str]:
    """The largest first. Under coaseguro only our share can be ceded."""
    sumas: dict[str, Decimal] = defaultdict(Decimal)
    for numero, (riesgo, suma) in {numero: (riesgo, suma) for numero, riesgo, suma in incisos}.items():
        sumas[riesgo_de(riesgo, numero)] += suma * negocio.participacion_pct / CIEN
    mayores = sorted(sumas, key=lambda riesgo: -sumas[riesgo])[:MAYORES]
    nota = " de participación propia" if negocio.coaseguro else ""
    return {riesgo: f"{riesgo}: {formato.dinero(redondear(sumas[riesgo]), negocio.moneda)}{nota}" for riesgo in mayores}


def _origen(token: UUID) -> Colocable:
    return (
        Poliza.objects.filter(token=token).first()
        or Poliza.objects.filter(solicitud__token=token).first()
        or Borrador.objects.filter(token=token, estado=Borrador.Estado.ABIERTO).first()
        or get_object_or_404(Solicitud, token=token)
    )


@requiere(OPERAR)
def colocar(request: Peticion, token: UUID) -> HttpResponseBase:
    origen = _origen(token)
    negocio = origen.poliza if isinstance(origen, Borrador) else origen
    if not Reasegurador.objects.exists():
        return render(request, "reaseguro/sin_reaseguradores.html")
    try:
        riesgos = _riesgos(_incisos(request.user, origen), negocio)
    except ErrorDeNegocio:
        riesgos = {}  # the draft's own page says why it no longer applies
    if not riesgos:
        messages.error(request, "Aquí no hay ningún riesgo que colocar.")
        return redirect(origen)
    esquema = [Campo("riesgo", "Riesgo", Tipo.OPCION, opciones=riesgos, defecto=next(iter(riesgos)))]
    if isinstance(negocio, Poliza):
        dia = negocio.dia(origen.efecto if isinstance(origen, Borrador) else negocio.inicio)
        ayuda = "Toma la prima y los siniestros desde ese día hasta que termine la póliza."
        esquema.append(Campo("desde", "Primer día", Tipo.FECHA, defecto=dia, ayuda=ayuda))
    cual = FormularioDeEsquema(esquema, request.POST or None)
    terminos = FormularioDeEsquema(TERMINOS[Forma.FACULTATIVO], request.POST or None, moneda=negocio.moneda)
    panel = PanelForm(request.POST or None)
    pendientes = aprobaciones_de(origen).filter(estado=Aprobacion.Estado.PENDIENTE)
    motivos = [motivo for aprobacion in pendientes for motivo in aprobacion.motivos]
    return pagina_de_formulario(
        request,
        [cual, terminos, panel],
        titulo=f"Colocar un facultativo: {negocio}",
        descripcion=" ".join(
            ["El facultativo toma su parte del riesgo antes que los contratos automáticos.", *motivos]
        ),
        boton="Colocar",
        volver=origen,
        destino=origen,
        guardar=lambda: colocar_facultativo(
            request.user, origen, terminos=terminos.datos, panel=panel.panel, **cual.datos
        ),
        exito="Se colocó el facultativo.",
    )
