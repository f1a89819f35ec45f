"""Recibos, and what is owed across policies."""

from uuid import UUID

from django.db.models import F, Q
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from nucleo import reloj
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.models import Documento, Pais, referencia
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.tablas.descarga import respuesta_xlsx
from nucleo.tablas.exportar import exportar_cuadros
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.documentos.cobranza import RECIBO, cuadro_de_conceptos, datos_de_recibo, pagadores_de
from polizas.forms.cobranza import ProrrogaForm
from polizas.models.cobranza import TONOS
from polizas.permisos import COBRAR, PRORROGAR, VER_COBRANZA, VER_RECIBOS, VER_TESORERIA
from polizas.selectors.cartera_por_cobrar import antiguedad_de_saldos
from polizas.selectors.cobranza import recibos_visibles
from polizas.services.cobranza.avisos import pedir_recibo
from polizas.services.cobranza.recibos import prorrogar

SITUACIONES = {
    "por_cobrar": "Con saldo",
    "en_plazo": "En plazo de pago",
    "vencido": "Vencidos",
    "subsidio": "Con subsidio por cobrar",
    "saldado": "Saldados",
    "nota": "Notas de crédito",
}


def _en_situacion(situacion: str) -> Q:
    debe, en_plazo = Q(estado__saldo__gt=0), Q(estado__limite__gt=reloj.ahora())
    debe_el_contratante = debe & Q(estado__saldo__gt=F("estado__saldo_del_subsidio"))
    return {
        "por_cobrar": debe,
        "en_plazo": debe_el_contratante & en_plazo & Q(vence__lte=reloj.hoy()),
        "vencido": debe_el_contratante & ~en_plazo,
        "subsidio": Q(estado__saldo_del_subsidio__gt=0),
        "saldado": Q(estado__saldo=0, total__gte=0),
        "nota": Q(total__lt=0),
    }[situacion]


@requiere(VER_COBRANZA)
def recibos(request: Peticion) -> HttpResponseBase:
    return pagina_de_lista(
        request,
        recibos_visibles(request.user).defer("conceptos", "poliza__datos"),
        [
            Col("Folio", "folio", enlace=True),
            Col("Póliza", "poliza.numero", enlace="poliza.get_absolute_url"),
            Col("Contratante", "contratante.nombre"),
            Col("Vence", "vence", Unidad.FECHA),
            Col(
                "Último día", lambda r: None if r.es_nota else r.estado.ultimo_dia, Unidad.FECHA, orden="estado__limite"
            ),
            Col("Total", "total", Unidad.DINERO, moneda="moneda"),
            Col("Saldo", "estado.saldo", Unidad.DINERO, moneda="moneda"),
            Col("Situación", "estado.situacion", tonos=TONOS),
        ],
        titulo="Recibos",
        vacio="Aún no hay recibos. Se expiden solos al emitir una póliza o un endoso.",
        buscar=("folio", "poliza__numero", "contratante__nombre", "contratante__busqueda"),
        filtros=[
            Filtro("situacion", "Situación", SITUACIONES, lambda qs, valor: qs.filter(_en_situacion(valor))),
            Filtro("desde", "Vence desde", aplicar="vence__gte"),
            Filtro("hasta", "Vence hasta", aplicar="vence__lte"),
        ],
    )


@requiere(VER_RECIBOS)
def recibo(request: Peticion, token: UUID) -> HttpResponseBase:
    usuario = request.user
    recibo = get_object_or_404(recibos_visibles(usuario), token=token)
    poliza, estado = recibo.poliza, recibo.estado
    contexto = {
        "recibo": recibo,
        "con_pdf": RECIBO.puede_ver(usuario, recibo),
        "poliza": poliza,
        "estado": estado,
        "limite": poliza.momento(estado.limite, final=True),
        "datos": datos_de_recibo(recibo),
        "pagadores": pagadores_de(recibo),
        "memoria": recibo.cargo.memoria(recibo.moneda),
        "conceptos": cuadro_de_conceptos(recibo),
        "aplicaciones": recibo.aplicaciones.select_related("pago", "nota").order_by("pk"),
        "prorrogas": recibo.prorrogas.select_related("creado_por").order_by("pk"),
        "documentos": Documento.objects.filter(objeto=referencia(recibo)).defer("html"),
        "cfdis": recibo.movimiento.cfdis.select_related("xml").order_by("pk"),
        "url_de_cfdi": poliza.pais == Pais.MX
        and puede(usuario, VER_TESORERIA)
        and reverse("polizas:cfdi", args=["prima", recibo.movimiento.token]),
        "puede_cobrar": puede(usuario, COBRAR),
        "puede_prorrogar": puede(usuario, PRORROGAR) and estado.situacion in ("En plazo de pago", "Por vencer"),
        "ve_la_poliza": usuario.es_personal or puede(usuario, VER_COBRANZA),
    }
    return render(request, "polizas/cobranza/recibo.html", contexto)


@requiere(VER_RECIBOS)
def imprimir_recibo(request: Peticion, token: UUID) -> HttpResponseBase:
    recibo = get_object_or_404(recibos_visibles(request.user), token=token)
    return accion(request, lambda: pedir_recibo(request.user, recibo), volver=recibo)


@requiere(PRORROGAR)
def prorrogar_recibo(request: Peticion, token: UUID) -> HttpResponseBase:
    recibo = get_object_or_404(recibos_visibles(request.user), token=token)
    formulario = ProrrogaForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo=f"Ampliar el plazo del recibo {recibo.folio}",
        descripcion=f"Hoy se puede pagar hasta el {recibo.poliza.momento(recibo.estado.limite, final=True)}.",
        boton="Ampliar el plazo",
        volver=recibo,
        guardar=lambda: prorrogar(request.user, recibo, **formulario.cleaned_data),
        destino=recibo,
        exito="Se amplió el plazo de pago.",
    )


@requiere(VER_COBRANZA)
def antiguedad(request: Peticion) -> HttpResponseBase:
    cuadros = antiguedad_de_saldos(request.user, reloj.hoy())
    if cuadros and "exportar" in request.GET:
        return respuesta_xlsx(exportar_cuadros(list(cuadros.values())), "Antigüedad de saldos")
    detalle = Enlace("Ver los recibos", f"{reverse('polizas:recibos')}?situacion=por_cobrar&orden=vence")
    return render(request, "polizas/cobranza/antiguedad.html", {"cuadros": cuadros.items(), "detalle": detalle})
