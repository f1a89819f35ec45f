"""Payments, their reversal, and refunds."""

from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Documento, referencia
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.documentos.cobranza import PAGO, cuadro_de_aplicacion, datos_de_pago
from polizas.forms.cobranza import MotivoForm, formulario_de_devolucion, formulario_de_pago
from polizas.models import Poliza
from polizas.models.cobranza import Devolucion, Forma, Parte, Recibo
from polizas.permisos import COBRAR, VER_COBRANZA, VER_RECIBOS, VER_TESORERIA
from polizas.selectors.cartera_por_cobrar import polizas_con_saldo_a_favor
from polizas.selectors.cfdi import pagos_por_timbrar
from polizas.selectors.cobranza import cesada_el, cuenta_de, pagos_visibles, recibos_de, recibos_visibles, reembolsable
from polizas.selectors.polizas import polizas_visibles
from polizas.services.cobranza.avisos import pedir_comprobante
from polizas.services.cobranza.pagos import devolver, registrar_pago, revertir_pago


@requiere(VER_COBRANZA)
def pagos(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        pagos_visibles(request.user),
        [
            Col("Folio", "folio", enlace=True),
            Col("Fecha", "fecha", Unidad.FECHA),
            Col("Póliza", "poliza.numero", enlace="poliza.get_absolute_url"),
            Col("Contratante", "poliza.contratante.nombre"),
            Col("Por cuenta de", "parte"),
            Col("Forma", "forma"),
            Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
            Col("Estado", lambda p: "Revertido" if p.revertido else "Recibido", tonos={"Revertido": "error"}),
        ],
        titulo="Pagos",
        vacio="Aún no hay pagos. Se registran desde el recibo o al cargar un estado de cuenta del banco.",
        buscar=("folio", "referencia", "poliza__numero", "poliza__contratante__nombre"),
        filtros=[
            Filtro("forma", "Forma", Forma.choices),
            Filtro("desde", "Desde", aplicar="fecha__gte"),
            Filtro("hasta", "Hasta", aplicar="fecha__lte"),
        ],
    )


@requiere(VER_RECIBOS)
def pago(request: Peticion, token: UUID) -> HttpResponseBase:
    usuario = request.user
    pago = get_object_or_404(pagos_visibles(usuario), token=token)
    cfdis = list(pago.cfdis.select_related("xml").order_by("pk"))
    con_cfdi = puede(usuario, VER_TESORERIA) and (cfdis or pagos_por_timbrar().filter(pk=pago.pk).exists())
    contexto = {
        "pago": pago,
        "con_pdf": PAGO.puede_ver(usuario, pago),
        "poliza": pago.poliza,
        "datos": datos_de_pago(pago),
        "aplicacion": cuadro_de_aplicacion(pago),
        "cesada": (cese := cesada_el(pago.poliza)) and pago.poliza.momento(cese, final=True),
        "documentos": Documento.objects.filter(objeto=referencia(pago)).defer("html"),
        "cfdis": cfdis,
        "url_de_cfdi": con_cfdi and reverse("polizas:cfdi", args=["pago", pago.token]),
        "puede_revertir": puede(usuario, COBRAR) and not pago.revertido and pago.forma != Forma.COMPENSACION,
        "ve_la_poliza": usuario.es_personal or puede(usuario, VER_COBRANZA),
    }
    return render(request, "polizas/cobranza/pago.html", contexto)


@requiere(VER_RECIBOS)
def imprimir_pago(request: Peticion, token: UUID) -> HttpResponseBase:
    pago = get_object_or_404(pagos_visibles(request.user).filter(reverso=None), token=token)
    return accion(request, lambda: pedir_comprobante(request.user, pago), volver=pago)


def _cobrar(request: Peticion, poliza: Poliza, recibo: Recibo | None) -> HttpResponseBase:
    cuenta = cuenta_de(poliza)
    siguiente = recibo or recibos_de(poliza).filter(estado__saldo__gt=0).first()
    propio = siguiente.estado.saldo_del_contratante if siguiente else None
    inicial: dict[str, object] = {"importe": propio if recibo else cuenta.exigible or propio}
    if siguiente and not inicial["importe"]:
        inicial = {"importe": siguiente.estado.saldo_del_subsidio or None, "parte": Parte.SUBSIDIO.value}
    formulario = formulario_de_pago(poliza, request.POST or None, **inicial)
    descripcion = (
        f"{poliza.contratante} · La póliza tiene {formato.dinero(cuenta.por_cobrar, poliza.moneda)} por cobrar."
    )
    de = f"del recibo {recibo.folio}" if recibo else f"de la póliza {poliza.numero}"
    if cese := cesada_el(poliza):
        descripcion += f" Cesó el {poliza.momento(cese, final=True)}: un pago posterior no la rehabilita por sí solo."
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Registrar pago {de}",
        descripcion=descripcion,
        boton="Registrar pago",
        volver=recibo or poliza,
        guardar=lambda: registrar_pago(request.user, poliza, recibo=recibo, **formulario.datos),
        exito=lambda pago: f"Se registró el pago {pago.folio}.",
    )


