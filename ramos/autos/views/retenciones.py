"""Recording that an authority holds a vehicle, and that it has let it go."""

from functools import partial
from uuid import UUID

from django.http.response import HttpResponseBase

from nucleo.acceso import Peticion, requiere
from nucleo.campos import Campo
from ramos.autos.services import retenciones
from siniestros.forms.tramite import dia
from siniestros.permisos import AJUSTAR
from siniestros.views.comun import pedir_datos, siniestro_de


@requiere(AJUSTAR)
def retener(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [Campo("autoridad", "Autoridad que lo retiene", ayuda="El plazo para valuar correrá desde que lo libere.")],
        partial(retenciones.retener, request.user, siniestro),
        titulo="Vehículo retenido",
        boton="Registrar",
        exito="La valuación espera a que se libere el vehículo.",
    )


@requiere(AJUSTAR)
def liberar(request: Peticion, token: UUID) -> HttpResponseBase:
    siniestro = siniestro_de(request, token)
    return pedir_datos(
        request,
        siniestro,
        [dia("dia", "Día en que quedó libre")],
        partial(retenciones.liberar, request.user, siniestro),
        titulo="Vehículo liberado",
        boton="Registrar",
        exito="Corre el plazo para valuar.",
    )
