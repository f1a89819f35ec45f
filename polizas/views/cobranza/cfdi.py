"""Data for the stamping provider, and what it returns."""

from typing import Any
from uuid import UUID

from django.http import Http404, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo.acceso import Peticion, requiere
from nucleo.campos import a_json
from nucleo.errores import ErrorDeNegocio
from nucleo.formato import Unidad
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.listas import Col, Lista
from nucleo.web.paginas import pagina_de_formulario
from polizas.forms.cobranza import CfdiForm, MotivoForm
from polizas.models import Movimiento
from polizas.models.cobranza import Cfdi, Pago
from polizas.permisos import COBRAR, VER_TESORERIA
from polizas.selectors.cfdi import datos_de_cfdi, limite_del_complemento, movimientos_por_timbrar, pagos_por_timbrar
from polizas.services.cobranza.cfdi import XML_MAXIMO, cancelar_cfdi, registrar_cfdi

POR_LOTE = 200


def _url(objeto: Movimiento | Pago) -> str:
    return reverse("polizas:cfdi", args=["pago" if isinstance(objeto, Pago) else "prima", objeto.token])


def _objeto(clase: str, token: UUID) -> Movimiento | Pago:
    if clase not in ("pago", "prima"):
        raise Http404
    return get_object_or_404(Pago, token=token) if clase == "pago" else get_object_or_404(Movimiento, token=token)


def _datos(objeto: Movimiento | Pago) -> dict[str, Any]:
    try:
        return datos_de_cfdi(objeto)
    except ErrorDeNegocio as error:
        return {"folio": objeto.folio, "error": str(error)}


def _descarga(datos: Any) -> JsonResponse:
    respuesta = JsonResponse(a_json(datos), safe=False, json_dumps_params={"ensure_ascii": False, "indent": 2})
    respuesta["Content-Disposition"] = 'attachment; filename="datos_para_cfdi.json"'
    return respuesta


def _por_timbrar(request: Peticion, registros: Any, propias: list[Col]) -> HttpResponseBase:
    comunes = [Col("Folio", "folio", enlace=_url), Col("Contratante", "poliza.contratante.nombre")]
    lista = Lista(
        request,
        registros,
        [*comunes, *propias],
        titulo="CFDI por timbrar",
        buscar=("folio", "poliza__numero", "poliza__contratante__nombre"),
        vacio="No hay nada por timbrar.",
    )
    if "json" in request.GET:
        return _descarga([_datos(objeto) for objeto in lista.registros[:POR_LOTE]])
    contexto = {
        "lista": lista,
        "titulo": lista.titulo,
        "descripcion": "Amparo entrega los datos a su proveedor de timbrado y guarda el folio fiscal y el XML.",
        "acciones": [Enlace(f"Descargar datos (hasta {POR_LOTE})", f"?{request.GET.urlencode()}&json")],
        "pestanas": [
            Enlace("Primas", reverse("polizas:primas_por_timbrar")),
            Enlace("Complementos de pago", reverse("polizas:pagos_por_timbrar")),
        ],
    }
    return lista.exportacion() or render(request, "lista.html", contexto)


@requiere(VER_TESORERIA)
def primas(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Movimiento", "tipo"),
        Col("Emitido", "registrado", Unidad.FECHA),
        Col("Prima neta", "prima", Unidad.DINERO, moneda="poliza.moneda"),
    ]
    return _por_timbrar(request, movimientos_por_timbrar(), columnas)


@requiere(VER_TESORERIA)
def pagos(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Fecha", "fecha", Unidad.FECHA),
        Col("Timbrar a más tardar", limite_del_complemento, Unidad.FECHA),
        Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
    ]
    return _por_timbrar(request, pagos_por_timbrar(), columnas)


@requiere(VER_TESORERIA)
def cfdi(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    objeto = _objeto(clase, token)
    datos = _datos(objeto)
    if "json" in request.GET:
        return _descarga(datos)
    cfdis = list(objeto.cfdis.select_related("xml").order_by("pk"))
    contexto = {
        "objeto": objeto,
        "clase": clase,
        "datos": datos,
        "cfdis": cfdis,
        "vigente": next((uno for uno in cfdis if not uno.cancelado), None),
        "puede_cobrar": puede(request.user, COBRAR),
    }
    return render(request, "polizas/cobranza/cfdi.html", contexto)


@requiere(COBRAR)
def registrar(request: Peticion, clase: str, token: UUID) -> HttpResponseBase:
    objeto = _objeto(clase, token)
    formulario = CfdiForm(*((request.POST, request.FILES) if request.method == "POST" else ()))

    def guardar() -> Cfdi:
        xml = formulario.cleaned_data["xml"]
        return registrar_cfdi(
            request.user, objeto, formulario.cleaned_data["uuid"], xml.read(XML_MAXIMO) if xml else b""
        )

    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Registrar el CFDI de {objeto.folio}",
        boton="Registrar",
        volver=_url(objeto),
        guardar=guardar,
        destino=_url(objeto),
        exito="Se registró el CFDI.",
    )


@requiere(COBRAR)
def cancelar(request: Peticion, token: UUID) -> HttpResponseBase:
    cfdi = get_object_or_404(Cfdi, uuid=token)
    formulario = MotivoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Registrar la cancelación del {cfdi}",
        descripcion="Cancélelo primero con su proveedor; por regla general, el receptor debe aceptarlo.",
        boton="Registrar la cancelación",
        peligro=True,
        volver=_url(cfdi.objeto),
        guardar=lambda: cancelar_cfdi(request.user, cfdi, formulario.cleaned_data["motivo"]),
        destino=_url(cfdi.objeto),
        exito="Se registró la cancelación.",
    )
