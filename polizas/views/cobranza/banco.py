"""Bank deposits and their waiting list."""

from uuid import UUID

from django.db.models import Q
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from nucleo import formato
from nucleo.acceso import Peticion, requiere
from nucleo.formato import Unidad
from nucleo.importaciones import url_de_importacion
from nucleo.permisos import puede
from nucleo.puntos import Enlace
from nucleo.texto import plegar
from nucleo.web.listas import Col, Filtro, pagina_de_lista
from nucleo.web.paginas import pagina_de_formulario, sugerencias
from polizas.forms.cobranza import DepositoForm, MotivoForm, describir_poliza
from polizas.models.cobranza import DepositoBancario
from polizas.permisos import COBRAR, VER_TESORERIA
from polizas.selectors.polizas import polizas_visibles
from polizas.services.cobranza.banco import aplicar_deposito, descartar_deposito, recibos_citados

Estado = DepositoBancario.Estado


def _describir(deposito: DepositoBancario) -> str:
    importe = formato.dinero(deposito.importe, deposito.moneda)
    return f"{importe}, del {formato.fecha(deposito.fecha)}. Referencia: «{deposito.referencia}». {deposito.motivo}"


def _en_espera() -> str:
    return f"{reverse('polizas:depositos')}?estado={Estado.EN_ESPERA}"


@requiere(VER_TESORERIA)
def depositos(request: Peticion) -> HttpResponseBase:
    cobra = puede(request.user, COBRAR)

    def siguiente(deposito: DepositoBancario) -> Enlace:
        if deposito.pago:
            return Enlace(deposito.pago.folio, deposito.pago.get_absolute_url())
        abierto = cobra and deposito.estado == Estado.EN_ESPERA
        return Enlace("Identificar" if abierto else "", deposito.get_absolute_url())

    return pagina_de_lista(
        request,
        DepositoBancario.objects.select_related("pago"),
        [
            Col("Fecha", "fecha", Unidad.FECHA),
            Col("Referencia", "referencia"),
            Col("Importe", "importe", Unidad.DINERO, moneda="moneda"),
            Col("Estado", "estado", tonos={Estado.EN_ESPERA: "atencion", Estado.APLICADO: "exito"}),
            Col("Motivo", "motivo"),
            Col("Pago", lambda uno: siguiente(uno).texto, enlace=lambda uno: siguiente(uno).url),
        ],
        titulo="Depósitos bancarios",
        descripcion="Se aplican solos los que citan un recibo o una póliza y coinciden con su saldo.",
        vacio="Aún no hay depósitos. Cargue un estado de cuenta del banco.",
        buscar=("referencia",),
        filtros=[Filtro("estado", "Estado", Estado.choices), Filtro("desde", "Desde", aplicar="fecha__gte")],
        acciones=[Enlace("Cargar estado de cuenta", url_de_importacion("estado-de-cuenta"))] if cobra else [],
    )


@requiere(COBRAR)
def deposito(request: Peticion, token: UUID) -> HttpResponseBase:
    deposito = get_object_or_404(DepositoBancario, token=token)
    citado = next(iter(recibos_citados(deposito.referencia)), None)
    formulario = DepositoForm(request.user, request.POST or None, initial={"poliza": citado and citado.poliza})
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Identificar un depósito",
        descripcion=_describir(deposito),
        boton="Aplicar a la póliza",
        volver=_en_espera(),
        guardar=lambda: aplicar_deposito(request.user, deposito, **formulario.cleaned_data),
        destino=_en_espera(),
        exito=lambda aplicado: f"Se registró el pago {aplicado.pago.folio}.",
        plantilla="polizas/cobranza/deposito.html",
        contexto={"deposito": deposito},
    )


@requiere(COBRAR)
def descartar(request: Peticion, token: UUID) -> HttpResponseBase:
    deposito = get_object_or_404(DepositoBancario, token=token)
    formulario = MotivoForm(request.POST or None)
    return pagina_de_formulario(
        request,
        formulario,
        titulo="Descartar un depósito",
        descripcion=_describir(deposito),
        boton="Descartar",
        peligro=True,
        volver=deposito,
        guardar=lambda: descartar_deposito(request.user, deposito, formulario.cleaned_data["motivo"]),
        destino=_en_espera(),
        exito="Se descartó el depósito.",
    )


@requiere(COBRAR)
def polizas_por_cobrar(request: Peticion) -> HttpResponseBase:
    texto = request.GET.get("q", "").replace("\x00", "").strip()
    coincide = Q(numero__icontains=texto) | Q(contratante__busqueda__contains=plegar(texto))
    polizas = polizas_visibles(request.user).filter(coincide).select_related("contratante").order_by("-pk")
    return sugerencias(polizas, "token", describir_poliza)
