"""Recording news of a change in the risk, and closing the deadline that it opens."""

from uuid import UUID

from django.http.response import HttpResponseBase
from django.utils import timezone

from nucleo.acceso import Peticion, requiere
from nucleo.web.paginas import accion, pagina_de_formulario
from polizas.forms.movimientos import AvisoForm
from polizas.permisos import CAPTURAR, SUSCRIBIR
from polizas.services import avisos
from polizas.views.polizas import poliza_visible


@requiere(CAPTURAR)
def registrar(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza, formulario = poliza_visible(request, token), AvisoForm(request.POST or None)
    with timezone.override(poliza.zona):
        return pagina_de_formulario(
            request,
            formulario,
            titulo=f"Agravación, omisión o venta en la póliza {poliza.numero}",
            descripcion="No cambia la póliza. Abre el plazo para que un suscriptor decida si la mantiene.",
            boton="Registrar",
            volver=poliza,
            guardar=lambda: avisos.registrar_aviso(request.user, poliza, **formulario.cleaned_data),
            destino=poliza,
        )


@requiere(SUSCRIBIR)
def atender(request: Peticion, token: UUID) -> HttpResponseBase:
    poliza = poliza_visible(request, token)
    return accion(
        request, lambda: avisos.dar_por_atendido(request.user, poliza, request.POST.get("clave", "")), volver=poliza
    )
