"""Starting an endoso, a cancellation, a rehabilitación or a reversal. Each ends in a draft and its preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django import forms
from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.campos import a_json
from nucleo.errores import Conflicto, DatosInvalidos, ErrorDeNegocio
from nucleo.importaciones import url_de_importacion
from nucleo.models import Persona
from nucleo.web.paginas import pagina_de_formulario
from polizas.entradas import IncisoPropuesto, IncisosInvalidos
from polizas.forms import movimientos as formas
from polizas.forms.captura import DatosDePolizaForm, IncisoForm
from polizas.importaciones import POR_ARCHIVO
from polizas.models import Borrador, Movimiento, Poliza
from polizas.models.terminos import PARTES
from polizas.permisos import CAPTURAR
from polizas.selectors.polizas import movimientos_visibles
from polizas.selectors.vigor import inciso_en, poliza_en
from polizas.services import borradores, cancelacion, endosos
from polizas.services.traduccion import exigir_dentro_de_la_vigencia, inicio_del_hueco
from polizas.views.comun import revision_vista
from polizas.views.polizas import poliza_visible

SEGUIR = "Ver los efectos"


def _borrador_pedido(request: Peticion, poliza: Poliza) -> Borrador | None:
    """The open endoso that the address asks to add to."""
    if not (token := request.GET.get("borrador")):
        return None
    try:
        abiertos = poliza.borradores.filter(estado=Borrador.Estado.ABIERTO, tipo=Movimiento.Tipo.ENDOSO)
        return get_object_or_404(abiertos, token=UUID(token))
    except ValueError:
        raise Http404 from None


@requiere(CAPTURAR)
def elegir(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    borrador = _borrador_pedido(request, poliza)
    fecha, eleccion = (
        formas.FechaDeEndosoForm(poliza, request.POST or None),
        formas.ElegirEndosoForm(poliza, request.POST or None),
    )

    def seguir() -> str:
        que = eleccion.cleaned_data["que"]
        if que in POR_ARCHIVO:
            url = url_de_importacion(POR_ARCHIVO[que], (borrador or poliza).token)
            return url if borrador else f"{url}&efecto={fecha.cleaned_data['efecto'].isoformat()}"
        consulta = {"borrador": borrador.token} if borrador else {"efecto": formato.fecha(fecha.cleaned_data["efecto"])}
        if que == "inciso":
            consulta["inciso"] = eleccion.cleaned_data["inciso"]
        return f"{reverse('polizas:endoso', args=[token, que])}?{urlencode(consulta)}"

    if borrador:
        eleccion.fields["que"].choices = [par for par in formas.ENDOSOS.items() if par[0] != "texto"]  # type: ignore[attr-defined]
    return pagina_de_formulario(
        request,
        [eleccion] if borrador else [eleccion, fecha],
        titulo="Agregar al endoso" if borrador else f"Endosar la póliza {poliza.numero}",
        descripcion="Nada cambia hasta que revise los efectos y emita el endoso.",
        boton="Continuar",
        volver=borrador or poliza,
        guardar=seguir,
    )


@dataclass(frozen=True)
class _Paso:
    """The forms for one kind of change, and how to read them as ``Cambios``."""

    titulo: str
    formularios: Sequence[forms.BaseForm]
    cambios: Callable[[], dict[str, Any]]


def _de_poliza(request: Peticion, poliza: Poliza, instante: datetime, previo: Any) -> _Paso:
    vista, post = poliza_en(poliza, instante), request.POST or None
    inicial = {parte: getattr(vista, parte) for parte in PARTES} | {"fin": previo.get("fin") or poliza.dia(poliza.fin)}
    inicial |= {parte: Persona.objects.filter(pk=llave).first() for parte, llave in previo.get("partes", {}).items()}
    partes = formas.PartesDeEndosoForm(request.user, poliza, post, initial=inicial)
    datos = DatosDePolizaForm(
        poliza.ramo, poliza.tarifa, post, initial={**vista.contrato.datos, **previo.get("datos", {})}
    )
    datos.recargar = ()
    return _Paso(
        "Cambiar los datos de la póliza",
        [partes, datos],
        lambda: {
            "datos": datos.pedidos,
            "fin": partes.cleaned_data["fin"],
            "partes": {parte: partes.cleaned_data[parte] for parte in PARTES},
        },
    )


def _esquema(poliza: Poliza, instante: datetime, previo: Any) -> Any:
    datos = a_json(poliza_en(poliza, instante).contrato.datos) | previo.get("datos", {})
    return poliza.ramo.campos_inciso(poliza.tarifa, poliza.contrato(datos).datos)


def _de_inciso(request: Peticion, poliza: Poliza, instante: datetime, previo: Any) -> _Paso:
    numero = request.GET.get("inciso", "")
    inciso = poliza.incisos.filter(numero=int(numero)).first() if numero.isdecimal() and len(numero) < 8 else None
    if inciso is None:
        raise ErrorDeNegocio(f"La póliza no tiene el inciso «{numero[:20]}».")
    if (tramo := inciso_en(inciso, instante)) is None or tramo.solo_obligatorias:
        raise ErrorDeNegocio(f"El inciso {inciso.numero} no está en vigor el {poliza.momento(instante)}.")
    pedido = previo.get("incisos", {}).get(str(inciso.numero), {})
    partes = {"asegurado": tramo.asegurado, "beneficiario": tramo.beneficiario}
    partes |= {parte: Persona.objects.filter(pk=llave).first() for parte, llave in pedido.get("partes", {}).items()}
    formulario = IncisoForm(
        request.user,
        _esquema(poliza, instante, previo),
        request.POST or None,
        propuesto=IncisoPropuesto(tramo.datos | pedido.get("datos", {}), partes["asegurado"], partes["beneficiario"]),
        pactar=False,
        prefix="inciso",
        moneda=poliza.moneda,
    )

    def cambios() -> dict[str, Any]:
        nuevo = formulario.propuesto()
        suyas = {"asegurado": nuevo.asegurado, "beneficiario": nuevo.beneficiario}
        return {"incisos": {inciso.numero: nuevo.datos}, "partes_de_incisos": {inciso.numero: suyas}}

    return _Paso(f"Cambiar el inciso {inciso}", [formulario], cambios)


def _de_alta(request: Peticion, poliza: Poliza, instante: datetime, previo: Any) -> _Paso:
    esquema = _esquema(poliza, instante, previo)
    formulario = IncisoForm(request.user, esquema, request.POST or None, prefix="inciso", moneda=poliza.moneda)
    return _Paso("Dar de alta un inciso", [formulario], lambda: {"altas": [formulario.propuesto()]})


def _de_baja(request: Peticion, poliza: Poliza, instante: datetime, previo: Any) -> _Paso:
    formulario = formas.BajaForm(poliza, request.POST or None, initial={"numeros": request.GET.get("inciso", "")})

    def cambios() -> dict[str, Any]:
        condiciones = dict(formulario.cleaned_data)
        return {"bajas": condiciones.pop("numeros"), **condiciones}

    return _Paso("Dar de baja incisos", [formulario], cambios)


def _de_texto(request: Peticion, poliza: Poliza, instante: datetime, previo: Any) -> _Paso:
    return _Paso("Hacer constar algo", [], dict)


_PASOS = {"poliza": _de_poliza, "inciso": _de_inciso, "alta": _de_alta, "baja": _de_baja, "texto": _de_texto}


@requiere(CAPTURAR)
def endoso(request: Peticion, token: UUID, que: str) -> HttpResponseBase:
    """The date comes in the address, because the form shows the policy as it stands on that date."""
    if que not in _PASOS:
        raise Http404
    poliza = poliza_visible(request, token)
    borrador = _borrador_pedido(request, poliza)
    fecha = formas.FechaDeEndosoForm(
        poliza, {"efecto": request.GET.get("efecto") or formato.fecha(formas.dia_propuesto(poliza))}
    )
    fecha.fields["efecto"].widget.attrs["data-enviar-al-cambiar"] = True
    # The form is filled from the policy and the draft, so what it sends holds only while neither has moved.
    vigente = poliza.ultimo + (borrador.revision if borrador else 0)
    vista = vigente if (enviada := revision_vista(request)) is None else enviada
    contexto = {"fecha": None if borrador else fecha, "inciso": request.GET.get("inciso", ""), "revision": vista}
    try:
        if not fecha.is_valid():
            raise DatosInvalidos({})
        instante = borrador.efecto if borrador else endosos.instante_de_efecto(poliza, fecha.cleaned_data["efecto"])
        exigir_dentro_de_la_vigencia(poliza, instante)
        paso = _PASOS[que](request, poliza, instante, borrador.contenido if borrador else {})
    except ErrorDeNegocio as error:
        detenido = {
            "titulo": f"Endosar la póliza {poliza.numero}",
            "error": str(error),
            "volver": poliza.get_absolute_url(),
        }
        return render(request, "polizas/endoso_detenido.html", contexto | detenido)
    motivo = (formas.TextoForm if que == "texto" else formas.MotivoForm)(request.POST or None)

    def guardar() -> Borrador:
        if vista != vigente and que in ("poliza", "inciso"):
            raise Conflicto("Otra persona cambió la póliza mientras usted escribía. Abra de nuevo esta página.")
        try:
            if borrador:
                return endosos.agregar(request.user, borrador, **paso.cambios())
            nuevo = endosos.preparar_endoso(
                request.user, poliza, instante, motivo.cleaned_data["motivo"], **paso.cambios()
            )
        except IncisosInvalidos as error:
            if que in ("inciso", "alta") and len(error.por_inciso) == 1:
                raise DatosInvalidos(next(iter(error.por_inciso.values()))) from error
            raise ErrorDeNegocio(str(error)) from error
        if que != "texto" and not any(nuevo.contenido.values()):
            raise ErrorDeNegocio("No cambió ningún dato.")
        return nuevo

    return pagina_de_formulario(
        request,
        [*paso.formularios, *([] if borrador and paso.formularios else [motivo])],
        titulo=paso.titulo,
        descripcion=f"Póliza {poliza.numero}, con efecto desde el {poliza.momento(instante)}.",
        boton=SEGUIR,
        volver=borrador or poliza,
        guardar=guardar,
        plantilla="polizas/endoso.html",
        contexto=contexto,
    )


@requiere(CAPTURAR)
def cancelar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    formulario = formas.CancelacionForm(poliza, request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Cancelar la póliza {poliza.numero}",
        descripcion="Antes de emitir la cancelación verá cuánto se devuelve y a qué afecta.",
        boton=SEGUIR,
        volver=poliza,
        guardar=lambda: cancelacion.preparar_cancelacion(request.user, poliza, **formulario.cleaned_data),
    )


@requiere(CAPTURAR)
def rehabilitar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    if (hueco := inicio_del_hueco(poliza)) is None and request.method == "GET":
        return redirect(poliza)
    formulario = formas.RehabilitacionForm(request.POST or None)
    desde = f"Está sin efecto desde el {poliza.momento(hueco)}. " if hueco else ""
    with timezone.override(poliza.zona):
        return pagina_de_formulario(
            request,
            formulario,
            titulo=f"Rehabilitar la póliza {poliza.numero}",
            descripcion=f"{desde}Lo ocurrido mientras estuvo sin efecto nunca queda cubierto.",
            boton=SEGUIR,
            volver=poliza,
            guardar=lambda: cancelacion.preparar_rehabilitacion(request.user, poliza, **formulario.cleaned_data),
        )


@requiere(CAPTURAR)
def revertir(request: Peticion, token: UUID) -> HttpResponseBase:
    movimiento = get_object_or_404(movimientos_visibles(request.user), token=token)
    formulario = formas.MotivoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Revertir {movimiento.folio}",
        descripcion="Se anulan sus importes, tal como se emitieron, y los datos vuelven a ser los de antes.",
        boton=SEGUIR,
        volver=movimiento,
        guardar=lambda: borradores.preparar_reversion(request.user, movimiento, formulario.cleaned_data["motivo"]),
    )