@requiere(COBRAR)
def cobrar_recibo(request: Peticion, token: UUID) -> HttpResponseBase:
    recibo = get_object_or_404(recibos_visibles(request.user), token=token, total__gt=0)
    return _cobrar(request, recibo.poliza, recibo)


@requiere(COBRAR)
def cobrar_poliza(request: Peticion, token: UUID) -> HttpResponseBase:
    return _cobrar(request, get_object_or_404(polizas_visibles(request.user), token=token), None)


@requiere(COBRAR)
def revertir(request: Peticion, token: UUID) -> HttpResponseBase:
    pago = get_object_or_404(pagos_visibles(request.user), token=token)
    formulario = MotivoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Revertir el pago {pago.folio}",
        descripcion="Contará como no hecho. Si el plazo del recibo ya terminó, la póliza habrá cesado.",
        boton="Revertir el pago",
        peligro=True,
        volver=pago,
        guardar=lambda: revertir_pago(request.user, pago, formulario.cleaned_data["motivo"]),
        destino=pago,
        exito="Se revirtió el pago.",
    )


@requiere(COBRAR)
def devolver_saldo(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = get_object_or_404(polizas_visibles(request.user), token=token)
    saldos = {parte: reembolsable(poliza, parte) for parte in Parte}
    parte = Parte.SUBSIDIO if saldos[Parte.SUBSIDIO] and not saldos[Parte.CONTRATANTE] else Parte.CONTRATANTE
    formulario = formulario_de_devolucion(poliza, request.POST or None, importe=saldos[parte], parte=parte.value)
    cuenta = poliza.contratante.cuenta_bancaria
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Devolver el saldo a favor de la póliza {poliza.numero}",
        descripcion=f"Contratante: {poliza.contratante}" + (f" · Cuenta: {cuenta}" if cuenta else ""),
        boton="Registrar devolución",
        volver=poliza,
        guardar=lambda: devolver(request.user, poliza, **formulario.datos),
        destino=poliza,
        exito=lambda devolucion: f"Se registró la devolución {devolucion.folio}.",
    )


def _pestanas() -> list[Enlace]:
    return [
        Enlace("Saldos a favor", reverse("polizas:saldos_a_favor")),
        Enlace("Devueltos", reverse("polizas:devoluciones")),
    ]


@requiere(VER_TESORERIA)
def saldos_a_favor(request: Peticion) -> HttpResponseBase:
    columnas = [
        Col("Póliza", "numero", enlace=True),
        Col("Contratante", "contratante.nombre"),
        Col("Saldo a favor", "a_favor", Unidad.DINERO, moneda="moneda"),
    ]
    if puede(request.user, COBRAR):
        columnas.append(Col("", lambda _: "Devolver", enlace=lambda p: reverse("polizas:devolver", args=[p.token])))
    return pagina_de_lista(
        request,
        polizas_con_saldo_a_favor().select_related("contratante", "version__producto"),
        columnas,
        titulo="Devoluciones",
        pestanas=_pestanas(),
        vacio="Ninguna póliza tiene saldo a favor.",
        buscar=("numero", "contratante__nombre"),
    )


@requiere(VER_TESORERIA)
def devoluciones(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        Devolucion.objects.select_related("poliza__contratante"),
        [
            Col("Folio", "folio"),
            Col("Fecha", "creado", Unidad.FECHA),
            Col("Póliza", "poliza.numero", enlace="poliza.get_absolute_url"),
            Col("Contratante", "poliza.contratante.nombre"),
            Col("A", "parte"),
            Col("Forma", "forma"),
            Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
        ],
        titulo="Devoluciones",
        pestanas=_pestanas(),
        vacio="Aún no hay devoluciones.",
        buscar=("folio", "poliza__numero", "poliza__contratante__nombre"),
    )
