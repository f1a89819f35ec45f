"""Work on policies that is too long for a request."""

import polizas.services.certificados  # noqa: F401 (declares its tasks)
from nucleo.errores import ErrorDeNegocio
from nucleo.models import Trabajo
from nucleo.services.trabajos import avanzar, tarea
from polizas.models import Poliza, Solicitud
from polizas.services import papeleria
from polizas.services.emision import emitir
from polizas.services.renovacion import ofrecer_renovacion


@tarea("polizas.emitir")
def emitir_en_segundo_plano(trabajo: Trabajo, solicitud: int, revision: int) -> str:
    return emitir(trabajo.usuario, Solicitud.objects.get(pk=solicitud), revision).numero


@tarea("polizas.renovar")
def renovar_en_lote(trabajo: Trabajo, polizas: list[int], enviar: bool) -> dict[str, object]:
    """A policy that cannot be renewed does not hold up the rest; its reason goes in the result."""
    ofertas, fallas = 0, []
    for hechas, llave in enumerate(polizas, 1):
        poliza = Poliza.objects.select_related("version__producto", "contratante").get(pk=llave)
        ya_tenia = set(poliza.ofertas.values_list("pk", flat=True))
        try:
            oferta = ofrecer_renovacion(trabajo.usuario, poliza)
            if enviar and poliza.contratante.correo and oferta.pk not in ya_tenia:
                papeleria.enviar_cotizacion(trabajo.usuario, oferta, poliza.contratante.correo)
            ofertas += 1
        except ErrorDeNegocio as error:
            fallas.append([poliza.numero, str(error)])
        avanzar(trabajo, hechas, len(polizas))
    return {"ofertas": ofertas, "fallas": fallas}
